//! Jobs on each row of a sheet. Those of this file are written in plain Rust, so their answers owe nothing to the language.

use fastrand::Rng;
use rust_decimal::{Decimal, RoundingStrategy};

use super::applied;
use super::sheet::{Assignment, Sheet, date, distinct, mostly, number};
use crate::train::generator::dice::{chance, one_of, pick, weighted};
use crate::train::generator::labels::labels;
use crate::train::generator::{atoms, calendar};

type Outputs = Option<Vec<String>>;
type Job = fn(&mut Rng, &mut Sheet) -> Outputs;

pub fn job(rng: &mut Rng, mut own: Sheet) -> Option<Assignment> {
    let jobs: [(u32, Job); 14] = [
        (22, applied::to_a_text),
        (8, applied::to_a_number),
        (10, applied::to_a_date),
        (26, part_of_a_cell),
        (10, joined_cells),
        (9, one_of_joined_columns),
        (13, column_that_people_derived),
        (2, unrelated_column),
        (12, arithmetic),
        (8, dates),
        (10, bands),
        (7, codes),
        (7, keywords),
        (4, comparison),
    ];
    let outputs = weighted(rng, &jobs)(rng, &mut own)?;
    Some(Assignment::new(own, Vec::new(), outputs))
}

fn title(text: &str) -> String {
    text.split(' ').map(|word| atoms::capitalised(&word.to_lowercase())).collect::<Vec<_>>().join(" ")
}

/// The few commonest of some texts, among those that recur.
fn commonest(mut texts: Vec<String>, most: usize) -> Vec<String> {
    texts.sort_unstable();
    let mut runs: Vec<&[String]> = texts.chunk_by(|a, b| a == b).filter(|run| run.len() > 1).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    runs.into_iter().take(most).map(|run| run[0].clone()).collect()
}

/// What a person might ask of a column's cells.
fn change(rng: &mut Rng, cells: &[String]) -> Outputs {
    let marks = ["|", ";", ", ", ": ", " - ", "/", "-", "_", " (", ".", "@", " "];
    let marks: Vec<&str> = marks
        .into_iter()
        .filter(|mark| 3 * cells.iter().filter(|cell| cell.contains(mark)).count() > cells.len())
        .collect();
    let mark = rng.choice(marks).unwrap_or(" ");
    let endings =
        commonest(cells.iter().filter_map(|cell| Some(cell.rsplit_once(' ')?.1.to_owned())).collect(), rng.usize(1..5));
    let (way, count, keeps_whole, other) = (rng.u8(..21), rng.usize(1..5), chance(rng, 65), one_of(rng, "_|-||, | / "));
    let changed = |cell: &String| -> Option<String> {
        let digits = || cell.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
        Some(match way {
            0..3 => cell.split_once(mark)?.0.trim().into(),
            3..6 => cell.rsplit_once(mark)?.1.trim().trim_end_matches(')').into(),
            6 => cell.split_once(mark)?.1.trim().into(),
            7 => cell.rsplit_once(mark)?.0.trim().into(),
            8 => cell.split(mark).nth(1)?.trim().into(),
            9 => cell.split_once(mark).map(|(head, tail)| format!("{} {head}", tail.trim()))?,
            10 => cell.rsplit_once(' ').map(|(head, last)| format!("{last}, {head}"))?,
            11 => digits().next().unwrap_or_default().into(),
            12 => digits().rfind(|run| run.len() == 4).unwrap_or_default().into(),
            13 => cell
                .split_once('(')
                .and_then(|(_, inside)| inside.split_once(')'))
                .map_or("", |(inside, _)| inside)
                .into(),
            14 => cell.replace(mark, other),
            15 => cell
                .rsplit_once(' ')
                .filter(|(_, last)| endings.iter().any(|ending| ending == last))
                .map_or(&**cell, |(head, _)| head)
                .into(),
            16 => cell.split_whitespace().filter_map(|word| word.chars().next()).collect(),
            17 => cell.chars().take(count).collect(),
            18 => cell.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect(),
            19 => cell.split(' ').next().filter(|word| word.parse::<u64>().is_ok()).unwrap_or_default().into(),
            _ => cell.clone(),
        })
    };
    let case = if way == 20 { rng.u8(..3) } else { rng.u8(..24) };
    let finished = |cell: &String| {
        let text = changed(cell).unwrap_or_else(|| if keeps_whole { cell.clone() } else { String::new() });
        match case {
            0 => text.to_uppercase(),
            1 => text.to_lowercase(),
            2 => title(&text),
            _ => text,
        }
    };
    Some(cells.iter().map(finished).collect())
}

fn part_of_a_cell(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let cells = &sheet.columns[sheet.wordy(rng)?];
    change(rng, cells)
        .filter(|outputs| 5 * outputs.iter().zip(cells).filter(|(a, b)| a != b && !a.is_empty()).count() > cells.len())
}

/// Different columns that are mostly filled.
fn some_columns(rng: &mut Rng, sheet: &Sheet, count: usize) -> Option<Vec<usize>> {
    let is_usable = |&column: &usize| {
        let cells = &sheet.columns[column];
        distinct(cells).len() > 2
            && mostly(cells, |cell| cell.len() < 40)
            && 2 * cells.iter().filter(|cell| cell.is_empty()).count() < cells.len()
    };
    let mut columns: Vec<usize> = (0..sheet.columns.len()).filter(is_usable).collect();
    rng.shuffle(&mut columns);
    columns.get(..count).map(<[usize]>::to_vec)
}

/// `@` stands for each part in turn.
fn laid_out(rng: &mut Rng, parts: &[Vec<String>]) -> Vec<String> {
    let layout = one_of(
        rng,
        if parts.len() == 2 {
            "@ @|@, @|@ (@)|@ - @|@: @|@-@|@/@|@_@|@@"
        } else {
            "@ @ @|@, @, @|@, @ (@)|@ - @ - @|@: @, @|@;@;@|@ @, @"
        },
    );
    let (skips_blanks, between) = (chance(rng, 25), one_of(rng, " |, "));
    let row = |row: usize| {
        let cells = parts.iter().map(|part| part[row].as_str());
        match skips_blanks {
            true => cells.filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(between),
            false => layout.split('@').zip(cells.chain([""])).flat_map(<[&str; 2]>::from).collect(),
        }
    };
    (0..parts[0].len()).map(row).collect()
}

fn joined_cells(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let (count, mut parts) = (pick(rng, &[2, 2, 3]), Vec::new());
    for column in some_columns(rng, sheet, count)? {
        parts.push(if chance(rng, 20) { change(rng, &sheet.columns[column])? } else { sheet.columns[column].clone() });
    }
    Some(laid_out(rng, &parts))
}

fn one_of_joined_columns(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let count = pick(rng, &[2, 3, 3]);
    let mut columns = some_columns(rng, sheet, count)?;
    let parts: Vec<Vec<String>> = columns.iter().map(|&column| sheet.columns[column].clone()).collect();
    if rng.bool() {
        *sheet = Sheet::default();
    } else {
        columns.sort_unstable();
        columns.into_iter().rev().for_each(|column| drop(sheet.remove(column)));
    }
    sheet.push("Details", laid_out(rng, &parts));
    rng.choice(parts)
}

/// A column whose cells mostly stand in another's, or hold them, as the labelled parts of a name or an address do.
fn column_that_people_derived(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let mut pairs = Vec::new();
    for (target, parts) in sheet.columns.iter().enumerate().filter(|(_, cells)| distinct(cells).len() > 3) {
        for (source, wholes) in sheet.columns.iter().enumerate().filter(|(source, _)| *source != target) {
            let filled = || parts.iter().zip(wholes).filter(|(part, whole)| !part.is_empty() && !whole.is_empty());
            let holds = |a: &str, b: &str| b.len() > 1 && a.to_lowercase().contains(&b.to_lowercase());
            let related = filled().filter(|(part, whole)| holds(whole, part) || holds(part, whole)).count();
            if 3 * filled().count() > parts.len() && 10 * related >= 7 * filled().count() {
                pairs.push((target, source));
            }
        }
    }
    let (target, source) = rng.choice(pairs)?;
    let (name, cells) = (sheet.names[source].clone(), sheet.columns[source].clone());
    let outputs = sheet.remove(target);
    // Beside all the other parts of a whole, the job would be one that nobody has.
    if cells.concat().len() > outputs.concat().len() && chance(rng, 75) {
        *sheet = Sheet { names: vec![name], columns: vec![cells] };
    }
    Some(outputs)
}

fn unrelated_column(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    (sheet.columns.len() > 1).then(|| sheet.remove(rng.usize(..sheet.columns.len())))
}

/// How a person writes a computed number.
pub fn written(rng: &mut Rng) -> impl Fn(Decimal) -> String + use<> {
    let (places, keeps_zeros) =
        pick(rng, &[(4, false), (4, false), (4, false), (2, false), (2, true), (2, true), (1, true), (0, true)]);
    move |number| {
        let rounded = number.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero).normalize();
        if keeps_zeros { format!("{rounded:.0$}", places as usize) } else { rounded.to_string() }
    }
}

fn arithmetic(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let [a, b, c] = [sheet.numeric(rng)?, sheet.numeric(rng)?, sheet.numeric(rng)?];
    let way = if a == b { rng.u8(9..14) } else { rng.u8(..14) };
    let (constant, write) =
        (Decimal::new(pick(rng, &[2, 5, 12, 15, 25, 60, 108, 100, 1000]), rng.u32(..3)), written(rng));
    let (unit, blank_is_zero) = (one_of(rng, "|||||||%|K| kg"), chance(rng, 25));
    let output = |row: usize| {
        let value = |column: usize| number(&sheet.columns[column][row]).or(blank_is_zero.then_some(Decimal::ZERO));
        let x = value(a)?;
        let result = match way {
            0 | 1 => x.checked_add(value(b)?),
            2 | 3 => x.checked_sub(value(b)?),
            4 => x.checked_mul(value(b)?),
            5 => x.checked_div(value(b)?),
            6 => (x - value(b)?).checked_div(value(b)?)?.checked_mul(Decimal::ONE_HUNDRED),
            7 => Some(x + value(b)? + value(c)?),
            8 => Some(x.max(value(b)?)),
            9 => x.checked_mul(constant),
            10 => x.checked_div(constant),
            11 => x.checked_rem(constant.ceil()),
            12 => Some(x.min(constant)),
            _ => Some(x),
        };
        Some(write(result?) + unit)
    };
    Some((0..sheet.rows()).map(|row| output(row).unwrap_or_default()).collect())
}

fn dates(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let (first, second) = (sheet.dated(rng)?, sheet.dated(rng)?);
    let layout = if rng.bool() { one_of(rng, calendar::PARTIAL) } else { calendar::date_layout(rng) };
    let (way, year_begins) = (rng.u8(..10), pick(rng, &[4, 7, 10]));
    let output = |row: usize| {
        let stamp = date(&sheet.columns[first][row])?;
        match way {
            0..4 if first != second => {
                Some((date(&sheet.columns[second][row])?.date()? - stamp.date()?).num_days().to_string())
            }
            4 => Some(format!("FY{}", stamp.year? + i32::from(stamp.month? >= year_begins))),
            5 => Some(if calendar::text(&stamp, "%a")?.starts_with('S') { "Weekend" } else { "Weekday" }.into()),
            _ => calendar::text(&stamp, layout),
        }
    };
    Some((0..sheet.rows()).map(|row| output(row).unwrap_or_default()).collect())
}

fn bands(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let cells = &sheet.columns[sheet.numeric(rng)?];
    let numbers: Vec<Decimal> = cells.iter().filter_map(|cell| number(cell)).collect();
    let digits = pick(rng, &[1, 1, 2, 2, 3]);
    let mut limits: Vec<Decimal> =
        (0..pick(rng, &[1, 1, 2, 2, 3])).filter_map(|_| rng.choice(&numbers)?.round_sf(digits)).collect();
    limits.sort_unstable();
    limits.dedup();
    let (labels, is_upper) = (labels(rng, limits.len() + 1), chance(rng, 30));
    let band = |number: Decimal| limits.iter().filter(|&&limit| limit < number || limit == number && !is_upper).count();
    Some(
        cells.iter().map(|cell| number(cell).map_or_else(String::new, |number| labels[band(number)].clone())).collect(),
    )
}

fn codes(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let cells = &sheet.columns[sheet.key(rng)?];
    let mut codes = distinct(cells);
    let names_each = codes.len() <= 6 && chance(rng, 70);
    if !names_each {
        codes = commonest(cells.to_vec(), 6);
        rng.shuffle(&mut codes);
        codes.truncate(rng.usize(1..4));
    }
    let mut labels = if names_each { labels(rng, codes.len() + 1) } else { labels(rng, 2) };
    if names_each && rng.bool() {
        for (label, code) in labels.iter_mut().zip(&codes) {
            *label = title(&code.chars().take(3).collect::<String>()) + &atoms::word(rng);
        }
    }
    let label = |cell: &String| match codes.iter().position(|code| code == cell) {
        Some(place) => labels[if names_each { place } else { 0 }].clone(),
        None if names_each => String::new(),
        None => labels[1].clone(),
    };
    Some(cells.iter().map(label).collect())
}

fn keywords(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let cells = &sheet.columns[sheet.any(rng, |cells| {
        mostly(cells, |cell| number(cell).is_none())
            && 2 * cells.iter().filter(|cell| cell.contains(' ')).count() > cells.len()
    })?];
    let words = cells.iter().flat_map(|cell| cell.split(|c: char| !c.is_alphabetic())).filter(|word| word.len() > 2);
    let mut keywords = commonest(words.map(str::to_lowercase).collect(), 8);
    rng.shuffle(&mut keywords);
    keywords.truncate(pick(rng, &[1, 1, 2, 2, 3, 4]));
    let is_one_class = keywords.len() == 1 || chance(rng, 30);
    let mut labels = labels(rng, if is_one_class { 2 } else { keywords.len() + 1 });
    if rng.bool() {
        labels = keywords
            .iter()
            .take(labels.len() - 1)
            .map(|keyword| title(keyword))
            .chain([one_of(rng, "Other|Other|").into()])
            .collect();
    }
    let label = |cell: &String| {
        let cell = cell.to_lowercase();
        let place = keywords.iter().position(|keyword| cell.contains(keyword));
        labels[place.map_or(labels.len() - 1, |place| if is_one_class { 0 } else { place })].clone()
    };
    Some(cells.iter().map(label).collect())
}

fn comparison(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let [a, b, c] = [sheet.numeric(rng)?, sheet.numeric(rng)?, rng.usize(..sheet.columns.len())];
    let (labels, way) = (labels(rng, 2), rng.u8(..5));
    let holds = |row: usize| {
        let is_more = number(&sheet.columns[a][row]) > number(&sheet.columns[b][row]);
        match way {
            0 => sheet.columns[c][row].is_empty(),
            1 => is_more && sheet.columns[c][row] != sheet.columns[c][0],
            _ => is_more,
        }
    };
    Some((0..sheet.rows()).map(|row| labels[usize::from(holds(row))].clone()).collect())
}
