//! How well the typed rows stand for the others.
//!
//! A rule that is wrong is wrong on the rows that share some *trait*: a mark, a sign, a keyword, a flag. So each row is
//! given its traits, and those that no example has are *untried*. The selector is told how common they are, and the
//! question goes to a row that would try many at once.

use std::rc::Rc;

use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};
use strum::{EnumCount, VariantArray};

use super::cases;
use super::job::Job;
use super::learned::Course;
use super::rule::{Input, Rule, seen};
use crate::bounds;
use crate::context::values::whole_number;
use crate::features::ranking::TraitKind;
use crate::lang::{Expr, Node};
use crate::text::keys::Keys;
use crate::text::shape::{blur, digest, outline};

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

    /// What its answer would cover. Roots let a rare trait count for something beside a common one.
    pub fn cover(&self) -> f64 {
        self.untried.iter().map(|share| f64::from(share.min(1.0).sqrt())).sum()
    }

    fn add(&mut self, other: &Self, kind: TraitKind) {
        self.untried[kind as usize] += other.untried[kind as usize];
        self.unseen[kind as usize] |= other.unseen[kind as usize];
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
}

impl<'a> Cover<'a> {
    pub fn new(job: &'a Job<'a>, course: &'a Course) -> Self {
        let typed = job.examples.iter().take(bounds::KEYED_EXAMPLES).map(|(row, _)| *row);
        let rows = job.surveyed_rows().chain(typed).collect();
        let mut cover = Self { job, course, rows, of_cells: Vec::new(), of_flags: Vec::new() };
        for input in job.own_inputs().into_iter().take(bounds::SHAPED_COLUMNS) {
            let values: Vec<u64> = cover.cells(&input).into_iter().map(digest).collect();
            let different = values.iter().collect::<FxHashSet<_>>().len();
            if different <= bounds::VALUES_OF_A_FLAG.min(values.len() / 3) {
                let traits: Vec<_> = values.into_iter().map(|value| vec![(TraitKind::Flag, value)]).collect();
                cover.of_flags.push((input, cover.novelties(&traits)));
            }
        }
        cover
    }

    /// One for each surveyed row. `outputs` are the rule's on those.
    pub fn under(&mut self, rule: &Rule, outputs: &[Option<String>]) -> Vec<Novelty> {
        let written = outputs.iter().map(seen).chain(self.job.examples.iter().map(|(_, output)| *output));
        let ways = cases::ways(self.job, rule, &self.rows);
        let traits: Vec<_> = ways.into_iter().zip(written).map(|(way, output)| of_a_result(way, output)).collect();
        let mut all = self.novelties(&traits);
        let mut add = |novelties: &[Novelty], kind: TraitKind| {
            all.iter_mut().zip(novelties).for_each(|(own, other)| own.add(other, kind));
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
        all
    }

    /// The start of each row's cell.
    fn cells<'b>(&'b self, input: &'b Input) -> Vec<&'b str> {
        let head = |cell: &'b str| &cell[..cell.floor_char_boundary(bounds::COMPARED_CHARACTERS)];
        self.rows.iter().map(|&row| head(input.cell(self.job.table(), row))).collect()
    }

    fn of_a_column(&mut self, input: &Input) -> Rc<[Novelty]> {
        if let Some((_, known)) = self.of_cells.iter().find(|(other, _)| other == input) {
            return known.clone();
        }
        let novelties: Rc<[Novelty]> = self.novelties(&of_cells(&self.cells(input))).into();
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

fn of_a_result(way: u64, output: &str) -> Vec<Trait> {
    let length = output.len().min(bounds::SHORT_OUTPUT_BYTES);
    vec![(TraitKind::Way, way), (TraitKind::Output, digest((outline(output.as_bytes()), length)))]
}

/// The traits of each of one column's cells.
fn of_cells(cells: &[&str]) -> Vec<Vec<Trait>> {
    let mut keys = Keys::default();
    let numbers: Vec<Option<Decimal>> = cells.iter().map(|cell| whole_number(cell, &mut keys)).collect();
    let mut sorted: Vec<Decimal> = numbers.iter().flatten().copied().collect();
    sorted.sort_unstable();
    let words: Vec<FxHashSet<u64>> = cells.iter().map(|cell| words(cell)).collect();
    let mut holders = FxHashMap::<u64, usize>::default();
    for &word in words.iter().flatten() {
        *holders.entry(word).or_default() += 1;
    }

    let mut all = Vec::new();
    for ((cell, number), words) in cells.iter().zip(numbers).zip(&words) {
        let mut traits = vec![(TraitKind::Shape, outline(cell.as_bytes()))];
        // Every byte beyond ASCII is one mark.
        let marks: FxHashSet<u8> =
            cell.bytes().map(|byte| if byte.is_ascii() { blur(byte) } else { u8::MAX }).collect();
        traits.extend(marks.into_iter().map(|mark| (TraitKind::Mark, mark.into())));
        match number {
            Some(number) => traits.extend(of_a_number(number, &sorted)),
            None => traits.extend(words.iter().filter(|word| holders[word] > 1).map(|&word| (TraitKind::Word, word))),
        }
        all.push(traits);
    }
    all
}

fn words(cell: &str) -> FxHashSet<u64> {
    let words = cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.take(bounds::SCANNED_WORDS).map(|word| digest(word.to_lowercase())).collect()
}

/// `sorted` are all the column's numbers. The very highest is also among the highest twentieth and quarter.
fn of_a_number(number: Decimal, sorted: &[Decimal]) -> Vec<Trait> {
    let whole_digits = u128::try_from(number.abs().trunc().mantissa()).ok().and_then(u128::checked_ilog10);
    let mut traits = vec![(TraitKind::Digits, digest((number.cmp(&Decimal::ZERO), whole_digits)))];
    for depth in [0, sorted.len() / 20, sorted.len() / 4] {
        for (is_high, is_within) in
            [(false, number <= sorted[depth]), (true, number >= sorted[sorted.len() - 1 - depth])]
        {
            traits.extend(is_within.then(|| (TraitKind::Extreme, digest((is_high, depth)))));
        }
    }
    traits
}
