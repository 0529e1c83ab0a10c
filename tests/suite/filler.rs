//! A person filling a column: corrections, undo, rejections, completion, questions, and keeping all that.

use std::time::Duration;

use nsps::{Cancel, ErrorKind, Filler, Options, Strategy, Table};

use crate::{path, patient};

/// Rows end at `;` and cells at `,`. The first row has the names.
pub fn table(text: &str) -> Table {
    let (names, rows) = text.split_once(';').unwrap_or((text, ""));
    let cells: Vec<&str> = rows.split([';', ',']).filter(|_| !rows.is_empty()).collect();
    Table::new(&names.split(',').collect::<Vec<_>>(), &cells).unwrap()
}

/// Learns after each output, as a grid does.
pub fn typed(text: &str, outputs: &[(usize, &str)]) -> Filler {
    let mut filler = Filler::new(&patient(), &table(text)).unwrap();
    outputs.iter().for_each(|&(row, output)| give(&mut filler, row, output));
    filler
}

fn give(filler: &mut Filler, row: usize, output: &str) {
    filler.set_output(row, output).unwrap();
    filler.learn(None).unwrap();
}

pub fn shown(filler: &Filler) -> String {
    (0..filler.rows()).map(|row| filler.output(row).unwrap().unwrap_or_default()).collect::<Vec<_>>().join("¦")
}

const NAMES: &str = "Name;Orla Ventham;Tobias Quenby;Clara Pellwick;Ines Marrowby;Hugo Eskell;Noor Dunmarsh;Piet Oakhurst;Wren Tarnwell";
const SURNAMES: &str = "Ventham¦Quenby¦Pellwick¦Marrowby¦Eskell¦Dunmarsh¦Oakhurst¦Tarnwell";
const MIDDLE: &str = "Name;Orla Ventham;Tobias Quenby;Clara May Pellwick;Ines Marrowby;Hugo Lee Eskell";

#[test]
fn an_output_that_no_rule_explains_changes_no_other_row() {
    let mut filler = typed(NAMES, &[(0, "Ventham"), (1, "Quenby")]);
    assert_eq!(shown(&filler), SURNAMES);
    give(&mut filler, 4, "left in May");
    assert_eq!(shown(&filler), SURNAMES.replace("Eskell", "left in May"));
    assert_eq!(filler.changed_rows(), [0; 0]);
    assert_eq!(filler.program().run(&["Hugo Eskell"]).unwrap().as_deref(), Some("left in May"));
}

#[test]
fn a_correction_of_a_second_shape_keeps_the_first_and_mends_its_like() {
    let rows =
        "Ref;AB-1042 north;CD-2210 east;EF-3377 west;ticket #77;GH-4815 south;ticket #905;JK-5160 east;ticket #12";
    let mut filler = typed(rows, &[(0, "1042/AB"), (1, "2210/CD")]);
    give(&mut filler, 3, "T77");
    assert_eq!(shown(&filler), "1042/AB¦2210/CD¦3377/EF¦T77¦4815/GH¦T905¦5160/JK¦T12");
    assert_eq!(filler.changed_rows(), [5, 7]);
}

#[test]
fn the_same_edits_give_the_same_and_undo_gives_back_what_was_shown() {
    let mut filler = typed(MIDDLE, &[(0, "Ventham")]);
    let before = filler.save();
    give(&mut filler, 2, "May");
    assert_eq!(filler.save(), typed(MIDDLE, &[(0, "Ventham"), (2, "May")]).save());
    assert_eq!(filler.output(4).unwrap().as_deref(), Some("Lee"));
    filler.clear_output(2).unwrap();
    filler.learn(None).unwrap();
    assert_eq!(filler.save(), before);
}

#[test]
fn each_rejection_brings_another_value_until_the_wanted_one() {
    let mut filler = typed(MIDDLE, &[(0, "Ventham")]);
    let mut rejected = Vec::new();
    while let Some(output) = filler.output(2).unwrap().filter(|output| output != "May" && rejected.len() < 4) {
        assert!(!rejected.contains(&output));
        filler.reject(2, &output).unwrap();
        assert_eq!(filler.output(2).unwrap(), None);
        filler.learn(None).unwrap();
        assert!(filler.alternatives(2).unwrap().iter().all(|(other, _)| *other != output));
        rejected.push(output);
    }
    assert_eq!(shown(&filler), "Ventham¦Quenby¦May¦Marrowby¦Lee", "after {rejected:?}");
}

#[test]
fn only_chosen_columns_are_read_and_never_one_that_is_blank_where_outputs_are_wanted() {
    let mut filler = typed("A,B;red,red;green,lime;blue,navy", &[]);
    for (column, wanted) in [(1, "RED¦LIME¦NAVY"), (0, "RED¦GREEN¦BLUE")] {
        filler.choose_columns(&[column]).unwrap();
        give(&mut filler, 0, "RED");
        assert_eq!(shown(&filler), wanted);
    }
    // A host may pass the column that is being filled.
    let filler = typed("Name,Badge;Orla Ventham,O.V.;Tobias Quenby,;Ines Marrowby,", &[(0, "O.V.")]);
    assert_eq!(shown(&filler), "O.V.¦T.Q.¦I.M.");
}

#[test]
fn a_half_typed_cell_is_completed_with_or_without_examples() {
    let filler = typed(MIDDLE, &[]);
    assert_eq!(filler.complete(1, "QUE", None).unwrap().as_deref(), Some("QUENBY"));
    assert_eq!(filler.complete(1, "zzz", None).unwrap(), None);
    let filler = typed(MIDDLE, &[(0, "Ventham (O)")]);
    let before = filler.save();
    assert_eq!(filler.complete(1, "Q", None).unwrap().as_deref(), Some("Quenby (T)"));
    assert_eq!(filler.complete(2, "May P", None).unwrap().as_deref(), Some("May Pellwick (C)"));
    assert_eq!(filler.complete(2, "May (", None).unwrap().as_deref(), Some("May (C)"));
    assert_eq!(filler.save(), before);
}

#[test]
fn the_questions_find_a_threshold_in_few_steps() {
    let weight = |row: usize| (row * 37) % 100 + 1;
    let label = |row: usize| if weight(row) > 63 { "heavy" } else { "light" };
    let rows: String = (0..100).map(|row| format!(";{}", weight(row))).collect();
    let mut filler = typed(&format!("Weight{rows}"), &[(0, label(0)), (2, label(2))]);
    for _ in 0..10 {
        if let Some(row) = filler.question() {
            assert!(!filler.typed_rows().contains(&row));
            give(&mut filler, row, label(row));
        }
    }
    assert_eq!(shown(&filler), (0..100).map(label).collect::<Vec<_>>().join("¦"));
}

#[test]
fn the_questions_look_beyond_a_limit_that_holds() {
    let weight = |row: usize| (row * 37) % 200 + 1;
    let label = |row: usize| {
        if weight(row) >= 195 {
            "crane"
        } else if weight(row) >= 50 {
            "heavy"
        } else {
            "light"
        }
    };
    let rows: String = (0..200).map(|row| format!(";{}", weight(row))).collect();
    let mut filler = typed(&format!("Weight{rows}"), &[(0, label(0)), (3, label(3))]);
    for _ in 0..8 {
        let row = filler.question().unwrap();
        if label(row) == "crane" {
            return;
        }
        give(&mut filler, row, label(row));
    }
    panic!("the heaviest rows were never asked about: {:?}", filler.typed_rows());
}

#[test]
fn a_stray_blank_row_changes_neither_the_rule_nor_its_confidence() {
    let codes = "Code;Hove12-a;Leeds7/b;Ayr5;York301;Bath44-c;Ely9";
    let [plain, strayed] = ["", ";"].map(|blank| typed(&format!("{codes}{blank}"), &[(0, "Hove")]));
    assert_eq!(shown(&strayed), shown(&plain) + "¦");
    assert_eq!(strayed.confidence(), plain.confidence());
}

#[test]
fn the_questions_end_on_a_plain_job_and_never_before_an_unshown_shape() {
    let mut filler = typed(NAMES, &[]);
    let wanted: Vec<&str> = SURNAMES.split('¦').collect();
    while let Some(row) = filler.question() {
        give(&mut filler, row, wanted[row]);
    }
    assert!(filler.typed_rows().len() <= 3 && filler.confidence() >= 0.9 && shown(&filler) == SURNAMES);

    let filler =
        typed("Paid;2021-03-09;2021-11-24;2022-07-15;pending;2020-01-30;pending", &[(0, "09.03.21"), (1, "24.11.21")]);
    assert!(matches!(filler.question(), Some(3 | 5)));
    assert!(matches!(filler.doubts(1, None).unwrap()[0].row, 3 | 5));
}

#[test]
fn without_a_rule_rows_stay_blank_and_one_is_still_asked_about() {
    let filler = typed(NAMES, &[(0, "Lisbon"), (1, "Oslo"), (2, "Quito"), (3, "Accra")]);
    assert_eq!(shown(&filler), "Lisbon¦Oslo¦Quito¦Accra¦¦¦¦");
    assert!(filler.confidence() == 0.0 && filler.question().is_some_and(|row| row > 3));
}

#[test]
fn a_budget_that_ends_early_keeps_the_earlier_rule_and_judges_it() {
    let state = typed(NAMES, &[(0, "Ventham"), (1, "Quenby")]).save();
    let mut hurried = Filler::new(&Options::new().timeout(Duration::ZERO), &table(NAMES)).unwrap();
    hurried.load(&state).unwrap();
    give(&mut hurried, 2, "Pellwick");
    assert!(shown(&hurried) == SURNAMES && hurried.confidence() > 0.2);
}

#[test]
fn a_replaced_table_keeps_what_was_typed_on_the_rows_that_moved() {
    let mut filler = typed("Name;Orla Ventham;Tobias Quenby;Clara Pellwick", &[(0, "Ventham"), (2, "Pellwick")]);
    let edited = table("Name;Hugo Eskell;Orla Ventham;Tobias Quenby");
    filler.replace_table(&edited, Some(&[Some(1), Some(2), None])).unwrap();
    assert_eq!((filler.typed_rows(), filler.confidence()), (vec![1], 0.0));
    assert_eq!(shown(&filler), "Eskell¦Ventham¦Quenby");
    filler.learn(None).unwrap();
    assert!(shown(&filler) == "Eskell¦Ventham¦Quenby" && filler.confidence() > 0.0);
}

#[test]
fn a_saved_state_gives_the_same_outputs_confidence_and_question() {
    let mut filler = typed(MIDDLE, &[(3, "MARROWBY"), (0, "VENTHAM")]);
    filler.reject(2, "MAY").unwrap();
    filler.learn(None).unwrap();
    let mut loaded = typed(MIDDLE, &[(1, "something else")]);
    loaded.load(&filler.save()).unwrap();
    let look =
        |filler: &Filler| (shown(filler), filler.confidence(), filler.question(), filler.typed_rows(), filler.save());
    assert_eq!(look(&loaded), look(&filler));

    // The confidence was for those rows, and says nothing of others.
    let mut other = typed(&MIDDLE.replace("Tobias Quenby", "n/a"), &[]);
    other.load(&filler.save()).unwrap();
    assert_eq!(other.confidence(), 0.0);
}

#[test]
fn a_state_saved_in_format_1_opens_whole() {
    let mut filler = typed("Code,Qty,Memo;K4,2,a;B7,5,b;M2,1,c;K4,9,d;T9,3,e", &[]);
    filler.add_table("Codes", &table("Code,Depot;B7,Wick;K4,Hove;M2,Rye;T9,Looe")).unwrap();
    let state = std::fs::read_to_string(path("tests/fixtures/filler-1.txt")).unwrap();
    filler.load(&state).unwrap();
    assert_eq!(shown(&filler), "HOVE x2¦WICK x5¦closed \"é\"¦¦LOOE x3");
    assert_eq!((filler.typed_rows(), filler.confidence(), filler.question()), (vec![1, 0, 2], 0.625, Some(4)));
    assert!(filler.save().contains(r#""columns":[0,1]"#));
    filler.clear_output(3).unwrap();
    assert_eq!(filler.output(3).unwrap().as_deref(), Some("HOVE x9"));
}

/// All that a person can see of a filler.
fn everything(filler: &Filler) -> String {
    let alternatives: Vec<_> = (0..filler.rows()).map(|row| filler.alternatives(row).unwrap()).collect();
    let doubts = filler.doubts(5, None).unwrap();
    format!(
        "{} {} {:?} {:?} {alternatives:?} {doubts:?}",
        shown(filler),
        filler.confidence(),
        filler.question(),
        filler.standing()
    )
}

#[test]
fn loading_keeps_the_alternatives_and_the_doubts_also_between_an_edit_and_a_learning() {
    let mut filler = typed(MIDDLE, &[(0, "Ventham")]);
    assert!(filler.alternatives(2).unwrap().len() > 1);
    for _ in 0..2 {
        let mut loaded = typed(MIDDLE, &[]);
        loaded.load(&filler.save()).unwrap();
        assert_eq!(everything(&loaded), everything(&filler));
        filler.set_output(1, "Quenby").unwrap();
    }
}

#[test]
fn a_state_saved_in_format_2_opens_whole() {
    let mut filler = typed(MIDDLE, &[]);
    filler.load(&std::fs::read_to_string(path("tests/fixtures/filler-2.txt")).unwrap()).unwrap();
    assert_eq!(shown(&filler), "Ventham¦Quenby¦Pellwick¦Marrowby¦Eskell");
    assert_eq!((filler.typed_rows(), filler.confidence(), filler.question()), (vec![0, 1], 0.292209745, Some(4)));
    let outputs: Vec<String> = filler.alternatives(2).unwrap().into_iter().map(|(output, _)| output).collect();
    assert_eq!(outputs, ["Pellwick", "May Pellwick", "May", "Clara May Pellwick"]);
    assert!(filler.save().contains(r#""rejected":[[4,"Hugo"]]"#));
}

fn depots(rows: usize) -> (Table, Table, impl Fn(usize) -> String) {
    let (code, depot) = (|row: usize| row * 7919 % 2500, |code: usize| format!("depot {}", code * 31 % 977));
    let own = (0..rows).map(|row| format!(";K{},{row}", code(row))).collect::<String>();
    let codes = (0..2500).map(|code| format!(";K{code},{}", depot(code))).collect::<String>();
    (table(&format!("Code,Line{own}")), table(&format!("Code,Depot{codes}")), move |row| depot(code(row)))
}

#[test]
fn a_lookup_stays_one_with_a_thousand_typed_rows() {
    let (own, codes, wanted) = depots(25_000);
    let mut filler = Filler::new(&patient(), &own).unwrap();
    filler.add_table("Codes", &codes).unwrap();
    (0..1000).for_each(|row| filler.set_output(row, &wanted(row)).unwrap());
    filler.learn(None).unwrap();
    assert_eq!(filler.program().describe(), "Gives the Depot in Codes, by Code.");
    assert_eq!(filler.output(24_999).unwrap(), Some(wanted(24_999)));
}

#[test]
fn changing_the_tables_can_be_cancelled_and_says_when_the_time_ran_out() {
    let ((own, codes, wanted), cancel) = (depots(5000), Cancel::new());
    let mut filler = Filler::new(&patient(), &own).unwrap();
    filler.add_table("Codes", &codes).unwrap();
    (0..2).for_each(|row| give(&mut filler, row, &wanted(row)));
    let saved = filler.save();
    cancel.cancel();
    filler.set_cancel(Some(&cancel));
    let (again, codes_again, _) = depots(5000);
    for result in [filler.add_table("Codes", &codes_again), filler.replace_table(&again, None), filler.load(&saved)] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
    }
    assert_eq!(filler.save(), saved);

    let mut hurried = Filler::new(&Options::new().timeout(Duration::ZERO), &own).unwrap();
    hurried.add_table("Codes", &codes).unwrap();
    hurried.load(&saved).unwrap();
    assert_eq!(hurried.output(77).unwrap(), Some(wanted(77)));
    hurried.replace_table(&again, None).unwrap();
    assert_eq!((hurried.output(77).unwrap(), hurried.standing()), (None, nsps::Standing::OutOfTime));
}

#[test]
fn a_completion_does_not_repeat_what_the_cell_has_given() {
    let filler = typed("Name;Maria Gonzalez;Wei Chen;Ivo Holloway", &[]);
    let completion = filler.complete(0, "Gonzalez, M", None).unwrap();
    assert_eq!(completion.as_deref(), Some("Gonzalez, Maria"));
}

#[test]
fn a_bad_call_names_its_cause_and_changes_nothing() {
    use ErrorKind::*;
    let mut filler = typed(NAMES, &[(0, "Ventham"), (7, "Tarnwell")]);
    let (before, short, cancel) = (filler.save(), table("Name;Orla Ventham;Hugo Eskell"), Cancel::new());
    cancel.cancel();
    let mut twice = [None; 8];
    twice[..2].fill(Some(0));
    for (result, kind, cause) in [
        (filler.set_output(8, "x"), InvalidArgument, "no row at index 8"),
        (filler.set_output(1, &"x".repeat(300_000)), LimitExceeded, "300000 bytes"),
        (filler.reject(0, "Ventham"), InvalidArgument, "clear it first"),
        (filler.clear_output(usize::MAX), InvalidArgument, "no row"),
        (filler.choose_columns(&[0, 1]), InvalidArgument, "no column at index 1"),
        (filler.add_table("", &short), InvalidArgument, "name"),
        (filler.replace_table(&short, None), InvalidArgument, "no row at index 7"),
        (filler.replace_table(&short, Some(&[None])), InvalidArgument, "1 move(s)"),
        (filler.replace_table(&short, Some(&twice)), InvalidArgument, "two rows move"),
        (filler.load("nsps filler 3\n{}"), Unsupported, "version 3"),
        (filler.load(&before[..before.len() / 2]), InvalidArgument, "bad saved state"),
        (filler.load(&before.replace("[7,", "[70,")), InvalidArgument, "no row at index 70"),
        (filler.learn(Some(&cancel)), Cancelled, "cancel"),
        (Table::new(&["a", "b"], &["1", "2", "3"]).map(drop), InvalidArgument, "3 cell"),
        (Table::new(&[], &[]).map(drop), InvalidArgument, "column"),
        (Filler::new(&Options::new().strategy(Strategy::Symbolic), &short).map(drop), Unsupported, "guided"),
    ] {
        let error = result.unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{cause}: {error}");
    }
    assert_eq!(filler.save(), before);
}

#[test]
fn a_table_without_rows_has_nothing_to_ask() {
    let mut filler = typed("Name", &[]);
    filler.learn(None).unwrap();
    assert_eq!((filler.rows(), filler.question(), filler.confidence()), (0, None, 0.0));
}
