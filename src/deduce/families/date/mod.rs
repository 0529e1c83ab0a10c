//! Dates and times: read from the row, moved, and written in the layout that the outputs show.

mod layouts;
mod ranges;
mod views;

use self::layouts::{Completeness, layouts};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::grammar::rules::Rule;
use crate::deduce::views::pool::{MomentView, Pool, Tier, Views};
use crate::dsl::date_format::{Stamp, TIME_STEPS};
use crate::dsl::{DatePart, Expr, Layout, Moment, Period, Rounding};

pub struct Dates;

impl Views for Dates {
    fn moments(&self, pool: &Pool, tier: Tier) -> Timed<Vec<MomentView>> {
        match tier {
            Tier::Near => views::of_cells(pool),
            Tier::Wide => Ok(Vec::new()),
            Tier::Deep => views::of_parts(pool),
        }
    }
}

impl Family for Dates {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        if cursor.inside_word() || !cursor.ahead().starts_with(|c: char| c.is_ascii_alphanumeric()) {
            return Ok(());
        }
        let rests = cursor.rests();
        for view in cursor.pool.moments(proposals.tier)?.iter().take(bounds::MOMENTS) {
            let Some(stamps) = view.on(cursor.active) else { continue };
            cursor.sheet.check()?;
            // A bare number can be read as a time or a date, but then one field alone is no evidence.
            let bare = matches!(view.expr, Moment::ReadDate(_, _, Layout::Clock | Layout::Serial));
            for parts in layouts(&stamps, &rests, Completeness::Longest) {
                if parts.len() > 1 || !bare {
                    proposals.offer(Rule::Dated, Expr::Date(view.expr.clone(), parts))?;
                }
            }
            propose_moved(proposals, view, &stamps, bare || cursor.alone())?;
            ranges::propose(proposals, view, &stamps)?;
        }
        Ok(())
    }
}

/// A way to move a date or a time.
#[derive(Clone, Copy)]
enum Adjustment {
    Round(Rounding, u32),
    StartOf(Period),
    EndOf(Period),
}

impl Adjustment {
    fn all_for(stamp: &Stamp) -> Vec<Self> {
        use Period::*;
        let mut all = Vec::new();
        for step in TIME_STEPS.into_iter().rev().filter(|_| stamp.millis.is_some()) {
            all.extend([Rounding::Down, Rounding::Nearest, Rounding::Up].map(|rounding| Self::Round(rounding, step)));
        }
        for period in
            [Month, WeekFromMonday, WeekFromSunday, Quarter, Year].into_iter().filter(|_| stamp.year.is_some())
        {
            all.extend([Self::StartOf(period), Self::EndOf(period)]);
        }
        all
    }

    fn apply(self, stamp: &Stamp) -> Option<Stamp> {
        match self {
            Self::Round(rounding, step) => stamp.rounded(rounding, step),
            Self::StartOf(period) => stamp.edge(period, false),
            Self::EndOf(period) => stamp.edge(period, true),
        }
    }

    fn of(self, moment: &Moment) -> Moment {
        let inner = Box::new(moment.clone());
        match self {
            Self::Round(rounding, step) => Moment::RoundTime(inner, rounding, step),
            Self::StartOf(period) => Moment::StartOf(period, inner),
            Self::EndOf(period) => Moment::EndOf(period, inner),
        }
    }
}

/// The stamps that some adjustments all give.
struct Moved {
    stamps: Vec<Stamp>,
    adjustments: Vec<Adjustment>,
}

/// An adjustment has to show in what is written. With `wary`, it has to show in more than one field.
fn propose_moved(proposals: &mut Proposals, view: &MomentView, stamps: &[Stamp], wary: bool) -> Timed<()> {
    let mut outcomes: Vec<Moved> = Vec::new();
    for adjustment in Adjustment::all_for(&stamps[0]) {
        let moved: Option<Vec<Stamp>> = stamps.iter().map(|stamp| adjustment.apply(stamp)).collect();
        let Some(moved) = moved.filter(|moved| moved != stamps) else { continue };
        match outcomes.iter_mut().find(|outcome| outcome.stamps == moved) {
            Some(outcome) => outcome.adjustments.push(adjustment),
            None => outcomes.push(Moved { stamps: moved, adjustments: vec![adjustment] }),
        }
    }
    let rests = proposals.cursor.rests();
    for outcome in outcomes {
        for parts in layouts(&outcome.stamps, &rests, Completeness::Longest) {
            if wary && parts.len() == 1 || !shows(&parts, stamps, &outcome.stamps) {
                continue;
            }
            for adjustment in &outcome.adjustments {
                proposals.offer(Rule::Dated, Expr::Date(adjustment.of(&view.expr), parts.clone()))?;
            }
        }
    }
    Ok(())
}

fn shows(parts: &[DatePart], before: &[Stamp], after: &[Stamp]) -> bool {
    before.iter().zip(after).any(|(before, after)| before.text(parts) != after.text(parts))
}
