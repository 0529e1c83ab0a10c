//! Formulas for lists, whose items are an array or the cells themselves.

use super::calc::function_of;
use super::idioms::{DIGITS, Kind, Spread, beyond, characters, length, occurrences};
use super::term::{Term, call};
use super::writer::{Goal, Writer, possible};
use crate::error::Result;
use crate::lang::Node;
use crate::lang::{Aggregate, Class, Expr, List, Number, Order, Token};
use crate::run::Scope;

/// The items from which a body or a filter is learned.
const ITEMS: usize = 200;
/// The different marks of a column that are counted.
const MARKS: usize = 8;
/// The items that are written out one by one.
const FEW_ITEMS: usize = 3;

/// A list's items. Those that it has dropped are empty.
#[derive(Clone)]
enum Items {
    Each(Vec<Term>),
    /// The fields of a text between a delimiter, and what becomes of each.
    Fields {
        text: Term,
        delimiter: String,
        width: i64,
        is_reversed: bool,
        body: Term,
    },
    Characters {
        text: Term,
        body: Term,
    },
}

impl Items {
    fn changed(self, change: &Term) -> Self {
        let inside = |inner: &Term| change.replacing(&Term::Item, inner);
        match self {
            Self::Each(terms) => Self::Each(terms.iter().map(inside).collect()),
            Self::Fields { text, delimiter, width, is_reversed, body } => {
                Self::Fields { text, delimiter, width, is_reversed, body: inside(&body) }
            }
            Self::Characters { text, body } => Self::Characters { text, body: inside(&body) },
        }
    }

    /// The arguments for a function of all the items.
    fn arguments(&self) -> Vec<Term> {
        match self {
            Self::Each(terms) => terms.clone(),
            Self::Fields { text, delimiter, is_reversed, .. } => {
                let count = occurrences(text, delimiter) + 1;
                let places = call!("SEQUENCE", &count);
                vec![self.at(if *is_reversed { count + 1 - places } else { places })]
            }
            Self::Characters { text, body } => vec![body.replacing(&Term::Item, &characters(text))],
        }
    }

    /// Counted from 1.
    fn at(&self, place: Term) -> Term {
        match self {
            Self::Each(terms) => Term::call("CHOOSE", std::iter::once(place).chain(terms.clone()).collect()),
            Self::Fields { text, delimiter, width, body, .. } => {
                body.replacing(&Term::Item, &Spread::new(text, delimiter, *width).field(place - 1))
            }
            Self::Characters { text, body } => body.replacing(&Term::Item, &call!("MID", text, place, 1)),
        }
    }
}

impl Writer<'_> {
    /// Several guesses, for the caller's goal to choose among.
    fn items(&self, list: &List, rows: &[Scope]) -> Result<Vec<Items>> {
        let changed = |inner: &List, changes: Vec<Term>| -> Result<Vec<Items>> {
            let guesses = self.items(inner, rows)?;
            Ok(guesses.iter().flat_map(|items| changes.iter().map(|change| items.clone().changed(change))).collect())
        };
        match list {
            List::Cells => Ok(vec![Items::Each(
                (0..rows.first().map_or(0, |row| row.cells.len())).map(|column| Term::Cell(column as u16)).collect(),
            )]),
            List::Columns(columns) => Ok(vec![Items::Each(columns.iter().copied().map(Term::Cell).collect())]),
            List::Matches(source, token) => self.matches(source, token, rows),
            List::Filter(inner, test) => {
                let test = self.on_items(inner, rows, |items| self.test(test, items))?;
                let mut guesses = changed(inner, vec![call!("IF", test, Term::Item, "")])?;
                guesses.extend(self.items(inner, rows)?);
                Ok(guesses)
            }
            List::Map(inner, body) => {
                let body = self.on_items(inner, rows, |items| self.text(body, items))?;
                let caught = call!("IFERROR", &body, "");
                changed(inner, vec![call!("IF", call!("=", Term::Item, ""), "", &caught), caught, body])
            }
            List::Arrange(inner, order) => {
                let mut guesses = self.items(inner, rows)?;
                for items in guesses.iter_mut().filter(|_| *order == Order::Reversed) {
                    match items {
                        Items::Each(terms) => terms.reverse(),
                        Items::Fields { is_reversed, .. } => *is_reversed ^= true,
                        Items::Characters { .. } => {}
                    }
                }
                Ok(guesses)
            }
        }
    }

    /// Writes a formula with a list's items as its rows.
    fn on_items(&self, list: &List, rows: &[Scope], write: impl FnOnce(&[Scope]) -> Result<Term>) -> Result<Term> {
        let all: Vec<Vec<String>> =
            rows.iter().map(|&row| self.machine.borrow_mut().items(list, row).unwrap_or_default()).collect();
        // The latest rows are those on which an earlier formula was wrong.
        let each = rows
            .iter()
            .zip(&all)
            .rev()
            .flat_map(|(row, items)| items.iter().map(|item| Scope { item: Some(item), ..*row }));
        write(&each.take(ITEMS).collect::<Vec<_>>())
    }

    fn matches(&self, source: &Expr, token: &Token, rows: &[Scope]) -> Result<Vec<Items>> {
        let text = self.text(source, rows)?;
        let values = rows.iter().filter_map(|&row| self.value(source, row).transpose()).collect::<Result<Vec<_>>>()?;
        let width = beyond(values.iter().map(String::as_str));
        let fields = |text: Term, delimiter: &str| Items::Fields {
            text,
            delimiter: delimiter.into(),
            width,
            is_reversed: false,
            body: Term::Item,
        };
        let mut guesses = vec![fields(text.clone(), " "), fields(call!("TRIM", &text), " ")];
        guesses.extend(
            marks(&values)
                .iter()
                .chain(token.text().map(|own| own.as_str().to_owned()).iter())
                .map(|mark| fields(text.clone(), mark)),
        );
        let kinds = [Kind::OneOf(DIGITS.into()), Kind::OneOf(format!("{DIGITS}.-")), Kind::Letter, Kind::LetterOrDigit];
        guesses.extend(kinds.map(|kind| fields(call!("TRIM", kind.only(&text, " ")), " ")));
        match token {
            Token::Any(Class::Character) => guesses.push(Items::Characters { text, body: Term::Item }),
            Token::Any(Class::Capital | Class::ProperCase | Class::Name) => {
                guesses.push(Items::Characters {
                    text: text.clone(),
                    body: Kind::Capital.choose(&Term::Item, Term::Item, ""),
                });
                let capitalised = Kind::Capital.choose(&call!("LEFT", Term::Item), Term::Item, "");
                guesses.push(fields(text, " ").changed(&capitalised));
            }
            _ => {}
        }
        Ok(guesses)
    }

    pub fn joined(&self, list: &List, between: &str, rows: &[Scope]) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        for items in self.items(list, rows)? {
            let arguments = items.arguments();
            for skips in ["TRUE", "FALSE"] {
                terms.push(Term::call(
                    "TEXTJOIN",
                    [between.into(), call!(skips)].into_iter().chain(arguments.clone()).collect(),
                ));
            }
            match items {
                Items::Each(each) => {
                    terms.push(Term::joined(each.into_iter().flat_map(|item| [between.into(), item]).skip(1)))
                }
                Items::Fields { text, delimiter, body: Term::Item, .. } => {
                    terms.push(call!("SUBSTITUTE", text, delimiter.as_str(), between))
                }
                _ => {}
            }
            terms.push(Term::call("CONCAT", arguments));
        }
        terms.extend(possible(self.item_by_item(list, between, rows))?.flatten());
        Ok(terms)
    }

    /// A list that has the same few items on every row is plainest with each cut out by itself.
    fn item_by_item(&self, list: &List, between: &str, rows: &[Scope]) -> Result<Option<Term>> {
        // Each item writes the list's source again, so lists inside lists would multiply the work.
        if Node::List(list).and_inner().any(|node| matches!(node, Node::Text(Expr::Join(..)))) {
            return Ok(None);
        }
        let mut counts: Vec<usize> =
            rows.iter().filter_map(|&row| Some(self.machine.borrow_mut().items(list, row)?.len())).collect();
        counts.dedup();
        let [count @ 1..=FEW_ITEMS] = counts[..] else { return Ok(None) };
        let mut parts = Vec::new();
        for place in 1..=count {
            parts.extend([between.into(), self.text(&Expr::Nth(list.clone(), Number::Constant(place.into())), rows)?]);
        }
        Ok(Some(Term::joined(parts.into_iter().skip(1))))
    }

    pub fn item(&self, list: &List, place: &Term, rows: &[Scope]) -> Result<Vec<Term>> {
        Ok(self.items(list, rows)?.iter().map(|items| items.at(place.clone())).collect())
    }

    pub fn totals(&self, aggregate: Aggregate, list: &List, rows: &[Scope]) -> Result<Vec<Term>> {
        let name = if aggregate == Aggregate::Mean { "SUM" } else { function_of(aggregate) };
        let mut terms = Vec::new();
        for items in self.items(list, rows)? {
            let count =
                Term::call("SUM", items.clone().changed(&call!("IF", call!("=", Term::Item, ""), 0, 1)).arguments());
            for reading in [call!("VALUE", Term::Item), call!("IFERROR", call!("VALUE", Term::Item), "")] {
                let total = Term::call(name, items.clone().changed(&reading).arguments());
                terms.push(if aggregate == Aggregate::Mean { total / &count } else { total });
            }
        }
        Ok(terms)
    }

    /// Most counts are of a mark, give or take one.
    pub fn counts(&self, list: &List, goal: &Goal) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        for node in Node::List(list).and_inner() {
            let Node::List(List::Matches(source, token)) = node else { continue };
            let text = self.text(source, goal.rows)?;
            let values =
                goal.rows.iter().filter_map(|&row| self.value(source, row).transpose()).collect::<Result<Vec<_>>>()?;
            let parts = marks(&values).into_iter().chain(token.text().map(|own| own.as_str().to_owned()));
            terms.extend(
                parts
                    .map(|part| occurrences(&text, &part))
                    .chain([length(&text), occurrences(&call!("TRIM", &text), " ")]),
            );
            for count in terms.clone() {
                terms.extend(self.shortfall(&count, goal)?.map(|more| count + more));
            }
            terms.extend(terms.iter().map(|count| call!("IF", call!("=", &text, ""), 0, count)).collect::<Vec<_>>());
        }
        for items in possible(self.items(list, goal.rows))?.unwrap_or_default() {
            terms.push(Term::call("SUM", items.changed(&call!("IF", call!("=", Term::Item, ""), 0, 1)).arguments()));
        }
        Ok(terms)
    }
}

/// The first few different marks in some texts.
fn marks(texts: &[String]) -> Vec<String> {
    let mut marks = Vec::new();
    for mark in texts.iter().flat_map(|text| text.matches(|c: char| !c.is_alphanumeric())) {
        if marks.len() < MARKS && !marks.iter().any(|other| other == mark) {
            marks.push(mark.to_owned());
        }
    }
    marks
}
