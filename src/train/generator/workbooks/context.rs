//! Jobs that need other rows or other tables: a context column, and what a person then makes of it.

use fastrand::Rng;
use rust_decimal::Decimal;

use super::composed;
use super::draft::{Draft, Job, Outputs, amount, cell, day, finished, key, labelled, month, partition};
use super::ledger::{self, amounts, details, with_blanks};
use super::row::written;
use super::sheet::{Assignment, Sheet, date, distinct, number};
use crate::lang::context::{Across, Derived, Reach, Summary};
use crate::lang::{Expr, Notation, Number, Predicate};
use crate::train::generator::dice::{chance, one_of, pick, weighted};
use crate::train::generator::labels::labels;

pub fn job(rng: &mut Rng, own: Sheet) -> Option<Assignment> {
    let jobs: [(u32, Job); 14] = [
        (20, lookup),
        (5, lookup_by_two_keys),
        (5, membership),
        (6, band),
        (3, crossing),
        (3, keyword),
        (11, summary_of_another_table),
        (10, group),
        (22, window),
        (5, fill_down),
        (4, rank),
        (9, across),
        (32, composed::job),
        (8, beyond),
    ];
    let mut draft = Draft { own, others: Vec::new() };
    let outputs = weighted(rng, &jobs)(rng, &mut draft)?;
    Some(Assignment::new(draft.own, draft.others, outputs))
}

fn lookup(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let own = draft.identifier(rng)?;
    let table = details(rng, &draft.own, own);
    let value = cell(rng.usize(1..table.columns.len()));
    draft.others.push(table);
    let values = draft.query(vec![key(cell(own), cell(0))], Reach::All, Summary::First(value))?;
    finished(rng, &draft.own, values)
}

fn lookup_by_two_keys(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let (a, b) = (draft.own.key(rng)?, draft.identifier(rng)?);
    let mut rows: Vec<usize> = (0..draft.own.rows()).filter(|&row| row < 2 || chance(rng, 85)).collect();
    rng.shuffle(&mut rows);
    let (copy, mut table) = (draft.own.with_rows(&rows), Sheet::default());
    for column in [a, b] {
        table.push(&copy.names[column], copy.columns[column].clone());
    }
    table.push("Rate", amounts(rng, rows.len()));
    draft.others.push(table);
    let reach = if a == b || chance(rng, 15) { Reach::Paired } else { Reach::All };
    let values = draft.query(vec![key(cell(a), cell(0)), key(cell(b), cell(1))], reach, Summary::First(cell(2)))?;
    finished(rng, &draft.own, values)
}

fn membership(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let own = draft.identifier(rng)?;
    let table = details(rng, &draft.own, own);
    let rows: Vec<usize> = (0..table.rows()).filter(|&row| row == 0 || rng.bool()).collect();
    draft.others.push(table.with_rows(&rows));
    let counts = draft.query(vec![key(cell(own), cell(0))], Reach::All, Summary::Count)?;
    labelled(rng, counts.iter().map(|count| number(count) > Some(Decimal::ZERO)))
}

fn band(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let dated = draft.own.dated(rng).filter(|_| chance(rng, 40));
    let own = dated.or(draft.own.numeric(rng))?;
    let mut limits: Vec<String> =
        (0..rng.usize(3..8)).filter_map(|_| rng.choice(&draft.own.columns[own]).cloned()).collect();
    if dated.is_none() {
        limits = limits
            .iter()
            .filter_map(|limit| Some(number(limit)?.round_sf(2)?.normalize().to_string()))
            .chain(["0".into()])
            .collect();
    }
    limits.sort_by_key(|limit| (number(limit), date(limit).and_then(|stamp| stamp.date())));
    limits.dedup();
    let values = if rng.bool() { amounts(rng, limits.len()) } else { labels(rng, limits.len()) };
    draft.others.push(Sheet { names: vec!["From".into(), "Level".into()], columns: vec![limits, values] });
    let read = if dated.is_some() { day } else { amount };
    let reach = if chance(rng, 80) { Reach::AtMost(read(0), read(own)) } else { Reach::AtLeast(read(0), read(own)) };
    let values = draft.query(Vec::new(), reach, Summary::First(cell(1)))?;
    finished(rng, &draft.own, values)
}

fn crossing(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let (down, across) = (draft.identifier(rng)?, draft.own.key(rng)?);
    let mut table =
        Sheet { names: vec![draft.own.names[down].clone()], columns: vec![distinct(&draft.own.columns[down])] };
    for name in distinct(&draft.own.columns[across]).iter().take(12) {
        table.push(name, amounts(rng, table.rows()));
    }
    draft.others.push(table);
    let values = draft.query(vec![key(cell(down), cell(0))], Reach::All, Summary::Named(cell(across)))?;
    finished(rng, &draft.own, values).filter(|_| down != across)
}

/// The key stands among other words, or is misspelled.
fn keyword(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let own = draft.own.key(rng)?;
    draft.others.push(details(rng, &draft.own, own));
    let values = draft.query(vec![key(cell(own), cell(0))], Reach::All, Summary::First(cell(1)))?;
    let is_misspelled = chance(rng, 25);
    for text in draft.own.columns[own].iter_mut().filter(|text| !text.is_empty()) {
        if !is_misspelled {
            *text = format!("{} {text} {}", one_of(rng, "Paid to|Card|For|Order from"), rng.u32(100..9999));
        } else if text.len() > 5 && text.is_ascii() && rng.bool() {
            text.remove(rng.usize(1..text.len()));
        }
    }
    finished(rng, &draft.own, values)
}

/// Something to make of a group of a sheet's rows.
fn summary(rng: &mut Rng, sheet: &Sheet) -> Option<Summary> {
    let (numeric, any) = (sheet.numeric(rng), rng.usize(..sheet.columns.len()));
    Some(match rng.u8(..20) {
        0..4 => Summary::Count,
        4..11 => Summary::Sum(amount(numeric?)),
        11 | 12 => Summary::Mean(amount(numeric?)),
        13 | 14 => Summary::AtGreatest(amount(numeric?), cell(numeric?)),
        15 => Summary::AtLeast(amount(numeric?), cell(numeric?)),
        16 => Summary::AtGreatest(amount(numeric?), cell(any)),
        17 => Summary::Distinct(cell(any)),
        18 => pick(rng, &[Summary::First, Summary::Last])(cell(any)),
        _ => pick(rng, &[Summary::Joined, Summary::JoinedDistinct])(cell(any), one_of(rng, ", |,|; ").into()),
    })
}

/// The sheet becomes the other table, and the own one lists its keys or its months.
fn summary_of_another_table(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let entries = std::mem::take(&mut draft.own);
    let summary = summary(rng, &entries)?;
    let keys = match entries.dated(rng).filter(|_| chance(rng, 30)) {
        Some(dated) => {
            let first_day = |cell: &String| Some(format!("{}-{:02}-01", date(cell)?.year?, date(cell)?.month?));
            draft.own.push("Month", distinct(&entries.columns[dated].iter().filter_map(first_day).collect::<Vec<_>>()));
            vec![key(month(0), month(dated))]
        }
        None => {
            let column = entries.key(rng)?;
            draft.own = details(rng, &entries, column);
            draft.own.columns.truncate(pick(rng, &[1, 1, 2, 4]));
            draft.own.names.truncate(draft.own.columns.len());
            vec![key(cell(0), cell(column))]
        }
    };
    draft.others.push(entries);
    let values = draft.query(keys, Reach::All, summary)?;
    finished(rng, &draft.own, values)
}

fn group(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let (keys, summary) = (partition(rng, &draft.own, 12)?, summary(rng, &draft.own)?);
    let values = draft.query(keys.clone(), Reach::All, summary.clone())?;
    match summary {
        Summary::Count if rng.bool() => labelled(rng, values.iter().map(|count| count != "1")),
        Summary::AtGreatest(_, Expr::Cell(column)) | Summary::AtLeast(_, Expr::Cell(column)) if rng.bool() => {
            labelled(rng, values.iter().zip(&draft.own.columns[usize::from(column)]).map(|(best, own)| best == own))
        }
        Summary::Sum(Number::ReadNumber(source, ..)) if keys.is_empty() || chance(rng, 15) => {
            let (cells, write) = (&draft.own.columns[source.columns(0)[0]], written(rng));
            let scale = pick(rng, &[Decimal::ONE, Decimal::ONE_HUNDRED]);
            let share =
                |(total, own): (&String, &String)| Some(write((number(own)? * scale).checked_div(number(total)?)?));
            Some(values.iter().zip(cells).map(|pair| share(pair).unwrap_or_default()).collect())
        }
        // The total is shown only on the group's first row, or its last.
        Summary::Sum(_) if chance(rng, 25) => {
            let reach = if rng.bool() { Reach::Above } else { Reach::Below };
            let others = draft.query(keys, reach, Summary::Count)?;
            Some(
                values
                    .into_iter()
                    .zip(others)
                    .map(|(total, others)| if others == "0" { total } else { String::new() })
                    .collect(),
            )
        }
        _ => finished(rng, &draft.own, values),
    }
}

fn window(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let keys = partition(rng, &draft.own, 45)?;
    let (numeric, any) = (draft.own.numeric(rng), rng.usize(..draft.own.columns.len()));
    let (reach, summary) = match rng.u8(..20) {
        0..4 => (Reach::UpToHere, Summary::Count),
        4 => (Reach::UpToHere, Summary::Filled(cell(any))),
        5..10 => (Reach::UpToHere, Summary::Sum(amount(numeric?))),
        10 | 11 => (Reach::UpToHere, Summary::Balance(amount(numeric?), amount(draft.own.numeric(rng)?))),
        12..15 => (Reach::Above, Summary::Last(cell(numeric.filter(|_| chance(rng, 75)).unwrap_or(any)))),
        15 if rng.bool() => {
            let dated = draft.own.dated(rng)?;
            let (earlier, first) = (draft.query(keys, Reach::Above, Summary::Last(cell(dated)))?, one_of(rng, "|0"));
            let days = |(before, own): (&String, &String)| {
                Some((date(own)?.date()? - date(before)?.date()?).num_days().to_string())
            };
            return Some(
                earlier
                    .iter()
                    .zip(&draft.own.columns[dated])
                    .map(|pair| days(pair).unwrap_or_else(|| first.into()))
                    .collect(),
            );
        }
        15 => (Reach::Below, Summary::First(cell(any))),
        16 => {
            let reach = pick(rng, &[Reach::Latest, Reach::Full])(pick(rng, &[2, 3, 3, 4, 5, 7]));
            (reach, pick(rng, &[Summary::Mean, Summary::Sum])(amount(numeric?)))
        }
        17 => (Reach::UpToHere, Summary::AtGreatest(amount(numeric?), cell(numeric?))),
        _ => {
            let reach = if chance(rng, 70) { Reach::Above } else { Reach::Below };
            let counts = draft.query(keys, reach, Summary::Count)?;
            return labelled(rng, counts.iter().map(|count| count == "0"));
        }
    };
    let mut values = draft.query(keys, reach, summary.clone())?;
    match summary {
        Summary::Filled(_) if chance(rng, 70) => {
            values
                .iter_mut()
                .zip(&draft.own.columns[any])
                .filter(|(_, own)| own.is_empty())
                .for_each(|(count, _)| count.clear());
        }
        Summary::Last(Expr::Cell(column)) if Some(column.into()) == numeric && chance(rng, 70) => {
            let first = one_of(rng, "||0");
            let change =
                |(before, own): (&String, &String)| Some((number(own)? - number(before)?).normalize().to_string());
            let pairs = values.iter().zip(&draft.own.columns[usize::from(column)]);
            return Some(pairs.map(|pair| change(pair).unwrap_or_else(|| first.into())).collect());
        }
        Summary::Sum(_) | Summary::Balance(..) if chance(rng, 15) => {
            let opening = Decimal::from(pick(rng, &[100, 500, 1000, 2500]));
            return values.iter().map(|total| Some((opening + number(total)?).normalize().to_string())).collect();
        }
        _ => {}
    }
    if chance(rng, 60) && !matches!(summary, Summary::Mean(_)) {
        Some(values)
    } else {
        finished(rng, &draft.own, values)
    }
}

fn fill_down(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let column = draft.identifier(rng)?;
    let outputs = draft.own.columns[column].clone();
    let mut gappy = with_blanks(rng, outputs.clone(), 65);
    gappy[0].clone_from(&outputs[0]);
    draft.own.columns[column] = gappy;
    draft.query(Vec::new(), Reach::UpToHere, Summary::LastFilled(cell(column)))
}

fn rank(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let (keys, by) = (partition(rng, &draft.own, 60)?, amount(draft.own.numeric(rng)?));
    draft.query(keys, pick(rng, &[Reach::Greater, Reach::Greater, Reach::Less])(by), Summary::Place)
}

fn across(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let (rows, count, percent_blank) = (draft.own.rows(), rng.usize(3..9), pick(rng, &[0, 20, 50, 65]));
    draft.own.columns.truncate(rng.usize(1..4));
    draft.own.names.truncate(draft.own.columns.len());
    let (all, names) = (amounts(rng, rows * count), labels(rng, count.max(4)));
    let mut columns = Vec::new();
    for (cells, name) in all.chunks(rows).zip(names) {
        columns.push(draft.own.push(&name, with_blanks(rng, cells.to_vec(), percent_blank)) as u16);
    }
    use Across::*;
    let mut summaries = vec![Total, Total, Average, Smallest, Largest, NameOfSmallest, NameOfLargest];
    if percent_blank > 0 {
        summaries.extend([
            FirstFilled,
            LastFilled,
            CountFilled,
            NameOfFirstFilled,
            NameOfLastFilled,
            NamesOfFilled(", ".into()),
        ]);
    }
    let summary = rng.choice(summaries)?;
    let across = match rng.u8(..10) {
        0 => {
            let some = columns.iter().flat_map(|&column| (0..rows).map(move |row| (usize::from(column), row)));
            some.filter(|_| chance(rng, 30)).for_each(|(column, row)| draft.own.columns[column][row] = "0".into());
            let item = Number::ReadNumber(Expr::Item.into(), 1, Notation::Point);
            Among(Number::Constant(Decimal::ZERO).less_than(item), summary.clone().into())
        }
        1 => {
            let marks = labels(rng, 3);
            for &column in &columns {
                draft.own.columns[usize::from(column)].fill_with(|| marks[rng.usize(..marks.len())].clone());
            }
            let inner = pick(rng, &[0, 0, 1, 2]);
            let inner = [CountFilled, NameOfFirstFilled, NamesOfFilled(", ".into())][inner].clone();
            Among(Predicate::Equal(Expr::Item.into(), Expr::ConstStr(marks[0].clone()).into()), inner.into())
        }
        _ => summary.clone(),
    };
    let values = draft.column(Derived::Across(columns, across))?;
    if summary == Average { finished(rng, &draft.own, values) } else { Some(values) }
}

/// Jobs that no one context column does, and that such columns seem to do at first.
fn beyond(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let column = draft.own.numeric(rng)?;
    let numbers: Vec<Decimal> = draft.own.columns[column].iter().map(|cell| number(cell).unwrap_or_default()).collect();
    let (write, limit) = (written(rng), *rng.choice(&numbers)?);
    let flags = &draft.own.columns[draft.own.key(rng)?];
    let (way, mut carried, mut outputs) = (rng.u8(..6), Decimal::ZERO, Vec::new());
    for (row, &own) in numbers.iter().enumerate() {
        let is_flagged = flags[row] == flags[0];
        carried = match way {
            0 => carried + if is_flagged { own } else { -own },
            1 => (carried * Decimal::new(101, 2) + own).round_dp(6),
            2 if own > limit => carried + Decimal::ONE,
            2 => Decimal::ZERO,
            3 => numbers
                .iter()
                .zip(flags)
                .filter(|(number, flag)| **number >= limit && **flag == flags[row])
                .map(|(number, _)| number)
                .sum(),
            4 => carried + Decimal::from(u8::from(row == 0 || flags[row] != flags[row - 1])),
            _ => own - numbers[row.saturating_sub(2)] + if is_flagged { limit } else { Decimal::ZERO },
        };
        outputs.push(write(carried));
    }
    if chance(rng, 30) {
        draft.others.push(ledger::ledger(rng));
    }
    Some(outputs)
}
