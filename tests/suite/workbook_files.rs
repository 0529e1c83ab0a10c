//! The command line on workbooks and logs.

use std::collections::BTreeMap;

use calamine::{Data, Reader, Xlsx};
use rust_xlsxwriter::{Chart, ExcelDateTime, Format, Workbook};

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

/// With a formula that reads the new cells, a chart, a hidden sheet, and a stray cell far away on another.
fn accounts() -> Folder {
    let (mut book, money) = (Workbook::new(), Format::new().set_num_format("$0.00").set_bold());
    book.add_worksheet().set_name("Notes").unwrap().write(1_048_575, 16_383, "stray").unwrap();
    let sheet = book.add_worksheet().set_name("Pay").unwrap().set_active(true);
    sheet.write(0, 0, "Week 12").unwrap().write_row(2, 0, ["Who", "Hours", "Rate", "Pay"]).unwrap();
    let staff = [("Orla", 4, 15.0), ("Hugo", 6, 12.3), ("Noor", 8, 10.84), ("Ivo", 5, 10.84)];
    for (row, (who, hours, rate)) in (3..).zip(staff) {
        sheet.write(row, 0, who).unwrap().write(row, 1, hours).unwrap().write(row, 2, rate).unwrap();
    }
    sheet.write_with_format(3, 3, 60, &money).unwrap().write_with_format(4, 3, 73.8, &money).unwrap();
    sheet.write(7, 0, "Total").unwrap().write_formula(7, 3, "=SUM(D4:D7)").unwrap();
    let mut chart = Chart::new_column();
    chart.add_series().set_values("Pay!$D$4:$D$7");
    sheet.insert_chart(1, 6, &chart).unwrap();
    book.add_worksheet().set_name("Salaries").unwrap().set_hidden(true).write(0, 0, "secret").unwrap();
    let folder = Folder::with("");
    folder.write("in.xlsx", book.save_to_buffer().unwrap());
    folder
}

fn parts(folder: &Folder, name: &str) -> BTreeMap<String, String> {
    let mut archive = zip::ZipArchive::new(std::fs::File::open(folder.0.path().join(name)).unwrap()).unwrap();
    let count = archive.len();
    let part = |index: usize| {
        let file = archive.by_index(index).unwrap();
        (file.name().unwrap().into_owned(), std::io::read_to_string(file).unwrap())
    };
    (0..count).map(part).collect()
}

#[test]
fn a_workbook_comes_back_with_only_the_filled_cells_changed() {
    let folder = accounts();
    folder.prints("fill in.xlsx -o out.xlsx");
    let (before, after) = (parts(&folder, "in.xlsx"), parts(&folder, "out.xlsx"));
    let changed: Vec<&String> = before.keys().filter(|name| after.get(*name) != before.get(*name)).collect();
    assert_eq!(changed, ["xl/workbook.xml", "xl/worksheets/sheet2.xml"]);
    // The writer of this file asks for its formulas to be computed too, so only the spelling of empty tags may differ.
    let tags = |text: &str| regex::Regex::new(r"/>|></\w+>").unwrap().replace_all(text, "/>").into_owned();
    assert_eq!(tags(&after[changed[0]]), tags(&before[changed[0]]));
    assert!(after[changed[0]].contains("fullCalcOnLoad"));
    let added = regex::Regex::new(r#"<c r="D[67]" s="1" t="n"><v>(86\.72|54\.2)</v></c>"#).unwrap();
    let spans = regex::Regex::new(r#" spans="\S+"|<dimension [^>]*>(</dimension>)?"#).unwrap();
    let bare = |text: &str| tags(&spans.replace_all(&added.replace_all(text, ""), ""));
    assert_eq!(added.find_iter(&after[changed[1]]).count(), 2, "{}", after[changed[1]]);
    assert_eq!(bare(&after[changed[1]]), bare(&before[changed[1]]));
}

#[test]
fn live_cells_hold_the_formula_with_its_value() {
    let folder = accounts();
    folder.prints("fill in.xlsx --at D6 --live -o out.xlsx");
    assert!(parts(&folder, "out.xlsx")["xl/worksheets/sheet2.xml"].contains("<f>B7*C7</f><v>54.2</v>"));
    folder.refuses("fill in.xlsx --live", "pass -o FILE.xlsx");
}

#[test]
fn no_output_overwrites_an_input() {
    let folder = accounts();
    folder.write("rates.csv", "Who,Rate\nOrla,15\n");
    std::fs::hard_link(folder.0.path().join("in.xlsx"), folder.0.path().join("link.xlsx")).unwrap();
    for arguments in
        ["-o link.xlsx", "--save in.xlsx", "--table rates.csv -o rates.csv", "--table rates.csv --save rates.csv"]
    {
        folder.refuses(&format!("fill in.xlsx {arguments}"), "cannot be both");
    }
}

#[test]
fn a_small_file_that_would_fill_the_memory_is_refused_by_its_limit() {
    let cell =
        r#"<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="16000"/>"#;
    let content = format!(
        r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="A">
        <table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>
        </table:table></office:spreadsheet></office:body></office:document-content>"#
    );
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in [("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", &content)] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut archive, text.as_bytes()).unwrap();
    }
    let folder = Folder::with("");
    folder.write("in.ods", archive.finish().unwrap().into_inner());
    folder.refuses("fill in.ods", "the limit for a file of its size");
}
