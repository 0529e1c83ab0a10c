//! How well the typed rows stand for the others.
//!
//! A rule that is wrong is wrong on the rows that share some *trait*: a mark, a sign, a keyword, a flag. So each row is
//! given its traits, and those that no example has are *untried*. The judge is told how common they are, and the
//! question goes to a row that would try many at once.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use strum::{EnumCount, VariantArray};

use super::cases;
use super::job::Job;
use super::learned::Course;
use super::rule::{Input, Rule, seen};
use crate::bounds;
use crate::context::discover::catalog::floats_of;
use crate::features::ranking::{Feature, Part, TraitKind};
use crate::lang::{Expr, Node};
use crate::table::texts::is_blank;
use crate::text::shape::{blur, digest, outline, word_digest};
use crate::values::kind::Kind;

type Trait = (TraitKind, u64);

/// What is new about one surveyed row.
#[derive(Clone, Copy, Default)]
pub struct Novelty {
    /// For each kind, the shares of the rows that have each of its untried traits, added up.
    untried: [f32; TraitKind::COUNT],
    /// For each kind, whether it has a trait that no passed row has either.
    unseen: [bool; TraitKind::COUNT],
}

impl Novelty {
    pub fn is_untried(&self, kind: TraitKind) -> bool {
        self.untried[kind as usize] > 0.0
    }

    pub fn is_unseen(&self, kind: TraitKind) -> bool {
        self.unseen[kind as usize]
    }

    /// How many of the ways in which it visibly differs from every typed or passed row must be tried before a column is trusted.
    pub fn essentials(&self) -> usize {
        use TraitKind::*;
        [Way, Limit, Blank, Sign, HighResult, LowResult, Label].into_iter().filter(|&kind| self.is_unseen(kind)).count()
    }

    /// What its answer would cover. Roots let a rare trait count for something beside a common one.
    pub fn cover(&self) -> f64 {
        self.untried.iter().map(|share| f64::from(share.min(1.0).sqrt())).sum()
    }

    /// For the doubts.
    pub fn features(&self) -> impl Iterator<Item = Feature> {
        let untried = TraitKind::VARIANTS.iter().copied().filter(|&kind| self.is_untried(kind));
        untried.map(|kind| match self.is_unseen(kind) {
            true => Feature::RowUntried((kind, Part(self.untried[kind as usize].into()))),
            false => Feature::RowUntriedButPassed(kind),
        })
    }

    /// Takes another's traits of a `kind` as its `own` kind.
    fn add(&mut self, other: &Self, kind: TraitKind, own: TraitKind) {
        self.untried[own as usize] += other.untried[kind as usize];
        self.unseen[own as usize] |= other.unseen[kind as usize];
    }
}

/// Finds the novelties under each of a learning's rules. What depends only on a column is found once.
pub struct Cover<'a> {
    job: &'a Job<'a>,
    course: &'a Course,
    /// The surveyed rows, and then the examples'.
    rows: Vec<usize>,
    of_cells: Vec<(Input, Rc<[Novelty]>)>,
    of_flags: Vec<(Input, Vec<Novelty>)>,
    /// For each column whose values recur: whether a row begins a run of one, and whether an earlier row has it.
    of_groups: Vec<Vec<Novelty>>,
}

impl<'a> Cover<'a> {
    pub fn new(job: &'a Job<'a>, course: &'a Course) -> Self {
        let typed = job.examples.iter().take(bounds::KEYED_EXAMPLES).map(|(row, _)| *row);
        let rows = job.surveyed_rows().chain(typed).collect();
        let mut cover = Self { job, course, rows, of_cells: Vec::new(), of_flags: Vec::new(), of_groups: Vec::new() };
        for input in job.own_inputs().into_iter().take(bounds::SHAPED_COLUMNS) {
            let values: Vec<u64> = cover.cells(&input).into_iter().map(digest).collect();
            let different = values.iter().collect::<FxHashSet<_>>().len();
            let recurs = different > 1 && different < values.len() * bounds::DIFFERENT_PERCENT_OF_GROUPS / 100;
            if recurs && cover.of_groups.len() < bounds::GROUPED_COLUMNS {
                cover.of_groups.push(cover.novelties(&cover.places_in_groups(&input, &values)));
            }
            if different <= bounds::VALUES_OF_A_FLAG.min(values.len() / 3) {
                let traits: Vec<_> = values.into_iter().map(|value| vec![(TraitKind::Flag, value)]).collect();
                cover.of_flags.push((input, cover.novelties(&traits)));
            }
        }
        cover
    }

    /// `values` are digests of the column's cells. The table's first row shows nothing of what a new group does.
    fn places_in_groups(&self, input: &Input, values: &[u64]) -> Vec<Vec<Trait>> {
        let mut firsts = FxHashMap::default();
        for (&row, value) in self.rows.iter().zip(values) {
            firsts.entry(value).and_modify(|first: &mut usize| *first = row.min(*first)).or_insert(row);
        }
        let cell = |row: usize| input.cell(self.job.table(), row);
        let place = |(&row, value): (&usize, &u64)| match row.checked_sub(1) {
            Some(above) => vec![(TraitKind::Flag, digest((cell(above) == cell(row), firsts[value] < row)))],
            None => Vec::new(),
        };
        self.rows.iter().zip(values).map(place).collect()
    }

    /// One for each surveyed row. `outputs` are the rule's on those.
    pub fn under(&mut self, rule: &Rule, outputs: &[Option<String>]) -> Vec<Novelty> {
        let written: Vec<&str> = outputs
            .iter()
            .map(seen)
            .chain(self.job.examples.iter().map(|(_, output)| *output))
            .take(self.rows.len())
            .collect();
        let mut traits = of_results(&cases::ways(self.job, rule, &self.rows), &written, self.job.kind_of_outputs());
        let gaps = cases::gaps(self.job, rule);
        for (limit, &row) in (0..).zip(gaps.iter().flat_map(|gap| gap.nearest.iter().chain(&gap.ends)).flatten()) {
            traits[self.job.survey.partition_point(|(other, _)| *other < row)].push((TraitKind::Limit, limit));
        }
        let mut all = self.novelties(&traits);
        let mut add = |novelties: &[Novelty], kind: TraitKind| {
            all.iter_mut().zip(novelties).for_each(|(own, other)| own.add(other, kind, kind));
        };

        // Of a rule that reads nothing, any column may hold the cause.
        let mut read = if rule.inputs.is_empty() { self.job.own_inputs() } else { rule.inputs.clone() };
        read.truncate(bounds::COLUMNS);
        let chooses = rule.inputs.is_empty()
            || rule.expr.nodes().any(|node| matches!(node, Node::Text(Expr::If(..) | Expr::Lookup(..))));
        for input in &read {
            let novelties = self.of_a_column(input);
            for &kind in TraitKind::VARIANTS.iter().filter(|&&kind| chooses || kind != TraitKind::Word) {
                add(&novelties, kind);
            }
        }
        for (_, novelties) in self.of_flags.iter().filter(|(input, _)| !rule.inputs.contains(input)) {
            add(novelties, TraitKind::Flag);
        }
        // A rule that goes by the order of the rows may have been meant to start again in each group.
        let goes_by_order = rule.inputs.iter().filter_map(Input::context).any(|column| column.derived.goes_by_order());
        for novelties in &self.of_groups {
            for (own, other) in all.iter_mut().zip(novelties) {
                own.add(other, TraitKind::Flag, if goes_by_order { TraitKind::Way } else { TraitKind::Flag });
            }
        }
        all
    }

    /// The start of each row's cell.
    fn cells<'b>(&'b self, input: &'b Input) -> Vec<&'b str> {
        let head = |cell: &'b str| &cell[..cell.floor_char_boundary(bounds::COMPARED_CHARACTERS)];
        self.rows.iter().map(|&row| head(input.cell(self.job.table(), row))).collect()
    }

    fn kind(&self, input: &Input) -> Kind {
        if let Input::Own(column) = input { self.job.table().kind(*column) } else { Kind::PLAIN_NUMBER }
    }

    fn of_a_column(&mut self, input: &Input) -> Rc<[Novelty]> {
        if let Some((_, known)) = self.of_cells.iter().find(|(other, _)| other == input) {
            return known.clone();
        }
        let novelties: Rc<[Novelty]> = self.novelties(&of_cells(&self.cells(input), self.kind(input))).into();
        self.of_cells.push((input.clone(), novelties.clone()));
        novelties
    }

    /// From the traits of each of `rows`.
    fn novelties(&self, traits: &[Vec<Trait>]) -> Vec<Novelty> {
        let survey = &self.job.survey;
        let (surveyed, typed) = traits.split_at(survey.len());
        let tried: FxHashSet<Trait> = typed.iter().flatten().copied().collect();
        let total: f64 = survey.iter().map(|(_, weight)| weight).sum();
        let (mut shares, mut passed) = (FxHashMap::<Trait, f64>::default(), FxHashSet::default());
        for (own, (row, weight)) in surveyed.iter().zip(survey) {
            for &untried in own.iter().filter(|own| !tried.contains(own)) {
                *shares.entry(untried).or_default() += weight / total;
            }
            if self.course.passed.contains_key(row) {
                passed.extend(own.iter().copied());
            }
        }
        let novelty = |own: &Vec<Trait>| {
            let mut novelty = Novelty::default();
            for own in own {
                let Some(&share) = shares.get(own) else { continue };
                novelty.untried[own.0 as usize] += share as f32;
                novelty.unseen[own.0 as usize] |= !passed.contains(own);
            }
            novelty
        };
        surveyed.iter().map(novelty).collect()
    }
}

/// Each cell's number, if its column holds amounts. Only its sign and its place among the others count.
fn numbers(cells: &[&str], kind: Kind) -> Vec<Option<f64>> {
    if !kind.is_amount() {
        return vec![None; cells.len()];
    }
    floats_of(kind, cells.iter().copied()).into_iter().map(|number| number.is_finite().then_some(number)).collect()
}

fn in_order(numbers: &[Option<f64>]) -> Vec<f64> {
    let mut sorted: Vec<f64> = numbers.iter().flatten().copied().collect();
    sorted.sort_unstable_by(f64::total_cmp);
    sorted
}

/// The traits of each row's way through a rule, and of its output.
fn of_results(ways: &[u64], outputs: &[&str], kind: Kind) -> Vec<Vec<Trait>> {
    let numbers = numbers(outputs, kind);
    let (sorted, mut all) = (in_order(&numbers), Vec::new());
    for ((&way, output), number) in ways.iter().zip(outputs).zip(numbers) {
        let length = output.len().min(bounds::SHORT_OUTPUT_BYTES);
        let mut traits = vec![(TraitKind::Way, way), (TraitKind::Output, digest((outline(output.as_bytes()), length)))];
        if let Some(number) = number {
            let places = output.rsplit_once(['.', ',']).map_or(0, |(_, end)| end.len());
            traits.push((TraitKind::Places, places as u64));
            traits.extend(of_a_size(number, &sorted, [TraitKind::LowResult, TraitKind::HighResult]));
        }
        all.push(traits);
    }
    all
}

/// The traits of each of one column's cells.
fn of_cells(cells: &[&str], kind: Kind) -> Vec<Vec<Trait>> {
    let numbers = numbers(cells, kind);
    let sorted = in_order(&numbers);
    let words: Vec<FxHashSet<u64>> = cells.iter().map(|cell| words(cell)).collect();
    let mut holders = FxHashMap::<u64, usize>::default();
    for &word in words.iter().flatten() {
        *holders.entry(word).or_default() += 1;
    }
    let different = cells.iter().collect::<FxHashSet<_>>().len();
    let has_labels = sorted.is_empty() && different <= bounds::VALUES_OF_LABELS.min(cells.len() / 2);

    let mut all = Vec::new();
    for ((cell, number), words) in cells.iter().zip(numbers).zip(&words) {
        let mut traits = vec![(TraitKind::Shape, outline(cell.as_bytes()))];
        traits.extend(is_blank(cell).then_some((TraitKind::Blank, 0)));
        traits.extend(has_labels.then(|| (TraitKind::Label, digest(cell))));
        // Every byte beyond ASCII is one mark.
        let marks: FxHashSet<u8> =
            cell.bytes().map(|byte| if byte.is_ascii() { blur(byte) } else { u8::MAX }).collect();
        traits.extend(marks.into_iter().map(|mark| (TraitKind::Mark, mark.into())));
        match number {
            Some(number) => traits.extend(of_a_term(number, &sorted)),
            None => traits.extend(words.iter().filter(|word| holders[word] > 1).map(|&word| (TraitKind::Word, word))),
        }
        all.push(traits);
    }
    all
}

fn words(cell: &str) -> FxHashSet<u64> {
    let words = cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.take(bounds::SCANNED_WORDS).map(word_digest).collect()
}

/// `sorted` are all the column's numbers, and `ends` the kinds for its low end and its high one.
fn of_a_size(number: f64, sorted: &[f64], ends: [TraitKind; 2]) -> impl Iterator<Item = Trait> {
    let depth = sorted.len() / bounds::EXTREME_ONE_IN;
    let traits = [
        (number == 0.0, (TraitKind::Sign, 0)),
        (number < 0.0, (TraitKind::Sign, 1)),
        (number <= sorted[depth], (ends[0], 0)),
        (number >= sorted[sorted.len() - 1 - depth], (ends[1], 0)),
    ];
    traits.into_iter().filter(|(has_it, _)| *has_it).map(|(_, own)| own)
}

/// The very highest is also among the highest twentieth and quarter.
fn of_a_term(number: f64, sorted: &[f64]) -> Vec<Trait> {
    let whole_digits = (number.abs() as u64).checked_ilog10();
    let mut traits = vec![(TraitKind::Digits, digest((number < 0.0, number == 0.0, whole_digits)))];
    traits.extend(of_a_size(number, sorted, [TraitKind::LowTerm, TraitKind::HighTerm]));
    for depth in [0, sorted.len() / 20, sorted.len() / 4] {
        for (is_high, is_within) in
            [(false, number <= sorted[depth]), (true, number >= sorted[sorted.len() - 1 - depth])]
        {
            traits.extend(is_within.then(|| (TraitKind::Extreme, digest((is_high, depth)))));
        }
    }
    traits
}
