use std::process::{Command, Output};

pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn with(table: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("in.csv", table);
        folder
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nsps"));
        command.args(arguments.split(' ')).current_dir(&self.0);
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    #[track_caller]
    pub fn prints(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    pub fn says(&self, arguments: &str, words: &[&str]) {
        let report = String::from_utf8(self.run(arguments).stderr).unwrap();
        assert!(words.iter().all(|words| report.contains(words)), "{report}");
    }

    #[track_caller]
    pub fn refuses(&self, arguments: &str, cause: &str) {
        let output = self.run(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains(cause), "{message}");
    }
}

const BEFORE: &str = "Full name,Town,Short\nRené Holt,Leeds,R. Holt\nJon Pike,\"Bath, UK\",\nSu Müller,Ulm,\n";
const AFTER: &str =
    "Full name,Town,Short\nRené Holt,Leeds,R. Holt\nJon Pike,\"Bath, UK\",J. Pike\nSu Müller,Ulm,S. Müller\n";

#[test]
fn every_way_of_saving_gives_the_same_table_in_the_same_form() {
    type Saver = fn(&str) -> Vec<u8>;
    let savers: [Saver; 14] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").replace(',', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| text.replace(',', ";").into(),
        |text| format!("sep=;\n{}", text.replace(',', ";")).into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        |text| text.replace('\n', "\n\n,,\n").into(),
        |text| format!("Staff list\n\n{text}").into(),
        |text| format!("Staff list,,\n{text}").into(),
        |text| text.split_once('\n').unwrap().1.into(),
    ];
    for (index, save) in savers.into_iter().enumerate() {
        let output = Folder::with(save(BEFORE)).run("fill in.csv");
        assert!(output.stdout == save(AFTER), "saver {index}: {output:?}");
    }
    assert_eq!(Folder::with(BEFORE.replace(",\n", "\n")).prints("fill in.csv"), AFTER);
}

#[test]
fn the_description_and_the_doubts_go_to_standard_error() {
    let output = Folder::with("Name,Last\nMira Holt,Holt\nJon Pike,\nAna Maria Reyes,\n").run("fill in.csv");
    let report = String::from_utf8(output.stderr).unwrap();
    assert!(report.contains("Gives ") && report.contains("Worth checking:\n  line 4: \"Ana Maria Reyes\""), "{report}");
}

#[test]
fn confidence_slips_and_a_formula_are_reported() {
    let folder = Folder::with(
        "Name,Short\nMira Holt,M. Holt\nJon Pike,J. Pike\nSu Lindqvist,S. Lindqvst\nBo Nash,B. Nash\nAna Reyes,\n",
    );
    let slip = "Line 4 may be a slip: it has \"S. Lindqvst\", and the others suggest \"S. Lindqvist\".";
    folder.says(
        "fill in.csv --formula",
        &["Confidence: sure", slip, "No filled row looks doubtful", "Formula for B2: ="],
    );

    let folder = Folder::with("Land,City\nPeru,Lima\nKenya,Nairobi\nNorway,Oslo\nJapan,\nFiji,\n");
    folder.says("fill in.csv --header", &["Confidence: a guess"]);
    folder.refuses("fill in.csv --header --min-confidence 0.5 -o out.csv", "confidence is below 0.5");
    assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 1);
}

#[test]
fn reports_use_the_files_names_and_only_the_cells_in_use() {
    let notes = "x".repeat(2000);
    let folder = Folder::with(format!(
        "Notes,Last,Player\n{notes},Holt,Mira Holt\n{notes},,Jon Pike\n{notes},,Ana Maria Reyes\n"
    ));
    folder.says("fill in.csv -c Last", &[" Player", "line 4: \"Ana Maria Reyes\" gives"]);
    folder.write("bare.csv", "Holt,7,Mira Holt\n,8,Jon Pike\n");
    folder.says("fill bare.csv -c 1", &[" column C"]);
}

#[test]
fn a_column_is_split_and_a_half_filled_one_is_no_input() {
    let folder = Folder::with("Code,Area,Bay\nNW-114,NW,114\nSE-7,,\nE-20,,\n");
    let both = "Code,Area,Bay\nNW-114,NW,114\nSE-7,SE,7\nE-20,E,20\n";
    assert_eq!(folder.prints("fill in.csv -c Bay -c Area --save bay --save area"), both);
    assert_eq!(folder.prints("fill in.csv -c Area"), "Code,Area,Bay\nNW-114,NW,114\nSE-7,SE,\nE-20,E,\n");
    folder.write("more.csv", "Code\nSW-31\n");
    assert_eq!(folder.prints("run area more.csv"), "Code,Area\nSW-31,SW\n");
    folder.refuses("fill in.csv -c Bay -c Area --save bay", "once for each column");
    folder.refuses("fill in.csv -c Bay -i Bay", "given twice");

    let folder = Folder::with("Born,Lives,Town\nLeeds,Leeds,LEEDS\nYork,Bath,\n");
    assert!(
        folder.prints("fill in.csv --input Lives").ends_with(",BATH\n")
            && folder.prints("fill in.csv -i Born").ends_with(",YORK\n")
    );
    let gaps = Folder::with("First,Middle,Last,All\nJon,Quincy,Pike,Jon Quincy Pike\nSu,,Lind,\nBo,Eli,Nash,\n");
    assert!(gaps.prints("fill in.csv").ends_with(",Bo Eli Nash\n"));
}

#[test]
fn a_saved_program_finds_its_columns_by_name_or_says_that_it_does_not() {
    let folder = Folder::with("Player,Town,Last\nMira Holt,Port Ellen,Holt\nJon Pike,New Ross,\n");
    folder.prints("fill in.csv --save p");
    for (table, filled) in [
        ("Town,player\nSan Remo,Su Lind\n", "Town,player,Last\nSan Remo,Su Lind,Lind\n"),
        ("Player,Town,Notes\nSu Lind,Ayr,\n", "Player,Town,Notes,Last\nSu Lind,Ayr,,Lind\n"),
        ("Last,Age,Cap,Player\n,7,8,Su Lind\n", "Last,Age,Cap,Player\nLind,7,8,Su Lind\n"),
        ("Su Lind,San Remo\nBo Nash,Le Puy\n", "Su Lind,San Remo,Lind\nBo Nash,Le Puy,Nash\n"),
    ] {
        folder.write("more.csv", table);
        assert_eq!(folder.prints("run p more.csv"), filled);
    }
    folder.says("run p more.csv", &["no header that names all of [\"Player\"]", "by their place"]);
}

#[test]
fn odd_headers_and_stray_quotes_are_read_rightly() {
    for (name, flags, table, last) in [
        ("in.csv", "", "Club,Gate 1998,Loud\nOld Mill,4410,OLD MILL\nTin Works,980,\n", "Tin Works,980,TIN WORKS\n"),
        ("in.csv", " --header", "Player,\nMira Holt,Holt\nJon Pike,\n", "Jon Pike,Pike\n"),
        ("in.csv", "", "Player,\nMira Holt,Holt\nJon Pike,\n", "Jon Pike,Pike\n"),
        (
            "in.tsv",
            "",
            "Part\tKind\n2 pipe\tpipe\n\"3 tee\t\n9 bolt\t\n5\" nail\t\n",
            "\"3 tee\ttee\n9 bolt\tbolt\n5\" nail\tnail\n",
        ),
    ] {
        let folder = Folder::with("");
        folder.write(name, table);
        let filled = folder.prints(&format!("fill {name}{flags}"));
        assert!(filled.ends_with(last) && filled.lines().next() == table.lines().next(), "{filled}");
    }
}

#[test]
fn a_row_can_be_said_to_be_blank_and_a_full_column_is_explained() {
    let folder = Folder::with("Book,Year\nDune (1965),1965\nCatch 22,-\nArea 51,\nKim (1901),\n");
    assert_eq!(
        folder.prints("fill in.csv --blank -"),
        "Book,Year\nDune (1965),1965\nCatch 22,\nArea 51,\nKim (1901),1901\n"
    );
    Folder::with(AFTER).says("fill in.csv", &["clear the cells that you did not type"]);
}

#[test]
fn an_example_vouches_only_for_cells_like_it() {
    for (example, cell, is_guarded) in [
        ("+44 20 7946 0958", "+1 206-555-0100", false),
        ("+44 20 7946 0958", "+1 (206) 555-0100", false),
        ("+44 20 7946 0958", "+ATAN2(1;2)", true),
        ("+44 20 7946 0958", "+B7", true),
        ("+44 20 7946 0958", "+max (3;4)", true),
        ("+44 20 7946 0958", "+C:D", true),
        ("+44 20 7946 0958", "+2:2", true),
        ("51.5, 0.12", "-14.22, -169.42", false),
        ("@mira", "@SUM(1)", true),
        ("plain", "\tindented", true),
        ("plain", "-2+3", true),
    ] {
        let folder = Folder::with(format!("In|Out\n:{example}|{example}\n:{cell}|\n"));
        folder.write("p", "nsps 1 columns 1\nSubStr(Cell(0), ConstPos(1), ConstPos(-1))");
        assert!(
            folder.prints("run p in.csv -d |").ends_with(&format!("|{}{cell}\n", if is_guarded { "'" } else { "" })),
            "{cell}"
        );
        assert!(folder.prints("run p in.csv -d | --no-formula-guard").ends_with(&format!("|{cell}\n")));
    }
}

#[test]
fn a_column_can_be_chosen_and_a_program_saved_and_run() {
    let folder = Folder::with("Id,Code\n7,ab-7\n,cd-81\n");
    assert_eq!(folder.prints("fill in.csv --column id -o in.csv --save p.nsps"), "");
    assert_eq!(folder.read("in.csv"), "Id,Code\n7,ab-7\n81,cd-81\n");
    let (rows, filled): (String, String) =
        (0..30_000).map(|row| (format!("xy-{row}\r\n"), format!("xy-{row},{row}\r\n"))).unzip();
    folder.write("more.csv", format!("Code\r\n{rows}"));
    assert!(folder.prints("run p.nsps more.csv") == format!("Code,Id\r\n{filled}"));
    folder.write("some.csv", "Id,Code\nkept,e-1\n,f-22\n");
    assert_eq!(folder.prints("run p.nsps some.csv -c 1"), "Id,Code\nkept,e-1\n22,f-22\n");
}

#[test]
fn a_filled_cell_is_a_formula_only_if_the_examples_are() {
    let folder = Folder::with("k:one two,one two\nk:3x,3x\nk:=1+1,\nk:@SUM(A1),\nk:-12.5,\nk:+A1,\n");
    let filled = "k:one two,one two\nk:3x,3x\nk:=1+1,'=1+1\nk:@SUM(A1),'@SUM(A1)\nk:-12.5,-12.5\nk:+A1,'+A1\n";
    folder.write("p.nsps", "nsps 1 columns 1\nSubStr(Cell(0), ConstPos(2), ConstPos(-1))");
    assert_eq!(folder.prints("run p.nsps in.csv"), filled);

    let folder = Folder::with("B2,=SUM(B2)\nC17,\n");
    assert_eq!(folder.prints("fill in.csv --save p.nsps"), "B2,=SUM(B2)\nC17,=SUM(C17)\n");
    folder.write("more.csv", "D4\nE5\n");
    assert_eq!(folder.prints("run p.nsps more.csv"), "D4,=SUM(D4)\nE5,=SUM(E5)\n");
}

#[test]
fn a_failure_names_its_cause_and_damages_nothing() {
    for (table, cause) in [
        (&b"Name,Out\nMira Holt,\n"[..], "no examples"),
        (b"just\none\ncolumn\n", "only one column"),
        (b"a;b,c\nd;e,f\n", "--delimiter"),
        (b"x 1,1\n\"y 2,\n", "line 2: a quote"),
        (b"x 1,1\n\"y 2,\nz 3,\n4\" w,\n", "line 2: a quote"),
        (b"x 1,1\nw 3,\ny,2,\nz,9,9\n", "line 4: 3 cells"),
        (b"caf\xc3\xa9 1,1\nna\xefve 2,\n", "stops being UTF-8"),
        (b"na\xefve 2,2\ncaf\xc3\xa9 cr\xc3\xa8me 1,\n", "stops being UTF-8"),
        (b"PK\x03\x04", "workbook"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"", "no rows"),
    ] {
        let folder = Folder::with(table);
        folder.write("out.csv", "precious");
        folder.refuses("fill in.csv -o out.csv", cause);
        assert_eq!((folder.read("out.csv").as_str(), std::fs::read_dir(&folder.0).unwrap().count()), ("precious", 2));
    }
    let folder = Folder::with(BEFORE);
    folder.refuses("fill in.csv --save in.csv", "cannot be both");
    folder.refuses("fill in.csv --column Age", "no column \"Age\"");
    folder.refuses("fill in.csv -o out.ods", "name it .csv, .tsv or .xlsx");
    folder.refuses("fill in.csv -d ;", "--delimiter ';' splits no row, but ',' would");
    folder.says("fill in.csv -o out.tsv", &["out.tsv keeps the input's delimiter, ','"]);
    folder.refuses("fill missing.csv", "missing.csv");
    folder.refuses("run in.csv in.csv", "bad program text");
    assert_eq!(folder.read("in.csv"), BEFORE);
}

#[test]
fn another_table_is_looked_into_now_and_by_a_saved_program() {
    let folder = Folder::with("Job,Boat,Berth\n7,Tern,North 2\n8,Skua,\n9,Auk,South 1\n10,Fulmar,\n");
    folder.write("fleet.csv", "Fleet list\n\nName;Mooring\nAuk;South 1\nFulmar;Slip\nSkua;East 9\nTern;North 2\n");
    assert!(
        folder
            .prints("fill in.csv --table fleet.csv --save p")
            .ends_with("8,Skua,East 9\n9,Auk,South 1\n10,Fulmar,Slip\n")
    );
    folder
        .says("fill in.csv --table fleet.csv --formula", &["the Mooring in fleet", "XLOOKUP(B2,fleet!A:A,fleet!B:B,"]);

    folder.write("june.csv", "Boat\nSkua\nShag\n");
    folder.write("fleet-june.csv", "Mooring,Name\nDry dock,Skua\nBuoy,Shag\n");
    assert_eq!(folder.prints("run p june.csv --table fleet=fleet-june.csv"), "Boat,Berth\nSkua,Dry dock\nShag,Buoy\n");
    folder.refuses("run p june.csv", "\"fleet\"");
}

#[test]
fn a_saved_program_reads_other_rows_only_if_that_is_asked_for() {
    let folder = Folder::with("Day,Miles,So far\nMon,14,14\nTue,23,37\nWed,8,45\nThu,31,\nFri,5,\n");
    assert!(folder.prints("fill in.csv").ends_with("Thu,31,76\nFri,5,81\n"));
    folder.prints("fill in.csv --save single");
    assert!(!folder.read("single").parse::<nsps::Program>().unwrap().needs_table());
    folder.prints("fill in.csv --save whole --other-rows");
    folder.write("more.csv", "Miles\n3\n4\n");
    assert_eq!(folder.prints("run whole more.csv"), "Miles,So far\n3,3\n4,7\n");
}

#[test]
fn examples_come_from_flags_or_from_answers() {
    let folder = Folder::with("Boat\nOld Tern\nGrey Skua\n\nLittle Auk\n");
    let filled = "Boat,Mark\nOld Tern,TERN\nGrey Skua,SKUA\n\nLittle Auk,AUK\n";
    assert_eq!(folder.prints("fill in.csv -c Mark -e 3=SKUA"), filled);
    folder.refuses("fill in.csv -c Mark -e 4=SKUA", "no row of data begins on line 4");

    folder.write("answers", "TERN\n\n\n");
    let answers = std::fs::File::open(folder.0.path().join("answers")).unwrap();
    let output = folder.command("fill in.csv -c Mark --ask").stdin(answers).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains("Line 2:\n  Boat: \"Old Tern\"\nType its") && said.contains("Press Enter for yes"), "{said}");
    assert_eq!(String::from_utf8(output.stdout).unwrap(), filled);
}

#[test]
fn a_saved_program_names_the_first_row_that_is_unlike_those_it_learned_on() {
    let folder = Folder::with("Kilos;Twice\n1.25;2.50\n10.5;21.00\n3.1;6.20\n0.4;\n");
    folder.prints("fill in.csv --save p");
    folder.write("more.csv", "Kilos;Twice\n7.75;\n0,45;\n4,500;\n");
    let blank = "Left 1 blank, for which the program has no output; the first is on line 3";
    folder.says("run p more.csv", &[blank, "Check 1 row(s)", "line 4: \"4,500\""]);
}

#[test]
fn a_model_can_be_trained_measured_and_used() {
    let folder = Folder::with("a-1,1\nb-2,\n");
    folder.prints("train -o m.safetensors --steps 3 --batch 4");
    assert!(folder.prints("eval --model m.safetensors --tasks 3").contains("\nfields/"));
    assert!(folder.prints("fill in.csv --model m.safetensors").starts_with("a-1,1\n"));
    folder.write(
        "t.jsonl",
        r#"{"name": "t", "rows": [{"inputs": ["ab-12"], "output": "12"}, {"inputs": ["cd-34"], "output": "34"}]}"#,
    );
    assert!(folder.prints("eval t.jsonl").lines().nth(1).unwrap().split_whitespace().take(3).eq(["t", "1", "100.0%"]));
    folder.prints("train -o s.safetensors --selector --init m.safetensors --steps 2 --batch 4");
    let report = folder.prints("eval --filler --model s.safetensors --nameless --plot plot.svg t.jsonl");
    assert!(report.contains("\ntrusted and right") && folder.read("plot.svg").contains(">t, 1 fills<"), "{report}");
    // Older weights have another search, and a ranker in place of a judge.
    folder.write("old.safetensors", include_bytes!("../fixtures/weights/all-parts-2.safetensors"));
    folder.prints("train -o s.safetensors --selector --init old.safetensors --steps 2 --batch 4");
    folder.prints("train -o p.safetensors --grammar paper --decoder io2seq --steps 2 --batch 2");
    assert!(
        folder.prints("eval --model p.safetensors --strategy neural --tasks 2 --samples 5").contains("unseen programs")
    );
    let report = folder.prints("eval --model p.safetensors --strategy neural --samples 5 --misses t.jsonl");
    assert!(report.ends_with("t: a program of size 13 fits\n"), "{report}");
}

#[test]
#[cfg(unix)]
fn the_recipe_runs_from_nothing_to_weights_that_fill() {
    let folder = Folder::with("a-1,1\nb-2,\n");
    let mut recipe = Command::new(crate::path("models/train"));
    let output = recipe.arg("--smoke").arg(folder.0.path()).env("NSPS", env!("CARGO_BIN_EXE_nsps")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(folder.prints("fill in.csv --model product.safetensors").starts_with("a-1,1\n"));
}

#[test]
fn the_readme_shows_what_is_printed() {
    let folder = Folder::with(include_str!("../../examples/orders.csv"));
    folder.write("depots.csv", include_str!("../../examples/depots.csv"));
    let output = folder.run("fill in.csv --table depots.csv --formula");
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let (_, shown) = include_str!("../../README.md").split_once("depots.csv --formula\n").unwrap();
    // The percentage can differ by one between processors.
    let sorted_lines = |text: &str| {
        let mut lines: Vec<String> =
            text.lines().map(|line| line.replace(|c: char| line.contains('%') && c.is_numeric(), "")).collect();
        lines.sort();
        lines
    };
    assert_eq!(sorted_lines(&printed), sorted_lines(shown.split_once("```").unwrap().0));
}

#[test]
fn nothing_in_a_table_steers_the_terminal() {
    let report = Folder::with("Na\u{1b}[2Jme,Out\nab cd,\u{202e}cd\nef gh,\u{202e}gh\nij kl,\n")
        .run("fill in.csv --header")
        .stderr;
    let report = String::from_utf8(report).unwrap();
    assert!(report.contains("Na\\u{1b}[2Jme") && !report.contains(['\u{1b}', '\u{202e}']), "{report}");
}

#[cfg(unix)]
#[test]
fn the_output_survives_a_closed_standard_error_and_keeps_its_links() {
    let folder = Folder::with(BEFORE);
    let at = |name: &str| folder.0.path().join(name);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    std::os::unix::fs::symlink("new.csv", at("link.csv")).unwrap();
    assert!(folder.command("fill in.csv -o link.csv").stderr(writer).status().unwrap().success());
    assert!(at("link.csv").is_symlink() && folder.read("new.csv") == AFTER);

    std::fs::hard_link(at("in.csv"), at("twin.csv")).unwrap();
    folder.prints("fill in.csv -o in.csv");
    assert_eq!(folder.read("twin.csv"), AFTER);
}

#[cfg(unix)]
#[test]
fn appending_to_the_input_ends_and_an_interrupt_leaves_no_partial_file() {
    const ROWS: usize = 50_000;
    let folder = Folder::with("ab cd\n".repeat(ROWS));
    folder.write("p", "nsps 1 columns 1\nCase(Upper, Cell(0))");
    let end = std::fs::File::options().append(true).open(folder.0.path().join("in.csv")).unwrap();
    assert!(folder.command("run p in.csv --no-header").stdout(end).output().unwrap().status.success());
    assert_eq!(folder.read("in.csv").lines().count(), 2 * ROWS);

    // It has begun its output by the time that it waits for a reader of the pipe.
    folder.write("in.csv", BEFORE);
    assert!(Command::new("mkfifo").arg(folder.0.path().join("pipe")).status().unwrap().success());
    let mut command = folder.command("fill in.csv -o out.csv --save pipe");
    heed_signals(&mut command);
    let mut child = command.stderr(std::process::Stdio::null()).spawn().unwrap();
    let files = || std::fs::read_dir(&folder.0).unwrap().count();
    while files() == 3 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    assert!(Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap().success());
    assert_eq!((child.wait().unwrap().code(), files()), (Some(130), 3));
}

/// Tests that run in the background would pass on the signals that they ignore.
#[cfg(unix)]
#[allow(unsafe_code)]
fn heed_signals(command: &mut Command) {
    use std::os::unix::process::CommandExt;
    const HANGUP_INTERRUPT_AND_TERMINATE: [i32; 3] = [1, 2, 15];
    const DEFAULT_ACTION: usize = 0;
    unsafe extern "C" {
        fn signal(number: i32, action: usize) -> usize;
    }
    // SAFETY: `signal` may be called between a fork and an exec.
    unsafe {
        command.pre_exec(|| {
            for number in HANGUP_INTERRUPT_AND_TERMINATE {
                signal(number, DEFAULT_ACTION);
            }
            Ok(())
        });
    }
}
