//! Asks that need one operator inside another.

use rust_decimal::Decimal;

use super::conditions::{Labels, Threshold};
use crate::lang::{Case, Clean, Decimals, Expr, Operator, Side, Token};
use crate::text::case::recase;
use crate::train::generator::amounts::{Spread, places, text, with_decimals};
use crate::train::generator::ask::{Ask, casing};
use crate::train::generator::dice::{Dice, chance, one_of, pick};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::surroundings::Dressing;
use crate::train::generator::template::Template;
use crate::train::generator::{atoms, calendar, records};

pub const KINDS: &[Kind] = &[
    kind("composed/number-of-a-part", 9, number_of_a_part),
    kind("composed/date-of-a-part", 6, date_of_a_part),
    kind("composed/pad-a-part", 6, pad_a_part),
    kind("composed/replace-in-a-part", 9, replace_in_a_part),
    kind("composed/clean-a-part", 4, clean_a_part),
    kind("composed/replace-and-dress", 6, replace_and_dress),
    kind("composed/replace-and-case", 6, replace_and_case),
    kind("composed/cut-after-padding", 4, cut_after_padding),
    kind("composed/cut-after-replacing", 3, cut_after_replacing),
    kind("composed/arithmetic", 12, arithmetic),
    kind("composed/map-fields", 12, map_fields),
    kind("composed/map-numbers", 4, map_numbers),
    kind("composed/condition-as-a-piece", 12, condition_as_a_piece),
];

/// A record in which `@` stands among a varying number of things like `noise`, and is found by a label or a mark.
fn haystack(rng: &mut Dice, noise: &str) -> Template {
    const LAYOUTS: &str = "{*~ }{key}{/=¦: ¦ }@{* ~}|{*~, }{Key}: @{*, ~}|{*~ }[@]{* ~}|{*~ }(@){* ~}|{*~ }{word}; @;{* ~}|\
        {*~ }- @{* ~}|{*~ }@ {key}{* ~}";
    let layout = one_of(rng, LAYOUTS).replace('~', noise);
    Template::new(rng, &layout)
}

/// A record with `@` as one of its fields.
fn record_around(rng: &mut Dice) -> Template {
    Template::any_of(
        rng,
        "{int}-@|{code}:@|@ ({word})|{Word}, @, {int}|{key}=@;{key}={word}|{word}/@/{int}|[@] {phrase}|{Word}: @",
    )
}

fn number_of_a_part(rng: &mut Dice) -> Vec<Draft> {
    let noise = one_of(rng, "{word} {small}|{word}={int}|{int}|{code}");
    let template = haystack(rng, noise);
    let spread = Spread { places: 2..=3, ..Spread::modest(rng) };
    let written = with_decimals(places(rng));
    let factor = Decimal::from(pick(rng, &[1, 1, 1, 100, 2]));
    rows(rng, |rng| {
        let value = spread.draw(rng);
        Some(Draft::new(template.around(rng, &value.to_string()), text(&written, value * factor)?))
    })
}

fn date_of_a_part(rng: &mut Dice) -> Vec<Draft> {
    let among_dates = chance(rng, 65);
    let read = if among_dates { calendar::date_layout(rng) } else { "%Y%m%d" };
    let template = if among_dates {
        haystack(rng, "{word} {date}")
    } else {
        Template::any_of(rng, "{999999}@{9999}|{AA}{99}@{999}|@{99999}")
    };
    let wanted = calendar::date_layout(rng);
    rows(rng, |rng| {
        let stamp = calendar::draw(rng, 1970..=2029);
        Some(Draft::new(template.around(rng, &calendar::text(&stamp, read)?), calendar::text(&stamp, wanted)?))
    })
}

/// Applies `program` to a value, which stands in a record in the input.
fn of_a_part(rng: &mut Dice, value: &Template, program: &Expr) -> Vec<Draft> {
    let record = record_around(rng);
    let dressing = Dressing::new(rng, 15);
    rows(rng, |rng| {
        let inner = Draft::by(program, value.text(rng))?;
        Some(Draft::new(record.around(rng, &inner.input), dressing.around(&inner.output)))
    })
}

fn pad_a_part(rng: &mut Dice) -> Vec<Draft> {
    let value = Template::any_of(rng, "{word}|{Word}|{A}{int}|{first}");
    let inner = Expr::Cell(0).in_case(casing(rng, 20));
    let program = Expr::Pad(
        Box::new(inner),
        pick(rng, &[Side::Left, Side::Right]),
        rng.u16(9..=14),
        pick(rng, &['0', ' ', '.', '*', '_']),
    );
    of_a_part(rng, &value, &program)
}

/// Words with a mark between them, and the program that replaces that mark.
fn marked_words(rng: &mut Dice, marks: &str) -> (Template, Expr) {
    let mark = one_of(rng, marks);
    let with = one_of(rng, " | |-|_|+|.|");
    let word = one_of(rng, "{word}|{word}|{Word}|{WORD}");
    let template = Template::new(rng, &format!("{word}{{?{mark}{word}}}{{*{mark}{word}}}")).irregular();
    let token = Token::literal(mark).expect("a mark is a literal");
    (template, Expr::Cell(0).replaced(token, if with == mark { "~" } else { with }))
}

fn replace_in_a_part(rng: &mut Dice) -> Vec<Draft> {
    let (value, program) = marked_words(rng, " | |_|_|.|&");
    let program = program.in_case(casing(rng, 25));
    of_a_part(rng, &value, &program)
}

fn clean_a_part(rng: &mut Dice) -> Vec<Draft> {
    let (text, clean) = pick(
        rng,
        &[
            ("{999}{~ ¦.¦}{999}{~ ¦.¦}{99}{? {99}}", Clean::KeepDigits),
            ("{Word}{*{gap}{word}}", Clean::Squeeze),
            ("{Word}{~é¦ü¦ñ¦}{a}{? {word}{~á¦è¦}}", Clean::StripAccents),
        ],
    );
    let value = Template::new(rng, text).irregular();
    of_a_part(rng, &value, &Expr::Cell(0).cleaned(clean))
}

fn replace_and_dress(rng: &mut Dice) -> Vec<Draft> {
    let (value, program) = marked_words(rng, " | |_|, |/|&|;");
    let dressing = Dressing::new(rng, 100);
    rows(rng, |rng| Draft::by(&program, value.text(rng)).map(|row| Draft::new(row.input, dressing.around(&row.output))))
}

fn replace_and_case(rng: &mut Dice) -> Vec<Draft> {
    let (value, program) = marked_words(rng, "_|_|-|.| ");
    let program =
        program.in_case(Some(pick(rng, &[Case::Sentence, Case::Sentence, Case::Title, Case::Upper, Case::Lower])));
    rows(rng, |rng| Draft::by(&program, value.text(rng)))
}

/// Groups of fixed widths with marks between them.
fn regrouped(rng: &mut Dice, text: &Expr) -> (Expr, usize) {
    let mut pieces = Vec::new();
    let mut at = 0;
    let usual = one_of(rng, "-|.| |/|:");
    for group in 0..rng.usize(2..=4) {
        let width = rng.i32(2..=4);
        let mark = if chance(rng, 75) { usual } else { one_of(rng, "-|.|/") };
        if group > 0 {
            pieces.push(Expr::ConstStr(mark.into()));
        }
        pieces.push(text.clone().slice(at, at + width));
        at += width;
    }
    (Expr::Concat(pieces), at as usize)
}

fn cut_after_padding(rng: &mut Dice) -> Vec<Draft> {
    let (program, width) = regrouped(rng, &Expr::Cell(0));
    rows(rng, |rng| {
        let lost = pick(rng, &[0, 0, 0, 1, 1, 2]);
        let digits = atoms::masked(rng, &format!("1{}", "9".repeat(width - lost - 1)));
        Some(Draft::new(&digits, Draft::by(&program, format!("{digits:0>width$}"))?.output))
    })
}

fn cut_after_replacing(rng: &mut Dice) -> Vec<Draft> {
    let mark = one_of(rng, "_|~|,");
    let Some(token) = Token::literal(mark) else { return Vec::new() };
    let (program, width) = regrouped(rng, &Expr::Cell(0).replaced(token, ""));
    rows(rng, |rng| {
        let mut code = atoms::masked(rng, &"X".repeat(width));
        for _ in 0..rng.usize(..3) {
            code.insert_str(rng.usize(1..code.len()), mark);
        }
        Draft::by(&program, code)
    })
}

/// Two or three steps, on cells or constants.
fn arithmetic(rng: &mut Dice) -> Vec<Draft> {
    use Operator::*;
    let operators: Vec<Operator> =
        (0..pick(rng, &[2, 2, 2, 3])).map(|_| pick(rng, &[Plus, Plus, Minus, Times, Times, Over])).collect();
    let mut constants: Vec<Option<Decimal>> = vec![None; operators.len()];
    if chance(rng, 60) {
        let constant = Decimal::new(pick(rng, &[20, 30, 50, 70, 100, 120, 250, 1000, 15, 12, 5]), 1).normalize();
        constants[rng.usize(..operators.len())] = Some(constant);
    }
    let spreads: Vec<Spread> = (0..=operators.len()).map(|_| Spread::modest(rng)).collect();
    let written = with_decimals(if operators.contains(&Over) || chance(rng, 30) {
        Decimals::Places(2, 2)
    } else {
        Decimals::AsRead
    });
    let between = if chance(rng, 80) { CELL.to_string() } else { one_of(rng, " x |, | ").to_owned() };
    rows(rng, |rng| {
        let mut value = spreads[0].draw(rng);
        let mut cells = vec![value.to_string()];
        for ((operator, constant), spread) in operators.iter().zip(&constants).zip(&spreads[1..]) {
            let operand = constant.unwrap_or_else(|| spread.draw(rng));
            if constant.is_none() {
                cells.push(operand.to_string());
            }
            value = operator.apply(value, operand)?;
        }
        Some(Draft::new(cells.join(&between), text(&written, value)?))
    })
}

fn mapped(rng: &mut Dice, between: &str, mut item: impl FnMut(&mut Dice) -> Option<Draft>) -> Vec<Draft> {
    let joiner = if chance(rng, 65) { between } else { one_of(rng, "; |, | / | | + ") };
    let most = rng.usize(3..=5);
    rows(rng, |rng| {
        let items: Vec<Draft> =
            (0..rng.usize(1..=most).max(rng.usize(1..=3))).map(|_| item(rng)).collect::<Option<_>>()?;
        let inputs: Vec<&str> = items.iter().map(|item| item.input.as_str()).collect();
        let outputs: Vec<&str> = items.iter().map(|item| item.output.as_str()).collect();
        Some(Draft::new(inputs.join(between), outputs.join(joiner)))
    })
}

fn map_fields(rng: &mut Dice) -> Vec<Draft> {
    let item = Template::any_of(
        rng,
        "{first} {last}|{first} {last}|{word}={int}|{word}@{word}.{tld}|{Word} ({int})|{code}:{small}|{word}.{ext}|{word}",
    );
    let records = item.records(rng);
    let ask = Ask::any(rng, &records);
    let between = if chance(rng, 15) { " | " } else { one_of(rng, "; |; |, |;|,") };
    mapped(rng, between, |rng| {
        let record = item.record(rng);
        Some(Draft::new(&record.text, ask.answer(&record)?))
    })
}

fn map_numbers(rng: &mut Dice) -> Vec<Draft> {
    let spread = Spread::modest(rng);
    let mut written = with_decimals(places(rng));
    written.digits = pick(rng, &[0, 0, 4]);
    let factor = Decimal::from(pick(rng, &[1, 1, 2, 10]));
    let between = one_of(rng, "; |, | |;");
    mapped(rng, between, |rng| {
        let value = spread.draw(rng);
        Some(Draft::new(value.to_string(), text(&written, value * factor)?))
    })
}

fn condition_as_a_piece(rng: &mut Dice) -> Vec<Draft> {
    let text = pick(rng, &[records::NAMES, records::NETWORK].concat());
    let records = Template::new(rng, text).records(rng);
    let ask = Ask::any(rng, &records);
    let threshold = Threshold::new(rng);
    let by_flag = chance(rng, 35).then(|| pick(rng, &[["M", "F"], ["Y", "N"], ["in", "out"], ["1", "2"]]));
    let labels = Labels::new(rng);
    let case = casing(rng, 40);
    let layout = one_of(rng, "%: @|% (@)|@ %|% - @|%, @|[@] %");
    let mut drafts = Vec::new();
    for record in &records {
        let (value, above) = threshold.draw(rng);
        let cell = by_flag.map_or(value.to_string(), |flags| flags[usize::from(above)].to_owned());
        let Some(answer) = ask.answer(record) else { continue };
        let output = layout.replace('@', &recase(labels.of(above), case)).replace('%', &answer);
        drafts.push(Draft::new(format!("{}{CELL}{cell}", record.text), output));
    }
    drafts
}
