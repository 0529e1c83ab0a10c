//! The fuzz targets. libFuzzer drives them through `tests/fuzz/run`, and the test suite with seeded mutations.

#![allow(unsafe_code)]

use std::ptr::null_mut;

use nsps::{Device, ErrorKind, Model, Options, Program, Strategy, Synthesizer, Table};
use safetensors::SafeTensors;

use crate::c_api::*;
use crate::containers::{arrow, table};
use crate::filler_calls::filler;
use crate::sheet_calls::sheet;

pub type Target = fn(&[u8]);

pub const TARGETS: [(&str, Target); 9] = [
    ("program", program),
    ("formula", formula),
    ("weights", weights),
    ("readers", readers),
    ("calls", calls),
    ("arrow", arrow),
    ("table", table),
    ("filler", filler),
    ("sheet", sheet),
];

/// Whatever parses also prints, parses back, describes itself, and runs alike alone and in a batch.
fn program(data: &[u8]) {
    let Ok(program) = String::from_utf8_lossy(data).parse::<Program>() else { return };
    assert_eq!(program.to_string().parse::<Program>().unwrap(), program);
    assert!(!program.describe().contains('\n'));
    if program.needs_table() {
        let own =
            Table::new(&["Item", "Qty", "Extra"], &["pen", "2", "", "", "é", "-7e27", "pen", "9e27", "1"]).unwrap();
        let stock =
            Table::new(&["Item", "From", "pen", "cup"], &["PEN", "0", "a", "", "pen", "", "1.5", "9e27"]).unwrap();
        assert!(program.run_table(&own, &[("Stock", &stock)], None).map_or(true, |outputs| outputs.len() == 3));
    }
    for cell in
        ["", "Ann-Marie O'Neil, 27/04/2017 6:25 PM (-$1,234.50)", "e\u{301}\u{a0}👩‍🔬 9999999999999999999999999999"]
    {
        let cells = vec![cell; program.columns()];
        let Ok(output) = program.run(&cells) else { continue };
        for origin in program.origins(&cells).unwrap().unwrap_or_default() {
            assert!(output.as_ref().unwrap().get(origin.output).is_some() && cell.get(origin.cell).is_some());
        }
        if program.columns() == 1 {
            assert_eq!(
                CProgram::new(&program).run(&Strings::new(&[cell.into()]), 0..1),
                output.unwrap_or_default().len()
            );
        }
    }
}

/// The first line is a tree, and each other is a cell. There is a formula within Excel's length, or a refusal.
fn formula(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let Some((tree, cells)) = text.split_once('\n') else { return };
    let Ok(program) = format!("nsps 1 columns 1\n{tree}").parse::<Program>() else { return };
    let mut synthesizer = Synthesizer::new();
    cells.split('\n').take(6).for_each(|cell| synthesizer.add_input(&[cell]).unwrap());
    match synthesizer.formula(&program, &["A1"], None) {
        Ok(formula) => assert!(formula.starts_with('=') && formula.chars().count() <= 8192 && !formula.contains('\n')),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Unsupported),
    }
}

/// A weights file of format 2 with its checksum put right, so that a change to it gets past that check.
fn resealed(data: &[u8]) -> Option<Vec<u8>> {
    let (_, header) = SafeTensors::read_metadata(data).ok()?;
    let field = |name: &str| header.metadata().as_ref()?.get(name);
    let mut tensors = SafeTensors::deserialize(data).ok()?.tensors();
    tensors.sort_by(|a, b| a.0.cmp(&b.0));
    let mut hasher = crc32fast::Hasher::new();
    for name in ["grammar", "architecture", "vocabulary"] {
        hasher.update(field(name)?.as_bytes());
    }
    for (name, tensor) in &tensors {
        let sizes: String = tensor.shape().iter().map(|size| format!(" {size}")).collect();
        hasher.update(format!("{name}{sizes}\n").as_bytes());
    }
    tensors.iter().for_each(|(_, tensor)| hasher.update(tensor.data()));
    let old = field("checksum").filter(|old| old.len() == 8)?;
    let at = memchr::memmem::find(data, old.as_bytes())?;
    Some([&data[..at], format!("{:08x}", hasher.finalize()).as_bytes(), &data[at + old.len()..]].concat())
}

/// Whatever loads can be used.
fn weights(data: &[u8]) {
    let path = std::env::temp_dir().join(format!("nsps-fuzz-{}.safetensors", std::process::id()));
    std::fs::write(&path, resealed(data).as_deref().unwrap_or(data)).unwrap();
    let loaded = Model::load(&path, Device::Cpu);
    std::fs::remove_file(&path).unwrap();
    match loaded {
        Err(error) => assert!(matches!(error.kind(), ErrorKind::BadModel | ErrorKind::Unsupported), "{error}"),
        Ok(model) => {
            for strategy in [Strategy::Guided, Strategy::Neural] {
                if let Ok(mut synthesizer) =
                    Synthesizer::with_options(&Options::new().model(&model).strategy(strategy).samples(4))
                {
                    synthesizer.add_example(&["a b"], "b").unwrap();
                    assert!(synthesizer.synthesize(None).is_ok() || strategy == Strategy::Neural);
                }
            }
        }
    }
}

/// Every reader of dates and numbers, with the operators and formats behind them.
fn readers(data: &[u8]) {
    static PROGRAMS: std::sync::LazyLock<Vec<Program>> = std::sync::LazyLock::new(|| {
        let mut trees = Vec::new();
        for (layout, k) in ["MonthFirst", "DayFirst", "YearFirst", "Clock", "Serial"].into_iter().zip([1, -1, 1, 2, 1])
        {
            let read = format!("ReadDate(Cell(0), {k}, {layout})");
            trees.push(format!(
                "Date(EndOf(Quarter, {read}), [Weekday(Full), DayOrdinal, MonthName(Short), WeekYear, Week2])"
            ));
            trees.push(format!("Date(StartOf(WeekFromSunday, {read}), [Year, Year2, DayOfYear])"));
            trees.push(format!(
                "Date(RoundTime({read}, Up, 900), [Hour12, Minute2, AmPm, Millisecond, MonthName(Full)])"
            ));
        }
        for (notation, k) in
            ["Point", "Comma", "AccountingPoint", "AccountingComma", "Unsigned"].into_iter().zip([1, -1, 2, 1, -2])
        {
            let read = format!("ReadNumber(Cell(0), {k}, {notation})");
            trees.push(format!(
                "Number(Round(Scale({read}, 3), Nearest, \"0.25\"), (grouping: Lakhs(','), sign: Brackets))"
            ));
            trees.push(format!(
                "Number(Arithmetic({read}, Times, {read}), (exponent: Some((mark: 'E', plus: true, digits: 2))))"
            ));
            trees.push(format!(
                "NumberRange({read}, (step: \"10\", origin: \"1\", width: \"9\"), (decimals: Places(1, 2)), \"-\")"
            ));
        }
        for layout in ["YearAndDay", "YearAndQuarter"] {
            trees.push(format!("Number(Since(Serial1904, ReadDate(Cell(0), -1, {layout})), ())"));
        }
        for language in ["Spanish", "Japanese"] {
            let read = format!("ReadDate(InEnglish({language}, Cell(0)), 1, DayFirst)");
            trees
                .push(format!("Date(Add(InZone({read}, -90), ReadNumber(Cell(0), -1, Point), Months), [Era, Offset])"));
        }
        for system in ["Hex", "Roman", "OrdinalWords", "Chinese", "Fraction", "Stopwatch"] {
            trees.push(format!("Spell(ReadAs(Cell(0), -1, {system}), {system})"));
        }
        for unit in ["Inch", "Minute", "Degree", "Kelvin", "One"] {
            trees.push(format!("Number(Quantity(Cell(0), -1, Point, {unit}), (decimals: Significant(3)))"));
        }
        trees.extend(
            ["FormDecode", "HtmlUnescape", "StripTags", "CamelCase"].map(|clean| format!("Clean({clean}, Cell(0))")),
        );
        trees.extend(["BareHost", "Query", "Stem", "Folder"].map(|part| format!("Extract({part}, Cell(0))")));
        trees.push("ValueOf(Cell(0), \"a\")".into());
        trees.extend(["Date", "Time"].map(|class| format!("Join(Matches(Cell(0), Any({class})), \"|\")")));
        trees.iter().map(|tree| format!("nsps 1 columns 1\n{tree}").parse().unwrap()).collect()
    });
    let cell = String::from_utf8_lossy(data);
    for program in PROGRAMS.iter() {
        program.run(&[&cell]).unwrap();
    }
}

/// A line is a call: its first byte says which, and the rest is its cells, with tabs between them. No call may end
/// in an internal error, and a program must reproduce the examples that it was made from.
fn calls(data: &[u8]) {
    const NO_OUTPUT: i32 = 2;
    const INTERNAL_ERROR: i32 = 10;
    let (mut synthesizer, mut program, mut examples) = (null_mut(), null_mut(), Vec::<(Vec<Str>, &[u8])>::new());
    unsafe {
        nsps_synthesizer_new(null_mut(), &mut synthesizer, null_mut());
        for (call, rest) in data.split(|&byte| byte == b'\n').filter_map(<[u8]>::split_first).take(24) {
            let fields: Vec<&[u8]> = rest.split(|&byte| byte == b'\t').collect();
            let row: Vec<Str> = fields.iter().map(|field| Str::of(field)).collect();
            let (output, cells, index) = (row[0], &row[1..], rest.len() % 4);
            let (mut made, mut error) = (null_mut(), null_mut());
            let status = match call {
                b'n' => {
                    let options = nsps_options_new();
                    nsps_options_set_strategy(options, index as i32, null_mut());
                    nsps_options_set_timeout_ms(options, 100 * rest.len().min(5) as u32, null_mut());
                    nsps_synthesizer_free(synthesizer);
                    examples.clear();
                    let status = nsps_synthesizer_new(options, &mut synthesizer, &mut error);
                    nsps_options_free(options);
                    status
                }
                b'e' => nsps_synthesizer_add_example(synthesizer, cells.as_ptr(), cells.len(), output, &mut error),
                b'c' => nsps_synthesizer_replace_example(
                    synthesizer,
                    index,
                    cells.as_ptr(),
                    cells.len(),
                    output,
                    &mut error,
                ),
                b'x' => nsps_synthesizer_remove_example(synthesizer, index, &mut error),
                b'i' => nsps_synthesizer_add_input(synthesizer, row.as_ptr(), row.len(), &mut error),
                b's' => {
                    nsps_program_free(program);
                    nsps_synthesize(synthesizer, null_mut(), &mut program, &mut error)
                }
                b'k' => {
                    let (mut ranking, mut doubts, mut count) = (null_mut(), [[0; 3]; 4], 0);
                    assert_ne!(
                        nsps_synthesizer_rank(synthesizer, index, null_mut(), &mut ranking, null_mut()),
                        INTERNAL_ERROR
                    );
                    assert!((0.0..=1.0).contains(&nsps_ranking_confidence(ranking)));
                    let mut excepted = [0; 4];
                    let found = nsps_ranking_exceptions(ranking, excepted.as_mut_ptr(), excepted.len());
                    assert!(excepted[..found].iter().all(|&example| example < examples.len()));
                    let status = nsps_synthesizer_doubts(
                        synthesizer,
                        ranking,
                        null_mut(),
                        doubts.as_mut_ptr(),
                        4,
                        &mut count,
                        &mut error,
                    );
                    nsps_ranking_free(ranking);
                    status
                }
                b'f' => nsps_synthesizer_formula(
                    synthesizer,
                    program,
                    row.as_ptr(),
                    row.len(),
                    null_mut(),
                    &mut made,
                    &mut error,
                ),
                b'd' => nsps_program_describe(program, &mut made, &mut error),
                b't' => nsps_program_to_text(program, &mut made, &mut error),
                _ => nsps_program_run(program, row.as_ptr(), row.len(), &mut made, &mut error),
            };
            let message = std::ffi::CStr::from_ptr(nsps_error_message(error));
            assert!(status != INTERNAL_ERROR && (status == 0) == message.is_empty(), "status {status}: {message:?}");
            nsps_error_free(error);
            nsps_string_free(made);
            match (call, status) {
                (b'e', 0) => examples.push((cells.to_vec(), fields[0])),
                (b'c', 0) => examples[index] = (cells.to_vec(), fields[0]),
                (b'x', 0) => drop(examples.remove(index)),
                (b's', 0) => {
                    for (cells, expected) in &examples {
                        assert_ne!(
                            nsps_program_run(program, cells.as_ptr(), cells.len(), &mut made, null_mut()),
                            NO_OUTPUT
                        );
                        let Str(bytes, length) = nsps_string_view(made);
                        assert_eq!(std::slice::from_raw_parts(bytes, length), *expected);
                        nsps_string_free(made);
                    }
                }
                _ => {}
            }
        }
        nsps_synthesizer_free(synthesizer);
        nsps_program_free(program);
    }
}
