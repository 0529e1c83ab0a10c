//! Round trips: what the calendar and locale crates write, the readers read whole. No fragment passes for a value.

use chrono::{DateTime, FixedOffset, Timelike};
use fastrand::Rng;
use pure_rust_locales::{Locale, locale_match};

use crate::program;

const ISO: &str = r#"Year, Text("-"), Month2, Text("-"), Day2"#;
const CLOCK: &str = r#"Text(" "), Hour2, Text(":"), Minute2, Text(":"), Second2"#;

fn moment(rng: &mut Rng) -> DateTime<FixedOffset> {
    let zone = FixedOffset::east_opt(900 * rng.i32(-48..=56)).unwrap();
    DateTime::from_timestamp(rng.i64(0..1_800_000_000), rng.u32(..1_000_000_000)).unwrap().with_timezone(&zone)
}

#[test]
fn standard_and_log_formats_are_read_whole() {
    let zoned = [
        "%Y-%m-%dT%H:%M:%S%:z",
        "%Y-%m-%dT%H:%M:%S%.9f%:z",
        "%Y-%m-%d %H:%M:%S%.6f %z",
        "%Y%m%dT%H%M%S%z",
        "%G-W%V-%uT%H:%M:%S%:z",
        "%a, %d %b %Y %H:%M:%S %z",
        "10.0.0.1 - - [%d/%b/%Y:%H:%M:%S %z] \"GET /\" 200",
        "%a %b %e %H:%M:%S %z %Y",
        "%a %b %e %H:%M:%S %Y %z",
        "%a %b %d %Y %H:%M:%S GMT%z (local)",
    ];
    let plain = [
        "%Y-%m-%d %H:%M:%S,%3f INFO up",
        "%Y/%m/%d %H:%M:%S [error] 31#0",
        "[%a %b %d %H:%M:%S%.6f %Y] [core]",
        "%a %b %e %H:%M:%S CET %Y",
        "%-m/%-d/%Y %-I:%M:%S  %p",
        "%B %-d, %Y at %I:%M:%S%P",
        "%Y%m%d%H%M%S",
        "%H:%M:%S on %-d %B %Y",
    ];
    let with_zone = program(&format!("Date(ReadDate(Cell(0), 1, MonthFirst), [{ISO}, {CLOCK}, Offset])"));
    let without = program(&format!("Date(ReadDate(Cell(0), 1, MonthFirst), [{ISO}, {CLOCK}])"));
    let unix = program("Number(Since(UnixSeconds, ReadDate(Cell(0), 1, MonthFirst)), ())");
    let times = program("Number(Count(Matches(Cell(0), Any(Time))), ())");
    let mut rng = Rng::with_seed(1);
    for moment in (0..300).map(|_| moment(&mut rng)) {
        for text in zoned.map(|layout| moment.format(layout).to_string()) {
            assert_eq!(with_zone.run(&[&text]).unwrap(), Some(moment.format("%F %T%z").to_string()), "{text}");
            assert_eq!(unix.run(&[&text]).unwrap(), Some(moment.timestamp().to_string()), "{text}");
        }
        for text in plain.map(|layout| moment.format(layout).to_string()) {
            assert_eq!(without.run(&[&text]).unwrap(), Some(moment.format("%F %T").to_string()), "{text}");
        }
        assert_eq!(times.run(&[&moment.to_rfc3339()]).unwrap().as_deref(), Some("1"), "{moment}");
    }
}

#[test]
fn a_serial_number_of_full_precision_is_read_to_the_second() {
    let reader = program(&format!("Date(ReadDate(Cell(0), 1, Serial), [{ISO}, {CLOCK}])"));
    let mut rng = Rng::with_seed(2);
    for moment in (0..500).map(|_| moment(&mut rng).to_utc().with_nanosecond(0).unwrap()) {
        let serial = (25_569.0 + moment.timestamp() as f64 / 86_400.0).to_string();
        assert_eq!(reader.run(&[&serial]).unwrap(), Some(moment.format("%F %T").to_string()), "{serial}");
    }
}

#[test]
fn no_fragment_of_an_impossible_value_is_read() {
    for (layout, parts, cells) in [
        ("MonthFirst", "Hour", &["26:41:09", "126:41:09", "11:61:09", "11:41:61", "14:10 am", "1:02:03:04"][..]),
        ("Clock", "Hour", &["26:41", "11:61", "26:41:09", "26.41"]),
        (
            "MonthFirst",
            "Month",
            &["31 April 2020", "April 31, 2020", "April 47, 2020", "2020-04-31", "4/31/2020", "7.1.4.20"],
        ),
        ("Serial", "Month", &["0.3125", "-43831", "12.43831", "99999999"]),
        ("MonthFirst", "Year", &["Thu Jul  9 08:01:02 -0400"]),
    ] {
        let reader = program(&format!("Date(ReadDate(Cell(0), 1, {layout}), [{parts}])"));
        for cell in cells {
            assert_eq!(reader.run(&[cell]).unwrap(), None, "{cell} as {layout}");
        }
    }
    let second = program("Date(ReadDate(Cell(0), 2, MonthFirst), [Hour])");
    for (range, hour) in [("9:00-10:30", "10"), ("09:00:00-11:00:00", "11"), ("9:00 - 1:30p", "13")] {
        assert_eq!(second.run(&[range]).unwrap().as_deref(), Some(hour), "{range}");
    }
}

#[test]
fn every_language_reads_what_it_writes() {
    let page = std::fs::read_to_string(crate::path("docs/language.md")).unwrap();
    let list = page.split_once("The languages are").unwrap().1.split_once(", Japanese").unwrap().0;
    let languages: Vec<&str> = list.split(',').map(str::trim).collect();
    assert!(languages.len() > 30);
    for language in languages {
        for (name, case) in [("FullMonth", "None"), ("GenitiveMonth", "Some(Upper)"), ("ShortMonth", "Some(Title)")] {
            let local = format!(r#"[Day, Text(" "), Local({language}, {name}, {case}), Text(" "), Year]"#);
            let written = format!("Date(ReadDate(Cell(0), 1, MonthFirst), {local})");
            for text in [written.clone(), format!("Clean(StripAccents, {written})")] {
                let round_trip =
                    program(&format!("Date(ReadDate(InEnglish({language}, {text}), 1, DayFirst), [{ISO}])"));
                for date in (1..=12).map(|month| format!("2021-{month:02}-17")) {
                    let shown = program(&text).run(&[&date]).unwrap();
                    assert_eq!(round_trip.run(&[&date]).unwrap(), Some(date), "{language}: {shown:?}");
                }
            }
        }
    }
}

#[test]
fn money_keeps_its_sign_in_the_styles_of_many_countries() {
    use Locale::*;
    let mut rng = Rng::with_seed(3);
    for locale in
        [en_US, en_GB, de_DE, de_CH, fr_FR, pt_BR, sv_SE, da_DK, ja_JP, en_IN, nl_NL, es_MX, hu_HU, id_ID, tr_TR]
    {
        let point = locale_match!(locale => LC_MONETARY::MON_DECIMAL_POINT);
        let reader = program(&format!(
            "Number(ReadNumber(Cell(0), 1, Accounting{}), ())",
            if point == "," { "Comma" } else { "Point" }
        ));
        for mark in [
            locale_match!(locale => LC_MONETARY::CURRENCY_SYMBOL),
            locale_match!(locale => LC_MONETARY::INT_CURR_SYMBOL),
        ] {
            for style in ["-¤#", "-¤ #", "¤ -#", "¤-#", "-# ¤", "(¤#)", "(¤ #)", "(# ¤)", "¤ #-", "# ¤-"] {
                let (whole, cents) = (rng.u32(1..1000), rng.u32(10..100));
                let text = style.replace('#', &format!("{whole}{point}{cents}")).replace('¤', mark.trim());
                assert_eq!(reader.run(&[&text]).unwrap(), Some(format!("-{whole}.{cents}")), "{text}");
            }
        }
    }
}

#[test]
fn every_system_reads_what_it_writes() {
    let mut rng = Rng::with_seed(4);
    for system in
        ["Binary", "Octal", "Hex", "Roman", "Ordinal", "Words", "OrdinalWords", "Chinese", "Japanese", "Stopwatch"]
    {
        let spelled = format!("Spell(ReadNumber(Cell(0), 1, Point), {system})");
        let round_trip = program(&format!("Number(ReadAs({spelled}, 1, {system}), ())"));
        for _ in 0..500 {
            let top = if system == "Roman" { 4000 } else { 10u64.pow(rng.u32(1..13)) };
            let number =
                (rng.u64(1..top) / 10u64.pow(rng.u32(..3)) * 10u64.pow(rng.u32(..2))).clamp(1, top - 1).to_string();
            assert_eq!(round_trip.run(&[&number]).unwrap(), Some(number), "{system}");
        }
    }
}

#[test]
fn only_letters_lose_accents_and_title_case_is_not_capitals() {
    for (tree, cell, output) in [
        ("Clean(StripAccents, Cell(0))", "ñ ∉ ≮ ö", "n ∉ ≮ o"),
        ("Case(Title, Cell(0))", "თბილისი ǆep", "თბილისი ǅep"),
        ("Number(ReadNumber(Cell(0), 1, Comma), ())", "-,25", "-0.25"),
        ("Number(ReadNumber(Cell(0), 1, Point), ())", "USD-204", "204"),
    ] {
        assert_eq!(program(tree).run(&[cell]).unwrap().as_deref(), Some(output));
    }
}
