//! What a filler makes of a column's name, which rows it asks about, and where it says that it stands.

use std::time::Duration;

use nsps::{Device, Filler, Model, Options, Standing};

use crate::filler::{shown, table, typed};
use crate::{path, patient};

/// The rows are written as for `table`.
fn named(name: &str, rows: &str, first: &str) -> String {
    let mut filler = Filler::new(&patient(), &table(rows)).unwrap();
    filler.set_name(name).unwrap();
    filler.set_output(0, first).unwrap();
    filler.learn(None).unwrap();
    shown(&filler)
}

/// Types the first few outputs, and then answers until the column is trusted, which must then be right.
#[track_caller]
fn trusts_only_when_right(rows: &[(String, String)], names: &str, ahead: usize) -> usize {
    let cells = Vec::from_iter(rows.iter().map(|(cells, _)| &**cells)).join(";");
    let mut filler = typed(&format!("{names};{cells}"), &Vec::from_iter((0..ahead).map(|row| (row, &*rows[row].1))));
    while let Some(row) = filler.question() {
        assert_eq!(filler.standing(), Standing::NeedsAnAnswer);
        filler.set_output(row, &rows[row].1).unwrap();
        filler.learn(None).unwrap();
    }
    assert_eq!(shown(&filler), Vec::from_iter(rows.iter().map(|(_, output)| &**output)).join("¦"));
    assert_eq!(filler.standing(), Standing::Trusted);
    filler.typed_rows().len()
}

#[test]
fn the_name_tells_apart_rules_that_one_example_does_not() {
    let dates = "Sown;2021-07-07;2021-09-23;2022-04-15";
    assert_eq!([named("Month", dates, "07"), named("Day", dates, "07")], ["07¦09¦04", "07¦23¦15"]);
    assert_eq!(named("Monat", dates, "07"), "07¦09¦04");
    assert_eq!(named("Running total", "Week,Crates;one,412;two,230;three,58", "412"), "412¦642¦700");
    let ports = "Home port,Landing port;Oban,Oban;Wick,Looe;Rye,Tenby";
    assert_eq!([named("Home", ports, "OBAN"), named("Landing", ports, "OBAN")], ["OBAN¦WICK¦RYE", "OBAN¦LOOE¦TENBY"]);
}

#[test]
fn a_cap_that_no_example_shows_is_found_by_asking() {
    let pay = (0..40).map(|row| if row < 3 { 20_000 + 1_300 * row } else { 18_000 + (row * 7919) % 53 * 1000 });
    let rows = Vec::from_iter(pay.map(|pay: u32| (pay.to_string(), (pay / 20).min(2500).to_string())));
    assert!(trusts_only_when_right(&rows, "Pay", 3) <= 10);
}

#[test]
fn a_shape_that_most_rows_have_is_tried_before_the_column_is_trusted() {
    let people = [
        "Ida Orr",
        "Bo Lund",
        "Cy Tam Marsh",
        "Eli Jo Wren",
        "Ann Roe",
        "Max Ode Pell",
        "Uma Lee Frost",
        "Ned Al Birk",
        "Kit Vale",
        "Zoe May Stroud",
        "Ray Ivo Dunn",
        "Lou Bea Kemp",
    ];
    let login = |name: &str| format!("{}{}", &name[..1], name.split(' ').nth(1).unwrap()).to_lowercase();
    assert!(trusts_only_when_right(&people.map(|name| (name.to_owned(), login(name))), "Name", 2) <= 7);
}

#[test]
fn a_change_that_starts_again_in_each_group_is_found_by_asking() {
    let level = |row: usize| 100 + (row * row * 37) % 89;
    let change = |row: usize| {
        if row.is_multiple_of(8) { String::new() } else { (level(row) as i32 - level(row - 1) as i32).to_string() }
    };
    let rows = Vec::from_iter(
        (0..24).map(|row| (format!("{},{}", ["Aire", "Brue", "Cam"][row / 8], level(row)), change(row))),
    );
    assert!(trusts_only_when_right(&rows, "River,Level", 3) <= 9);
}

#[test]
fn the_questions_about_labels_end() {
    let band = |depth: u32| ["Shallow", "Middling", "Deep"][usize::from(depth >= 20) + usize::from(depth >= 50)];
    let rows =
        Vec::from_iter((0..60).map(|row| (row * 37) % 83 + 1).map(|depth| (depth.to_string(), band(depth).to_owned())));
    assert!(trusts_only_when_right(&rows, "Depth", 1) <= 16);
}

#[test]
fn answers_that_no_slip_explains_are_not_called_slips_and_leave_the_column_unsure() {
    let roles = "Role;Head Cook;Night Porter;Pastry Cook;Day Porter;Cellar Hand;Line Cook;Yard Hand;Hall Porter;Sauce Cook;Deck Hand";
    let answers = [(0, "Cook"), (1, "Porter"), (2, "Cook"), (3, "Porter"), (5, "Cook"), (4, "Other"), (7, "Other")];
    let mut filler = typed(roles, &answers[..5]);
    for (row, output) in &answers[5..] {
        filler.set_output(*row, output).unwrap();
        filler.learn(None).unwrap();
        assert!(filler.exceptions().iter().all(|exception| !exception.is_a_slip));
        assert!(filler.confidence() < 0.9 && filler.question().is_some(), "{}", filler.program().describe());
    }
}

#[test]
fn a_hopeless_column_is_blank_and_says_so_but_is_never_trusted() {
    let mut rng = fastrand::Rng::with_seed(3);
    let rows = Vec::from_iter((0..30).map(|_| format!("{},{}", rng.u32(100..999), rng.u32(10..99)))).join(";");
    let mut filler = typed(&format!("Length,Width;{rows}"), &[]);
    for row in 0..9 {
        filler.set_output(row, &rng.u32(10_000..99_999).to_string()).unwrap();
        filler.learn(None).unwrap();
    }
    assert!(filler.outputs().unwrap()[9..].iter().all(Option::is_none), "{}", shown(&filler));
    assert!(filler.standing() == Standing::Beyond && filler.advice().contains("beyond") && filler.question().is_some());
}

#[test]
fn running_out_of_time_is_not_taken_for_finding_no_rule() {
    let mut filler = Filler::new(&Options::new().timeout(Duration::ZERO), &table("Name;Ida Orr;Bo Lund")).unwrap();
    filler.set_output(0, "Orr").unwrap();
    filler.learn(None).unwrap();
    assert_eq!(filler.standing(), Standing::OutOfTime);
    for words in [filler.advice(), filler.program().describe()] {
        assert!(words.starts_with("The time ran out"), "{words}");
    }
}

#[test]
fn weights_with_a_ranker_and_a_selector_still_judge_a_fillers_rules_themselves() {
    let confidence = |options: Options| {
        let mut filler = Filler::new(&options, &table("Name;Ida Orr;Bo Lund;Cy Marsh")).unwrap();
        filler.set_output(0, "Orr").unwrap();
        filler.set_output(1, "Lund").unwrap();
        filler.learn(None).unwrap();
        assert!(!filler.alternatives(2).unwrap().is_empty());
        filler.alternatives(2).unwrap()
    };
    let old = Model::load(path("tests/fixtures/weights/all-parts-2.safetensors"), Device::Cpu).unwrap();
    assert_ne!(confidence(patient().model(&old)), confidence(patient()));
}
