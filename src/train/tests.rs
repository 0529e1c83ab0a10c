use fastrand::Rng;

use super::curriculum::GrammarKind;
use super::paper_data::{self, Split};
use super::paper_eval::is_expressible;
use super::trainer::{Length, Recipe, Run};
use crate::model::config::Config;
use crate::model::weights::Weights;

#[test]
fn a_resumed_run_gives_the_weights_of_an_unbroken_one() {
    for grammar in [GrammarKind::Product, GrammarKind::Paper] {
        let folder = tempfile::tempdir().unwrap();
        let run = |name: &str, resume, pause_after| Run {
            config: Config { hidden: 4, encoding: 8, width: 8, ..grammar.default_config() },
            recipe: Recipe { grammar, seed: 5, length: Length::Steps(6), batch: 4, learning_rate: 0.01 },
            device: crate::Device::Cpu,
            out: folder.path().join(name),
            init: None,
            resume,
            pause_after,
        };
        run("whole", false, None).train().unwrap();
        run("broken", false, Some(3)).train().unwrap();
        assert!(run("broken", false, None).train().unwrap_err().to_string().contains("--resume"));
        run("broken", true, None).train().unwrap();
        let [whole, broken] = ["whole", "broken"].map(|name| Weights::read(&folder.path().join(name)).unwrap().tensors);
        assert!(whole == broken);
        crate::Model::load(folder.path().join("whole"), crate::Device::Cpu).unwrap();
    }
}

#[test]
fn the_papers_programs_are_drawn_uniformly_and_split_apart() {
    assert_eq!(paper_data::program_count(paper_data::MAX_INSTRUCTIONS), 10_604_240);
    let mut rng = Rng::with_seed(2);
    let short =
        (0..20_000).filter(|_| paper_data::uniform_program(&mut rng).len() < paper_data::MAX_INSTRUCTIONS).count();
    let expected = paper_data::program_count(12) as f64 / paper_data::program_count(13) as f64;
    assert!((short as f64 / 20_000.0 - expected).abs() < 0.01, "{short} short programs, where {expected} of all are");

    for split in [Split::Train, Split::Validation, Split::Test] {
        let task = paper_data::task(&mut rng, split);
        assert_eq!((Split::of(&task.derivation), task.examples.len()), (split, 10));
        assert!(is_expressible(&task.examples));
    }
    let swapped = [("ab cde", "cde, ab"), ("fghi j", "j, fghi"), ("klm nopq", "nopq, klm")];
    assert!(!is_expressible(&swapped.map(|(input, output)| (input.into(), output.into()))));
}

#[test]
fn more_than_five_million_of_the_papers_programs_have_inputs() {
    let mut rng = Rng::with_seed(3);
    let usable = (0..400).filter(|_| {
        Some(paper_data::uniform_program(&mut rng)).and_then(|p| paper_data::examples(&mut rng, &p)).is_some()
    });
    assert!(usable.count() > 340);
}
