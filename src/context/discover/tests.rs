use fastrand::Rng;
use strum::VariantNames;

use super::Discovery;
use super::catalog::Catalog;
use super::evidence::Targets;
use super::visits::Visits;
use crate::budget::Budget;
use crate::context::compute;
use crate::lang::Expr;
use crate::lang::context::{Derived, Key, Matching, Query, Reach, Summary};
use crate::table::grid::Grid;
use crate::table::workbook::Workbook;

const KEYS: [&str; 4] = ["heron", "curlew", "plover", "bittern"];

fn grid(names: &[&str], rows: &[Vec<String>]) -> std::sync::Arc<Grid> {
    Grid::new(names, rows.len(), |row, column| Ok(&rows[row][column])).unwrap().into()
}

/// It has a column of every sort that some summary or reach asks for.
fn workbook() -> Workbook {
    let (mut rng, mut minutes) = (Rng::with_seed(2), 0);
    let row = |_| {
        minutes += rng.u32(5..70);
        let (key, when) = (
            KEYS[rng.usize(..4)],
            format!("2031-05-{:02} {:02}:{:02}", 1 + minutes / 1440, minutes / 60 % 24, minutes % 60),
        );
        let gappy = if rng.bool() { rng.u32(..9).to_string() } else { String::new() };
        let note = if rng.bool() { format!("saw a {key} today") } else { format!("{key}x") };
        vec![key.into(), when, rng.i32(-90..900).to_string(), gappy, note, ["wing", "beak"][rng.usize(..2)].into()]
    };
    let own: Vec<Vec<String>> = (0..40).map(row).collect();
    let bird = |at: usize| vec![KEYS[at % 4].into(), rng.u32(100..400).to_string(), rng.u32(10..99).to_string()];
    let tiers = [["0", "0.1"], ["200", "0.25"], ["600", "0.4"]].map(|tier| tier.map(String::from).into());
    let others = [grid(&["Bird", "wing", "beak"], &Vec::from_iter((0..11).map(bird))), grid(&["From", "Rate"], &tiers)];
    let others = ["Birds", "Tiers"].map(String::from).into_iter().zip(others).collect();
    Workbook { own: grid(&["Bird", "When", "Sum", "Ring", "Note", "Part"], &own), others }
}

#[test]
fn every_summary_and_reach_is_offered_with_the_numbers_that_it_gives() {
    let (book, budget, rows) = (workbook(), Budget::default(), Vec::from_iter((0..40).step_by(3)));
    let catalog = Catalog::new(&book, &[0, 1, 2, 3, 4, 5], "", &budget).unwrap();
    let discovery = Discovery::new(&catalog, &Visits::for_all_of(&book)).unwrap();
    let probe = |outputs: &[&str], most_bits: f64| {
        let targets = Targets::new(&catalog, &rows, outputs, outputs.len(), most_bits);
        discovery.probe(&targets, &Visits::up_to(usize::MAX)).unwrap()
    };
    let mut offered: Vec<Derived> = Vec::new();
    for figure in probe(&[], f64::INFINITY).figures {
        let texts = compute::column(&book, &figure.derived, &budget).unwrap();
        let exact = super::catalog::floats_of(figure.kind, rows.iter().map(|&row| texts.get(row)));
        let agree = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-6 || a.is_nan() && b.is_nan();
        assert!(exact.iter().zip(&figure.numbers).all(agree), "{:?}: {exact:?}, {:?}", figure.derived, figure.numbers);
        offered.push(figure.derived);
    }
    // A list is offered only where the outputs show it.
    let key = Key { own: Expr::Cell(0), other: Expr::Cell(0), matching: Matching::Loose };
    for summary in [Summary::Joined, Summary::JoinedDistinct] {
        let query = Query::new(None, vec![key.clone()], Reach::All, summary(Expr::Cell(5), ", ".into()));
        let texts = compute::column(&book, &Derived::Rows(query), &budget).unwrap();
        offered.extend(
            probe(&[texts.get(rows[0]), texts.get(rows[1])], 0.0).passed.into_iter().map(|probe| probe.derived),
        );
    }
    let queries = || offered.iter().flat_map(Derived::queries);
    let summaries: Vec<String> = queries().map(|query| format!("{:?}", query.summary)).collect();
    let reaches: Vec<String> = queries().map(|query| format!("{:?}", query.reach)).collect();
    for (names, used) in [(Summary::VARIANTS, summaries), (Reach::VARIANTS, reaches)] {
        let is_used = |name: &str| used.iter().any(|text| text.split('(').next() == Some(name));
        assert_eq!(Vec::from_iter(names.iter().filter(|name| !is_used(name))), [&""; 0]);
    }
}
