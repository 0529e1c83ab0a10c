//! The arguments of `nsps eval`, and the tables that it prints.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use indicatif::ProgressIterator;
use strum::VariantNames;

use super::figures;
use super::generator::workbooks::sheet::{Assignment, read_jobs};
use super::generator::workbooks::workbook;
use super::lost::Lost;
use super::play::{self, BUDGETS, Outcome, RATED_ROUNDS, Task};
use super::schedule::Recipe;
use super::train_command::DeviceName;
use super::workload::generated_tasks;
use crate::api::options::Loaded;
use crate::error::{Error, Result};
use crate::model::weights::Weights;
use crate::paper::data::{Split, stream};
use crate::paper::decoder::AnyNetwork;
use crate::paper::measure::{self, Attempt};
use crate::{Model, Options, Strategy};

#[derive(Clone, Copy, ValueEnum)]
enum StrategyName {
    Guided,
    Neural,
    Symbolic,
}

/// Measure a model: on task files, or on generated tasks, by their kind, if there are none
#[derive(Args)]
pub struct EvalArgs {
    /// Files with one task a line: {"name": …, "rows": [{"inputs": […], "output": …}, …]}
    files: Vec<PathBuf>,
    /// Weights to use in place of the embedded ones
    #[arg(long)]
    model: Option<PathBuf>,
    /// Guided and symbolic fill columns; neural is measured as in the paper
    #[arg(long, value_enum, default_value = "guided")]
    strategy: StrategyName,
    /// How many tasks to generate
    #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    tasks: u32,
    /// The most samples that the neural strategy draws
    #[arg(long, default_value_t = 300)]
    samples: usize,
    /// List what went wrong in each task that one example did not solve; for neural, the files' unsolved tasks
    #[arg(long)]
    misses: bool,
    /// Play a filler on whole jobs, whose lines may also have "names", a "target" and further "tables"
    #[arg(long, conflicts_with_all = ["strategy", "lost"])]
    filler: bool,
    /// Withhold the names of all columns from the filler, to see what they add
    #[arg(long, requires = "filler")]
    nameless: bool,
    /// Write the filler's reliability plot, in SVG
    #[arg(long, value_name = "FILE", requires = "filler")]
    plot: Option<PathBuf>,
    /// Count where the right program is lost: in the language, the graph, a menu, the beam or the judge
    #[arg(long)]
    lost: bool,
    /// Where the model runs
    #[arg(long, value_enum, default_value = "cpu")]
    device: DeviceName,
}

const STRONG_DOUBT: f64 = 0.2;

fn by_kind(tasks: Vec<Task>) -> Vec<(String, Vec<Task>)> {
    let mut kinds = BTreeMap::<String, Vec<Task>>::new();
    for task in tasks {
        kinds.entry(task.kind.to_owned()).or_default().push(task);
    }
    kinds.into_iter().collect()
}

fn percent(count: usize, total: usize) -> String {
    if total == 0 { "-".into() } else { format!("{:.1}%", 100.0 * count as f64 / total as f64) }
}

fn line(label: &str, cells: impl IntoIterator<Item = String>) -> String {
    cells.into_iter().fold(format!("{label:<32}"), |line, cell| format!("{line}{cell:>9}")) + "\n"
}

impl EvalArgs {
    /// Prints a table on standard output.
    pub fn run(self) -> Result<()> {
        let model = match &self.model {
            Some(path) => Model::load(path, self.device.into())?,
            None => Model::embedded(self.device.into())?,
        };
        let strategy = [Strategy::Guided, Strategy::Neural, Strategy::Symbolic][self.strategy as usize];
        let options = Options::new().model(&model).strategy(strategy);
        options.serving_model()?;
        let sets = if self.filler { Vec::new() } else { self.sets(play::read_tasks)? };
        let report = match &*model.loaded {
            _ if self.filler => self.through_a_filler(&options)?,
            Loaded::Paper(network) if strategy == Strategy::Neural => self.as_in_the_paper(network, &sets)?,
            _ if sets.is_empty() => self.as_a_person(&options, &by_kind(generated_tasks(self.tasks as usize)))?,
            _ => self.as_a_person(&options, &sets)?,
        };
        std::io::stdout().write_all(report.as_bytes()).map_err(|error| Error::io(Path::new("standard output"), error))
    }

    /// Each file's name, with what it holds.
    fn sets<T>(&self, read: fn(&Path) -> Result<Vec<T>>) -> Result<Vec<(String, Vec<T>)>> {
        let named =
            |path: &PathBuf| Ok((path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), read(path)?));
        self.files.iter().map(named).collect()
    }

    fn through_a_filler(&self, options: &Options) -> Result<String> {
        let mut sets = self.sets(read_jobs)?;
        if sets.is_empty() {
            let job = |index: u32| workbook(&mut stream(1, Split::Validation, index.into()), &[], &[]);
            sets.push(("generated".into(), (0..self.tasks).map(job).collect()));
        }
        if self.nameless {
            sets.iter_mut().flat_map(|(_, jobs)| jobs).for_each(Assignment::forget_names);
        }
        let played = figures::play_all(&sets, options)?;
        if let Some(path) = &self.plot {
            std::fs::write(path, figures::plot(&played).unwrap_or_default()).map_err(|error| Error::io(path, error))?;
        }
        let misses = if self.misses { figures::misses(&sets, &played) } else { String::new() };
        Ok(misses + &figures::table(&played))
    }

    fn as_a_person(&self, options: &Options, sets: &[(String, Vec<Task>)]) -> Result<String> {
        let headings = BUDGETS
            .map(|budget| format!("at {budget}"))
            .into_iter()
            .chain(["median", "p95", "caught", "alarms", "caught*", "alarms*"].map(String::from));
        let (mut report, mut misses, mut all) =
            (line("set", std::iter::once("tasks".into()).chain(headings)), String::new(), Vec::new());
        for (name, tasks) in sets {
            let outcomes =
                tasks.iter().progress().map(|task| play::play(task, options, self.lost)).collect::<Result<Vec<_>>>()?;
            for (task, outcome) in
                tasks.iter().zip(&outcomes).filter(|(_, outcome)| self.misses && outcome.solved_at != Some(1))
            {
                let result = outcome.solved_at.map_or("unsolved".into(), |examples| format!("solved at {examples}"));
                let lost: String =
                    outcome.lost.iter().map(|&lost| format!(", {}", Lost::VARIANTS[lost as usize])).collect();
                misses += &format!("{}: {result}{lost}\n    {}\n", task.name, outcome.misses.join("\n    "));
            }
            report += &summary(name, &outcomes);
            all.extend(outcomes);
        }
        report += &summary("all", &all);
        report += "\nmedian, p95: milliseconds for one synthesis\n";
        report +=
            "caught: of the columns that one example leaves wrong, those whose first doubtful row is a wrong one\n";
        report += "alarms: of the columns that one example gets wholly right, those with a doubtful row\n";
        report += &format!("*: the same, counting only doubts that score {STRONG_DOUBT} or more\n");
        let losses = if self.lost { losses(&all) } else { String::new() };
        Ok(report + &reliability(&all) + &losses + &misses)
    }

    fn as_in_the_paper(&self, network: &AnyNetwork, sets: &[(String, Vec<Task>)]) -> Result<String> {
        const EXAMPLES: usize = 5;
        let counts: Vec<usize> = [1, 10, 50, 100, 200, 300, 500, 1000, 2000]
            .into_iter()
            .filter(|&n| n < self.samples)
            .chain([self.samples])
            .collect();
        let mut report =
            line("set", ["tasks".into(), "1-best".into()].into_iter().chain(counts.iter().map(usize::to_string)));
        let mut row = |label: &str, attempts: &[&Attempt]| {
            let share = |solved: &dyn Fn(&Attempt) -> bool| {
                percent(attempts.iter().filter(|attempt| solved(attempt)).count(), attempts.len())
            };
            let sampled =
                counts.iter().map(|&count| share(&|attempt| attempt.first_fit.is_some_and(|index| index < count)));
            report +=
                &line(label, [attempts.len().to_string(), share(&|attempt| attempt.best)].into_iter().chain(sampled));
        };
        for (label, seen) in
            [("seen programs", true), ("unseen programs", false)].into_iter().filter(|_| sets.is_empty())
        {
            let recipe =
                self.model.as_deref().map(Weights::read).transpose()?.map(|weights| weights.recipe).unwrap_or_default();
            let seed = serde_json::from_str::<Recipe>(&recipe)
                .map_err(|error| Error::invalid(format!("the model's recipe: {error}")))?
                .seed;
            let attempt = |index: u32| {
                measure::attempt(network, &measure::task(seen, seed, index.into()).examples, self.samples, index.into())
            };
            row(
                label,
                &(0..self.tasks).progress().map(attempt).collect::<Result<Vec<_>>>()?.iter().collect::<Vec<_>>(),
            );
        }
        let mut misses = String::new();
        for (name, tasks) in sets {
            let mut attempts = Vec::new();
            for task in tasks.iter().progress() {
                let examples: Vec<_> =
                    task.rows.iter().take(EXAMPLES).map(|row| (row.inputs.join("|"), row.output.clone())).collect();
                let attempt = measure::attempt(network, &examples, self.samples, 0)?;
                let small = measure::is_expressible(&examples);
                if self.misses && !attempt.best && attempt.first_fit.is_none() {
                    misses += &format!("{}: {} program of size 13 fits\n", task.name, if small { "a" } else { "no" });
                }
                attempts.push((attempt, small));
            }
            row(name, &attempts.iter().map(|(attempt, _)| attempt).collect::<Vec<_>>());
            row(
                &format!("{name}, size 13"),
                &attempts.iter().filter(|(_, small)| *small).map(|(attempt, _)| attempt).collect::<Vec<_>>(),
            );
        }
        Ok(report + &misses)
    }
}

/// For each of the first rounds, the share of all tasks whose right program is lost at each place.
fn losses(outcomes: &[Outcome]) -> String {
    let mut report = format!("\n{}", line("lost in the", Lost::VARIANTS.iter().map(|&place| place.into())));
    for round in 0..RATED_ROUNDS {
        let at = |place: usize| {
            outcomes
                .iter()
                .filter(|outcome| outcome.lost.get(round).is_some_and(|&lost| lost as usize == place))
                .count()
        };
        let shares = (0..Lost::VARIANTS.len()).map(|place| percent(at(place), outcomes.len()));
        report += &line(&format!("with {} example(s)", round + 1), shares);
    }
    report
}

/// How often the fills in each band of confidence were right on every row.
fn reliability(outcomes: &[Outcome]) -> String {
    const BANDS: usize = 10;
    let band_of = |confidence: f64| ((confidence * BANDS as f64) as usize).min(BANDS - 1);
    let heading = format!("confidence, to {RATED_ROUNDS} examples");
    let mut report = format!("\n{}", line(&heading, ["fills", "stated", "right"].map(String::from)));
    for band in 0..BANDS {
        let all = outcomes.iter().flat_map(|outcome| &outcome.confidences);
        let fills: Vec<&(f64, bool)> = all.filter(|(confidence, _)| band_of(*confidence) == band).collect();
        if fills.is_empty() {
            continue;
        }
        let stated = 100.0 * fills.iter().map(|(confidence, _)| confidence).sum::<f64>() / fills.len() as f64;
        let right = fills.iter().filter(|(_, is_right)| *is_right).count();
        report += &line(
            &format!("{}% to {}%", 100 * band / BANDS, 100 * (band + 1) / BANDS),
            [fills.len().to_string(), format!("{stated:.1}%"), percent(right, fills.len())],
        );
    }
    report
}

fn summary(label: &str, outcomes: &[Outcome]) -> String {
    let mut times: Vec<_> = outcomes.iter().flat_map(|outcome| &outcome.times).collect();
    times.sort_unstable();
    let time = |share: f64| format!("{:.1}", 1000.0 * times[(share * (times.len() - 1) as f64) as usize].as_secs_f64());
    let solved = |budget| outcomes.iter().filter(|outcome| outcome.solved_at.is_some_and(|at| at <= budget)).count();
    let rounds =
        |right: bool| outcomes.iter().filter_map(move |outcome| outcome.first_round.filter(|round| round.0 == right));
    let doubts = [0.0, STRONG_DOUBT].map(|least| {
        let offered = |right: bool| rounds(right).filter_map(|round| round.1).filter(move |doubt| doubt.1 >= least);
        [
            percent(offered(false).filter(|doubt| doubt.0).count(), rounds(false).count()),
            percent(offered(true).count(), rounds(true).count()),
        ]
    });
    let shares = BUDGETS.map(|budget| percent(solved(budget), outcomes.len()));
    line(
        label,
        std::iter::once(outcomes.len().to_string()).chain(shares).chain([time(0.5), time(0.95)]).chain(doubts.concat()),
    )
}
