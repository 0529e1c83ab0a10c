//! Cases, bands and tables of labels, as short lists.

use std::collections::BTreeMap;

use super::speaker::Speaker;
use crate::lang::words::{listed, quoted};
use crate::lang::{Expr, Number, Predicate};

/// The outputs of a table that are listed.
const LISTED: usize = 8;
/// What is longer is no name, and is not said twice.
const NAME_BYTES: usize = 30;

/// What a test says is missing, if it says just that.
fn missing(test: &Predicate) -> Option<&Expr> {
    let Predicate::Blank(source) = test else { return None };
    Some(if let Expr::Optional(inner) = &**source { inner } else { source })
}

/// A number, and the limit that a test holds it to, in words.
fn band(test: &Predicate, holds: bool) -> Option<(&Number, String)> {
    match test {
        Predicate::Not(inner) => band(inner, !holds),
        Predicate::Less(a, b) => match (&**a, &**b) {
            (Number::Constant(limit), number) => {
                Some((number, format!("{} {limit}", if holds { "over" } else { "up to" })))
            }
            (number, Number::Constant(limit)) => {
                Some((number, format!("{} {limit}", if holds { "under" } else { "from" })))
            }
            _ => None,
        },
        _ => None,
    }
}

impl Speaker<'_> {
    /// For an `If`, with those that follow it.
    pub fn cases(&self, expr: &Expr) -> String {
        let (mut arms, mut rest) = (Vec::new(), expr);
        while let Expr::If(test, then, otherwise) = rest {
            arms.push((test, &**then));
            rest = otherwise;
        }
        // What is given where something is missing comes last, since it is the lesser part.
        let stands_in = |(test, then): &&(&Predicate, &Expr)| {
            missing(test).is_some_and(|what| what == rest || matches!(then, Expr::ConstStr(_)))
        };
        let (guards, arms) = arms.split_at(arms.iter().take_while(stands_in).count());
        let mut words = self.arms(arms, rest);
        for (test, then) in guards {
            let (then, test_words) = (self.piece(then), self.test(test, true));
            let is_said = |subject: &&str| subject.len() > NAME_BYTES && words.contains(subject);
            words += &match missing(test) {
                Some(Expr::Lookup(..)) if missing(test) == Some(rest) && arms.is_empty() => {
                    format!("; otherwise {then}")
                }
                Some(what) if what == rest && arms.is_empty() => format!("; or where there is none, {then}"),
                _ if test_words.strip_suffix(" has no value").filter(is_said).is_some() => {
                    format!("; but {then} if that has no value")
                }
                _ => format!("; but {then} if {test_words}"),
            };
        }
        words
    }

    fn arms(&self, arms: &[(&Predicate, &Expr)], rest: &Expr) -> String {
        let bands: Option<Vec<(&Number, String)>> = arms.iter().map(|(test, _)| band(test, true)).collect();
        // How numbers are written is said once, if it is the same for all.
        let outputs = || arms.iter().map(|(_, then)| *then).chain([rest]);
        let format = if let Expr::Number(_, format) = rest { Some(format) } else { None };
        let is_alike = outputs().all(|output| matches!(output, Expr::Number(_, own) if Some(own) == format));
        let (output, form) =
            (|expr: &Expr| if is_alike { self.value(expr) } else { self.piece(expr) }, || self.form_of(rest));
        let listed = |heading: String, cases: Vec<String>| {
            let each: Vec<String> =
                cases.iter().zip(arms).map(|(case, (_, then))| format!("{case} → {}", output(then))).collect();
            let ending = if is_alike { form().replacen(", ", "; each ", 1) } else { String::new() };
            format!("{heading}: {}; otherwise {}{ending}", each.join("; "), output(rest))
        };
        match (arms, bands) {
            ([], _) => self.text(rest),
            ([(test, Expr::ConstStr(text))], _) if text.is_empty() => {
                format!("{} if {}; otherwise nothing", self.piece(rest), self.test(test, false))
            }
            ([(test, then)], _) => {
                format!("{} if {}; otherwise {}", self.piece(then), self.test(test, true), self.text(rest))
            }
            (_, Some(bands)) if bands.iter().all(|(number, _)| *number == bands[0].0) => {
                listed(format!("by {}", self.number(bands[0].0)), bands.into_iter().map(|(_, limit)| limit).collect())
            }
            _ => listed(
                "by the first case that holds".into(),
                arms.iter().map(|(test, _)| self.test(test, true)).collect(),
            ),
        }
    }

    /// Keys that give the same stand together. `shown` gives the words for an output.
    pub fn table(&self, key: &Expr, table: &BTreeMap<String, String>, shown: impl Fn(&str) -> String) -> String {
        let mut groups: Vec<(&str, Vec<&str>)> = Vec::new();
        for (key, output) in table {
            match groups.iter_mut().take(LISTED).find(|(other, _)| other == output) {
                Some((_, keys)) => keys.push(key),
                None => groups.push((output, vec![key])),
            }
        }
        let entry = |(output, keys): &(&str, Vec<&str>)| {
            format!("{} → {}", listed(keys.iter().map(|key| quoted(key))), shown(output))
        };
        let entries: Vec<String> = groups.iter().take(LISTED).map(entry).collect();
        let more = if groups.len() > LISTED { format!("; and {} more", groups.len() - LISTED) } else { String::new() };
        format!("by {}: {}{more}", self.value(key), entries.join("; "))
    }
}
