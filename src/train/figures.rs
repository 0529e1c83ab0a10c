//! The figures of a filler that a [person](super::person) has played, and the plot of its confidence.

use std::fmt::Write;

use super::generator::workbooks::sheet::Assignment;
use super::person::{Fill, Outcome, play};
use super::stock::make_all;
use crate::error::Result;
use crate::{Options, bounds};

/// A set's name, and how each of its jobs went.
pub type Played = (String, Vec<Outcome>);

/// Where each band of confidence begins.
const BANDS: [f64; 6] = [0.0, 0.2, 0.4, 0.6, 0.8, 0.9];

/// On every core.
pub fn play_all(sets: &[(String, Vec<Assignment>)], options: &Options) -> Result<Vec<Played>> {
    let of_a_set = |(name, jobs): &(String, Vec<Assignment>)| {
        let played = make_all(&Vec::from_iter(0..jobs.len() as u64), |at| play(&jobs[at as usize], options));
        Ok((name.clone(), played.into_iter().map(|(_, outcome)| outcome).collect::<Result<_>>()?))
    };
    sets.iter().map(of_a_set).collect()
}

fn last(fills: &[Fill]) -> &Fill {
    &fills[fills.len() - 1]
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

fn percent(each: impl Iterator<Item = bool>) -> f64 {
    100.0 * mean(each.map(f64::from))
}

fn figures(outcomes: &[&Outcome]) -> Vec<(String, f64)> {
    let corrected = || outcomes.iter().flat_map(|outcome| &outcome.correcting);
    let trusted = || outcomes.iter().map(|outcome| last(&outcome.trusting));
    let within = |most: usize, holds: fn(&Fill) -> bool| {
        percent(outcomes.iter().map(|outcome| outcome.correcting.iter().take(most).any(holds)))
    };
    let corrections = outcomes.iter().flat_map(|outcome| outcome.correcting.windows(2));
    let hurts = |pair: &[Fill]| pair[1].wrong.len() > (2 * pair[0].wrong.len()).max(pair[0].wrong.len() + 2);
    let rows_right = |fill: &Fill| 100.0 - 100.0 * fill.wrong.len() as f64 / fill.rows.max(1) as f64;
    let is_sure = |fill: &Fill| fill.confidence >= bounds::SURE;
    let judged = corrected().filter(|fill| fill.typed >= bounds::EXAMPLES_BEYOND_GUESSING);
    let mut times: Vec<f64> = outcomes
        .iter()
        .flat_map(|outcome| &outcome.trusting)
        .chain(corrected())
        .map(|fill| fill.milliseconds)
        .collect();
    times.sort_by(f64::total_cmp);

    let mut all = vec![("jobs".to_owned(), outcomes.len() as f64)];
    all.extend([1, 3, 10].map(|most| (format!("solved at {most}"), within(most, |fill| fill.wrong.is_empty()))));
    all.extend(
        [1, 3, 10]
            .map(|most| (format!("right rule weighed at {most}"), within(most, |fill| fill.right_rule.is_some()))),
    );
    let others = [
        ("rows right at the end", mean(outcomes.iter().map(|outcome| rows_right(last(&outcome.correcting))))),
        ("corrections that hurt", percent(corrections.map(hurts))),
        (
            "sure fills that are right",
            percent(corrected().filter(|fill| is_sure(fill)).map(|fill| fill.wrong.is_empty())),
        ),
        ("right fills that are sure", percent(corrected().filter(|fill| fill.wrong.is_empty()).map(is_sure))),
        ("junk shown", percent(judged.map(|fill| 2 * fill.shown_wrong > fill.rows))),
        ("trusted and right", percent(trusted().map(|fill| !fill.asks && fill.wrong.is_empty()))),
        ("silently wrong", percent(trusted().map(|fill| !fill.asks && !fill.wrong.is_empty()))),
        ("right but unsettled", percent(trusted().map(|fill| fill.asks && fill.wrong.is_empty()))),
        ("rows asked about", mean(trusted().filter(|fill| !fill.asks).map(|fill| fill.typed as f64 - 1.0))),
        ("ms to learn, p95", times[times.len() * 95 / 100]),
    ];
    all.extend(others.map(|(name, figure)| (name.to_owned(), figure)));
    all
}

/// A column for each set, and one for them all.
pub fn table(sets: &[Played]) -> String {
    let mut columns: Vec<(&str, _)> =
        sets.iter().map(|(name, outcomes)| (&**name, figures(&Vec::from_iter(outcomes)))).collect();
    columns.push(("all", figures(&Vec::from_iter(sets.iter().flat_map(|(_, outcomes)| outcomes)))));
    let mut table = columns.iter().fold(" ".repeat(28), |line, (name, _)| format!("{line} {name:>10}")) + "\n";
    for (place, (name, _)) in columns[0].1.iter().enumerate() {
        let cell =
            |figure: f64| if figure.is_nan() { "-".into() } else { format!("{figure:.*}", usize::from(place > 0)) };
        table += &columns
            .iter()
            .fold(format!("{name:<28}"), |line, (_, figures)| format!("{line} {:>10}", cell(figures[place].1)));
        table.push('\n');
    }
    table
}

/// The rounds of each job that one example did not solve, and of each whose questions did not end in a right column.
pub fn misses(sets: &[(String, Vec<Assignment>)], played: &[Played]) -> String {
    let mut log = String::new();
    for ((name, jobs), (_, outcomes)) in sets.iter().zip(played) {
        for ((job, outcome), number) in jobs.iter().zip(outcomes).zip(1..) {
            let (corrected, trusted) = (last(&outcome.correcting), last(&outcome.trusting));
            let correcting = match (corrected.wrong.is_empty(), corrected.typed) {
                (true, 1) => None,
                (true, typed) => Some(format!("solved at {typed}")),
                (false, _) => Some("unsolved".into()),
            };
            let trusting = match (trusted.asks, trusted.wrong.is_empty()) {
                (true, true) => Some("right but unsettled".into()),
                (false, false) => Some("silently wrong".into()),
                _ => None,
            };
            for (verdict, rounds) in [correcting, trusting].into_iter().zip(&outcome.logs) {
                log.extend(verdict.map(|verdict| {
                    format!("{name} {number}, {verdict}: {:?} from {:?}\n{rounds}", job.name, job.own.names)
                }));
            }
        }
    }
    log
}

/// In SVG: for each set, how often the fills in each band of confidence were right on every row, while correcting.
pub fn plot(sets: &[Played]) -> std::result::Result<String, std::fmt::Error> {
    const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
    let (x, y) = (|share: f64| 60.0 + 330.0 * share, |share: f64| 270.0 - 250.0 * share);
    let mut svg = String::from(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 420 320" width="420" font-family="sans-serif" font-size="12">"#,
    );
    writeln!(svg, "\n<rect width=\"420\" height=\"320\" fill=\"white\"/>")?;
    writeln!(
        svg,
        r#"<path d="M60 20V270H390" fill="none" stroke="black"/><path d="M60 270L390 20" stroke="silver" stroke-dasharray="4"/>"#
    )?;
    for percent in (0..=100).step_by(20) {
        let share = f64::from(percent) / 100.0;
        writeln!(svg, r#"<text x="{:.0}" y="287" text-anchor="middle">{percent}%</text>"#, x(share))?;
        writeln!(svg, r#"<text x="54" y="{:.0}" text-anchor="end">{percent}%</text>"#, y(share) + 4.0)?;
    }
    writeln!(svg, r#"<text x="225" y="310" text-anchor="middle">Confidence</text>"#)?;
    writeln!(svg, r#"<text transform="translate(14 145) rotate(-90)" text-anchor="middle">Right on every row</text>"#)?;
    for (place, ((name, outcomes), colour)) in sets.iter().zip(COLOURS.iter().cycle()).enumerate() {
        let fills = || outcomes.iter().flat_map(|outcome| &outcome.correcting);
        let point = |band: usize| {
            let own = || fills().filter(|fill| BANDS.partition_point(|start| *start <= fill.confidence) == band + 1);
            let (stated, right) =
                (mean(own().map(|fill| fill.confidence)), percent(own().map(|fill| fill.wrong.is_empty())));
            own().next().map(|_| format!("{:.0},{:.0}", x(stated), y(right / 100.0)))
        };
        let points = Vec::from_iter((0..BANDS.len()).filter_map(point)).join(" ");
        writeln!(svg, r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>"#)?;
        let (name, height) = (html_escape::encode_text(name), 32 + 16 * place);
        writeln!(svg, r#"<text x="72" y="{height}" fill="{colour}">{name}, {} fills</text>"#, fills().count())?;
    }
    Ok(svg + "</svg>\n")
}
