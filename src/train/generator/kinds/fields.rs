//! Extracting, abbreviating, reordering and joining the fields of a record.

use fastrand::Rng;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use crate::lang::Case;
use crate::text::case::recase;
use crate::train::generator::ask::{Ask, casing, single_fields};
use crate::train::generator::dice::{Dice, chance, one_of, pick, weighted};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::records;
use crate::train::generator::surroundings::Dressing;
use crate::train::generator::template::{Record, Template};

pub const KINDS: &[Kind] = &[
    kind("fields/one", 190, |rng| asked(rng, Ask::one_field)),
    kind("fields/head-or-tail", 36, |rng| asked(rng, Ask::head_or_tail)),
    kind("fields/whole-row", 32, |rng| asked(rng, Ask::whole_row)),
    kind("fields/whole-cells", 120, whole_cells),
    kind("fields/every", 50, |rng| asked(rng, Ask::every_field)),
    kind("fields/some", 116, |rng| asked(rng, Ask::some_fields)),
    kind("fields/user-name", 16, |rng| asked(rng, Ask::user_name)),
    kind("fields/initials-and-name", 10, initials_and_name),
    kind("fields/letters", 8, |rng| asked(rng, Ask::letters)),
    kind("fields/letters-of-a-word", 16, letters_of_a_word),
    kind("fields/remove-one", 18, remove_one),
    kind("fields/of-each-record", 12, of_each_record),
    kind("fields/mend-case", 45, mend_case),
];

fn asked(rng: &mut Dice, make_ask: fn(&mut Rng, &[Record]) -> Ask) -> Vec<Draft> {
    let mut records = records::template(rng).records(rng);
    if chance(rng, 5) {
        retype(rng, &mut records);
    }
    let ask = make_ask(rng, &records);
    answered(rng, records, |record| ask.answer(record))
}

/// Whatever a cell holds is kept, in a new case or among other cells and text. Some cells hold more than the first does.
fn whole_cells(rng: &mut Dice) -> Vec<Draft> {
    const HEADS: &str = "{Phrase}|{Phrase}|{heading}|{city}|{first} {last}|{last}|{phrase}|{Word}|{country}|{state}|{XXX}|\
        {code}|{int}|{~{int}¦{int}¦{int}¦n/a}|{int} {Phrase} {road}";
    const TAILS: &str = " ({word})| ({AA})| ({year})|, {Word}|, {company}| - {Phrase}|/{Word}| {small}|: {phrase}| & {Word}|\
        -{Word}| #{int}|'s| [{code}]|.|; {word}";
    const JOINTS: &str = " | | |, |, |, | - |-|/|: |_| x| in | at |; |";
    let count = pick(rng, &[1, 1, 1, 1, 2, 2, 3, 3, 3, 4]);
    let mut columns = Vec::new();
    for _ in 0..count {
        let tails: Vec<Template> = (0..3).map(|_| Template::any_of(rng, TAILS)).collect();
        columns.push((Template::any_of(rng, HEADS), tails, pick(rng, &[0, 10, 25, 50])));
    }
    let usual = one_of(rng, JOINTS);
    let joints: Vec<&str> = (0..count).map(|_| if rng.bool() { usual } else { one_of(rng, JOINTS) }).collect();
    let last = if count > 1 { one_of(rng, "@|@|@| (@)| (@)| [@]") } else { "@" };
    let case = casing(rng, if count == 1 { 60 } else { 12 });
    let typed = case.map(|case| if case == Case::Upper || rng.u8(..3) == 0 { Case::Lower } else { Case::Upper });
    let typed = typed.filter(|&typed| Some(typed) != case && (case == Some(Case::Title) || rng.bool()));
    let dressing = Dressing::new(rng, if count == 1 && case.is_none() { 100 } else { 12 });
    let mut is_plain = chance(rng, 70);
    rows(rng, |rng| {
        let (mut cells, mut output) = (Vec::new(), String::new());
        for (index, (head, tails, share)) in columns.iter().enumerate() {
            let mut cell = head.text(rng);
            if !is_plain && chance(rng, *share) {
                cell += &tails[rng.usize(..tails.len())].text(rng);
            }
            let cell = recase(&cell, typed).into_owned();
            let is_bracketed = index + 1 == count && last != "@";
            output += if index == 0 || is_bracketed { "" } else { joints[index] };
            output += &if is_bracketed { last } else { "@" }.replace('@', &recase(&cell, case));
            cells.push(cell);
        }
        is_plain = false;
        Some(Draft::new(cells.join(&CELL.to_string()), dressing.around(&output)))
    })
}

/// A short code from both ends of a word, or from its end alone.
fn letters_of_a_word(rng: &mut Dice) -> Vec<Draft> {
    let words = Template::any_of(rng, "{word}|{word}|{first}|{last}|{WORD}|{Phrase}|{first} {last}");
    let [head, tail] = pick(rng, &[[1, 1], [1, 1], [1, 1], [2, 1], [1, 2], [2, 2], [3, 1], [0, 1], [0, 2]]);
    let (typed, case) = (chance(rng, 25).then_some(Case::Lower), casing(rng, 20));
    rows(rng, |rng| {
        let word = recase(&words.text(rng), typed).into_owned();
        let letters: Vec<&str> = word.graphemes(true).collect();
        let rest = letters.len().checked_sub(tail).filter(|&rest| rest >= head)?;
        Some(Draft::new(&word, recase(&(letters[..head].concat() + &letters[rest..].concat()), case)))
    })
}

/// Several initials, and one name in full before or after them.
fn initials_and_name(rng: &mut Dice) -> Vec<Draft> {
    let names = Template::any_of(
        rng,
        "{first} {first} {last}|{first} {first} {last}|{first} {middle} {last}|{first}\u{1}{first}\u{1}{last}|{first} {last}",
    );
    let layout = one_of(rng, "@ %|@ %|% @|%, @|@%|@.%|%_@");
    let (after_each, case) = (one_of(rng, "|||.|."), casing(rng, 25));
    rows(rng, |rng| {
        let input = names.text(rng);
        let words: Vec<&str> = input.split([' ', CELL]).collect();
        let (last, others) = words.split_last()?;
        let initials: String =
            others.iter().flat_map(|word| word.graphemes(true).take(1).chain([after_each])).collect();
        Some(Draft::new(&input, recase(&layout.replace('@', &initials).replace('%', last), case)))
    })
}

/// A cell that lists several records: a field of each that has it, or how many have it.
fn of_each_record(rng: &mut Dice) -> Vec<Draft> {
    let template = records::template(rng).irregular();
    let samples = template.records(rng);
    let listed = one_of(rng, ", |, |; |; | / |\n");
    if samples.iter().any(|record| record.text.contains(listed.trim_end_matches(' ')) || record.text.contains(CELL)) {
        return Vec::new();
    }
    let ask = Ask::one_field(rng, &samples);
    let counts = chance(rng, 70) && samples.iter().any(|record| ask.answer(record).as_deref() == Some(""));
    let between = if rng.bool() { listed } else { one_of(rng, " |, ||;") };
    rows(rng, |rng| {
        let records: Vec<Record> = (0..rng.usize(1..=4)).map(|_| template.record(rng)).collect();
        let mut answers = records.iter().map(|record| ask.answer(record)).collect::<Option<Vec<String>>>()?;
        answers.retain(|answer| !answer.is_empty());
        let texts: Vec<&str> = records.iter().map(|record| record.text.as_str()).collect();
        Some(Draft::new(texts.join(listed), if counts { answers.len().to_string() } else { answers.join(between) }))
    })
}

fn remove_one(rng: &mut Dice) -> Vec<Draft> {
    let records = records::template(rng).records(rng);
    let Some(field) = rng.choice(single_fields(&records)) else { return Vec::new() };
    answered(rng, records, |record| Some(record.without(field)).filter(|output| !output.contains(CELL)))
}

/// Some columns were typed in one case, or carelessly, and people then often want the case mended.
fn mend_case(rng: &mut Dice) -> Vec<Draft> {
    let mut records = records::template(rng).records(rng);
    if chance(rng, 40) {
        for record in records.chunks_mut(1) {
            if chance(rng, 60) {
                retype(rng, record);
            }
        }
    } else {
        retype(rng, &mut records);
    }
    let case = weighted(rng, &[(6, Case::Title), (2, Case::Upper), (1, Case::Lower), (1, Case::Sentence)]);
    let ask = Ask::any(rng, &records).in_case(Some(case));
    answered(rng, records, |record| ask.answer(record))
}

fn retype(rng: &mut Dice, records: &mut [Record]) {
    let change = if chance(rng, 70) { str::make_ascii_lowercase } else { str::make_ascii_uppercase };
    for record in records {
        change(&mut record.text);
    }
}

/// The rows with their answers, and now and then odd spaces or a blank row.
fn answered(rng: &mut Dice, records: Vec<Record>, answer: impl Fn(&Record) -> Option<String>) -> Vec<Draft> {
    let mut rows: Vec<Draft> =
        records.iter().filter_map(|record| Some(Draft::new(&record.text, answer(record)?))).collect();
    if chance(rng, 2) {
        for row in rows.iter_mut().filter(|row| !row.output.contains(' ')) {
            row.input = row.input.replacen(' ', one_of(rng, " |\u{a0}|\u{3000}"), 1);
            row.output = row.output.nfc().collect();
        }
    }
    if chance(rng, 4) && rows.len() > 4 && !rows[0].input.contains(CELL) {
        let blank = rng.usize(1..rows.len());
        rows[blank] = Draft::default();
    }
    // People give their first example on a row that has what they want.
    if let Some(filled) = rows.iter().position(|row| !row.output.is_empty()).filter(|_| chance(rng, 90)) {
        rows.swap(0, filled);
    }
    rows
}
