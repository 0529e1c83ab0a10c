//! Inputs within the limits that are made to be hard. Each comes at full size, or at a tenth of it.

pub type Rows = Vec<(Vec<String>, String)>;

fn repeated(unit: &str, rows: usize, length: usize) -> Rows {
    let output = |row: usize| format!("{}!{}", unit.repeat(length / 2 - row), unit.repeat(9));
    (0..rows).map(|row| (vec![unit.repeat(length - row)], output(row))).collect()
}

fn random(alphabet: &str, rows: usize, columns: usize, length: usize, output: usize) -> Rows {
    let (mut rng, alphabet) = (fastrand::Rng::with_seed(1), Vec::from_iter(alphabet.chars()));
    let mut noise = |length: usize| (0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect::<String>();
    (0..rows).map(|_| ((0..columns).map(|_| noise(length)).collect(), noise(output))).collect()
}

/// A job that has a rule, in cells that begin with `length` copies of `unit`.
fn with_a_rule(unit: &str, length: usize) -> Rows {
    let row = |day: usize| (vec![format!("{} due 2021-03-{day}", unit.repeat(length - day))], format!("March {day}"));
    (14..17).map(row).collect()
}

/// Every size that is named is divided by `part`.
pub fn inputs(part: usize) -> Vec<(&'static str, Rows)> {
    vec![
        ("one letter, 32,767 times", repeated("a", 1, 32_767 / part)),
        ("the same, 1,000 examples", repeated("a", 1000 / part, 32_767)),
        ("one digit, 262,144 times", repeated("1", 3, 262_144 / part)),
        ("one space, 32,767 times", repeated(" ", 3, 32_767 / part)),
        ("one comma, 262,144 times", repeated(",", 3, 262_144 / part)),
        ("one emoji, 65,536 times", repeated("😀", 3, 65_536 / part)),
        ("one accent, 100,000 times", repeated("\u{301}", 2, 100_000 / part)),
        ("one word, 40,000 times", repeated("ab 1, ", 3, 40_000 / part)),
        ("one letter, 300 times", repeated("a", 4, 300 / part)),
        ("a date after 40,000 words", with_a_rule("ab 1, ", 40_000 / part)),
        ("a date after 20,000 dates", with_a_rule("3 août 2020 ", 20_000 / part)),
        ("noise of 32,767", random("ab1 ,-/:É", 1, 1, 32_767 / part, 32_767 / part)),
        ("noise of 2,000, ten rows", random("ab1 ,-/:", 10, 1, 2000 / part, 200 / part)),
        ("noise, 10,000 examples", random("abc12 ", 10_000 / part, 2, 40, 12)),
        ("noise, 16,384 columns", random("abc12 ", 3, 16_384 / part, 20, 60)),
        ("20 columns of 200,000", random("a1 /:É", 2, 20, 200_000 / part, 60)),
    ]
}
