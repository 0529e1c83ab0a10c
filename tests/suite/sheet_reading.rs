//! How a sheet finds its table, and reads and stores cells.

use nsps::{Area, Author, Cell, Mark, MarkKind, NoteKind, Sheet};

use crate::grids::{GRID, cells, changes, filled, learned, listed, opened};

fn found(sheet: &Sheet) -> String {
    let marks = sheet.findings().unwrap();
    marks.iter().map(|mark| format!("{:?} {}", mark.kind, mark.area)).collect::<Vec<_>>().join("; ")
}

fn marked(text: &str, marks: &[(MarkKind, Area)], at: &str) -> Sheet {
    let mut sheet = opened(text);
    sheet.set_marks(&Vec::from_iter(marks.iter().map(|&(kind, area)| Mark::new(kind, GRID, area)))).unwrap();
    learned(sheet, at)
}

const SEEDS: &str = "Crop|Trays|Per tray|Plants;Leek|3|40|120;Kale|7|24|168;Chard|5|18;Pea|9|32;Bean|2|15";

#[test]
fn titles_blank_rows_totals_and_notes_are_no_rows_of_the_table() {
    let text = "Seedlings, spring;;Crop|Trays|Per tray|Plants;Leek|3|40|120;Kale|7|24|168;;Chard|5|18;Pea|9|32;\
        Total|=24|=114;;Counted by the gate";
    let mut sheet = learned(opened(text), "D4");
    assert_eq!(changes(&mut sheet), "D7 90; D8 288");
    assert_eq!(found(&sheet), "Table A4:D8; Header A3:D3; Skipped A6:D6; Skipped A9:D9");
}

#[test]
fn subtotals_are_left_alone() {
    let text = "Crop|Trays|Per tray|Plants;Leek|3|40|120;Kale|7|24|168;Chard|5|18;Bed 1 total|15|82;\
        Pea|9|32;Bean|2|15;Bed 2 total|11|47";
    assert_eq!(filled(text, "D2"), "D4 90; D6 288; D7 30");
}

#[test]
fn a_header_of_two_rows_names_each_column_by_both() {
    let text = "Crop|Sown||Plants;|Trays|Per tray;Leek|3|40|120;Kale|7|24|168;Chard|5|18";
    let sheet = marked(text, &[(MarkKind::Merged, Area::new(0..1, 1..3))], "D3");
    let description = &sheet.report(3).unwrap().description;
    assert!(description.contains("Sown Trays") && description.contains("Sown Per tray"), "{description}");
}

#[test]
fn a_table_beside_it_is_looked_into_and_a_labelled_cell_is_a_constant() {
    let text = "Crop|Bed|||Crop|Where;Leek|north|||Pea|wall;Kale|south|||Kale|south;Pea||||Leek|north;Leek;Kale;Pea";
    assert_eq!(filled(text, "B2"), "B4 wall; B5 north; B6 south; B7 wall");
    let mut sheet = learned(opened("Rate|0.175;;Net|Tax;200|35;80|14;1000;36"), "B4");
    assert_eq!(changes(&mut sheet), "B6 175; B7 6.3");
    assert_eq!(sheet.formulas(1, nsps::FormulaForm::Typed, None).unwrap()[0].formula, "=A6*$B$1");
}

#[test]
fn a_wide_gap_parts_two_tables_of_words() {
    let text = "Name|Tag;Orla Ventham|ORLA;Piet Quenby|PIET;Sana Pellwick;;;;Port|Code;Aberlin|ABE;Corvey|COR;Ludmere";
    assert_eq!((filled(text, "B2"), filled(text, "B11")), ("B4 SANA".into(), "B11 LUD".into()));
}

#[test]
fn two_dates_that_follow_from_their_rows_are_no_series() {
    let text = "Lent|Due;2024-01-25|2024-02-15;2023-12-20|2024-01-10;2024-02-03";
    assert_eq!(filled(text, "B2"), "B4 2024-02-24");
}

#[test]
fn a_series_of_dates_goes_on_past_the_end_of_a_month() {
    for (typed, rest) in [
        (["2031-02-25", "2031-02-26", "2031-02-27"], "B5 2031-02-28; B6 2031-03-01; B7 2031-03-02"),
        (["2031-05-09", "2031-05-16", "2031-05-23"], "B5 2031-05-30; B6 2031-06-06; B7 2031-06-13"),
    ] {
        let [first, second, third] = typed;
        assert_eq!(filled(&format!("Eggs|Day;41|{first};17|{second};58|{third};23;36;9"), "B2"), rest);
    }
    // The 15th of September, October and November 2031, and of the next two months.
    let monthly = "Eggs|Day;41|48106@d mmm yy;17|48136@d mmm yy;58|48167@d mmm yy;23;36";
    assert_eq!(filled(monthly, "B2"), "B5 48197@d mmm yy; B6 48228@d mmm yy");
    assert_eq!(filled("Days|End;4|2024-01-25;9|2024-02-03;3|2024-02-06;12;7", "B2"), "B5 2024-02-18; B6 2024-02-25");
}

#[test]
fn a_host_overrules_what_is_found() {
    let declared = [(MarkKind::Header, Area::new(0..1, 0..4)), (MarkKind::Table, Area::new(1..4, 0..4))];
    assert_eq!(changes(&mut marked(SEEDS, &declared, "D2")), "D4 90");
    let excluded = [(MarkKind::Skipped, Area::new(3..4, 0..4)), (MarkKind::Locked, Area::new(4..5, 0..4))];
    assert_eq!(changes(&mut marked(SEEDS, &excluded, "D2")), "D6 30");
    let text = format!("{SEEDS};Total|26|129");
    assert_eq!(filled(&text, "D2"), "D4 90; D5 288; D6 30");
    assert!(changes(&mut marked(&text, &[(MarkKind::Data, Area::new(6..7, 0..4))], "D2")).ends_with("D7 3354"));
}

#[test]
fn text_reads_a_cell_as_it_is_shown_and_arithmetic_reads_its_value() {
    let rates = "Town|Rate|Zip;Hove|0.12@0%|501@00000|Hove 00501: 12%;Rye|0.07@0%|2134@00000|Rye 02134: 7%;Looe|0.3@0%|44@00000";
    assert_eq!(filled(rates, "D2"), "D4 Looe 00044: 30%");
    assert_eq!(filled("Price|Off|Saved;80|0.25@0%|20;30|0.1@0%|3;55|0.4@0%", "C2"), "C4 22");
}

#[test]
fn money_keeps_its_cents_and_is_stored_as_a_number() {
    let text = "Hours|Rate|Pay;4|15|60@$0.00;6|12.3|73.8@$0.00;8|10.84;5|10.84";
    assert_eq!(filled(text, "C2"), "C4 86.72@$0.00; C5 54.2@$0.00");
}

#[test]
fn dates_are_stored_as_dates_and_text_as_text() {
    let dates = "Sent|Due;47000@d-mmm-yy|47045@d-mmm-yy;47311@d-mmm-yy|47356@d-mmm-yy;47100@d-mmm-yy";
    assert_eq!(filled(dates, "B2"), "B4 47145@d-mmm-yy");
    assert_eq!(filled("Ref|Code;k:00123|'00123;k:00456|'00456;k:=1+1;k:789", "B2"), "B4 '=1+1; B5 '789");
}

#[test]
fn an_error_is_neither_text_nor_an_example() {
    let mut sheet = learned(opened("Crop|Loud;leek|LEEK;kale|#N/A;#REF!;pea"), "B2");
    assert_eq!((changes(&mut sheet).as_str(), sheet.report(1).unwrap().examples), ("B4 #REF!; B5 PEA", 1));
    assert!(sheet.notes(1, 5, None).unwrap().iter().any(|note| (note.kind, note.row) == (NoteKind::Error, 3)));
}

#[test]
fn a_formula_without_a_value_is_reported() {
    let mut sheet = learned(opened("Crop|Loud;=leek|LEEK;=;=pea"), "B2");
    assert_eq!(changes(&mut sheet), "B4 PEA");
    assert!(sheet.notes(1, 5, None).unwrap().iter().any(|note| (note.kind, note.row) == (NoteKind::Uncomputed, 2)));
}

#[test]
fn a_merged_cell_stands_for_each_of_its_rows() {
    let text = "Bed|Crop|Label;North|leek|North/leek;|kale;South|pea;|bean";
    let merges = [(MarkKind::Merged, Area::new(1..3, 0..1)), (MarkKind::Merged, Area::new(3..5, 0..1))];
    assert_eq!(changes(&mut marked(text, &merges, "C2")), "C3 North/kale; C4 South/pea; C5 South/bean");
}

#[test]
fn a_guess_is_shown_and_not_written() {
    let mut sheet = opened("Name|Short;Orla Ventham|Ventham;Clara May Pellwick");
    sheet.set_least_confidence(1.0).unwrap();
    let mut sheet = learned(sheet, "B2");
    assert_eq!(sheet.cells(Area::new(2..3, 1..2)).unwrap()[0].author, Author::Guess);
    assert_eq!(changes(&mut sheet), "");
}

#[test]
fn a_saved_rule_reports_rows_unlike_those_that_it_learned_on() {
    let rule = learned(opened("Size|Twice;1.25|2.5;3.1|6.2;0.45|0.9;7.75"), "B2").program(1).unwrap();
    let mut sheet = opened("Size|Twice;4.5;0,35;2.25");
    sheet.add_column(GRID, 1, 1).unwrap();
    sheet.apply(1, rule.as_ref(), &[]).unwrap();
    sheet.set_least_confidence(0.5).unwrap();
    sheet.learn(None).unwrap();
    assert_eq!(changes(&mut sheet), "B2 9; B4 4.5");
    assert_eq!(Vec::from_iter(sheet.notes(1, 5, None).unwrap().iter().map(|note| note.row)), [2]);
}

#[test]
fn origins_name_the_other_tables_cell_and_the_rows_of_a_total() {
    let origins = |sheet: &Sheet, row: u32| {
        let marks = sheet.origins(row, 2, None).unwrap();
        Vec::from_iter(marks.iter().map(|mark| format!("{}!{}", mark.grid, mark.area)))
    };
    let mut sheet = opened("Crop|Trays|Bed;Leek|3|north;Kale|7|south;Pea|9");
    sheet.set_cells("Beds", Area::ALL, cells("Crop|Where;Kale|south;Pea|wall;Leek|north")).unwrap();
    assert!(origins(&learned(sheet, "C2"), 3).contains(&"Beds!B3:B3".into()));
    let running = learned(opened("Crop|Trays|So far;Leek|3|3;Kale|7|10;Pea|9|19;Bean|2;Chard|5"), "C2");
    assert!(origins(&running, 4).contains(&"Main!B2:B5".into()), "{:?}", origins(&running, 4));
}

#[test]
fn a_sparse_grid_costs_only_its_cells() {
    let far = [Cell::text(0, 0, "x"), Cell::text(1_048_575, 16_383, "stray")];
    let mut sheet = opened(SEEDS);
    let ((), usage) = crate::counting::measure(|| {
        (0..30).for_each(|grid| sheet.set_cells(&format!("Other {grid}"), Area::ALL, far.clone()).unwrap());
        sheet.findings().unwrap();
    });
    assert!(usage.peak < 1 << 20, "{usage:?}");
    assert_eq!(listed(&learned(sheet, "D2").changes(Area::ALL).unwrap()), "D4 90; D5 288; D6 30");
}
