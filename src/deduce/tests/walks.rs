use fastrand::Rng;

use super::with_deducer;
use crate::deduce::derive::deducer::Deducer;
use crate::deduce::views::anchor::NOWHERE;
use crate::deduce::views::finder::Finder;
use crate::features::GRAMMAR;
use crate::lang::position::span;
use crate::lang::{Expr, Position, Side, syntax};
use crate::model::tree::Tree;
use crate::search::guided::grow;
use crate::train::generator;

fn walk(deducer: &Deducer, rng: &mut Rng) -> Expr {
    let mut partial = deducer.start();
    let mut tree = Tree::default();
    while partial.program().is_none() {
        let choice = rng.choice(deducer.choices(&partial).unwrap()).expect("no dead end");
        grow(&mut tree, &choice);
        partial = deducer.apply(&partial, &choice).unwrap();
    }
    assert_eq!(tree.leftmost(&GRAMMAR), None);
    partial.program().unwrap().clone()
}

/// Whatever the network might choose, it never meets a dead end or a program that misses an example.
#[test]
fn every_walk_through_the_choices_reproduces_the_examples_and_round_trips() {
    let mut rng = Rng::with_seed(1);
    let columns: Vec<_> = (0..3).flat_map(|_| generator::one_of_each(&mut rng)).collect();
    let mut fitted = 0;
    for column in &columns {
        let examples = rng.usize(1..=4);
        with_deducer(&column.rows[..6], examples, examples, |deducer| {
            if deducer.choices(&deducer.start()).unwrap().is_empty() {
                return;
            }
            fitted += 1;
            for _ in 0..3 {
                let expr = walk(deducer, &mut rng);
                for (row, given) in column.rows[..examples].iter().enumerate() {
                    assert_eq!(deducer.sheet().value(&expr, row).as_ref(), Some(&given.output), "{expr:?}");
                }
                let width = column.rows[0].inputs.len();
                let parsed = syntax::parse(&syntax::print(width, &expr)).unwrap();
                assert_eq!((parsed.columns, parsed.names, parsed.expr), (width, Vec::new(), expr));
            }
        });
    }
    assert!(100 * fitted > 97 * columns.len(), "only {fitted} of {}", columns.len());
}

#[test]
fn anchors_fall_where_the_interpreter_puts_their_positions() {
    let mut rng = Rng::with_seed(2);
    let mut compared = 0;
    for _ in 0..150 {
        with_deducer(&generator::column(&mut rng).rows[..6], 1, 1, |deducer| {
            let (sheet, cell) = (deducer.sheet(), &deducer.planner.means.pool.cells[0]);
            let at = rng.usize(..=cell.keys(0).len()) as u32;
            for side in [Side::Left, Side::Right] {
                for anchor in Finder::new(sheet, cell, 0).unwrap().absolute(at, side).unwrap().iter() {
                    let position = anchor.form.position(cell.tokens(sheet).unwrap());
                    for row in sheet.all.iter() {
                        let place = match side {
                            Side::Left => span(&cell.text(row), &position, &Position::ConstPos(-1)).map(|s| s.start),
                            Side::Right => span(&cell.text(row), &Position::ConstPos(0), &position).map(|s| s.end),
                        };
                        assert_eq!(anchor.places[row], place.map_or(NOWHERE, |place| place as u32), "{position:?}");
                        compared += 1;
                    }
                }
            }
        });
    }
    assert!(compared > 10_000, "{compared}");
}
