//! Descriptions, origins and formulas. `tests/formulas` has LibreOffice compute the formulas.

use nsps::{Cancel, ErrorKind, Program, Synthesizer};

use crate::{patient, program, synthesizer};

#[test]
fn descriptions_use_a_persons_words_and_the_columns_names() {
    for (tree, words) in [
        ("SubStr(Cell(0), End(Any(Spaces), -1), ConstPos(-1))", "the last word of Name"),
        ("SubStr(Cell(0), ConstPos(0), Start(Literal(\" \"), -1))", "all but the last word of Name"),
        ("SubStr(Cell(0), End(Any(Spaces), 1), Length(1))", "the first character of the second word of Name"),
        (
            "SubStr(Cell(0), End(Literal(\"(\"), 1), NextStart(Literal(\")\")))",
            "the text between the first \"(\" and the next \")\" in Name",
        ),
        (
            "Nth(Matches(Cell(0), Any(Word)), ReadNumber(Cell(1), 1, Point))",
            "the Nth word of Name, where N is the number in column 2",
        ),
        (
            "SubStr(Cell(0), ConstPos(0), End(Field(\"(\"), 1))",
            "Name up to the first \"(\", or all of it if there is none",
        ),
        (
            "Replace(Replace(Cell(0), Literal(\"-\"), \"\"), Literal(\"_\"), \" \")",
            "Name with every \"-\" removed and every \"_\" replaced by a space",
        ),
        ("Date(ReadDate(Cell(0), 1, MonthFirst), [Year])", "the year of the date in Name, written like \"2021\""),
        (
            "Join(Map(Matches(Cell(0), Any(Word)), SubStr(Item, ConstPos(0), Length(1))), \"\")",
            "the first character of each word of Name, run together",
        ),
    ] {
        let program: Program = format!("nsps 1 columns 2\n{tree}").parse().unwrap();
        assert_eq!(program.with_names(&["Name", ""], "Out").unwrap().describe(), format!("Gives {words}."));
    }
}

#[test]
fn a_format_is_shown_by_the_persons_own_example() {
    let learned = synthesizer(&patient(), 1, &["1987-11-23 → 23 Nov 1987", "2004-02-15"]).synthesize(None).unwrap();
    assert_eq!(learned.with_names(&["Born"], "").unwrap().describe(), "Gives Born, written like \"23 Nov 1987\".");
}

#[test]
fn each_part_of_an_output_names_its_part_of_a_cell() {
    let cell = "Zoë Holt, 3 x 4.5 kg";
    for (tree, parts) in [
        ("Concat([Case(Upper, SubStr(Cell(0), ConstPos(2), ConstPos(6))), ConstStr(\"!\")])", &["Ë HO<ë Ho"][..]),
        ("SubStr(Clean(KeepDigits, Cell(0)), ConstPos(1), ConstPos(-1))", &["4<4", "5<5"]),
        (
            "Number(Arithmetic(ReadNumber(Cell(0), 1, Point), Times, ReadNumber(Cell(0), 2, Point)), ())",
            &["13.5<3", "13.5<4.5"],
        ),
        (
            "Join(Arrange(Map(Matches(Cell(0), Any(Name)), Pad(Item, Left, 5, '.')), Reversed), \"/\")",
            &["Holt<Holt", "Zoë<Zoë"],
        ),
        ("Lookup(SubStr(Cell(0), ConstPos(-3), ConstPos(-1)), {\"kg\": \"kilos\"})", &["kilos<kg"]),
    ] {
        let program = program(tree);
        let (output, origins) = (program.run(&[cell]).unwrap().unwrap(), program.origins(&[cell]).unwrap().unwrap());
        let found: Vec<String> =
            origins.into_iter().map(|origin| format!("{}<{}", &output[origin.output], &cell[origin.cell])).collect();
        assert_eq!(found, parts);
    }
}

fn formula(tree: &str, cells: &[&str]) -> Result<String, nsps::Error> {
    let mut synthesizer = Synthesizer::new();
    cells.iter().for_each(|cell| synthesizer.add_input(&[cell]).unwrap());
    synthesizer.formula(&program(tree), &["A2"], None)
}

#[test]
fn a_formula_is_plain_and_leans_on_no_coincidence() {
    let first_word = "SubStr(Cell(0), ConstPos(0), Start(Any(Spaces), 1))";
    assert_eq!(formula(first_word, &["Clara Holt", "Tomas Pike"]).unwrap(), r#"=LEFT(A2,FIND(" ",A2)-1)"#);
    assert_eq!(formula(first_word, &["Clara Holt", "Plato"]).unwrap(), r#"=IFERROR(LEFT(A2,FIND(" ",A2)-1),"")"#);
    assert_eq!(formula(r#"Concat([ConstStr("=\"x\""), Cell(0)])"#, &["a"]).unwrap(), r#"="=""x"""&A2"#);
    let swapped = r#"Join(Arrange(Matches(Cell(0), Field(":")), Reversed), " ")"#;
    assert_eq!(
        formula(swapped, &["oak:12", "birch:7"]).unwrap(),
        r#"=MID(A2,FIND(":",A2)+1,99)&" "&LEFT(A2,FIND(":",A2)-1)"#
    );
}

#[test]
fn a_row_far_down_the_column_changes_the_formula() {
    let mut cells = vec!["Ann Lee"; 5000];
    cells.push("Ann Marie Whitlock");
    let last_word = "SubStr(Cell(0), End(Any(Spaces), -1), ConstPos(-1))";
    assert_eq!(formula(last_word, &cells).unwrap(), r#"=TRIM(RIGHT(SUBSTITUTE(A2," ",REPT(" ",99)),99))"#);
}

#[test]
fn a_refusal_of_a_formula_names_its_cause() {
    let entries = |count: usize, length: usize| {
        (0..count).map(|key| format!("\"{key}\": \"{key:x>length$}\",")).collect::<String>()
    };
    let keys: Vec<String> = (0..200).map(|key| key.to_string()).collect();
    let keys: Vec<&str> = keys.iter().map(String::as_str).collect();
    for (tree, cells, cause) in [
        ("Spell(ReadNumber(Cell(0), 1, Point), Words)".to_owned(), &["12"][..], "in words"),
        ("Except(NoRule, [([\"a\"], \"b\")])".into(), &["a"], "no rule"),
        // Excel and LibreOffice raise this letter differently, and count this character differently.
        ("Case(Upper, Cell(0))".into(), &["straße"], "upper case"),
        ("SubStr(Cell(0), ConstPos(0), Length(2))".into(), &["😀ab"], "first 2 characters"),
        (format!("Lookup(Cell(0), {{{}}})", entries(100, 100)), &keys[..100], "8192 characters"),
        (format!("Lookup(Cell(0), {{{}}})", entries(200, 5)), &keys, "254 arguments"),
    ] {
        let error = formula(&tree, cells).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(cause), "{error}");
    }
    let (synthesizer, cancel) = (synthesizer(&patient(), 1, &["a → a"]), Cancel::new());
    for reference in ["", "A1)&B1", "\"x\"", "A1:A9"] {
        assert_eq!(
            synthesizer.formula(&program("Cell(0)"), &[reference], None).unwrap_err().kind(),
            ErrorKind::InvalidArgument
        );
    }
    for reference in ["$A$1", "'Q1 ''21'!B2", "Staff[@[Full name]]", "[@Name]", "Größe"] {
        assert_eq!(synthesizer.formula(&program("Cell(0)"), &[reference], None).unwrap(), format!("={reference}"));
    }
    cancel.cancel();
    assert_eq!(
        synthesizer.formula(&program("Cell(0)"), &["A1"], Some(&cancel)).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
}
