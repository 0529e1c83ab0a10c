//! Random programs, with one operator inside another, run on random rows. Deduction must find a program without
//! branches that fits all the rows. It is told that only a few are examples, so that no table can memorise them.

use fastrand::Rng;
use rust_decimal::Decimal;

use super::with_deducer;
use crate::lang::*;
use crate::run::{Machine, Scope};
use crate::train::generator::{self, Row};

const ROWS: usize = 12;
const EXAMPLES: usize = 5;

fn any<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

fn literal(text: &str) -> Token {
    Token::literal(text).unwrap()
}

fn constant(text: &str) -> Expr {
    Expr::ConstStr(text.into())
}

fn field(delimiter: &str) -> Token {
    Token::Field(Literal::new(delimiter).unwrap())
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(3..8)).map(|_| rng.lowercase()).collect()
}

fn several(rng: &mut Rng, most: usize, between: &str, mut make: impl FnMut(&mut Rng) -> String) -> String {
    (0..rng.usize(1..=most)).map(|_| make(rng)).collect::<Vec<_>>().join(between)
}

/// A record of words, a date and a labelled number among stray numbers; a list; two numbers; a flag; and a code.
fn cells(rng: &mut Rng) -> Vec<String> {
    let words = several(rng, 4, "_", word);
    let strays = several(rng, 3, " ", |rng| rng.u8(1..99).to_string());
    let date = format!("{}-{:02}-{:02}", rng.u32(1990..2030), rng.u8(1..=12), rng.u8(1..=28));
    let codes = any(rng, &[1_000_000, 100_000, 10_000]);
    vec![
        format!("{words}; {strays} net={}.{:03}; {date}", rng.u32(1..900), rng.u32(..1000)),
        several(rng, 4, "; ", |rng| format!("{} {}", word(rng), rng.u32(1..999))),
        rng.u32(11..990).to_string(),
        rng.u32(11..990).to_string(),
        any(rng, &["P", "Q", "R"]).into(),
        rng.u32(1000..codes).to_string(),
    ]
}

fn words() -> Expr {
    Expr::Cell(0).pick(field(";"), 1)
}

fn read(text: Expr) -> Number {
    Number::ReadNumber(Box::new(text), 1, Notation::Point)
}

fn labelled_number() -> Number {
    read(Expr::Cell(0).between(Position::End(literal("="), 1), Position::ConstPos(-1)))
}

fn written(number: Number, places: u8) -> Expr {
    Expr::Number(number, NumberFormat { decimals: Decimals::Places(places, places), ..NumberFormat::default() })
}

fn case(rng: &mut Rng) -> Option<Case> {
    any(rng, &[None, Some(Case::Upper), Some(Case::Title), Some(Case::Sentence)])
}

fn number_of_a_part(rng: &mut Rng) -> Expr {
    let number = match rng.u8(..3) {
        0 => labelled_number(),
        1 => Number::Scale(Box::new(labelled_number()), 2),
        _ => Number::Round(Box::new(labelled_number()), any(rng, &[Rounding::Up, Rounding::Down]), Decimal::ONE),
    };
    written(number, rng.u8(..3))
}

fn date_of_a_part(rng: &mut Rng) -> Expr {
    let moment = Moment::ReadDate(Box::new(Expr::Cell(0).pick(field(";"), -1)), 1, Layout::MonthFirst);
    let month = any(rng, &[DatePart::MonthName(Spelling::Short), DatePart::Month2]);
    Expr::Date(moment, vec![DatePart::Day, DatePart::Text(any(rng, &[" ", "/"]).into()), month])
}

fn padding_of_a_part(rng: &mut Rng) -> Expr {
    let part = Expr::Cell(0).pick(Token::Any(Class::Alphabets), 1).in_case(case(rng));
    Expr::Pad(Box::new(part), any(rng, &[Side::Left, Side::Right]), rng.u16(8..12), any(rng, &['.', '*', '0']))
}

fn replacement_in_a_part(rng: &mut Rng) -> Expr {
    words().replaced(literal("_"), any(rng, &[" ", "-", "+"])).in_case(case(rng))
}

fn part_of_a_padded_text(rng: &mut Rng) -> Expr {
    let padded = Expr::Pad(Box::new(Expr::Cell(5)), Side::Left, 6, '0');
    let cut = rng.i32(2..=4);
    Expr::Concat(vec![padded.clone().slice(0, cut), constant("-"), padded.slice(cut, -1)])
}

fn arithmetic(rng: &mut Rng) -> Expr {
    let operators = [Operator::Plus, Operator::Minus, Operator::Times];
    let mut number = read(Expr::Cell(2)).with(any(rng, &operators), read(Expr::Cell(3)));
    if rng.bool() {
        number = number.with(any(rng, &operators), read(Expr::Cell(5)));
    }
    written(number.with(any(rng, &operators), Number::Constant(rng.u8(2..40).into())), 0)
}

fn map(rng: &mut Rng) -> Expr {
    let name = Expr::Item.pick(Token::Any(Class::Alphabets), 1);
    let mut parts =
        [any(rng, &[name.clone(), name.slice(0, 2)]).in_case(case(rng)), written(read(Expr::Item), rng.u8(..2))];
    rng.shuffle(&mut parts);
    let [first, second] = parts;
    let body = Expr::Concat(vec![first, constant(any(rng, &["=", ":", "/"])), second]);
    let items = List::Matches(Box::new(Expr::Cell(1)), field(";"));
    Expr::Join(List::Map(Box::new(items), Box::new(body)), any(rng, &[", ", " | "]).into())
}

fn condition(rng: &mut Rng) -> Expr {
    let less = read(Expr::Cell(2)).less_than(read(Expr::Cell(3)));
    let flagged = Predicate::Is(Box::new(Expr::Cell(4)), literal("P"));
    let test = any(rng, &[less.clone(), flagged.clone(), less.clone().and(flagged.clone()), less.or(flagged)]);
    let (then, otherwise) = any(rng, &[(constant("yes"), constant("no")), (Expr::Cell(2), Expr::Cell(3))]);
    test.choose(then, otherwise)
}

fn table(_: &mut Rng) -> Expr {
    let entries = [("P", "Lima"), ("Q", "Oslo"), ("R", "Bern")].map(|(key, value)| (key.to_owned(), value.to_owned()));
    Expr::Lookup(Box::new(Expr::Cell(4)), entries.into())
}

/// The piece alone, or with constants and a substring around it.
fn in_company(rng: &mut Rng, piece: Expr) -> Expr {
    let first_word = Expr::Cell(1).pick(Token::Any(Class::Alphabets), 1);
    match rng.u8(..3) {
        0 => piece,
        1 => Expr::Concat(vec![constant("<"), piece, constant(">")]),
        _ => Expr::Concat(vec![first_word, constant(": "), piece]),
    }
}

fn run(program: &Expr, inputs: Vec<String>) -> Option<Row> {
    let cells: Vec<&str> = inputs.iter().map(String::as_str).collect();
    Some(Row { output: Machine::default().value(program, Scope::row(&cells))?, inputs })
}

#[test]
fn deduction_fits_random_compositions() {
    let makers: [fn(&mut Rng) -> Expr; 9] = [
        number_of_a_part,
        date_of_a_part,
        padding_of_a_part,
        replacement_in_a_part,
        part_of_a_padded_text,
        arithmetic,
        map,
        condition,
        table,
    ];
    let mut rng = Rng::with_seed(3);
    let mut missed = Vec::new();
    for make in makers.into_iter().cycle().take(180) {
        let piece = make(&mut rng);
        let program = in_company(&mut rng, piece);
        let rows: Vec<Row> = (0..ROWS).map(|_| run(&program, cells(&mut rng)).unwrap()).collect();
        let best = with_deducer(&rows, EXAMPLES, ROWS, |deducer| {
            deducer.planner.deep_graph(deducer.sheet().all).unwrap().best()
        });
        if best.is_none() {
            missed.push(syntax::print(6, &program));
        }
    }
    assert!(missed.is_empty(), "{}", missed.concat());
}

fn position(rng: &mut Rng, cell: &str) -> Position {
    let marks: Vec<char> = cell.chars().filter(|c| c.is_ascii_punctuation() || *c == ' ').collect();
    let mark = rng.choice(marks).filter(|_| rng.bool()).map(|mark| literal(&mark.to_string()));
    let classes =
        [Class::ProperCase, Class::Caps, Class::Lowercase, Class::Digits, Class::Alphabets, Class::Alphanumeric];
    let token = mark.unwrap_or(Token::Any(any(rng, &classes)));
    let k = any(rng, &[1, 2, -1, -2]);
    let offset = rng.i32(-4..4);
    any(rng, &[Position::ConstPos(offset), Position::Start(token.clone(), k), Position::End(token, k)])
}

#[test]
fn deduction_fits_random_sequences_of_substrings() {
    let mut rng = Rng::with_seed(11);
    let mut tried = 0;
    while tried < 400 {
        let column = generator::column(&mut rng).rows;
        let mut pieces = Vec::new();
        for _ in 0..rng.usize(1..=3) {
            let index = rng.usize(..column[0].inputs.len());
            let cell = &column[0].inputs[index];
            pieces.push(constant(any(&mut rng, &["", " ", ", ", "-", "é: "])));
            let part = Expr::Cell(index as u16).between(position(&mut rng, cell), position(&mut rng, cell));
            pieces.push(part.in_case(case(&mut rng)));
        }
        let program = Expr::Concat(pieces);
        let examples = rng.usize(1..=4);
        let rows: Vec<Row> = column.into_iter().take(6).filter_map(|row| run(&program, row.inputs)).collect();
        if rows.len() >= examples {
            let menu = with_deducer(&rows, examples, examples, |deducer| deducer.choices(&deducer.start()).unwrap());
            assert!(!menu.is_empty(), "{program:?} on {rows:?}");
            tried += 1;
        }
    }
}
