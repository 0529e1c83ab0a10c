//! The product model's prior: what people's columns hold, and what people ask of them. All of it is invented.

mod atoms;
mod dates;
mod fields;
mod irregular;
mod numbers;
mod records;
mod repetition;
mod template;

use fastrand::Rng;

/// Rows of cells, each with its output.
pub type Column = Vec<(Vec<String>, String)>;

const ROWS: usize = 22;
/// Separates the cells of a row while it is still one string.
const CELL: char = '\u{1}';

type Row = (String, String);

/// A column of at least six distinct rows, whose outputs are not all empty.
pub fn column(rng: &mut Rng) -> Column {
    type Maker = fn(&mut Rng) -> Vec<Row>;
    const MAKERS: [(u32, Maker); 10] = [
        (50, fields::column),
        (13, numbers::column),
        (13, dates::column),
        (6, repetition::lists),
        (6, repetition::cleaning),
        (1, repetition::cells),
        (6, irregular::conditional),
        (2, irregular::lookup),
        (2, irregular::indexed),
        (1, irregular::completion),
    ];
    loop {
        let mut column = Column::new();
        for (input, output) in weighted(rng, &MAKERS)(rng) {
            let cells: Vec<String> = input.split(CELL).map(str::to_owned).collect();
            if column.iter().all(|(other, _)| *other != cells && other.len() == cells.len()) && input.len() < 200 {
                column.push((cells, output));
            }
        }
        if column.len() >= 6 && column.iter().any(|(_, output)| !output.is_empty()) {
            return column;
        }
    }
}

fn rows(rng: &mut Rng, mut row: impl FnMut(&mut Rng) -> Option<Row>) -> Vec<Row> {
    (0..ROWS).filter_map(|_| row(rng)).collect()
}

fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// One of the alternatives between bars.
fn one_of<'a>(rng: &mut Rng, alternatives: &'a str) -> &'a str {
    alternatives.split('|').nth(rng.usize(..=alternatives.matches('|').count())).unwrap_or_default()
}

fn weighted<T: Copy>(rng: &mut Rng, items: &[(u32, T)]) -> T {
    let mut ticket = rng.u32(..items.iter().map(|item| item.0).sum::<u32>());
    let drawn = items.iter().find(|(weight, _)| ticket.checked_sub(*weight).map(|left| ticket = left).is_none());
    drawn.unwrap_or(&items[0]).1
}

/// What a value may be embedded in: nothing, a label, other cells, or a record. `@` marks the value's place.
fn setting(rng: &mut Rng) -> template::Template {
    let text = if chance(rng, 62) {
        "@"
    } else {
        pick(
            rng,
            &[
                "{word}: @",
                "{first} {last}\u{1}@",
                "@\u{1}{city}",
                "{code}\u{1}@\u{1}{word}",
                "{Word} @",
                "@ {word}",
                "{code},@,{city}",
                "{key}=@;{key}={word}",
                "{phrase} @ {phrase}",
                "{first} {last} - @",
                "[@] {level} {phrase}",
                "@ ({word})",
                "{int}\u{1}@",
                "{city}; {word} {int}; @;",
                "{Word}\u{1}{word}\u{1}@",
                "@|{code}",
                "{key} @ {unit}",
            ],
        )
    };
    template::Template::new(rng, text)
}

/// Constants to put before and after an output.
fn dressing(rng: &mut Rng, percent: u32) -> (String, String) {
    if !chance(rng, percent) {
        return Default::default();
    }
    let label = atoms::word(rng);
    let (before, after) = pick(
        rng,
        &[
            ("(", ")"),
            ("[", "]"),
            ("\"", "\""),
            ("'", "',"),
            ("<", ">"),
            ("#", ""),
            ("", "."),
            ("", ";"),
            ("", "!"),
            ("Dr. ", ""),
            ("Mr. ", ""),
            ("Dear ", ","),
            ("Hello ", ""),
            ("@: ", ""),
            ("@ ", ""),
            ("@-", ""),
            ("@_", ""),
            ("", " @"),
            ("", "_@"),
            ("", "%@.com"),
            ("", ".txt"),
            ("https://@.org/", ""),
            ("www.", ".com"),
            ("@(", ");"),
            ("<b>", "</b>"),
            ("ID", ""),
            ("0x", ""),
            ("+1 ", ""),
            ("00", ""),
            ("", "-01"),
            ("206-", ""),
            ("", " (@)"),
            ("@ = '", "'"),
            ("No. ", ""),
            ("", "/"),
            ("", " Ltd"),
            ("", "s"),
            ("", ", USA"),
            ("- ", ""),
        ],
    );
    let label = if chance(rng, 40) { atoms::capitalised(&label) } else { label };
    let fill = |text: &str| text.replace('@', &label).replace('%', "@");
    (fill(before), fill(after))
}
