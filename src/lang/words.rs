//! The words for a program's parameters.

use crate::lang::*;
use crate::values::date_format::ordinal_suffix;

/// A text in quotes, on one line, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(60)];
    let escape = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let mark = if shown.contains('"') && !shown.contains('\'') { '\'' } else { '"' };
    format!(
        "{mark}{}{}{mark}",
        shown.chars().map(escape).collect::<String>(),
        if shown.len() < text.len() { "…" } else { "" }
    )
}

pub fn ordinal(k: i32) -> String {
    let nth = |n: u32| {
        ["first", "second", "third"]
            .get((n as usize).wrapping_sub(1))
            .map_or_else(|| format!("{n}{}", ordinal_suffix(n)), |word| (*word).into())
    };
    match k {
        -1 => "last".into(),
        ..0 => format!("{}-to-last", nth(k.unsigned_abs())),
        _ => nth(k.unsigned_abs()),
    }
}

pub fn characters(count: u32) -> String {
    if count == 1 { "1 character".into() } else { format!("{count} characters") }
}

/// The first few of some phrases, and how many more there are.
pub fn listed(phrases: impl ExactSizeIterator<Item = String>) -> String {
    const NAMED: usize = 4;
    let more = phrases.len().saturating_sub(NAMED);
    let named = phrases.take(NAMED).collect::<Vec<_>>().join(", ");
    if more == 0 { named } else { format!("{named} and {more} more") }
}

pub fn noun(token: &Token) -> String {
    use Class::*;
    let class = match token {
        Token::Any(class) => class,
        Token::Literal(text) if text.as_str() == " " => return "space".into(),
        Token::Literal(text) if text.as_str() == "\n" => return "line break".into(),
        Token::Literal(text) | Token::Keyword(text) => return quoted(text.as_str()),
        Token::Field(text) => {
            let names = [
                (",", "comma"),
                (";", "semicolon"),
                ("\t", "tab"),
                ("/", "slash"),
                ("-", "hyphen"),
                (":", "colon"),
                (".", "dot"),
                (" ", "space"),
            ];
            let name = names.iter().find(|(mark, _)| *mark == text.as_str());
            return format!(
                "{}-separated field",
                name.map_or_else(|| quoted(text.as_str()), |(_, name)| (*name).into())
            );
        }
        Token::WordWith(text) => return format!("word containing {}", quoted(text.as_str())),
        Token::DigitsOf(count) => return format!("{count}-digit number"),
        Token::Followed(class, word) => {
            return format!("{} before {}", noun(&Token::Any(*class)), quoted(word.as_str()));
        }
        Token::OneOf(list) => {
            return format!("word of {}", listed(list.words().iter().map(|word| quoted(word.as_str()))));
        }
        Token::AnyOf(marks) => return format!("mark of {}", quoted(marks.as_str())),
        Token::Shape(pattern) => return format!("text in the shape {}", quoted(pattern.as_str())),
    };
    let name = match class {
        ProperCase | Name => "capitalised word",
        Caps => "group of capitals",
        Lowercase => "group of small letters",
        Digits => "group of digits",
        Alphabets => "word",
        Alphanumeric => "word or number",
        StartOfString => "start",
        EndOfString => "end",
        Character => "character",
        Capital => "capital letter",
        Spaces => "space",
        Symbols => "symbol",
        Separators => "separator",
        NonSpaces | Word => "word",
        CapsWord => "word in capitals",
        LowerWord => "word in small letters",
        Code => "code of letters and digits",
        Abbreviation => "abbreviation",
        Number | SignedNumber => "number",
        Decimal => "decimal number",
        Phrase => "phrase",
        TitlePhrase => "capitalised phrase",
        Bracketed => "part in brackets",
        Tag => "tag",
        Email => "email address",
        Url => "web address",
        Phone => "phone number",
        Date => "date",
        Time => "time",
        IpAddress => "IP address",
        Uuid => "UUID",
        HexId => "hexadecimal id",
        NameSuffix => "suffix of a name",
        LegalForm => "legal form",
    };
    name.into()
}

pub fn rounded(rounding: Rounding) -> &'static str {
    match rounding {
        Rounding::Nearest => "rounded to the nearest",
        Rounding::Down => "rounded down to a multiple of",
        Rounding::Up => "rounded up to a multiple of",
        Rounding::TowardZero => "rounded toward zero to a multiple of",
        Rounding::AwayFromZero => "rounded away from zero to a multiple of",
    }
}

pub fn duration(seconds: rust_decimal::Decimal) -> String {
    let whole = |&(size, _): &(u32, &str)| seconds.checked_rem(size.into()).is_some_and(|left| left.is_zero());
    let (size, unit) = [(3600, "hour"), (60, "minute")].into_iter().find(whole).unwrap_or((1, "second"));
    let count = (seconds / rust_decimal::Decimal::from(size)).normalize();
    format!("{count} {unit}{}", if count == 1.into() { "" } else { "s" })
}

pub fn lowered(name: impl std::fmt::Debug) -> String {
    format!("{name:?}").to_lowercase()
}

pub fn system_name(system: System) -> &'static str {
    match system {
        System::Binary => "binary",
        System::Octal => "octal",
        System::Hex => "hexadecimal",
        System::Roman => "Roman numerals",
        System::Ordinal => "ordinal form",
        System::Words => "words",
        System::OrdinalWords => "ordinal words",
        System::Chinese => "Chinese numerals",
        System::Japanese => "Japanese numerals",
        System::Fraction | System::ImproperFraction => "fractions",
        System::ColumnLetters => "column letters",
        System::Ipv4 => "the form of an IP address",
        System::CodePoint => "the character of that code",
        System::Stopwatch => "minutes and seconds",
    }
}

pub fn epoch_name(epoch: Epoch) -> &'static str {
    match epoch {
        Epoch::UnixSeconds => "Unix seconds",
        Epoch::UnixMilliseconds => "Unix milliseconds",
        Epoch::Serial1900 => "a serial date",
        Epoch::Serial1904 => "a serial date from 1904",
        Epoch::MonthNumber => "a month's number",
    }
}

/// A text in quotes, or by its name if it cannot be seen.
pub fn mark(text: &str) -> String {
    match text {
        " " => "a space".into(),
        "\n" => "a line break".into(),
        "\t" => "a tab".into(),
        _ => quoted(text),
    }
}

/// "a word", "an email address" or a text in quotes.
pub fn one(token: &Token) -> String {
    let noun = noun(token);
    match noun.chars().next() {
        Some('"') => noun,
        Some('a' | 'e' | 'i' | 'o' | 'u' | 'I' | '8') => format!("an {noun}"),
        _ => format!("a {noun}"),
    }
}

pub fn several(token: &Token, count: u32) -> String {
    match noun(token) {
        _ if count == 1 && token.text().is_none() => format!("one {}", noun(token)),
        noun if noun.starts_with('"') => format!("{count} of {noun}"),
        noun => format!("{count} {}", plural(&noun)),
    }
}

pub fn plural(noun: &str) -> String {
    let noun = &noun.replace("word or", "words or");
    let head =
        [" of ", " in ", " containing ", " before "].into_iter().find_map(|link| noun.find(link)).unwrap_or(noun.len());
    let ending = if noun[..head].ends_with('s') { "es" } else { "s" };
    if noun.starts_with('"') && noun.ends_with('"') {
        format!("{noun} marks")
    } else {
        [&noun[..head], ending, &noun[head..]].concat()
    }
}

/// The name of a part of a date that is written alone, as it is.
pub fn part_name(part: &DatePart) -> Option<&'static str> {
    use DatePart::*;
    Some(match part {
        Year | Year2 | WeekYear => "year",
        Quarter => "quarter",
        Month | Month2 | MonthName(_) => "month",
        Day | Day2 | DayOrdinal => "day",
        DayOfYear | DayOfYear3 => "day of the year",
        Weekday(_) | Local(_, LocalName::FullWeekday | LocalName::ShortWeekday, _) => "weekday",
        Local(..) => "month",
        DayFromMonday => "weekday's number from Monday",
        DayFromSunday => "weekday's number from Sunday",
        Week | Week2 => "week",
        WeekFromSunday => "week from Sunday",
        Hour | Hour2 | Hour12 | Hour12Padded => "hour",
        Minute | Minute2 => "minute",
        Second | Second2 => "second",
        _ => return None,
    })
}

pub fn padded(side: Side, filler: char) -> String {
    let filler = match filler {
        ' ' => "spaces".into(),
        '0' => "zeros".into(),
        other => quoted(&other.to_string()),
    };
    format!("padded on the {} with {filler}", lowered(side))
}

/// What a column's name ends in where it is read as its format shows it, and not by its value.
pub const AS_SHOWN: &str = " (as shown)";

/// In quotes, and without its middle if it is long.
pub fn short(text: &str) -> String {
    const SHOWN_CHARACTERS: usize = 80;
    let characters: Vec<char> = text.chars().collect();
    match characters.len().checked_sub(SHOWN_CHARACTERS) {
        Some(hidden @ 1..) => {
            let (head, tail) = characters.split_at(SHOWN_CHARACTERS / 2);
            format!("{:?}", String::from_iter(head) + "…" + &String::from_iter(&tail[hidden..]))
        }
        _ => format!("{text:?}"),
    }
}
