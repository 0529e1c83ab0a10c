use std::process::{Command, Output};

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(table: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("in.csv", table);
        folder
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn run(&self, arguments: &str) -> Output {
        Command::new(env!("CARGO_BIN_EXE_nsps")).args(arguments.split(' ')).current_dir(&self.0).output().unwrap()
    }

    #[track_caller]
    fn prints(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn refuses(&self, arguments: &str, cause: &str) {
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
fn a_column_can_be_chosen_and_a_program_saved_and_run() {
    let folder = Folder::with("Id,Code\n7,ab-7\n,cd-81\n");
    assert_eq!(folder.prints("fill in.csv --column id -o in.csv --save p.nsps"), "");
    assert_eq!(folder.read("in.csv"), "Id,Code\n7,ab-7\n81,cd-81\n");
    let (rows, filled): (String, String) =
        (0..30_000).map(|row| (format!("xy-{row}\r\n"), format!("xy-{row},{row}\r\n"))).unzip();
    folder.write("more.csv", format!("Code\r\n{rows}"));
    assert!(folder.prints("run p.nsps more.csv") == format!("Code,output\r\n{filled}"));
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
        (&b"a1,1\na1,2\nb2,\n"[..], "line 2"),
        (b"Name,Out\nMira Holt,\n", "no examples"),
        (b"just\none\ncolumn\n", "only one column"),
        (b"a;b,c\nd;e,f\n", "--delimiter"),
        (b"x 1,1\n\"y 2,\n", "line 2: a quote"),
        (b"x 1,1\nw 3,\ny,2,\nz,9,9\n", "line 4: 3 cells"),
        (b"caf\xc3\xa9 1,1\nna\xefve 2,\n", "stops being UTF-8"),
        (b"na\xefve 2,2\ncaf\xc3\xa9 cr\xc3\xa8me 1,\n", "stops being UTF-8"),
        (b"PK\x03\x04", "workbook"),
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
    folder.refuses("fill missing.csv", "missing.csv");
    folder.refuses("run in.csv in.csv", "bad program text");
    assert_eq!(folder.read("in.csv"), BEFORE);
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
    folder.prints("train -o p.safetensors --grammar paper --decoder io2seq --steps 2 --batch 2");
    assert!(
        folder.prints("eval --model p.safetensors --strategy neural --tasks 2 --samples 5").contains("unseen programs")
    );
    let report = folder.prints("eval --model p.safetensors --strategy neural --samples 5 --misses t.jsonl");
    assert!(report.ends_with("t: a program of size 13 fits\n"), "{report}");
}
