//! What the selector is told: all that the ranker was, what the ranker said, and what only a filler knows.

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
use crate::features::values::{Amount, Signed, UpTo};
use crate::model::ranker::RankerInput;
use crate::model::selector::RuleFeatures;
use crate::rank::candidates::Shortlisted;
use crate::rank::order::chances;
use crate::table::texts::is_blank;
use crate::text::keys::Keys;
use crate::values::kind::Kind;

/// The ranker has not seen rules from most sources, so its log-odds count only this far.
const PRIOR_ODDS: [f32; 2] = [-6.0, 4.0];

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
            shown: before.shown_rule().map(|rule| rule.outputs(job.table(), job.surveyed_rows())),
            labels: outputs.len(),
            cheapest_context: alike.iter().flatten().filter_map(|proposal| Some(proposal.found.as_ref()?.cost)).min(),
        }
    }

    /// `ranked` are the ranker's outputs for `input`.
    pub fn rules(&self, input: RankerInput, ranked: &[f32]) -> Vec<RuleFeatures> {
        let (scores, chances) = (input.scores(ranked), chances(&input, ranked));
        let changed: Vec<usize> = self.shortlist.iter().map(|listed| self.changed_passed(listed)).collect();
        let fewest_changed = changed.iter().copied().min().unwrap_or(0);
        let column = self.column();
        let mut cover = Cover::new(self.job, self.course);
        let firsts: Vec<&Rule> = self.alike.iter().map(|alike| &alike[0].rule).collect();
        let mut named = naming::features(self.job.book, &self.job.edits.name, &firsts);
        let mut rules = Vec::new();
        for (at, candidate) in input.candidates.into_iter().enumerate() {
            let odds = scores[at] - scores[scores.len() - 1];
            let mut features = column.clone();
            features.extend([
                Feature::RankerOdds(Signed(odds.round() as i32)),
                Feature::RankerRight(Part(chances[at].right)),
                Feature::RankerJunk(Part(chances[at].junk)),
                Feature::ChangedPassed(Amount(changed[at])),
                Feature::ChangedPassedPart(Part(changed[at] as f64 / self.course.passed.len() as f64)),
                Feature::ExtraChangedPassed(Amount(changed[at] - fewest_changed)),
            ]);
            self.tell_history(at, &mut features);
            self.tell_cover(at, &mut features);
            self.tell_novelty(&cover.under(&self.alike[at][0].rule, &self.shortlist[at].outputs), &mut features);
            if let Some(found) = &self.alike[at][0].found {
                self.tell_found(found, &mut features);
            }
            self.tell_reading(&self.alike[at][0].rule, &mut features);
            features.append(&mut named[at]);
            // The ranker's odds mean something only for a rule that a search derived.
            let odds = match self.tell_price(at, &mut features) {
                Some(of_price) if self.alike[at][0].price.is_some() => of_price,
                Some(of_price) => of_price.max(odds),
                None => odds,
            };
            rules.push(RuleFeatures {
                features: candidate.features.into_iter().chain(features.into_iter().map(Feature::id)).collect(),
                facts: candidate.facts,
                prior: if odds.is_nan() { 0.0 } else { odds.clamp(PRIOR_ODDS[0], PRIOR_ODDS[1]) },
            });
        }
        rules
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
        let mut keys = Keys::default();
        let examples = || job.examples.iter().take(bounds::WORKING_EXAMPLES).filter(|(_, output)| !output.is_empty());
        let is_copy = |&(row, output): &(usize, &str)| {
            job.readable.iter().any(|&column| job.table().columns[column].get(row) == output)
        };
        let mut context = self.alike.iter().flat_map(|alike| &alike[0].rule.inputs).filter_map(Input::context);
        let outputs: Vec<&str> = examples().map(|(_, output)| *output).collect();
        let kind = Kind::of(&outputs, job.table().habits(), &mut keys);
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
            Feature::OutputKind(reading::column_kind(kind)),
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
                alike.iter().any(|proposal| proposal.was_shown),
            )),
            Feature::Confirmed(UpTo(alike.iter().map(|proposal| proposal.confirmed).max().unwrap_or(0))),
            Feature::Changes(Part(changes)),
            Feature::ExceptedPart(Part(listed.candidate.exceptions.len() as f64 / self.job.examples.len() as f64)),
        ]);
        if alike.iter().any(|proposal| proposal.was_shown) {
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
            Feature::InGap(Amount(cases::gaps(job, rule).iter().map(|gap| gap.between.len()).sum())),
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

    /// Returns the log-odds that its price alone gives it.
    fn tell_price(&self, at: usize, features: &mut Vec<Feature>) -> Option<f32> {
        let all: Vec<Price> = (0..self.alike.len()).filter_map(|at| self.price(at)).collect();
        let steps = |saved: f64| ((saved + 15.0) / 3.0).clamp(0.0, 15.0) as usize;
        let most_saved = all.iter().map(|price| price.saved()).reduce(f64::max)?;
        features.push(Feature::MostSaved(UpTo(steps(most_saved))));
        let own = self.price(at)?;
        let chance = |price: &Price| (price.saved() - most_saved).exp2();
        let share = chance(&own) / all.iter().map(chance).sum::<f64>();
        features.push(Feature::PricedShare(Part(share)));
        features.extend((0..=(own.bits / 3.0).min(15.0) as usize).map(|step| Feature::Bits(UpTo(step))));
        features.extend(
            (0..=(most_saved - own.saved()).min(9.0).round() as usize).map(|step| Feature::BitsBehind(UpTo(step))),
        );
        features.extend((0..=steps(own.saved())).map(|step| Feature::Saves(UpTo(step))));
        Some((share.ln() + (most_saved / 6.0).clamp(-2.0, 2.0)) as f32)
    }
}
