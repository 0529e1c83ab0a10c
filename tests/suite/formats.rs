//! What is written down: the header, the language reference, and files saved in released formats.

use nsps::{Device, ErrorKind, Model, Program, Strategy};

use crate::{path, patient, program, synthesizer};

fn read(relative: &str) -> String {
    std::fs::read_to_string(path(relative)).unwrap()
}

#[test]
fn the_committed_header_is_the_generated_one() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/nsps.h"));
    assert!(read("include/nsps.h") == generated, "include/nsps.h has drifted: run `NSPS_UPDATE_HEADER=1 cargo build`");
    for (part, number) in ["MAJOR", "MINOR", "PATCH"].iter().zip(env!("CARGO_PKG_VERSION").split('.')) {
        assert!(generated.contains(&format!("#define NSPS_VERSION_{part} {number}\n")));
    }
    assert!(read("bindings/csharp/Nsps/Nsps.csproj").contains(concat!("<Version>", env!("CARGO_PKG_VERSION"), "<")));
}

/// Checks each table row of the form "| `tree` | `cells` | `output` | … |", and that the trees use every operator.
fn check_examples(page: &str) -> String {
    let mut trees = String::new();
    for line in page.lines().filter(|line| line.starts_with("| `")) {
        let fields: Vec<&str> = line[2..].split(" | ").map(|field| field.trim_end_matches(" |")).collect();
        let text = |field: &str| field.trim_matches('`').replace('␣', " ").replace('⍽', "\u{a0}");
        let row = text(fields[1]);
        let cells: Vec<&str> = row.split('¦').collect();
        let parsed: Program = format!("nsps 1 columns {}\n{}", cells.len(), text(fields[0]))
            .parse()
            .unwrap_or_else(|e| panic!("{line}: {e}"));
        let expected =
            (fields[2] != "no output").then(|| if fields[2] == "empty" { String::new() } else { text(fields[2]) });
        assert_eq!(parsed.run(&cells).unwrap(), expected, "{line}");
        assert_eq!(parsed.to_string().parse::<Program>().unwrap(), parsed);
        assert!(parsed.describe().ends_with('.'));
        trees += fields[0];
    }
    trees
}

#[test]
fn the_reference_has_a_right_example_of_every_operator() {
    let trees = check_examples(&read("docs/language.md"));
    let used: Vec<&str> = trees.split(|c: char| !c.is_alphanumeric()).collect();
    let source = ["lang/ast", "lang/token", "text/case", "values/address", "values/forms"]
        .map(|file| read(&format!("src/{file}.rs")))
        .concat();
    let definition = regex::Regex::new(r"(?s)(?:pub enum \w+|\w+: \w+|\w+ leaves) \{(.*?)\}").unwrap();
    let noise = regex::Regex::new(r"///.*|#\[.*?\]|\((?:#\[.*?\]|[^)])*\)|(as|=>) \w+").unwrap();
    let bodies: Vec<_> =
        definition.captures_iter(&source).map(|found| noise.replace_all(&found[1], "").into_owned()).collect();
    let names: Vec<&str> =
        bodies.iter().flat_map(|body| body.split(',')).map(str::trim).filter(|name| !name.is_empty()).collect();
    assert!(names.len() > 250 && names.contains(&"Mask") && names.contains(&"Before"));
    assert_eq!(names.into_iter().filter(|name| !used.contains(name)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn programs_saved_in_format_1_open_and_give_the_same() {
    assert!(check_examples(&read("tests/fixtures/programs-1.md")).len() > 5000);
}

#[test]
fn a_program_saved_in_format_2_keeps_its_names_and_gives_the_same() {
    let text = read("tests/fixtures/named-2.nsps");
    let saved: Program = text.parse().unwrap();
    assert_eq!(
        [0, 1, 2, 3, 4].map(|index| saved.name(index)),
        [Some("Born, \"local\""), None, Some("Größe"), Some("Label"), None]
    );
    assert_eq!(saved.run(&["3 février 1999", "", "1,78 m"]).unwrap().as_deref(), Some("1999/034 5ft 10in"));
    assert_eq!(saved.run(&["n/a", "x", ""]).unwrap().as_deref(), Some("unknown"));
    assert_eq!(saved.to_string(), text);
}

#[test]
fn weights_saved_in_format_1_open_and_work() {
    for (name, strategy) in [("product-1", Strategy::Guided), ("paper-1", Strategy::Neural)] {
        let model = Model::load(path(&format!("tests/fixtures/weights/{name}.safetensors")), Device::Cpu).unwrap();
        let found = synthesizer(&patient().model(&model).strategy(strategy).samples(50_000), 1, &["a@b → @"])
            .synthesize(None)
            .unwrap();
        assert_eq!(found.run(&["a@b"]).unwrap().as_deref(), Some("@"));
    }
}

fn load(bytes: &[u8]) -> nsps::Error {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Model::load(&file, Device::Cpu).unwrap_err()
}

#[test]
fn damaged_and_newer_weights_are_refused_by_name() {
    let whole = std::fs::read(path("tests/fixtures/weights/product-1.safetensors")).unwrap();
    let edited = |from: &str, to: &str| {
        let at = whole.windows(from.len()).position(|window| window == from.as_bytes()).unwrap();
        [&whole[..at], to.as_bytes(), &whole[at + from.len()..]].concat()
    };
    let mut flipped = whole.clone();
    flipped[whole.len() - 4] ^= 1;
    for (bytes, kind, cause) in [
        (flipped, ErrorKind::BadModel, "checksum"),
        (whole[..whole.len() / 2].to_vec(), ErrorKind::BadModel, "damaged"),
        (Vec::new(), ErrorKind::BadModel, "damaged"),
        (edited(r#"width\":2"#, r#"width\":4"#), ErrorKind::BadModel, "shape"),
        (edited(r#""format_version":"1""#, r#""format_version":"3""#), ErrorKind::Unsupported, "format version 3"),
        (edited("product-1", "product-9"), ErrorKind::Unsupported, "product-9"),
    ] {
        let error = load(&bytes);
        assert!(
            error.kind() == kind && error.to_string().contains(cause) && !error.to_string().contains('\n'),
            "{error}"
        );
    }
}

#[test]
fn the_checksum_of_format_2_covers_the_architecture_and_the_vocabulary() {
    let whole = std::fs::read(path("models/product.safetensors")).unwrap();
    for (from, to) in [(r#"window\":32"#, r#"window\":31"#), ("SameOutline", "SameOutlook")] {
        let at = whole.windows(from.len()).position(|window| window == from.as_bytes()).unwrap();
        let error = load(&[&whole[..at], to.as_bytes(), &whole[at + from.len()..]].concat());
        assert!(error.to_string().contains("checksum"), "{error}");
    }
}

#[test]
fn the_first_released_model_still_fills_a_column() {
    let model = Model::load(path("tests/fixtures/product-1-released.safetensors"), Device::Cpu).unwrap();
    let rows = ["Mira Holt → Holt, M.", "Jon Pike", "Su Lindqvist"];
    let found = synthesizer(&patient().model(&model), 1, &rows).synthesize(None).unwrap();
    assert_eq!(found.run(&["Su Lindqvist"]).unwrap().as_deref(), Some("Lindqvist, S."));
}

#[test]
fn bad_and_newer_program_texts_are_refused_by_name() {
    let deep = format!("nsps 1 columns 1\n{}Cell(0){}", "Optional(".repeat(100_000), ")".repeat(100_000));
    for (text, kind, cause) in [
        ("", ErrorKind::InvalidArgument, "header"),
        ("nsps 4 columns 1\nCell(0)", ErrorKind::Unsupported, "version 4"),
        ("nsps 2 columns 1\nCell(0)", ErrorKind::InvalidArgument, "line 2: expected `names`"),
        ("nsps 2 columns 1\nnames [\"a\"]\nCell(0)", ErrorKind::InvalidArgument, "there are 1"),
        ("nsps 2 columns 1\nnames [\"a\", \"b\"]\nCel(0)", ErrorKind::InvalidArgument, "line 3"),
        ("nsps 1 columns 1\nCel(0)", ErrorKind::InvalidArgument, "line 2"),
        ("nsps 1 columns 1\nCell(0) x", ErrorKind::InvalidArgument, "line 2"),
        ("nsps 1 columns 2\nCell(0x5)", ErrorKind::InvalidArgument, "Cell(5)"),
        ("nsps 1 columns 2\nCell(2)", ErrorKind::InvalidArgument, "Cell(2)"),
        ("nsps 1 columns 1\nReplace(Cell(0), Literal(\"\"), \"\")", ErrorKind::InvalidArgument, "from 1 to 256"),
        (&deep, ErrorKind::LimitExceeded, "nests"),
    ] {
        let error = text.parse::<Program>().unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_program_text_survives_an_editor() {
    let saved: Program = "\u{feff}nsps 1 columns 1\r\nCase(\r\n  Upper, Cell(0),\r\n)\r\n".parse().unwrap();
    assert_eq!(saved, program("Case(Upper, Cell(0))"));
    assert_eq!(saved.describe(), "Gives the cell in upper case.");
}
