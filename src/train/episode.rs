//! A person who fills a generated column through a synthesizer, searched exactly as at run time.
//!
//! They give a first example and correct the first wrong row, or type several examples at once. Now and then one has a slip.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::generator::workbooks::real_column;
use super::generator::workbooks::sheet::Sheet;
use super::generator::{self, Row};
use super::round::{Round, Truth, doubted_rows};
use crate::Synthesizer;
use crate::budget::Budget;
use crate::error::Result;
use crate::fill::job::Networks;
use crate::lang::Expr;
use crate::model::case::Case;
use crate::rank::candidates::shortlist;
use crate::rank::doubts::{Doubting, RowDescriber};
use crate::rank::judging::Hearing;
use crate::rank::order;
use crate::run::{Code, Machine, Scope};
use crate::search::gather;
use crate::search::request::Candidate;

/// The corrections that a person makes at most, each equally likely.
const ROUNDS: [usize; 5] = [3, 4, 5, 5, 10];
/// The columns that are of real tables, where there are some.
const REAL_IN_A_HUNDRED: u8 = 45;
const FEW_LABELS: usize = 5;

/// A column that is being filled.
struct Fill<'a> {
    rows: &'a [Row],
    /// The rows that are examples, with what was typed for each.
    typed: Vec<(usize, String)>,
    /// How many of the other rows the host passes on.
    shown: usize,
}

/// The fills of one column, at least one.
pub fn episodes(rng: &mut Rng, networks: Networks, real: &[Sheet]) -> Vec<Round> {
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
            let Ok(Some((episode, wrong))) = fill.play(rng, networks) else { break };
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

    /// The round, and the first row that the judge's choice gets wrong.
    fn play(&self, rng: &mut Rng, networks: Networks) -> Result<Option<(Round, Option<usize>)>> {
        let mut synthesizer = Synthesizer::new();
        for (row, typed) in &self.typed {
            synthesizer.add_example(&self.rows[*row].cells(), typed)?;
        }
        for row in self.others().take(self.shown) {
            synthesizer.add_input(&self.rows[row].cells())?;
        }
        synthesizer.with_column(Budget::default(), |column| {
            let (mut shortlist, _) =
                shortlist(gather::searches(column.request, column.survey, networks.search)?.searches);
            if shortlist.is_empty() {
                return Ok(None);
            }
            let case = order::case(column, &mut shortlist)?;
            let verdicts = Hearing { column, shortlist: &shortlist, case: &case }.before(networks.judge)?;
            let mut ranked: Vec<_> = verdicts.into_iter().zip(shortlist.iter().zip(case.rivals)).collect();
            ranked.sort_by(|a, b| b.0.right.total_cmp(&a.0.right));
            let (programs, rivals): (Vec<&Candidate>, _) =
                ranked.into_iter().map(|(_, (listed, rival))| (&listed.candidate, rival)).unzip();

            let doubting = Doubting {
                examples: column.request.examples,
                // Their probabilities are the judge's, and are filled in as it learns.
                programs: programs.iter().map(|program| (&program.expr, 0.0)).collect(),
                exceptions: &programs[0].exceptions,
                reaches_a_misfit: &|_| false,
                trials: &|_| Vec::new(),
            };
            let (mut describer, outputs) =
                (RowDescriber::new(&doubting, column.survey), self.outputs(&programs[0].expr));
            let is_wrong = |row: usize| outputs[row] != self.rows[row].output;
            let describe = |row: usize| (describer.features(row, &self.rows[row].cells()), is_wrong(row));
            let rows = doubted_rows(rng, self.others().take(self.shown).collect(), describe);
            let round = Round { case: Case { rivals, ..case }, truths: self.truths(&programs), rows };
            Ok(Some((round, self.others().find(|&row| is_wrong(row)))))
        })
    }

    fn outputs(&self, program: &Expr) -> Vec<String> {
        let (mut machine, code) = (Machine::default(), Code::of(program));
        self.rows.iter().map(|row| machine.output(&code, Scope::row(&row.cells())).unwrap_or_default()).collect()
    }

    fn truths(&self, programs: &[&Candidate]) -> Vec<Truth> {
        let truth = |program: &&Candidate| {
            let outputs = self.outputs(&program.expr);
            Truth::of(self.others().map(|row| (&*outputs[row], &*self.rows[row].output)))
        };
        let mut truths: Vec<Truth> = programs.iter().map(truth).collect();
        let is_a_slip = |index: &usize| self.typed[*index].1 != self.rows[self.typed[*index].0].output;
        let slips: Vec<usize> = (0..self.typed.len()).filter(is_a_slip).collect();
        // A program can also be right with the slip explained away. It counts only if there is no better one.
        if truths.iter().zip(programs).any(|(truth, program)| truth.is_right && program.exceptions == slips) {
            truths.iter_mut().zip(programs).for_each(|(truth, program)| truth.is_right &= program.exceptions == slips);
        }
        truths
    }
}
