//! What the ranker learns from: one fill of a generated column, searched exactly as at run time.
//!
//! A person gives a first example and corrects the first wrong row, or types several examples at once. Now and then
//! one has a slip. Each program is then run on the whole column, which says for free whether it is right.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::generator::workbooks::real_column;
use super::generator::workbooks::sheet::Sheet;
use super::generator::{self, Row};
use crate::Synthesizer;
use crate::budget::Budget;
use crate::error::Result;
use crate::lang::Expr;
use crate::model::network::Network;
use crate::model::ranker::RankerInput;
use crate::rank::candidates::{Column, Shortlisted, shortlist};
use crate::rank::doubts::{Doubting, RowDescriber, RowFeatures};
use crate::run::{Code, Machine, Scope};
use crate::search::gather;

/// The corrections that a person makes at most, each equally likely.
const ROUNDS: [usize; 5] = [3, 4, 5, 5, 10];
/// The columns that are of real tables, where there are some.
const REAL_IN_A_HUNDRED: u8 = 45;
const FEW_LABELS: usize = 5;
/// The programs whose rows are doubted, and the rows of each.
const DOUBTED_PROGRAMS: usize = 3;
const DOUBTED_ROWS: usize = 8;

pub struct Episode {
    pub input: RankerInput,
    /// One for each candidate.
    pub truths: Vec<Truth>,
}

pub struct Truth {
    /// Whether it is right on every row, with just the slips as its exceptions.
    pub is_right: bool,
    /// Whether it is wrong on most.
    pub is_junk: bool,
    /// Some rows as they are examined once it has changed places with the first candidate, each with whether it is wrong.
    pub rows: Vec<(RowFeatures, bool)>,
}

/// A column that is being filled.
struct Fill<'a> {
    rows: &'a [Row],
    /// The rows that are examples, with what was typed for each.
    typed: Vec<(usize, String)>,
    /// How many of the other rows the host passes on.
    shown: usize,
}

/// The fills of one column, at least one.
pub fn episodes(rng: &mut Rng, network: &Network, real: &[Sheet]) -> Vec<Episode> {
    loop {
        let is_real = !real.is_empty() && rng.u8(..100) < REAL_IN_A_HUNDRED;
        let mut rows = if is_real { real_column(rng, real, usize::MAX) } else { generator::wild_column(rng).rows };
        // Many real columns are short.
        if rng.u8(..4) == 0 {
            rows.truncate(rng.usize(3..12));
        }
        let shown = if rng.u8(..20) == 0 { 0 } else { usize::MAX };
        let mut fill = Fill { rows: &rows, typed: vec![(0, rows[0].output.clone())], shown };
        // It takes several examples to show a few labels, and then many rules fit them by chance.
        let outputs: FxHashSet<&str> = rows.iter().map(|row| row.output.as_str()).collect();
        let several_in_a_hundred = if outputs.len() <= FEW_LABELS { 55 } else { 28 };
        let rounds = if rows.len() > 5 && rng.u8(..100) < several_in_a_hundred {
            fill.type_several(rng)
        } else {
            ROUNDS[rng.usize(..ROUNDS.len())]
        };
        let mut found = Vec::new();
        while found.len() < rounds && fill.typed.len() < rows.len() {
            let Ok(Some((episode, wrong))) = fill.play(rng, network) else { break };
            found.push(episode);
            let Some(row) = wrong else { break };
            fill.typed.push((row, rows[row].output.clone()));
        }
        if !found.is_empty() {
            return found;
        }
    }
}

/// One wrong keystroke, or now and then the output of another row.
pub fn spoil(rng: &mut Rng, output: &str, other: &str) -> String {
    let mut characters: Vec<char> = output.chars().collect();
    if characters.len() < 3 {
        return format!("{output} ");
    }
    let at = rng.usize(..characters.len() - 1);
    let own = characters[at + 1];
    match rng.u8(..100) {
        ..28 => drop(characters.remove(at + usize::from(rng.bool()))),
        28..50 => characters.swap(at, at + 1),
        50..66 => characters.push(' '),
        66..70 => characters.insert(0, ' '),
        70..78 => characters.insert(at + 1, own),
        78..82 => characters.insert(at + 1, rng.lowercase()),
        82..91 => characters[at + 1] = if own.is_numeric() { rng.digit(10) } else { rng.lowercase() },
        91..96 if characters[0].is_lowercase() => characters[0].make_ascii_uppercase(),
        91..96 => characters[0].make_ascii_lowercase(),
        _ => return other.to_owned(),
    }
    characters.into_iter().collect()
}

impl Fill<'_> {
    /// Several examples at once, of which one may have a slip. Returns how many fills are to follow.
    fn type_several(&mut self, rng: &mut Rng) -> usize {
        let count = [3, 3, 4, 4, 5, 5, 5, 6, 7, 8, 12][rng.usize(..11)].min(self.rows.len() - 2);
        let step = if rng.bool() { 1 } else { self.rows.len() / count };
        self.typed = (0..count).map(|index| (index * step, self.rows[index * step].output.clone())).collect();
        if rng.u8(..100) < 55 {
            let typed = &mut self.typed[rng.usize(..count)].1;
            *typed = spoil(rng, typed, &self.rows[self.rows.len() - 1].output);
        }
        1
    }

    fn others(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|row| self.typed.iter().all(|(example, _)| example != row))
    }

    /// The episode, and the first row that the search's first program gets wrong.
    fn play(&self, rng: &mut Rng, network: &Network) -> Result<Option<(Episode, Option<usize>)>> {
        let mut synthesizer = Synthesizer::new();
        for (row, typed) in &self.typed {
            synthesizer.add_example(&self.rows[*row].cells(), typed)?;
        }
        for row in self.others().take(self.shown) {
            synthesizer.add_input(&self.rows[row].cells())?;
        }
        synthesizer.with_column(Budget::default(), |column| {
            let (mut shortlist, _) = shortlist(gather::searches(column.request, column.survey, network)?.searches);
            if shortlist.is_empty() {
                return Ok(None);
            }
            let input = column.ranker_input(&mut shortlist)?;
            let wrong: Vec<Vec<usize>> =
                shortlist.iter().map(|listed| self.wrong_rows(&listed.candidate.expr)).collect();
            let slips: Vec<usize> = (0..self.typed.len())
                .filter(|&index| self.typed[index].1 != self.rows[self.typed[index].0].output)
                .collect();
            let mut truths = Vec::new();
            for (index, (listed, wrong)) in shortlist.iter().zip(&wrong).enumerate() {
                let is_doubted = index < DOUBTED_PROGRAMS || !listed.candidate.exceptions.is_empty();
                truths.push(Truth {
                    is_right: wrong.is_empty() && listed.candidate.exceptions == slips,
                    is_junk: 2 * wrong.len() > self.rows.len() - self.typed.len(),
                    rows: if is_doubted {
                        self.doubted_rows(rng, column, &shortlist, index, wrong)
                    } else {
                        Vec::new()
                    },
                });
            }
            // A program can also be right with the slip explained away. Then, without a better one, it counts.
            if truths.iter().all(|truth| !truth.is_right) {
                truths.iter_mut().zip(&wrong).for_each(|(truth, wrong)| truth.is_right = wrong.is_empty());
            }
            Ok(Some((Episode { input, truths }, wrong[0].first().copied())))
        })
    }

    fn wrong_rows(&self, program: &Expr) -> Vec<usize> {
        let (mut machine, code) = (Machine::default(), Code::of(program));
        let is_wrong = |row: &usize| {
            machine.output(&code, Scope::row(&self.rows[*row].cells())).unwrap_or_default() != self.rows[*row].output
        };
        self.others().filter(is_wrong).collect()
    }

    /// Some rows as they would be examined if the program at `first` led the ranking.
    fn doubted_rows(
        &self,
        rng: &mut Rng,
        column: &Column,
        shortlist: &[Shortlisted],
        first: usize,
        wrong: &[usize],
    ) -> Vec<(RowFeatures, bool)> {
        // Their probabilities are the ranker's, and are filled in as it learns.
        let mut programs: Vec<(&Expr, f64)> = shortlist.iter().map(|listed| (&listed.candidate.expr, 0.0)).collect();
        programs.swap(0, first);
        let doubting = Doubting {
            reaches_a_misfit: &|_| false,
            examples: column.request.examples,
            programs,
            exceptions: &shortlist[first].candidate.exceptions,
        };
        let mut describer = RowDescriber::new(&doubting, column.survey);
        let mut rows: Vec<usize> = self.others().take(self.shown).collect();
        rng.shuffle(&mut rows);
        rows.into_iter()
            .take(DOUBTED_ROWS)
            .map(|row| (describer.features(&self.rows[row].cells()), wrong.contains(&row)))
            .collect()
    }
}
