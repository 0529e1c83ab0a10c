//! Being a good guest: threads, stacks and memory.

use nsps::{Device, Model, Program, Synthesizer};

use crate::c_api::{CProgram, Strings};
use crate::counting::measure;
use crate::{patient, program, synthesizer};

fn learn_all(model: &Model) -> Vec<Program> {
    let learn = |task: &nsps::internal::Task| {
        let mut synthesizer = Synthesizer::with_options(&patient().model(model)).unwrap();
        task.rows[..2].iter().for_each(|row| synthesizer.add_example(&row.cells(), &row.output).unwrap());
        task.rows[2..].iter().for_each(|row| synthesizer.add_input(&row.cells()).unwrap());
        synthesizer.synthesize(None).unwrap()
    };
    nsps::internal::generated_tasks(25).iter().map(learn).collect()
}

fn on_a_small_stack<'scope, T: Send + 'scope>(
    scope: &'scope std::thread::Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> std::thread::ScopedJoinHandle<'scope, T> {
    std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, work).unwrap()
}

#[test]
fn eight_threads_with_small_stacks_get_the_single_threaded_results() {
    let (model, shared) = (Model::embedded(Device::Cpu).unwrap(), program("Join(Matches(Cell(0), Any(Email)), \",\")"));
    let work = || {
        (
            learn_all(&model),
            (0..200).map(|row| shared.run(&[&format!("to é{row}@x.test, b@y.test")]).unwrap()).collect::<Vec<_>>(),
        )
    };
    let alone = work();
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..8).map(|_| on_a_small_stack(scope, work)).collect();
        threads.into_iter().for_each(|thread| assert!(thread.join().unwrap() == alone));
    });
}

#[test]
fn the_deepest_programs_fit_a_small_stack() {
    let wrappers = [
        ("Case(Upper, ", ")", 47),
        ("Join(Matches(", ", Any(Word)), \"\")", 23),
        ("Number(ReadNumber(", ", 1, Point), ())", 23),
    ];
    let run = || {
        for (before, after, depth) in wrappers {
            let deepest = program(&format!("{}Cell(0){}", before.repeat(depth), after.repeat(depth)));
            assert_eq!(deepest.run(&["7"]).unwrap().as_deref(), Some("7"));
            assert!(deepest.to_string().parse::<Program>().unwrap() == deepest && !deepest.describe().is_empty());
            assert_eq!(deepest.origins(&["7"]).unwrap().unwrap().len(), 1);
            assert_eq!(CProgram::new(&deepest).run(&Strings::new(&["7".into()]), 0..1), 1);
            assert!(synthesizer(&patient(), 1, &["7 → 7"]).formula(&deepest, &["A1"], None).unwrap().starts_with('='));
        }
    };
    std::thread::scope(|scope| on_a_small_stack(scope, run).join().unwrap());
}

#[test]
fn ten_thousand_cycles_do_not_grow_memory() {
    let cycle = || drop(synthesizer(&patient(), 1, &["a-1 → 1", "b-2"]).synthesize(None).unwrap());
    cycle();
    // Pools that other tests' threads share may hand this one a further cache, but not one for each cycle.
    let held = measure(|| (0..10_000).for_each(|_| cycle())).1.held;
    assert!(held < 80_000, "{held} bytes");
}

#[test]
fn a_batch_does_not_allocate_for_each_row() {
    let cells: Vec<String> = (0..20_000).map(|row| format!("Zoë Holt, {}/3/2021, {row}.5 kg", 1 + row % 28)).collect();
    let tree = "Concat([Case(Title, SubStr(Cell(0), ConstPos(0), End(Any(Word), -3))), Date(ReadDate(Cell(0), 1, DayFirst), [Weekday(Full)]), \
        Number(ReadNumber(Cell(0), -1, Point), (decimals: Places(2, 2))), Join(Map(Matches(Cell(0), Any(Word)), Clean(StripAccents, Item)), \"\")])";
    let (program, strings) = (CProgram::new(&program(tree)), Strings::new(&cells));
    let (written, usage) = measure(|| program.run(&strings, 0..cells.len()));
    assert!(written > 20 * cells.len() && usage.allocations < 100, "{written} bytes, {usage:?}");
}
