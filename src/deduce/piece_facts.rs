//! The facts about a piece as a whole, before its positions or its formula are chosen.

use std::rc::Rc;

use super::anchor::{Anchor, Finder};
use super::facts::{Behaviour, Fact, Notes, mark_index, text_index};
use super::graph::{Cursor, Edge, Graph, Piece};
use super::rows::Rows;
use super::source::Source;
use super::substring::{Stretch, between, extent};
use super::table::Table;
use super::{formula, grammar};
use crate::budget::Step;
use crate::dsl::{Expr, Side};
use crate::text::keys::{OwnedText, kind};
use crate::text::shape::{context, cuts, kind_index};

fn context_index(keys: &[u8], at: usize) -> usize {
    let [before, after] = context(keys, at);
    before * 7 + after
}

/// `others` are the rows without outputs that reach this branch.
pub fn of_edge(cursor: &Cursor, graph: &Graph, node: usize, edge: &Edge, others: Rows) -> Step<Notes> {
    let (table, output, mut notes) = (cursor.table, cursor.table.output(cursor.pivot), Notes::default());
    if let (Some(via), Some(best)) = (graph.via(edge), graph.remainder(node, false)) {
        notes
            .put(Fact::Slack, (via.pieces - best.pieces) as usize)
            .put(Fact::PiecesLeft, via.pieces.saturating_sub(1) as usize);
        notes.amount(Fact::CostSlack, (via.cost - best.cost).div_ceil(3) as usize);
        notes.put(Fact::StrainLeft, (via.strained - u32::from(edge.strained)) as usize);
    }
    if matches!(edge.piece, Piece::Optional) {
        return Ok(notes);
    }
    let end_of = |edge: &Edge| output.position(graph.nodes[edge.to].state.offsets[cursor.pivot] as usize);
    let (start, end) = (output.position(cursor.offsets[cursor.pivot] as usize), end_of(edge));
    let written = &output.keys[start..end];
    notes
        .amount(Fact::Length, written.len())
        .put(Fact::Kinds, written.iter().fold(0, |kinds, &key| kinds | kind(key)).into());
    notes
        .put(Fact::OutputBefore, context_index(output.keys, start))
        .put(Fact::OutputAfter, context_index(output.keys, end));
    notes.share(Fact::Covers, end - start, output.len() - start);

    // What else could write the same text, or more of it.
    let (mut rivals, mut longer) = (0, 0);
    for other in graph.nodes[node].edges.iter().filter(|other| !std::ptr::eq(*other, edge) && !other.is_constant()) {
        let class = match &other.piece {
            Piece::Stretch(_) => usize::from(other.strained),
            Piece::Formulas(formula::Family::Date, _) => 2,
            Piece::Formulas(formula::Family::Number, _) => 3,
            _ => 4,
        };
        rivals |= usize::from(end_of(other) == end) << class;
        longer |= usize::from(end_of(other) > end && !other.strained) << usize::from(class > 1);
    }
    notes.put(Fact::Rivals, rivals).put(Fact::Longest, longer);

    match &edge.piece {
        Piece::Constant(length) => constant(cursor, &cursor.rest(cursor.pivot)[..*length], others, &mut notes),
        Piece::Stretch(stretch) => of_stretch(cursor, stretch, others, &mut notes)?,
        Piece::Formulas(_, exprs) => {
            // The first few stand for the rest: the piece is as good as its best formula could be.
            let mut best = Behaviour::default();
            for expr in exprs.iter().take(3) {
                best = best.best(behaviour(
                    cursor.active & table.examples,
                    others,
                    &values(table, expr, (cursor.active & table.examples) | others)?,
                ));
            }
            best.note(&mut notes);
            notes.extend(&of_formula(&exprs[0])).amount(Fact::Alternatives, exprs.len());
        }
        Piece::Optional => {}
    }
    Ok(notes)
}

pub fn values(table: &Table, expr: &Expr, rows: Rows) -> Step<Vec<Option<OwnedText>>> {
    Ok(table.values(expr, rows)?.into_iter().map(|value| value.map(OwnedText::new)).collect())
}

pub fn behaviour(examples: Rows, others: Rows, values: &[Option<OwnedText>]) -> Behaviour {
    Behaviour::of(examples, others, |row| values[row].as_ref().map(|value| value.view().keys))
}

pub fn of_formula(expr: &Expr) -> Notes {
    let mut notes = grammar::Walk::default().text(expr).summary();
    notes.put(Fact::Memorised, formula::memorised(expr));
    notes
}

fn constant(cursor: &Cursor, text: &str, others: Rows, notes: &mut Notes) {
    let table = cursor.table;
    let holds = |row: usize, text: &str| table.cells().iter().any(|cell| cell.str(row).contains(text));
    let words = || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(8);
    let occurs = |part: &&[u8]| {
        let mut cells = table.cells().iter().map(|cell| cell.str(cursor.pivot).as_bytes());
        cells.any(|cell| cell.windows(part.len()).take(2048).any(|at| at.eq_ignore_ascii_case(part)))
    };
    // Stretches of three letters, so that a word which is only partly copied from the row counts in part.
    let parts = || words().flat_map(|word| word.as_bytes().windows(word.len().min(3)).take(16));
    let longest = words().max_by_key(|word| word.len());
    notes.put(Fact::Text, text_index(text)).among(Fact::InOthers, others.filter(|row| holds(row, text)), others);
    notes.share(Fact::InInput, parts().filter(occurs).count(), parts().count());
    if let Some(word) = longest {
        notes.among(Fact::WordsInOthers, others.filter(|row| holds(row, word)), others);
    }
}

fn of_stretch(cursor: &Cursor, stretch: &Stretch, others: Rows, notes: &mut Notes) -> Step<()> {
    let (table, source) = (cursor.table, cursor.table.source(stretch.source));
    let (text, [start, end]) = (source.text(cursor.pivot), stretch.ends[cursor.pivot].map(|at| at as usize));
    let lengths = || cursor.active.iter().map(|row| stretch.ends[row][1] - stretch.ends[row][0]);
    notes.put(Fact::Source, source.kind as usize).put(Fact::Recased, stretch.recased.into());
    notes
        .put(Fact::SourceBefore, context_index(text.keys, start))
        .put(Fact::SourceAfter, context_index(text.keys, end));
    notes.put(Fact::MarkBefore, text.keys.get(start.wrapping_sub(1)).map_or(0, |&key| mark_index(key)));
    notes.put(Fact::MarkAfter, text.keys.get(end).map_or(0, |&key| mark_index(key)));
    notes.put(Fact::Patchy, lengths().any(|length| length == 0).into()).put(Fact::Column, source.column);
    notes.put(
        Fact::ExampleLengths,
        if cursor.active.len() == 1 { 0 } else { 1 + usize::from(lengths().min() == lengths().max()) },
    );

    let output = table.output(cursor.pivot);
    let behind = output.keys.get(output.position(cursor.offsets[cursor.pivot] as usize).wrapping_sub(1));
    let reaches_back = start > 0 && kind_index(behind) > 0 && behind == text.keys.get(start - 1);
    notes.put(
        Fact::Maximal,
        usize::from(extent(&text, start, cursor.rest(cursor.pivot)) > end - start) + 2 * usize::from(reaches_back),
    );
    notes.put(Fact::Occurrences, text.text.matches(text.slice(start..end)).take(5).count());

    // How well the best few positions for each end carry over to the other rows, apart and together.
    const FEW: usize = 3;
    let (finder, mut best) = (Finder::new(table, source, cursor.pivot)?, [Vec::new(), Vec::new()]);
    for (index, side, alike, placed) in
        [(0, Side::Left, Fact::LeftAlike, Fact::LeftPlaced), (1, Side::Right, Fact::RightAlike, Fact::RightPlaced)]
    {
        let anchors = finder.absolute(stretch.ends[cursor.pivot][index], side)?;
        let mut fitting: Vec<_> =
            anchors.iter().filter(|a| cursor.active.all(|row| a.places[row] == stretch.ends[row][index])).collect();
        let merit = |anchor: &Anchor| ((anchor.alike & others).len(), (anchor.defined & others).len());
        fitting.sort_by_key(|anchor| std::cmp::Reverse(merit(anchor)));
        for anchor in fitting {
            let new = |other: &Rc<Anchor>| others.any(|row| other.places[row] != anchor.places[row]);
            if best[index].len() < FEW && best[index].iter().all(new) {
                best[index].push(anchor.clone());
            }
        }
        if let Some((same, defined)) = best[index].first().map(|anchor| merit(anchor)) {
            notes.share(alike, same, others.len()).share(placed, defined, others.len());
        }
    }
    if !cuts(text.keys, start) && !cuts(text.keys, end) {
        let pairs = best[0].iter().flat_map(|left| best[1].iter().map(move |right| (left, right)));
        let prospect =
            pairs.map(|(left, right)| of_span(source, left, right, cursor.active, others)).reduce(Behaviour::best);
        prospect.inspect(|prospect| prospect.note(notes));
    }
    Ok(())
}

pub fn of_span(source: &Source, left: &Anchor, right: &Anchor, examples: Rows, others: Rows) -> Behaviour {
    Behaviour::of(examples, others, |row| between(left, right, row).map(|span| &source.keys(row)[span]))
}
