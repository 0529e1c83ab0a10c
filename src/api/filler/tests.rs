//! The path that a GPU takes, on the CPU. It refuses every operand that CUDA or Metal would.

use std::time::Duration;

use crate::model::ops::AS_ON_A_GPU;
use crate::{Device, Filler, Model, Options, Synthesizer, Table};

/// A table of two columns, and the outputs of its first rows.
const JOBS: [(&[&str], &[&str]); 6] = [
    (&["Mira Holt", "3"], &["Holt"]),
    (&["", ""], &["none"]),
    (&["Mira Holt", "3"], &[""]),
    (&["Mira Holt", "3", "", "", "Ana Luz Reyes", "12"], &["Holt"]),
    (&["4", "2.5", "7", "1.2", "9", "3"], &["10", "8.4"]),
    (&["a", "1", "b", "2", "c", "3", "d", "4"], &["q7", "zebra", "-"]),
];

fn outputs(options: &Options, (cells, typed): (&[&str], &[&str])) -> Vec<Option<String>> {
    let mut synthesizer = Synthesizer::with_options(options).unwrap();
    synthesizer.add_example(&cells[..2], typed[0]).unwrap();
    let ranking = synthesizer.rank(4, None).unwrap();
    synthesizer.doubts(&ranking, 5, None).unwrap();

    let mut filler = Filler::new(options, &Table::new(&["First", "Second"], cells).unwrap()).unwrap();
    filler.learn(None).unwrap();
    filler.complete(0, "H", None).unwrap();
    for (row, output) in typed.iter().enumerate() {
        filler.set_output(row, output).unwrap();
        filler.learn(None).unwrap();
        filler.doubts(5, None).unwrap();
    }
    (0..filler.rows()).map(|row| filler.output(row).unwrap()).collect()
}

#[test]
fn no_network_is_given_an_operand_that_a_gpu_refuses() {
    let patient = Options::new().timeout(Duration::from_secs(120));
    let on_the_cpu = JOBS.map(|job| outputs(&patient, job));
    AS_ON_A_GPU.set(true);
    let model = Model::load(concat!(env!("CARGO_MANIFEST_DIR"), "/models/product.safetensors"), Device::Cpu).unwrap();
    assert_eq!(JOBS.map(|job| outputs(&patient.clone().model(&model), job)), on_the_cpu);
}
