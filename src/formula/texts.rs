//! Formulas for the operators that give text.

use std::collections::BTreeMap;

use unicode_segmentation::UnicodeSegmentation;

use super::calc::value::Value;
use super::conditions::negation;
use super::idioms::{DIGITS, Kind, length};
use super::layouts::{as_shown, dropped, grouped, masked, paddings, recasings, shortened, taken};
use super::print::refusal;
use super::term::{Term, call};
use super::writer::{Goal, Wanted, Writer, cells_of, possible};
use crate::error::Result;
use crate::lang::exact_rows::ExactRows;
use crate::lang::{Clean, Expr, Predicate, Side, Token};
use crate::run::Scope;
use crate::text::keys::OwnedText;

/// The replacements in one chain.
const CHAIN: usize = 12;
/// Past this, a part's own formula is long enough to look for a plainer one.
const PLAIN: usize = 30;

impl Writer<'_> {
    /// For a whole program: a text, which is empty where the program has no output, or a number if it `may_be_number`.
    pub fn whole(&self, expr: &Expr, rows: &[Scope], may_be_number: bool) -> Result<Term> {
        if *expr.rule() == Expr::NoRule {
            return Err(refusal("no rule was found"));
        }
        let term = self.or_empty(expr, rows)?;
        for &row in rows {
            match self.compute(&term, row)? {
                Ok(Value::Text(_)) => {}
                Ok(Value::Number(_)) if may_be_number => {}
                _ => return Ok(call!("&", term, "")),
            }
        }
        Ok(term)
    }

    /// Empty where `expr` is undefined.
    fn or_empty(&self, expr: &Expr, rows: &[Scope]) -> Result<Term> {
        self.emptied(expr, self.text(expr, rows)?, self.text_goal(expr, rows)?, &Wanted::Text(String::new()))
    }

    /// A term for `expr` that meets a goal, made to give an `empty` text on the rows that want nothing.
    pub fn emptied(&self, expr: &Expr, term: Term, mut goal: Goal, empty: &Wanted) -> Result<Term> {
        let rows = goal.rows;
        let undefined: Vec<bool> = goal.wanted.iter().map(|wanted| *wanted == Wanted::Nothing).collect();
        goal.wanted.iter_mut().filter(|wanted| **wanted == Wanted::Nothing).for_each(|wanted| *wanted = empty.clone());
        let caught = call!("IFERROR", &term, "");
        if let Some(found) = self.shortest(vec![term.clone(), caught.clone()], &goal)? {
            return Ok(found);
        }
        // A test must set apart the rows on which it writes something although it should not.
        let mut wanted = Vec::new();
        for (&row, is_undefined) in rows.iter().zip(undefined) {
            let is_empty = Goal::is_shown(self.compute(&caught, row)?, "");
            wanted.push(if is_empty { Wanted::Nothing } else { Wanted::Truth(is_undefined) });
        }
        let tests = self.telling_test(expr.nodes(), &Goal { rows, wanted })?;
        let guarded = tests
            .iter()
            .flat_map(|test| [call!("IF", test, "", &term), call!("IFERROR", call!("IF", test, "", &term), "")]);
        self.shortest(guarded.collect(), &goal)?
            .ok_or_else(|| refusal("no test was found that tells the rows without output"))
    }

    /// Right on those of `rows` where `expr` is defined.
    pub fn text(&self, expr: &Expr, rows: &[Scope]) -> Result<Term> {
        let goal = self.text_goal(expr, rows)?;
        let suggested = self.suggestions(expr, &goal);
        let own = match &suggested {
            Ok(terms) => self.shortest(terms.clone(), &goal)?,
            Err(_) => None,
        };
        if let Some(plain) = own.as_ref().filter(|own| own.length() <= PLAIN) {
            return Ok(plain.clone());
        }
        let mut terms = Vec::from_iter(own);
        for cell in cells_of(expr.nodes()) {
            if !matches!(expr, Expr::SubStr(source, ..) if matches!(**source, Expr::Cell(_) | Expr::Item)) {
                terms.extend(self.cut(&cell, &goal)?);
            }
        }
        self.shortest(terms, &goal)?.ok_or_else(|| suggested.err().unwrap_or_else(|| self.lacking(expr)))
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn suggestions(&self, expr: &Expr, goal: &Goal) -> Result<Vec<Term>> {
        let rows = goal.rows;
        Ok(match expr {
            Expr::ConstStr(text) => vec![text.as_str().into()],
            Expr::Cell(column) if self.cells.holding(*column).has_values => as_shown(&Term::Cell(*column), goal),
            Expr::Cell(column) => vec![Term::Cell(*column)],
            Expr::Item => vec![Term::Item],
            Expr::Concat(pieces) => {
                let rows = goal.defined();
                vec![Term::joined(pieces.iter().map(|piece| self.text(piece, &rows)).collect::<Result<Vec<_>>>()?)]
            }
            Expr::SubStr(source, ..) | Expr::Extract(_, source) | Expr::ValueOf(source, _) => {
                Vec::from_iter(self.cut(&self.text(source, &goal.defined())?, goal)?)
            }
            Expr::If(test, then, otherwise) => {
                self.choices(test, [then, otherwise], rows, |arm, rows| self.text(arm, rows))?
            }
            Expr::Optional(inner) => vec![self.or_empty(inner, rows)?],
            Expr::Except(rule, exact) => {
                self.with_exceptions(rule, exact, rows, |rows| self.or_empty(rule, rows), |output| output.into())?
            }
            Expr::Lookup(key, table) => {
                let entries = table.iter().flat_map(|(key, value)| [key, value]).map(|text| Term::from(text.as_str()));
                vec![Term::call("SWITCH", std::iter::once(self.text(key, rows)?).chain(entries).collect())]
            }
            Expr::Number(number, format) => self.written(&self.number(number, rows)?, format, goal),
            Expr::NumberRange(number, bucket, format, between) => {
                self.range(&self.number(number, rows)?, bucket, format, between, goal)
            }
            Expr::Compound(number, format) => self.compounded(&self.number(number, rows)?, format),
            Expr::Date(moment, parts) => self.date(moment, parts, rows)?,
            Expr::TimeRange(moment, bucket, parts, between) => self.time_range(moment, bucket, parts, between, rows)?,
            Expr::Join(list, between) => self.joined(list, between, rows)?,
            Expr::Nth(list, index) => self.item(list, &self.number(index, rows)?, rows)?,
            Expr::Case(_, source) => self.changing(source, rows, |text| Ok(recasings(text, goal)))?,
            Expr::Clean(clean, source) => {
                self.changing(source, rows, |text| self.cleanings(*clean, source, text, goal))?
            }
            Expr::Replace(source, token, with) => {
                self.changing(source, rows, |text| self.replacements(source, token, with, text, rows))?
            }
            Expr::Without(source, unwanted) => {
                self.changing(source, rows, |text| Ok(vec![call!("SUBSTITUTE", text, self.text(unwanted, rows)?, "")]))?
            }
            Expr::Pad(source, side, width, filler) => {
                self.changing(source, rows, |text| Ok(paddings(text, *side, i64::from(*width).into(), *filler)))?
            }
            Expr::PadTo(source, side, width, filler) => {
                self.changing(source, rows, |text| Ok(paddings(text, *side, self.number(width, rows)?, *filler)))?
            }
            Expr::Take(source, side, count) => {
                self.changing(source, rows, |text| Ok(vec![taken(text, *side, self.number(count, rows)?)]))?
            }
            Expr::Drop(source, side, count) => {
                self.changing(source, rows, |text| Ok(dropped(text, *side, self.number(count, rows)?)))?
            }
            Expr::Mask(source, _, first, last, cover) => {
                self.changing(source, rows, |text| Ok(vec![masked(text, *first, *last, *cover)]))?
            }
            Expr::Shorten(source, limit, kept, ending) => {
                self.changing(source, rows, |text| Ok(vec![shortened(text, *limit, *kept, ending)]))?
            }
            Expr::Group(source, _, size, between) => {
                self.changing(source, rows, |text| Ok(vec![grouped(text, *size, between)]))?
            }
            Expr::Strip(source, side, _) => {
                self.changing(source, rows, |text| self.strippings(expr, source, *side, text, goal))?
            }
            Expr::Reword(source, table) => self.changing(source, rows, |text| Ok(rewordings(text, table)))?,
            // These have no formula, unless they change nothing in this column.
            Expr::Script(source, _) | Expr::InEnglish(_, source) | Expr::Expand(source, _) => {
                vec![self.text(source, rows)?]
            }
            Expr::Spell(..) | Expr::Abbreviate(..) | Expr::NoRule => Vec::new(),
        })
    }

    /// The ways to choose between two arms, for each of which `write` gives a term.
    pub fn choices(
        &self,
        test: &Predicate,
        [then, otherwise]: [&Expr; 2],
        rows: &[Scope],
        write: impl Fn(&Expr, &[Scope]) -> Result<Term>,
    ) -> Result<Vec<Term>> {
        let holds = |row: &Scope| self.machine.borrow_mut().holds(test, *row);
        Ok(match rows.iter().copied().partition::<Vec<Scope>, _>(holds) {
            (none, all) if none.is_empty() => vec![write(otherwise, &all)?],
            (all, none) if none.is_empty() => vec![write(then, &all)?],
            (some, others) => {
                let (then, otherwise) = (write(then, &some)?, write(otherwise, &others)?);
                let mut terms = vec![call!("IFERROR", &then, &otherwise), call!("IFERROR", &otherwise, &then)];
                terms.extend([then.clone(), otherwise.clone()]);
                terms.extend(possible(self.test(test, rows))?.map(|test| choice(test, then, otherwise)));
                terms
            }
        })
    }

    /// The formulas that `change` makes of a text's own, and that one too, since the change may never show.
    fn changing(
        &self,
        source: &Expr,
        rows: &[Scope],
        change: impl FnOnce(&Term) -> Result<Vec<Term>>,
    ) -> Result<Vec<Term>> {
        let text = self.text(source, rows)?;
        let mut terms = change(&text)?;
        terms.push(text);
        Ok(terms)
    }

    fn replacements(&self, source: &Expr, token: &Token, with: &str, text: &Term, rows: &[Scope]) -> Result<Vec<Term>> {
        let mut found = Vec::new();
        for value in self.values(source, rows)?.iter().map(OwnedText::new) {
            let value = value.view();
            found.extend(token.matches(&value).map(|span| (value.slice(span).to_owned(), with.to_owned())));
        }
        let each =
            found.iter().flat_map(|(old, _)| old.chars()).map(|old| (old.to_string(), with.to_owned())).collect();
        let mut terms: Vec<Term> = [found, each].into_iter().filter_map(|pairs| chain(text, pairs)).collect();
        terms.push(call!("SUBSTITUTE", call!("TRIM", text), " ", with));
        Ok(terms)
    }

    /// The text is closed by a mark, so that each part that a row drops is replaced only at that end.
    fn strippings(&self, expr: &Expr, source: &Expr, side: Side, text: &Term, goal: &Goal) -> Result<Vec<Term>> {
        const MARK: &str = "|";
        let mut pairs = Vec::new();
        for (whole, kept) in self.values(source, goal.rows)?.iter().zip(self.values(expr, goal.rows)?) {
            let dropped = match side {
                Side::Left => whole.strip_suffix(&kept).map(|dropped| [MARK, dropped].concat()),
                Side::Right => whole.strip_prefix(&kept).map(|dropped| [dropped, MARK].concat()),
            };
            pairs.extend(dropped.map(|dropped| (dropped, String::new())));
        }
        pairs.push((MARK.into(), String::new()));
        let closed = if side == Side::Left { [MARK.into(), text.clone()] } else { [text.clone(), MARK.into()] };
        Ok(chain(&Term::joined(closed), pairs).into_iter().chain(self.cut(text, goal)?).collect())
    }

    fn values(&self, expr: &Expr, rows: &[Scope]) -> Result<Vec<String>> {
        rows.iter().filter_map(|&row| self.value(expr, row).transpose()).collect()
    }

    /// Many cleanings treat each character by itself, and so come to a few replacements on one column.
    fn cleanings(&self, clean: Clean, source: &Expr, text: &Term, goal: &Goal) -> Result<Vec<Term>> {
        let values = self.values(source, goal.rows)?;
        let mut parts: Vec<&str> = values.iter().flat_map(|value| value.graphemes(true)).collect();
        let escapes =
            values.iter().flat_map(|value| value.match_indices('%').filter_map(|(at, _)| value.get(at..at + 3)));
        parts.extend(escapes.filter(|_| matches!(clean, Clean::PercentDecode | Clean::FormDecode)));
        parts.sort_unstable();
        parts.dedup();
        let mut pairs = Vec::new();
        for part in parts {
            let cleaned = self.value(&Expr::Item.cleaned(clean), Scope::item(part))?;
            pairs.extend(cleaned.filter(|cleaned| cleaned != part).map(|cleaned| (part.to_owned(), cleaned)));
        }
        let mut terms = Vec::from_iter(chain(text, pairs));
        terms.extend([text.clone(), call!("SUBSTITUTE", text, "\u{a0}", " ")].map(|spaced| call!("TRIM", spaced)));
        terms.extend([Kind::OneOf(DIGITS.into()), Kind::Letter, Kind::LetterOrDigit].map(|kind| kind.only(text, "")));
        let words = call!("TRIM", Kind::LetterOrDigit.only(text, " "));
        for (words, between) in [text, &words].into_iter().flat_map(|words| [(words, "-"), (words, "_")]) {
            terms.push(call!("LOWER", call!("SUBSTITUTE", words, " ", between)));
        }
        let reversed = call!("MID", text, length(text) + 1 - call!("SEQUENCE", length(text)), 1);
        terms.push(call!("CONCAT", reversed));
        terms.extend(self.cut(text, goal)?);
        Ok(terms)
    }

    /// `ordinary` gives the rule's term for the other rows, and `constant` that of an exception's output.
    pub fn with_exceptions(
        &self,
        rule: &Expr,
        exact: &ExactRows,
        rows: &[Scope],
        ordinary: impl FnOnce(&[Scope]) -> Result<Term>,
        constant: impl Fn(&str) -> Term,
    ) -> Result<Vec<Term>> {
        let output = |row: &Scope| exact.output(row.cells);
        let (exceptions, others): (Vec<Scope>, Vec<Scope>) = rows.iter().partition(|row| output(row).is_some());
        let ordinary = ordinary(&others)?;
        let width = rows[0].cells.len();
        let mut terms = Vec::new();
        for columns in [rule.columns(width), (0..width).collect()] {
            let mut term = ordinary.clone();
            for row in &exceptions {
                let mut tests: Vec<Term> = columns
                    .iter()
                    .map(|&column| call!("EXACT", Term::Cell(column as u16), row.cells[column]))
                    .collect();
                let test = if tests.len() == 1 { tests.remove(0) } else { Term::call("AND", tests) };
                term = call!("IF", test, constant(output(row).unwrap_or_default()), term);
            }
            terms.push(term);
        }
        Ok(terms)
    }
}

fn choice(test: Term, then: Term, otherwise: Term) -> Term {
    match &test {
        _ if [&then, &otherwise] == [&call!("TRUE"), &call!("FALSE")] => test,
        _ if [&then, &otherwise] == [&call!("FALSE"), &call!("TRUE")] => negation(&test),
        Term::Call("NOT", inner, _) => call!("IF", &inner[0], otherwise, then),
        _ => call!("IF", test, then, otherwise),
    }
}

/// As plain replacements, and as those of whole words between spaces.
fn rewordings(text: &Term, table: &BTreeMap<String, String>) -> Vec<Term> {
    let spaced = |word: &String| if word.is_empty() { " ".into() } else { format!(" {word} ") };
    let plain = chain(text, table.clone().into_iter().collect());
    let between_spaces = Term::joined([" ".into(), text.clone(), " ".into()]);
    let whole = chain(&between_spaces, table.iter().map(|(word, entry)| (spaced(word), spaced(entry))).collect());
    plain.into_iter().chain(whole.map(|whole| call!("TRIM", whole))).collect()
}

/// One replacement inside another, the longest first. `None` if there would be too many.
fn chain(text: &Term, mut pairs: Vec<(String, String)>) -> Option<Term> {
    pairs.retain(|(old, _)| !old.is_empty());
    pairs.sort_by(|a, b| b.0.len().cmp(&a.0.len()).then(a.cmp(b)));
    pairs.dedup();
    let replace = |text: Term, (old, new): &(String, String)| call!("SUBSTITUTE", text, old.as_str(), new.as_str());
    (pairs.len() <= CHAIN).then(|| pairs.iter().fold(text.clone(), replace))
}
