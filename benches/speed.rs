//! Speed beside peers in the same run. `NSPS_TASKS` may name task files, separated by colons, to use in place of
//! generated columns.

#![allow(missing_docs)]

#[path = "../tests/support/c_api.rs"]
mod c_api;

use std::hint::black_box;
use std::ops::Range;
use std::time::{Duration, Instant};

use c_api::{CProgram, Strings};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use nsps::internal::{Task, TrainingWorkload, generated_tasks, read_tasks};
use nsps::{Program, Synthesizer};
use synox::StringProgram;

fn group<'a>(
    criterion: &'a mut Criterion,
    name: &str,
) -> criterion::BenchmarkGroup<'a, criterion::measurement::WallTime> {
    let mut group = criterion.benchmark_group(name);
    group
        .sampling_mode(SamplingMode::Flat)
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(1));
    group
}

fn prepared(examples: &[(Vec<&str>, &str)], others: &[Vec<&str>]) -> Synthesizer {
    let mut synthesizer = Synthesizer::new();
    examples.iter().for_each(|(cells, output)| synthesizer.add_example(cells, output).expect("a valid example"));
    others.iter().for_each(|cells| synthesizer.add_input(cells).expect("a valid row"));
    synthesizer
}

fn learn(examples: &[(Vec<&str>, &str)], others: &[Vec<&str>]) -> Option<Program> {
    prepared(examples, others).synthesize(None).ok()
}

/// Both engines get each task's first row as the example, and the next ten as rows without outputs.
fn synthesis(criterion: &mut Criterion) {
    let tasks: Vec<Task> = match std::env::var_os("NSPS_TASKS") {
        Some(paths) => std::env::split_paths(&paths).flat_map(|path| read_tasks(&path).expect("a task file")).collect(),
        None => generated_tasks(100)
            .into_iter()
            .filter(|task| task.rows.iter().all(|row| row.inputs.concat().is_ascii()))
            .collect(),
    };
    // synox panics on a few tasks. The time until then counts as its time.
    std::panic::set_hook(Box::new(|_| ()));
    let mut group = group(criterion, "synthesis");
    for engine in ["nsps", "synox"] {
        let time = |task: &Task| {
            let examples = [(task.rows[0].cells(), task.rows[0].output.as_str())];
            let others: Vec<Vec<&str>> = task.rows.iter().skip(1).take(10).map(|row| row.cells()).collect();
            let peer = || std::panic::catch_unwind(|| synox::blinkfill::learn(&others, &examples).is_some()).is_ok();
            let start = Instant::now();
            black_box(if engine == "nsps" { learn(&examples, &others).is_some() } else { peer() });
            start.elapsed()
        };
        // Each of criterion's iterations is the next task in turn, so one pass over them all is reported too.
        let (mut queue, mut times) = (tasks.iter().cycle(), Vec::new());
        group.bench_function(engine, |bencher| {
            if times.is_empty() {
                times = tasks.iter().map(time).collect();
            }
            bencher.iter_custom(|count| queue.by_ref().take(count as usize).map(time).sum())
        });
        times.sort_unstable();
        if let (Some(median), Some(slow)) = (times.get(times.len() / 2), times.get(times.len() * 95 / 100)) {
            let total: Duration = times.iter().sum();
            println!(
                "{engine}, {} tasks: total {total:.2?}, median {median:.2?}, 95th percentile {slow:.2?}\n",
                times.len()
            );
        }
    }
    drop(std::panic::take_hook());
}

fn name(row: usize) -> String {
    let part =
        |seed: usize| ["Mira", "Jon", "Alexandra", "Su", "Tobias", "Holt", "Lindqvist", "Pike", "Marrowby"][seed % 9];
    format!("{} {}", part(row), part(row / 9 + row / 81))
}

fn in_halves(rows: usize, work: impl Fn(Range<usize>) -> usize + Sync) -> usize {
    std::thread::scope(|scope| {
        let other = scope.spawn(|| work(0..rows / 2));
        work(rows / 2..rows) + other.join().expect("no panic")
    })
}

/// "Mira Holt" to "Holt, M." on a million rows. synox is slow enough to be measured on fewer.
fn running(criterion: &mut Criterion) {
    const ROWS: usize = 1_000_000;
    let cells: Vec<String> = (0..ROWS).map(name).collect();
    let examples = [(vec!["Mira Holt"], "Holt, M."), (vec!["Alexandra Lindqvist"], "Lindqvist, A.")];
    let others: Vec<Vec<&str>> = cells[..10].iter().map(|cell| vec![cell.as_str()]).collect();
    let (ours, strings) = (CProgram::new(&learn(&examples, &others).expect("a program")), Strings::new(&cells));
    let peer = synox::blinkfill::learn(&others, &examples).expect("a program");
    let pattern = regex::Regex::new(r"^(\S)\S* (\S+)$").expect("a valid pattern");
    // The quickest way to use the crate: one set of capture slots, and one output buffer.
    let replace = |rows: Range<usize>| {
        let pattern = pattern.clone();
        let (mut out, mut groups) = (String::new(), pattern.capture_locations());
        for cell in &cells[rows] {
            pattern.captures_read(&mut groups, cell);
            let group = |index| groups.get(index).map_or("", |(start, end)| &cell[start..end]);
            out.extend([group(2), ", ", group(1), "."]);
        }
        out.len()
    };
    assert_eq!(ours.run(&strings, 0..ROWS), replace(0..ROWS));

    let mut group = group(criterion, "running");
    group.throughput(Throughput::Elements(ROWS as u64));
    group.bench_function("nsps", |bencher| bencher.iter(|| ours.run(&strings, 0..ROWS)));
    group.bench_function("nsps, two threads", |bencher| {
        bencher.iter(|| in_halves(ROWS, |rows| ours.run(&strings, rows)))
    });
    group.bench_function("regex", |bencher| bencher.iter(|| replace(0..ROWS)));
    // This shows how much the machine itself gains from a second thread.
    group.bench_function("regex, two threads", |bencher| bencher.iter(|| in_halves(ROWS, replace)));
    group.throughput(Throughput::Elements(ROWS as u64 / 50));
    group.bench_function("synox", |bencher| {
        bencher.iter(|| cells[..ROWS / 50].iter().filter_map(|cell| peer.run(&[cell])).count())
    });
}

fn growth(criterion: &mut Criterion) {
    let mut group = group(criterion, "growth");
    let mut measure = |what: &str, size: usize, synthesizer: Synthesizer| {
        group.bench_function(BenchmarkId::new(what, size), |bencher| {
            bencher.iter(|| synthesizer.synthesize(None).expect("a program"))
        });
    };
    let cells: Vec<String> = (0..1 << 20).map(|row| format!("{} {row}", name(row))).collect();
    let rows: Vec<Vec<&str>> = cells.iter().map(|cell| vec![cell.as_str()]).collect();
    let examples: Vec<_> =
        rows[..1000].iter().map(|row| (row.clone(), row[0].split(' ').nth(1).unwrap_or_default())).collect();
    for count in [100, 1000, 1 << 20] {
        measure("rows", count, prepared(&examples[..1], &rows[..count]));
    }
    for count in [1, 10, 100, 1000] {
        measure("examples", count, prepared(&examples[..count], &rows[1000..1100]));
    }
    for length in [30, 300, 3000, 30_000] {
        let long: Vec<String> =
            (0..3).map(|row| format!("{} <id{row}>", &cells[50 * row..50 * row + 3000].join(", ")[..length])).collect();
        measure("cell length", length, prepared(&[(vec![&long[0]], "id0")], &[vec![&long[1]], vec![&long[2]]]));
    }
    group.bench_function("adding 1048576 rows", |bencher| bencher.iter(|| prepared(&[], &rows)));
}

fn training(criterion: &mut Criterion) {
    const BATCH: usize = 16;
    let mut group = group(criterion, "training");
    group.throughput(Throughput::Elements(BATCH as u64));
    for (label, paper, fused) in [
        ("paper, fused", true, true),
        ("paper, stock", true, false),
        ("product, fused", false, true),
        ("product, stock", false, false),
    ] {
        let mut workload = TrainingWorkload::new(paper, fused, BATCH).expect("a model");
        group.bench_function(label, |bencher| bencher.iter(|| workload.step().expect("a step")));
    }
}

criterion_group!(benches, synthesis, running, growth, training);
criterion_main!(benches);
