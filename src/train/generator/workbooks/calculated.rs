//! Jobs that people do with a formula. They are written in plain Rust, so their answers owe nothing to the language.
//!
//! A real sheet's earlier columns were often calculated too, so some jobs are first done and kept as such a column.

use fastrand::Rng;

use super::draft::Draft;
use super::figures::{Figures, Style, Values, constant, limit, map, rounded, zip};
use super::sheet::{Assignment, Sheet, distinct, mostly, number};
use super::{decided, timed};
use crate::train::generator::dice::{chance, one_of, pick, weighted};
use crate::values::forms::Aggregate;

/// The values, and whether they are shares.
type Job = fn(&mut Rng, &mut Figures) -> (Values, bool);

const OF_THE_ROW: [(u32, Job); 4] = [(30, two_terms), (17, with_a_constant), (10, several_terms), (13, of_a_span)];
const OTHERS: [(u32, Job); 6] =
    [(3, function), (9, in_pieces), (9, against_the_whole), (11, against_the_rows_above), (3, carried), (2, streak)];

pub fn job(rng: &mut Rng, own: Sheet) -> Option<Assignment> {
    let mut draft = Draft { own, others: Vec::new() };
    for _ in 0..pick(rng, &[0, 0, 0, 1, 1, 2, 3]) {
        let (values, _) = weighted(rng, &OF_THE_ROW[..2])(&mut rng.fork(), &mut Figures::new(rng, &mut draft));
        let cells = Style::STORED.column(&values);
        Figures::new(rng, &mut draft).add(rng, cells);
    }
    let (mut figures, mut name) = (Figures::new(rng, &mut draft), String::new());
    let mut outputs = match rng.u8(..100) {
        ..68 => {
            let (values, is_a_share) = weighted(rng, &[&OF_THE_ROW[..], &OTHERS].concat())(rng, &mut figures);
            let (style, fallback) = (Style::any(rng, is_a_share), one_of(rng, "||||||0|0|n/a|-"));
            let fallback = if fallback == "0" { style.write(0.0) } else { fallback.to_owned() };
            values.iter().map(|&value| if value.is_finite() { style.write(value) } else { fallback.clone() }).collect()
        }
        68..86 => decided::job(rng, &mut figures),
        _ => timed::job(rng, &mut figures, &mut name),
    };
    if chance(rng, 5) {
        let tables = [&mut draft.own].into_iter().chain(&mut draft.others);
        tables.flat_map(|table| &mut table.columns).chain([&mut outputs]).for_each(|cells| with_decimal_commas(cells));
    }
    Some(Assignment { name, ..Assignment::new(draft.own, draft.others, outputs) })
}

fn with_decimal_commas(cells: &mut [String]) {
    if mostly(cells, |cell| number(cell).is_some()) || cells.len() < 3 {
        let swapped = |c: char| {
            if c == '.' {
                ','
            } else if c == ',' {
                '.'
            } else {
                c
            }
        };
        cells
            .iter_mut()
            .filter(|cell| number(cell).is_some())
            .for_each(|cell| *cell = cell.chars().map(swapped).collect());
    }
}

fn two_terms(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    let a = figures.amount(rng);
    let b = if chance(rng, 25) { figures.like(rng, &a) } else { figures.amount(rng) };
    let (a, b) = if rng.bool() { (a, b) } else { (b, a) };
    type Step = fn(f64, f64) -> f64;
    let steps: [(u32, (Step, bool)); 12] = [
        (24, (|a, b| a / b, true)),
        (22, (|a, b| a - b, false)),
        (20, (|a, b| a * b, false)),
        (10, (|a, b| a + b, false)),
        (8, (|a, b| (a - b) / b, true)),
        (2, (|a, b| (a - b) / a, true)),
        (2, (|a, b| a / (a + b), true)),
        (4, (|a, b| a / b * 100.0, false)),
        (3, (|a, b| a / b * 1000.0, false)),
        (2, (|a, b| (a - b).abs(), false)),
        (2, (|a, b| (a + b) / 2.0, false)),
        (2, (|a, b| (a / b).ceil(), false)),
    ];
    let (step, is_a_share) = weighted(rng, &steps);
    (zip(&a, &b, step), is_a_share)
}

fn with_a_constant(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    let (a, factor) = (figures.amount(rng), constant(rng));
    let (factor, offset) = (figures.parameter(rng, factor), limit(rng, &a));
    let values = match rng.u8(..20) {
        0..9 => map(&a, |a| a * factor),
        9..14 => map(&a, |a| a / factor),
        14 | 15 => {
            let offset = figures.parameter(rng, offset) * pick(rng, &[1.0, -1.0]);
            map(&a, |a| a + offset)
        }
        16 => map(&a, |a| a * (1.0 + factor)),
        17 => map(&a, |a| a * factor + offset),
        18 => map(&a, |a| offset - a),
        _ => map(&a, |a| (a / factor).floor()),
    };
    (values, false)
}

fn several_terms(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    let (a, b) = (figures.amount(rng), figures.amount(rng));
    let values = match rng.u8(..10) {
        0 | 1 => {
            let (base, sign) = (if rng.bool() { zip(&a, &b, |a, b| a * b) } else { a }, pick(rng, &[-1.0, -1.0, 1.0]));
            zip(&base, &figures.share(rng), |base, share| base * (1.0 + sign * share))
        }
        2 => {
            let weight = f64::from(rng.u8(1..9)) / 10.0;
            zip(&a, &b, |a, b| weight * a + (1.0 - weight) * b)
        }
        _ => {
            let steps: [fn(f64, f64) -> f64; 4] = [|a, b| a + b, |a, b| a - b, |a, b| a * b, |a, b| a / b];
            let mut values = zip(&a, &b, pick(rng, &steps));
            for _ in 0..pick(rng, &[1, 1, 1, 2, 3]) {
                let fixed = constant(rng);
                let next =
                    if chance(rng, 30) { vec![figures.parameter(rng, fixed); a.len()] } else { figures.amount(rng) };
                values = zip(&values, &next, pick(rng, &steps));
            }
            values
        }
    };
    (values, false)
}

fn of_a_span(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    use Aggregate::*;
    let count = pick(rng, &[2, 3, 3, 4, 4, 5, 6, 8, 12]);
    let mut rows = figures.span(rng, count);
    let aggregate = weighted(rng, &[(55, Sum), (20, Mean), (7, Least), (9, Greatest), (3, Median), (3, Deviation)]);
    let (way, passing) = (rng.u8(..14), limit(rng, &rows.concat()));
    let of_row = |row: &mut Values| match way {
        0 => row.iter().filter(|&&value| value >= passing).count() as f64,
        1 if row.len() == count => (0..count).map(|at| row[at] * [1.0, 1.0, -1.0, 0.0, 1.0][at % 5]).sum::<f64>(),
        _ if row.is_empty() && aggregate == Sum => 0.0,
        _ => aggregate.of_floats(row),
    };
    let values: Values = rows.iter_mut().map(of_row).collect();
    // A total often stands after an earlier summary of the same columns.
    if chance(rng, 25) {
        let cells = Style::STORED.column(&Vec::from_iter(rows.iter_mut().map(|row| Greatest.of_floats(row) / 2.0)));
        figures.add(rng, cells);
    }
    (values, false)
}

fn function(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    let (a, rate) = (figures.amount(rng), f64::from(rng.u8(1..9)) / 100.0);
    let values = match rng.u8(..7) {
        0 | 1 => map(&a, |a| a * a),
        2 => map(&a, f64::sqrt),
        3 => map(&a, pick(rng, &[f64::ln, f64::log10])),
        4 => zip(&a, &figures.amount(rng), |a, b| (a - b).powi(2)),
        5 => zip(&a, &figures.amount(rng), |a, b| a / (b * b)),
        _ => {
            let periods = figures.add(&mut rng.fork(), (0..a.len()).map(|_| rng.u8(1..20).to_string()).collect());
            let rate = figures.parameter(rng, rate);
            zip(&a, &periods, |a, periods| a * (1.0 + rate).powf(periods))
        }
    };
    (values, false)
}

fn in_pieces(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    let a = figures.amount(rng);
    let (low, rate) = (limit(rng, &a), f64::from(rng.u8(1..12)) / 100.0);
    let (high, more) = (rounded(low * pick(rng, &[1.5, 2.0, 3.0]), 2), f64::from(rng.u8(1..6)) / 100.0);
    let values = match rng.u8(..12) {
        0 => map(&a, |a| a.min(low)),
        1 => map(&a, |a| (a * rate).min(rounded(low * rate, 2))),
        2 => zip(&a, &figures.like(rng, &a), pick(rng, &[f64::min, f64::max, |a: f64, b: f64| (a - b).max(0.0)])),
        3 => map(&a, |a| (a - low).max(0.0) * rate),
        4 => {
            let extra = pick(rng, &[0.25, 0.5, 0.5, 1.0]);
            zip(&a, &figures.amount(rng), |hours, pay| pay * (hours + extra * (hours - low).max(0.0)))
        }
        5 => {
            if rng.bool() {
                let columns = vec![
                    Style::STORED.column(&[0.0, low, high]),
                    Style::STORED.column(&[rate, rate + more, rate + 3.0 * more]),
                ];
                figures.draft.others.push(Sheet { names: vec!["From".into(), "Rate".into()], columns });
            }
            map(&a, |a| rate * a + more * (a - low).max(0.0) + 2.0 * more * (a - high).max(0.0))
        }
        6 => map(&a, |a| a * if a < low { rate } else { rate + more }),
        7 => {
            let otherwise = pick(rng, &[0.0, 0.0, f64::NAN]);
            map(&a, |a| if a > low { a * rate } else { otherwise })
        }
        8 | 9 => {
            let (labels, base) = (figures.labels(rng), pick(rng, &[0.0, 1.0]));
            let rates: Vec<(String, f64)> =
                distinct(&labels).into_iter().map(|label| (label, base + f64::from(rng.u8(..15)) / 100.0)).collect();
            a.iter()
                .zip(&labels)
                .map(|(a, own)| rates.iter().find(|(label, _)| label == own).map_or(f64::NAN, |(_, rate)| a * rate))
                .collect()
        }
        _ => {
            let (labels, b) = (figures.labels(rng), figures.amount(rng));
            let (chosen, way) = (labels[rng.usize(..labels.len())].clone(), rng.usize(..3));
            (0..a.len())
                .map(
                    |row| {
                        if labels[row] == chosen { [0.0, b[row], -a[row]][way] } else { a[row] * [rate, 1.0, 1.0][way] }
                    },
                )
                .collect()
        }
    };
    (values, false)
}

/// For each row, the rows of its group: all of them, or those with one label.
fn groups(rng: &mut Rng, figures: &mut Figures, percent_keyed: u32) -> Vec<Vec<usize>> {
    let labels = if chance(rng, percent_keyed) { figures.labels(rng) } else { vec![String::new(); figures.rows()] };
    labels.iter().map(|own| (0..labels.len()).filter(|&row| labels[row] == *own).collect()).collect()
}

fn summary(aggregate: Aggregate, values: &[f64], rows: &[usize]) -> f64 {
    aggregate.of_floats(&mut Vec::from_iter(rows.iter().map(|&row| values[row]).filter(|value| value.is_finite())))
}

fn against_the_whole(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    use Aggregate::*;
    figures.blank_is_zero = false;
    let (a, groups, way) = (figures.amount(rng), groups(rng, figures, 30), rng.u8(..20));
    let value = |(row, group): (usize, &Vec<usize>)| match way {
        0..10 => a[row] / summary(Sum, &a, group),
        10 | 11 => a[row] / a[group[0]],
        12 => a[row] / summary(Greatest, &a, group),
        13 => summary(Sum, &a, &group[..=group.partition_point(|&other| other < row)]) / summary(Sum, &a, group),
        14 | 15 => 100.0 * a[row] / summary(Sum, &a, group),
        16 | 17 => a[row] - summary(Mean, &a, group),
        18 => a[row] - summary(Median, &a, group),
        _ => (a[row] - summary(Mean, &a, group)) / summary(Deviation, &a, group),
    };
    (groups.iter().enumerate().map(value).collect(), way < 14)
}

fn against_the_rows_above(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    use Aggregate::*;
    let (a, groups, way) = (figures.amount(rng), groups(rng, figures, 20), rng.u8(..20));
    let (opening, reach) = (limit(rng, &a) * pick(rng, &[0.0, 0.0, 0.0, 10.0]), pick(rng, &[1, 1, 2, 3]));
    let value = |(row, group): (usize, &Vec<usize>)| {
        let place = group.partition_point(|&other| other < row);
        let above = place.checked_sub(1).map_or(f64::NAN, |above| a[group[above]]);
        let window = |up: usize, down: usize| place.checked_sub(up).and_then(|from| group.get(from..=place + down));
        match way {
            0..5 => (a[row] - above) / above,
            5 => a[row] / above,
            6..11 => a[row] - above,
            11..16 => opening + summary(Sum, &a, &group[..=place]),
            16 | 17 => window(reach + 1, 0).map_or(f64::NAN, |rows| summary(Mean, &a, rows)),
            18 => window(reach, reach).map_or(f64::NAN, |rows| summary(Mean, &a, rows)),
            _ => summary(Mean, &a, &group[place.saturating_sub(reach)..group.len().min(place + reach + 1)]),
        }
    };
    (groups.iter().enumerate().map(value).collect(), way < 6)
}

fn carried(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    let (a, groups, way) = (figures.amount(rng), groups(rng, figures, 25), rng.u8(..4));
    let (opening, rate) = (limit(rng, &a) * 10.0, f64::from(rng.u8(1..9)) / 100.0);
    let mut values: Values = Vec::new();
    for (row, group) in groups.iter().enumerate() {
        let above = group.iter().rfind(|&&other| other < row).map(|&above| values[above]);
        values.push(match way {
            0 => above.unwrap_or(opening) * (1.0 + rate),
            1 => above.map_or(a[row], |above| above * (1.0 + rate) + a[row]),
            2 => above.unwrap_or(opening) * (1.0 + rate) - a[row],
            _ => above.map_or(a[row], |above| 0.5 * above + 0.5 * a[row]),
        });
    }
    (values, false)
}

fn streak(rng: &mut Rng, figures: &mut Figures) -> (Values, bool) {
    let groups = groups(rng, figures, 40);
    let marks = pick(rng, &[["Yes", "No"], ["Pass", "Fail"], ["x", ""], ["1", "0"]]);
    let passes: Vec<bool> = groups.iter().map(|_| chance(rng, 65)).collect();
    figures.add(rng, passes.iter().map(|&passes| marks[usize::from(!passes)].to_owned()).collect());
    let value = |(row, group): (usize, &Vec<usize>)| {
        group.iter().rev().skip_while(|&&other| other > row).take_while(|&&other| passes[other]).count()
    };
    (groups.iter().enumerate().map(value).map(|count| count as f64).collect(), false)
}
