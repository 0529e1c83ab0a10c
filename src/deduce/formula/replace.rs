//! Chains of replacements that turn a cell into the whole output, found by mending the first difference each time.

use super::{Family, Proposals};
use crate::budget::Step;
use crate::deduce::graph::Cursor;
use crate::deduce::source::Source;
use crate::deduce::substring::recase;
use crate::dsl::eval::Scope;
use crate::dsl::{Case, Class, Clean, Expr, Literal, Token};
use crate::text::keys::{ALPHANUMERIC, OwnedText, Text, is, run_end, run_start};
use crate::text::shape::cuts;

const MAX_DEPTH: usize = 5;

struct Search<'a, 'b> {
    cursor: &'a Cursor<'a>,
    cell: &'a Source,
    proposals: &'a mut Proposals<'b>,
    /// How many more replacements may be tried.
    effort: usize,
}

pub fn propose(cursor: &Cursor, proposals: &mut Proposals) -> Step<()> {
    let (table, output) = (cursor.table, cursor.rest(cursor.pivot));
    for (_, cell) in
        table.sources(false)?.filter(|(_, source)| source.kind != crate::deduce::source::SourceKind::Digits)
    {
        let input = cell.str(cursor.pivot);
        if input.len() > 8 * output.len() + 16 || output.len() > 4 * input.len() + 16 {
            continue;
        }
        table.pace(cursor.pivot)?;
        let needed = |case: &Case| {
            cursor.active.all(|row| recase(cursor.rest(row), Some(*case)) == cursor.rest(row))
                && cursor.active.any(|row| recase(cell.str(row), Some(*case)) != cell.str(row))
        };
        let cases = [Case::Lower, Case::Upper, Case::Title].into_iter().filter(needed).take(1).map(Some);
        for case in std::iter::once(None).chain(cases) {
            let texts = cursor.active.iter().map(|row| OwnedText::new(recase(cell.str(row), case))).collect::<Vec<_>>();
            let effort = if input.len() > 1000 { 12 } else { 40 + 60 * cursor.active.len().min(4) };
            Search { cursor, cell, proposals, effort }.mend(cell.expr.clone().in_case(case), &texts, 0)?;
        }
    }
    Ok(())
}

/// The characters that two texts share at their start.
fn common(a: &Text, b: &Text) -> usize {
    (0..a.len().min(b.len())).take_while(|&at| a.cluster(at) == b.cluster(at)).count()
}

impl Search<'_, '_> {
    /// `texts` are the values of `expr` on the active rows.
    fn mend(&mut self, expr: Expr, texts: &[OwnedText], depth: usize) -> Step<()> {
        let (cursor, table) = (self.cursor, self.cursor.table);
        table.budget.check()?;
        let rows: Vec<usize> = cursor.active.iter().collect();
        let Some(wrong) = (0..rows.len()).find(|&at| texts[at].as_str() != cursor.rest(rows[at])) else {
            return if depth > 0 { self.proposals.offer(Family::Replace, expr).map(drop) } else { Ok(()) };
        };
        let (text, output) = (texts[wrong].view(), table.output(rows[wrong]));
        if depth > 0 && text.text.split_whitespace().eq(output.text.split_whitespace()) {
            for clean in [Clean::Trim, Clean::Squeeze] {
                let cleaned = expr.clone().cleaned(clean);
                if cursor.active.all(|row| table.value(&cleaned, row).as_deref() == Some(cursor.rest(row))) {
                    self.proposals.offer(Family::Replace, cleaned)?;
                }
            }
        }
        let agreed = common(&text, &output);
        let mut children = Vec::new();
        for (token, with) in if depth < MAX_DEPTH { self.edits(&text, &output, agreed, depth)? } else { Vec::new() } {
            let Some(effort) = self.effort.checked_sub(1) else { break };
            self.effort = effort;
            table.pace(rows[wrong])?;
            let edit = Expr::Replace(Box::new(Expr::Item), token.clone(), with.clone());
            let apply = |text: &OwnedText| {
                table.machine.borrow_mut().value(&edit, Scope::item(text.as_str())).map(OwnedText::new)
            };
            let Some(edited) = texts.iter().map(apply).collect::<Option<Vec<_>>>() else { continue };
            // An edit must lose no ground on any row, and must leave something of the input in the output.
            let gain = |at: usize| {
                let [before, after] =
                    [&texts[at], &edited[at]].map(|text| common(&text.view(), &table.output(rows[at])));
                after as isize - before as isize
            };
            let wiped = 3 * with.len() > 2 * edited[wrong].as_str().len() || edited[wrong].as_str().is_empty();
            if !wiped
                && (0..rows.len()).all(|at| gain(at) >= 0)
                && (gain(wrong) > 0 || edited[wrong].as_str().len() < text.text.len())
            {
                children.push((gain(wrong), Expr::Replace(expr.boxed(), token, with), edited));
            }
        }
        children.sort_by_key(|child| std::cmp::Reverse(child.0));
        for (rank, (_, expr, edited)) in children.into_iter().enumerate() {
            let done = (0..rows.len()).all(|at| edited[at].as_str() == cursor.rest(rows[at]));
            if done || rank < 3 {
                self.mend(expr, &edited, depth + 1)?;
            }
        }
        Ok(())
    }

    /// The replacements of something at the difference after which the text and the output agree again.
    fn edits(&self, text: &Text, output: &Text, agreed: usize, depth: usize) -> Step<Vec<(Token, String)>> {
        let (keys, table) = (text.keys, self.cursor.table);
        let word = run_start(keys, agreed, ALPHANUMERIC)..run_end(keys, agreed, ALPHANUMERIC);
        let gap = run_start(keys, agreed, !ALPHANUMERIC)..run_end(keys, agreed, !ALPHANUMERIC);
        let word = if is(keys, agreed, ALPHANUMERIC) { word } else { gap.end..run_end(keys, gap.end, ALPHANUMERIC) };
        let letters = word.start..run_end(keys, word.start, crate::text::keys::LETTER);
        let mut tokens: Vec<Token> = Vec::new();
        let spans =
            [agreed..agreed + 1, gap.clone(), agreed..gap.end, gap.start..word.end, word.start..word.end + 1, letters];
        for span in spans.into_iter().filter(|span| span.end <= keys.len() && span.start <= agreed) {
            tokens.extend(Token::literal(text.slice(span)));
        }
        tokens.extend(Literal::new(text.slice(word)).map(Token::Keyword));
        // What is seen on one row alone must be a whole word, and each example can vouch for only one such edit.
        tokens.retain(|token| {
            let (Token::Literal(literal) | Token::Keyword(literal)) = token else { return true };
            let recurs = || table.known.filter(|row| self.cell.str(row).contains(literal.as_str())).len() > 1;
            let whole = || token.matches(text).all(|found| !cuts(keys, found.start) && !cuts(keys, found.end));
            !literal.as_str().contains(char::is_alphanumeric) || recurs() || whole() && depth < self.cursor.active.len()
        });
        use Class::*;
        tokens.extend(
            [Spaces, Separators, Symbols, Digits, Alphabets, Bracketed, Tag, Number, Abbreviation, Email, Url]
                .map(Token::Any),
        );

        let mut edits = Vec::new();
        for token in tokens {
            table.pace(self.cursor.pivot)?;
            let Some(found) = token.matches(text).find(|found| found.end > agreed || found.end == keys.len()) else {
                continue;
            };
            let (rest, ahead) = (output.len().saturating_sub(found.start), &keys[found.end..]);
            let probe = run_end(ahead, 0, ALPHANUMERIC).clamp(1, 3).min(ahead.len());
            let resumes = |length: &usize| {
                let at = found.start + length;
                if probe == 0 {
                    *length == rest
                } else {
                    output.keys[at..].starts_with(&ahead[..probe])
                        && (*length == 0 || !cuts(output.keys, at) || cuts(keys, found.end))
                }
            };
            if found.start <= agreed {
                let mut lengths: Vec<usize> = (0..=rest.min(24)).filter(resumes).take(2).collect();
                // What follows may itself be awaiting an edit.
                lengths.extend(
                    (!is(ahead, 0, ALPHANUMERIC) || cuts(keys, found.end))
                        .then_some(0)
                        .filter(|_| lengths.first() != Some(&0)),
                );
                edits.extend(
                    lengths
                        .into_iter()
                        .map(|length| (token.clone(), output.slice(found.start..found.start + length).to_owned())),
                );
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        edits.retain(|edit| seen.insert(edit.clone()));
        Ok(edits)
    }
}
