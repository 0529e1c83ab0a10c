//! Ordered bands of one number, with round limits.

use rust_decimal::Decimal;

use super::list::{Cells, DecisionList, label};
use crate::bounds;
use crate::context::values::whole_number;
use crate::features::ranking::Source;
use crate::lang::{Class, Expr, Notation, Number, Predicate, Token};
use crate::table::texts::is_blank;
use crate::text::keys::Keys;
use crate::values::number::{roundest, significant_digits};

/// One list with each limit in the band above it, and one with each in the band below.
pub fn of(cells: &Cells) -> Vec<DecisionList> {
    let mut keys = Keys::default();
    let (mut numbered, mut of_blanks) = (Vec::new(), Vec::new());
    for &(cell, label) in &cells.known {
        match whole_number(cell, &mut keys) {
            Some(number) => numbered.push((number, label)),
            None if is_blank(cell) => of_blanks.push(label),
            None => return Vec::new(),
        }
    }
    numbered.sort_unstable();
    let bands: Vec<&[(Decimal, &str)]> = numbered.chunk_by(|a, b| a.1 == b.1).collect();
    // A label may come again only beyond both ends of a range.
    let repeats = |at: usize| bands[..at].iter().any(|earlier| earlier[0].1 == bands[at][0].1);
    let is_a_range = bands.len() == 3 && numbered.len() > bounds::EXAMPLES_OF_A_RANGE;
    if bands.len() < 2
        || (0..bands.len()).any(repeats) && !is_a_range
        || of_blanks.iter().min() != of_blanks.iter().max()
    {
        return Vec::new();
    }
    let surveyed: Vec<Option<Decimal>> = cells.surveyed.iter().map(|cell| whole_number(cell, &mut keys)).collect();
    [false, true]
        .into_iter()
        .filter_map(|is_upper| list(&cells.text, &bands, of_blanks.first().copied(), &surveyed, is_upper))
        .collect()
}

fn list(
    text: &Expr,
    bands: &[&[(Decimal, &str)]],
    of_blank: Option<&str>,
    surveyed: &[Option<Decimal>],
    is_upper: bool,
) -> Option<DecisionList> {
    let number = || match text {
        Expr::Number(number, _) => number.clone(),
        _ => Number::ReadNumber(text.boxed(), 1, Notation::Point),
    };
    let mut expr = label(bands[bands.len() - 1][0].1);
    let mut bits = 2.0 * f64::from(u8::from(is_upper));
    for pair in bands.windows(2).rev() {
        let ((low, below), (high, _)) = (pair[0][pair[0].len() - 1], pair[1][0]);
        let limit = if is_upper { (-roundest(-high, -low)?).normalize() } else { roundest(low, high)? };
        let test = match is_upper {
            true => Number::Constant(limit).less_than(number()).negated(),
            false => number().less_than(Number::Constant(limit)),
        };
        expr = test.choose(label(below), expr);
        // A limit that the examples pin between close rows would have been hard to hit by chance, but costs to state.
        let in_gap = surveyed.iter().flatten().filter(|&&number| low < number && number < high).count();
        let closeness = ((surveyed.len() + 1) as f64 / (in_gap + 1) as f64).log2();
        bits += 2.0 + 1.5 * significant_digits(limit) as f64 + closeness / 4.0;
    }
    let lacks_numbers = surveyed.contains(&None);
    let expr = match of_blank {
        Some(of_blank) => Predicate::Blank(text.boxed()).choose(label(of_blank), expr),
        // A row without a number belongs to no band.
        None if lacks_numbers => Predicate::Has(text.boxed(), Token::Any(Class::Digits), 1).choose(expr, label("")),
        None => expr,
    };
    Some(DecisionList { expr, source: Source::Bands, bits })
}
