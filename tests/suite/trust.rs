//! Slips, jobs without a rule, and confidence.

use nsps::{Ranking, Strategy};

use crate::{patient, split, synthesizer};

fn ranked(examples: usize, rows: &[&str]) -> Ranking {
    synthesizer(&patient(), examples, rows).rank(3, None).unwrap()
}

#[track_caller]
fn assert_fills(ranking: &Ranking, rows: &[&str]) {
    let program = &ranking.programs()[0].0;
    for (cells, output) in rows.iter().map(|row| split(row)) {
        assert_eq!(program.run(&cells).unwrap().unwrap_or_default(), output, "{program}");
    }
}

#[test]
fn a_slip_is_an_exception_for_its_own_row() {
    for typed in ["Lndqvist, S.", "Lindqvsit, S.", "Lindqvist, S. ", "Lindqvist,  S.", "Lindqvist, S", "lindqvist, S."]
    {
        let slip = format!("Su Lindqvist → {typed}");
        let rows = [
            "Mira Holt → Holt, M.",
            "Jon Pike → Pike, J.",
            &slip,
            "Bo Nash → Nash, B.",
            "Ana Reyes → Reyes, A.",
            "Sam Lindgren → Lindgren, S.",
            "Ida Lindqvist → Lindqvist, I.",
        ];
        let ranking = ranked(5, &rows);
        assert_fills(&ranking, &rows);
        let found: Vec<_> = ranking.exceptions().iter().map(|found| (found.example, found.expected.as_str())).collect();
        assert_eq!(found, [(2, "Lindqvist, S.")], "{typed:?}");
    }
}

#[test]
fn a_dropped_double_letter_is_not_taken_for_the_rule() {
    // Cutting each name after nine characters and adding its last four explains the slip, and all but the first row.
    let rows = [
        "Orla Ventham → O. Ventham",
        "Tobias Quenby → T. Quenby",
        "Clara Pellwick → C. Pelwick",
        "Ines Marrowby → I. Marrowby",
        "Hugo Eskell → H. Eskell",
    ];
    let ranking = ranked(4, &rows);
    assert_fills(&ranking, &rows);
    assert_eq!(ranking.exceptions()[0].example, 2);
}

#[test]
fn a_program_takes_no_short_cut_through_a_word() {
    let ranking = ranked(1, &["Orla Ventham → O. Ventham", "Hugo Eskell", "Noor Dunmarsh"]);
    assert_fills(&ranking, &["Ann McDonald → A. McDonald"]);
}

#[test]
fn a_rare_case_that_is_shown_twice_is_learned() {
    let rows = [
        "ab-12 → 12",
        "cd-345 → 345",
        "spare → none",
        "ef-6 → 6",
        "gh-78 → 78",
        "lost → none",
        "ij-90 → 90",
        "unused → none",
    ];
    let ranking = ranked(6, &rows);
    assert_fills(&ranking, &rows);
    assert_eq!(ranking.exceptions(), []);
}

#[test]
fn a_job_that_needs_knowledge_gets_no_rule() {
    let rows =
        ["Peru → Lima", "Kenya → Nairobi", "Norway → Oslo", "Japan → Tokyo", "Fiji", "Poland", "Nepal", "Jordan"];
    let ranking = ranked(4, &rows);
    assert_fills(&ranking, &rows);
    let program = &ranking.programs()[0].0;
    assert_eq!(program.run(&["Nepal"]).unwrap(), None);
    assert!(program.describe().starts_with("No rule was found") && ranking.exceptions().is_empty());
    assert_eq!(ranking.confidence(), 0.0);
}

#[test]
fn what_one_example_fits_only_by_chance_is_not_offered() {
    let cases = [
        (["4471 → 4471", "Bay Road", "TBD"], "Case("),
        (["2024-05-07 19:12 → Tue 7:00 PM", "2024-05-28 08:40", "2024-06-14 22:05"], r#"Day, Text(":")"#),
        (["48210.25 → 48,210", "7305.8", "66120.75"], ", Comma)"),
        (["40 7.5 → 7.5", "12 19", "3 60.25"], "Least"),
    ];
    for (rows, coincidence) in cases {
        for (program, _) in synthesizer(&patient(), 1, &rows).rank(20, None).unwrap().programs() {
            assert!(!program.to_string().contains(coincidence), "{program}");
        }
    }
}

#[test]
fn a_plain_column_is_sure_and_an_unseen_kind_of_row_lowers_that() {
    let mut rows = vec!["Mira Holt → Holt", "Jon Pike → Pike", "Su Lindqvist", "Bo Nash", "Ana Reyes", "Ida Berg"];
    let plain = synthesizer(&patient(), 2, &rows);
    let sure = plain.rank(1, None).unwrap();
    assert!(sure.confidence() >= 0.9, "{}", sure.confidence());
    assert_eq!(plain.doubts(&sure, 5, None).unwrap(), []);
    rows.extend(["Dr. Luc de la Tour, Jr.", "Plato"]);
    assert!(ranked(2, &rows).confidence() < 0.8);
}

#[test]
fn the_fixed_order_claims_no_confidence() {
    let symbolic = synthesizer(&patient().strategy(Strategy::Symbolic), 2, &["a-1 → 1", "bc-23 → 23", "d-4"]);
    assert_eq!(symbolic.rank(1, None).unwrap().confidence(), 0.0);
}

#[test]
fn cells_that_the_program_does_not_read_raise_no_doubt() {
    let rows = ["Mira Holt¦ok → Holt", "Jon Pike¦ok → Pike", "Su Lind¦ok", "Bo Nash¦?? 12/4 (see #9)", "Ana Reyes¦"];
    let synthesizer = synthesizer(&patient(), 2, &rows);
    assert_eq!(synthesizer.doubts(&synthesizer.rank(1, None).unwrap(), 5, None).unwrap(), []);
}

#[test]
fn the_one_odd_row_of_a_long_column_is_found() {
    let mut synthesizer = synthesizer(&patient(), 1, &["order 4417 packed → 4417"]);
    for row in 0..20_000 {
        let cell = if row == 17_003 { "order withdrawn".into() } else { format!("order {} sent", 1000 + row % 9000) };
        synthesizer.add_input(&[&cell]).unwrap();
    }
    assert_eq!(synthesizer.doubts(&synthesizer.rank(1, None).unwrap(), 1, None).unwrap()[0].row, 17_003);
}
