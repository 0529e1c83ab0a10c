//! Labels that state their own range, as "30-49", "65+" and "Under 50k" do.

use crate::algebra::constants::{Constant, roundest};
use crate::algebra::window::Window;
use crate::lang::Notation;
use crate::text::keys::Keys;
use crate::values::arithmetic::roughly;
use crate::values::number::numbers;

/// The numbers that each known label states.
pub struct Ranges(Vec<Vec<f64>>);

/// One or two. A "k" or an "m" after the last scales both.
fn stated(label: &str, keys: &mut Keys) -> Vec<f64> {
    let label = label.replace(['-', '–'], " ");
    let keys = keys.analyse(&label).keys;
    let found: Vec<_> = numbers(keys, Notation::Point).take(3).collect();
    let is_just_a_number = matches!(&found[..], [only] if only.span.len() == keys.len());
    let Some(last) = found.last().filter(|_| found.len() <= 2 && !is_just_a_number) else { return Vec::new() };
    let scale = match keys[last.span.end..].to_ascii_lowercase()[..] {
        [b'k'] | [b'k', b' ' | b'+', ..] => 1e3,
        [b'm'] | [b'm', b' ' | b'+', ..] => 1e6,
        [b'%', ..] => 0.01,
        _ => 1.0,
    };
    let mut all: Vec<f64> = found.iter().filter_map(|found| found.value).map(|value| roughly(value) * scale).collect();
    // In "500-1k", the first is not in thousands.
    if let [first, second] = &mut all[..]
        && first > second
    {
        *first /= scale;
    }
    all
}

impl Ranges {
    pub fn of(labels: &[&str]) -> Self {
        let mut keys = Keys::default();
        Self(labels.iter().map(|label| stated(label, &mut keys)).collect())
    }

    /// Whether these could be the values that the labels speak of: some label states two ends, and each such holds its
    /// row's value.
    pub fn hold(&self, values: &[f64]) -> bool {
        let mut both_ends = self.0.iter().zip(values).filter(|(ends, _)| ends.len() == 2).peekable();
        both_ends.peek().is_some() && both_ends.all(|(ends, value)| (ends[0] - 1.0..ends[1] + 1.0).contains(value))
    }

    /// A stated number in a window that lies between two labels' rows. A range begins at its first number and may end
    /// with its second.
    pub fn limit(&self, window: Window, is_in_upper: bool) -> Option<Constant> {
        let starts_and_ends = self.0.iter().flat_map(|ends| match ends[..] {
            [start, end] if is_in_upper => vec![start, end + f64::from(u8::from(end % 5.0 == 4.0))],
            [start, end] => vec![end, start - f64::from(u8::from(start % 5.0 == 1.0))],
            _ => ends.clone(),
        });
        let inside = starts_and_ends
            .filter(|&limit| window.holds(limit))
            .filter_map(|limit| roundest(Window::around(limit, [0.0; 2])));
        inside.min_by(|a, b| a.plain_bits().total_cmp(&b.plain_bits()))
    }
}
