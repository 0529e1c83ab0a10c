//! A shortcut for the commonest case: a program that only joins constants and substrings, on plain ASCII cells.
//! It must give what the interpreter gives, and a test holds it to that.

use super::ast::{Case, Expr, Position};
use super::position::constant_place;
use super::token::Token;
use crate::text::keys::{Text, kind};

/// Few and short enough that no output can pass the interpreter's limit.
const MAX_PIECES: usize = 15;
const MAX_CONSTANT_BYTES: usize = 1024;

enum Locator {
    Offset(i32),
    Length(usize),
    /// The start or end of the `k`th run of keys of these kinds.
    Run {
        kinds: u8,
        k: i32,
        end: bool,
    },
    Byte {
        byte: u8,
        k: i32,
        end: bool,
    },
    Other(Position),
}

enum Instruction {
    Constant(String),
    Cut { column: usize, left: Locator, right: Locator, case: Option<Case> },
}

pub struct Plan(Vec<Instruction>);

impl Locator {
    fn of(position: &Position) -> Self {
        let (token, k, end) = match position {
            Position::ConstPos(k) => return Self::Offset(*k),
            Position::Length(length) => return Self::Length(*length as usize),
            Position::Start(token, k) if *k != 0 => (token, *k, false),
            Position::End(token, k) if *k != 0 => (token, *k, true),
            _ => return Self::Other(position.clone()),
        };
        match token {
            Token::Any(class) if class.run_of() != 0 => Self::Run { kinds: class.run_of(), k, end },
            Token::Literal(literal) if literal.as_str().len() == 1 => Self::Byte { byte: literal.keys()[0], k, end },
            _ => Self::Other(position.clone()),
        }
    }

    #[inline(always)]
    fn locate(&self, cell: &str, left: Option<usize>) -> Option<usize> {
        let keys = cell.as_bytes();
        match *self {
            Self::Offset(k) => constant_place(k, keys.len()),
            Self::Length(length) => left?.checked_add(length),
            Self::Byte { byte, k, end } => {
                let mut found = (0..keys.len()).filter(|&at| keys[at] == byte);
                let skip = k.unsigned_abs() as usize - 1;
                Some(if k > 0 { found.nth(skip) } else { found.nth_back(skip) }? + usize::from(end))
            }
            Self::Run { kinds, k, end } => {
                let inside = |key: &u8| kind(*key) & kinds != 0;
                if k > 0 {
                    edge_of_run(keys.iter().map(inside), k.unsigned_abs(), end)
                } else {
                    edge_of_run(keys.iter().rev().map(inside), k.unsigned_abs(), !end).map(|back| keys.len() - back)
                }
            }
            Self::Other(ref position) => position.locate(&Text::plain(cell), left),
        }
    }
}

/// How many keys come before the near edge of the `k`th run, or before its far edge.
#[inline(always)]
fn edge_of_run(inside: impl ExactSizeIterator<Item = bool>, k: u32, far: bool) -> Option<usize> {
    let (total, mut edges, mut before) = (inside.len(), 2 * u64::from(k) - u64::from(!far), false);
    for (at, now) in inside.enumerate() {
        edges -= u64::from(now != before);
        if edges == 0 {
            return Some(at);
        }
        before = now;
    }
    (edges == 1 && before).then_some(total)
}

impl Instruction {
    fn of(expr: &Expr, case: Option<Case>) -> Option<Self> {
        let cut = |column: u16, left, right| Self::Cut {
            column: column.into(),
            left: Locator::of(left),
            right: Locator::of(right),
            case,
        };
        match expr {
            Expr::ConstStr(text) if case.is_none() && text.len() <= MAX_CONSTANT_BYTES => {
                Some(Self::Constant(text.clone()))
            }
            Expr::Cell(column) => Some(cut(*column, &Position::ConstPos(0), &Position::ConstPos(-1))),
            Expr::SubStr(source, left, right) => match **source {
                Expr::Cell(column) => Some(cut(column, left, right)),
                _ => None,
            },
            Expr::Case(outer, inner) if case.is_none() => Self::of(inner, Some(*outer)),
            _ => None,
        }
    }
}

impl Plan {
    pub fn of(expr: &Expr) -> Option<Self> {
        let pieces = Some(expr.pieces()).filter(|pieces| pieces.len() <= MAX_PIECES)?;
        pieces.iter().map(|piece| Instruction::of(piece, None)).collect::<Option<_>>().map(Self)
    }

    /// Appends the output for cells that are all plain. On `None`, part of it may have been appended.
    #[inline]
    pub fn write(&self, cells: &[&str], out: &mut String) -> Option<()> {
        for piece in &self.0 {
            match piece {
                Instruction::Constant(text) => out.push_str(text),
                Instruction::Cut { column, left, right, case } => {
                    let cell = *cells.get(*column)?;
                    let start = left.locate(cell, None).filter(|&start| start <= cell.len())?;
                    let text = cell.get(start..right.locate(cell, Some(start))?)?;
                    match case {
                        Some(case) => case.write(&Text::plain(text), out),
                        None => out.push_str(text),
                    }
                }
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use strum::VariantArray;

    use super::*;
    use crate::dsl::Class;
    use crate::dsl::eval::{Machine, Scope};

    #[test]
    fn a_plan_gives_what_the_interpreter_gives() {
        let (mut rng, mut defined) = (Rng::with_seed(1), 0);
        let position = |rng: &mut Rng| {
            let literal = Token::literal([" ", "-", "a", "a "][rng.usize(..4)]).filter(|_| rng.bool());
            let (token, k) = (literal.unwrap_or(Token::Any(Class::VARIANTS[rng.usize(..16)])), rng.i32(-3..=3));
            let positions =
                [Position::ConstPos(3 * k), Position::Length(k.unsigned_abs()), Position::NextEnd(token.clone())];
            [&positions[..], &[Position::Start(token.clone(), k), Position::End(token, k)]]
                .concat()
                .swap_remove(rng.usize(..5))
        };
        for _ in 0..50_000 {
            let cell: String = (0..rng.usize(..12)).map(|_| char::from(b"aaB1 -\t"[rng.usize(..7)])).collect();
            let substring = Expr::SubStr(Box::new(Expr::Cell(0)), position(&mut rng), position(&mut rng));
            let expr = Expr::Concat(vec![
                Expr::ConstStr("é".into()),
                substring.in_case(Case::VARIANTS.get(rng.usize(..14)).copied()),
            ]);
            let mut out = String::new();
            let planned = Plan::of(&expr).unwrap().write(&[&cell], &mut out).map(|()| out);
            assert_eq!(planned, Machine::default().value(&expr, Scope::row(&[&cell])), "{expr:?} on {cell:?}");
            defined += usize::from(planned.is_some());
        }
        assert!(defined > 2000);
    }
}
