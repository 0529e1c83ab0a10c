//! Outputs that show one number in several units, as "7:45", "2h 15m" and "9 years 7 months" do.

use crate::algebra::window::Window;
use crate::lang::{CompoundFormat, Expr, Number, Operator, Portion, Zeros};
use crate::values::arithmetic::roughly;
use crate::values::kind::whole_duration;

pub struct Portions {
    format: CompoundFormat,
    /// For each known row, in the smaller unit. `None` where the output is something else.
    counts: Vec<Option<f64>>,
}

const MINUTES: u32 = 60;

/// Each run of digits, with the text after it.
fn parts(output: &str) -> Option<Vec<(&str, &str)>> {
    let (mut parts, mut rest) = (Vec::new(), output);
    while !rest.is_empty() && parts.len() <= 2 {
        let (digits, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
        let (label, next) = after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
        parts.push((Some(digits).filter(|digits| !digits.is_empty())?, label));
        rest = next;
    }
    Some(parts)
}

/// How many of the second unit the first holds, by the letters that their labels begin with in the main languages.
fn size(first: &str, second: &str) -> Option<u32> {
    let initial = |label: &str| label.trim().chars().next().map(|c| c.to_ascii_lowercase());
    match (initial(first)?, initial(second)) {
        (':', None) | ('h', None | Some('m')) => Some(MINUTES),
        ('y' | 'j' | 'a', Some('m')) => Some(12),
        ('w' | 's', Some('d' | 't' | 'j')) => Some(7),
        _ => None,
    }
}

/// One of a word is written without its "s".
fn portion(size: u32, digits: u8, label: &str, count: &str) -> Portion {
    let is_a_word = label.trim().len() > 3 && label.is_ascii();
    let (plural, singular) = match label.strip_suffix('s') {
        Some(stem) if is_a_word && count != "1" => (label.to_owned(), Some(stem.to_owned())),
        None if is_a_word && count == "1" => (format!("{label}s"), Some(label.to_owned())),
        _ => (label.to_owned(), None),
    };
    Portion { size, digits, label: plural, singular }
}

impl Portions {
    pub fn read(outputs: &[&str]) -> Option<Self> {
        Self::read_with_seconds(outputs).or_else(|| Self::read_two(outputs))
    }

    fn read_with_seconds(outputs: &[&str]) -> Option<Self> {
        let seconds = |output: &&str| whole_duration(output).filter(|_| output.matches(':').count() == 2).map(roughly);
        let counts: Vec<Option<f64>> = outputs.iter().map(seconds).collect();
        let is_padded = outputs.iter().any(|output| matches!(output.as_bytes(), [b'0', b'0'..=b'9', ..]));
        let sizes = [(MINUTES * MINUTES, 2 * u8::from(is_padded)), (MINUTES, 2), (1, 2)];
        let portions = sizes.map(|(size, digits)| Portion { size, digits, ..Portion::default() }).into();
        let format = CompoundFormat { portions, between: ":".into(), ..Default::default() };
        counts.iter().any(Option::is_some).then_some(Self { format, counts })
    }

    fn read_two(outputs: &[&str]) -> Option<Self> {
        let all: Vec<Vec<(&str, &str)>> = outputs.iter().map(|output| parts(output).unwrap_or_default()).collect();
        let pairs = || all.iter().filter(|parts| parts.len() == 2);
        let &[(many, first), (few, second)] = &pairs().next()?[..] else { return None };
        let size = size(first, second)?;
        let label = if first == ":" { "" } else { first.trim_end_matches([' ', ',']) };
        let is_padded = |at: usize| pairs().any(|parts| parts[at].0.len() > 1 && parts[at].0.starts_with('0'));
        let digits = [is_padded(0), is_padded(1) || second.is_empty()].map(|is_padded| 2 * u8::from(is_padded));
        let portions = vec![portion(size, digits[0], label, many), portion(1, digits[1], second, few)];
        let is_label =
            |text: &str, portion: &Portion| text == portion.label || portion.singular.as_deref() == Some(text);
        let count = |parts: &Vec<(&str, &str)>| match parts[..] {
            [(many, _), (few, _)] => Some(many.parse::<f64>().ok()? * f64::from(size) + few.parse::<f64>().ok()?),
            [(count, text)] if !text.is_empty() => Some(
                count.parse::<f64>().ok()? * f64::from(portions.iter().find(|portion| is_label(text, portion))?.size),
            ),
            _ => None,
        };
        let counts = all.iter().map(count).collect();
        Some(Self {
            counts,
            format: CompoundFormat { portions, between: first[label.len()..].into(), ..Default::default() },
        })
    }

    /// Times are reckoned in hours, and the others in their smaller unit.
    fn factor(&self) -> u32 {
        Some(self.format.portions[0].size).filter(|size| size.is_multiple_of(MINUTES)).unwrap_or(1)
    }

    pub fn windows(&self) -> Vec<Option<Window>> {
        let factor = f64::from(self.factor());
        self.counts.iter().map(|count| count.map(|count| Window::around(count / factor, [0.5 / factor; 2]))).collect()
    }

    /// With each way to treat a portion of zero, and its bits.
    pub fn written(&self, number: Number) -> Vec<(Expr, f64)> {
        let number =
            if self.factor() == 1 { number } else { number.with(Operator::Times, Number::whole(self.factor().into())) };
        let written = |zeros: Zeros| Expr::Compound(number.clone(), CompoundFormat { zeros, ..self.format.clone() });
        [(Zeros::Kept, 0.0), (Zeros::NotLeading, 1.5), (Zeros::Dropped, 1.5)]
            .map(|(zeros, bits)| (written(zeros), bits))
            .into()
    }
}
