//! The words for a substring.

use super::speaker::Speaker;
use crate::lang::words::{characters, noun, one, ordinal, quoted};
use crate::lang::{Class, Expr, Position, Token};

fn is_space(token: &Token) -> bool {
    *token == Token::Any(Class::Spaces) || matches!(token, Token::Literal(text) if text.as_str() == " ")
}

fn is_word(token: &Token) -> bool {
    matches!(token, Token::Any(Class::NonSpaces | Class::Word))
}

/// A bracket or a word ends a part of a text, but nobody would say that it separates fields.
fn is_delimiter(text: &str) -> bool {
    !text.contains(|c: char| c.is_alphanumeric() || "([{<".contains(c))
}

/// Trimming goes without saying.
fn untrimmed(position: &Position) -> &Position {
    if let Position::Trimmed(inner) = position { untrimmed(inner) } else { position }
}

/// The word that a left end begins, if it is counted by words.
fn word_from(left: &Position) -> Option<i32> {
    match left {
        Position::ConstPos(0) => Some(1),
        Position::End(token, k) if is_space(token) => Some(if *k > 0 { k.saturating_add(1) } else { *k }),
        Position::Start(token, k) if is_word(token) => Some(*k),
        _ => None,
    }
}

/// The word that a right end ends, given the one that the left end begins.
fn word_to(right: &Position, first: Option<i32>) -> Option<i32> {
    match right {
        Position::ConstPos(-1) => Some(-1),
        Position::Start(token, k) if is_space(token) => Some(if *k < 0 { k.saturating_sub(1) } else { *k }),
        Position::End(token, k) if is_word(token) => Some(*k),
        Position::NextStart(token) if is_space(token) => first,
        Position::NextEnd(token) if is_word(token) => first,
        Position::OrEdge(inner) if word_to(inner, first) == first => first,
        _ => None,
    }
}

fn the(token: &Token, k: i32) -> String {
    format!("the {} {}", ordinal(k), noun(token))
}

fn first_characters(count: u32) -> String {
    if count == 1 { "the first character".into() } else { format!("the first {}", characters(count)) }
}

/// As in "from after the first comma" or "up to the last word", without the "from" or "to".
fn place(position: &Position, is_right: bool) -> String {
    let end = if is_right { "the end of " } else { "after " };
    match position {
        Position::ConstPos(0) => "the start".into(),
        Position::ConstPos(-1) => "the end".into(),
        Position::ConstPos(k @ 1..) => format!("character {}", i64::from(*k) + i64::from(!is_right)),
        Position::ConstPos(k) => format!("{} before the end", characters(k.unsigned_abs() - 1)),
        Position::Start(token, k) => the(token, *k),
        Position::End(token, k) => format!("{end}{}", the(token, *k)),
        Position::Between(a, b, k) => format!("{} that follows {}", the(b, *k), one(a)),
        Position::NextStart(token) => format!("the next {}", noun(token)),
        Position::NextEnd(token) => format!("the end of the next {}", noun(token)),
        Position::Length(length) => format!("{} further on", characters(*length)),
        Position::Shift(inner, by) => {
            format!(
                "{} {} {}",
                characters(by.unsigned_abs()),
                if *by < 0 { "before" } else { "past" },
                place(inner, true)
            )
        }
        Position::OrEdge(inner) => {
            format!("{} (or the {}, if there is none)", place(inner, is_right), if is_right { "end" } else { "start" })
        }
        Position::Trimmed(inner) => place(inner, is_right),
    }
}

impl Speaker<'_> {
    pub fn substring(&self, source: &Expr, left: &Position, right: &Position) -> String {
        use Position::*;
        let begins_with = |token: &Token| {
            let whole = self.sample(&source.clone().between(ConstPos(0), End(token.clone(), 1)));
            matches!(token, Token::Field(_))
                || whole.is_some() && whole == self.sample(&source.clone().pick(token.clone(), 1))
        };
        let (source, left, right) = (self.text(source), untrimmed(left), untrimmed(right));
        let first = word_from(left);
        match (first, word_to(right, first)) {
            (Some(1), Some(-1)) => return source,
            (Some(first), Some(last)) if first == last => return format!("the {} word of {source}", ordinal(first)),
            (Some(1), Some(-2)) => return format!("all but the last word of {source}"),
            (Some(2), Some(-1)) => return format!("all but the first word of {source}"),
            (Some(1), Some(last @ 2..)) => return format!("the first {last} words of {source}"),
            (Some(first @ ..=-2), Some(-1)) => return format!("the last {} words of {source}", first.unsigned_abs()),
            _ => {}
        }
        match (left, right) {
            (ConstPos(0), End(Token::Field(text), 1) | NextEnd(Token::Field(text))) if !is_delimiter(text.as_str()) => {
                format!("{source} up to the first {}, or all of it if there is none", quoted(text.as_str()))
            }
            (Start(a, k), End(b, j)) if a == b && k == j => format!("{} of {source}", the(a, *k)),
            (Start(a, k), NextEnd(b)) if noun(a) == noun(b) => format!("{} of {source}", the(a, *k)),
            (ConstPos(0), &ConstPos(n @ 1..)) => format!("{} of {source}", first_characters(n.unsigned_abs())),
            (ConstPos(0), Length(n)) => format!("{} of {source}", first_characters(*n)),
            (ConstPos(-2), ConstPos(-1) | Length(1)) => format!("the last character of {source}"),
            (&ConstPos(n @ ..=-2), ConstPos(-1)) => {
                format!("the last {} of {source}", characters(n.unsigned_abs() - 1))
            }
            (&ConstPos(n @ 1..), ConstPos(-1)) => {
                format!("{source} without {}", first_characters(n.unsigned_abs()).replace("the ", "its "))
            }
            (ConstPos(0), &ConstPos(n @ ..=-2)) => {
                format!("{source} without its last {}", characters(n.unsigned_abs() - 1))
            }
            (&ConstPos(a @ 1..), &ConstPos(b @ 1..)) => format!("characters {} to {b} of {source}", i64::from(a) + 1),
            (&ConstPos(a @ 1..), Length(1)) => format!("character {} of {source}", i64::from(a) + 1),
            (&ConstPos(a @ 1..), &Length(n)) => {
                format!("characters {} to {} of {source}", i64::from(a) + 1, i64::from(a) + i64::from(n))
            }
            (_, Length(n)) if first.is_some() => {
                format!("{} of the {} word of {source}", first_characters(*n), ordinal(first.unwrap_or(1)))
            }
            (Start(a, k), Length(n)) => format!("{} of {} in {source}", first_characters(*n), the(a, *k)),
            (End(a, k), Length(n)) => format!("{} after {} in {source}", first_characters(*n), the(a, *k)),
            (End(a, k), NextEnd(b)) => format!("the {} after {} in {source}", noun(b), the(a, *k)),
            (End(a, k), ConstPos(-1)) => format!("the text after {} in {source}", the(a, *k)),
            (ConstPos(0), Start(a, k)) => format!("the text before {} in {source}", the(a, *k)),
            (ConstPos(0), NextStart(a)) => format!("the text before {} in {source}", the(a, 1)),
            (ConstPos(0), NextEnd(a) | End(a, 1)) if begins_with(a) => format!("{} of {source}", the(a, 1)),
            (ConstPos(0), NextEnd(a)) => format!("{source} up to the end of {}", the(a, 1)),
            (Start(a, -1), ConstPos(-1)) => format!("{source} from its last {} on", noun(a)),
            (End(a, k), Start(..) | NextStart(_)) => {
                format!("the text between {} and {} in {source}", the(a, *k), place(right, true))
            }
            (ConstPos(0), _) => format!("{source} up to {}", place(right, true)),
            (_, ConstPos(-1)) => format!("{source} from {} on", place(left, false)),
            _ => format!("{source} from {} up to {}", place(left, false), place(right, true)),
        }
    }
}
