//! Holds the compiled form to a plain reference, on random programs and rows.

mod random;
mod reference;

use fastrand::Rng;
use rustc_hash::FxHashSet;
use strum::VariantArray;

use crate::explain::origins::origins;
use crate::lang::{Expr, Node, Op};
use crate::run::{Block, Code, Machine, Scope};
use crate::text::keys::is_plain;

/// One machine runs everything, as whatever it remembers of one row or program must not touch the next. Returns
/// the operators of the programs that had an output.
fn agree(programs: usize, program: fn(&mut Rng) -> Expr, cell: fn(&mut Rng) -> String) -> FxHashSet<Op> {
    let mut drawn = FxHashSet::default();
    const ROWS: usize = 12;
    let (mut rng, mut machine, mut filled) = (Rng::with_seed(1), Machine::default(), 0);
    for _ in 0..programs {
        let expr = program(&mut rng);
        let code = Code::of(&expr);
        let mut rows = vec![[cell(&mut rng), cell(&mut rng)]];
        while rows.len() < ROWS {
            // Rows of a column mostly differ only in their digits.
            let next =
                |last: &String| if rng.bool() { cell(&mut rng) } else { random::with_other_digits(&mut rng, last) };
            rows.push(rows[rows.len() - 1].each_ref().map(next));
        }
        let cells: Vec<&str> = rows.iter().flat_map(|[a, b]| [a, b.as_str(), "", "", b]).collect();
        machine.cells_are_plain = rng.bool() && cells.iter().all(|cell| is_plain(cell));
        let (mut block, mut ready) = (Block::new(&code), [true; ROWS]);
        block.machine.cells_are_plain = machine.cells_are_plain;
        block.fill(&cells[5..], &mut [true; ROWS - 1]);
        block.fill(&cells, &mut ready);
        for (row, cells) in cells.chunks(5).enumerate() {
            let wanted = reference::text(&expr, Scope::row(cells));
            assert_eq!(machine.output(&code, Scope::row(cells)), wanted, "{expr:?} on {cells:?}");
            if wanted.is_some() {
                drawn.extend(expr.nodes().map(Node::op));
            }
            for origin in wanted.iter().flat_map(|_| origins(&expr, cells)) {
                let (output, cell) =
                    (wanted.as_ref().and_then(|text| text.get(origin.output)), cells[origin.column].get(origin.cell));
                assert!(output > Some("") && cell > Some(""), "the origins of {expr:?} on {cells:?}");
            }
            if ready[row] {
                let (mut bytes, mut ends) = (Vec::new(), Vec::new());
                block.join(row..row + 1, &mut bytes, &mut ends);
                assert_eq!(ends, [bytes.len() as i32]);
                assert_eq!(String::from_utf8(bytes).ok(), wanted, "{expr:?} on {cells:?}, in a block");
                filled += usize::from(ends[0] > 0);
            }
        }
    }
    assert!(16 * filled > programs * ROWS, "only {filled} outputs");
    drawn
}

#[test]
fn whole_programs() {
    let drawn = agree(6000, |rng| random::text(rng, 4), random::cell);
    let missing: Vec<&Op> = Op::VARIANTS.iter().filter(|op| !drawn.contains(op)).collect();
    assert!(missing.is_empty(), "never drawn: {missing:?}");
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
