use fastrand::Rng;

use super::expand::{Deducer, Effort, Stage};
use super::table::{Problem, Table};
use crate::budget::Budget;
use crate::dsl::eval::{Machine, Scope};
use crate::dsl::{Case, Class, Expr, Position, Token, syntax};
use crate::model::tree::Tree;
use crate::train::generator;

fn with_deducer<T>(column: &[(Vec<String>, String)], examples: usize, then: impl FnOnce(&Deducer) -> T) -> T {
    let cells: Vec<Vec<&str>> = column.iter().map(|row| row.0.iter().map(String::as_str).collect()).collect();
    let rows: Vec<&[&str]> = cells.iter().map(Vec::as_slice).collect();
    let outputs: Vec<&str> = column[..examples].iter().map(|row| row.1.as_str()).collect();
    let date_orders = vec![[0; 2]; rows[0].len()];
    let problem = Problem {
        rows: &rows,
        outputs: &outputs,
        examples,
        known: rows.len(),
        further: &[],
        date_orders: &date_orders,
    };
    then(&Deducer::new(Table::new(problem, Budget::default()).unwrap(), Effort::Guided))
}

/// Whatever the network might choose, it never meets a dead end or a program that misses an example.
#[test]
fn every_walk_through_the_choices_reproduces_the_examples_and_round_trips() {
    let mut finished = 0;
    for seed in 0..250 {
        let mut rng = Rng::with_seed(seed);
        let (column, examples) = (generator::column(&mut rng), rng.usize(1..=3));
        with_deducer(&column[..6], examples, |deducer| {
            for _ in 0..usize::from(!deducer.choices(&deducer.start()).unwrap().is_empty()) * 3 {
                let (mut partial, mut tree) = (deducer.start(), Tree::default());
                while !matches!(partial.stage, Stage::Done(_)) {
                    let choice = rng
                        .choice(deducer.choices(&partial).unwrap())
                        .unwrap_or_else(|| panic!("a dead end with seed {seed}"));
                    crate::search::guided::grow(&mut tree, &choice);
                    partial = deducer.apply(&partial, &choice).unwrap();
                }
                let Stage::Done(expr) = partial.stage else { unreachable!() };
                assert_eq!(tree.leftmost(&super::grammar::GRAMMAR), None);
                for (row, (_, output)) in column[..examples].iter().enumerate() {
                    assert_eq!(deducer.table().value(&expr, row).as_ref(), Some(output), "seed {seed}: {expr:?}");
                }
                let columns = column[0].0.len();
                assert_eq!(syntax::parse(&syntax::print(columns, &expr)), Ok((columns, (*expr).clone())));
                finished += 1;
            }
        });
    }
    assert!(finished > 700, "only {finished} walks");
}

fn random_program(rng: &mut Rng, row: &[String]) -> Expr {
    let piece = |rng: &mut Rng| {
        let column = rng.usize(..row.len());
        let position = |rng: &mut Rng| {
            let mark =
                rng.choice(row[column].chars().filter(|c| c.is_ascii_punctuation() || *c == ' ').collect::<Vec<_>>());
            let literal = mark.filter(|_| rng.bool()).and_then(|mark| Token::literal(&mark.to_string()));
            let (token, k) =
                (literal.unwrap_or(Token::Any(Class::ALL[rng.usize(..6)])), [1, 2, -1, -2][rng.usize(..4)]);
            [Position::ConstPos(rng.i32(-4..4)), Position::Start(token.clone(), k), Position::End(token, k)]
                [rng.usize(..3)]
            .clone()
        };
        let case = [None, None, Some(Case::Upper), Some(Case::Lower), Some(Case::Title)][rng.usize(..5)];
        let substring = Expr::SubStr(Box::new(Expr::Cell(column as u16)), position(rng), position(rng)).in_case(case);
        [Expr::ConstStr(["", " ", ", ", "-", "é: "][rng.usize(..5)].into()), substring]
    };
    Expr::Concat((0..rng.usize(1..=3)).flat_map(|_| piece(rng)).collect())
}

#[test]
fn deduction_finds_a_program_whenever_a_generated_one_exists() {
    let (mut tried, mut rng) = (0, Rng::with_seed(11));
    while tried < 400 {
        let (mut column, examples) = (generator::column(&mut rng), rng.usize(1..=4));
        let program = random_program(&mut rng, &column[0].0);
        let run = |row: &mut (Vec<String>, String)| {
            Machine::default()
                .value(&program, Scope::row(&row.0.iter().map(String::as_str).collect::<Vec<_>>()))
                .map(|output| row.1 = output)
        };
        if column[..examples].iter_mut().try_for_each(run).is_some() {
            let found =
                with_deducer(&column[..6], examples, |deducer| !deducer.choices(&deducer.start()).unwrap().is_empty());
            assert!(found, "{program:?} on {:?}", &column[..examples]);
            tried += 1;
        }
    }
}
