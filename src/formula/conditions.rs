//! Formulas for tests.

use super::idioms::{DIGITS, Kind, holds, length, occurrences};
use super::print::refusal;
use super::term::{Term, call};
use super::writer::{Goal, Wanted, Writer, cells_of, possible};
use crate::error::Result;
use crate::lang::Node;
use crate::lang::{Expr, Predicate};
use crate::run::Scope;

/// The rows whose marks and words suggest tests, and how many of each.
const SUGGESTING_ROWS: usize = 6;
const PARTS: usize = 24;
/// How many simple tests may be joined by `OR`.
const ALTERNATIVES: usize = 3;

pub fn negation(test: &Term) -> Term {
    const OPPOSITES: [[&str; 2]; 3] = [["=", "<>"], ["<", ">="], [">", "<="]];
    let Term::Call(name, arguments, _) = test else { return call!("NOT", test) };
    match OPPOSITES.iter().find(|pair| pair.contains(name)) {
        Some(pair) => Term::call(pair[usize::from(pair[0] == *name)], arguments.to_vec()),
        None if *name == "NOT" => arguments[0].clone(),
        None => call!("NOT", test),
    }
}

/// The simple tests that one value suggests.
fn tests_on(text: &Term, value: &str) -> Vec<Term> {
    let count = value.chars().count() as i64;
    let mut tests = vec![
        call!("=", text, ""),
        call!("=", call!("TRIM", text), ""),
        call!("=", text, value),
        call!("EXACT", text, value),
    ];
    tests.extend(["=", "<", ">"].map(|comparison| call!(comparison, length(text), count)));
    tests.push(call!("ISNUMBER", call!("VALUE", text)));
    tests.push(call!("OR", holds(text, Term::Digits)));
    for end in [call!("LEFT", text), call!("RIGHT", text)] {
        tests.extend([
            holds(DIGITS, &end),
            call!("EXACT", &end, call!("UPPER", &end)),
            call!("EXACT", &end, call!("LOWER", &end)),
        ]);
    }
    tests.extend(["UPPER", "LOWER"].map(|case| call!("EXACT", text, call!(case, text))));
    let marks = value.matches(|c: char| !c.is_alphanumeric()).take(PARTS);
    for part in marks.chain(value.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(PARTS)) {
        let size = part.chars().count() as i64;
        tests.push(holds(text, part));
        tests.extend(
            ["LEFT", "RIGHT"]
                .map(|end| call!("=", if size == 1 { call!(end, text) } else { call!(end, text, size) }, part)),
        );
        tests.extend(
            ["=", ">="]
                .map(|comparison| call!(comparison, occurrences(text, part), value.matches(part).count() as i64)),
        );
    }
    for kind in [Kind::OneOf(DIGITS.into()), Kind::Letter, Kind::Capital] {
        let own = value.chars().filter(|&c| kind.has(c)).count() as i64;
        let runs = value.split(|c| !kind.has(c)).filter(|run| !run.is_empty()).count() as i64;
        for comparison in ["=", ">="] {
            tests.push(call!(comparison, length(&kind.only(text, "")), own));
            tests.push(call!(comparison, occurrences(&call!("TRIM", kind.only(text, " ")), " "), runs - 1));
        }
    }
    tests
}

impl Writer<'_> {
    pub fn test(&self, predicate: &Predicate, rows: &[Scope]) -> Result<Term> {
        let wanted = rows.iter().map(|&row| Wanted::Truth(self.machine.borrow_mut().holds(predicate, row))).collect();
        let goal = Goal { rows, wanted };
        let mut tests = possible(self.own_tests(predicate, rows))?.unwrap_or_default();
        for cell in cells_of(Node::Test(predicate).and_inner()) {
            let is_a_truth = matches!(cell, Term::Cell(column) if self.cells.holding(column).has_truths);
            tests.extend([call!("NOT", &cell), cell].into_iter().filter(|_| is_a_truth));
        }
        // A test is false where something in it is undefined.
        tests.extend(tests.iter().map(|test| call!("IFERROR", test, call!("FALSE"))).collect::<Vec<_>>());
        if let Some(own) = self.shortest(tests, &goal)? {
            return Ok(own);
        }
        self.telling_test(Node::Test(predicate).and_inner(), &goal)?
            .ok_or_else(|| refusal("no test was found that tells the program's cases apart"))
    }

    /// Those that say what the program says.
    fn own_tests(&self, predicate: &Predicate, rows: &[Scope]) -> Result<Vec<Term>> {
        let text = |expr: &Expr| self.text(expr, rows);
        Ok(match predicate {
            Predicate::Not(inner) => vec![negation(&self.test(inner, rows)?)],
            Predicate::And(a, b) => vec![call!("AND", self.test(a, rows)?, self.test(b, rows)?)],
            Predicate::Or(a, b) => vec![call!("OR", self.test(a, rows)?, self.test(b, rows)?)],
            Predicate::Less(a, b) => vec![call!("<", self.number(a, rows)?, self.number(b, rows)?)],
            Predicate::Before(a, b) => vec![call!("<", self.serial(a, rows)?, self.serial(b, rows)?)],
            Predicate::Contains(whole, part) => vec![holds(text(whole)?, text(part)?)],
            Predicate::Equal(a, b) => vec![call!("=", text(a)?, text(b)?), call!("EXACT", text(a)?, text(b)?)],
            Predicate::Blank(source) => tests_on(&text(source)?, "")[..2].to_vec(),
            Predicate::Has(source, token, count) | Predicate::HasExactly(source, token, count) => {
                let (source, Some(part)) = (text(source)?, token.text()) else { return Ok(Vec::new()) };
                let counted = ["=", ">="]
                    .map(|comparison| call!(comparison, occurrences(&source, part.as_str()), i64::from(*count)));
                counted.into_iter().chain([holds(source, part.as_str())]).collect()
            }
            Predicate::StartsWith(source, token)
            | Predicate::EndsWith(source, token)
            | Predicate::Is(source, token) => {
                let (source, Some(part)) = (text(source)?, token.text()) else { return Ok(Vec::new()) };
                let size = part.as_str().chars().count() as i64;
                let ends = [call!("LEFT", &source, size), call!("RIGHT", &source, size), source];
                ends.iter()
                    .flat_map(|end| [call!("=", end, part.as_str()), call!("EXACT", end, part.as_str())])
                    .collect()
            }
        })
    }

    /// A simple test of the cells that `nodes` read, or a few such, that tells the rows apart as `goal` wants.
    pub fn telling_test<'b>(&self, nodes: impl Iterator<Item = Node<'b>>, goal: &Goal) -> Result<Option<Term>> {
        let rows_with = |truth: bool| {
            goal.rows.iter().zip(&goal.wanted).filter(move |(_, wanted)| **wanted == Wanted::Truth(truth))
        };
        let mut tests = Vec::new();
        for cell in cells_of(nodes) {
            for (&row, _) in rows_with(true).take(SUGGESTING_ROWS).chain(rows_with(false).take(SUGGESTING_ROWS)) {
                let value = self.compute(&cell, row)?.and_then(|value| value.text()).unwrap_or_default();
                tests.extend(tests_on(&cell, &value).into_iter().flat_map(|test| [negation(&test), test]));
            }
        }
        if let Some(single) = self.shortest(tests.clone(), goal)? {
            return Ok(Some(single));
        }
        // Each alternative holds on the first row that is left, and on none where the test must not.
        let mut alternatives: Vec<Term> = Vec::new();
        for (&row, _) in rows_with(true) {
            if self.compute(&Term::call("OR", alternatives.clone()), row)?.and_then(|value| value.truth()) == Ok(true) {
                continue;
            }
            let rows: Vec<Scope> = std::iter::once(row).chain(rows_with(false).map(|(row, _)| *row)).collect();
            let wanted = (0..rows.len()).map(|index| Wanted::Truth(index == 0)).collect();
            match self.shortest(tests.clone(), &Goal { rows: &rows, wanted })? {
                Some(test) if alternatives.len() < ALTERNATIVES => alternatives.push(test),
                _ => return Ok(None),
            }
        }
        Ok((!alternatives.is_empty()).then(|| Term::call("OR", alternatives)))
    }
}
