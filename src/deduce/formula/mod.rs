//! Pieces that compute their text. Each family proposes whole expressions from what comes next in the outputs, and
//! the interpreter has the last word on which of them fit.

mod catalogue;
pub mod date;
mod list;
pub mod lookup;
mod number;
mod number_format;
mod replace;

use std::cell::RefCell;

use once_cell::unsync::OnceCell;
use rustc_hash::FxHashMap;

use super::grammar::{self, Rule};
use super::graph::{Cursor, Offsets, Reach};
use super::substring::{casings, recase};
use crate::budget::Step;
use crate::dsl::{Case, Expr, Token};
use crate::text::keys::{ALPHANUMERIC, kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Number,
    Date,
    List,
    Clean,
    Replace,
    Index,
    Lookup,
}

impl Family {
    pub fn rule(self) -> Rule {
        match self {
            Self::Number => Rule::Numeric,
            Self::Date => Rule::Dated,
            Self::List => Rule::Listed,
            Self::Clean => Rule::Cleaned,
            Self::Replace => Rule::Replaced,
            Self::Index => Rule::Indexed,
            Self::Lookup => Rule::LookedUp,
        }
    }
}

/// What the families work out once for a table.
#[derive(Default)]
pub struct Caches {
    numbers: OnceCell<Vec<number::Reading>>,
    counts: OnceCell<Vec<number::Reading>>,
    dates: OnceCell<Vec<date::Reading>>,
    catalogue: OnceCell<Vec<catalogue::Entry>>,
    keys: OnceCell<Vec<lookup::Key>>,
    /// By source and row.
    lists: RefCell<FxHashMap<(usize, usize), list::Listings>>,
}

/// Collects the expressions that fit, grouped by family and by where they leave the outputs.
pub struct Proposals<'a> {
    cursor: &'a Cursor<'a>,
    groups: Vec<(Family, Vec<Expr>, Offsets)>,
}

impl Proposals<'_> {
    /// Keeps `expr` if it writes something, and what it writes comes next on every active row.
    fn offer(&mut self, family: Family, expr: Expr) -> Step<bool> {
        const MOST: usize = 160;
        let (cursor, table) = (self.cursor, self.cursor.table);
        let mut paced = Ok(());
        let mut value = |row| {
            paced = table.pace(row);
            paced.ok().and_then(|()| table.value(&expr, row))
        };
        let next = cursor.advance(&mut value).filter(|next| {
            next[cursor.pivot] > cursor.offsets[cursor.pivot]
                && cursor.spares_absent(cursor.finishes(next), |row| value(row).map(|value| value.len()))
        });
        let Some(next) = next else { return paced.map(|()| false) };
        match self.groups.iter_mut().find(|group| group.0 == family && group.2 == next) {
            Some((_, exprs, _)) if exprs.len() >= MOST || exprs.contains(&expr) => {}
            Some((_, exprs, _)) => exprs.push(expr),
            None => self.groups.push((family, vec![expr], next)),
        }
        paced.map(|()| true)
    }
}

/// The cases in which `value` leads `rest`: none if it does as it is.
fn fitting_cases(value: &str, rest: &str) -> Vec<Option<Case>> {
    if rest.starts_with(value) {
        return vec![None];
    }
    let differ = |(a, b): (u8, u8)| a.is_ascii() && b.is_ascii() && !a.eq_ignore_ascii_case(&b);
    if value.bytes().take_while(u8::is_ascii).zip(rest.bytes()).any(differ) {
        return Vec::new();
    }
    casings().skip(1).filter(|&case| rest.starts_with(&*recase(value, case))).collect()
}

pub fn formulas(cursor: &Cursor, reach: Reach) -> Step<Vec<(Family, Vec<Expr>, Offsets)>> {
    let mut proposals = Proposals { cursor, groups: Vec::new() };
    number::propose(cursor, &mut proposals)?;
    if !cursor.inside_word() {
        date::propose(cursor, &mut proposals)?;
        catalogue::propose(cursor, &mut proposals)?;
        list::propose(cursor, reach, &mut proposals)?;
        if reach.lookups {
            lookup::propose(cursor, &mut proposals)?;
        }
    }
    if cursor.active.all(|row| cursor.offsets[row] == 0) {
        replace::propose(cursor, &mut proposals)?;
    }
    for (_, exprs, _) in &mut proposals.groups {
        exprs.sort_by_cached_key(|expr| grammar::derivation(expr).len() + 2 * memorised(expr));
    }
    Ok(proposals.groups)
}

/// How many words of the examples an expression spells out.
pub fn memorised(expr: &Expr) -> usize {
    let wordy = |keys: &[u8]| usize::from(keys.iter().any(|&key| kind(key) & ALPHANUMERIC != 0));
    match expr {
        Expr::Lookup(_, table) => table.len(),
        Expr::Replace(source, token, with) => {
            let found = match token {
                Token::Literal(text) | Token::Keyword(text) => wordy(text.keys()),
                _ => 0,
            };
            memorised(source) + found + wordy(with.as_bytes())
        }
        Expr::Case(_, source) | Expr::Clean(_, source) => memorised(source),
        _ => 0,
    }
}
