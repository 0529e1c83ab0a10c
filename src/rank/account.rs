//! Whether a rule pays for itself: what the examples' outputs would take to state without it, against what it takes.
//!
//! Both are counted in rough bits. A rule spends them on its operators, on its constants, and on picking each column that
//! it reads from all those that it could have read.

use rustc_hash::FxHashSet;

use crate::bounds;
use crate::deduce::sheet::Labelled;
use crate::features::derivation::{spelled_by, spelling};
use crate::features::ranking::Feature;
use crate::features::values::{Amount, Signed};
use crate::lang::{Expr, Node, Number};
use crate::values::number::significant_digits;

const DIGIT_BITS: f64 = 3.3;
const LETTER_BITS: f64 = 2.5;
const OPERATOR_BITS: f64 = 3.0;

fn digits(text: &str) -> usize {
    text.bytes().take(bounds::COMPARED_CHARACTERS).filter(u8::is_ascii_digit).count()
}

fn letters(text: &str) -> usize {
    text.chars().take(bounds::COMPARED_CHARACTERS).filter(|c| c.is_alphabetic()).count()
}

/// What the outputs that a rule gives would take to spell, in nats. One that has come before takes a choice among those.
pub fn evidence(examples: &[Labelled]) -> f32 {
    let (mut seen, mut nats) = (FxHashSet::default(), 0.0);
    for (_, output) in examples {
        nats += if seen.insert(*output) { spelling(output) } else { (seen.len() as f32 + 1.0).ln() };
    }
    nats
}

/// `width` is that of the whole table, of which the examples may hold only some columns.
pub fn tell(rule: &Expr, examples: &[Labelled], width: usize, features: &mut Vec<Feature>) {
    let outputs: FxHashSet<&str> = examples.iter().take(bounds::WORKING_EXAMPLES).map(|(_, output)| *output).collect();
    let shown = |count: fn(&str) -> usize| outputs.iter().map(|output| count(output)).sum::<usize>();
    let spelled = |count: fn(&str) -> usize| rule.nodes().flat_map(spelled_by).map(count).sum::<usize>();
    let fitted =
        |node: Node| if let Node::Number(Number::Constant(value)) = node { significant_digits(*value) } else { 0 };
    let spent_digits = spelled(digits) + rule.nodes().map(fitted).sum::<usize>();

    let choice_of_columns = rule.columns(examples[0].0.len()).len() as f64 * (width.max(1) as f64).log2();
    let surplus = DIGIT_BITS * (shown(digits) as f64 - spent_digits as f64)
        + LETTER_BITS * (shown(letters) as f64 - spelled(letters) as f64)
        - OPERATOR_BITS * rule.nodes().count() as f64
        - choice_of_columns;
    features.extend([
        Feature::ShownDigits(Amount(shown(digits))),
        Feature::ConstantDigits(Amount(spent_digits)),
        Feature::SpareDigits(Amount(shown(digits).saturating_sub(spent_digits))),
        Feature::Surplus(Signed((surplus.signum() * surplus.abs().sqrt()).round() as i32)),
    ]);
}
