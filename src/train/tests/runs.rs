use fastrand::Rng;

use crate::model::config::Config;
use crate::model::weights::Weights;
use crate::paper::data::{self, Split};
use crate::paper::grammar as paper;
use crate::paper::inputs;
use crate::paper::measure::{self, is_expressible};
use crate::run::{Machine, Scope};
use crate::train::curriculum::{Curriculum, GrammarKind};
use crate::train::schedule::{Length, Progress, Recipe, Stage};
use crate::train::trainer::Run;
use crate::train::variables::{Tensors, mean};

#[test]
fn a_resumed_run_gives_the_weights_of_an_unbroken_one() {
    for (grammar, judge_share) in [(GrammarKind::Product, 0.3), (GrammarKind::Product, 0.7), (GrammarKind::Paper, 0.0)]
    {
        let folder = tempfile::tempdir().unwrap();
        let run = |name: &str, resume, pause_after| Run {
            config: Config {
                hidden: 4,
                encoding: 8,
                width: 8,
                correction: if judge_share > 0.0 { 8 } else { 0 },
                ..grammar.default_config()
            },
            recipe: Recipe {
                grammar,
                seed: 5,
                length: Length::Steps(6),
                batch: 4,
                learning_rate: 0.01,
                judge_share,
                tables: 0,
                jobs: 0,
                plays: Some(4),
            },
            device: crate::Device::Cpu,
            out: folder.path().join(name),
            init: Vec::new(),
            player: None,
            // A learning is cut off by the clock, so the runs share their plays.
            archive: Some(folder.path().join("plays")),
            tables: Vec::new(),
            jobs: Vec::new(),
            resume,
            pause_after,
        };
        run("whole", false, Some(5)).train().unwrap();
        run("broken", false, Some(3)).train().unwrap();
        assert!(run("broken", false, None).train().unwrap_err().to_string().contains("--resume"));
        run("broken", true, Some(2)).train().unwrap();
        let read = |name: &str| Weights::read(&folder.path().join(name)).unwrap().tensors;
        assert!(read("whole.checkpoint") == read("broken.checkpoint"));

        run("whole", true, None).train().unwrap();
        let is_rounded =
            read("whole").values().flat_map(|(_, values)| values).all(|value| (128.0 * value).fract() == 0.0);
        assert_eq!(is_rounded, grammar == GrammarKind::Product);
        crate::Model::load(folder.path().join("whole"), crate::Device::Cpu).unwrap();
    }
}

#[test]
fn a_run_can_start_from_the_mean_of_several_weights() {
    let set = |tensors: &[(&str, &[f32])]| -> Tensors {
        tensors.iter().map(|(name, values)| (name.to_string(), (vec![values.len()], values.to_vec()))).collect()
    };
    let (plain, ranked) = (set(&[("rules", &[1.0, -2.0])]), set(&[("rules", &[2.0, 6.0]), ("judge", &[5.0])]));
    assert_eq!(mean(&[plain.clone(), ranked]).unwrap(), set(&[("rules", &[1.5, 2.0]), ("judge", &[5.0])]));
    assert!(mean(&[plain, set(&[("rules", &[1.0])])]).unwrap_err().to_string().contains("`rules`"));
}

#[test]
fn the_papers_programs_are_drawn_uniformly_and_split_apart() {
    assert_eq!(data::program_count(data::MAX_INSTRUCTIONS), 10_604_240);
    let mut rng = Rng::with_seed(2);
    let short = (0..20_000).filter(|_| data::uniform_program(&mut rng).len() < data::MAX_INSTRUCTIONS).count();
    let expected = data::program_count(12) as f64 / data::program_count(13) as f64;
    assert!((short as f64 / 20_000.0 - expected).abs() < 0.01, "{short} short programs, where {expected} of all are");

    for split in [Split::Train, Split::Validation, Split::Test] {
        let task = data::task(&mut rng, split);
        assert_eq!((Split::of(&task.derivation), task.examples.len()), (split, 10));
        assert!(is_expressible(&task.examples));
    }
    let swapped = [("ab cde", "cde, ab"), ("fghi j", "j, fghi"), ("klm nopq", "nopq, klm")];
    assert!(!is_expressible(&swapped.map(|(input, output)| (input.into(), output.into()))));
}

#[test]
fn more_than_five_million_of_the_papers_programs_have_inputs() {
    let mut rng = Rng::with_seed(3);
    let usable = (0..400)
        .filter(|_| Some(data::uniform_program(&mut rng)).and_then(|p| inputs::scrambled(&mut rng, &p)).is_some());
    assert!(usable.count() > 340);
}

/// The delimiters of each input, in order.
fn skeletons(examples: &[(String, String)]) -> std::collections::BTreeSet<String> {
    examples.iter().map(|(input, _)| input.replace(char::is_alphanumeric, "")).collect()
}

#[test]
fn patterned_inputs_share_their_delimiters_and_meet_the_programs_preconditions() {
    let (mut rng, mut built, mut alike) = (Rng::with_seed(4), 0, [0, 0]);
    for _ in 0..100 {
        let task = data::task(&mut rng, Split::Train);
        let Some(examples) = inputs::patterned(&mut rng, &task.derivation) else { continue };
        let program = paper::program(&task.derivation).unwrap();
        assert_eq!(examples.len(), 10);
        for (input, output) in &examples {
            assert!(input.len() <= 32 && (1..=32).contains(&output.len()), "{input:?} gives {output:?}");
            assert_eq!(Machine::default().value(&program, Scope::row(&[input])).as_ref(), Some(output));
        }
        built += 1;
        alike[0] += usize::from(skeletons(&examples).len() == 1);
        alike[1] += usize::from(skeletons(&task.examples).len() == 1);
    }
    assert!(built > 85 && alike[0] > 50 && alike[1] == 0, "{built} built, {alike:?} alike");
}

#[test]
fn seen_tasks_have_trained_programs_and_no_measured_task_is_patterned() {
    let mut curriculum = Curriculum::new(GrammarKind::Paper, 9, 40, &[]);
    for (index, lesson) in (0..).zip(curriculum.batch(0)) {
        let [seen, unseen] = [true, false].map(|seen| measure::task(seen, 9, index));
        assert!(lesson.moves.iter().map(|step| step.rule).eq(seen.derivation));
        assert_eq!(Split::of(&unseen.derivation), Split::Test);
        assert!(skeletons(&seen.examples).len() > 1 && skeletons(&unseen.examples).len() > 1);
    }
}

#[test]
fn a_checkpoint_of_a_released_ranker_or_selector_goes_on_with_its_search_and_a_whole_judge() {
    let common =
        r#""grammar":"product","seed":1,"length":{"steps":10},"batch":2,"learning_rate":0.0015,"cpu_seconds":2.5"#;
    let of_a_ranker = r#""judge_share":0.5,"steps_done":8,"judge_steps":3"#;
    let of_a_selector = r#""judge_share":0.0,"selector":0,"tables":0,"steps_done":8,"judge_steps":0"#;
    for (rest, judge_share, first_step) in [(of_a_ranker, 0.5, 5), (of_a_selector, 1.0, 0)] {
        let folder = tempfile::tempdir().unwrap();
        let (out, plays) = (folder.path().join("run"), folder.path().join("run.plays"));
        let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/weights/all-parts-2.safetensors");
        let old = Weights { recipe: format!("{{{common},{rest}}}"), ..Weights::read(fixture.as_ref()).unwrap() };
        std::fs::write(Run::checkpoint(&out), old.to_bytes().unwrap()).unwrap();
        std::fs::create_dir(&plays).unwrap();
        std::fs::write(plays.join("notes.txt"), "mine").unwrap();
        let progress = Progress::read(&old.recipe).unwrap();
        assert_eq!((progress.steps_done, progress.stage()), (first_step, (Stage::Price, 0.0)));

        let recipe = Recipe {
            grammar: GrammarKind::Product,
            seed: 1,
            length: Length::Steps(10),
            batch: 2,
            learning_rate: 0.0015,
            judge_share,
            tables: 0,
            jobs: 0,
            plays: None,
        };
        let run = Run {
            config: Config { correction: 8, price: 4, ..old.config.of_the_search() },
            recipe,
            device: crate::Device::Cpu,
            out: out.clone(),
            init: Vec::new(),
            player: None,
            archive: None,
            tables: Vec::new(),
            jobs: Vec::new(),
            resume: true,
            pause_after: None,
        };
        run.train().unwrap();
        let (old, new) = (old.aligned_with(GrammarKind::Product.grammar()).unwrap(), Weights::read(&out).unwrap());
        let of_the_search: Vec<_> = old
            .tensors
            .iter()
            .filter(|(name, _)| new.tensors.contains_key(*name) && !name.starts_with("doubts."))
            .collect();
        assert!(of_the_search.len() > 5 && new.tensors.len() > of_the_search.len());
        for (name, (_, values)) in of_the_search {
            assert!(values.iter().zip(&new.tensors[name].1).all(|(a, b)| (a - b).abs() <= 0.5 / 128.0), "{name}");
        }
        let left: Vec<_> = std::fs::read_dir(&plays).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        assert_eq!(left, ["notes.txt"]);
    }
}
