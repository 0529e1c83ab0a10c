//! A reader takes a whole value or none: whatever changes the meaning of a value changes what is read, or removes it.

use fastrand::Rng;

use crate::{patient, program, synthesizer};

const TRIALS: u64 = 60;
const SETTINGS: [&str; 4] = ["@", "was @", "@; noted", "ref: @ (b)"];

/// Each change has `@` for the plain value, which must itself be read.
fn assert_changed(tree: &str, plain: impl Fn(&mut Rng) -> String, changes: &[&str]) {
    let reader = program(tree);
    let mut unchanged = Vec::new();
    for mut rng in (0..TRIALS).map(Rng::with_seed) {
        let (value, setting) = (plain(&mut rng), SETTINGS[rng.usize(..SETTINGS.len())]);
        let read = |value: &str| reader.run(&[&setting.replace('@', value)]).unwrap();
        assert!(read(&value).is_some(), "{tree} does not read {value} in {setting}");
        let changed = changes.iter().map(|change| change.replace('@', &value));
        unchanged.extend(changed.filter(|changed| read(changed) == read(&value)));
    }
    assert!(unchanged.is_empty(), "{tree} passes over something in {:?}", &unchanged[..unchanged.len().min(12)]);
}

fn amount(rng: &mut Rng) -> String {
    format!("{}.{:02}", rng.u32(2..900), rng.u32(1..100))
}

fn day(rng: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", rng.u32(1975..2030), rng.u32(1..13), rng.u32(1..29))
}

#[test]
fn a_sign_changes_a_number() {
    let changes = [
        "-@", "−@", "-$@", "$-@", "-R@", "-CHF @", "-$    @", "-KSh @", "(UGX  @)", "(@)", "( @ )", "($@)", "@-", "@e3",
    ];
    assert_changed("Number(ReadNumber(Cell(0), 1, AccountingPoint), ())", amount, &changes);
}

#[test]
fn a_scale_changes_an_amount() {
    let changes =
        ["@k", "@M", "@ bn", "@ thousand", "@ million", "@ trln", "@ thsd", "@ lakh", "@ crore", "@ dozen", "-@"];
    assert_changed("Number(Quantity(Cell(0), 1, Point, One), ())", amount, &changes);
    let changes = ["@ hundred", "@ thousand", "@ and a half", "@ point five", "@ dozen", "minus @", "@ thirds"];
    let word = |rng: &mut Rng| ["two", "five", "eight"][rng.usize(..3)].to_owned();
    assert_changed("Number(ReadAs(Cell(0), 1, Words), ())", word, &changes);
}

#[test]
fn a_further_part_changes_a_quantity() {
    let changes = ["@ 20m", "@  20 min", "@, 20 minutes", "@ and 20 min", "@20", "2d @", "-@", "@ 5 ticks"];
    assert_changed("Number(Quantity(Cell(0), 1, Point, Minute), ())", |rng| format!("{}h", rng.u32(1..20)), &changes);
    let changes = ["@ 4 in", "@ 4\"", "@ 1/2 in", "@/s", "@²", "-@"];
    assert_changed("Number(Quantity(Cell(0), 1, Point, Inch), ())", |rng| format!("{} ft", rng.u32(1..20)), &changes);
}

#[test]
fn a_point_of_the_compass_changes_an_angle() {
    let angle = |rng: &mut Rng| format!("{}°{}'", rng.u32(1..80), rng.u32(10..60));
    assert_changed("Number(Quantity(Cell(0), 1, Point, Degree), ())", angle, &["@ S", "@W", "@ South", "@ west"]);
}

#[test]
fn a_dash_before_a_word_is_no_sign_and_a_query_is_no_extension() {
    let number = program("Number(ReadNumber(Cell(0), 1, AccountingPoint), ())");
    for text in ["-Box 14", "(UK 14)", "Total - $14"] {
        assert_eq!(number.run(&[text]).unwrap().as_deref(), Some("14"), "{text}");
    }
    let extension = program("Extract(Extension, Cell(0))");
    assert_eq!(extension.run(&["files.example/plan.odt?rev=2.7"]).unwrap().as_deref(), Some("odt"));
    assert_eq!(extension.run(&["notes/why?.txt"]).unwrap().as_deref(), Some("txt"));
}

#[test]
fn a_time_or_a_zone_changes_an_instant() {
    let instant = "Number(Since(UnixSeconds, ReadDate(Cell(0), 1, MonthFirst)), ())";
    assert_changed(
        instant,
        day,
        &["@ 9:30", "@T0930", "@ 27:30", "@ 9:75", "@ 3 pm", "@ at 9:30", "@ Tue 9:30", "@, [Sunday] at 9:30", "@T09"],
    );
    let timed = |rng: &mut Rng| format!("{} {:02}:{:02}", day(rng), rng.u32(1..12), rng.u32(..60));
    let changes = [
        "@ pm",
        "@ p.m.",
        "@ p. m.",
        "@:45",
        "@+02:00",
        "@ -05:00",
        "@ +0530",
        "@ EST",
        "@ JST",
        "@ IST",
        "@ UTC+3",
        "@ GMT -04:00",
    ];
    assert_changed(instant, timed, &changes);
}

#[test]
fn a_second_day_is_no_year() {
    let year = program("Date(ReadDate(Cell(0), 1, MonthFirst), [Year])");
    for mut rng in (0..TRIALS).map(Rng::with_seed) {
        let (first, second, wanted) = (rng.u32(1..14), rng.u32(14..29), rng.u32(1950..2000).to_string());
        for link in ["-", "–", " - ", " to ", " & ", "/"] {
            for text in [format!("May {first}{link}{second}, {wanted}"), format!("{first}{link}{second} May {wanted}")]
            {
                assert!(year.run(&[&text]).unwrap().is_none_or(|read| read == wanted), "{text}");
            }
        }
    }
}

#[test]
fn a_row_with_unread_text_beside_its_value_is_doubted_by_both_learners() {
    let mut rows: Vec<String> = (1..40).map(|n| format!("{0}.{1} → {0}.{1}0", 7 * n, n % 9 + 1)).collect();
    rows[25] = "<19.5".into();
    let rows: Vec<&str> = rows.iter().map(String::as_str).collect();
    let reader = "Number(ReadNumber(Cell(0), 1, Point), (decimals: Places(2, 2)))";
    assert_eq!(program(reader).run(&[rows[25]]).unwrap().as_deref(), Some("19.50"));

    let synthesizer = synthesizer(&patient(), 3, &[&["3.456 → 3.46"], &rows[..]].concat());
    let ranking = synthesizer.rank(4, None).unwrap();
    assert_eq!(synthesizer.doubts(&ranking, 1, None).unwrap()[0].row, 23);

    let cells: Vec<&str> = ["3.456"].into_iter().chain(rows.iter().map(|row| crate::split(row).0[0])).collect();
    let mut filler = nsps::Filler::new(&patient(), &nsps::Table::new(&["Dose"], &cells).unwrap()).unwrap();
    for (row, output) in [(0, "3.46"), (1, "7.20"), (2, "14.30"), (3, "21.40")] {
        filler.set_output(row, output).unwrap();
        filler.learn(None).unwrap();
    }
    assert_eq!(filler.question(), Some(26));
}
