//! Start-up time, peak memory, and how promptly the hardest inputs within the limits give way to a deadline.

#[path = "../tests/support/counting.rs"]
mod counting;

use std::time::{Duration, Instant};

use nsps::{Cancel, Options, Synthesizer};

type Rows = Vec<(Vec<String>, String)>;

fn prepared(rows: &Rows, timeout: Duration) -> Synthesizer {
    let mut synthesizer = Synthesizer::with_options(&Options::new().timeout(timeout)).expect("the defaults");
    for (cells, output) in rows {
        let cells: Vec<&str> = cells.iter().map(String::as_str).collect();
        synthesizer
            .add_example(&cells, output)
            .and_then(|()| synthesizer.add_input(&cells))
            .expect("a row within the limits");
    }
    synthesizer
}

fn hard_inputs() -> Vec<(&'static str, Rows)> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut noise = |alphabet: &str, length: usize| {
        let alphabet: Vec<char> = alphabet.chars().collect();
        (0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect::<String>()
    };
    let repeated = |unit: &str, rows: usize, length: usize| -> Rows {
        (0..rows)
            .map(|row| {
                (vec![unit.repeat(length - row)], format!("{}!{}", unit.repeat(length / 2 - 3 * row), unit.repeat(9)))
            })
            .collect()
    };
    let mut random = |alphabet, rows: usize, columns: usize, length: usize, output: usize| -> Rows {
        (0..rows).map(|_| ((0..columns).map(|_| noise(alphabet, length)).collect(), noise(alphabet, output))).collect()
    };
    vec![
        ("one letter, 32,767 times", repeated("a", 1, 32_767)),
        ("the same, 1,000 examples", repeated("a", 1000, 32_767)),
        ("one digit, 262,144 times", repeated("1", 3, 262_144)),
        ("one space", repeated(" ", 3, 32_767)),
        ("one comma", repeated(",", 3, 262_144)),
        ("one emoji", repeated("😀", 3, 65_536)),
        ("one combining mark", repeated("\u{301}", 2, 100_000)),
        ("one word", repeated("ab 1, ", 3, 40_000)),
        ("a short run of one letter", repeated("a", 4, 300)),
        ("noise", random("ab1 ,-/:É", 1, 1, 32_767, 32_767)),
        ("noise, 10 examples", random("ab1 ,-/:", 10, 1, 2000, 200)),
        ("noise, 10,000 examples", random("abc12 ", 10_000, 2, 40, 12)),
        ("noise, 16,384 columns", random("abc12 ", 3, 16_384, 20, 60)),
        ("noise, 20 long columns", random("a1 /:É", 2, 20, 200_000, 60)),
    ]
}

fn main() {
    let start = Instant::now();
    prepared(&vec![(vec!["Mira Holt".into()], "Holt, M.".into())], Duration::MAX).synthesize(None).expect("a program");
    println!("from nothing to the first program: {:.1?}", start.elapsed());

    let peak = |task: &nsps::internal::Task| {
        let rows = task.rows[..2].iter().map(|row| (row.inputs.clone(), row.output.clone())).collect();
        let mut synthesizer = prepared(&rows, Duration::from_secs(2));
        task.rows[2..].iter().for_each(|row| synthesizer.add_input(&row.cells()).expect("a valid row"));
        counting::measure(|| synthesizer.synthesize(None)).1.peak
    };
    println!(
        "highest peak of 200 ordinary syntheses: {} MB\n",
        nsps::internal::generated_tasks(200).iter().map(peak).max().unwrap_or(0) >> 20
    );

    println!("{:<28}{:>14}{:>14}{:>10}  at 2 s", "late by, at worst", "budget", "cancellation", "peak MB");
    for (name, rows) in hard_inputs() {
        let (mut late, mut slow, mut most, mut outcome) = (Duration::ZERO, Duration::ZERO, 0, String::new());
        for budget in [5, 40, 300, 2000].map(Duration::from_millis) {
            let (synthesizer, start) = (prepared(&rows, budget), Instant::now());
            let (result, usage) = counting::measure(|| synthesizer.synthesize(None));
            (late, most) = (late.max(start.elapsed().saturating_sub(budget)), most.max(usage.peak >> 20));
            outcome = result.map_or_else(|error| format!("{:?}", error.kind()), |_| "a program".into());
        }
        let synthesizer = prepared(&rows, Duration::from_secs(60));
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
}
