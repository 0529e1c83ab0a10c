//! What the judge is told: each program is run on the survey, and what it writes is compared with the examples.

use rustc_hash::FxHashMap;
use strum::VariantArray;

use super::account;
use super::looks::{Comparison, ExampleLooks, RowLook};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::sheet::Labelled;
use crate::features::derivation::{self, Naming};
use crate::features::ranking::{Feature, Oddity, Part, Presence, Slip};
use crate::features::values::{Amount, Signed, UpTo};
use crate::lang::Expr;
use crate::lang::Node;
use crate::model::case::{Case, Measures, Rival, Setting};
use crate::run::{Code, Machine, Scope};
use crate::search::inputs::Surveyed;
use crate::search::request::{Candidate, Request, TreeSummary};
use crate::search::slips::classify;
use crate::text::keys::{Keys, OwnedText};
use crate::text::shape::{digest, outline};

/// A program that is ranked.
pub struct Shortlisted {
    pub candidate: Candidate,
    /// Its place among the programs of its source, and its share of their probability if that is a search.
    rank: usize,
    pub share: Option<f64>,
    /// The rest is known once the case is made. These are the places in the first shortlist of the programs that it stands for.
    pub places: Vec<usize>,
    /// The columns that it reads, and what it writes on the survey.
    pub columns: Vec<usize>,
    pub outputs: Vec<Option<String>>,
    /// A surveyed row with the commonest outline of output, and one with the rarest.
    pub telling_rows: Vec<usize>,
}

impl Shortlisted {
    /// The candidate has a summary.
    pub fn new(candidate: Candidate, rank: usize, share: Option<f64>) -> Self {
        let (places, columns, outputs, telling_rows) = Default::default();
        let share = share.map(|share| share.max(f32::MIN_POSITIVE.into()));
        Self { candidate, rank, share, places, columns, outputs, telling_rows }
    }

    /// How much its dissent counts against the others.
    pub fn weight(&self) -> f64 {
        self.share.unwrap_or(0.5 / (1 + self.rank) as f64)
    }

    pub fn summary(&self) -> &TreeSummary {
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
                shortlist.push(Shortlisted::new(candidate, rank, Some(share)));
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
    /// Whether a filler has more to tell of its rules.
    pub is_a_fillers: bool,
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

/// How many of a program's exceptions no slip of the fingers explains. Each is a case that its rule lacks.
pub fn far_exceptions(candidate: &Candidate, examples: &[Labelled]) -> usize {
    let (mut machine, code) = (Machine::default(), Code::of(candidate.expr.rule()));
    let excepted = candidate.exceptions.iter().take(bounds::WORKING_EXAMPLES).map(|&index| examples[index]);
    let is_far = |(cells, typed): &Labelled| {
        classify(typed, &machine.output(&code, Scope::row(cells)).unwrap_or_default()) == Slip::Far
    };
    excepted.filter(is_far).count()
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
    /// Of programs that write the same on the whole survey, only the first stays, and stands for them all. `cells` name those
    /// of the request's rows within the `setting`.
    pub fn case(&self, shortlist: &mut Vec<Shortlisted>, setting: Setting, cells: &[Naming]) -> Timed<Case> {
        let mut comparers = Vec::new();
        let all =
            shortlist.iter().map(|listed| self.run(&listed.candidate, &mut comparers)).collect::<Timed<Vec<_>>>()?;
        let (mut runs, mut derivations) = (Vec::<SurveyRun>::new(), Vec::<Vec<_>>::new());
        for (place, (listed, run)) in std::mem::take(shortlist).into_iter().zip(all).enumerate() {
            let is_alike = |index: &usize| {
                (0..self.survey.len()).all(|row| runs[*index].seen(row) == run.seen(row))
                    && shortlist[*index].candidate.exceptions == listed.candidate.exceptions
            };
            let derivation = derivation::of(&listed.candidate.expr, cells);
            let Some(index) = (0..runs.len()).find(is_alike).filter(|_| !self.survey.is_empty()) else {
                runs.push(run);
                derivations.push(vec![derivation]);
                shortlist.push(Shortlisted { places: vec![place], ..listed });
                continue;
            };
            shortlist[index].share = shortlist[index].share.map(|share| share + listed.share.unwrap_or(0.0));
            shortlist[index].places.push(place);
            if derivations[index].len() < bounds::PRICED_RULES && !derivations[index].contains(&derivation) {
                derivations[index].push(derivation);
            }
        }
        let suspect = shortlist.iter().find_map(|listed| Some((self.slip(&listed.candidate)?, listed.cases())));
        let mut rivals = Vec::new();
        for ((listed, run), derivations) in shortlist.iter().zip(&runs).zip(derivations) {
            let mut features = Vec::new();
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
            rivals.push(Rival {
                derivations,
                evidence: account::evidence(&ordinary(self.request.examples, &listed.candidate.exceptions)),
                measures: Measures { log_share: listed.share.unwrap_or(1.0).ln() as f32, ..Measures::default() },
                features: features.into_iter().map(Feature::id).collect(),
                facts: listed.summary().facts.clone(),
            });
        }
        let features = self.column_features(shortlist).into_iter().map(Feature::id).collect();
        for (listed, run) in shortlist.iter_mut().zip(runs) {
            let outlines = self.outlines(&run);
            let ends = outlines.first().into_iter().chain(outlines.get(1..).and_then(<[_]>::last));
            listed.telling_rows = ends.map(|(row, _)| *row).collect();
            (listed.columns, listed.outputs) = (run.columns, run.outputs);
        }
        Ok(Case { setting, features, rivals })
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
        if let Some(share) = listed.share {
            let halvings = -listed.candidate.probability.log2().clamp(-64.0, 0.0) as usize;
            features.extend([Feature::Share(Part(share)), Feature::Halvings(Amount(halvings))]);
        }
        features.extend([
            Feature::Rank(UpTo(listed.rank)),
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
        let shares: f64 = shortlist.iter().map(Shortlisted::weight).sum();
        let dissent: f64 = shortlist.iter().zip(runs).map(|(listed, other)| listed.weight() * unlike(other)).sum();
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
        features.push(Feature::FarExceptions(UpTo(far_exceptions(candidate, examples))));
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
}
