//! The kinds of task. Each is a name, a weight and a function that draws one column.

mod cleaning;
mod composed;
mod conditions;
mod dates;
mod fields;
mod lists;
mod numbers;

use super::draft::Kind;

pub fn all() -> impl Iterator<Item = &'static Kind> {
    [fields::KINDS, numbers::KINDS, dates::KINDS, lists::KINDS, cleaning::KINDS, conditions::KINDS, composed::KINDS]
        .into_iter()
        .flatten()
}
