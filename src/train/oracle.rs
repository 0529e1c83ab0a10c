//! Turns a generated column into a lesson: the choices that search would be offered, each marked right or wrong.
//!
//! A choice is right if some program through it gives every row of the column its output. That is found by the same
//! deduction, run with all the rows as examples, so a generator need only say what people want, not how to get it.

use std::rc::Rc;

use fastrand::Rng;

use super::generator::{self, Column};
use super::lesson::{Grade, Lesson, Mask, Move};
use crate::api::{date_orders, signature, tally_orders};
use crate::budget::{Budget, Step};
use crate::deduce::anchor::Anchor;
use crate::deduce::expand::{Action, At, Choice, Deducer, Effort, Partial, Stage};
use crate::deduce::graph::{Cursor, Edge, Graph, Piece};
use crate::deduce::rows::Rows;
use crate::deduce::substring::Stretch;
use crate::deduce::table::{Problem, Table};
use crate::dsl::Expr;
use crate::search::guided::encoder_view;
use crate::text::keys::Keys;

/// The deduction that one lesson may cost. The few columns that need more give only their first moves.
const EFFORT: u32 = 4_000;

/// A lesson that teaches something.
pub fn lesson(rng: &mut Rng) -> Lesson {
    loop {
        let mut column = generator::column(rng);
        let examples = choose_examples(rng, &mut column);
        let others = match rng.u8(..100) {
            ..10 => 0,
            10..40 => rng.usize(2..6),
            _ => rng.usize(6..=16),
        };
        column.truncate((examples + others).max(12));
        let known = column.len().min(examples + others);
        if let Some(lesson) =
            teach(rng, &column, examples, known).filter(|lesson| lesson.moves.iter().any(Move::can_go_wrong))
        {
            return lesson;
        }
    }
}

/// Moves the examples to the front. After the first, a person tends to correct the rows that are least alike.
fn choose_examples(rng: &mut Rng, column: &mut Column) -> usize {
    let count = [1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 4, 6][rng.usize(..16)].min(column.len() - 1);
    let mut keys = Keys::default();
    let mut traits = |(cells, output): &(Vec<String>, String)| {
        [signature(&cells.iter().map(String::as_str).collect::<Vec<_>>(), &mut keys), signature(&[output], &mut keys)]
    };
    for next in 1..count {
        let all: Vec<_> = column.iter().map(&mut traits).collect();
        let novelty =
            |row: usize| (0..next).map(|e| all[e][0].distance(all[row][0]) + 2 * all[e][1].distance(all[row][1])).min();
        let contenders = (0..3).map(|_| rng.usize(next..column.len()));
        let chosen = contenders.max_by_key(|&row| novelty(row)).unwrap_or(next);
        column.swap(next, chosen);
    }
    count
}

fn teach(rng: &mut Rng, column: &Column, examples: usize, known: usize) -> Option<Lesson> {
    let cells: Vec<Vec<&str>> = column.iter().map(|(cells, _)| cells.iter().map(String::as_str).collect()).collect();
    let rows: Vec<&[&str]> = cells.iter().map(Vec::as_slice).collect();
    let outputs: Vec<&str> = column.iter().map(|(_, output)| output.as_str()).collect();
    let (mut orders, mut keys) = (vec![[0; 2]; rows[0].len()], Keys::default());
    for row in &rows[..known] {
        tally_orders(&mut orders, date_orders(row, &mut keys));
    }
    let problem = Problem { rows: &rows, outputs: &outputs, examples, known, further: &[], date_orders: &orders };
    let deducer = Deducer::new(Table::new(problem, Budget::of_checks(EFFORT)).ok()?, Effort::Guided);
    let oracle = Oracle { deducer: &deducer, rows: deducer.table().all, truth: None, node: 0 };
    let mut moves = Vec::new();
    oracle.walk(rng, &mut moves).unwrap_or_default();
    Some(Lesson { examples: encoder_view(deducer.table()), moves })
}

struct Oracle<'a> {
    deducer: &'a Deducer<'a>,
    /// The rows that no finished branch has taken.
    rows: Rows,
    /// The ways to write the outputs of all the current branch's rows, and how far the derivation has got.
    truth: Option<Rc<Graph>>,
    node: usize,
}

/// A right choice.
#[derive(Clone, Default)]
struct Verdict {
    /// The pieces that it wastes.
    slack: u32,
    /// Where it leaves the true graph, if it finishes a piece.
    node: Option<usize>,
    /// The true graph, if it opens a branch.
    branch: Option<Rc<Graph>>,
}

impl Oracle<'_> {
    /// Follows right choices for as long as there is one.
    fn walk(mut self, rng: &mut Rng, moves: &mut Vec<Move>) -> Step<()> {
        const LONGEST: usize = 120;
        let mut partial = self.deducer.start();
        while moves.len() < LONGEST && !matches!(partial.stage, Stage::Done(_)) {
            let choices = self.deducer.choices(&partial)?;
            let mut verdicts = choices.iter().map(|choice| self.judge(&partial, choice)).collect::<Step<Vec<_>>>()?;
            if matches!(partial.stage, Stage::Program) && verdicts.iter().all(Option::is_none) {
                self.settle_for_one_branch(&partial, &choices, &mut verdicts)?;
            }
            let Some(least) = verdicts.iter().flatten().map(|verdict| verdict.slack).min() else { break };
            // Among pieces and branches, simple means few pieces; among the rest, early in the symbolic order.
            let by_pieces = matches!(partial.stage, Stage::Program | Stage::Piece { .. });
            let rank = |at: usize| {
                verdicts[at].as_ref().map(|v| (v.slack - least, if by_pieces { 0 } else { choices[at].cost }))
            };
            let simplest = (0..choices.len()).filter_map(rank).min();
            let grade = |at: usize| match rank(at) {
                None => Grade::Wrong,
                rank if rank == simplest => Grade::Simplest,
                _ => Grade::Right,
            };
            // Now and then a detour, so that the network also sees the trees that its second choices lead to.
            let detour = rng.u8(..6) == 0;
            let good = (0..choices.len())
                .filter(|&at| if detour { rank(at).is_some_and(|r| r.0 <= 2) } else { rank(at) == simplest });
            let Some(taken) = rng.choice(good.collect::<Vec<_>>()) else { break };

            let offered =
                choices.iter().enumerate().map(|(at, choice)| (choice.rules[0].id(), choice.notes.finish(), grade(at)));
            let mut mask: Option<Mask> = Some(offered.collect());
            let mut facts = Some(choices[taken].notes.finish());
            for rule in &choices[taken].rules {
                moves.push(Move { rule: rule.id(), facts: facts.take(), mask: Some(mask.take().unwrap_or_default()) });
            }
            let verdict = verdicts.swap_remove(taken).unwrap_or_default();
            if let Some(branch) = verdict.branch {
                (self.rows, self.node, self.truth) = (self.rows - branch.rows, 0, Some(branch));
            }
            self.node = verdict.node.unwrap_or(self.node);
            partial = self.deducer.apply(&partial, &choices[taken])?;
        }
        Ok(())
    }

    /// Where the examples show only one of the column's branches, that branch is the best that can be learned.
    fn settle_for_one_branch(
        &self,
        partial: &Partial,
        choices: &[Choice],
        verdicts: &mut [Option<Verdict>],
    ) -> Step<()> {
        if let Some(plain) = choices.iter().position(|choice| matches!(choice.action, Action::Plain(_))) {
            let splits = self.deducer.planner.splits(self.rows, 2)?;
            let branch = splits
                .into_iter()
                .map(|split| split.graph)
                .find(|g| g.rows.covers(partial.examples) && 3 * g.rows.len() >= self.rows.len());
            verdicts[plain] = branch.map(|branch| Verdict { branch: Some(branch), ..Verdict::default() });
        }
        Ok(())
    }

    fn judge(&self, partial: &Partial, choice: &Choice) -> Step<Option<Verdict>> {
        let planner = &self.deducer.planner;
        let open = |graph: Rc<Graph>| graph.best().map(|_| Verdict { branch: Some(graph), ..Verdict::default() });
        Ok(match (&partial.stage, &choice.action) {
            (_, Action::Plain(_)) => open(planner.graph(self.rows)?),
            (_, Action::Tables(tables)) => tables.iter().any(|table| self.is_true_table(table)).then(Verdict::default),
            (Stage::Table(tables), &Action::Pick(index)) => self.is_true_table(&tables[index]).then(Verdict::default),
            (_, Action::Split(_, tests)) => {
                let mut branches = tests.iter().take(80).map(|&test| self.branch(test));
                branches.find(|branch| !matches!(branch, Ok(None))).transpose()?.map(|_| Verdict::default())
            }
            (_, &Action::Test(test)) => self.branch(test)?.and_then(open),
            (_, Action::End) => Some(Verdict::default()),
            _ => self.judge_piece(partial, choice),
        })
    }

    /// The branch that a test makes, if it leaves the fewest branches to go.
    fn branch(&self, test: usize) -> Step<Option<Rc<Graph>>> {
        let planner = &self.deducer.planner;
        let (part, Some(needed @ 2..=4)) = (planner.tests()?[test].holds & self.rows, planner.branches(self.rows)?)
        else {
            return Ok(None);
        };
        let graph = planner.graph(part)?;
        let best = graph.best().is_some()
            && part != self.rows
            && planner.branches(self.rows - part)?.is_some_and(|rest| rest < needed);
        Ok(best.then_some(graph))
    }

    /// Whether the column really is a function of the table's key, with keys that repeat.
    fn is_true_table(&self, lookup: &Expr) -> bool {
        let (table, Expr::Lookup(key, _)) = (self.deducer.table(), lookup) else { return false };
        let mut entries = rustc_hash::FxHashMap::default();
        let output = |row: usize| table.problem.outputs[row];
        self.rows.all(|row| *entries.entry(table.value(key, row)).or_insert(output(row)) == output(row))
            && 3 * entries.len() <= 2 * self.rows.len()
    }

    fn judge_piece(&self, partial: &Partial, choice: &Choice) -> Option<Verdict> {
        let (table, truth) = (self.deducer.table(), self.truth.as_ref()?);
        let at = match (&partial.stage, &choice.action) {
            (_, &Action::Edge(at))
            | (&Stage::Left(at) | &Stage::Right(at, _) | &Stage::Casing(at, ..) | &Stage::Formula(at), _) => at,
            _ => return None,
        };
        // The column may hold rows that lack an optional part although no example does.
        let shown = partial.graph().nodes[at.node].state.active;
        let unseen =
            |edge: &&Edge| matches!(edge.piece, Piece::Optional) && truth.nodes[edge.to].state.active.covers(shown);
        let nodes =
            std::iter::once(self.node).chain(truth.nodes[self.node].edges.iter().filter(unseen).map(|edge| edge.to));
        let verdicts = nodes.flat_map(|node| {
            let cursor = Cursor::new(table, &truth.nodes[node].state);
            let least = truth.remainder(node, false).map_or(0, |best| best.pieces);
            truth.nodes[node].edges.iter().filter_map(move |edge| {
                let slack = truth.via(edge)?.pieces - least;
                let (next, wanted) = (&truth.nodes[edge.to].state, &partial.graph().nodes[partial.edge(at).to].state);
                let same_text = wanted.active == next.active & shown
                    && wanted.active.all(|row| next.offsets[row] == wanted.offsets[row]);
                let right =
                    same_text && (slack == 0 || !edge.strained) && self.agrees(partial, at, choice, &cursor, edge);
                let finishes = !matches!(
                    (&choice.action, &edge.piece),
                    (Action::Anchor(_), _) | (Action::Edge(_), Piece::Stretch(_) | Piece::Formulas(..))
                );
                right.then(|| Verdict {
                    slack: slack + u32::from(edge.strained && matches!(edge.piece, Piece::Formulas(..))),
                    node: finishes.then_some(edge.to),
                    branch: None,
                })
            })
        });
        verdicts.min_by_key(|verdict| verdict.slack)
    }

    /// Whether a choice, which writes the same as the true `edge` on the examples, can do so on every row.
    fn agrees(&self, partial: &Partial, at: At, choice: &Choice, cursor: &Cursor, edge: &Edge) -> bool {
        let (table, own) = (cursor.table, self.deducer.cursor(partial, at.node));
        let next = &self.truth.as_ref().expect("a branch is open").nodes[edge.to].state.offsets;
        let writes = |expr: &Expr| {
            cursor.advance(|row| table.value(expr, row)).as_ref() == Some(next)
                && cursor.spares_absent(true, |row| table.value(expr, row).map(|value| value.len()))
        };
        let (mine, true_one): (&Stretch, &Stretch) = match (&partial.edge(at).piece, &edge.piece) {
            (Piece::Constant(_), Piece::Constant(_)) | (Piece::Optional, Piece::Optional) => return true,
            (Piece::Formulas(_, exprs), _) => {
                return if let Action::Pick(index) = choice.action {
                    writes(&exprs[index])
                } else {
                    exprs.iter().any(writes)
                };
            }
            (Piece::Stretch(mine), Piece::Stretch(true_one)) => (mine, true_one),
            _ => return false,
        };
        let lies = |anchor: &Anchor, end: usize| cursor.active.all(|row| anchor.places[row] == true_one.ends[row][end]);
        let closes = |left: &Anchor, right: &Anchor| {
            lies(right, 1)
                && cursor.spares_absent(true, |row| {
                    crate::deduce::substring::between(left, right, row).map(|span| span.len())
                })
        };
        let opens = |left: &Anchor| {
            lies(left, 0)
                && mine.rights(&own, left, true).is_ok_and(|rights| rights.iter().any(|right| closes(left, right)))
        };
        mine.source == true_one.source
            && own.active.all(|row| mine.ends[row] == true_one.ends[row])
            && match (&partial.stage, &choice.action) {
                (Stage::Left(_), Action::Anchor(left)) => opens(left),
                (Stage::Right(_, left), Action::Anchor(right)) => lies(left, 0) && closes(left, right),
                (Stage::Casing(_, left, right), &Action::Casing(case)) => {
                    lies(left, 0) && closes(left, right) && true_one.advance(cursor, case).as_ref() == Some(next)
                }
                _ => mine.lefts(&own).is_ok_and(|lefts| lefts.iter().any(|left| opens(left))),
            }
    }
}
