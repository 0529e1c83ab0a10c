//! Bad input, limits, and searches that fail.

use std::time::Duration;

use nsps::{Cancel, Device, Error, ErrorKind, Model, Options, Strategy, Synthesizer};

use crate::{patient, program, synthesizer};

#[track_caller]
fn refused<T: std::fmt::Debug>(outcome: Result<T, Error>, kind: ErrorKind, cause: &str) -> Error {
    let error = outcome.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(cause), "{:?}: {error}", error.kind());
    error
}

#[test]
fn a_synthesizer_stays_usable_after_every_refusal() {
    let mut synthesizer = Synthesizer::with_options(&patient()).unwrap();
    refused(synthesizer.synthesize(None), ErrorKind::InvalidArgument, "no examples");
    refused(synthesizer.add_input(&[]), ErrorKind::InvalidArgument, "at least one cell");
    refused(synthesizer.add_input(&vec![""; 16_385]), ErrorKind::LimitExceeded, "16384");
    refused(synthesizer.add_example(&[&"x".repeat(262_145)], ""), ErrorKind::LimitExceeded, "cell 1 has 262145 bytes");
    synthesizer.add_example(&["a-1"], "1").unwrap();
    refused(synthesizer.add_example(&["a", "b"], "c"), ErrorKind::InvalidArgument, "differ in width");
    refused(synthesizer.remove_example(1), ErrorKind::InvalidArgument, "no example at index 1");
    synthesizer.add_example(&["bc-23"], "23").unwrap();
    synthesizer.add_example(&["a-1"], "a").unwrap();
    assert_eq!(
        refused(synthesizer.synthesize(None), ErrorKind::NoProgram, "examples 1 and 3 contradict").example(),
        Some(2)
    );
    synthesizer.replace_example(2, &["a-1"], "1").unwrap();
    assert_eq!(synthesizer.synthesize(None).unwrap().run(&["d-456"]).unwrap().as_deref(), Some("456"));
}

/// Each row wants other words of its own, so there are too many rules for a branch each.
fn with_too_many_rules(strategy: Strategy) -> Synthesizer {
    let mut many = Synthesizer::with_options(&patient().strategy(strategy)).unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    for index in 0..10 {
        let words: Vec<String> = (0..12).map(|_| (0..rng.usize(4..9)).map(|_| rng.lowercase()).collect()).collect();
        many.add_example(&[&words.join(" ")], &words[1 + index]).unwrap();
    }
    many
}

#[test]
fn the_default_strategy_names_the_bound_that_left_it_without_a_rule() {
    let description = with_too_many_rules(Strategy::Guided).synthesize(None).unwrap().describe();
    assert!(
        description.starts_with("No rule was found before the search reached its bound of 8 branches:"),
        "{description}"
    );
}

#[test]
fn the_example_in_the_way_is_named() {
    let many = with_too_many_rules(Strategy::Symbolic);
    let error = refused(many.synthesize(None), ErrorKind::NoProgram, "reached its bound of 8 branches");
    assert!(!error.to_string().contains("more time"));
    assert!(error.to_string().contains(&format!("example {}", error.example().unwrap() + 1)));
}

#[test]
fn a_spent_budget_and_a_cancellation_are_told_apart() {
    refused(
        synthesizer(&Options::new().timeout(Duration::ZERO), 1, &["a b → b"]).synthesize(None),
        ErrorKind::Timeout,
        "more time could help",
    );
    let cancel = Cancel::new();
    cancel.clone().cancel();
    refused(synthesizer(&patient(), 1, &["a b → b"]).synthesize(Some(&cancel)), ErrorKind::Cancelled, "cancelled");
}

#[test]
fn a_model_that_cannot_serve_the_strategy_is_refused() {
    let paper = Model::load(crate::path("models/paper.safetensors"), Device::Cpu).unwrap();
    refused(Synthesizer::with_options(&Options::new().model(&paper)), ErrorKind::Unsupported, "guided strategy needs");
    refused(
        Synthesizer::with_options(&Options::new().strategy(Strategy::Neural)),
        ErrorKind::Unsupported,
        "neural strategy needs",
    );
    let beyond =
        synthesizer(&patient().model(&paper).strategy(Strategy::Neural).samples(0), 1, &["a → unrelated words"]);
    refused(beyond.synthesize(None), ErrorKind::NoProgram, "1-best");
}

#[test]
fn a_device_loads_a_model_exactly_when_it_is_available() {
    for device in [Device::Cpu, Device::Cuda, Device::Metal] {
        match device.is_available() {
            true => drop(Model::embedded(device).unwrap()),
            false => drop(refused(Model::embedded(device), ErrorKind::Unsupported, "device is not")),
        }
    }
    assert!(Device::Cpu.is_available());
}

#[test]
fn a_program_cannot_write_or_work_without_bound() {
    let cell = "ab ".repeat(10_000);
    let growing =
        (0..4).fold("Cell(0)".to_owned(), |inner, _| format!("Replace({inner}, Any(Character), \"0123456789\")"));
    refused(program(&growing).run(&[&cell]), ErrorKind::LimitExceeded, "output is longer");
    let busy = (0..3)
        .fold("Item".to_owned(), |inner, _| format!("Number(Count(Map(Matches(Cell(0), Any(Word)), {inner})), ())"));
    refused(program(&busy).run(&[&cell]), ErrorKind::LimitExceeded, "for one row");
    refused(program("Cell(0)").run(&["a", "b"]), ErrorKind::InvalidArgument, "2 cell(s)");
}

#[test]
fn what_people_really_bring_is_accepted() {
    let mut many = Synthesizer::with_options(&patient()).unwrap();
    (0..1000).for_each(|row| many.add_example(&[&format!("box {row}")], &format!("{row:04}")).unwrap());
    assert_eq!(many.synthesize(None).unwrap().run(&["box 77"]).unwrap().as_deref(), Some("0077"));

    for unit in ["a", "😀", "word ", "1,"] {
        let cell: String = unit.chars().cycle().take(32_767).collect();
        let (mut long, output) = (Synthesizer::with_options(&patient()).unwrap(), format!("<{}>", cell.to_uppercase()));
        long.add_example(&[&cell], &output).unwrap();
        assert!(long.synthesize(None).unwrap().run(&[&cell]).unwrap() == Some(output));
    }
}
