mod compositions;
mod walks;

use super::derive::choice::Detail;
use super::derive::deducer::Deducer;
use super::effort::Effort;
use super::engine::Engine;
use super::sheet::Problem;
use crate::run::Scope;
use crate::search::inputs::gather_evidence;
use crate::text::keys::Keys;
use crate::train::generator::Row;

/// The first `labelled` rows have outputs, and the first `examples` of those are what a search would be given.
fn with_deducer<T>(rows: &[Row], examples: usize, labelled: usize, then: impl FnOnce(&Deducer) -> T) -> T {
    let cells: Vec<Vec<&str>> = rows.iter().map(Row::cells).collect();
    let scopes: Vec<Scope> = cells.iter().map(|cells| Scope::row(cells)).collect();
    let outputs: Vec<&str> = rows[..labelled].iter().map(|row| row.output.as_str()).collect();
    let mut evidence = Vec::new();
    for row in &cells {
        gather_evidence(&mut evidence, row, &mut Keys::default());
    }
    let problem =
        Problem { rows: &scopes, outputs: &outputs, examples, known: rows.len(), further: &[], evidence: &evidence };
    let effort = Effort::default();
    then(&Engine::new(problem, &effort).unwrap().deducer(Detail::Guided).unwrap())
}
