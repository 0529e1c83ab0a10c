//! Replays the fuzz corpus, and seeded mutations of it.

use fastrand::Rng;

fn seeds(target: &str) -> Vec<Vec<u8>> {
    let folder =
        if target == "weights" { "tests/fixtures/weights".into() } else { format!("tests/fuzz/corpus/{target}") };
    let mut files: Vec<_> =
        std::fs::read_dir(crate::path(&folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files.iter().map(|file| std::fs::read(file).unwrap()).collect()
}

fn mutate(rng: &mut Rng, data: &mut Vec<u8>, donor: &[u8]) {
    const PIECES: [&str; 12] = ["0", "-", "9999999999", "-2147483648", ".", ",", "e", " ", "\u{301}", "😀", "\t", ":"];
    let (at, from) = (rng.usize(..=data.len().min(2500)), rng.usize(..donor.len()));
    let end = data.len().min(at + rng.usize(..4));
    match rng.u8(..4) {
        0 => data.splice(at..end, donor[from..donor.len().min(from + rng.usize(..24))].to_vec()),
        1 => data.splice(at..end, PIECES[rng.usize(..PIECES.len())].as_bytes().to_vec()),
        2 => data.splice(at..end, (at..end).map(|_| rng.digit(10) as u8).collect::<Vec<_>>()),
        _ => data.splice(at..end, Vec::new()),
    };
}

#[test]
fn no_target_fails_on_the_corpus_or_near_it() {
    for ((name, target), rounds) in
        crate::targets::TARGETS.into_iter().zip([20_000, 400, 300, 5000, 150, 5000, 2000, 150, 150])
    {
        let (seeds, mut rng) = (seeds(name), Rng::with_seed(1));
        seeds.iter().for_each(|seed| target(seed));
        for _ in 0..rounds {
            let (mut data, donor) = (seeds[rng.usize(..seeds.len())].clone(), &seeds[rng.usize(..seeds.len())]);
            (0..rng.u8(1..5)).for_each(|_| mutate(&mut rng, &mut data, donor));
            let outcome = std::panic::catch_unwind(|| target(&data));
            assert!(outcome.is_ok(), "{name} failed on \"{}\"", data[..data.len().min(2500)].escape_ascii());
        }
    }
}
