//! Asks that treat rows differently: branches, lookups, and parts that another cell chooses.

use crate::train::generator::ask::Ask;
use crate::train::generator::dice::{Dice, chance, one_of, pick};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::records;
use crate::train::generator::template::{FieldId, Record, Template};
use crate::train::generator::{atoms, calendar};

pub const KINDS: &[Kind] = &[
    kind("conditions/has-a-field", 4, has_a_field),
    kind("conditions/field-or-default", 8, field_or_default),
    kind("conditions/word-of-a-kind", 6, word_of_a_kind),
    kind("conditions/ask-by-a-field", 4, ask_by_a_field),
    kind("conditions/threshold", 5, threshold),
    kind("conditions/missing-value", 7, missing_value),
    kind("conditions/ask-by-a-flag", 8, ask_by_a_flag),
    kind("conditions/two-layouts", 26, two_layouts),
    kind("conditions/complete", 10, complete),
    kind("conditions/two-cells", 8, two_cells),
    kind("conditions/two-tests", 14, two_tests),
    kind("conditions/length", 3, by_length),
    kind("conditions/word-in-any-case", 3, by_word),
    kind("conditions/dates", 5, by_date),
    kind("conditions/grades", 3, grades),
    kind("lookup/whole", 10, |rng| lookup(rng, "@")),
    kind("lookup/piece", 10, lookup_piece),
    kind("index/item", 7, nth_item),
    kind("index/characters", 9, by_count),
    kind("index/remove", 4, remove_other_cell),
];

/// What is written where a test holds, and where it does not.
#[derive(Clone, Copy)]
pub struct Labels([&'static str; 2]);

impl Labels {
    pub fn new(rng: &mut Dice) -> Self {
        #[rustfmt::skip]
        const PAIRS: [[&str; 2]; 10] = [
            ["yes", "no"], ["1", "0"], ["TRUE", "FALSE"], ["Y", "N"], ["ok", "check"], ["high", "low"], ["Pass", "Fail"],
            ["in", "out"], ["keep", "drop"], ["x", ""],
        ];
        Self(pick(rng, &PAIRS))
    }

    pub fn of(self, holds: bool) -> &'static str {
        self.0[usize::from(!holds)]
    }
}

fn default_value(rng: &mut Dice) -> &'static str {
    one_of(rng, "N/A|none|NULL|0|-|unknown")
}

fn answered(records: &[Record], answer: impl Fn(&Record) -> Option<String>) -> Vec<Draft> {
    records.iter().filter_map(|record| Some(Draft::new(&record.text, answer(record)?))).collect()
}

/// Records, and a field that only some of them have.
fn with_optional_field(rng: &mut Dice) -> (Vec<Record>, FieldId) {
    loop {
        let records = records::template(rng).irregular().records(rng);
        let optional =
            records.iter().flat_map(Record::ids).filter(|&id| records.iter().any(|record| record.span(id).is_none()));
        if let Some(field) = rng.choice(optional.collect::<Vec<_>>()) {
            return (records, field);
        }
    }
}

fn has_a_field(rng: &mut Dice) -> Vec<Draft> {
    let (records, field) = with_optional_field(rng);
    let labels = Labels::new(rng);
    answered(&records, |record| Some(labels.of(record.get(field).is_some()).to_owned()))
}

fn field_or_default(rng: &mut Dice) -> Vec<Draft> {
    let (records, field) = with_optional_field(rng);
    let default = default_value(rng);
    answered(&records, |record| Some(record.get(field).unwrap_or(default).to_owned()))
}

/// The first or the last word if it is a number or in capitals. Some rows have such a word elsewhere, or a part of one.
fn word_of_a_kind(rng: &mut Dice) -> Vec<Draft> {
    let (is_number, is_first) = (chance(rng, 75), chance(rng, 65));
    let (own, near) = if is_number { ("{int}", "{small}{~th¦A¦x}") } else { ("{AA}", "{AA}{small}") };
    let end = Template::new(rng, &format!("{{~{own}¦{own}¦{own}¦{near}¦{{Word}}}}")).irregular();
    let rest =
        Template::new(rng, &format!("{{~{{Word}}¦{{Word}}¦{near}}} {{~{{word}}¦{{Word}}¦{own}}} {{Word}}")).irregular();
    rows(rng, |rng| {
        let (end, rest) = (end.text(rng), rest.text(rng));
        let is_taken = end.chars().all(|c| if is_number { c.is_ascii_digit() } else { c.is_ascii_uppercase() });
        let cell = if is_first { format!("{end} {rest}") } else { format!("{rest} {end}") };
        Some(Draft::new(cell, if is_taken { &end } else { "" }))
    })
}

fn ask_by_a_field(rng: &mut Dice) -> Vec<Draft> {
    let (records, field) = with_optional_field(rng);
    let asks = [Ask::any(rng, &records), Ask::any(rng, &records)];
    answered(&records, |record| asks[usize::from(record.get(field).is_some())].answer(record))
}

/// A test on whole numbers, with the values that a column has around its threshold.
#[derive(Clone, Copy)]
pub struct Threshold {
    limit: i32,
    low: i32,
    high: i32,
    /// Whether the limit itself is above the threshold.
    inclusive: bool,
}

impl Threshold {
    pub fn new(rng: &mut Dice) -> Self {
        let limit = pick(rng, &[0, 0, 10, 18, 20, 40, 50, 50, 60, 65, 100, 100, 500, 1000]);
        let high = if limit == 0 { pick(rng, &[50, 100, 900]) } else { limit * rng.i32(15..30) / 10 };
        Self { limit, low: if limit == 0 { -high } else { 0 }, high, inclusive: chance(rng, 70) }
    }

    /// A value, and whether it is above the threshold.
    pub fn draw(self, rng: &mut Dice) -> (i32, bool) {
        let value = rng.i32(self.low..self.high);
        (value, value > self.limit || self.inclusive && value == self.limit)
    }
}

fn threshold(rng: &mut Dice) -> Vec<Draft> {
    let threshold = Threshold::new(rng);
    let labels = Labels::new(rng);
    let setting = Template::any_of(rng, "@|@|@|{first}\u{1}@|{code}\u{1}@\u{1}{word}");
    rows(rng, |rng| {
        let (value, above) = threshold.draw(rng);
        Some(Draft::new(setting.around(rng, &value.to_string()), labels.of(above)))
    })
}

fn grades(rng: &mut Dice) -> Vec<Draft> {
    let names = pick(rng, &[["low", "medium", "high"], ["C", "B", "A"], ["small", "regular", "large"]]);
    let limits = pick(rng, &[[30, 70], [50, 80], [100, 200], [10, 20], [40, 60]]);
    rows(rng, |rng| {
        let value = rng.i32(0..limits[0] + limits[1]);
        Some(Draft::new(value.to_string(), names[limits.iter().filter(|&&limit| value >= limit).count()]))
    })
}

fn by_length(rng: &mut Dice) -> Vec<Draft> {
    let (text, limit, exactly) = pick(
        rng,
        &[("{phrase}", 10, false), ("{phrase}", 15, false), ("{word}", 5, false), ("{X}{XXXX}{?{X}}{?{9}}", 6, true)],
    );
    let template = Template::new(rng, text).irregular();
    let labels = Labels::new(rng);
    rows(rng, |rng| {
        let input = template.text(rng);
        Some(Draft::new(&input, labels.of(if exactly { input.len() == limit } else { input.len() > limit })))
    })
}

fn by_word(rng: &mut Dice) -> Vec<Draft> {
    let word = atoms::word(rng);
    let sentence = Template::any_of(rng, "{phrase} @{? {phrase}}|@: {phrase}|{Phrase} (@)");
    let labels = Labels::new(rng);
    rows(rng, |rng| {
        let holds = rng.bool();
        let spellings = [word.clone(), word.to_uppercase(), atoms::capitalised(&word)];
        let own = if holds { spellings[rng.usize(..3)].clone() } else { atoms::word(rng) };
        Some(Draft::new(sentence.around(rng, &own), labels.of(holds)))
    })
}

/// One date before another, or before the start of a year.
fn by_date(rng: &mut Dice) -> Vec<Draft> {
    let layout = calendar::date_layout(rng);
    let year = rng.i32(2000..2026);
    let two_cells = rng.bool();
    let labels = Labels::new(rng);
    rows(rng, |rng| {
        let [a, b] = [(); 2].map(|()| calendar::draw(rng, year - 1..=year));
        let first = calendar::text(&a, layout)?;
        Some(match two_cells {
            true => Draft::new(format!("{first}{CELL}{}", calendar::text(&b, layout)?), labels.of(a.date() < b.date())),
            false => Draft::new(first, labels.of(a.year < Some(year))),
        })
    })
}

fn missing_value(rng: &mut Dice) -> Vec<Draft> {
    let records = records::template(rng).records(rng);
    let ask = Ask::any(rng, &records);
    let mut drafts = answered(&records[..9], |record| ask.answer(record));
    drafts.push(Draft::new(one_of(rng, "||n/a|?|-"), default_value(rng)));
    rng.shuffle(&mut drafts);
    drafts
}

fn ask_by_a_flag(rng: &mut Dice) -> Vec<Draft> {
    let records = records::template(rng).irregular().records(rng);
    let asks = [Ask::any(rng, &records), Ask::any(rng, &records)];
    let flags = [atoms::word(rng), atoms::word(rng)];
    let between = one_of(rng, "\u{1}|\u{1}|: |-");
    let mut drafts = Vec::new();
    for record in &records {
        let flag = rng.usize(..2);
        drafts.extend(
            asks[flag]
                .answer(record)
                .map(|output| Draft::new(format!("{}{between}{}", flags[flag], record.text), output)),
        );
    }
    drafts
}

/// Two kinds of row in one column. The same thing is wanted of both, or a constant of the second.
fn two_layouts(rng: &mut Dice) -> Vec<Draft> {
    const LAYOUTS: [[&str; 2]; 7] = [
        ["{first} {=@}", "{=@}, {first}"],
        ["{word}-{=@}", "{=@}"],
        ["{Key}: {=@} ({int})", "{int} {=@}"],
        ["{code}/{=@}/{int}", "{=@} {key} {version}"],
        ["{=@}\u{1}{word}", "\u{1}{=@}"],
        ["{phrase} [{=@}]", "{=@}: {phrase}"],
        ["{Key}/{version} {=@} {key}", "{version}/{=@}-{small}"],
    ];
    let layouts = pick(rng, &LAYOUTS);
    let wanted = one_of(rng, "{last}|{last}|{code}|{Word}|{int}|{city}");
    let constant = chance(rng, 20).then(|| default_value(rng));
    let templates = layouts.map(|layout| Template::new(rng, &layout.replace('@', wanted)));
    rows(rng, |rng| {
        let layout = usize::from(chance(rng, 40));
        let record = templates[layout].record(rng);
        let output = constant.filter(|_| layout == 1).or(record.get(layouts[layout].find("{=")?))?;
        Some(Draft::new(&record.text, output))
    })
}

/// Adding what some rows lack. Where what is added is a code, the rows that have one have their own.
fn complete(rng: &mut Dice) -> Vec<Draft> {
    // What comes before, the body, and what comes after.
    const JOBS: [[&str; 3]; 9] = [
        ["https://", "{word}.{tld}", ""],
        ["{199}-", "{999}-{9999}", ""],
        ["", "({code}", ")"],
        ["", "{Word}/{word}", "/"],
        ["", "{phrase}", "."],
        ["", "{city}, {state}", ", {Key}"],
        ["#", "{int}", ""],
        ["", "{word}", ".{key}"],
        ["\"", "{Phrase}", "\""],
    ];
    let [before, body, after] = pick(rng, &JOBS).map(|text| Template::new(rng, text));
    let usual = before.text(rng);
    rows(rng, |rng| {
        let body = body.text(rng);
        let is_complete = rng.bool();
        let output =
            [if is_complete { before.text(rng) } else { usual.clone() }, body.clone(), after.text(rng)].concat();
        Some(Draft::new(if is_complete { &output } else { &body }, &output))
    })
}

fn two_cells(rng: &mut Dice) -> Vec<Draft> {
    let labels = Labels::new(rng);
    let way = one_of(rng, "larger|smaller|less|less|equal|contains");
    let value = Template::any_of(
        rng,
        if matches!(way, "equal" | "contains") { "{word}|{code}|{city}" } else { "{int}|{small}" },
    );
    let in_any_case = chance(rng, 35);
    let sentence = Template::any_of(rng, "{phrase} @{? {phrase}}");
    rows(rng, |rng| {
        let a = value.text(rng);
        let b = if matches!(way, "equal" | "contains") && rng.bool() { a.clone() } else { value.text(rng) };
        let b = if in_any_case && rng.bool() { b.to_uppercase() } else { b };
        let less = a.parse::<u64>().ok() < b.parse::<u64>().ok();
        let a = if way == "contains" { sentence.around(rng, &a) } else { a };
        let output = match way {
            "larger" | "smaller" => if less == (way == "larger") { &b } else { &a }.as_str(),
            "less" => labels.of(less),
            "equal" => labels.of(a.to_uppercase() == b.to_uppercase()),
            _ => labels.of(a.to_uppercase().contains(&b.to_uppercase())),
        };
        Some(Draft::new(format!("{a}{CELL}{b}"), output))
    })
}

/// A cell, and whether it passes a test.
enum Tested {
    Number(Threshold),
    Flag(Vec<String>),
    Filled(Template),
}

impl Tested {
    fn new(rng: &mut Dice) -> Self {
        let text = Template::any_of(rng, "{A}|{word}|{Word}|{AA}");
        match rng.u8(..10) {
            ..5 => Self::Number(Threshold::new(rng)),
            5..9 => Self::Flag((0..rng.usize(2..=3)).map(|_| text.text(rng)).collect()),
            _ => Self::Filled(text),
        }
    }

    fn draw(&self, rng: &mut Dice) -> (String, bool) {
        match self {
            Self::Number(threshold) => {
                let (value, above) = threshold.draw(rng);
                (value.to_string(), above)
            }
            Self::Flag(values) => {
                let value = &values[if rng.bool() { 0 } else { rng.usize(1..values.len()) }];
                (value.clone(), *value == values[0])
            }
            Self::Filled(template) if chance(rng, 60) => (template.text(rng), true),
            Self::Filled(_) => (String::new(), false),
        }
    }
}

fn two_tests(rng: &mut Dice) -> Vec<Draft> {
    let tests = [Tested::new(rng), Tested::new(rng)];
    let labels = Labels::new(rng);
    let both = chance(rng, 65);
    let setting = Template::any_of(rng, "@|{code}\u{1}@|@\u{1}{word}{int}|{first} {last}\u{1}@");
    rows(rng, |rng| {
        let (a, first) = tests[0].draw(rng);
        let (b, second) = tests[1].draw(rng);
        let holds = if both { first && second } else { first || second };
        Some(Draft::new(setting.around(rng, &format!("{a}{CELL}{b}")), labels.of(holds)))
    })
}

fn lookup_piece(rng: &mut Dice) -> Vec<Draft> {
    let layout = one_of(rng, "@ %|@ %|% @|% (@)|@: %");
    lookup(rng, layout)
}

/// In the layout of the output, `@` is the key's label and `%` is the rest of the row.
fn lookup(rng: &mut Dice, layout: &str) -> Vec<Draft> {
    let key = Template::any_of(rng, "{A}|{AA}|{aa}|{AAA}|{word}|{9}|{city}");
    let label = Template::any_of(rng, "{Word}|{Word}|{city}|{Phrase}|{word}|{small}");
    let entries: Vec<[String; 2]> =
        (0..pick(rng, &[2, 3, 3, 4, 4, 5, 7])).map(|_| [key.text(rng), label.text(rng)]).collect();
    let rest = Template::any_of(rng, "{int}|{code}|{int}|{9999}");
    let mark = one_of(rng, "-| |\u{1}|\u{1}|:|/");
    let key_first = rng.bool();
    rows(rng, |rng| {
        let [key, label] = &entries[rng.usize(..entries.len())];
        let rest = rest.text(rng);
        let input = if key_first { format!("{key}{mark}{rest}") } else { format!("{rest}{mark}{key}") };
        Some(Draft::new(input, layout.replace('@', label).replace('%', &rest)))
    })
}

fn some_words(rng: &mut Dice) -> Vec<String> {
    (0..rng.usize(2..6)).map(|_| atoms::word(rng)).collect()
}

fn nth_item(rng: &mut Dice) -> Vec<Draft> {
    let between = one_of(rng, " | |,|-|_|/");
    rows(rng, |rng| {
        let words = some_words(rng);
        let index = rng.usize(1..=words.len());
        Some(Draft::new(format!("{}{CELL}{index}", words.join(between)), &words[index - 1]))
    })
}

fn by_count(rng: &mut Dice) -> Vec<Draft> {
    let cuts: [fn(&str, usize) -> &str; 4] =
        [|text, n| &text[n - 1..n], |text, n| &text[..n], |text, n| &text[n..], |text, n| &text[text.len() - n..]];
    let cut = pick(rng, &cuts);
    let between = one_of(rng, " | |,|-|_|/");
    rows(rng, |rng| {
        let text = some_words(rng).join(between);
        let count = rng.usize(1..=text.len().min(8));
        Some(Draft::new(format!("{text}{CELL}{count}"), cut(&text, count)))
    })
}

fn remove_other_cell(rng: &mut Dice) -> Vec<Draft> {
    let between = one_of(rng, " | |,|-|_|/");
    let whole_word = rng.bool();
    rows(rng, |rng| {
        let words = some_words(rng);
        let word = &words[rng.usize(..words.len())];
        let unwanted = if whole_word { word } else { &word[..1] };
        let text = words.join(between);
        Some(Draft::new(format!("{text}{CELL}{unwanted}"), text.replace(unwanted, "")))
    })
}
