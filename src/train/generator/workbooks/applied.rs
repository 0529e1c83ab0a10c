//! Jobs of the generator's kinds, run on a sheet's own cells, with the blanks and the odd rows that those have.

use fastrand::Rng;

use super::sheet::Sheet;
use crate::lang::{
    Class, Clean, Expr, Layout, List, Literal, Moment, Notation, Number, NumberFormat, Position, Side, Token,
};
use crate::run::{Code, Machine, Scope};
use crate::text::keys::OwnedText;
use crate::train::generator::dice::{chance, one_of, pick};
use crate::train::generator::surroundings::Dressing;
use crate::train::generator::{amounts, ask, calendar};

type Outputs = Option<Vec<String>>;

const CELL: Expr = Expr::Cell(0);

/// `None` unless it makes something new of a quarter of the cells.
fn outputs(rng: &mut Rng, program: &Expr, cells: &[String]) -> Outputs {
    let (mut machine, code, dressing) = (Machine::default(), Code::of(program), Dressing::new(rng, 10));
    let output = |cell: &String| {
        machine.output(&code, Scope::row(&[cell])).filter(|output| !output.is_empty() && !cell.is_empty())
    };
    let outputs: Vec<Option<String>> = cells.iter().map(output).collect();
    let changed =
        outputs.iter().zip(cells).filter(|(output, cell)| output.as_ref().is_some_and(|output| output != *cell));
    let is_a_job = 4 * changed.count() > cells.len();
    is_a_job.then(|| {
        outputs.iter().map(|output| output.as_ref().map_or_else(String::new, |text| dressing.around(text))).collect()
    })
}

/// A match of `class` that some cell has.
fn seen(rng: &mut Rng, cells: &[String], class: Class) -> Option<Literal> {
    let cell = OwnedText::new(rng.choice(cells)?);
    let (text, token) = (cell.view(), Token::Any(class));
    Literal::new(text.slice(rng.choice(token.matches(&text).collect::<Vec<_>>())?))
}

fn of_text(rng: &mut Rng, cells: &[String]) -> Option<Expr> {
    use Class::*;
    let (mark, end) = (seen(rng, cells, Symbols).or_else(|| Literal::new(" "))?, pick(rng, &[1, 1, -1]));
    let inward = |position| Position::Trimmed(Box::new(position));
    let words = List::Matches(Box::new(CELL), Token::Any(NonSpaces));
    Some(match rng.u8(..16) {
        0..3 => {
            CELL.pick(Token::Any(pick(rng, &[NonSpaces, NonSpaces, Digits, Number, Name, CapsWord, Date, Time])), end)
        }
        3 | 4 => CELL.pick(Token::Field(mark), pick(rng, &[1, 1, 2, -1, -1, -2])),
        5 => CELL.pick(Token::DigitsOf(pick(rng, &[4, 4, 5])), end),
        6 => CELL.between(inward(Position::End(Token::Literal(mark), end)), Position::ConstPos(-1)),
        7 => CELL.pick(Token::Followed(Number, seen(rng, cells, Alphabets)?), 1),
        8 | 9 => Expr::Strip(Box::new(CELL), Side::Right, Token::Any(pick(rng, &[Bracketed, NameSuffix, LegalForm]))),
        10 => Expr::Strip(Box::new(CELL), Side::Right, Token::Any(NameSuffix)).pick(Token::Any(NonSpaces), -1),
        11 => CELL.cleaned(pick(
            rng,
            &[Clean::KeepDigits, Clean::Slug, Clean::SnakeCase, Clean::StripAccents, Clean::Squeeze],
        )),
        12 => CELL.replaced(Token::Literal(mark), one_of(rng, "|| |-|_|, ")),
        13 => {
            let list = if rng.bool() { words } else { List::Matches(Box::new(CELL), Token::Field(mark)) };
            Expr::Number(crate::lang::Number::Count(Box::new(list)), NumberFormat::default())
        }
        14 => {
            let (first, last) = (CELL.pick(Token::Any(NonSpaces), 1), CELL.pick(Token::Any(NonSpaces), -1));
            Expr::Concat(vec![first.slice(0, 1), Expr::ConstStr(one_of(rng, ". ||.|_").into()), last])
        }
        _ => Expr::Pad(Box::new(CELL), Side::Left, rng.u16(3..9), '0'),
    })
}

pub fn to_a_text(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let cells = &sheet.columns[sheet.wordy(rng)?];
    let program = of_text(rng, cells)?.in_case(ask::casing(rng, 15));
    outputs(rng, &program, cells)
}

pub fn to_a_number(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let cells = &sheet.columns[if chance(rng, 75) { sheet.numeric(rng)? } else { sheet.wordy(rng)? }];
    let read = Number::ReadNumber(Box::new(CELL), 1, Notation::Point);
    let number = if chance(rng, 30) { Number::Scale(Box::new(read), pick(rng, &[2, 2, -2, -3, -6])) } else { read };
    let format = match rng.u8(..4) {
        0 => NumberFormat::default(),
        1 => amounts::decorated(rng),
        _ => amounts::with_decimals(amounts::places(rng)),
    };
    outputs(rng, &Expr::Number(number, format), cells)
}

pub fn to_a_date(rng: &mut Rng, sheet: &mut Sheet) -> Outputs {
    let cells = &sheet.columns[sheet.dated(rng).or_else(|| sheet.wordy(rng))?];
    let layouts = pick(rng, &[calendar::CLEAR, calendar::CLEAR, calendar::PARTIAL, calendar::TIMES]);
    let program =
        Expr::Date(Moment::ReadDate(Box::new(CELL), 1, Layout::MonthFirst), calendar::parts(one_of(rng, layouts)));
    outputs(rng, &program, cells)
}
