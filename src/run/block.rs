//! Runs code on a block of rows, one piece at a time.
//!
//! A short loop over many rows is several times quicker than a walk through the whole program for each. So every piece
//! of the outermost `Concat` fills a lane or a few with its text for each row, and the lanes are then joined. A row that
//! has no output, or is long or costly, is marked as not ready, for the caller to run by itself.

use std::ops::Range;

use super::code::{Code, Step};
use super::integers::Small;
use super::lanes::{self, Lane, ROWS};
use super::machine::{Frame, Machine, Scope};
use crate::lang::Node;
use crate::lang::ast::{Expr, Position};
use crate::lang::position;
use crate::text::digits::Word;
use crate::text::keys::{Keys, Text};
use crate::values::date_format::Stamp;
use crate::values::forms::{DatePart, Grouping, NumberFormat};

/// With these, all of a block's outputs together are shorter than the limit for one.
const MOST_LANES: usize = 28;
const PIECE_BYTES: usize = 1024;
/// A row that takes more is run by itself, where the limit on work holds for all its pieces together.
const PIECE_WORK: usize = 1 << 20;

/// What fills one lane, or a few in a row.
enum Piece<'a> {
    Constant,
    /// A cell, by its place among those that are analysed.
    Cut(usize, &'a Position, &'a Position),
    /// A lane for each part.
    Date(&'a Step<'a>, &'a [DatePart]),
    /// Lanes for the sign and currency, the whole part, and the fraction.
    Number(&'a Step<'a>, &'a NumberFormat),
    Other(&'a Step<'a>),
}

/// The rows of a block, and which of them are still ready.
struct Rows<'a, 'b> {
    code: &'a Code<'a>,
    cells: &'b [&'a str],
    width: usize,
    ready: &'b mut [bool],
}

impl<'a, 'b> Rows<'a, 'b> {
    #[inline(always)]
    fn frame(&self, row: usize, machine: &mut Machine) -> Frame<'b> {
        machine.begin(self.code, Scope::row(&self.cells[row * self.width..][..self.width]))
    }
}

pub struct Block<'a> {
    code: &'a Code<'a>,
    pub machine: Machine,
    /// Each with its first lane.
    pieces: Vec<(Piece<'a>, usize)>,
    lanes: Vec<Lane<'a>>,
    /// The columns that are cut, with the keys of each row.
    analysed: Vec<(usize, Vec<Keys>)>,
}

impl<'a> Block<'a> {
    pub const ROWS: usize = ROWS;

    pub fn new(code: &'a Code<'a>) -> Self {
        let mut block =
            Self { code, machine: Machine::default(), pieces: Vec::new(), lanes: Vec::new(), analysed: Vec::new() };
        let root = &code.steps[0];
        let steps = match root.node {
            Node::Text(Expr::Concat(pieces)) => &code.steps[root.operands as usize..][..pieces.len()],
            _ => &code.steps[..1],
        };
        for step in steps.iter().take(MOST_LANES + 1) {
            block.add(step);
        }
        if block.lanes.len() > MOST_LANES || steps.len() > MOST_LANES {
            (block.pieces, block.lanes, block.analysed) =
                (vec![(Piece::Other(root), 0)], vec![Lane::written()], Vec::new());
        }
        block
    }

    fn add(&mut self, step: &'a Step<'a>) {
        let (first, operand) = (self.lanes.len(), self.code.steps.get(step.operands as usize));
        let piece = match (step.node, operand) {
            (Node::Text(Expr::ConstStr(text)), _) if text.len() <= PIECE_BYTES => {
                self.lanes.push(Lane::constant(text));
                Piece::Constant
            }
            (Node::Text(&Expr::Cell(column)), _) => self.cut(column, &Position::ConstPos(0), &Position::ConstPos(-1)),
            (Node::Text(Expr::SubStr(_, left, right)), Some(&Step { node: Node::Text(&Expr::Cell(column)), .. })) => {
                self.cut(column, left, right)
            }
            (Node::Text(Expr::Date(_, parts)), Some(moment)) if parts.len() < MOST_LANES => {
                self.lanes.extend(parts.iter().map(lane_of));
                Piece::Date(moment, parts)
            }
            (Node::Text(Expr::Number(_, format)), Some(number)) if is_wordy(self.code, number, format) => {
                self.lanes.extend([Lane::words(), Lane::words(), Lane::words()]);
                Piece::Number(number, format)
            }
            _ => {
                self.lanes.push(Lane::written());
                Piece::Other(step)
            }
        };
        self.pieces.push((piece, first));
    }

    fn cut(&mut self, column: u16, left: &'a Position, right: &'a Position) -> Piece<'a> {
        let place =
            self.analysed.iter().position(|(other, _)| *other == usize::from(column)).unwrap_or(self.analysed.len());
        if place == self.analysed.len() {
            self.analysed.push((column.into(), vec![Keys::default(); ROWS]));
        }
        self.lanes.push(Lane::Borrowed(Box::new([""; ROWS])));
        Piece::Cut(place, left, right)
    }

    /// `cells` holds a row after another for each entry of `ready`. Those that cannot be joined are set to false.
    pub fn fill(&mut self, cells: &[&'a str], ready: &mut [bool]) {
        let Self { code, machine, pieces, lanes, analysed } = self;
        let mut rows = Rows { code, cells, width: cells.len() / ready.len(), ready };
        for (column, keys) in analysed.iter_mut() {
            analyse(&mut rows, *column, if machine.cells_are_plain { &mut [] } else { keys });
        }
        for (piece, first) in pieces.iter() {
            match (piece, &mut lanes[*first..]) {
                (Piece::Cut(place, left, right), [Lane::Borrowed(texts), ..]) => {
                    let (column, keys) = &analysed[*place];
                    fill_cut(
                        &mut rows,
                        *column,
                        if machine.cells_are_plain { &[] } else { keys },
                        [left, right],
                        texts,
                    );
                }
                (Piece::Date(moment, parts), lanes) => fill_date(&mut rows, machine, moment, parts, lanes),
                (Piece::Number(number, format), [Lane::Words(sign), Lane::Words(whole), Lane::Words(fraction), ..]) => {
                    fill_number(&mut rows, machine, number, format, [sign, whole, fraction]);
                }
                (Piece::Other(_), [Lane::Written(text, _), ..]) => text.clear(),
                _ => {}
            }
        }
        if pieces.iter().any(|(piece, _)| matches!(piece, Piece::Other(_))) {
            fill_others(&mut rows, machine, pieces, lanes);
        }
    }

    /// Appends the outputs of rows that are ready to `bytes`, and where each ends to `ends`.
    pub fn join(&self, rows: Range<usize>, bytes: &mut Vec<u8>, ends: &mut Vec<i32>) {
        lanes::join(&self.lanes, rows, bytes, ends);
    }
}

/// Without `keys`, the cells are plain.
fn analyse(rows: &mut Rows, column: usize, keys: &mut [Keys]) {
    for (row, ready) in rows.ready.iter_mut().enumerate() {
        let cell = rows.cells[row * rows.width + column];
        *ready &= cell.len() <= PIECE_BYTES;
        if let Some(keys) = keys.get_mut(row).filter(|_| *ready) {
            keys.analyse(cell);
        }
    }
}

#[inline(never)]
fn fill_cut<'a>(
    rows: &mut Rows<'a, '_>,
    column: usize,
    keys: &[Keys],
    [left, right]: [&Position; 2],
    texts: &mut [&'a str; ROWS],
) {
    for (row, (ready, cut)) in rows.ready.iter_mut().zip(texts).enumerate().filter(|(_, (ready, _))| **ready) {
        let cell = rows.cells[row * rows.width + column];
        let text = keys.get(row).map_or(Text::plain(cell), |keys| keys.view(cell));
        match position::span(&text, left, right) {
            Some(span) => *cut = &cell[text.offset(span.start)..text.offset(span.end)],
            None => *ready = false,
        }
    }
}

fn lane_of(part: &DatePart) -> Lane<'_> {
    match part {
        DatePart::Text(text) if text.len() <= PIECE_BYTES => Lane::constant(text),
        DatePart::Year | DatePart::Month | DatePart::Month2 | DatePart::Day | DatePart::Day2 => Lane::words(),
        DatePart::MonthName(spelling) if !spelling.changes_case() => Lane::Borrowed(Box::new([""; ROWS])),
        _ => Lane::written(),
    }
}

#[inline(never)]
fn fill_date(rows: &mut Rows, machine: &mut Machine, moment: &Step, parts: &[DatePart], lanes: &mut [Lane]) {
    let mut stamps = [Stamp::default(); ROWS];
    for (row, stamp) in stamps.iter_mut().enumerate().take(rows.ready.len()) {
        if !rows.ready[row] {
            continue;
        }
        let frame = rows.frame(row, machine);
        // The two ways are kept apart, so that the quick one writes straight into `stamp`.
        match machine.moment_by_places(&frame, moment) {
            Some(found) => *stamp = found,
            None => rows.ready[row] = machine.moment_remembered(&frame, moment).map(|found| *stamp = found).is_ok(),
        }
        rows.ready[row] &= machine.work <= PIECE_WORK;
    }
    for (part, lane) in parts.iter().zip(lanes) {
        let each = rows.ready.iter_mut().zip(&stamps);
        match lane {
            Lane::Words(words) => {
                for ((ready, stamp), word) in each.zip(words.iter_mut()) {
                    *ready &= stamp.field(part).map(|(value, fewest)| *word = Word::of_digits(value, fewest)).is_some();
                }
            }
            Lane::Borrowed(names) => {
                let DatePart::MonthName(spelling) = part else { continue };
                for ((ready, stamp), name) in each.zip(names.iter_mut()) {
                    *ready &= stamp.month_name().map(|full| *name = spelling.cut(full)).is_some();
                }
            }
            Lane::Written(text, spans) => {
                text.clear();
                for ((ready, stamp), span) in each.zip(spans.iter_mut()).filter(|((ready, _), _)| **ready) {
                    let start = text.len();
                    *ready = stamp.write(part, text).is_some() && keep(text, start, span);
                }
            }
            Lane::Constant(_) => {}
        }
    }
}

/// Records where the latest text lies, or drops it and returns false if it is too long.
#[inline(always)]
fn keep(text: &mut String, start: usize, span: &mut (u32, u32)) -> bool {
    if text.len() - start > PIECE_BYTES {
        text.truncate(start);
        return false;
    }
    *span = (start as u32, text.len() as u32);
    true
}

/// Whether a number is likely to be small, and each of its parts to fit a word.
fn is_wordy(code: &Code, number: &Step, format: &NumberFormat) -> bool {
    code.may_be_small(number)
        && Small::can_write(format)
        && format.grouping == Grouping::Ungrouped
        && format.currency.len() < 8
}

#[inline(never)]
fn fill_number(
    rows: &mut Rows,
    machine: &mut Machine,
    number: &Step,
    format: &NumberFormat,
    lanes: [&mut [Word; ROWS]; 3],
) {
    let mut values = [None; ROWS];
    for (row, value) in values.iter_mut().enumerate().take(rows.ready.len()).filter(|(row, _)| rows.ready[*row]) {
        let frame = rows.frame(row, machine);
        *value = machine.small(&frame, number).filter(|_| machine.work <= PIECE_WORK);
    }
    let [signs, wholes, fractions] = lanes;
    let (currency, point) =
        (Word::of(&format.currency).unwrap_or_default(), if format.decimal_comma { b',' } else { b'.' });
    for (row, (ready, value)) in rows.ready.iter_mut().zip(values).enumerate() {
        let Some(parts) = value.and_then(|value| value.parts(format)) else {
            *ready = false;
            continue;
        };
        signs[row] = if parts.is_negative { currency.after(b'-') } else { currency };
        let [whole, fraction] = parts.words(format.digits.into());
        wholes[row] = whole;
        fractions[row] = if parts.places > 0 { fraction.after(point) } else { Word::default() };
    }
}

/// These go a row at a time, so that they share its analyses and repeated parts.
#[inline(never)]
fn fill_others(rows: &mut Rows, machine: &mut Machine, pieces: &[(Piece, usize)], lanes: &mut [Lane]) {
    for row in 0..rows.ready.len() {
        let frame = rows.frame(row, machine);
        for (piece, lane) in pieces {
            if let (true, Piece::Other(step), Lane::Written(text, spans)) = (rows.ready[row], piece, &mut lanes[*lane])
            {
                let start = text.len();
                let is_written = machine.write(&frame, step, text).is_ok();
                rows.ready[row] = keep(text, start, &mut spans[row]) && is_written && machine.work <= PIECE_WORK;
            }
        }
    }
}
