use fastrand::Rng;
use strum::VariantArray;

use super::bank::Bank;
use super::constants::cheapest;
use super::join::Join;
use super::solve::{Goal, solve};
use super::tree::{Labels, Materials, Term};
use super::window::Window;
use crate::bounds;
use crate::budget::Budget;
use crate::lang::{Expr, Notation, Number};
use crate::run::{Machine, Scope};
use crate::values::arithmetic::roughly;

#[test]
fn undoing_a_join_leaves_room_for_its_operands() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| f64::from(rng.i8(-9..40)) / 4.0);
        for &join in
            Join::VARIANTS.iter().filter(|&&join| join.value(a, b).is_finite() && (join != Join::Power || a > 0.0))
        {
            let window = Window::around(join.value(a, b), [1e-3 * (1.0 + join.value(a, b).abs()); 2]);
            assert!(join.first(window, b).holds(a) && join.second(window, a).holds(b), "{a} {join:?} {b}");
        }
    }
}

#[test]
fn the_cheapest_constant_is_the_one_that_a_person_would_choose() {
    for (low, high, wanted) in
        [(0.0694, 0.0712, "0.07"), (1.071, 1.079, "1.075"), (11.2, 13.9, "12"), (-2510.0, -2380.0, "-2500")]
    {
        assert_eq!(cheapest(Window { low, high }).unwrap().decimal().to_string(), wanted);
    }
    assert!(cheapest(Window::EVERYTHING).is_none() && cheapest(Window::NOTHING).is_none());
}

/// Each is learned from eight rows that are rounded to cents, and the runner must then give it on eight more.
#[test]
fn formulas_are_found_from_rounded_outputs() {
    let formulas: [fn(&[f64], bool) -> f64; 12] = [
        |x, _| x[0] * x[1] + x[2],
        |x, _| (x[0] - x[3]) / x[3] * 100.0,
        |x, _| (x[0] * x[1] - x[2]) * x[3] / x[4],
        |x, _| x[0] * x[1] + x[2] * x[3],
        |x, _| x[0] + x[1] - x[2] + x[4] - x[5],
        |x, _| (x[1] * 0.35).min(20.0),
        |x, _| x[2].hypot(x[3]),
        |x, _| 0.2 * x[0] + 0.3 * x[1] + 0.5 * x[2],
        |x, _| x[1] * (x[0] + 0.5 * (x[0] - 40.0).max(0.0)),
        |x, _| 2.0 * x[0] + 3.0 * (x[0] - 30.0).max(0.0) + 4.0 * (x[0] - 60.0).max(0.0),
        |x, is_odd| x[4] * if is_odd { 1.07 } else { 1.3 },
        |x, _| 45.0 * x[5].ln(),
    ];
    let mut rng = Rng::with_seed(5);
    let row = |row: usize| {
        Vec::from_iter(
            (0..6).map(|column| f64::from(rng.u32(..1100)) / 100.0 + ((row + 3 * column) % 8 * 11 + 2) as f64),
        )
    };
    let rows: Vec<Vec<f64>> = (0..16).map(row).collect();
    let term = |column: usize| Term {
        is_a_cell: true,
        ..Term::new(
            Number::Amount(Expr::Cell(column as u16).into(), Notation::Point),
            rows.iter().map(|row| row[column]).collect(),
            3.0,
        )
    };
    let labels = Labels { text: Expr::Cell(6), values: (0..16).map(|row| (row % 2).to_string()).collect(), bits: 2.0 };
    let materials = Materials { rows: 16, terms: (0..6).map(term).collect(), labels: vec![labels] };
    let mut misses = Vec::new();
    for (place, formula) in formulas.iter().enumerate() {
        let value = |row: usize| formula(&rows[row], row % 2 == 1);
        let windows = (0..8).map(|row| Window::around((100.0 * value(row)).round() / 100.0, [0.005; 2])).collect();
        let goal = Goal { rows: (0..8).collect(), windows, ..Goal::default() };
        let mut bank = Bank::new(&materials, bounds::BANK_STEPS);
        let found = solve(&mut bank, &[goal], 80.0, bounds::WORK_OF_A_SEARCH, &Budget::default()).unwrap();
        let number = found.first().map(|found| found.tree.number(&materials, &|_| false));
        let is_right = |(row, numbers): (usize, &Vec<f64>)| {
            let cells: Vec<String> =
                numbers.iter().map(|cell| format!("{cell:.2}")).chain([(row % 2).to_string()]).collect();
            let cells = Vec::from_iter(cells.iter().map(String::as_str));
            let given = number.as_ref().and_then(|number| Machine::default().decimal(number, Scope::row(&cells)));
            given.is_some_and(|given| (roughly(given) - value(row)).abs() < 1e-6)
        };
        if !rows.iter().enumerate().skip(8).all(is_right) {
            misses.push((place, number));
        }
    }
    assert!(misses.is_empty(), "{misses:?}");
}
