//! Two times with a separator between them: the ends of the range that the row's time falls in.

use rust_decimal::Decimal;

use super::dialects::Dialect;
use super::layouts::{Completeness, layouts};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::Proposals;
use crate::deduce::views::pool::MomentView;
use crate::features::rules::Rule;
use crate::lang::{Bucket, Expr, Layout};
use crate::values::date_format::{DAY, Stamp, TIME_STEPS};
use crate::values::date_reader::stamps;

/// A time of day at the start of a text.
struct Clock {
    /// The seconds since midnight that it could mean. Without "am" or "pm" there are two.
    readings: Vec<u32>,
    /// In bytes.
    length: usize,
}

impl Clock {
    fn read(text: &str) -> Option<Self> {
        let keys = &text.as_bytes()[..text.len().min(bounds::DATE_FIELD_BYTES)];
        let found = stamps(keys, Layout::Clock).next().filter(|found| found.span.start == 0)?;
        let seconds = found.stamp?.millis? / 1000;
        let mut readings = vec![seconds];
        if !keys[found.span.clone()].iter().any(u8::is_ascii_alphabetic) {
            readings.push((seconds + DAY / 2) % DAY);
        }
        Some(Self { readings, length: found.span.end })
    }
}

/// The steps of ranges that are shown as `width` seconds wide. They may end a second, a minute, ten minutes or an hour
/// short of the next. With several rows to check them, any usual step is tried.
fn steps(width: u32, several_rows: bool) -> Vec<u32> {
    const FIVE_MINUTES: u32 = 300;
    let is_usual = |&step: &u32| TIME_STEPS.contains(&step) || step == width && step.is_multiple_of(FIVE_MINUTES);
    let shown = [0, 1, 60, 600, 3600].into_iter().map(|gap| width + gap).filter(|&step| width > 0 && step <= DAY / 2);
    let any = TIME_STEPS.into_iter().filter(|&step| several_rows && step >= FIVE_MINUTES && width <= DAY / 2);
    shown.filter(is_usual).chain(any).collect()
}

/// The ranges that could show `low` and `high` for a time `seconds` after midnight.
fn buckets(seconds: u32, low: &Clock, high: &Clock, several_rows: bool) -> Vec<Bucket> {
    let mut buckets = Vec::new();
    for &low in &low.readings {
        let into = (seconds + DAY - low) % DAY;
        for width in high.readings.iter().map(|high| (high + DAY - low) % DAY) {
            for step in steps(width, several_rows).into_iter().filter(|&step| into < step) {
                // A range that began yesterday is measured from today's midnight.
                let origin = Decimal::from((i64::from(seconds) - i64::from(into)).rem_euclid(step.into()));
                buckets.push(Bucket { step: step.into(), origin, width: width.into(), upper: false });
            }
        }
    }
    buckets
}

pub fn propose(proposals: &mut Proposals, view: &MomentView, stamps: &[Stamp]) -> Timed<()> {
    let rests = proposals.cursor.rests();
    let (Some(millis), Some(low)) = (stamps[0].millis, Clock::read(rests[0])) else { return Ok(()) };
    let tail = rests[0].get(low.length..).unwrap_or_default();
    let gap = tail.bytes().take(bounds::DATE_GLUE_BYTES).position(|byte| byte.is_ascii_digit());
    let Some((separator, after)) = gap.filter(|&gap| gap > 0).map(|gap| tail.split_at(gap)) else { return Ok(()) };
    let Some(high) = Clock::read(after) else { return Ok(()) };
    if proposals.cursor.holds_range(low.length, separator.len(), high.length) {
        return Ok(());
    }

    for bucket in buckets(millis / 1000, &low, &high, rests.len() > 1) {
        let starts: Option<Vec<Stamp>> = stamps.iter().map(|stamp| Some(stamp.range(&bucket)?[0])).collect();
        let Some(starts) = starts else { continue };
        for parts in layouts(&starts, &rests, Dialect::ENGLISH, Completeness::Any) {
            if starts[0].text(&parts).is_some_and(|text| text.len() == low.length) {
                proposals.offer(Rule::Dated, Expr::TimeRange(view.expr.clone(), bucket, parts, separator.into()))?;
            }
        }
    }
    Ok(())
}
