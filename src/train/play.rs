//! Plays tasks as a person fills a column: give the first row's output, then correct the first wrong row, and so on.

use std::path::Path;
use std::time::{Duration, Instant};

use serde::Deserialize;

use super::generator::Row;
use super::lost::{Lost, before_the_judge};
use crate::bounds;
use crate::error::{Error, ErrorKind, Result};
use crate::{Options, Program, Synthesizer};

/// A column with every row's output.
#[derive(Deserialize)]
pub struct Task {
    /// What reports call it.
    pub name: String,
    /// The kind of a generated task.
    #[serde(skip)]
    pub kind: &'static str,
    /// At least one.
    pub rows: Vec<Row>,
}

/// Reads one task a line.
pub fn read_tasks(path: &Path) -> Result<Vec<Task>> {
    let text = std::fs::read_to_string(path).map_err(|error| Error::io(path, error))?;
    let parse = |(index, line): (usize, &str)| {
        let task = serde_json::from_str::<Task>(line).map_err(|error| error.to_string());
        task.and_then(|task| if task.rows.len() < 2 { Err("a task needs two rows or more".into()) } else { Ok(task) })
            .map_err(|cause| Error::invalid(format!("{}, line {}: {cause}", path.display(), index + 1)))
    };
    let lines = text.trim_start_matches('\u{feff}').lines().enumerate().filter(|(_, line)| !line.trim().is_empty());
    let tasks = lines.map(parse).collect::<Result<Vec<_>>>()?;
    if tasks.is_empty() { Err(Error::invalid(format!("{} holds no tasks", path.display()))) } else { Ok(tasks) }
}

/// The rounds whose confidence is checked.
pub const RATED_ROUNDS: usize = 3;
pub const BUDGETS: [usize; 5] = [1, 2, 3, 5, 10];

#[derive(Default)]
pub struct Outcome {
    /// The examples after which every row was right.
    pub solved_at: Option<usize>,
    pub times: Vec<Duration>,
    /// With one example: whether every row was right, and for the first row offered for checking, whether it was
    /// wrong and its score.
    pub first_round: Option<(bool, Option<(bool, f64)>)>,
    /// For each of the first rounds: the confidence, and whether every row was right.
    pub confidences: Vec<(f64, bool)>,
    /// What went wrong in each round.
    pub misses: Vec<String>,
    /// If that was asked for, where the right program was lost in each of the first rounds that went wrong.
    pub lost: Vec<Lost>,
}

pub fn play(task: &Task, options: &Options, traces_losses: bool) -> Result<Outcome> {
    const OTHER_ROWS: usize = 200;
    let (mut outcome, mut given) = (Outcome::default(), vec![0]);
    while given.len() <= BUDGETS[4] && given.len() < task.rows.len() {
        let start = Instant::now();
        let mut synthesizer = Synthesizer::with_options(options)?;
        let others: Vec<usize> = (0..task.rows.len()).filter(|row| !given.contains(row)).take(OTHER_ROWS).collect();
        given.iter().try_for_each(|&row| synthesizer.add_example(&task.rows[row].cells(), &task.rows[row].output))?;
        others.iter().try_for_each(|&row| synthesizer.add_input(&task.rows[row].cells()))?;
        let ranking = synthesizer.rank(if traces_losses { bounds::RANKED } else { 1 }, None);
        outcome.times.push(start.elapsed());
        let ranking = match ranking {
            Err(error) if matches!(error.kind(), ErrorKind::NoProgram | ErrorKind::Timeout) => {
                outcome.misses.push(error.to_string());
                break;
            }
            other => other?,
        };
        let program: &Program = &ranking.programs()[0].0;
        let output = |row: usize| program.run(&task.rows[row].cells()).ok().flatten();
        let is_wrong = |row: usize| output(row).unwrap_or_default() != task.rows[row].output;
        let wrong = (0..task.rows.len()).find(|&row| is_wrong(row));
        if given.len() <= RATED_ROUNDS {
            outcome.confidences.push((ranking.confidence(), wrong.is_none()));
        }
        if given.len() == 1 {
            let offered =
                synthesizer.doubts(&ranking, 1, None)?.first().map(|doubt| (is_wrong(others[doubt.row]), doubt.score));
            outcome.first_round = Some((wrong.is_none(), offered));
        }
        let Some(row) = wrong else {
            outcome.solved_at = Some(given.len());
            break;
        };
        if traces_losses && given.len() <= RATED_ROUNDS {
            let is_right = |(program, _): &(Program, f64)| {
                task.rows.iter().all(|row| program.run(&row.cells()).ok().flatten().unwrap_or_default() == row.output)
            };
            let wrong: Vec<usize> = (0..task.rows.len()).filter(|&row| is_wrong(row)).collect();
            let is_ranked = ranking.programs().iter().any(is_right);
            outcome.lost.push(if is_ranked { Lost::Judge } else { before_the_judge(&task.rows, &given, &wrong) });
        }
        let text = program.to_string();
        let (Row { inputs, output: wanted }, tree) = (&task.rows[row], text.lines().nth(1).unwrap_or_default());
        outcome.misses.push(format!("{inputs:?} gave {:?}, not {wanted:?}: {tree}", output(row).unwrap_or_default()));
        given.push(row);
    }
    Ok(outcome)
}
