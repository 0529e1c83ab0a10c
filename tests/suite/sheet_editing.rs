//! A person working in a sheet: several columns, edits, the history, and keeping all that.

use nsps::{Area, Author, Cancel, Cell, ErrorKind, NoteKind, Sheet, Value};

use crate::grids::{GRID, cell, cells, changes, enter, learned, listed, opened};
use crate::path;

const STAFF: &str =
    "Name|Surname|Tag;Orla Ventham|Ventham;Tobias Quenby;Clara May Pellwick;Hugo Eskell;Ines Rae Marrowby";

fn shown(sheet: &Sheet) -> String {
    listed(&sheet.cells(Area::ALL).unwrap())
}

fn staff() -> Sheet {
    let mut sheet = learned(opened(STAFF), "B2");
    enter(&mut sheet, "B4", "Pellwick");
    sheet
}

#[test]
fn a_later_column_follows_an_earlier_one() {
    let mut sheet = opened("Part|Shelf|Tag;p7|Cellar|CELLAR;p3|Basement|BASEMENT;p9;p1");
    sheet.set_cells("Stock", Area::ALL, cells("Part|Shelf;p1|Attic;p3|Basement;p7|Cellar;p9|Dock")).unwrap();
    let mut sheet = learned(learned(sheet, "B2"), "C2");
    assert_eq!(changes(&mut sheet), "B4 Dock; B5 Attic; C4 DOCK; C5 ATTIC");
    enter(&mut sheet, "A4", "p7");
    assert_eq!(changes(&mut sheet), "B4 Cellar; C4 CELLAR");
}

#[test]
fn a_grid_that_is_handed_back_keeps_whose_each_cell_is() {
    let mut sheet = staff();
    assert_eq!(changes(&mut sheet), "B3 Quenby; B5 Eskell; B6 Marrowby");
    // It has been sorted, and one filled cell has been overtyped.
    let now = "Name|Surname|Tag;Clara May Pellwick|Pellwick;Hugo Eskell|on leave;Ines Rae Marrowby|Marrowby;\
        Orla Ventham|Ventham;Tobias Quenby|Quenby";
    sheet.set_cells(GRID, Area::ALL, cells(now)).unwrap();
    sheet.learn(None).unwrap();
    assert_eq!((changes(&mut sheet).as_str(), sheet.report(1).unwrap().examples), ("", 3));
    enter(&mut sheet, "A6", "Tobias Holloway");
    assert_eq!(changes(&mut sheet), "B6 Holloway");
    // A known miss: the remark has been put down to its row's short name. It does ask about the row.
    enter(&mut sheet, "A6", "Tobias Lund");
    assert_eq!((changes(&mut sheet).as_str(), sheet.report(1).unwrap().question), ("B6 on leave", Some(5)));
}

#[test]
fn undo_and_redo_bring_back_just_what_was_shown() {
    let mut sheet = learned(opened(STAFF), "B2");
    let mut states = vec![shown(&sheet)];
    for (at, text) in [("B4", "May Pellwick"), ("B2", ""), ("A3", "Ivo Holloway"), ("B5", "E.")] {
        enter(&mut sheet, at, text);
        states.push(shown(&sheet));
    }
    for state in states.iter().rev().skip(1) {
        assert!(sheet.undo());
        sheet.learn(None).unwrap();
        assert_eq!(&shown(&sheet), state);
    }
    for state in &states[1..] {
        assert!(sheet.redo());
        sheet.learn(None).unwrap();
        assert_eq!(&shown(&sheet), state);
    }
    assert!(!sheet.redo());
}

#[test]
fn a_rejected_value_is_cleared_and_a_slip_that_is_typed_again_was_meant() {
    let mut sheet = learned(opened("Crop|Loud;leek|LEEK;kale|KALE;chard|CHARD;spinach|SPINAHC;pea"), "B2");
    let slips =
        |sheet: &Sheet| sheet.notes(1, 0, None).unwrap().iter().filter(|note| note.kind == NoteKind::Slip).count();
    assert_eq!((changes(&mut sheet).as_str(), slips(&sheet)), ("B6 PEA", 1));
    enter(&mut sheet, "B5", "SPINAHC");
    assert_eq!(slips(&sheet), 0);
    sheet.reject(5, 1).unwrap();
    assert_eq!(changes(&mut sheet), "B6 Empty");
}

#[test]
fn a_saved_sheet_shows_the_same_and_keeps_its_history() {
    let mut sheet = staff();
    let written = sheet.changes(Area::ALL).unwrap();
    let mut loaded = opened(STAFF);
    let held = written.into_iter().chain([cell(3, 1, "Pellwick"), cell(1, 1, "Ventham"), cell(0, 1, "Surname")]);
    loaded.set_cells(GRID, Area::new(0..9, 1..2), held).unwrap();
    loaded.load(&sheet.save()).unwrap();
    loaded.learn(None).unwrap();
    assert_eq!(
        (loaded.cells(Area::ALL).unwrap(), loaded.report(1).unwrap()),
        (sheet.cells(Area::ALL).unwrap(), sheet.report(1).unwrap())
    );
    for own in [&mut sheet, &mut loaded] {
        assert!(own.undo());
        own.learn(None).unwrap();
    }
    assert_eq!(shown(&loaded), shown(&sheet));
}

/// The grid as its host held it when `sheet-1.txt` was saved: with its filled cells. E5 was rejected, and E7 typed as blank.
const SAVED_GRID: &str = "Seedlings;Crop|Trays|Per tray|Plants|Tag;Leek|3|40|120@0.0|LEEK;Kale|7|24|168@0.0|KALE;\
    Pak choi|5|18|90@0.0;Pea|9|32|288@0.0|PEA;Bean|2|15|30@0.0";

#[test]
fn a_state_saved_in_format_1_opens_whole() {
    let mut sheet = opened(SAVED_GRID);
    sheet.load(&std::fs::read_to_string(path("tests/fixtures/sheet-1.txt")).unwrap()).unwrap();
    sheet.learn(None).unwrap();
    let mut cells = sheet.cells(Area::new(2..7, 3..5)).unwrap();
    cells.retain(|cell| cell.author == Author::Rule);
    assert_eq!(listed(&cells), "D5 90@0.0; D6 288@0.0; D7 30@0.0; E3 LEEK");
    let notes = sheet.notes(4, 0, None).unwrap();
    assert_eq!((notes[0].kind, notes[0].value.as_str()), (NoteKind::Rejected, "PAK CHOI"));
    assert_eq!(changes(&mut sheet), "");
    assert!(sheet.redo());
    sheet.learn(None).unwrap();
    assert_eq!(changes(&mut sheet), "E3 leek!");
    assert!(sheet.undo() && sheet.undo());
    sheet.learn(None).unwrap();
    assert_eq!(changes(&mut sheet), "C5 20; D5 100@0.0; E3 LEEK; E5 PAKCHOI");
}

#[test]
fn a_bad_call_names_its_cause_and_changes_nothing() {
    use ErrorKind::*;
    let (mut sheet, cancel) = (staff(), Cancel::new());
    let before = (sheet.save(), shown(&sheet));
    cancel.cancel();
    for (result, kind, cause) in [
        (sheet.set_cells("", Area::ALL, []), InvalidArgument, "needs a name"),
        (sheet.set_cells(GRID, Area::new(0..1, 0..1), [cell(4, 4, "x")]), InvalidArgument, "outside the area"),
        (sheet.edit([Cell::text(2, 1, "x".repeat(300_000))]), LimitExceeded, "300000 bytes"),
        (
            sheet.edit([Cell::new(2, 1, Value::Number(f64::NAN))]),
            InvalidArgument,
            "row 2, column 1: its number is not finite",
        ),
        (sheet.add_column("Other", 0, 0), InvalidArgument, "no grid named"),
        (sheet.add_column(GRID, 40, 9), InvalidArgument, "J41"),
        (sheet.reject(1, 1), InvalidArgument, "B2 has no filled value"),
        (sheet.choose_columns(1, &[7]), InvalidArgument, "not in its table"),
        (sheet.set_least_confidence(2.0), InvalidArgument, "from 0 to 1"),
        (sheet.load("nsps sheet 2\n{}"), Unsupported, "version 2"),
        (sheet.load(&before.0[..before.0.len() / 2]), InvalidArgument, "bad saved state"),
        (sheet.learn(Some(&cancel)), Cancelled, "cancel"),
    ] {
        let error = result.unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
    assert_eq!((sheet.save(), shown(&sheet)), before);
}
