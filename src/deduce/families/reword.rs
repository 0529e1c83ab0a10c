//! An output that is its cell with some words replaced or dropped.
//!
//! The words of each example's cell and output are aligned by their longest common subsequence. Each stretch in which
//! they differ is an entry of the table. Most words must stay, or any output could be made of any cell.

use std::collections::BTreeMap;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::facts::Fact;
use crate::features::rules::Rule;
use crate::features::values::{Amount, Share};
use crate::lang::{Expr, PHRASE_WORDS, Side, Token};
use crate::run::Scope;
use crate::text::case::casings;

pub struct Rewordings;

impl Views for Rewordings {}

impl Family for Rewordings {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        if proposals.tier != Tier::Near || !cursor.at_start() {
            return Ok(());
        }
        let sheet = cursor.sheet;
        let mut rows: Vec<(Scope, &str)> =
            cursor.active.iter().map(|row| (sheet.scope(row), cursor.rest(row))).collect();
        if cursor.active == sheet.examples {
            let further = sheet.problem.further.iter().take(bounds::KEYED_EXAMPLES);
            rows.extend(further.map(|(cells, output)| (Scope::row(cells), *output)));
        }
        for cell in cursor.pool.cells.iter().filter(|cell| is_alike(cell.str(cursor.pivot), cursor.ahead())) {
            for base in bases(sheet, cell) {
                sheet.check()?;
                let Some(table) = table(sheet, &base, &rows) else { continue };
                let reworded = sheet.others().filter(|row| table.keys().any(|word| cell.str(row).contains(word)));
                let spare = rows.len().saturating_sub(table.len());
                if let Some(subprogram) = proposals.offer(Rule::Replaced, Expr::Reword(Box::new(base), table))? {
                    subprogram.remark(Fact::SpareExamples(Amount(spare)));
                    subprogram.remark(Fact::Holds(Share::among(reworded, sheet.others())));
                    break;
                }
            }
        }
        Ok(())
    }
}

/// Whether two short texts share a word, in any case.
fn is_alike(text: &str, output: &str) -> bool {
    let shares = |word: &str| output.split(' ').any(|other| other.eq_ignore_ascii_case(word));
    text.len().max(output.len()) <= bounds::MEASURED_BYTES && text.contains(' ') && text.split(' ').any(shares)
}

/// The cell without a last full stop if the outputs drop it, and the cell itself, in each case.
fn bases(sheet: &Sheet, cell: &TextView) -> Vec<Expr> {
    let is_dotted = |text: &str| text.ends_with('.');
    let drops_the_stop = sheet.examples.any(|row| is_dotted(cell.str(row)))
        && !sheet.examples.any(|row| is_dotted(sheet.problem.outputs[row]));
    let undotted = Token::literal(".").map(|stop| Expr::Strip(cell.expr.boxed(), Side::Right, stop));
    let texts = undotted.filter(|_| drops_the_stop).into_iter().chain([cell.expr.clone()]);
    texts.flat_map(|text| casings().map(move |case| text.clone().in_case(case))).collect()
}

/// `None` if the rows need no entry, or two for one word, or keep fewer words than they change. Many rows must
/// also repeat their entries.
fn table(sheet: &Sheet, base: &Expr, rows: &[(Scope, &str)]) -> Option<BTreeMap<String, String>> {
    let mut table = BTreeMap::new();
    let (mut kept, mut changed) = (0, 0);
    for &(scope, output) in rows {
        let text = sheet.value_in(base, scope)?;
        let [old, new] = [&text, output].map(|text| text.split(' ').take(bounds::SCANNED_WORDS).collect::<Vec<_>>());
        kept += old.len();
        for (old, new) in differences(&old, &new) {
            changed += old.len();
            let pairs: Vec<(String, String)> = match old.len() {
                count if count == new.len() => old.iter().zip(new).map(|(&a, &b)| (a.into(), b.into())).collect(),
                1..=PHRASE_WORDS if new.len() <= PHRASE_WORDS => vec![(old.join(" "), new.join(" "))],
                _ => return None,
            };
            for (old, new) in pairs {
                let (word, entry) = without_shared_marks(&old, &new);
                let is_word = word.starts_with(char::is_alphabetic) && !word.eq_ignore_ascii_case(entry);
                if !is_word || *table.entry(word.to_owned()).or_insert(entry.to_owned()) != entry {
                    return None;
                }
            }
        }
    }
    let words_recur = rows.len() <= bounds::MANY_EXAMPLES || 2 * table.len() <= changed;
    (!table.is_empty() && kept >= 2 * changed && words_recur).then_some(table)
}

/// The stretches of `old` and `new` that lie between the words of their longest common subsequence.
fn differences<'a, 'b>(old: &'a [&'b str], new: &'a [&'b str]) -> Vec<(&'a [&'b str], &'a [&'b str])> {
    // How many words the tails from each two places have in common.
    let mut common = vec![vec![0; new.len() + 1]; old.len() + 1];
    for i in (0..old.len()).rev() {
        for j in (0..new.len()).rev() {
            common[i][j] =
                if old[i] == new[j] { common[i + 1][j + 1] + 1 } else { common[i + 1][j].max(common[i][j + 1]) };
        }
    }
    let mut found = Vec::new();
    let ((mut i, mut j), mut start) = ((0, 0), (0, 0));
    while i < old.len() && j < new.len() {
        if old[i] == new[j] {
            found.push((&old[start.0..i], &new[start.1..j]));
            (i, j) = (i + 1, j + 1);
            start = (i, j);
        } else if common[i + 1][j] >= common[i][j + 1] {
            i += 1;
        } else {
            j += 1;
        }
    }
    found.push((&old[start.0..], &new[start.1..]));
    found.retain(|(old, new)| !old.is_empty() || !new.is_empty());
    found
}

/// Two words without the marks that both begin or end with, such as a comma.
fn without_shared_marks<'a>(mut old: &'a str, mut new: &'a str) -> (&'a str, &'a str) {
    let is_mark = |c: &char| !c.is_alphanumeric();
    while let Some(rest) = old.chars().next_back().filter(is_mark).and_then(|mark| new.strip_suffix(mark)) {
        (old, new) = (&old[..old.len() - (new.len() - rest.len())], rest);
    }
    while let Some(rest) = old.chars().next().filter(is_mark).and_then(|mark| new.strip_prefix(mark)) {
        (old, new) = (&old[new.len() - rest.len()..], rest);
    }
    (old, new)
}
