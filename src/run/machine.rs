//! What a program needs while it runs: buffers, each cell's analysis, and the values that it uses again.
//!
//! A machine is used for row after row, so that a row costs no allocation.

use rust_decimal::Decimal;

use super::code::{Code, Step};
use super::items::Items;
use super::places::Places;
use crate::lang::Node;
use crate::lang::ast::{Expr, List, Moment, Number, Predicate};
use crate::lang::position;
use crate::limits::{MAX_OUTPUT_BYTES, MAX_WORK_BYTES};
use crate::text::keys::{Keys, Text};
use crate::values::date_format::Stamp;

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Undefined,
    OutputTooLong,
    TooMuchWork,
}

pub type Outcome<T = ()> = Result<T, Stop>;

pub fn defined<T>(value: Option<T>) -> Outcome<T> {
    value.ok_or(Stop::Undefined)
}

/// `Ok(None)` for what is merely undefined.
pub fn optional<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(Stop::Undefined) => Ok(None),
        other => other.map(Some),
    }
}

#[inline]
pub fn bounded(bytes: usize) -> Outcome {
    if bytes > MAX_OUTPUT_BYTES { Err(Stop::OutputTooLong) } else { Ok(()) }
}

/// What an expression can refer to.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub cells: &'a [&'a str],
    pub item: Option<&'a str>,
}

impl<'a> Scope<'a> {
    pub fn row(cells: &'a [&'a str]) -> Self {
        Self { cells, item: None }
    }

    pub fn item(item: &'a str) -> Self {
        Self { cells: &[], item: Some(item) }
    }
}

/// The code that is running, and the row that it runs on.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    steps: &'a [Step<'a>],
    pub scope: Scope<'a>,
}

impl<'a> Frame<'a> {
    #[inline]
    pub fn operand(&self, step: &Step, index: usize) -> &'a Step<'a> {
        &self.steps[step.operands as usize + index]
    }

    pub fn with_item(&self, item: &'a str) -> Self {
        Self { scope: Scope { item: Some(item), ..self.scope }, ..*self }
    }
}

/// The value of a repeated part. Only the field of its type is used.
#[derive(Default)]
pub struct Memo {
    /// The run that it belongs to.
    pub run: u64,
    pub text: String,
    pub is_defined: bool,
    pub number: Decimal,
    pub stamp: Stamp,
}

/// The keys of one cell, and the run and the column that they belong to.
#[derive(Default)]
struct Analysis {
    of: (u64, u16),
    keys: Keys,
}

/// Returns the work beyond reading the bytes. Finding clusters costs far more than that.
#[inline(never)]
fn analyse_at_a_cost(keys: &mut Keys, text: &str) -> usize {
    if keys.analyse(text).len() < text.len() { 8 * text.len() } else { 0 }
}

/// The cells whose analyses, and whose dates' layouts, are kept at once.
pub const KEPT_CELLS: usize = 4;

#[derive(Default)]
pub struct Machine {
    /// A promise that every cell `is_plain`, which spares checking each.
    pub cells_are_plain: bool,
    /// Counts the runs.
    pub(super) run: u64,
    pub(super) work: usize,
    analyses: [Analysis; KEPT_CELLS],
    pub(super) memos: Vec<Memo>,
    pub(super) places: [Places; KEPT_CELLS],
    /// Spare buffers.
    pub(super) strings: Vec<String>,
    pub(super) keys: Keys,
    lists: Vec<Items>,
}

impl Machine {
    #[inline]
    pub(super) fn begin<'a>(&mut self, code: &'a Code, scope: Scope<'a>) -> Frame<'a> {
        self.run += 1;
        self.work = 0;
        Frame { steps: &code.steps, scope }
    }

    /// Appends a text to `out`, which is left as it was on failure.
    #[inline(always)]
    pub fn run(&mut self, code: &Code, scope: Scope, out: &mut String) -> Outcome {
        let (frame, start) = (self.begin(code, scope), out.len());
        self.write(&frame, &code.steps[0], out).inspect_err(|_| out.truncate(start))
    }

    /// What the latest run read, in bytes.
    pub fn work(&self) -> usize {
        self.work
    }

    pub fn output(&mut self, code: &Code, scope: Scope) -> Option<String> {
        let mut out = String::new();
        self.run(code, scope, &mut out).ok().map(|()| out)
    }

    /// For an expression that is run once.
    pub fn value(&mut self, expr: &Expr, scope: Scope) -> Option<String> {
        self.output(&Code::unshared(Node::Text(expr)), scope)
    }

    pub fn decimal(&mut self, number: &Number, scope: Scope) -> Option<Decimal> {
        self.computed(&Code::unshared(Node::Number(number)), scope)
    }

    /// `code` is that of a number.
    pub fn computed(&mut self, code: &Code, scope: Scope) -> Option<Decimal> {
        let frame = self.begin(code, scope);
        self.number(&frame, &code.steps[0]).ok()
    }

    pub fn stamp(&mut self, moment: &Moment, scope: Scope) -> Option<Stamp> {
        let code = Code::unshared(Node::Moment(moment));
        let frame = self.begin(&code, scope);
        self.moment(&frame, &code.steps[0]).ok()
    }

    /// `code` is that of a test.
    pub fn passes(&mut self, code: &Code, scope: Scope) -> bool {
        let frame = self.begin(code, scope);
        self.test(&frame, &code.steps[0]) == Ok(true)
    }

    pub fn holds(&mut self, predicate: &Predicate, scope: Scope) -> bool {
        self.passes(&Code::unshared(Node::Test(predicate)), scope)
    }

    pub fn items(&mut self, list: &List, scope: Scope) -> Option<Vec<String>> {
        let code = Code::unshared(Node::List(list));
        let frame = self.begin(&code, scope);
        self.with_items(&frame, &code.steps[0], |_, items| Ok(items.iter().map(str::to_owned).collect())).ok()
    }

    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Outcome {
        const EACH_OPERATOR: usize = 8;
        self.work += bytes + EACH_OPERATOR;
        if self.work > MAX_WORK_BYTES { Err(Stop::TooMuchWork) } else { Ok(()) }
    }

    /// The memo with this number, and whether it holds a value of this run.
    pub(super) fn memo(&mut self, memo: u16) -> (&mut Memo, bool) {
        if self.memos.len() <= memo.into() {
            self.memos.resize_with(usize::from(memo) + 1, Memo::default);
        }
        let memo = &mut self.memos[usize::from(memo)];
        let is_known = memo.run == self.run;
        (memo, is_known)
    }

    /// The value of a step that `is_stretch`.
    #[inline(always)]
    pub(super) fn stretch<'a>(&mut self, frame: &Frame<'a>, step: &Step) -> Outcome<&'a str> {
        match step.node {
            Node::Text(Expr::Cell(column)) => defined(frame.scope.cells.get(usize::from(*column)).copied()),
            _ => self.cut(frame, step),
        }
    }

    #[inline(never)]
    fn cut<'a>(&mut self, frame: &Frame<'a>, step: &Step) -> Outcome<&'a str> {
        let Node::Text(Expr::SubStr(_, left, right)) = step.node else { unreachable!("it is a stretch") };
        let source = frame.operand(step, 0);
        let whole = self.stretch(frame, source)?;
        let text = self.analyse(source, whole)?;
        let span = defined(position::span(&text, left, right))?;
        Ok(&whole[text.offset(span.start)..text.offset(span.end)])
    }

    /// `text` is the value of `step`. A cell is analysed once for all the pieces that read it.
    #[inline(always)]
    pub(super) fn analyse<'a>(&'a mut self, step: &Step, text: &'a str) -> Outcome<Text<'a>> {
        self.charge(text.len())?;
        if step.is_stretch && self.cells_are_plain {
            return Ok(Text::plain(text));
        }
        let Node::Text(&Expr::Cell(column)) = step.node else {
            self.work += analyse_at_a_cost(&mut self.keys, text);
            return Ok(self.keys.view(text));
        };
        let analysis = &mut self.analyses[usize::from(column) % KEPT_CELLS];
        if analysis.of != (self.run, column) {
            analysis.of = (self.run, column);
            self.work += analyse_at_a_cost(&mut analysis.keys, text);
        }
        Ok(analysis.keys.view(text))
    }

    #[inline]
    pub(super) fn with_str<T>(
        &mut self,
        frame: &Frame,
        step: &Step,
        then: impl FnOnce(&mut Self, &str) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut buffer = None;
        let text = match step.node {
            _ if step.is_stretch => self.stretch(frame, step),
            Node::Text(Expr::Item) => defined(frame.scope.item),
            _ => {
                let buffer = buffer.insert(self.strings.pop().unwrap_or_default());
                buffer.clear();
                self.write(frame, step, buffer).map(|()| buffer.as_str())
            }
        };
        let outcome = text.and_then(|text| self.charge(text.len()).and_then(|()| then(self, text)));
        if let Some(buffer) = buffer {
            self.strings.push(buffer);
        }
        outcome
    }

    /// Passes on the first operand of `step`, with its keys.
    #[inline]
    pub(super) fn with_text<T>(
        &mut self,
        frame: &Frame,
        step: &Step,
        then: impl FnOnce(&Text) -> Outcome<T>,
    ) -> Outcome<T> {
        let source = frame.operand(step, 0);
        self.with_str(frame, source, |machine, text| then(&machine.analyse(source, text)?))
    }

    pub(super) fn with_items<T>(
        &mut self,
        frame: &Frame,
        list: &Step,
        then: impl FnOnce(&mut Self, &Items) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut items = self.lists.pop().unwrap_or_default();
        items.clear();
        let outcome = self.list(frame, list, &mut items).and_then(|()| then(self, &items));
        self.lists.push(items);
        outcome
    }
}
