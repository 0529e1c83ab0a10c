//! A run's recipe, its stages, and how far it has come.

use serde::{Deserialize, Serialize};

use super::curriculum::GrammarKind;

/// When a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Length {
    Steps(u64),
    /// Processor time, so that runs that share a machine still get equal budgets.
    CpuMinutes(f64),
}

/// Everything but the architecture that decides the weights.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    pub grammar: GrammarKind,
    pub seed: u64,
    pub length: Length,
    pub batch: usize,
    pub learning_rate: f32,
    /// The last part of the run, in which only the judge learns.
    #[serde(default)]
    pub judge_share: f64,
    /// How many real tables and real jobs it is given.
    #[serde(default)]
    pub tables: usize,
    #[serde(default)]
    pub jobs: usize,
    /// How many jobs are played for the judge, if that was chosen.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plays: Option<u64>,
}

impl Recipe {
    /// Unless it was chosen, enough for each round to be shown a few times.
    pub fn plays(&self) -> u64 {
        const SHOWINGS_OF_A_PLAY: f64 = 12.0;
        const PLAYS_OF_A_MINUTE: f64 = 500.0;
        let for_a_whole_run = match self.length {
            Length::Steps(steps) => steps as f64 * self.batch as f64 / SHOWINGS_OF_A_PLAY,
            Length::CpuMinutes(minutes) => minutes * PLAYS_OF_A_MINUTE,
        };
        self.plays.unwrap_or((for_a_whole_run * self.judge_share).ceil() as u64)
    }
}

/// What learns. The last three are the judge's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stage {
    #[default]
    Search,
    Price,
    Correction,
    /// Only the last layers, on plays that were kept out. This sets the confidence.
    Calibration,
}

/// Where each of the judge's stages ends, as a share of them all.
const ENDS: [(Stage, f64); 3] = [(Stage::Price, 0.2), (Stage::Correction, 0.92), (Stage::Calibration, 1.0)];

#[derive(Clone, Serialize, Deserialize)]
pub struct Progress {
    #[serde(flatten)]
    pub recipe: Recipe,
    pub steps_done: u64,
    pub cpu_seconds: f64,
    /// The stage of the latest step, and the steps before that stage.
    #[serde(default)]
    latest: (Stage, u64),
    /// The same of the weights that it started from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    from: Vec<serde_json::Value>,
}

impl Progress {
    pub fn new(recipe: Recipe, from: Vec<serde_json::Value>) -> Self {
        Self { recipe, steps_done: 0, cpu_seconds: 0.0, latest: Default::default(), from }
    }

    /// What a checkpoint says of itself. One that was written while a ranker or a selector learned has its search finished, and
    /// is put at the start of the judge that takes their place.
    pub fn read(text: &str) -> Option<Self> {
        #[derive(Deserialize)]
        struct Released {
            #[serde(default)]
            judge_steps: u64,
            /// The real tables of a run of the selector.
            selector: Option<usize>,
        }
        let (mut progress, released): (Self, Released) =
            (serde_json::from_str(text).ok()?, serde_json::from_str(text).ok()?);
        if let Some(tables) = released.selector {
            progress.recipe = Recipe { judge_share: 1.0, tables, ..progress.recipe };
            (progress.steps_done, progress.cpu_seconds) = (0, 0.0);
        } else if released.judge_steps > 0 {
            progress.steps_done = progress.steps_done.saturating_sub(released.judge_steps);
            if let Length::CpuMinutes(minutes) = progress.recipe.length {
                progress.cpu_seconds = (60.0 * minutes * (1.0 - progress.recipe.judge_share)).next_up();
            }
        }
        Some(progress)
    }

    pub fn share(&self) -> f64 {
        match self.recipe.length {
            Length::Steps(steps) => self.steps_done as f64 / steps.max(1) as f64,
            Length::CpuMinutes(minutes) => self.cpu_seconds / (60.0 * minutes),
        }
    }

    /// The stage of the next step, and the share of it that is done.
    pub fn stage(&self) -> (Stage, f64) {
        let (share, first) = (self.share(), 1.0 - self.recipe.judge_share);
        if share < first || self.recipe.judge_share == 0.0 {
            return (Stage::Search, share / first);
        }
        let share = (share - first) / self.recipe.judge_share;
        let place = ENDS.iter().position(|(_, end)| share < *end).unwrap_or(ENDS.len() - 1);
        let start = place.checked_sub(1).map_or(0.0, |before| ENDS[before].1);
        (ENDS[place].0, (share - start) / (ENDS[place].1 - start))
    }

    /// The steps of that stage so far.
    pub fn step(&self) -> u64 {
        if self.latest.0 == self.stage().0 { self.steps_done - self.latest.1 } else { 0 }
    }

    /// In each stage: a short warm-up, a plateau, and a straight line down to zero over the second half.
    pub fn rate(&self) -> f32 {
        /// The pricer is small and its stage short, so it learns so much faster.
        const OF_THE_PRICE: f64 = 5.0;
        let (stage, share) = self.stage();
        let warm = ((self.step() + 1) as f64 / 100.0).max(20.0 * share).min(1.0);
        let height = if stage == Stage::Price { OF_THE_PRICE } else { 1.0 };
        self.recipe.learning_rate * (height * warm * (2.0 * (1.0 - share)).min(1.0)) as f32
    }

    pub fn advance(&mut self, seconds: f64) {
        self.latest = (self.stage().0, self.steps_done - self.step());
        self.steps_done += 1;
        self.cpu_seconds += seconds;
    }
}
