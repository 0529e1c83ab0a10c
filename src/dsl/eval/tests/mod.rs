//! Holds the compiled form to a plain reference, on random programs and rows.

mod random;
mod reference;

use fastrand::Rng;

use super::{Code, Machine, Scope};
use crate::dsl::Expr;
use crate::text::keys::is_plain;

/// One machine runs everything, as whatever it remembers of one row or program must not touch the next.
fn agree(programs: usize, program: fn(&mut Rng) -> Expr, cell: fn(&mut Rng) -> String) {
    const ROWS: usize = 12;
    let (mut rng, mut machine, mut filled) = (Rng::with_seed(1), Machine::default(), 0);
    for _ in 0..programs {
        let expr = program(&mut rng);
        let code = Code::of(&expr);
        let mut row = [cell(&mut rng), cell(&mut rng)];
        for _ in 0..ROWS {
            // Rows of a column mostly differ only in their digits.
            row = row.map(|last| if rng.bool() { cell(&mut rng) } else { random::with_other_digits(&mut rng, &last) });
            let cells = [row[0].as_str(), &row[1], "", "", &row[1]];
            machine.cells_are_plain = rng.bool() && cells.iter().all(|cell| is_plain(cell));
            let output = machine.output(&code, Scope::row(&cells));
            assert_eq!(output, reference::text(&expr, Scope::row(&cells)), "{expr:?} on {cells:?}");
            filled += usize::from(output.is_some_and(|output| !output.is_empty()));
        }
    }
    assert!(10 * filled > programs * ROWS, "only {filled} outputs");
}

#[test]
fn whole_programs() {
    agree(6000, |rng| random::text(rng, 4), random::cell);
}

#[test]
fn tokens_and_positions() {
    agree(12_000, |rng| random::cut(rng, Expr::Cell(0)), random::words);
}

#[test]
fn numbers() {
    agree(8000, |rng| Expr::Number(random::number(rng, 1), random::format(rng)), random::amount);
}

#[test]
fn dates() {
    agree(8000, |rng| random::date(rng, 0), random::stamp);
}
