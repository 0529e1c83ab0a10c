//! The features by which one row is doubted, and the search of a whole column for the most doubtful.
//!
//! Every row is run through the first program, and sorted by the outlines of its cells in use and of its output. Only
//! the first rows of each such shape are compared in full and run through the rivals, unless those raise doubts that
//! are still wanted. So a long column costs little more than filling it.

use rustc_hash::FxHashMap;

use super::candidates::{columns_in_use, ordinary};
use super::looks::{ExampleLooks, RowLook};
use super::unread::BareValues;
use crate::bounds;
use crate::budget::Budget;
use crate::deduce::sheet::Labelled;
use crate::error::{Error, Result};
use crate::features::ranking::{Feature, Part};
use crate::features::values::{Amount, UpTo};
use crate::lang::Expr;
use crate::model::chances::sigmoid;
use crate::model::doubter::Doubter;
use crate::model::judge::Verdict;
use crate::run::{Code, Machine, Scope};
use crate::search::inputs::Surveyed;
use crate::text::keys::Keys;
use crate::text::shape::{digest, outline};

/// What a ranking knows that bears on its rows.
pub struct Doubting<'a> {
    pub examples: &'a [Labelled<'a>],
    /// The likeliest first, each with its probability.
    pub programs: Vec<(&'a Expr, f64)>,
    /// Those of the first program.
    pub exceptions: &'a [usize],
    /// Whether a row's context has passed over a cell that it could not read.
    pub reaches_a_misfit: &'a dyn Fn(usize) -> bool,
    /// What a filler knows of a row besides: which of its traits no example has.
    pub trials: &'a dyn Fn(usize) -> Vec<u16>,
}

/// The features of one row, but for those that depend on the judge's verdict.
#[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct RowFeatures {
    pub features: Vec<u16>,
    pub is_undefined: bool,
    pub has_unread_text: bool,
    /// The places among the programs of those that give it another output.
    pub dissenters: Vec<usize>,
}

impl RowFeatures {
    /// `probabilities` are those of the programs.
    pub fn dissent(&self, probabilities: &[f64]) -> f64 {
        self.dissenters.iter().fold(0.0, |sum, &place| sum + probabilities[place])
    }

    /// All that the doubts are told. The `verdict` is the first program's.
    pub fn told(&self, probabilities: &[f64], verdict: Option<Verdict>) -> Vec<u16> {
        let (right, junk) = verdict.map_or((f64::NAN, f64::NAN), |verdict| (verdict.right, verdict.junk));
        let (dissent, of_rivals) = (self.dissent(probabilities), probabilities.iter().take(bounds::RANKED).skip(1));
        let further = [
            Feature::Dissent(Part(dissent)),
            Feature::DissentAmongRivals(Part(dissent / of_rivals.sum::<f64>())),
            Feature::Confidence(Part(right)),
            Feature::Junk(Part(junk)),
        ];
        self.features.iter().copied().chain(further.map(Feature::id)).collect()
    }
}

pub struct RowDescriber<'a> {
    doubting: &'a Doubting<'a>,
    /// Of the first few programs.
    codes: Vec<Code<'a>>,
    standard: ExampleLooks,
    bare_values: BareValues<'a>,
    /// The part of the rows that has each outline of output.
    commonness: FxHashMap<u64, f64>,
    machine: Machine,
    keys: Keys,
    output: String,
    rival_output: String,
}

impl<'a> RowDescriber<'a> {
    pub fn new(doubting: &'a Doubting<'a>, survey: &[Surveyed]) -> Self {
        let columns = columns_in_use(doubting.programs[0].0, doubting.examples[0].0.len());
        let mut describer = Self {
            doubting,
            codes: doubting.programs.iter().take(bounds::RANKED).map(|(expr, _)| Code::of(expr)).collect(),
            standard: ExampleLooks::new(&ordinary(doubting.examples, doubting.exceptions), columns),
            bare_values: BareValues::of(doubting.programs[0].0, doubting.examples, &mut Keys::default()),
            commonness: FxHashMap::default(),
            machine: Machine::default(),
            keys: Keys::default(),
            output: String::new(),
            rival_output: String::new(),
        };
        let total: f64 = survey.iter().map(|row| row.weight).sum();
        for row in survey {
            describer.run(&row.cells);
            let outline = rough_outline(&describer.output);
            *describer.commonness.entry(outline).or_default() += row.weight / total;
        }
        describer
    }

    /// Runs the first program, and says whether it has an output.
    fn run(&mut self, cells: &[&str]) -> bool {
        self.output.clear();
        self.machine.run(&self.codes[0], Scope::row(cells), &mut self.output).is_ok()
    }

    fn shape(&mut self, cells: &[&str]) -> u64 {
        let written = (self.run(cells), rough_outline(&self.output), (self.output.len() + 1).ilog2());
        let read = self.standard.columns.iter().take(bounds::COLUMNS).map(|&column| rough_outline(cells[column]));
        read.fold(digest(written), |sum, outline| digest((sum, outline)))
    }

    pub fn features(&mut self, row: usize, cells: &[&str]) -> RowFeatures {
        let is_defined = self.run(cells);
        let look = RowLook::of(cells, &self.standard.columns, &mut self.keys);
        let comparison = self.standard.compare(&look, is_defined.then_some(&self.output), &mut self.keys);
        let mut dissenters = Vec::new();
        for (place, rival) in self.codes.iter().enumerate().skip(1) {
            self.rival_output.clear();
            self.machine.run(rival, Scope::row(cells), &mut self.rival_output).unwrap_or_default();
            if self.rival_output != self.output {
                dissenters.push(place);
            }
        }
        let commonness = self.commonness.get(&rough_outline(&self.output)).copied().unwrap_or(0.0);
        let mut features = vec![
            Feature::Examples(Amount(self.doubting.examples.len())),
            Feature::Dissenters(UpTo(dissenters.len())),
            Feature::RowStrangeness(Part(comparison.row_strangeness)),
            Feature::OutputStrangeness(Part(comparison.output_strangeness)),
            Feature::OutputCommonness(Part(commonness)),
        ];
        features.extend(comparison.oddities().map(Feature::Has));
        let has_unread_text = is_defined && self.bare_values.leave_text_unread(cells, &mut self.keys);
        let features = features.into_iter().map(Feature::id).chain((self.doubting.trials)(row)).collect();
        RowFeatures { features, is_undefined: !is_defined, has_unread_text, dissenters }
    }
}

/// Of the bytes, which is quick and tells apart at least as much.
fn rough_outline(text: &str) -> u64 {
    outline(text.as_bytes())
}

/// A row that is worth checking.
pub struct Doubted {
    pub row: usize,
    /// The chance that its output is wrong.
    pub score: f64,
    pub is_undefined: bool,
    pub has_unread_text: bool,
    pub is_disputed: bool,
}

/// The rows of one shape so far.
#[derive(Default)]
struct Tally {
    examined: usize,
    highest: f64,
}

/// The score that a row must pass to be worth a look, in a fill with this verdict.
pub fn least_doubt(verdict: Option<Verdict>) -> f64 {
    if verdict.is_some_and(|verdict| verdict.right >= bounds::SURE) { bounds::DOUBT_WHEN_SURE } else { bounds::DOUBT }
}

/// How many rows are wanted, and the score that they must pass.
pub struct Quota {
    pub most: usize,
    pub floor: f64,
}

/// Of `rows`, each with its cells, the most doubtful first.
pub fn most_doubtful<'a, Cells: IntoIterator<Item = &'a str>>(
    doubting: &Doubting,
    verdict: Option<Verdict>,
    survey: &[Surveyed],
    rows: impl Iterator<Item = (usize, Cells)>,
    doubter: &Doubter,
    Quota { most, mut floor }: Quota,
    budget: &Budget,
) -> Result<Vec<Doubted>> {
    let mut describer = RowDescriber::new(doubting, survey);
    let probabilities: Vec<f64> = doubting.programs.iter().map(|(_, probability)| *probability).collect();
    let mut tallies = FxHashMap::<u64, Tally>::default();
    let mut scores = FxHashMap::<Vec<u16>, f64>::default();
    let mut doubted: Vec<Doubted> = Vec::new();
    let mut cells = Vec::new();
    for (row, own) in rows.filter(|_| most > 0) {
        budget.check()?;
        cells.clear();
        cells.extend(own);
        let shape = digest((describer.shape(&cells), (doubting.trials)(row)));
        // Past so many shapes, the rest are shared out among those that are known.
        let is_full = tallies.len() >= bounds::DOUBTED_SHAPES && !tallies.contains_key(&shape);
        let tally = tallies.entry(if is_full { shape % bounds::DOUBTED_SHAPES as u64 } else { shape }).or_default();
        let is_example = || doubting.examples.iter().take(bounds::WORKING_EXAMPLES).any(|example| example.0 == cells);
        let reaches_a_misfit = (doubting.reaches_a_misfit)(row);
        if tally.examined >= bounds::ROWS_OF_A_SHAPE && tally.highest <= floor && !reaches_a_misfit || is_example() {
            continue;
        }
        let described = describer.features(row, &cells);
        let (features, dissent) = (described.told(&probabilities, verdict), described.dissent(&probabilities));
        let (is_undefined, has_unread_text) = (described.is_undefined, described.has_unread_text || reaches_a_misfit);
        let score = match scores.get(&features) {
            Some(&known) => known,
            None => {
                let logit = doubter.score([&features[..]].into_iter()).and_then(|out| out.to_vec1());
                let score = sigmoid(logit.map_err(Error::backend)?[0]);
                if scores.len() < bounds::DOUBTED_SHAPES {
                    scores.insert(features, score);
                }
                score
            }
        };
        let score = if has_unread_text { score.max(bounds::DOUBT_OF_UNREAD_TEXT) } else { score };
        tally.examined += 1;
        tally.highest = tally.highest.max(score);
        // A row without output is always worth a look, unless the examples show that some rows rightly have none.
        let is_gap = is_undefined && doubting.examples.iter().all(|example| !example.1.is_empty());
        if score > floor || is_gap && doubted.len() < most {
            doubted.push(Doubted {
                row,
                score,
                is_undefined,
                has_unread_text,
                is_disputed: 2.0 * dissent >= score.min(0.2),
            });
        }
        if doubted.len() >= most.saturating_mul(2).max(bounds::ROWS_OF_A_SHAPE) {
            keep_most_doubtful(&mut doubted, most);
            floor = floor.max(doubted[most - 1].score);
        }
    }
    keep_most_doubtful(&mut doubted, most);
    Ok(doubted)
}

fn keep_most_doubtful(doubted: &mut Vec<Doubted>, most: usize) {
    doubted.sort_by(|a, b| b.score.total_cmp(&a.score));
    doubted.truncate(most);
}
