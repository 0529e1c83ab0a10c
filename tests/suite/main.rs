//! The library through its public Rust API, and the command line as a process.

#[path = "../support/arrow.rs"]
mod arrow;
#[path = "../support/c_api.rs"]
mod c_api;
#[path = "../fuzz/containers.rs"]
mod containers;
#[path = "../support/counting.rs"]
mod counting;
#[path = "../fuzz/filler.rs"]
mod filler_calls;
#[path = "../fuzz/sheet.rs"]
mod sheet_calls;
#[path = "../fuzz/targets.rs"]
mod targets;

// The command line's reader of files, and the one name that it takes from its crate.
#[allow(dead_code)]
#[path = "../../src/bin/nsps/decode.rs"]
mod decode;
#[allow(dead_code)]
#[path = "../../src/bin/nsps/records.rs"]
mod records;
#[path = "../../src/bin/nsps/terminal.rs"]
mod terminal;
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

mod calculations;
mod columns;
mod command_line;
mod context;
mod conversions;
mod explanations;
mod filler;
mod formats;
mod fuzzing;
mod grids;
mod hosting;
mod layout;
mod questions;
mod readers;
mod refusals;
mod sheet_editing;
mod sheet_reading;
mod trust;
mod whole_values;
mod wording;
mod workbook_files;

use nsps::{Options, Program, Synthesizer};

fn path(relative: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// With time enough that a busy machine changes nothing.
fn patient() -> Options {
    Options::new().timeout(std::time::Duration::from_secs(120))
}

/// Rows are written `cell¦cell → output`. The first `examples` are given with their outputs, and the rest without.
fn synthesizer(options: &Options, examples: usize, rows: &[&str]) -> Synthesizer {
    let mut synthesizer = Synthesizer::with_options(options).unwrap();
    for (index, (cells, output)) in rows.iter().map(|row| split(row)).enumerate() {
        if index < examples { synthesizer.add_example(&cells, output) } else { synthesizer.add_input(&cells) }.unwrap();
    }
    synthesizer
}

fn split(row: &str) -> (Vec<&str>, &str) {
    let (cells, output) = row.split_once(" → ").unwrap_or((row, ""));
    (cells.split('¦').collect(), output)
}

fn program(tree: &str) -> Program {
    format!("nsps 1 columns 1\n{tree}").parse().unwrap()
}
