//! Plays whole jobs through a filler, as a person would.
//!
//! Each job is played twice, from its first row that has an output. *Correcting*, the person types the first wrong row,
//! again and again. *Trusting*, they type only the rows that are asked about.

use std::fmt::Write;
use std::time::Instant;

use super::generator::workbooks::sheet::Assignment;
use crate::error::Result;
use crate::{Filler, Options, Table};

const MOST_TYPED: usize = 10;

/// The column after one learning.
pub struct Fill {
    pub typed: usize,
    pub confidence: f64,
    pub milliseconds: f64,
    /// The untyped rows, those of them that are wrong, and those that show a wrong value and not a blank.
    pub rows: usize,
    pub wrong: Vec<usize>,
    pub shown_wrong: usize,
    /// The place of a right rule among those that were weighed.
    pub right_rule: Option<usize>,
    pub asks: bool,
}

/// Each play has at least one fill.
pub struct Outcome {
    pub correcting: Vec<Fill>,
    pub trusting: Vec<Fill>,
    /// What was learned in each round of either, and the first row that it got wrong.
    pub logs: [String; 2],
}

struct Game<'a> {
    job: &'a Assignment,
    filler: Filler,
    fills: Vec<Fill>,
    log: String,
}

impl<'a> Game<'a> {
    /// `next` gives the row that is typed after each fill.
    fn play(job: &'a Assignment, options: &Options, next: fn(&Filler, &Fill) -> Option<usize>) -> Result<Self> {
        let book = job.own.workbook(&job.others)?;
        let mut filler = Filler::new(options, &Table(book.own))?;
        filler.set_name(&job.name)?;
        book.others.into_iter().try_for_each(|(name, table)| filler.add_table(&name, &Table(table)))?;
        let mut game = Self { job, filler, fills: Vec::new(), log: String::new() };
        let mut row = job.outputs.iter().position(|output| !output.is_empty());
        while let Some(typed) = row {
            let fill = game.give(typed)?;
            row = next(&game.filler, &fill).filter(|_| fill.typed < MOST_TYPED.min(job.outputs.len() / 2));
            game.fills.push(fill);
        }
        Ok(game)
    }

    fn give(&mut self, row: usize) -> Result<Fill> {
        let (filler, wanted) = (&mut self.filler, &self.job.outputs);
        filler.set_output(row, &wanted[row])?;
        let start = Instant::now();
        filler.learn(None)?;
        let milliseconds = 1000.0 * start.elapsed().as_secs_f64();

        let (typed, outputs) = (filler.typed_rows(), filler.outputs()?);
        let wrong_rows = |outputs: &[Option<String>]| -> Vec<usize> {
            let is_wrong = |row: &usize| outputs[*row].as_deref().unwrap_or_default() != wanted[*row];
            (0..outputs.len()).filter(is_wrong).filter(|row| !typed.contains(row)).collect()
        };
        let wrong = wrong_rows(&outputs);
        let fill = Fill {
            typed: typed.len(),
            confidence: filler.confidence(),
            milliseconds,
            rows: wanted.len() - typed.len(),
            shown_wrong: wrong
                .iter()
                .filter(|&&row| outputs[row].as_ref().is_some_and(|shown| !shown.is_empty()))
                .count(),
            wrong,
            right_rule: filler.outputs_of_each_rule().iter().position(|outputs| wrong_rows(outputs).is_empty()),
            asks: filler.question().is_some(),
        };
        self.note(row, &fill, &outputs).unwrap_or_default();
        Ok(fill)
    }

    fn note(&mut self, typed: usize, fill: &Fill, outputs: &[Option<String>]) -> std::fmt::Result {
        let right = fill.right_rule.map_or(String::new(), |place| format!(", right is number {}", place + 1));
        let (wrong, confidence, words) = (fill.wrong.len(), fill.confidence, self.filler.program().describe());
        writeln!(
            self.log,
            "  {}, row {typed}: {wrong} of {} wrong at {confidence:.2}{right}. {words}",
            fill.typed, fill.rows
        )?;
        let Some(&row) = fill.wrong.first() else { return Ok(()) };
        let (cells, given) = (self.job.own.row(row), outputs[row].as_deref().unwrap_or_default());
        writeln!(self.log, "     row {row} gave {given:?}, not {:?}: {cells:?}", self.job.outputs[row])
    }
}

pub fn play(job: &Assignment, options: &Options) -> Result<Outcome> {
    let correcting = Game::play(job, options, |_, fill| fill.wrong.first().copied())?;
    let trusting = Game::play(job, options, |filler, _| filler.question())?;
    Ok(Outcome { correcting: correcting.fills, trusting: trusting.fills, logs: [correcting.log, trusting.log] })
}
