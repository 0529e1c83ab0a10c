//! How a filler's time and memory grow with its table.

use std::time::Duration;

use nsps::{Filler, Options, Table};

use crate::{counting, measured};

const FIRST: [&str; 7] = ["Mira", "Jon", "Zoë", "Su", "Tobias", "Ida", "Piet"];
const LAST: [&str; 5] = ["Holt", "Lindqvist", "Pike", "O'Neil", "Lund"];
/// The codes of the other table, for each row of the own one.
const ROWS_PER_CODE: usize = 10;

/// The cells and the wanted output of a row, in a table of so many rows.
struct Job {
    name: &'static str,
    cells: fn(usize, usize) -> [String; 2],
    wanted: fn(usize, usize) -> String,
    has_codes: bool,
}

/// One row in 25 has a second shape, which the first example does not show.
const CORRECTED_ROW: usize = 24;

fn is_odd(row: usize) -> bool {
    row % 25 == CORRECTED_ROW
}

fn name(row: usize) -> String {
    let (first, last) = (FIRST[row % FIRST.len()], LAST[row / 3 % LAST.len()]);
    if is_odd(row) { format!("{last}, {first}") } else { format!("{first} {last}") }
}

fn code(row: usize, rows: usize) -> usize {
    row * 7919 % (rows / ROWS_PER_CODE)
}

const JOBS: [Job; 2] = [
    Job {
        name: "names of two shapes",
        cells: |row, _| [name(row), row.to_string()],
        wanted: |row, _| LAST[row / 3 % LAST.len()].to_uppercase(),
        has_codes: false,
    },
    Job {
        name: "a lookup, with missing codes",
        cells: |row, rows| [name(row), if is_odd(row) { "-".into() } else { format!("K{}", code(row, rows)) }],
        wanted: |row, rows| if is_odd(row) { "none".into() } else { format!("depot {}", code(row, rows) * 31 + 500) },
        has_codes: true,
    },
];

fn table(names: [&str; 2], cells: impl Iterator<Item = [String; 2]>) -> (Table, isize) {
    let cells: Vec<String> = cells.flatten().collect();
    let cells: Vec<&str> = cells.iter().map(String::as_str).collect();
    let (table, usage) = counting::measure(|| Table::new(&names, &cells).expect("a table within the limits"));
    (table, usage.held)
}

/// The least time to learn again, of a few tries.
fn report_size(job: &Job, rows: usize) -> Duration {
    let (own, own_bytes) = table(["Name", "Code"], (0..rows).map(|row| (job.cells)(row, rows)));
    let codes = (0..rows / ROWS_PER_CODE).map(|code| [format!("K{code}"), format!("depot {}", code * 31 + 500)]);
    let (codes, _) = table(["Code", "Depot"], codes);
    let give = |filler: &mut Filler, row: usize| {
        filler.set_output(row, &(job.wanted)(row, rows)).expect("a row of the table");
        let start = std::time::Instant::now();
        filler.learn(None).expect("a learning");
        start.elapsed()
    };
    let ((filler, first, again), _, peak) = measured(|| {
        let mut filler = Filler::new(&Options::new(), &own).expect("a filler");
        if job.has_codes {
            filler.add_table("Codes", &codes).expect("a name");
        }
        let first = give(&mut filler, 0);
        let again = (0..4).map(|_| give(&mut filler.clone(), CORRECTED_ROW)).min().unwrap_or_default();
        give(&mut filler, CORRECTED_ROW);
        (filler, first, again)
    });
    let is_right = |row: &usize| filler.output(*row).ok().flatten() == Some((job.wanted)(*row, rows));
    println!(
        "{:<36}{rows:>9}{first:>10.0?}{again:>10.1?}{:>10}{peak:>10}{:>10}",
        job.name,
        own_bytes >> 20,
        (0..rows).filter(is_right).count()
    );
    again
}

pub fn report() {
    let headings = ["first", "again", "table MB", "peak MB", "right"].map(|heading| format!("{heading:>10}")).concat();
    println!("\n{:<36}{:>9}{headings}", "a filler's learning", "rows");
    for job in &JOBS {
        let [short, long] = [1000, 1_000_000].map(|rows| report_size(job, rows));
        println!("{:<36}{:>28.1}×", "", long.div_duration_f64(short));
    }
}
