//! The columns of `conversions.txt`, each filled from its first three rows.

use crate::{patient, program, split, synthesizer};

#[test]
fn three_examples_teach_each_conversion() {
    let mut misses = Vec::new();
    let columns: Vec<&str> = include_str!("conversions.txt").lines().filter(|line| !line.starts_with('#')).collect();
    for (name, rows) in columns.iter().map(|line| line.split_once(": ").unwrap()) {
        let rows: Vec<&str> = rows.split(" ‖ ").collect();
        let learned = synthesizer(&patient(), 3, &rows).synthesize(None).unwrap();
        if rows
            .iter()
            .map(|row| split(row))
            .any(|(cells, output)| learned.run(&cells).unwrap().as_deref() != Some(output))
        {
            misses.push(format!("{name}: {learned}"));
        }
    }
    assert!(columns.len() > 80 && misses.is_empty(), "{}", misses.concat());
}

#[test]
fn the_last_of_many_rows_settles_the_language() {
    // "listopada" is November in Polish, and October in Croatian.
    for (last, month) in [("2 stycznia 2020", "11"), ("2 siječnja 2020", "10")] {
        let mut synthesizer = synthesizer(&patient(), 1, &[&format!("7 listopada 2019 → {month}/2019")]);
        (0..3000).for_each(|row| {
            synthesizer.add_input(&[&format!("{} listopada {}", 1 + row % 28, 1900 + row % 120)]).unwrap()
        });
        synthesizer.add_input(&[last]).unwrap();
        assert_eq!(synthesizer.synthesize(None).unwrap().run(&[last]).unwrap().as_deref(), Some("01/2020"));
    }
}

#[test]
fn an_overflow_an_impossible_date_and_an_unknown_unit_give_no_output() {
    let number = "ReadNumber(Cell(0), 1, Point)";
    let date = "ReadDate(Cell(0), 1, MonthFirst)";
    let quantity = |unit: &str| format!("Number(Quantity(Cell(0), 1, Point, {unit}), ())");
    for (tree, cells) in [
        (format!("Date(FromNumber(UnixSeconds, {number}), [Year])"), &["999999999999999", "-99999999999"][..]),
        (format!("Date(FromNumber(MonthNumber, {number}), [Month])"), &["13", "0", "2.5"]),
        (format!("Date(Add({date}, Constant(\"9000\"), Years), [Year])"), &["2021-03-05"]),
        (format!("Date(Add({date}, Constant(\"5\"), Hours), [Day])"), &["2021-03-05"]),
        (format!("Date(InZone({date}, 0), [Hour])"), &["2021-03-05 10:00", "10:00 IST"]),
        (format!("Number(Convert({number}, Mile, Millimetre), ())"), &["9999999999999999999999999999"]),
        (format!("Spell({number}, Roman)"), &["0", "4000", "1.5", "-3"]),
        ("Date(ReadDate(Cell(0), 1, YearAndDay), [Month])".into(), &["2021-366", "2021000"]),
        ("Date(ReadDate(InEnglish(German, Cell(0)), 1, DayFirst), [Month])".into(), &["30. Februar 2021"]),
        ("Number(ReadAs(Cell(0), 1, Roman), ())".into(), &["IIII", "VX", "Mix"]),
        ("Number(ReadAs(Cell(0), 1, Words), ())".into(), &["five six", "two point five", "two and a half"]),
        ("Number(ReadAs(Cell(0), 1, Binary), ())".into(), &["102", "10.1"]),
        ("Number(ReadAs(Cell(0), 1, Fraction), ())".into(), &["1/0", "3/4/2021"]),
        (quantity("Metre"), &["12", "5 kg", "3 m/s", "9 m2", "4 mph", "5 ft 3 hands"]),
        (quantity("Minute"), &["P2M", "1 year 2 days", "2h 15x", "1:75", "3:05 PM"]),
        (quantity("One"), &["12 Q", "3.5Z"]),
    ] {
        for cell in cells {
            assert_eq!(program(&tree).run(&[cell]).unwrap(), None, "{tree} on {cell}");
        }
    }
}
