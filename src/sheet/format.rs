//! Number formats, as English Excel writes them.

/// One piece of a format's section.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(String),
    /// `0`, `#` or `?`.
    Digit(char),
    Point,
    Comma,
    Percent,
    /// A run of one of `y`, `m`, `d`, `h` and `s`, and its length.
    Calendar(char, usize),
    Meridiem,
    /// Hours, minutes or seconds that do not start again.
    Elapsed,
    /// What is not rendered here: the general format, text, an exponent or a condition.
    Other,
}

/// What a format makes of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    General,
    /// With at least so many places.
    Amount {
        places: usize,
        is_percent: bool,
    },
    /// Digits with zeros in front or marks between them, as in a postcode or a phone number.
    Code,
    Moment {
        has_date: bool,
        has_time: bool,
    },
    Duration,
}

#[derive(Clone, Debug)]
pub struct Format {
    pub code: String,
    /// For positive numbers, and perhaps for negative ones and for zero.
    pub sections: Vec<Vec<Piece>>,
    pub shape: Shape,
}

impl Format {
    pub fn new(code: &str) -> Self {
        let sections = sections(code);
        Self { code: code.into(), shape: shape(&sections[0]), sections }
    }

    /// The places of a number that it shows, if it fixes them. A percent shows two more than it writes.
    pub fn places(&self) -> Option<usize> {
        let Shape::Amount { places, is_percent } = self.shape else { return None };
        Some(places + 2 * usize::from(is_percent))
    }

    pub fn is_for_dates(&self) -> bool {
        matches!(self.shape, Shape::Moment { .. } | Shape::Duration)
    }
}

/// At least one.
fn sections(code: &str) -> Vec<Vec<Piece>> {
    let (mut sections, mut pieces, mut rest) = (Vec::new(), Vec::new(), code);
    while let Some(first) = rest.chars().next() {
        let (piece, length) = first_piece(first, rest);
        if first == ';' {
            sections.push(std::mem::take(&mut pieces));
        } else {
            pieces.extend(piece);
        }
        rest = &rest[length.min(rest.len())..];
    }
    sections.push(pieces);
    sections
}

/// With its length in bytes. Colours and padding give no piece.
fn first_piece(first: char, code: &str) -> (Option<Piece>, usize) {
    let rest = &code[first.len_utf8()..];
    let next = &rest[..rest.chars().next().map_or(0, char::len_utf8)];
    let until = |end: char| rest.split(end).next().unwrap_or_default();
    let begins = |word: &str| code.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    match first.to_ascii_lowercase() {
        '"' => (Some(Piece::Text(until('"').into())), until('"').len() + 2),
        '[' => (in_brackets(until(']')), until(']').len() + 2),
        '\\' => (Some(Piece::Text(next.into())), 1 + next.len()),
        '_' | '*' => (None, 1 + next.len()),
        '0' | '#' | '?' => (Some(Piece::Digit(first)), 1),
        '.' => (Some(Piece::Point), 1),
        ',' => (Some(Piece::Comma), 1),
        '%' => (Some(Piece::Percent), 1),
        _ if begins("general") => (Some(Piece::Other), "general".len()),
        _ if begins("am/pm") => (Some(Piece::Meridiem), "am/pm".len()),
        '@' | 'e' => (Some(Piece::Other), 1),
        letter @ ('y' | 'm' | 'd' | 'h' | 's') => {
            let length = code.chars().take_while(|other| other.eq_ignore_ascii_case(&letter)).count();
            (Some(Piece::Calendar(letter, length)), length)
        }
        _ => (Some(Piece::Text(first.into())), first.len_utf8()),
    }
}

fn in_brackets(inside: &str) -> Option<Piece> {
    match inside.strip_prefix('$') {
        Some(currency) => Some(Piece::Text(currency.split('-').next().unwrap_or_default().into())),
        None if inside.starts_with(['<', '>', '=']) => Some(Piece::Other),
        None => (!inside.is_empty() && inside.chars().all(|c| "hmsHMS".contains(c))).then_some(Piece::Elapsed),
    }
}

/// Whether the `m` at this place is the minute: it is so after an hour and before a second.
pub fn is_minute(pieces: &[Piece], at: usize) -> bool {
    let letter = |piece: &Piece| if let Piece::Calendar(letter, _) = piece { Some(*letter) } else { None };
    pieces[..at].iter().rev().find_map(letter) == Some('h') || pieces[at + 1..].iter().find_map(letter) == Some('s')
}

fn shape(pieces: &[Piece]) -> Shape {
    let (mut has_date, mut has_time) = (false, false);
    for (at, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Elapsed => return Shape::Duration,
            Piece::Calendar('h' | 's', _) => has_time = true,
            Piece::Calendar('m', ..=2) if is_minute(pieces, at) => has_time = true,
            Piece::Calendar(..) => has_date = true,
            _ => {}
        }
    }
    if has_date || has_time {
        return Shape::Moment { has_date, has_time };
    }
    let is_digit = |piece: &Piece| matches!(piece, Piece::Digit(_));
    let (Some(first), Some(last)) = (pieces.iter().position(is_digit), pieces.iter().rposition(is_digit)) else {
        return Shape::General;
    };
    let is_scaled = pieces.get(last + 1) == Some(&Piece::Comma);
    if is_scaled || pieces.contains(&Piece::Other) || pieces.contains(&Piece::Text("/".into())) {
        return Shape::General;
    }
    let zeros = |pieces: &[Piece]| pieces.iter().filter(|piece| **piece == Piece::Digit('0')).count();
    let point = pieces.iter().position(|piece| *piece == Piece::Point);
    let is_percent = pieces.contains(&Piece::Percent);
    let is_broken =
        pieces[first..last].iter().any(|piece| matches!(piece, Piece::Text(text) if !text.trim().is_empty()));
    let is_padded = zeros(pieces) > 1 && !pieces.contains(&Piece::Comma);
    match point {
        None if !is_percent && (is_broken || is_padded) => Shape::Code,
        _ => Shape::Amount { places: point.map_or(0, |point| zeros(&pieces[point..])), is_percent },
    }
}
