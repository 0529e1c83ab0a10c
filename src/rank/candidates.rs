//! What the ranker is told: each program is run on the survey, and what it writes is compared with the examples.

use rustc_hash::FxHashMap;
use strum::VariantArray;

use super::account;
use super::looks::{Comparison, ExampleLooks, RowLook};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::sheet::Labelled;
use crate::features::ranking::{Feature, Oddity, Part, Presence};
use crate::features::values::{Amount, Signed, UpTo};
use crate::lang::Expr;
use crate::lang::Node;
use crate::model::encoder::{Example, encodable};
use crate::model::ranker::{CandidateFeatures, RankerInput};
use crate::run::{Code, Machine, Scope};
use crate::search::inputs::Surveyed;
use crate::search::request::{Candidate, Request, TreeSummary};
use crate::search::slips::classify;
use crate::text::keys::{Keys, OwnedText};
use crate::text::shape::{digest, outline};

/// A program that is ranked.
pub struct Shortlisted {
    pub candidate: Candidate,
    /// Its place among the programs of its search, and its share of their probability.
    rank: usize,
    share: f64,
    /// Once the ranker's input is made: the places in the first shortlist of the programs that it stands for, and what
    /// they write on the survey.
    pub places: Vec<usize>,
    pub outputs: Vec<Option<String>>,
}

impl Shortlisted {
    /// The candidate has a summary.
    pub fn new(candidate: Candidate, rank: usize, share: f64) -> Self {
        Self { candidate, rank, share: share.max(f32::MIN_POSITIVE.into()), places: Vec::new(), outputs: Vec::new() }
    }

    fn summary(&self) -> &TreeSummary {
        self.candidate.summary.as_ref().expect("a shortlisted program has been read")
    }

    /// Its branches and the entries of its tables.
    fn cases(&self) -> i32 {
        let cases = |node: Node| match node {
            Node::Text(Expr::If(..)) => 1,
            Node::Text(Expr::Lookup(_, table)) => table.len().saturating_sub(1),
            _ => 0,
        };
        self.candidate.expr.rule().nodes().map(cases).sum::<usize>() as i32
    }

    fn tell_cost(&self, all: &[Self], features: &mut Vec<Feature>) {
        let own = self.summary().cost;
        let least = all.iter().map(|other| other.summary().cost).min().unwrap_or(own);
        let in_threes = |cost: u32| cost.div_ceil(3) as usize;
        features.extend([Feature::Cost(Amount(in_threes(own))), Feature::ExtraCost(Amount(in_threes(own - least)))]);
        let fewest_cases = all.iter().filter(|other| other.candidate.exceptions.is_empty()).map(Self::cases).min();
        features.extend(fewest_cases.map(|fewest| Feature::ExtraCases(Signed(self.cases() - fewest))));
    }
}

/// The first few programs of each search, and then all the others. The network has read each of the first.
pub fn shortlist(searches: Vec<Vec<Candidate>>) -> (Vec<Shortlisted>, Vec<Candidate>) {
    let (mut shortlist, mut others) = (Vec::new(), Vec::new());
    for (index, candidates) in searches.into_iter().enumerate() {
        let total: f64 = candidates.iter().map(|candidate| candidate.probability).sum();
        let most = if index == 0 { bounds::RANKED } else { bounds::RANKED_WITH_EXCEPTIONS };
        for (rank, candidate) in candidates.into_iter().enumerate() {
            if rank < most && candidate.summary.is_some() {
                let share = candidate.probability / total;
                shortlist.push(Shortlisted::new(candidate, rank, share));
            } else {
                others.push(candidate);
            }
        }
    }
    (shortlist, others)
}

/// What a program writes on each surveyed row.
struct SurveyRun {
    columns: Vec<usize>,
    outputs: Vec<Option<String>>,
    comparisons: Vec<Comparison>,
    size: usize,
}

impl SurveyRun {
    /// To a person, no output is a blank.
    fn seen(&self, row: usize) -> &str {
        self.outputs[row].as_deref().unwrap_or_default()
    }
}

/// The rows as they look in some columns. Programs mostly agree, so each output is compared once.
struct Comparer {
    standard: ExampleLooks,
    exceptions: Vec<usize>,
    rows: Vec<RowLook>,
    known: FxHashMap<(usize, u64), Comparison>,
}

pub struct Column<'a> {
    pub request: &'a Request<'a>,
    pub survey: &'a [Surveyed<'a>],
    /// All the column's rows without outputs.
    pub rows: usize,
    /// The columns of the table, of which the request may hold only some.
    pub width: usize,
}

/// The examples that a program's rule stands on.
pub fn ordinary<'a>(examples: &[Labelled<'a>], exceptions: &[usize]) -> Vec<Labelled<'a>> {
    let kept = examples.iter().enumerate().filter(|(index, _)| !exceptions.contains(index));
    kept.take(bounds::WORKING_EXAMPLES).map(|(_, example)| *example).collect()
}

/// The columns that a program reads. For one that reads none, the first few.
pub fn columns_in_use(expr: &Expr, width: usize) -> Vec<usize> {
    let columns = expr.columns(width);
    if columns.is_empty() { (0..width.min(bounds::PAIRED_COLUMNS)).collect() } else { columns }
}

fn encoded(cells: &[&str], columns: &[usize], output: &str) -> Example {
    let starts = columns
        .iter()
        .take(bounds::ENCODED_COLUMNS)
        .map(|&column| &cells[column][..cells[column].floor_char_boundary(bounds::ENCODED_BYTES)]);
    encodable(&starts.collect::<Vec<_>>().join("\t"), output)
}

fn distinct(values: impl Iterator<Item = u64>) -> usize {
    let mut values: Vec<u64> = values.collect();
    values.sort_unstable();
    values.dedup();
    values.len()
}

fn outline_of(text: &str) -> u64 {
    outline(OwnedText::new(&text[..text.floor_char_boundary(bounds::COMPARED_CHARACTERS)]).view().keys)
}

impl Column<'_> {
    /// Of programs that write the same on the whole survey, only the first stays, with their shares together.
    pub fn ranker_input(&self, shortlist: &mut Vec<Shortlisted>) -> Timed<RankerInput> {
        let mut comparers = Vec::new();
        let mut runs: Vec<SurveyRun> = Vec::new();
        let all =
            shortlist.iter().map(|listed| self.run(&listed.candidate, &mut comparers)).collect::<Timed<Vec<_>>>()?;
        for (place, (listed, run)) in std::mem::take(shortlist).into_iter().zip(all).enumerate() {
            let is_alike = |index: &usize| {
                (0..self.survey.len()).all(|row| runs[*index].seen(row) == run.seen(row))
                    && shortlist[*index].candidate.exceptions == listed.candidate.exceptions
            };
            match (0..runs.len()).find(is_alike).filter(|_| !self.survey.is_empty()) {
                Some(index) => {
                    shortlist[index].share += listed.share;
                    shortlist[index].places.push(place);
                }
                None => {
                    runs.push(run);
                    shortlist.push(Shortlisted { places: vec![place], ..listed });
                }
            }
        }
        let column = self.column_features(shortlist);
        let suspect = shortlist.iter().find_map(|listed| Some((self.slip(&listed.candidate)?, listed.cases())));
        let mut candidates = Vec::new();
        for (listed, run) in shortlist.iter().zip(&runs) {
            let mut features = column.clone();
            self.tell_program(listed, run, &mut features);
            account::tell(listed.candidate.expr.rule(), self.request.examples, self.width, &mut features);
            listed.tell_cost(shortlist, &mut features);
            self.tell_outputs(run, &mut features);
            self.tell_rivalry(run, shortlist, &runs, &mut features);
            self.tell_exceptions(&listed.candidate, run, &mut features);
            if let Some(((_, typed, expected), cases)) = &suspect
                && listed.candidate.exceptions.is_empty()
            {
                features.push(Feature::BesideSlip((classify(typed, expected), listed.cases() > *cases)));
            }
            let summary = listed.summary();
            candidates.push(CandidateFeatures {
                features: features.into_iter().map(Feature::id).collect(),
                facts: summary.facts.clone(),
                root: summary.root.clone(),
                tree: summary.tree.clone(),
                written: self.written(run),
                log_probability: listed.share.ln() as f32,
            });
        }
        let examples = self.request.examples.iter().take(bounds::RANKED_EXAMPLES);
        let examples = examples.map(|(cells, output)| encoded(cells, &runs[0].columns, output)).collect();
        for (listed, run) in shortlist.iter_mut().zip(runs) {
            listed.outputs = run.outputs;
        }
        Ok(RankerInput { examples, candidates })
    }

    fn run(&self, candidate: &Candidate, comparers: &mut Vec<Comparer>) -> Timed<SurveyRun> {
        let mut keys = Keys::default();
        let columns = columns_in_use(&candidate.expr, self.request.examples[0].0.len());
        let suits =
            |comparer: &Comparer| comparer.standard.columns == columns && comparer.exceptions == candidate.exceptions;
        let place = comparers.iter().position(suits).unwrap_or(comparers.len());
        if place == comparers.len() {
            comparers.push(Comparer {
                standard: ExampleLooks::new(&ordinary(self.request.examples, &candidate.exceptions), columns.clone()),
                exceptions: candidate.exceptions.clone(),
                rows: self.survey.iter().map(|row| RowLook::of(&row.cells, &columns, &mut keys)).collect(),
                known: FxHashMap::default(),
            });
        }
        let Comparer { standard, rows, known, .. } = &mut comparers[place];
        let (mut machine, code) = (Machine::default(), Code::of(&candidate.expr));
        let mut run = SurveyRun {
            columns,
            outputs: Vec::new(),
            comparisons: Vec::new(),
            size: candidate.expr.rule().nodes().count(),
        };
        for (index, row) in self.survey.iter().enumerate() {
            self.request.budget.check()?;
            let output = machine.output(&code, Scope::row(&row.cells));
            let compare = || standard.compare(&rows[index], output.as_deref(), &mut keys);
            run.comparisons.push(*known.entry((index, digest(&output))).or_insert_with(compare));
            run.outputs.push(output);
        }
        Ok(run)
    }

    fn weight(&self, mut counts: impl FnMut(usize) -> bool) -> f64 {
        (0..self.survey.len()).filter(|&row| counts(row)).fold(0.0, |sum, row| sum + self.survey[row].weight)
    }

    fn part(&self, counts: impl FnMut(usize) -> bool) -> f64 {
        self.weight(counts) / self.weight(|_| true)
    }

    fn column_features(&self, shortlist: &[Shortlisted]) -> Vec<Feature> {
        let outputs = || self.request.examples.iter().take(bounds::WORKING_EXAMPLES).map(|example| example.1);
        vec![
            Feature::Examples(Amount(self.request.examples.len())),
            Feature::Rows(UpTo((2 * self.rows + 1).ilog2() as usize)),
            Feature::ExampleOutputs(Amount(distinct(outputs().map(digest)))),
            Feature::ExampleOutlines(UpTo(distinct(outputs().map(outline_of)))),
            Feature::ShortestOutput(Amount(outputs().map(str::len).min().unwrap_or(0))),
            Feature::Rivals(Amount(shortlist.len())),
            Feature::HasSuspect(shortlist.iter().any(|listed| !listed.candidate.exceptions.is_empty())),
        ]
    }

    fn tell_program(&self, listed: &Shortlisted, run: &SurveyRun, features: &mut Vec<Feature>) {
        let (cells, output) = self.request.examples[0];
        let (mut conditions, mut entries, mut spelled) = (0, 0, Vec::new());
        for node in listed.candidate.expr.nodes() {
            match node {
                Node::Text(Expr::If(..)) => conditions += 1,
                Node::Text(Expr::Lookup(_, table)) => entries += table.len(),
                Node::Text(Expr::ConstStr(text)) => {
                    spelled.extend(text.chars().take(bounds::COMPARED_CHARACTERS).filter(|c| c.is_alphanumeric()))
                }
                _ => {}
            }
        }
        let words = cells
            .iter()
            .take(bounds::COLUMNS)
            .flat_map(|cell| cell.split(|c: char| !c.is_alphanumeric()).take(bounds::SCANNED_WORDS));
        let edges: Vec<char> =
            words.flat_map(|word| [word.chars().next(), word.chars().next_back()]).flatten().collect();
        let from_edges = spelled.iter().filter(|c| edges.iter().any(|edge| edge.eq_ignore_ascii_case(c))).count();
        let read_columns = listed.candidate.expr.columns(cells.len()).len();
        features
            .extend((conditions + entries > 0 || read_columns == 0).then_some(Feature::Columns(Amount(self.width))));
        features.extend([
            Feature::Rank(UpTo(listed.rank)),
            Feature::Share(Part(listed.share)),
            Feature::Halvings(Amount(-listed.candidate.probability.log2().clamp(-64.0, 0.0) as usize)),
            Feature::Size(Amount(run.size)),
            Feature::Conditions(UpTo(conditions)),
            Feature::Entries(Amount(entries)),
            Feature::SpareExamples(Amount(self.request.examples.len().saturating_sub(conditions + entries.max(1)))),
            Feature::ReadColumns(UpTo(read_columns)),
            Feature::Spelled(Amount(spelled.len())),
            Feature::SpelledFromEdges(Part(from_edges as f64 / spelled.len() as f64)),
            Feature::SpelledShare(Part(
                spelled.len() as f64 / output.chars().filter(|c| c.is_alphanumeric()).count() as f64,
            )),
        ]);
    }

    fn odd_outputs(&self, run: &SurveyRun) -> f64 {
        self.part(|row| run.comparisons[row].oddities().any(Oddity::is_of_output))
    }

    /// Each outline of the outputs, with a row that has it and the weight of all that do. The commonest come first.
    fn outlines(&self, run: &SurveyRun) -> Vec<(usize, f64)> {
        let mut groups = FxHashMap::<u64, (usize, f64)>::default();
        for (row, comparison) in run.comparisons.iter().enumerate() {
            groups.entry(comparison.output_outline).or_insert((row, 0.0)).1 += self.survey[row].weight;
        }
        let mut outlines: Vec<(usize, f64)> = groups.into_values().collect();
        outlines.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        outlines
    }

    fn tell_outputs(&self, run: &SurveyRun, features: &mut Vec<Feature>) {
        let all = &run.comparisons;
        let is_familiar = |row: usize| !all[row].has(Oddity::NewRow);
        for &oddity in Oddity::VARIANTS {
            features.push(Feature::Odd((oddity, Part(self.part(|row| all[row].has(oddity))))));
            let among =
                Presence::of(self.weight(|row| is_familiar(row) && all[row].has(oddity)), self.weight(is_familiar));
            features.push(Feature::OddAmongFamiliar((oddity, among)));
        }
        let outlines = self.outlines(run);
        let most = |of: fn(&Comparison) -> f64| Part(all.iter().map(of).fold(f64::NAN, f64::max));
        features.extend([
            Feature::AnyOddOutput(Part(self.odd_outputs(run))),
            Feature::Distinct(Part(distinct(run.outputs.iter().map(digest)) as f64 / all.len() as f64)),
            Feature::Outlines(Amount(outlines.len())),
            Feature::CommonestOutline(Part(outlines.first().map_or(0.0, |first| first.1) / self.weight(|_| true))),
            Feature::StrangestRow(most(|comparison| comparison.row_strangeness)),
            Feature::StrangestOutput(most(|comparison| comparison.output_strangeness)),
        ]);
    }

    fn tell_rivalry(
        &self,
        own: &SurveyRun,
        shortlist: &[Shortlisted],
        runs: &[SurveyRun],
        features: &mut Vec<Feature>,
    ) {
        let unlike = |other: &SurveyRun| self.part(|row| other.seen(row) != own.seen(row));
        let undefined = |run: &SurveyRun| self.part(|row| run.outputs[row].is_none());
        let least = |of: &dyn Fn(&SurveyRun) -> f64| runs.iter().map(of).fold(1.0, f64::min);
        let shares: f64 = shortlist.iter().map(|listed| listed.share).sum();
        let dissent: f64 = shortlist.iter().zip(runs).map(|(listed, other)| listed.share * unlike(other)).sum();
        let as_many = || runs.iter().filter(|other| other.columns.len() == own.columns.len());
        features.extend([
            Feature::OtherColumns((
                as_many().any(|other| other.columns < own.columns),
                as_many().any(|other| other.columns > own.columns),
            )),
            Feature::ExtraSize(Amount(own.size - runs.iter().map(|other| other.size).min().unwrap_or(0))),
            Feature::UnlikeTheFirst(Part(unlike(&runs[0]))),
            Feature::MeanDissent(Part(dissent / shares)),
            Feature::ExtraOdd(Part(self.odd_outputs(own) - least(&|other| self.odd_outputs(other)))),
            Feature::ExtraUndefined(Part(undefined(own) - least(&undefined))),
        ]);
    }

    /// The place of a program's first exception, what was typed there, and what its rule writes.
    fn slip(&self, candidate: &Candidate) -> Option<(usize, &str, String)> {
        let &index = candidate.exceptions.first()?;
        let (cells, typed) = self.request.examples[index];
        Some((index, typed, Machine::default().value(candidate.expr.rule(), Scope::row(cells)).unwrap_or_default()))
    }

    fn tell_exceptions(&self, candidate: &Candidate, run: &SurveyRun, features: &mut Vec<Feature>) {
        features.push(Feature::Exceptions(UpTo(candidate.exceptions.len())));
        let Some((index, typed, expected)) = self.slip(candidate) else { return };
        let examples = self.request.examples;
        let cells = examples[index].0;
        let shown = ExampleLooks::new(&ordinary(examples, &candidate.exceptions), run.columns.clone()).examples;
        let own = RowLook::of(cells, &run.columns, &mut Keys::default());
        let is_usual = |output: &str| shown.iter().any(|(_, look)| look.outline == outline_of(output));
        let slip = classify(typed, &expected);
        let scraps = own.scraps(typed).cmp(&own.scraps(&expected));
        features.extend([
            Feature::Slip(slip),
            Feature::SlipAgainst((slip, UpTo(shown.len()))),
            Feature::SlipLength(Amount(expected.len())),
            Feature::SlipRowFamiliar(shown.iter().any(|(row, _)| row.outline == own.outline)),
            Feature::SlipOutlines((is_usual(typed), is_usual(&expected))),
            Feature::SlipScraps((scraps.is_gt(), scraps.is_lt())),
            Feature::SlipPlace((index == 0, index + 1 == examples.len())),
        ]);
    }

    /// A row of the commonest outline of output, and one of the rarest.
    fn written(&self, run: &SurveyRun) -> Vec<Example> {
        let outlines = self.outlines(run);
        let rows = outlines.first().into_iter().chain(outlines.get(1..).and_then(<[_]>::last));
        let read = |&(row, _): &(usize, f64)| {
            encoded(&self.survey[row].cells, &run.columns, run.outputs[row].as_deref().unwrap_or_default())
        };
        let (cells, output) = self.request.examples[0];
        if outlines.is_empty() { vec![encoded(cells, &run.columns, output)] } else { rows.map(read).collect() }
    }
}
