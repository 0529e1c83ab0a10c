//! Asks that treat rows differently: branches, lookups, and parts that another cell chooses.

use fastrand::Rng;

use super::fields::Ask;
use super::template::{Record, Template};
use super::{CELL, ROWS, Row, atoms, chance, one_of, pick, records, rows};

fn records_of(rng: &mut Rng, template: &Template) -> Vec<Record> {
    (0..ROWS).map(|_| template.record(rng)).collect()
}

pub fn conditional(rng: &mut Rng) -> Vec<Row> {
    let template = records::template(rng).irregular();
    let records = records_of(rng, &template);
    let (ask, other) = (Ask::new(rng, &records), Ask::new(rng, &records));
    let optional = records
        .iter()
        .flat_map(|record| &record.fields)
        .map(|field| field.0)
        .filter(|&id| records.iter().any(|r| r.span(id).is_none()));
    let optional = rng.choice(optional.collect::<Vec<_>>());
    let (labels, default) =
        (one_of(rng, "yes no|1 0|TRUE FALSE|Y N|ok check|high low"), one_of(rng, "N/A|none|NULL|0|-|unknown"));
    let label = |holds: bool| labels.split(' ').nth(usize::from(!holds)).map(str::to_owned);
    let answer = |record: Record, output: Option<String>| output.map(|output| (record.text, output));
    let mut column: Vec<Row> = match (rng.u8(..100), optional) {
        (..45, Some(field)) => {
            let kind = rng.u8(..4);
            let output = |record: &Record| match (kind, record.get(field)) {
                (0, found) => label(found.is_some()),
                (1 | 2, found) => Some(found.unwrap_or(default).into()),
                (_, found) => if found.is_some() { &ask } else { &other }.answer(record),
            };
            records
                .into_iter()
                .filter_map(|record| Some(output(&record)).and_then(|output| answer(record, output)))
                .collect()
        }
        (..12, _) => {
            let (threshold, top) = pick(rng, &[(0, 50), (50, 100), (18, 60), (100, 300), (1000, 2500)]);
            let low = if threshold == 0 { -top } else { 0 };
            rows(rng, |rng| {
                Some(rng.i32(low..top)).and_then(|value| Some((value.to_string(), label(value >= threshold)?)))
            })
        }
        (..30, _) => {
            let missing = one_of(rng, "||n/a|?|-");
            let mut column: Vec<Row> =
                records.into_iter().filter_map(|r| Some(ask.answer(&r)).and_then(|output| answer(r, output))).collect();
            column.truncate(9);
            column.push((missing.into(), default.into()));
            column
        }
        (..50, _) => {
            let (flags, side) = ([0; 2].map(|_| atoms::word(rng)), one_of(rng, "\u{1}|\u{1}|: |-"));
            let row = |record: Record| {
                let flag = rng.usize(..2);
                [&ask, &other][flag]
                    .answer(&record)
                    .map(|output| (format!("{}{side}{}", flags[flag], record.text), output))
            };
            records.into_iter().filter_map(row).collect()
        }
        _ => {
            // Two kinds of row in one column, from which the same thing, or a different one, is wanted.
            let (a, b) = pick(
                rng,
                &[
                    ("{first} {=@}", "{=@}, {first}"),
                    ("{word}-{=@}", "{=@}"),
                    ("{Key}: {=@} ({int})", "{int} {=@}"),
                    ("{code}/{=@}/{int}", "{=@} {key} {version}"),
                    ("{=@}\u{1}{word}", "\u{1}{=@}"),
                    ("{phrase} [{=@}]", "{=@}: {phrase}"),
                    ("{Key}/{version} {=@} {key}", "{version}/{=@}-{small}"),
                ],
            );
            let (wanted, constant) = (one_of(rng, "{last}|{last}|{code}|{Word}|{int}|{city}"), chance(rng, 20));
            let templates =
                [a, b].map(|text| (text.find("{=").unwrap_or(0), Template::new(rng, &text.replace('@', wanted))));
            rows(rng, |rng| {
                let kind = usize::from(chance(rng, 40));
                let record = templates[kind].1.record(rng);
                let output = if constant && kind == 1 { Some(default) } else { record.get(templates[kind].0) }
                    .map(str::to_owned);
                answer(record, output)
            })
        }
    };
    rng.shuffle(&mut column);
    column
}

/// Adding what some rows lack.
pub fn completion(rng: &mut Rng) -> Vec<Row> {
    let (body, before, after) = pick(
        rng,
        &[
            ("{word}.{tld}", "https://", ""),
            ("{999}-{9999}", "206-", ""),
            ("({code}", "", ")"),
            ("{Word}/{word}", "", "/"),
            ("{phrase}", "", "."),
            ("{city}, {state}", "", ", USA"),
            ("{int}", "#", ""),
            ("{word}", "", ".csv"),
            ("{Phrase}", "\"", "\""),
        ],
    );
    let (template, own) = (Template::new(rng, body), before == "206-");
    rows(rng, |rng| {
        let (body, complete) = (template.text(rng), rng.bool());
        let before = if own && complete { atoms::masked(rng, "199-") } else { before.into() };
        let output = format!("{before}{body}{after}");
        Some((if complete { output.clone() } else { body }, output))
    })
}

pub fn lookup(rng: &mut Rng) -> Vec<Row> {
    let (key, label) =
        (one_of(rng, "{A}|{AA}|{AAA}|{word}|{9}|{city}"), one_of(rng, "{Word}|{Word}|{Phrase}|{word}|{small}"));
    let [key, label] = [key, label].map(|text| Template::new(rng, text));
    let entries: Vec<(String, String)> = (0..rng.usize(2..=4)).map(|_| (key.text(rng), label.text(rng))).collect();
    let (rest, mark) = (one_of(rng, "{int}|{code}|{int}|{9999}"), one_of(rng, "-| |\u{1}|\u{1}|:|/"));
    let (rest, kind) = (Template::new(rng, rest), rng.u8(..4));
    rows(rng, |rng| {
        let ((key, label), rest) = (&entries[rng.usize(..entries.len())], rest.text(rng));
        let output = match kind {
            0 => format!("{label} {rest}"),
            1 => format!("{rest} {label}"),
            _ => label.clone(),
        };
        Some((if kind % 2 == 0 { format!("{key}{mark}{rest}") } else { format!("{rest}{mark}{key}") }, output))
    })
}

pub fn indexed(rng: &mut Rng) -> Vec<Row> {
    let (between, kind) = (one_of(rng, " | |,|-|_|/"), rng.u8(..9));
    rows(rng, |rng| {
        let words: Vec<String> = (0..rng.usize(2..6)).map(|_| atoms::word(rng)).collect();
        let text = words.join(between);
        let index = rng.usize(1..=if kind < 3 { words.len() } else { text.len().min(8) });
        let (key, output) = match kind {
            ..3 => (index.to_string(), words[index - 1].clone()),
            3 => (index.to_string(), text[index - 1..index].into()),
            4 => (index.to_string(), text[..index].into()),
            5 => (index.to_string(), text[index..].into()),
            6 => (index.to_string(), text[text.len() - index..].into()),
            _ => {
                let unwanted = if kind == 7 { &text[index - 1..index] } else { &words[index % words.len()] };
                (unwanted.into(), text.replace(unwanted, ""))
            }
        };
        Some((format!("{text}{CELL}{key}"), output))
    })
}
