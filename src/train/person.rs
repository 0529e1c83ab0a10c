//! Measures a filler as a person would meet it, on whole jobs.
//!
//! Each job is played twice, from its first row that has an output. *Correcting*, the person types the first wrong row,
//! again and again. *Trusting*, they type only the rows that are asked about.

use std::fmt::Write;
use std::time::Instant;

use super::generator::workbooks::sheet::Assignment;
use super::stock::make_all;
use crate::error::Result;
use crate::{Filler, Options, Table};

const MOST_TYPED: usize = 10;
const BUDGETS: [usize; 3] = [1, 3, 10];

#[derive(Default)]
struct Outcome {
    /// The examples after which every row was right, and after which some rule that was weighed would have been.
    solved_at: Option<usize>,
    weighed_at: Option<usize>,
    /// Trusting: whether the questions ended, and whether every row was right then.
    is_settled: bool,
    is_right: bool,
    milliseconds: Vec<f64>,
    /// What was learned in each round of correcting, and the row that it got wrong.
    log: String,
}

struct Game<'a> {
    filler: Filler,
    wanted: &'a [String],
    milliseconds: Vec<f64>,
}

impl<'a> Game<'a> {
    fn new(job: &'a Assignment, options: &Options) -> Result<Self> {
        let book = job.own.workbook(&job.others)?;
        let mut filler = Filler::new(options, &Table(book.own))?;
        filler.set_name(&job.name)?;
        book.others.into_iter().try_for_each(|(name, table)| filler.add_table(&name, &Table(table)))?;
        let mut game = Self { filler, wanted: &job.outputs, milliseconds: Vec::new() };
        game.give(job.outputs.iter().position(|output| !output.is_empty()).unwrap_or(0))?;
        Ok(game)
    }

    fn give(&mut self, row: usize) -> Result<()> {
        self.filler.set_output(row, &self.wanted[row])?;
        let start = Instant::now();
        self.filler.learn(None)?;
        self.milliseconds.push(1000.0 * start.elapsed().as_secs_f64());
        Ok(())
    }

    fn typed(&self) -> usize {
        self.milliseconds.len()
    }

    fn may_go_on(&self) -> bool {
        self.typed() < MOST_TYPED.min(self.wanted.len() / 2)
    }

    fn wrong_rows(&self, outputs: &[Option<String>]) -> Vec<usize> {
        let typed = self.filler.typed_rows();
        (0..outputs.len())
            .filter(|row| outputs[*row].as_deref().unwrap_or_default() != self.wanted[*row] && !typed.contains(row))
            .collect()
    }
}

fn play(job: &Assignment, options: &Options) -> Result<Outcome> {
    let (mut game, mut outcome) = (Game::new(job, options)?, Outcome::default());
    loop {
        let outputs = game.filler.outputs()?;
        let right = game.filler.outputs_of_each_rule().iter().position(|outputs| game.wrong_rows(outputs).is_empty());
        outcome.weighed_at = outcome.weighed_at.or(right.map(|_| game.typed()));
        let wrong = game.wrong_rows(&outputs);
        let right = right.map_or(String::new(), |place| format!(", right is number {}", place + 1));
        let (confidence, words) = (game.filler.confidence(), game.filler.program().describe());
        writeln!(outcome.log, "  {}: {} wrong at {confidence:.2}{right}. {words}", game.typed(), wrong.len())
            .unwrap_or_default();
        let Some(&row) = wrong.first() else {
            outcome.solved_at = Some(game.typed());
            break;
        };
        let (cells, given) = (job.own.row(row), outputs[row].as_deref().unwrap_or_default());
        writeln!(outcome.log, "     row {row} gave {given:?}, not {:?}: {cells:?}", job.outputs[row])
            .unwrap_or_default();
        if !game.may_go_on() {
            break;
        }
        game.give(row)?;
    }
    outcome.milliseconds = game.milliseconds;

    let mut game = Game::new(job, options)?;
    while let Some(row) = game.filler.question().filter(|_| game.may_go_on()) {
        game.give(row)?;
    }
    outcome.milliseconds.extend(&game.milliseconds);
    Ok(Outcome {
        is_settled: game.filler.question().is_none(),
        is_right: game.wrong_rows(&game.filler.outputs()?).is_empty(),
        ..outcome
    })
}

/// A line for each set. With `misses`, the rounds of each job that one example did not solve come first.
pub fn report(sets: &[(String, Vec<Assignment>)], options: &Options, misses: bool) -> Result<String> {
    let mut log = String::new();
    let mut table = format!(
        "{:<16}{:>6}{:>21}{:>21}{:>9}{:>9}{:>9}\n",
        "set", "jobs", "solved at 1/3/10", "weighed", "trusted", "silent", "p95 ms"
    );
    for (name, jobs) in sets {
        let played = make_all(&Vec::from_iter(0..jobs.len() as u64), |at| play(&jobs[at as usize], options));
        let outcomes = played.into_iter().map(|(_, outcome)| outcome).collect::<Result<Vec<Outcome>>>()?;
        for (at, (job, outcome)) in
            jobs.iter().zip(&outcomes).enumerate().filter(|(_, (_, outcome))| misses && outcome.solved_at != Some(1))
        {
            let solved = outcome.solved_at.map_or("unsolved".into(), |typed| format!("solved at {typed}"));
            write!(log, "{name} {}, {solved}: {:?} from {:?}\n{}", at + 1, job.name, job.own.names, outcome.log)
                .unwrap_or_default();
        }
        let percent = |counts: &dyn Fn(&Outcome) -> bool| {
            100.0 * outcomes.iter().filter(|outcome| counts(outcome)).count() as f64 / jobs.len() as f64
        };
        let mut figures = Vec::new();
        for at in [|outcome: &Outcome| outcome.solved_at, |outcome: &Outcome| outcome.weighed_at] {
            figures.extend(BUDGETS.map(|budget| {
                format!("{:>7.1}", percent(&|outcome| at(outcome).is_some_and(|typed| typed <= budget)))
            }));
        }
        figures.extend([true, false].map(|is_right| {
            format!("{:>9.1}", percent(&|outcome| outcome.is_settled && outcome.is_right == is_right))
        }));
        let mut times: Vec<f64> = outcomes.iter().flat_map(|outcome| outcome.milliseconds.clone()).collect();
        times.sort_by(f64::total_cmp);
        writeln!(table, "{name:<16}{:>6}{}{:>9.0}", jobs.len(), figures.concat(), times[times.len() * 95 / 100])
            .unwrap_or_default();
    }
    Ok(log + &table)
}
