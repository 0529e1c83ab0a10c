//! What only a filler can tell the judge: each rule's source and history, and how well the typed rows try it.

use rustc_hash::FxHashSet;
use strum::VariantArray;

use super::cover::{Cover, Novelty};
use super::job::Job;
use super::learned::{Course, Learned};
use super::proposal::{Found, Price, Proposal};
use super::rule::{Input, Rule, seen};
use super::{cases, naming, reading};
use crate::bounds;
use crate::context::discover::evidence::Evidence;
use crate::features::ranking::{EvidenceKind, Feature, Part, Presence, TraitKind};
use crate::features::values::{Amount, UpTo};
use crate::model::case::{Case, Measures};
use crate::rank::candidates::Shortlisted;
use crate::rank::setting::column_kind;
use crate::table::texts::is_blank;

pub struct Describer<'a> {
    job: &'a Job<'a>,
    course: &'a Course,
    shortlist: &'a [Shortlisted],
    /// For each of those, the proposals that it stands for.
    alike: &'a [Vec<&'a Proposal>],
    /// What the rule from before wrote on the survey.
    shown: Option<Vec<Option<String>>>,
    /// The examples' different outputs.
    labels: usize,
    cheapest_context: Option<u32>,
}

impl<'a> Describer<'a> {
    pub fn new(
        job: &'a Job<'a>,
        before: &Learned,
        course: &'a Course,
        shortlist: &'a [Shortlisted],
        alike: &'a [Vec<&'a Proposal>],
    ) -> Self {
        let outputs: FxHashSet<&str> =
            job.examples.iter().take(bounds::WORKING_EXAMPLES).map(|(_, output)| *output).collect();
        Self {
            job,
            course,
            shortlist,
            alike,
            shown: before.leader().map(|leader| leader.proposal.rule.outputs(job.table(), job.surveyed_rows())),
            labels: outputs.len(),
            cheapest_context: alike.iter().flatten().filter_map(|proposal| Some(proposal.found.as_ref()?.cost)).min(),
        }
    }

    /// The case has a rival for each of the shortlist.
    pub fn tell(&self, case: &mut Case) {
        let changed: Vec<usize> = self.shortlist.iter().map(|listed| self.changed_passed(listed)).collect();
        let fewest_changed = changed.iter().copied().min().unwrap_or(0);
        let mut cover = Cover::new(self.job, self.course);
        case.features.extend(self.column().into_iter().map(Feature::id));
        for (at, rival) in case.rivals.iter_mut().enumerate() {
            let Proposal { rule, found, .. } = self.alike[at][0];
            let mut features = vec![
                Feature::ChangedPassed(Amount(changed[at])),
                Feature::ChangedPassedPart(Part(changed[at] as f64 / self.course.passed.len() as f64)),
                Feature::ExtraChangedPassed(Amount(changed[at] - fewest_changed)),
            ];
            rival.measures.changed = (changed[at] - fewest_changed) as f32;
            self.tell_history(at, &mut features);
            self.tell_cover(at, &mut features);
            self.tell_novelty(&cover.under(rule, &self.shortlist[at].outputs), &mut features);
            if let Some(found) = found {
                self.tell_found(found, &mut features);
            }
            self.tell_reading(rule, &mut features);
            self.tell_price(at, &mut features, &mut rival.measures);
            rival.features.extend(features.into_iter().map(Feature::id));
        }
        let firsts: Vec<&Rule> = self.alike.iter().map(|alike| &alike[0].rule).collect();
        naming::tell(self.job.book, &self.job.edits.name, &firsts, case);
    }

    /// The weighted share of the survey's rows, by their places in it, that count.
    fn part(&self, counts: impl Fn(usize) -> bool) -> f64 {
        let weights = || self.job.survey.iter().map(|(_, weight)| *weight);
        weights().enumerate().filter(|(at, _)| counts(*at)).fold(0.0, |sum, (_, weight)| sum + weight)
            / weights().sum::<f64>()
    }

    fn changed_passed(&self, listed: &Shortlisted) -> usize {
        let is_changed = |(row, output): &(usize, &Option<String>)| {
            self.course.passed.get(row).is_some_and(|shown| shown != seen(output))
        };
        self.job.surveyed_rows().zip(&listed.outputs).filter(is_changed).count()
    }

    fn column(&self) -> Vec<Feature> {
        let job = self.job;
        let examples = || job.examples.iter().take(bounds::WORKING_EXAMPLES).filter(|(_, output)| !output.is_empty());
        let is_copy = |&(row, output): &(usize, &str)| {
            job.readable.iter().any(|&column| job.table().columns[column].get(row) == output)
        };
        let mut context = self.alike.iter().flat_map(|alike| &alike[0].rule.inputs).filter_map(Input::context);
        let kind = job.kind_of_outputs();
        vec![
            Feature::Corrections(UpTo(self.course.corrections.saturating_sub(1))),
            Feature::Streak(UpTo(self.course.streak)),
            Feature::PassedRows(Amount(self.course.passed.len())),
            Feature::PassedPart(Part(self.part(|at| self.course.passed.contains_key(&job.survey[at].0)))),
            Feature::OtherTables((
                !job.book.others.is_empty(),
                context.any(|column| column.derived.reads_other_tables()),
            )),
            Feature::CheapestContext(UpTo(self.cheapest_context.map_or(0, |cost| cost as usize + 1))),
            Feature::OutputsAre((kind.is_amount(), examples().all(is_copy))),
            Feature::OutputKind(column_kind(kind)),
            Feature::AtTheTop(job.examples.iter().all(|(row, _)| *row < job.examples.len())),
        ]
    }

    fn tell_history(&self, at: usize, features: &mut Vec<Feature>) {
        let (alike, listed) = (&self.alike[at], &self.shortlist[at]);
        let changes = self
            .shown
            .as_ref()
            .map_or(f64::NAN, |shown| self.part(|row| seen(&shown[row]) != seen(&listed.outputs[row])));
        features.extend([
            Feature::Source(alike[0].source),
            Feature::Kept((
                alike.iter().any(|proposal| proposal.is_kept),
                alike.iter().any(|proposal| proposal.has_led),
            )),
            Feature::Confirmed(UpTo(alike.iter().map(|proposal| proposal.confirmed).max().unwrap_or(0))),
            Feature::Changes(Part(changes)),
            Feature::ExceptedPart(Part(listed.candidate.exceptions.len() as f64 / self.job.examples.len() as f64)),
        ]);
        if alike.iter().any(|proposal| proposal.has_led) {
            features.extend((1..=self.course.streak.min(7)).map(|count| Feature::Tried(UpTo(count))));
        }
        if let Some(bits) = alike.iter().filter_map(|proposal| proposal.bits).min_by(f64::total_cmp) {
            features.push(Feature::ListBits(UpTo((bits / self.labels as f64).round() as usize)));
        }
        for (place, proposal) in alike.iter().enumerate() {
            if place > 0 && alike[..place].iter().all(|earlier| earlier.source != proposal.source) {
                features.push(Feature::AlsoFrom(proposal.source));
            }
        }
    }

    /// How well the examples stand for the other rows.
    fn tell_cover(&self, at: usize, features: &mut Vec<Feature>) {
        let (job, rule, outputs) = (self.job, &self.alike[at][0].rule, &self.shortlist[at].outputs);
        let shown = cases::kinds(job, rule, job.examples.iter().take(bounds::WORKING_EXAMPLES).map(|(row, _)| *row));
        let surveyed = cases::kinds(job, rule, job.surveyed_rows());
        let support = |way: u64| shown.iter().filter(|kind| kind.way == way).count();
        let reads_blanks: Vec<bool> = job
            .surveyed_rows()
            .map(|row| rule.inputs.iter().all(|input| is_blank(input.cell(job.table(), row))))
            .collect();
        let mismatches = |is_read_blank: bool| {
            Presence::of(
                self.part(|row| reads_blanks[row] == is_read_blank && seen(&outputs[row]).is_empty() != is_read_blank),
                1.0,
            )
        };
        features.extend([
            Feature::InGap(Amount(cases::gaps(job, rule).iter().map(|gap| gap.rows).sum())),
            Feature::Unshown(Part(self.part(|row| !shown.contains(&surveyed[row])))),
            Feature::LeastSupport(UpTo(shown.iter().map(|kind| support(kind.way)).min().unwrap_or(0))),
            Feature::BlankMismatch((mismatches(false), mismatches(true))),
        ]);
    }

    fn tell_novelty(&self, novelties: &[Novelty], features: &mut Vec<Feature>) {
        // Flags only guide the questions: a column that a rule does not read must not move its confidence.
        for &kind in TraitKind::VARIANTS.iter().filter(|&&kind| kind != TraitKind::Flag) {
            features.extend([
                Feature::Untried((kind, Part(self.part(|row| novelties[row].is_untried(kind))))),
                Feature::Unseen((kind, Presence::of(self.part(|row| novelties[row].is_unseen(kind)), 1.0))),
            ]);
        }
    }

    fn tell_reading(&self, rule: &Rule, features: &mut Vec<Feature>) {
        reading::tell(self.job, rule, features);
        let context = || rule.inputs.iter().filter_map(Input::context);
        let is_blank_at = |at: usize| context().any(|column| is_blank(column.texts.get(self.job.survey[at].0)));
        features.extend(context().next().map(|_| Feature::ContextBlank(Part(self.part(is_blank_at)))));
    }

    fn tell_found(&self, found: &Found, features: &mut Vec<Feature>) {
        let evidence = match found.evidence {
            Evidence::Same => EvidenceKind::Same,
            Evidence::Within => EvidenceKind::Within,
            Evidence::Mostly => EvidenceKind::Mostly,
        };
        features.extend([
            Feature::Evidence(evidence),
            Feature::ContextCost(UpTo(found.cost as usize)),
            Feature::ExtraContextCost(UpTo((found.cost - self.cheapest_context.unwrap_or(0)) as usize)),
            Feature::ContextRank(Amount(found.rank)),
            Feature::ContextRivals(Amount(found.among)),
        ]);
    }

    /// The most that is known of a rule's price: that from this learning, if it was found again.
    fn price(&self, at: usize) -> Option<Price> {
        let priced = |is_kept: bool| {
            self.alike[at].iter().filter(move |rule| rule.is_kept == is_kept).filter_map(|rule| rule.price)
        };
        [false, true].into_iter().find_map(|is_kept| priced(is_kept).max_by(|a, b| a.saved().total_cmp(&b.saved())))
    }

    fn tell_price(&self, at: usize, features: &mut Vec<Feature>, measures: &mut Measures) {
        let all: Vec<Price> = (0..self.alike.len()).filter_map(|at| self.price(at)).collect();
        let steps = |saved: f64| ((saved + 15.0) / 3.0).clamp(0.0, 15.0) as usize;
        let Some(most_saved) = all.iter().map(|price| price.saved()).reduce(f64::max) else { return };
        features.push(Feature::MostSaved(UpTo(steps(most_saved))));
        let Some(own) = self.price(at) else { return };
        let chance = |price: &Price| (price.saved() - most_saved).exp2();
        let share = chance(&own) / all.iter().map(chance).sum::<f64>();
        features.push(Feature::PricedShare(Part(share)));
        features.extend((0..=(own.bits / 3.0).min(15.0) as usize).map(|step| Feature::Bits(UpTo(step))));
        features.extend(
            (0..=(most_saved - own.saved()).min(9.0).round() as usize).map(|step| Feature::BitsBehind(UpTo(step))),
        );
        features.extend((0..=steps(own.saved())).map(|step| Feature::Saves(UpTo(step))));
        [measures.saved, measures.behind] =
            [own.saved(), own.saved() - most_saved].map(|bits| (bits * std::f64::consts::LN_2) as f32);
    }
}
