//! Programs that read other rows and other tables: what they give, how they find their columns, and learning them.

use nsps::{ErrorKind, Place, Program, Table};

use crate::filler::{shown, table, typed};
use crate::path;

const OWN: &str = "Item,Qty,Extra;pen,2,;pen,5,7;cup,3,1;pen,1,";
const STOCK: &str = "Item,From,pen,cup;PEN,0,a,b;cup,3,c,d;pen,5,e,;blotter,9,g,h";

fn read(relative: &str) -> String {
    std::fs::read_to_string(path(relative)).unwrap()
}

fn run(program: &Program, own: &str, others: &[(&str, &Table)]) -> String {
    let outputs = program.run_table(&table(own), others, None).unwrap();
    outputs.into_iter().map(Option::unwrap_or_default).collect::<Vec<_>>().join("¦")
}

fn with_column(column: &str) -> Result<Program, nsps::Error> {
    let tables = r#"[(name: "Stock", columns: ["Item", "From", "pen", "cup"])]"#;
    let names = r#"names ["Item", "Qty", "Extra", ""]"#;
    format!("nsps 3 columns 3\n{names}\ncontext (tables: {tables}, columns: [{column}])\nCell(3)").parse()
}

/// Each context column of the page, with its outputs.
fn documented() -> Vec<(String, String)> {
    let number = regex::Regex::new(r"N\((\d)\)").unwrap();
    let mut found = Vec::new();
    for line in read("docs/context.md").lines().filter(|line| line.starts_with('|') && line.contains('¦')) {
        let line = number.replace_all(line, "ReadNumber(Cell($1), 1, Point)");
        let fields: Vec<&str> = line.split('|').map(|field| field.trim().trim_matches('`')).collect();
        found.push(match fields[..] {
            [_, across, outputs, _] => (format!("Across([1, 2], {across})"), outputs.to_owned()),
            [_, column, outputs, _, _] => (column.to_owned(), outputs.to_owned()),
            [_, table, key, reach, summary, outputs, ..] => {
                let table = if table == "own" { "None" } else { "Some(0)" };
                let keys = if key.is_empty() {
                    String::new()
                } else {
                    format!("(own: Cell(0), other: Cell(0), matching: {key})")
                };
                (
                    format!("Rows((table: {table}, keys: [{keys}], reach: {reach}, summary: {summary}))"),
                    outputs.to_owned(),
                )
            }
            _ => panic!("{line}"),
        });
    }
    found
}

#[test]
fn the_page_has_a_right_example_of_every_kind_of_context_column() {
    let columns = documented();
    for (column, outputs) in &columns {
        let program = with_column(column).unwrap_or_else(|error| panic!("{column}: {error}"));
        assert_eq!(run(&program, OWN, &[("Stock", &table(STOCK))]), *outputs, "{column}");
        assert_eq!(program.to_string().parse::<Program>().unwrap(), program);
        assert!(program.describe().ends_with('.'));
    }
    let variant = regex::Regex::new(r"(?m)^        ([A-Z]\w+)(,$|\(.*\),$)").unwrap();
    let source = read("src/lang/context.rs");
    let used: Vec<&str> = columns.iter().flat_map(|(column, _)| column.split(|c: char| !c.is_alphanumeric())).collect();
    let names: Vec<&str> = variant.captures_iter(&source).map(|found| found.get(1).unwrap().as_str()).collect();
    assert!(names.len() > 40);
    assert_eq!(names.into_iter().filter(|name| !used.contains(name)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_program_saved_in_format_3_opens_and_gives_the_same() {
    let text = read("tests/fixtures/context-3.nsps");
    let saved: Program = text.parse().unwrap();
    let expected = read("tests/fixtures/context-3.txt");
    assert_eq!(run(&saved, OWN, &[("Stock", &table(STOCK))]), expected.trim_end().replace('\n', "¦"));
    assert_eq!(saved.name(3), Some("All of them"));
}

const LOOKUP: &str = "Rows((table: Some(0), keys: [(own: Cell(0), other: Cell(0), matching: Exact)], reach: All, summary: First(Cell(2))))";

#[test]
fn tables_and_columns_are_found_by_name_and_a_missing_one_is_named() {
    let program = with_column(LOOKUP).unwrap();
    let (moved, other) = (table("Colour,pen,Item;red,x,cup;blue,y,pen"), table("Item,pen;cup,wrong"));
    assert_eq!(run(&program, "Qty,Item;1,pen;2,mug;3,cup", &[("Old", &other), ("Stock", &moved)]), "y¦¦x");
    for (own, name, stock, cause) in [
        ("Item;pen", "Stocks", STOCK, "Stock"),
        ("Thing;pen", "Stock", STOCK, "Item"),
        ("Item;pen", "Stock", "Item,From;pen,1", "pen"),
    ] {
        let error = program.run_table(&table(own), &[(name, &table(stock))], None).unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_program_with_context_refuses_single_rows() {
    let program = with_column(LOOKUP).unwrap();
    assert!(program.needs_table() && !crate::program("Cell(0)").needs_table());
    let formula = crate::synthesizer(&crate::patient(), 0, &["pen¦1¦"]).formula(&program, &["A1", "B1", "C1"], None);
    for error in [
        program.run(&["pen", "1", ""]).unwrap_err(),
        program.origins(&["pen", "1", ""]).unwrap_err(),
        formula.unwrap_err(),
    ] {
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("whole table"), "{error}");
    }
}

#[test]
fn context_that_reads_what_is_not_there_does_not_parse() {
    for (from, to) in
        [("Some(0)", "Some(1)"), ("own: Cell(0)", "own: Cell(3)"), ("Cell(2)", "Cell(4)"), ("All", "Above")]
    {
        assert_eq!(with_column(&LOOKUP.replace(from, to)).unwrap_err().kind(), ErrorKind::InvalidArgument, "{to}");
    }
}

const SALES: &str =
    "Rep,Code,Units;Ines,K4,12;Hugo,B7,31;Ines,M2,8;Noor,K4,45;Hugo,M2,17;Ines,T9,26;Noor,B7,53;Orla,T9,14";

#[test]
fn a_filler_learns_to_look_into_other_rows_and_tables() {
    let codes = table("Code,Depot,Rate;B7,Wick,1.5;K4,Hove,2.25;M2,Rye,4;T9,Looe,0.5;Z1,Deal,3");
    let notes = table("Day,Note;Mon,shut;Tue,open");
    for wanted in [
        "Hove¦Wick¦Rye¦Hove¦Rye¦Looe¦Wick¦Looe",
        "Ines at HOVE¦Hugo at WICK¦Ines at RYE¦Noor at HOVE¦Hugo at RYE¦Ines at LOOE¦Noor at WICK¦Orla at LOOE",
        "27¦46.5¦32¦101.25¦68¦13¦79.5¦7",
        "46¦48¦46¦98¦48¦46¦98¦14",
        "12¦43¦51¦96¦113¦139¦192¦206",
        "7¦3¦8¦2¦5¦4¦1¦6",
    ] {
        let mut filler = typed(SALES, &[]);
        filler.add_table("Notes", &notes).unwrap();
        filler.add_table("Codes", &codes).unwrap();
        for (row, output) in wanted.split('¦').enumerate().take(4) {
            filler.set_output(row, output).unwrap();
        }
        filler.learn(None).unwrap();
        assert_eq!(shown(&filler), wanted, "{}", filler.program().describe());
        let saved: Program = filler.program().to_string().parse().unwrap();
        assert_eq!(run(&saved, SALES, &[("Codes", &codes)]), wanted);
        if wanted.starts_with("Hove") {
            assert_eq!(saved.describe(), "Gives the Depot in Codes, by Code.");
        }
    }
}

/// The rule for a column of which the top rows were typed, one by one.
fn learned(own: &str, others: &[&str], wanted: &str, typed_rows: usize) -> nsps::Filler {
    let mut filler = typed(own, &[]);
    for (other, name) in others.iter().zip(["First", "Second"]) {
        filler.add_table(name, &table(other)).unwrap();
    }
    for (row, output) in wanted.split('¦').enumerate().take(typed_rows) {
        filler.set_output(row, output).unwrap();
        filler.learn(None).unwrap();
    }
    filler
}

#[test]
fn a_filler_learns_context_of_several_steps() {
    let cases: [(&str, &[&str], &str); 8] = [
        (
            "Shed,Tool;S4,rake;,hoe;S9,saw;,axe;,file;S2,vice;,awl",
            &["Shed,Keeper;S2,Odile;S4,Bram;S9,Tove"],
            "Bram¦Bram¦Tove¦Tove¦Tove¦Odile¦Odile",
        ),
        (
            "Boat;Tern;Skua;Auk;Tern;Coot;Smew;Skua",
            &["Boat,Port;Auk,P3;Coot,P8;Skua,P5;Smew,P3;Tern,P1", "Port,Pilot;P1,Ragna;P3,Ivo;P5,Maren;P8,Sten"],
            "Ragna¦Maren¦Ivo¦Ragna¦Sten¦Ivo¦Maren",
        ),
        ("Way,Litres;in,340;out,125;out,70;in,815;out,260;in,45;out,390", &[], "340¦215¦145¦960¦700¦745¦355"),
        (
            "Hive;H1;H2;H3;H4;H5",
            &[
                "Hive,Jars,Sold;H1,31,yes;H1,17,no;H2,44,yes;H2,29,yes;H2,8,no;H3,52,no;H3,63,yes;H4,12,yes;H4,75,no;H5,90,no;H5,26,yes",
            ],
            "31¦73¦63¦12¦26",
        ),
        (
            "Field;Low;Top;Far;Wet;Old",
            &["Field,May,June,July;Far,110,32,57;Low,14,260,83;Old,71,19,400;Top,95,48,306;Wet,27,133,64"],
            "357¦449¦199¦224¦490",
        ),
        (
            "Seed;kale;leek;pea;rye;oat",
            &[
                "Seed,In;kale,410;leek,260;pea,730;kale,155;rye,380;oat,905;pea,140;leek,75;rye,61;oat,12",
                "Seed,Out;kale,37;leek,112;pea,58;kale,91;rye,203;oat,66;pea,19;leek,40;rye,7;oat,350",
            ],
            "437¦183¦793¦231¦501",
        ),
        ("Turn;a;b;c;d;e;f", &[], "2031-02-17¦2031-02-24¦2031-03-03¦2031-03-10¦2031-03-17¦2031-03-24"),
        ("Leg,Took;a,01:35;b,00:50;c,02:45;d,01:10;e,00:25;f,03:05", &[], "01:35¦02:25¦05:10¦06:20¦06:45¦09:50"),
    ];
    for (own, others, wanted) in cases {
        let filler = learned(own, others, wanted, 4);
        assert_eq!(shown(&filler), wanted, "{}", filler.program().describe());
    }
}

#[test]
fn a_key_that_is_not_clearly_nearest_is_blank_and_asked_about() {
    let own = "Town;Ambleside;Bridlingtn;Carnfoth;Dorchster;Ambelside;Farnhem;Carnforth;Dorchester";
    let towns = "Town,Zone;Ambleside,North 4;Bridlington,East 7;Carnforth,West 2;Dorchester,South 9;Farnham,Mid 1;Farnhim,Mid 6";
    let mut filler = learned(own, &[towns], "North 4¦East 7¦West 2¦South 9", 4);
    assert_eq!(shown(&filler), "North 4¦East 7¦West 2¦South 9¦North 4¦¦West 2¦South 9");
    // The misspelt town before it may be asked about first.
    if filler.question() == Some(4) {
        filler.set_output(4, "North 4").unwrap();
        filler.learn(None).unwrap();
    }
    assert_eq!(filler.question(), Some(5));
}

#[test]
fn a_formula_uses_the_plain_functions_where_cells_hold_numbers() {
    let totals = learned(SALES, &[], "46¦48¦46¦98", 4);
    let formula = |kinds| totals.formula(&[Place::new("", "B4", kinds)], false, None).unwrap();
    assert_eq!((&*formula("ttv").text, formula("ttv").is_array), ("=SUMIFS($D$4:$D$11,$B$4:$B$11,B4)", false));
    assert!(formula("").is_array && formula("").text.contains("VALUE("));
    for (place, cause) in [
        (Place::new("", "B", ""), "not a cell"),
        (Place::new("", "B4", "tv"), "kind"),
        (Place::new("Other", "B4", ""), "no place"),
    ] {
        let error = totals.formula(&[place], false, None).unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_job_that_needs_no_context_gets_a_program_for_single_rows() {
    let mut filler = typed(SALES, &[(0, "K4-INES"), (1, "B7-HUGO")]);
    filler.add_table("Codes", &table("Code,Rep;K4,Ines;B7,Hugo;M2,Noor")).unwrap();
    filler.learn(None).unwrap();
    assert_eq!(filler.program().run(&["Clara", "Q1", "3"]).unwrap().as_deref(), Some("Q1-CLARA"));
}
