//! The kinds of task. Each is a name, a weight and a function that draws one column.

pub mod beyond;
mod categories;
mod cleaning;
mod composed;
mod conditions;
mod dates;
mod encodings;
mod fields;
mod lists;
mod numbers;
mod quantities;
mod reckoning;
mod time;
mod wording;

use super::draft::Kind;

/// Those that the language can answer.
pub fn all() -> impl Iterator<Item = &'static Kind> {
    [
        fields::KINDS,
        numbers::KINDS,
        dates::KINDS,
        lists::KINDS,
        cleaning::KINDS,
        conditions::KINDS,
        composed::KINDS,
        time::KINDS,
        quantities::KINDS,
        encodings::KINDS,
        categories::KINDS,
        wording::KINDS,
        reckoning::KINDS,
    ]
    .into_iter()
    .flatten()
}
