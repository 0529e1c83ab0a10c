//! The arguments of `nsps train` and `nsps eval`, and the tables that `eval` prints.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use indicatif::ProgressIterator;

use super::curriculum::GrammarKind;
use super::paper_eval::{self, Attempt};
use super::play::{self, BUDGETS, Outcome, Task};
use super::trainer::{Length, Recipe, Run};
use super::workload::generated_tasks;
use crate::error::{Error, Result};
use crate::model::config::{ConditionerKind, Config, DecoderKind, EncoderKind, Site};
use crate::model::weights::Weights;
use crate::{Device, Model, Options, Strategy};

#[derive(Clone, Copy, ValueEnum)]
enum DeviceName {
    Cpu,
    Cuda,
    Metal,
}

impl From<DeviceName> for Device {
    fn from(name: DeviceName) -> Self {
        [Device::Cpu, Device::Cuda, Device::Metal][name as usize]
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum StrategyName {
    Guided,
    Neural,
    Symbolic,
}

/// Train a model on generated tasks
#[derive(Args)]
pub struct TrainArgs {
    /// Where to write the weights; a checkpoint is kept beside them until the run ends
    #[arg(short, long)]
    out: PathBuf,
    /// The language that the model writes
    #[arg(long, value_enum, default_value = "product")]
    grammar: GrammarKind,
    /// How many batches to learn from
    #[arg(long, default_value_t = 22_000, value_parser = clap::value_parser!(u64).range(1..))]
    steps: u64,
    /// Train for this much processor time instead
    #[arg(long, conflicts_with = "steps")]
    minutes: Option<f64>,
    /// Tasks in a batch
    #[arg(long, default_value_t = 16, value_parser = clap::value_parser!(u16).range(1..=4096))]
    batch: u16,
    /// The learning rate at its height
    #[arg(long, default_value_t = 0.0015)]
    learning_rate: f32,
    /// Decides the first weights and every task
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Carry on from the checkpoint, if there is one
    #[arg(long)]
    resume: bool,
    /// Write the checkpoint and stop after so many steps
    #[arg(long, value_name = "STEPS")]
    pause_after: Option<u64>,
    /// Start from these weights
    #[arg(long, value_name = "FILE")]
    init: Option<PathBuf>,
    /// Where to train
    #[arg(long, value_enum, default_value = "cpu")]
    device: DeviceName,
    #[command(flatten, next_help_heading = "Architecture (the defaults are those of the grammar's shipped model)")]
    architecture: Architecture,
}

#[derive(Args)]
struct Architecture {
    /// How examples are encoded
    #[arg(long, value_enum)]
    encoder: Option<EncoderKind>,
    /// What writes the program
    #[arg(long, value_enum)]
    decoder: Option<DecoderKind>,
    /// Where the encoding enters the R3NN: one or more, with commas
    #[arg(long, value_enum, value_delimiter = ',')]
    conditioning: Option<Vec<Site>>,
    /// The network that joins the encoding to the leaves
    #[arg(long, value_enum)]
    conditioner: Option<ConditionerKind>,
    /// Leave out the bidirectional LSTM over the leaves
    #[arg(long)]
    no_leaf_lstm: bool,
    /// The size of a tree node's vector
    #[arg(long)]
    width: Option<usize>,
    /// The hidden size of the encoder's LSTMs
    #[arg(long)]
    hidden: Option<usize>,
    /// The depth of the encoder's LSTMs
    #[arg(long)]
    layers: Option<usize>,
    /// The size of the examples' encoding
    #[arg(long)]
    encoding: Option<usize>,
}

impl TrainArgs {
    /// Trains, reporting on standard error.
    pub fn run(self) -> Result<()> {
        let (base, wanted) = (self.grammar.default_config(), self.architecture);
        let config = Config {
            encoder: wanted.encoder.unwrap_or(base.encoder),
            decoder: wanted.decoder.unwrap_or(base.decoder),
            conditioning: wanted.conditioning.unwrap_or(base.conditioning),
            conditioner: wanted.conditioner.unwrap_or(base.conditioner),
            leaf_lstm: !wanted.no_leaf_lstm,
            width: wanted.width.unwrap_or(base.width),
            hidden: wanted.hidden.unwrap_or(base.hidden),
            layers: wanted.layers.unwrap_or(base.layers),
            encoding: wanted.encoding.unwrap_or(base.encoding),
            window: base.window,
        };
        if ![self.minutes.unwrap_or(1.0), self.learning_rate.into()]
            .iter()
            .all(|value| value.is_finite() && *value > 0.0)
        {
            return Err(Error::invalid("--minutes and --learning-rate must be above zero"));
        }
        let length = self.minutes.map_or(Length::Steps(self.steps), Length::CpuMinutes);
        let recipe = Recipe {
            grammar: self.grammar,
            seed: self.seed,
            length,
            batch: self.batch.into(),
            learning_rate: self.learning_rate,
        };
        let Self { out, init, resume, pause_after, .. } = self;
        Run { config, recipe, device: self.device.into(), out, init, resume, pause_after }.train()
    }
}

/// Measure a model: on task files, or on generated tasks if there are none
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
    /// List what went wrong in each task that one example did not solve
    #[arg(long)]
    misses: bool,
    /// Where the model runs
    #[arg(long, value_enum, default_value = "cpu")]
    device: DeviceName,
}

fn percent(count: usize, total: usize) -> String {
    if total == 0 { "-".into() } else { format!("{:.1}%", 100.0 * count as f64 / total as f64) }
}

fn line(label: &str, cells: impl IntoIterator<Item = String>) -> String {
    cells.into_iter().fold(format!("{label:<24}"), |line, cell| format!("{line}{cell:>9}")) + "\n"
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
        let mut sets = Vec::new();
        for path in &self.files {
            sets.push((path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), play::read_tasks(path)?));
        }
        let report = match strategy {
            Strategy::Neural => self.as_in_the_paper(&model, &sets)?,
            _ if sets.is_empty() => {
                self.as_a_person(&options, &[("generated".into(), generated_tasks(self.tasks as usize))])?
            }
            _ => self.as_a_person(&options, &sets)?,
        };
        std::io::stdout().write_all(report.as_bytes()).map_err(|error| Error::io(Path::new("standard output"), error))
    }

    fn as_a_person(&self, options: &Options, sets: &[(String, Vec<Task>)]) -> Result<String> {
        let headings = BUDGETS
            .map(|budget| format!("at {budget}"))
            .into_iter()
            .chain(["median", "p95", "caught", "alarms"].map(String::from));
        let (mut report, mut misses, mut all) =
            (line("set", std::iter::once("tasks".into()).chain(headings)), String::new(), Vec::new());
        for (name, tasks) in sets {
            let outcomes = tasks.iter().progress().map(|task| play::play(task, options)).collect::<Result<Vec<_>>>()?;
            for (task, outcome) in
                tasks.iter().zip(&outcomes).filter(|(_, outcome)| self.misses && outcome.solved_at != Some(1))
            {
                let result = outcome.solved_at.map_or("unsolved".into(), |examples| format!("solved at {examples}"));
                misses += &format!("{}: {result}\n    {}\n", task.name, outcome.misses.join("\n    "));
            }
            report += &summary(name, &outcomes);
            all.extend(outcomes);
        }
        report += &summary("all", &all);
        report += "\nmedian, p95: milliseconds for one synthesis\n";
        report +=
            "caught: of the columns that one example leaves wrong, those whose first doubtful row is a wrong one\n";
        report += "alarms: of the columns that one example gets wholly right, those with a doubtful row\n";
        Ok(report + &misses)
    }

    fn as_in_the_paper(&self, model: &Model, sets: &[(String, Vec<Task>)]) -> Result<String> {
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
                paper_eval::attempt(
                    &model.0,
                    &paper_eval::task(seen, seed, index.into()).examples,
                    self.samples,
                    index.into(),
                )
            };
            row(
                label,
                &(0..self.tasks).progress().map(attempt).collect::<Result<Vec<_>>>()?.iter().collect::<Vec<_>>(),
            );
        }
        for (name, tasks) in sets {
            let mut attempts = Vec::new();
            for task in tasks.iter().progress() {
                let examples: Vec<_> =
                    task.rows.iter().take(EXAMPLES).map(|row| (row.inputs.join("|"), row.output.clone())).collect();
                attempts.push((
                    paper_eval::attempt(&model.0, &examples, self.samples, 0)?,
                    paper_eval::is_expressible(&examples),
                ));
            }
            row(name, &attempts.iter().map(|(attempt, _)| attempt).collect::<Vec<_>>());
            row(
                &format!("{name}, size 13"),
                &attempts.iter().filter(|(_, small)| *small).map(|(attempt, _)| attempt).collect::<Vec<_>>(),
            );
        }
        Ok(report)
    }
}

fn summary(label: &str, outcomes: &[Outcome]) -> String {
    let mut times: Vec<_> = outcomes.iter().flat_map(|outcome| &outcome.times).collect();
    times.sort_unstable();
    let time = |share: f64| format!("{:.1}", 1000.0 * times[(share * (times.len() - 1) as f64) as usize].as_secs_f64());
    let solved = |budget| outcomes.iter().filter(|outcome| outcome.solved_at.is_some_and(|at| at <= budget)).count();
    let rounds =
        |right: bool| outcomes.iter().filter_map(move |outcome| outcome.first_round.filter(|round| round.0 == right));
    let caught = percent(rounds(false).filter(|round| round.1 == Some(true)).count(), rounds(false).count());
    let alarms = percent(rounds(true).filter(|round| round.1.is_some()).count(), rounds(true).count());
    let shares = BUDGETS.map(|budget| percent(solved(budget), outcomes.len()));
    line(
        label,
        std::iter::once(outcomes.len().to_string()).chain(shares).chain([time(0.5), time(0.95), caught, alarms]),
    )
}
