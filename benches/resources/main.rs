//! Start-up time, peak memory, and how the hardest inputs within the limits fare: how promptly they give way to a
//! deadline, and how the cost of each call grows with their size. All of it runs on a small stack.

#[path = "../../tests/support/arrow.rs"]
mod arrow;
#[path = "../../tests/support/c_api.rs"]
mod c_api;
#[path = "../../tests/support/counting.rs"]
mod counting;
mod filling;
mod hard;
mod sheets;

use std::hint::black_box;
use std::time::{Duration, Instant};

use hard::Rows;
use nsps::{Cancel, Options, Program, Synthesizer};

const STACK: usize = 256 << 10;
const DEFAULT_BUDGET: Duration = Duration::from_secs(2);

fn borrowed(cells: &[String]) -> Vec<&str> {
    cells.iter().map(String::as_str).collect()
}

/// Each row is an example. Without its first character, it is an input too.
fn prepared(rows: &[(Vec<String>, String)], timeout: Duration) -> Synthesizer {
    let mut synthesizer = Synthesizer::with_options(&Options::new().timeout(timeout)).expect("the defaults");
    for (cells, output) in rows {
        let mut cells = borrowed(cells);
        synthesizer.add_example(&cells, output).expect("a row within the limits");
        cells[0] = &cells[0][cells[0].ceil_char_boundary(1)..];
        synthesizer.add_input(&cells).expect("a row within the limits");
    }
    synthesizer
}

/// With its time, and its heap peak in MB.
fn measured<T>(work: impl FnOnce() -> T) -> (T, Duration, isize) {
    let start = Instant::now();
    let (result, usage) = counting::measure(work);
    (black_box(result), start.elapsed(), usage.peak >> 20)
}

fn ordinary() {
    let start = Instant::now();
    prepared(&[(vec!["Mira Holt".into()], "Holt, M.".into())], Duration::MAX).synthesize(None).expect("a program");
    println!("from nothing to the first program: {:.1?}", start.elapsed());

    let peak = |task: &nsps::internal::Task| {
        let mut synthesizer = Synthesizer::new();
        task.rows[..2].iter().for_each(|row| synthesizer.add_example(&row.cells(), &row.output).expect("a valid row"));
        task.rows[2..].iter().for_each(|row| synthesizer.add_input(&row.cells()).expect("a valid row"));
        measured(|| synthesizer.synthesize(None)).2
    };
    let highest = nsps::internal::generated_tasks(200).iter().map(peak).max().unwrap_or(0);
    println!("highest peak of 200 ordinary syntheses: {highest} MB");
}

/// Confidence, doubts and a formula for a column of names, a few of which have a third word.
fn long_column(rows: usize) {
    let word = |seed: usize| ["Mira", "Jon", "Zoë", "Su", "Tobias", "Holt", "Lindqvist", "Pike", "O'Neil"][seed % 9];
    let mut synthesizer = Synthesizer::new();
    synthesizer.add_example(&["Ida Lund", "7"], "Lund, I.").expect("a valid row");
    for row in 0..rows {
        let middle = if row % 1000 == 999 { " Lee " } else { " " };
        synthesizer.add_input(&[&[word(row), middle, word(row / 9)].concat(), &row.to_string()]).expect("a valid row");
    }
    let (ranking, ranked, first) = measured(|| synthesizer.rank(8, None).expect("a ranking"));
    let (_, doubted, second) = measured(|| synthesizer.doubts(&ranking, 5, None).expect("doubts"));
    let (_, written, third) = measured(|| synthesizer.formula(&ranking.programs()[0].0, &["A1", "B1"], None));
    let peak = first.max(second).max(third);
    println!("{rows} rows: confidence {ranked:.0?}, doubts {doubted:.0?}, formula {written:.0?}, peak {peak} MB");
}

fn deadlines(name: &str, rows: &Rows) {
    let (mut late, mut slow, mut most, mut outcome) = (Duration::ZERO, Duration::ZERO, 0, String::new());
    for budget in [5, 40, 300, 2000].map(Duration::from_millis) {
        let synthesizer = prepared(rows, budget);
        let (result, time, peak) = measured(|| synthesizer.rank(8, None));
        (late, most) = (late.max(time.saturating_sub(budget)), most.max(peak));
        outcome = result.map_or_else(
            |error| format!("{:?}", error.kind()),
            |ranking| format!("confidence {:.2}", ranking.confidence()),
        );
    }
    let synthesizer = prepared(rows, Duration::from_secs(60));
    for delay in [3, 100, 500].map(Duration::from_millis) {
        let cancel = Cancel::new();
        std::thread::scope(|scope| {
            let search = scope.spawn(|| synthesizer.synthesize(Some(&cancel)).is_ok());
            std::thread::sleep(delay);
            let asked = Instant::now();
            cancel.cancel();
            search.join().expect("no panic");
            slow = slow.max(asked.elapsed());
        });
    }
    println!("{name:<28}{late:>14.0?}{slow:>14.0?}{most:>10}  {outcome}");
}

/// The times of ranking, of doubts, of a formula and of running through Arrow, and their highest peak. Whatever was
/// learned, the last two are given a program that reads the whole of a cell.
fn costs(rows: &Rows) -> ([Duration; 4], isize) {
    let width = rows[0].0.len();
    let tree = "Concat([SubStr(Cell(0), OrEdge(End(Any(Spaces), -1)), ConstPos(-1)), Clean(Trim, Cell(0))])";
    let program: Program = format!("nsps 1 columns {width}\n{tree}").parse().expect("a program");
    let table = arrow::Data::table(&rows.iter().map(|(cells, _)| borrowed(cells)).collect::<Vec<_>>());
    let (synthesizer, compiled) = (prepared(rows, DEFAULT_BUDGET), c_api::CProgram::new(&program));

    let (ranking, ranked, first) = measured(|| synthesizer.rank(8, None));
    let (_, doubted, second) = measured(|| ranking.and_then(|ranking| synthesizer.doubts(&ranking, 5, None)));
    let (_, written, third) = measured(|| synthesizer.formula(&program, &vec!["A1"; width], None));
    let (_, run, fourth) = measured(|| table.run(compiled.0).expect("an output for each row"));
    ([ranked, doubted, written, run], first.max(second).max(third).max(fourth))
}

fn report() {
    ordinary();
    [100_000, 1_000_000].into_iter().for_each(long_column);
    filling::report();
    sheets::report();

    println!("\n{:<28}{:>14}{:>14}{:>10}  at 2 s", "late by, at worst", "budget", "cancellation", "peak MB");
    hard::inputs(1).iter().for_each(|(name, rows)| deadlines(name, rows));

    let headings = ["confidence", "doubts", "formula", "Arrow"].map(|heading| format!("{heading:>16}")).concat();
    println!("\n{:<28}{headings}{:>10}", "time, and times a tenth's", "peak MB");
    for ((name, rows), (_, tenth)) in hard::inputs(1).iter().zip(&hard::inputs(10)) {
        let ((times, peak), (shorter, _)) = (costs(rows), costs(tenth));
        let cell = |call: usize| format!("{:>9.0?}{:>6.1}×", times[call], times[call].div_duration_f64(shorter[call]));
        println!("{name:<28}{}{peak:>10}", [0, 1, 2, 3].map(cell).concat());
    }
}

fn main() {
    std::thread::Builder::new().stack_size(STACK).spawn(report).expect("a thread").join().expect("no panic");
}
