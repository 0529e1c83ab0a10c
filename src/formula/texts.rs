//! Formulas for the operators that give text.

use unicode_segmentation::UnicodeSegmentation;

use super::calc::value::Value;
use super::idioms::{DIGITS, Kind, beyond, length};
use super::print::refusal;
use super::term::{Term, call};
use super::writer::{Goal, Wanted, Writer, possible};
use crate::error::Result;
use crate::lang::visit::Node;
use crate::lang::{Clean, Expr, Side};
use crate::run::Scope;
use crate::text::keys::OwnedText;

/// The replacements in one chain.
const CHAIN: usize = 12;
/// The cells that a part's text is looked for in, whatever the part does.
const SEARCHED_CELLS: usize = 3;
/// Past this, a part's own formula is long enough to look for a plainer one.
const PLAIN: usize = 30;

impl Writer<'_> {
    /// For a whole program: always a text, which is empty where the program has no output.
    pub fn whole(&self, expr: &Expr, rows: &[Scope]) -> Result<Term> {
        if *expr.rule() == Expr::NoRule {
            return Err(refusal("no rule was found"));
        }
        let term = self.or_empty(expr, rows)?;
        for &row in rows {
            if !matches!(self.compute(&term, row)?, Ok(Value::Text(_))) {
                return Ok(call!("&", term, ""));
            }
        }
        Ok(term)
    }

    /// Empty where `expr` is undefined.
    fn or_empty(&self, expr: &Expr, rows: &[Scope]) -> Result<Term> {
        let mut goal = self.text_goal(expr, rows)?;
        let term = self.text(expr, rows)?;
        let undefined: Vec<bool> = goal.wanted.iter().map(|wanted| *wanted == Wanted::Nothing).collect();
        goal.wanted
            .iter_mut()
            .filter(|wanted| **wanted == Wanted::Nothing)
            .for_each(|wanted| *wanted = Wanted::Text(String::new()));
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

    fn suggestions(&self, expr: &Expr, goal: &Goal) -> Result<Vec<Term>> {
        let rows = goal.rows;
        Ok(match expr {
            Expr::ConstStr(text) => vec![text.as_str().into()],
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
                let holds = |row: &Scope| self.machine.borrow_mut().holds(test, *row);
                match rows.iter().copied().partition::<Vec<Scope>, _>(holds) {
                    (none, all) if none.is_empty() => vec![self.text(otherwise, &all)?],
                    (all, none) if none.is_empty() => vec![self.text(then, &all)?],
                    (some, others) => {
                        let (then, otherwise) = (self.text(then, &some)?, self.text(otherwise, &others)?);
                        let mut terms = vec![call!("IFERROR", &then, &otherwise), call!("IFERROR", &otherwise, &then)];
                        terms.extend(possible(self.test(test, rows))?.map(|test| choice(test, then, otherwise)));
                        terms
                    }
                }
            }
            Expr::Optional(inner) => vec![self.or_empty(inner, rows)?],
            Expr::Except(rule, exact) => self.with_exceptions(rule, rows, |row| exact.output(row.cells))?,
            Expr::Lookup(key, table) => {
                let entries = table.iter().flat_map(|(key, value)| [key, value]).map(|text| Term::from(text.as_str()));
                vec![Term::call("SWITCH", std::iter::once(self.text(key, rows)?).chain(entries).collect())]
            }
            Expr::Number(number, format) => self.written(&self.number(number, rows)?, format, goal),
            Expr::NumberRange(number, bucket, format, between) => {
                self.range(&self.number(number, rows)?, bucket, format, between, goal)
            }
            Expr::Date(moment, parts) => self.date(moment, parts, rows)?,
            Expr::TimeRange(moment, bucket, parts, between) => self.time_range(moment, bucket, parts, between, rows)?,
            Expr::Join(list, between) => self.joined(list, between, rows)?,
            Expr::Nth(list, index) => self.item(list, &self.number(index, rows)?, rows)?,
            _ => self.changes(expr, goal)?,
        })
    }

    /// For the operators that change one text.
    fn changes(&self, expr: &Expr, goal: &Goal) -> Result<Vec<Term>> {
        let rows = goal.rows;
        let Some(Node::Text(source)) = expr.nodes().nth(1) else { return Ok(Vec::new()) };
        let text = &self.text(source, rows)?;
        let padded =
            |side: Side, width: Term, filler: char| {
                let filler = Term::from(&*filler.to_string());
                let gaps = [width.clone() - length(text), call!("MAX", 0, width - length(text))]
                    .map(|count| call!("REPT", &filler, count));
                Vec::from(gaps.map(|gap| {
                    Term::joined(if side == Side::Left { [gap, text.clone()] } else { [text.clone(), gap] })
                }))
            };
        let side = |side: Side, is_kept: bool| if (side == Side::Left) == is_kept { "LEFT" } else { "RIGHT" };
        let mut terms = match expr {
            Expr::Case(..) => {
                let rest = call!("LOWER", call!("MID", text, 2, beyond(goal.texts().map(|(_, text)| text))));
                let sentence = Term::joined([call!("UPPER", call!("LEFT", text)), rest]);
                vec![call!("UPPER", text), call!("LOWER", text), call!("PROPER", text), sentence]
            }
            Expr::Clean(clean, _) => self.cleanings(*clean, source, text, goal)?,
            Expr::Replace(_, token, with) => {
                let mut found = Vec::new();
                for value in self.values(source, rows)?.iter().map(OwnedText::new) {
                    found.extend(
                        token.matches(&value.view()).map(|span| (value.view().slice(span).to_owned(), with.clone())),
                    );
                }
                let each =
                    found.iter().flat_map(|(old, _)| old.chars()).map(|old| (old.to_string(), with.clone())).collect();
                let mut terms: Vec<Term> = [found, each].into_iter().filter_map(|pairs| chain(text, pairs)).collect();
                terms.push(call!("SUBSTITUTE", call!("TRIM", text), " ", with.as_str()));
                terms
            }
            Expr::Without(_, unwanted) => vec![call!("SUBSTITUTE", text, self.text(unwanted, rows)?, "")],
            Expr::Pad(_, side, width, filler) => padded(*side, i64::from(*width).into(), *filler),
            Expr::PadTo(_, side, width, filler) => padded(*side, self.number(width, rows)?, *filler),
            Expr::Take(_, end, count) => vec![call!(side(*end, true), text, self.number(count, rows)?)],
            Expr::Drop(_, end, count) => {
                let rest = length(text) - self.number(count, rows)?;
                vec![call!(side(*end, false), text, &rest), call!(side(*end, false), text, call!("MAX", 0, rest))]
            }
            Expr::Mask(_, _, first, last, cover) => {
                let [first, last] = [*first, *last].map(i64::from);
                let hidden = call!("REPT", &*cover.to_string(), length(text) - first - last);
                let ends = |name, count: i64| if count > 0 { call!(name, text, count) } else { "".into() };
                vec![Term::joined(
                    [ends("LEFT", first), hidden, ends("RIGHT", last)].into_iter().filter(|part| *part != "".into()),
                )]
            }
            Expr::Shorten(_, limit, kept, ending) => {
                let short = Term::joined([call!("LEFT", text, i64::from(*kept)), ending.as_str().into()]);
                vec![call!("IF", call!(">", length(text), i64::from(*limit)), short, text)]
            }
            Expr::Group(_, _, size, between) => {
                let (size, count) = (i64::from(*size), call!("SEQUENCE", length(text) + 1));
                vec![call!(
                    "TEXTJOIN",
                    between.as_str(),
                    call!("TRUE"),
                    call!("MID", text, count * size - (size - 1), size)
                )]
            }
            _ => Vec::new(),
        };
        terms.push(text.clone());
        Ok(terms)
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

    fn with_exceptions<'b>(
        &self,
        rule: &Expr,
        rows: &[Scope],
        output: impl Fn(&Scope) -> Option<&'b str>,
    ) -> Result<Vec<Term>> {
        let (exceptions, others): (Vec<Scope>, Vec<Scope>) = rows.iter().partition(|row| output(row).is_some());
        let ordinary = self.or_empty(rule, &others)?;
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
                term = call!("IF", test, output(row).unwrap_or_default(), term);
            }
            terms.push(term);
        }
        Ok(terms)
    }
}

/// The first few cells that some nodes read, or the item.
pub fn cells_of<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Vec<Term> {
    let mut cells = Vec::new();
    for node in nodes {
        let cell = match node {
            Node::Text(Expr::Cell(column)) => Term::Cell(*column),
            Node::Text(Expr::Item) => Term::Item,
            _ => continue,
        };
        cells.extend((cells.len() < SEARCHED_CELLS && !cells.contains(&cell)).then_some(cell));
    }
    cells
}

fn choice(test: Term, then: Term, otherwise: Term) -> Term {
    match &test {
        Term::Call("NOT", inner, _) => call!("IF", &inner[0], otherwise, then),
        _ => call!("IF", test, then, otherwise),
    }
}

/// One replacement inside another, the longest first. `None` if there would be too many.
fn chain(text: &Term, mut pairs: Vec<(String, String)>) -> Option<Term> {
    pairs.retain(|(old, _)| !old.is_empty());
    pairs.sort_by(|a, b| b.0.len().cmp(&a.0.len()).then(a.cmp(b)));
    pairs.dedup();
    let replace = |text: Term, (old, new): &(String, String)| call!("SUBSTITUTE", text, old.as_str(), new.as_str());
    (pairs.len() <= CHAIN).then(|| pairs.iter().fold(text.clone(), replace))
}
