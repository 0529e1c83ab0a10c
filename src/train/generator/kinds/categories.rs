//! Columns of a few labels: by bands, keywords, codes, the calendar, or a comparison.

use chrono::Datelike;

use crate::train::generator::atoms::{self, capitalised};
use crate::train::generator::calendar;
use crate::train::generator::dice::{Dice, chance, one_of, pick};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::labels::labels;
use crate::train::generator::template::Template;

pub const KINDS: &[Kind] = &[
    kind("categories/bands", 12, bands),
    kind("categories/keywords", 12, keywords),
    kind("categories/codes", 8, codes),
    kind("categories/calendar", 8, by_the_calendar),
    kind("categories/comparison", 8, comparison),
];

/// A row with `@` for the cell that decides, among others that do not.
fn among_others(rng: &mut Dice) -> Template {
    let layout = one_of(
        rng,
        "@|@|{first} {last}¶@|{code}¶{word}¶@|@¶{city}¶{year}|{last}, {first}¶{WORD}¶{Phrase}¶@¶{AA}|\
            {Word}¶{~North¦South¦East¦West¦Centre}¶@",
    );
    Template::new(rng, &layout.replace('¶', &CELL.to_string())).irregular()
}

fn bands(rng: &mut Dice) -> Vec<Draft> {
    let (step, count) = (pick(rng, &[1, 5, 10, 10, 50, 100, 1000, 25_000]), pick(rng, &[2, 3, 3, 3, 4, 5]));
    let mut limits = vec![step * rng.i64(0..4)];
    while limits.len() + 1 < count {
        limits.push(limits[limits.len() - 1] + step * rng.i64(1..4));
    }
    let (labels, is_upper, row) = (labels(rng, count), chance(rng, 25), among_others(rng));
    let dress = one_of(rng, "@|@|@|$@|@%|@ kg|@ days");
    let has_cents = chance(rng, 35);
    rows(rng, |rng| {
        let cents = rng.i64(100 * (limits[0] - 2 * step)..100 * (limits[count - 2] + 2 * step));
        let cents = if has_cents { cents } else { cents / 100 * 100 };
        let band = limits.iter().filter(|&&limit| 100 * limit < cents || 100 * limit == cents && !is_upper).count();
        let number = format!("{:.*}", if has_cents { 2 } else { 0 }, cents as f64 / 100.0);
        Some(Draft::new(row.around(rng, &dress.replace('@', &number)), &labels[band]))
    })
}

fn keywords(rng: &mut Dice) -> Vec<Draft> {
    let keywords: Vec<String> = (0..pick(rng, &[1, 1, 2, 2, 3, 4])).map(|_| atoms::word(rng)).collect();
    let mut labels = labels(rng, keywords.len() + 1);
    if rng.bool() {
        labels = keywords.iter().map(|word| capitalised(word)).chain([one_of(rng, "Other|Other|").into()]).collect();
    }
    let prose = Template::any_of(
        rng,
        "{Word} @ {phrase}|{phrase} @{? {int}}|@ {phrase}|{Word} {phrase}, {phrase} @ {phrase}. {Word} {phrase} {phrase}.",
    );
    let (row, varies_in_case) = (among_others(rng), chance(rng, 40));
    rows(rng, |rng| {
        let word = keywords.get(rng.usize(..=keywords.len())).cloned().unwrap_or_else(|| atoms::word(rng));
        let word = if varies_in_case && rng.bool() { capitalised(&word) } else { word };
        let text = prose.around(rng, &word);
        let holds =
            |keyword: &String| text.to_lowercase().split(|c: char| !c.is_alphanumeric()).any(|word| word == keyword);
        Some(Draft::new(row.around(rng, &text), &labels[keywords.iter().position(holds).unwrap_or(keywords.len())]))
    })
}

/// Each code is short for its label, or has nothing to do with it.
fn codes(rng: &mut Dice) -> Vec<Draft> {
    let words: Vec<String> = (0..rng.usize(2..5)).map(|_| capitalised(&atoms::word(rng))).collect();
    let (length, row) = (pick(rng, &[0, 1, 1, 1, 2, 3]), among_others(rng));
    let code = |at: usize| if length == 0 { at.to_string() } else { words[at].chars().take(length).collect() };
    rows(rng, |rng| {
        let code_of_row = code(rng.usize(..words.len()));
        let word = (0..words.len()).find(|&at| code(at) == code_of_row)?;
        Some(Draft::new(row.around(rng, &code_of_row), &words[word]))
    })
}

fn by_the_calendar(rng: &mut Dice) -> Vec<Draft> {
    let way = rng.u8(..7);
    let names = match way {
        ..3 => one_of(rng, "Weekday,Weekend|weekday,weekend|No,Yes|0,1|Open,Closed"),
        3 => one_of(rng, "H1,H2|First half,Second half"),
        4 => one_of(rng, "Winter,Spring,Summer,Autumn|summer,autumn,winter,spring"),
        _ => one_of(rng, "Morning,Afternoon,Evening|Early,Mid,Late"),
    };
    let names: Vec<&str> = names.split(',').collect();
    let mut layout = calendar::date_layout(rng).to_owned();
    if way > 4 || chance(rng, 20) {
        layout = format!("{layout} {}", one_of(rng, calendar::TIMES));
    }
    let row = among_others(rng);
    rows(rng, |rng| {
        let stamp = calendar::draw(rng, 2005..=2029);
        let (date, hour) = (stamp.date()?, stamp.millis? / 3_600_000);
        let block = match way {
            ..3 => date.weekday().num_days_from_monday() / 5,
            3 => date.month0() / 6,
            4 => date.month() % 12 / 3,
            _ => u32::from(hour >= 12) + u32::from(hour >= 18),
        };
        Some(Draft::new(row.around(rng, &calendar::text(&stamp, &layout)?), names[block as usize]))
    })
}

/// Two numbers, in two cells or in one, choose a label or one of two names.
fn comparison(rng: &mut Dice) -> Vec<Draft> {
    let (between, most) = (one_of(rng, "\u{1}|\u{1}|-|:| - | to "), pick(rng, &[5, 5, 40, 900]));
    let outcomes = one_of(rng, "Loss,Draw,Win|L,D,W|down,flat,up|Under,Under,Over|<,=,>");
    let (outcomes, name) = (outcomes.split(',').collect::<Vec<_>>(), Template::any_of(rng, "{city}|{last}|{Phrase}"));
    let picks_a_name = chance(rng, 40);
    rows(rng, |rng| {
        let ([a, b], names) = ([rng.u32(..most), rng.u32(..most)], [name.text(rng), name.text(rng)]);
        let outcome = (a.cmp(&b) as i8 + 1) as usize;
        let output = if picks_a_name { [&names[1], outcomes[1], &names[0]][outcome] } else { outcomes[outcome] };
        Some(Draft::new(format!("{}{CELL}{}{CELL}{a}{between}{b}", names[0], names[1]), output))
    })
}
