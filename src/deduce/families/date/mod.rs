//! Dates and times: read from the row, moved, and written in the layout and the language that the outputs show.

pub mod dialects;
pub mod layouts;
mod moves;
mod ranges;
pub mod views;

use once_cell::unsync::OnceCell;

use self::dialects::Dialect;
use self::layouts::{Completeness, layouts};
use self::moves::Move;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::extents::run;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::views::pool::{MomentView, NumberView, Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::parameters::{DateField, classify};
use crate::features::rules::Rule;
use crate::lang::{DatePart, Epoch, Expr, Moment};
use crate::values::date_format::Stamp;

#[derive(Default)]
pub struct Dates {
    dialects: OnceCell<Vec<Dialect>>,
}

impl Views for Dates {
    fn moments(&self, pool: &Pool, tier: Tier) -> Timed<Vec<MomentView>> {
        match tier {
            Tier::Near => views::of_cells(pool),
            Tier::Wide => Ok(Vec::new()),
            Tier::Deep => views::of_parts(pool),
        }
    }

    fn measures(&self, pool: &Pool, tier: Tier) -> Timed<Vec<NumberView>> {
        if tier == Tier::Near { views::measures(pool) } else { Ok(Vec::new()) }
    }

    fn texts(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let mut texts = Vec::new();
        for cell in pool.cells.iter().filter(|_| tier == Tier::Near) {
            texts.extend(views::translations(&pool.sheet, cell, &pool.sheet.problem.evidence[cell.column])?);
        }
        Ok(texts)
    }
}

impl Family for Dates {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        let moments = cursor.pool.moments(proposals.tier)?;
        let may_begin = cursor.ahead().starts_with(|c: char| c.is_alphanumeric() || c == '+' || c == '-');
        if cursor.inside_word() || !may_begin || moments.is_empty() {
            return Ok(());
        }
        let dialects = self.dialects.get_or_init(|| dialects::of_outputs(cursor.sheet));
        let shown = moves::shown(&cursor, dialects);
        let mut unexplained = Vec::new();
        let mut is_explained = false;
        for view in moments.iter().take(bounds::MOMENTS) {
            let Some(stamps) = view.on(cursor.active) else { continue };
            cursor.sheet.check()?;
            is_explained |= propose_as_it_is(proposals, view, &stamps, dialects, &shown)?;
            if !matches!(view.expr, Moment::FromNumber(Epoch::MonthNumber, _)) {
                let wary = views::is_bare(&view.expr) || cursor.alone();
                propose_moved(proposals, moves::roundings(view, &stamps), &stamps, dialects, wary)?;
                propose_fiscal(proposals, view, &stamps)?;
                ranges::propose(proposals, view, &stamps)?;
                unexplained.push((view, stamps));
            }
        }
        // Any date is some interval from any other, so that is tried only for one that the row does not hold.
        for (view, stamps) in unexplained.into_iter().take(bounds::PAIRED_COLUMNS) {
            let shown =
                if is_explained || views::is_bare(&view.expr) && stamps[0].offset.is_none() { &[][..] } else { &shown };
            propose_moved(proposals, moves::shifts(&cursor, view, &stamps, shown)?, &stamps, dialects, true)?;
        }
        Ok(())
    }
}

/// Says whether it gives one of the `shown` stamps, as far as that goes.
fn propose_as_it_is(
    proposals: &mut Proposals,
    view: &MomentView,
    stamps: &[Stamp],
    dialects: &[Dialect],
    shown: &[Stamp],
) -> Timed<bool> {
    let rests = proposals.cursor.rests();
    for &dialect in dialects {
        for parts in layouts(stamps, &rests, dialect, Completeness::Longest) {
            if is_telling(&view.expr, &parts) {
                offer(proposals, &view.expr, parts, dialect)?;
            }
        }
    }
    let own = &stamps[0];
    let agrees = |shown: &Stamp| {
        let same_time = shown.millis.is_none_or(|millis| own.millis.is_some_and(|own| own / 60_000 == millis / 60_000));
        same_time
            && shown.day.is_none_or(|_| shown.day == own.day)
            && shown.month.is_none_or(|_| shown.month == own.month)
            && shown.year.is_none_or(|_| shown.year == own.year)
    };
    Ok(shown.iter().any(agrees) && proposals.cursor.alone())
}

/// A bare number can be read as a time or a date, but then one small number alone is no evidence.
fn is_telling(moment: &Moment, parts: &[DatePart]) -> bool {
    use DateField::*;
    let is_name = |part: &DatePart| {
        matches!(
            classify(part).0,
            MonthName | ShortMonthName | UndottedMonthName | GenitiveMonthName | Weekday | ShortWeekday
        )
    };
    match moment {
        Moment::FromNumber(Epoch::MonthNumber, _) => {
            parts.len() == 1 && (is_name(&parts[0]) || parts[0] == DatePart::Quarter)
        }
        _ => !views::is_bare(moment) || parts.len() > 1 || is_name(&parts[0]) || parts[0] == DatePart::Year,
    }
}

fn offer(proposals: &mut Proposals, moment: &Moment, parts: Vec<DatePart>, dialect: Dialect) -> Timed<()> {
    let date = Expr::Date(moment.clone(), parts);
    let finished = dialect.finish(date.clone());
    // Dropping accents has to show.
    let sheet = proposals.cursor.sheet;
    if finished == date || proposals.cursor.active.any(|row| sheet.value(&finished, row) != sheet.value(&date, row)) {
        proposals.offer(Rule::Dated, finished)?;
    }
    Ok(())
}

/// A fiscal year or quarter has to differ from the calendar's, and is written without a month.
fn propose_fiscal(proposals: &mut Proposals, view: &MomentView, before: &[Stamp]) -> Timed<()> {
    let rests = proposals.cursor.rests();
    if views::is_bare(&view.expr) || !may_be_fiscal(&rests, before) {
        return Ok(());
    }
    for Move { moment, stamps } in moves::fiscal_years(view, before, proposals.cursor.alone()) {
        for parts in layouts(&stamps, &rests, Dialect::ENGLISH, Completeness::Any) {
            let is_of_a_year = |part: &DatePart| {
                matches!(part, DatePart::Year | DatePart::Year2 | DatePart::Quarter | DatePart::Text(_))
            };
            let shows = before.iter().zip(&stamps).any(|(before, after)| before.text(&parts) != after.text(&parts));
            if shows && parts.iter().all(is_of_a_year) {
                proposals.offer(Rule::Dated, Expr::Date(moment.clone(), parts))?;
            }
        }
    }
    Ok(())
}

/// Whether each text begins with a quarter's number, or with a year that is at most one from its stamp's.
fn may_be_fiscal(texts: &[&str], stamps: &[Stamp]) -> bool {
    texts.iter().zip(stamps).all(|(text, stamp)| {
        let digits = run(text, |c| c.is_ascii_digit());
        match (digits.parse::<i32>(), digits.len(), stamp.year) {
            (Ok(quarter), 1, _) => (1..=4).contains(&quarter),
            (Ok(year), 2 | 4, Some(own)) => (year + 1 - own).rem_euclid(100) <= 2,
            _ => false,
        }
    })
}

/// A move has to show in what is written. With `wary`, it has to show in more than one field.
fn propose_moved(
    proposals: &mut Proposals,
    mut moves: Vec<Move>,
    before: &[Stamp],
    dialects: &[Dialect],
    wary: bool,
) -> Timed<()> {
    let rests = proposals.cursor.rests();
    while let Some(stamps) = moves.first().map(|first| first.stamps.clone()) {
        let alike: Vec<Move> = moves.extract_if(.., |other| other.stamps == stamps).collect();
        for &dialect in dialects.iter().take(bounds::LANGUAGES_OF_A_MOVE) {
            for parts in layouts(&stamps, &rests, dialect, Completeness::Longest) {
                let shows = before.iter().zip(&stamps).any(|(before, after)| before.text(&parts) != after.text(&parts));
                for moved in alike.iter().filter(|_| shows && !(wary && parts.len() == 1)) {
                    offer(proposals, &moved.moment, parts.clone(), dialect)?;
                }
            }
        }
    }
    Ok(())
}
