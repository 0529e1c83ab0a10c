//! The command line on workbooks and logs.

use calamine::{Data, Reader, Xlsx};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use crate::command_line::Folder;

/// A title, a note of two lines, real dates and numbers, and a second sheet to look into.
fn trips() -> Folder {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name("Trips").unwrap();
    sheet.write(0, 0, "Ferry log").unwrap();
    sheet.write_row(2, 0, ["Boat", "Sailed", "Note", "Seats"]).unwrap();
    for (row, (boat, day, note)) in (3..).zip([("Tern", 5, "two\nlines"), ("Auk", 17, "007"), ("Skua", 28, "=1+1")]) {
        let date = ExcelDateTime::from_ymd(2031, 5, day).unwrap();
        sheet.write(row, 0, boat).unwrap().write(row, 2, note).unwrap();
        sheet.write_with_format(row, 1, date, &Format::new().set_num_format("d mmm")).unwrap();
    }
    sheet.write(3, 3, 120).unwrap().write(4, 3, 0.1 + 44.2).unwrap();
    let fleet = book.add_worksheet().set_name("Fleet").unwrap();
    fleet.write_column(0, 0, ["Name", "Skua", "Auk", "Tern"]).unwrap().write(0, 1, "Room").unwrap();
    fleet.write_column(1, 1, [75.0, 44.3, 120.0]).unwrap();
    let folder = Folder::with("");
    folder.write("in.xlsx", book.save_to_buffer().unwrap());
    folder
}

#[test]
fn a_workbook_is_read_by_its_values_with_its_other_sheets_and_its_text_stays_text() {
    let folder = trips();
    let rows = "Tern,2031-05-05,\"two\nlines\",120\nAuk,2031-05-17,007,44.3\nSkua,2031-05-28,'=1+1,75\n";
    assert_eq!(folder.prints("fill in.xlsx"), format!("Ferry log,,,\n,,,\nBoat,Sailed,Note,Seats\n{rows}"));
    assert!(folder.prints("fill in.xlsx -c Day -e 5=17.05.2031").ends_with(",28.05.2031\n"));
    folder.says("fill in.xlsx -c Day -e 5=17.05.2031 --formula", &["Formula for E4: =", "TEXT(B4,"]);
    assert!(folder.prints("fill in.xlsx --sheet fleet -c Loud -e 2=SKUA").ends_with("Tern,120,TERN\n"));
    folder.refuses("fill in.xlsx -c Room", "pass --sheet");
    folder.refuses("fill in.xlsx --sheet Crew", "it has [\"Trips\", \"Fleet\"]");
}

#[test]
fn a_new_workbook_keeps_each_cells_kind_and_never_replaces_the_old() {
    let folder = trips();
    folder.refuses("fill in.xlsx -o in.xlsx", "cannot be both read and written");
    folder.prints("fill in.xlsx -o out.xlsx");
    let mut book: Xlsx<_> = calamine::open_workbook(folder.0.path().join("out.xlsx")).unwrap();
    let sheet = book.worksheet_range("Trips").unwrap();
    let cell = |row, column| sheet.get_value((row, column)).unwrap().clone();
    assert_eq!([cell(4, 2), cell(5, 2), cell(5, 3)], ["007".into(), "=1+1".into(), Data::Float(75.0)]);
    assert!(matches!(cell(5, 1), Data::DateTime(date) if date.to_ymd_hms_milli() == (2031, 5, 28, 0, 0, 0, 0)));
    assert_eq!(book.sheet_names(), ["Trips", "Fleet"]);
}

#[test]
fn a_log_is_read_a_line_to_a_cell() {
    let folder = Folder::with("09:14 up, \"port\" 8080; ok\r\n\r\n09:20 down, port 443\n=9 port 22");
    let filled = "\"09:14 up, \"\"port\"\" 8080; ok\",8080\n\n\"09:20 down, port 443\",443\n'=9 port 22,22\n";
    assert_eq!(folder.prints("fill in.csv --lines -e 1=8080 -e 3=443"), filled);
}
