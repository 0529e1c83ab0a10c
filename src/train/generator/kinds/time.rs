//! Dates in other languages and as numbers, arithmetic on dates, zones, and durations.

use rust_decimal::Decimal;
use strum::VariantArray;

use super::dates::{wanted_date, wanted_time};
use crate::lang::{Case, Clean, DatePart, Decimals, Epoch, Expr, Interval, Language, LocalName, Spelling, System};
use crate::train::generator::amounts::{self, with_decimals};
use crate::train::generator::calendar::{date_layout, draw, parts, text};
use crate::train::generator::dice::{Dice, chance, one_of, pick, weighted};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::surroundings::{cell_setting, setting};
use crate::values::date_format::Stamp;

pub const KINDS: &[Kind] = &[
    kind("time/read-a-language", 10, read_a_language),
    kind("time/write-a-language", 8, write_a_language),
    kind("time/weekday-names", 2, weekday_names),
    kind("time/east-asian", 4, east_asian),
    kind("time/from-a-number", 9, from_a_number),
    kind("time/to-a-number", 7, to_a_number),
    kind("time/from-a-part", 6, from_a_part),
    kind("time/add-a-constant", 9, |rng| add(rng, false)),
    kind("time/add-a-cell", 4, |rng| add(rng, true)),
    kind("time/difference", 10, difference),
    kind("time/zones", 7, zones),
    kind("time/durations", 22, durations),
];

const YEARS: std::ops::RangeInclusive<i32> = 1985..=2029;
const EXACT: &str =
    "%Y-%m-%d %H:%M:%S|%Y-%m-%dT%H:%M:%S|%m/%d/%Y %H:%M:%S|%d.%m.%Y %H:%M:%S|%n/%e/%Y %l:%M:%S %p|%Y-%m-%dT%H:%M:%SZ";

/// A layout with names in it, in a language of which the first few are the likeliest.
fn local_layout(rng: &mut Dice) -> Vec<DatePart> {
    let most = pick(rng, &[4, 8, 16, Language::Hindi as usize]);
    let language = Language::VARIANTS[rng.usize(1..=most)];
    let usual =
        "%e %B %Y|%e %B %Y|%e. %B %Y|%d %b %Y|%B %Y|%b %Y|%A %e %B %Y|%A, %e. %B %Y|%d-%b-%Y|%d_%B_%Y|%B|%A|%Y %B %e";
    let layout = if matches!(language, Language::Spanish | Language::Portuguese) && rng.bool() {
        "%e de %B de %Y"
    } else {
        one_of(rng, usual)
    };
    let case = weighted(rng, &[(6, None), (2, Some(Case::Title)), (1, Some(Case::Upper))]);
    let full = if layout.contains("%e") { LocalName::GenitiveMonth } else { LocalName::FullMonth };
    let short = pick(rng, &[LocalName::ShortMonth, LocalName::UndottedMonth]);
    let local = |part| match part {
        DatePart::MonthName(Spelling::Full) => DatePart::Local(language, full, case),
        DatePart::MonthName(_) => DatePart::Local(language, short, case),
        DatePart::Weekday(_) => DatePart::Local(language, LocalName::FullWeekday, case),
        other => other,
    };
    parts(layout).into_iter().map(local).collect()
}

fn read_a_language(rng: &mut Dice) -> Vec<Draft> {
    let layout = local_layout(rng);
    let has = |wanted: &[DatePart]| layout.iter().any(|part| wanted.contains(part));
    let wanted = match (has(&[DatePart::Day, DatePart::Day2]), has(&[DatePart::Year])) {
        (true, _) => wanted_date(rng),
        (false, true) => one_of(rng, "%Y-%m|%m/%Y|%B %Y"),
        (false, false) if layout.iter().any(|part| matches!(part, DatePart::Local(_, LocalName::FullWeekday, _))) => {
            one_of(rng, "%A|%a")
        }
        (false, false) => one_of(rng, "%n|%m|%B"),
    };
    let setting = cell_setting(rng);
    let unaccented = chance(rng, 15);
    rows(rng, |rng| {
        let stamp = draw(rng, YEARS);
        let name = Expr::ConstStr(stamp.text(&layout)?);
        let input =
            Draft::by(&if unaccented { name.cleaned(Clean::StripAccents) } else { name }, String::new())?.output;
        Some(Draft::new(setting.around(rng, &input), text(&stamp, wanted)?))
    })
}

fn write_a_language(rng: &mut Dice) -> Vec<Draft> {
    let (layout, wanted, setting) = (date_layout(rng), local_layout(rng), setting(rng));
    rows(rng, |rng| {
        let stamp = draw(rng, YEARS);
        Some(Draft::new(setting.around(rng, &text(&stamp, layout)?), stamp.text(&wanted)?))
    })
}

fn weekday_names(rng: &mut Dice) -> Vec<Draft> {
    let (layout, wanted, setting) = (one_of(rng, "%a|%a.|%a %H:%M"), one_of(rng, "%A|%A|on %A"), cell_setting(rng));
    rows(rng, |rng| {
        let stamp = draw(rng, YEARS);
        Some(Draft::new(setting.around(rng, &text(&stamp, layout)?), text(&stamp, wanted)?))
    })
}

fn east_asian(rng: &mut Dice) -> Vec<Draft> {
    let way = one_of(rng, "read|read|write|numerals");
    let western = date_layout(rng);
    rows(rng, |rng| {
        let stamp = draw(rng, 1950..=2029);
        let mut eastern = text(&stamp, "%E%N年%n月%e日")?;
        if way == "numerals" {
            eastern = text(&stamp, "%Y年")?;
            for (number, mark) in [(stamp.month?, '月'), (stamp.day?, '日')] {
                System::Chinese.write(number.into(), &mut eastern)?;
                eastern.push(mark);
            }
        }
        let western = text(&stamp, western)?;
        Some(if way == "write" { Draft::new(western, eastern) } else { Draft::new(eastern, western) })
    })
}

/// A way to count dates, and whether they have a time.
fn epoch(rng: &mut Dice) -> (Epoch, bool) {
    let epoch = weighted(
        rng,
        &[(5, Epoch::UnixSeconds), (3, Epoch::UnixMilliseconds), (5, Epoch::Serial1900), (1, Epoch::Serial1904)],
    );
    (epoch, chance(rng, if matches!(epoch, Epoch::Serial1900 | Epoch::Serial1904) { 35 } else { 80 }))
}

fn draw_timed(rng: &mut Dice, timed: bool) -> Stamp {
    let stamp = draw(rng, YEARS);
    Stamp { millis: stamp.millis.filter(|_| timed), ..stamp }
}

fn from_a_number(rng: &mut Dice) -> Vec<Draft> {
    let (epoch, timed) = epoch(rng);
    let wanted = if timed && chance(rng, 65) { one_of(rng, EXACT) } else { wanted_date(rng) };
    let setting = cell_setting(rng);
    rows(rng, |rng| {
        let stamp = draw_timed(rng, timed);
        Some(Draft::new(setting.around(rng, &epoch.number(&stamp)?.round_dp(11).to_string()), text(&stamp, wanted)?))
    })
}

fn to_a_number(rng: &mut Dice) -> Vec<Draft> {
    let (epoch, timed) = epoch(rng);
    let layout = if timed { one_of(rng, EXACT) } else { date_layout(rng) };
    let format = with_decimals(Decimals::Places(0, rng.u8(4..9)));
    let setting = setting(rng);
    rows(rng, |rng| {
        let stamp = draw_timed(rng, timed);
        Some(Draft::new(setting.around(rng, &text(&stamp, layout)?), amounts::text(&format, epoch.number(&stamp)?)?))
    })
}

/// From a month's number, a day of the year, a quarter, or a fraction of a day.
fn from_a_part(rng: &mut Dice) -> Vec<Draft> {
    let layout = one_of(rng, "%n|%n|%m|%Y-%J|%Y%J|%Y %j|Q%q %Y|%Y-Q%q|%qQ%y|fraction");
    let wanted = match layout {
        "%n" | "%m" => one_of(rng, "%B|%B|%b|%U|Q%q"),
        "fraction" => wanted_time(rng),
        _ => date_layout(rng),
    };
    let last_day = rng.bool();
    let setting = cell_setting(rng);
    rows(rng, |rng| {
        let mut stamp = draw(rng, YEARS);
        if layout.contains("%q") {
            stamp = stamp.edge(crate::lang::Period::Quarter, last_day)?;
        }
        let fraction = Epoch::Serial1900.number(&Stamp { millis: stamp.millis, ..Stamp::default() });
        let input = if layout == "fraction" { fraction?.round_dp(9).to_string() } else { text(&stamp, layout)? };
        Some(Draft::new(setting.around(rng, &input), text(&stamp, wanted)?))
    })
}

/// A layout that shows an interval.
fn layout_for(rng: &mut Dice, interval: Interval) -> &'static str {
    match interval {
        Interval::Hours | Interval::Minutes if chance(rng, 35) => one_of(rng, "%H:%M|%l:%M %p"),
        Interval::Hours | Interval::Minutes | Interval::Seconds => one_of(rng, EXACT),
        _ => date_layout(rng),
    }
}

fn add(rng: &mut Dice, from_a_cell: bool) -> Vec<Draft> {
    use Interval::*;
    let intervals: [(u32, (Interval, &[i32])); 5] = [
        (8, (Days, &[1, 1, 2, 3, 7, 7, 10, 14, 30, 30, 45, 60, 90])),
        (3, (Months, &[1, 1, 2, 3, 6, 18])),
        (2, (Years, &[1, 1, 2, 5, 10])),
        (5, (Hours, &[1, 2, 3, 4, 5, 6, 7, 8, 9, 12])),
        (1, (Minutes, &[15, 30, 45, 90, 330])),
    ];
    let (interval, counts) = weighted(rng, &intervals);
    let layout = layout_for(rng, interval);
    let wanted = if chance(rng, 70) || layout.contains("%M") { layout } else { date_layout(rng) };
    let (constant, sign) = (pick(rng, counts), pick(rng, &[1, 1, -1]));
    rows(rng, |rng| {
        let stamp = draw(rng, 1985..=2018);
        let count = if from_a_cell { rng.i32(1..=counts[counts.len() - 1]) } else { constant };
        let cell = if from_a_cell { format!("{CELL}{count}") } else { String::new() };
        Some(Draft::new(text(&stamp, layout)? + &cell, text(&stamp.plus((sign * count).into(), interval)?, wanted)?))
    })
}

fn difference(rng: &mut Dice) -> Vec<Draft> {
    use Interval::*;
    let (interval, longest) = weighted(
        rng,
        &[(8, (Days, 400)), (3, (Minutes, 900)), (4, (Hours, 900)), (2, (Years, 25_000)), (1, (Months, 2000))],
    );
    let layout = layout_for(rng, interval);
    let between = one_of(rng, "\u{1}|\u{1}|\u{1}| - | to ");
    let style = one_of(rng, "|||| days|inclusive|clock");
    rows(rng, |rng| {
        let start = draw(rng, 1950..=1959).rounded(crate::lang::Rounding::Down, 300)?;
        let end = if layout.contains("%M") {
            start.plus((rng.i32(1..longest / 5) * 5).into(), Minutes)
        } else {
            start.plus(rng.i32(1..longest).into(), Days)
        }?;
        let count = start.elapsed(&end, interval)?;
        let output = match (style, interval) {
            ("clock", Minutes | Hours) => duration(start.elapsed(&end, Seconds)?.try_into().ok()?, "h:mm"),
            (_, Hours) => amounts::text(&with_decimals(Decimals::Places(2, 2)), count)?,
            ("inclusive", Days) => (count + Decimal::ONE).to_string(),
            (" days", Days) => format!("{count} days"),
            _ => count.to_string(),
        };
        Some(Draft::new([&text(&start, layout)?, between, &text(&end, layout)?].concat(), output))
    })
}

fn zones(rng: &mut Dice) -> Vec<Draft> {
    const OFFSETS: [i16; 8] = [0, 60, 120, -300, -420, -480, 330, 540];
    let zoned = "%Y-%m-%dT%H:%M:%S%Z|%Y-%m-%dT%H:%M:%S.%f%Z|%a, %d %b %Y %H:%M:%S %z|%d/%b/%Y:%H:%M:%S %z|%Y-%m-%d %H:%M:%S %z|%a %b %e %H:%M:%S %z %Y";
    let layout = one_of(rng, zoned);
    let usual = chance(rng, 30).then(|| pick(rng, &OFFSETS));
    let zone = chance(rng, 60).then(|| if chance(rng, 75) { 0 } else { pick(rng, &OFFSETS) });
    let wanted = match rng.u8(..4) {
        0 => one_of(rng, zoned),
        1 if zone.is_none() => wanted_time(rng),
        _ => one_of(rng, EXACT),
    };
    rows(rng, |rng| {
        let stamp = Stamp { offset: Some(usual.unwrap_or_else(|| pick(rng, &OFFSETS))), ..draw(rng, YEARS) };
        Some(Draft::new(text(&stamp, layout)?, text(&zone.map_or(Some(stamp), |zone| stamp.in_zone(zone))?, wanted)?))
    })
}

const WITH_SECONDS: &str = "seconds|seconds|milliseconds|hh:mm:ss|hh:mm:ss|h:mm:ss|m:ss|h m s|iso|words";
const IN_MINUTES: &str = "minutes|minutes|hours|h:mm|hh:mm|h m|hm|hr min|iso|words|min|seconds";

/// So many seconds, in one of the ways above.
fn duration(total: u32, way: &str) -> String {
    let (h, m, s) = (total / 3600, total / 60 % 60, total % 60);
    let labelled = |labels: [&str; 3], between: &str| {
        let shown = [h, m, s].into_iter().zip(labels).filter(|(count, _)| *count > 0);
        let plural = |count: u32| if way == "words" && count > 1 { "s" } else { "" };
        shown.map(|(count, label)| format!("{count}{label}{}", plural(count))).collect::<Vec<_>>().join(between)
    };
    match way {
        "seconds" => total.to_string(),
        "milliseconds" => (total * 1000).to_string(),
        "minutes" => (total / 60).to_string(),
        "min" => format!("{} min", total / 60),
        "hours" => (Decimal::from(total) / Decimal::from(3600)).round_dp(2).normalize().to_string(),
        "hh:mm:ss" => format!("{h:02}:{m:02}:{s:02}"),
        "h:mm:ss" => format!("{h}:{m:02}:{s:02}"),
        "m:ss" => format!("{}:{s:02}", total / 60),
        "h:mm" => format!("{h}:{m:02}"),
        "hh:mm" => format!("{h:02}:{m:02}"),
        "h m s" => format!("{h}h {m}m {s}s"),
        "h m" => format!("{h}h {m}m"),
        "hm" => labelled(["h", "m", "s"], ""),
        "hr min" => labelled([" hr", " min", " sec"], " "),
        "iso" => "PT".to_owned() + &labelled(["H", "M", "S"], ""),
        _ => labelled([" hour", " minute", " second"], " "),
    }
}

fn durations(rng: &mut Dice) -> Vec<Draft> {
    let (ways, step) = pick(rng, &[(WITH_SECONDS, 1), (IN_MINUTES, 60), (IN_MINUTES, 180)]);
    let [from, to] = [one_of(rng, ways), one_of(rng, ways)];
    let longest = if from == "m:ss" || to == "m:ss" { 3500 } else { pick(rng, &[8000, 30_000, 80_000, 150_000]) };
    let setting = cell_setting(rng);
    rows(rng, |rng| {
        let total = rng.u32(1..longest / step) * step;
        let rest = if from == "milliseconds" && to != "seconds" { rng.u32(..1000) } else { 0 };
        let input = if rest > 0 { (total * 1000 + rest).to_string() } else { duration(total, from) };
        (from != to).then(|| Draft::new(setting.around(rng, &input), duration(total, to)))
    })
}
