//! Rule-based inputs for the paper's programs: each has enough matches of every token that the program names.

use fastrand::Rng;

use super::grammar::{self, CLASSES, CONSTANTS};
use crate::lang::{Class, Expr, Position, Token};
use crate::model::tree::RuleId;
use crate::run::{Machine, Scope};

pub const EXAMPLES: usize = 10;
/// The longest input or output.
pub const MAX_LENGTH: usize = 32;
const ATTEMPTS: usize = 200;
/// The tokens that match text: all but the start and the end of the string.
const WORDS: &[Class] = CLASSES.split_at(6).0;

/// Examples whose inputs have nothing in common but what the program needs.
pub fn scrambled(rng: &mut Rng, derivation: &[RuleId]) -> Option<Vec<(String, String)>> {
    let program = grammar::program(derivation)?;
    let (needs, mut machine) = (needs(&program), Machine::default());
    let mut attempt = |rng: &mut Rng| example(&mut machine, &program, scrambled_input(rng, &needs));
    (0..EXAMPLES).map(|_| (0..ATTEMPTS).find_map(|_| attempt(rng))).collect()
}

/// Examples whose inputs follow one pattern of words and delimiters, as the cells of a column do.
pub fn patterned(rng: &mut Rng, derivation: &[RuleId]) -> Option<Vec<(String, String)>> {
    const REDRAWS: usize = 3;
    let program = grammar::program(derivation)?;
    let (needs, mut machine) = (needs(&program), Machine::default());
    (0..ATTEMPTS / REDRAWS).find_map(|_| {
        let pattern = pattern(rng, &needs);
        let mut attempt = || example(&mut machine, &program, pattern.iter().map(|slot| slot.fill(rng)).collect());
        (0..EXAMPLES).map(|_| (0..REDRAWS).find_map(|_| attempt())).collect()
    })
}

/// Each token that the program names, and how many matches it needs.
fn needs(program: &Expr) -> Vec<(&Token, u32)> {
    let mut needs = Vec::new();
    for piece in program.pieces() {
        if let Expr::SubStr(_, left, right) = piece {
            for end in [left, right] {
                if let Position::Start(token, k) | Position::End(token, k) = end {
                    needs.push((token, k.unsigned_abs()));
                }
            }
        }
    }
    needs
}

/// The input with its output, if both are short enough and every piece is defined and not empty.
fn example(machine: &mut Machine, program: &Expr, input: String) -> Option<(String, String)> {
    let input = Some(input).filter(|input| input.len() <= MAX_LENGTH)?;
    let value = |piece| machine.value(piece, Scope::row(&[&input])).filter(|value| !value.is_empty());
    let output = program.pieces().iter().map(value).collect::<Option<String>>()?;
    (output.len() <= MAX_LENGTH).then_some((input, output))
}

fn spare_matches(rng: &mut Rng) -> u32 {
    rng.u32(..3).saturating_sub(1) + rng.u32(..4) / 3
}

fn any_class(rng: &mut Rng) -> Class {
    WORDS[rng.usize(..WORDS.len())]
}

fn any_constant(rng: &mut Rng) -> &'static str {
    CONSTANTS[rng.usize(..CONSTANTS.len())]
}

/// Enough matches of each needed token, perhaps more, shuffled among random words and delimiters.
fn scrambled_input(rng: &mut Rng, needs: &[(&Token, u32)]) -> String {
    let short_word = |rng: &mut Rng, class: Class| {
        let length = match class {
            Class::StartOfString | Class::EndOfString => 0,
            Class::ProperCase => rng.usize(2..=5),
            _ => rng.usize(1..=4),
        };
        word(rng, class, length)
    };
    let mut chunks = Vec::new();
    for (token, count) in needs {
        for _ in 0..count + spare_matches(rng) {
            chunks.push(match token {
                Token::Any(class) => short_word(rng, *class),
                Token::Literal(literal) => literal.as_str().into(),
                _ => String::new(),
            });
        }
    }
    for _ in 0..rng.usize(2..=7) {
        let class = any_class(rng);
        chunks.push(if rng.u8(..4) == 0 { any_constant(rng).into() } else { short_word(rng, class) });
    }
    rng.shuffle(&mut chunks);
    chunks.concat()
}

/// One part of a pattern.
enum Slot {
    Text(String),
    /// A word with its least and greatest length.
    Word(Class, usize, usize),
    /// Parts that only some rows have.
    Sometimes(Vec<Slot>),
}

impl Slot {
    /// Now and then a word that every row shares, or one of a fixed width.
    fn word(rng: &mut Rng, class: Class) -> Self {
        let least = rng.usize(1..=4) + usize::from(class == Class::ProperCase);
        match rng.u8(..10) {
            0 => Self::Text(word(rng, class, least)),
            1..=3 => Self::Word(class, least, least),
            _ => Self::Word(class, least, least + rng.usize(1..=6)),
        }
    }

    fn fill(&self, rng: &mut Rng) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Word(class, least, most) => {
                let length = rng.usize(least..=most);
                word(rng, *class, length)
            }
            Self::Sometimes(slots) if rng.bool() => slots.iter().map(|slot| slot.fill(rng)).collect(),
            Self::Sometimes(_) => String::new(),
        }
    }
}

/// The needed matches and a few more words, in any order. A word mostly parts two delimiters, and a delimiter two words.
fn pattern(rng: &mut Rng, needs: &[(&Token, u32)]) -> Vec<Slot> {
    let any_word = |rng: &mut Rng| {
        let class = any_class(rng);
        Slot::word(rng, class)
    };
    let usual = if rng.bool() { " " } else { any_constant(rng) };
    let delimiter = |rng: &mut Rng| Slot::Text(if rng.u8(..4) == 0 { any_constant(rng) } else { usual }.into());
    // Each part, and whether it is a word. One match can serve both ends of a substring.
    let mut parts = Vec::new();
    for (index, (token, count)) in needs.iter().enumerate() {
        let present = needs[..index].iter().find(|(earlier, _)| earlier == token).map_or(0, |(_, count)| *count);
        for _ in present..count + spare_matches(rng) {
            match token {
                Token::Any(class) if WORDS.contains(class) => parts.push((Slot::word(rng, *class), true)),
                Token::Literal(literal) => parts.push((Slot::Text(literal.as_str().into()), false)),
                _ => {}
            }
        }
    }
    parts.extend((0..rng.usize(1..=3)).map(|_| (any_word(rng), true)));
    rng.shuffle(&mut parts);
    let (mut slots, mut previous) = (Vec::new(), None);
    for (part, is_word) in parts {
        if previous == Some(is_word) && rng.u8(..6) > 0 {
            slots.push(if is_word { delimiter(rng) } else { any_word(rng) });
        }
        slots.push(part);
        previous = Some(is_word);
        if is_word && rng.u8(..6) == 0 {
            slots.push(Slot::Sometimes(vec![delimiter(rng), any_word(rng)]));
        }
    }
    slots
}

fn word(rng: &mut Rng, class: Class, length: usize) -> String {
    let letter = |index: usize| match class {
        Class::ProperCase if index == 0 => rng.uppercase(),
        Class::ProperCase | Class::Lowercase => rng.lowercase(),
        Class::Caps => rng.uppercase(),
        Class::Digits => rng.digit(10),
        Class::Alphabets => rng.alphabetic(),
        _ => rng.alphanumeric(),
    };
    (0..length).map(letter).collect()
}
