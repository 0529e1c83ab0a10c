//! The operators that give text.

use super::code::Step;
use super::machine::{Frame, Machine, Outcome, Stop, bounded, defined, optional};
use crate::lang::ast::{number_leaf, text_leaf};
use crate::lang::leaf::TextLeaf;
use crate::lang::matching::nth;
use crate::lang::{Bucket, DatePart, Expr, Node, Padding, Position, Side, Token, position};
use crate::text::vector::append;

impl Machine {
    /// Appends the value of `step`. On failure, part of it may have been appended.
    #[inline(always)]
    pub(super) fn write(&mut self, frame: &Frame, step: &Step, out: &mut String) -> Outcome {
        let text = match step.node {
            Node::Text(Expr::ConstStr(text)) => text,
            _ if step.is_stretch => self.stretch(frame, step)?,
            _ => {
                return match step.memo {
                    Some(memo) => self.write_remembered(frame, step, memo, out),
                    None => self.write_anew(frame, step, out),
                };
            }
        };
        append(out, text);
        self.charge(text.len()).and(bounded(text.len()))
    }

    #[inline(never)]
    fn write_remembered(&mut self, frame: &Frame, step: &Step, memo: u16, out: &mut String) -> Outcome {
        if let (known, true) = self.memo(memo) {
            let text = defined(known.is_defined.then_some(&known.text))?;
            out.push_str(text);
            let bytes = text.len();
            return self.charge(bytes);
        }
        let (start, run) = (out.len(), self.run);
        let written = optional(self.write_anew(frame, step, out))?;
        let (kept, _) = self.memo(memo);
        (kept.run, kept.is_defined) = (run, written.is_some());
        kept.text.clear();
        kept.text.push_str(&out[start..]);
        defined(written)
    }

    /// The rarer operators have functions of their own, so that the stack frame of the commonest stays small.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn write_anew(&mut self, frame: &Frame, step: &Step, out: &mut String) -> Outcome {
        let Node::Text(expr) = step.node else { unreachable!("a text is wanted") };
        let (operand, start) = (|index| frame.operand(step, index), out.len());
        match expr {
            Expr::ConstStr(_) | Expr::Cell(_) => self.write(frame, step, out)?,
            Expr::Item => {
                let item = defined(frame.scope.item)?;
                append(out, item);
                self.charge(item.len())?;
            }
            Expr::Concat(pieces) => {
                for index in 0..pieces.len() {
                    self.write(frame, operand(index), out)?;
                    bounded(out.len() - start)?;
                }
            }
            Expr::If(..) => {
                let branch = if self.test(frame, operand(0))? { 1 } else { 2 };
                self.write(frame, operand(branch), out)?;
            }
            Expr::Optional(_) => {
                if optional(self.write(frame, operand(0), out))?.is_none() {
                    out.truncate(start);
                }
            }
            Expr::Except(_, rows) => match rows.output(frame.scope.cells) {
                Some(output) => self.charge(output.len()).map(|()| *out += output)?,
                None => self.write(frame, operand(0), out)?,
            },
            Expr::NoRule => return Err(Stop::Undefined),
            Expr::Number(_, format) => self.write_number(frame, operand(0), format, out)?,
            Expr::Date(_, parts) => defined(self.moment(frame, operand(0))?.write_all(parts, out))?,
            Expr::TimeRange(_, bucket, parts, between) => self.time_range(frame, step, bucket, parts, between, out)?,
            Expr::SubStr(_, left, right) => self.substring(frame, step, left, right, out)?,
            Expr::Replace(_, token, with) => self.replace(frame, step, token, with, out)?,
            Expr::Without(..) => self.without(frame, step, out)?,
            Expr::PadTo(_, side, _, filler) => self.pad_to(frame, step, side, filler, out)?,
            Expr::Take(_, side, _) => self.part(frame, step, *side, *side, out)?,
            Expr::Drop(_, Side::Left, _) => self.part(frame, step, Side::Left, Side::Right, out)?,
            Expr::Drop(_, Side::Right, _) => self.part(frame, step, Side::Right, Side::Left, out)?,
            Expr::Join(_, between) => self.join(frame, step, between, out)?,
            Expr::Nth(..) => self.nth_item(frame, step, out)?,
            Expr::Lookup(_, table) => {
                self.with_str(frame, operand(0), |_, key| defined(table.get(key)).map(|to| *out += to))?;
            }
            text_leaf!() => defined(expr.with_text_leaf(|leaf, _| self.text_leaf(frame, step, leaf, out)))??,
            number_leaf!() => {
                let number = self.number(frame, operand(0))?;
                defined(expr.with_number_leaf(|leaf, _| leaf.write(number, out)).flatten())?;
            }
        }
        bounded(out.len() - start)
    }

    #[inline(never)]
    fn text_leaf(&mut self, frame: &Frame, step: &Step, leaf: &dyn TextLeaf, out: &mut String) -> Outcome {
        let source = frame.operand(step, 0);
        self.with_str(frame, source, |machine, text| {
            machine.work += leaf.extra_work() * text.len();
            defined(leaf.write(&machine.analyse(source, text)?, out))
        })
    }

    #[inline(never)]
    fn substring(
        &mut self,
        frame: &Frame,
        step: &Step,
        left: &Position,
        right: &Position,
        out: &mut String,
    ) -> Outcome {
        self.with_text(frame, step, |text| {
            append(out, text.slice(defined(position::span(text, left, right))?));
            Ok(())
        })
    }

    #[inline(never)]
    fn replace(&mut self, frame: &Frame, step: &Step, token: &Token, with: &str, out: &mut String) -> Outcome {
        let start = out.len();
        self.with_text(frame, step, |text| {
            let mut kept = 0;
            for found in token.matches(text) {
                append(out, text.slice(kept..found.start));
                append(out, with);
                kept = found.end;
                bounded(out.len() - start)?;
            }
            append(out, text.slice(kept..text.len()));
            Ok(())
        })
    }

    #[inline(never)]
    fn without(&mut self, frame: &Frame, step: &Step, out: &mut String) -> Outcome {
        self.with_str(frame, frame.operand(step, 0), |machine, text| {
            machine.with_str(frame, frame.operand(step, 1), |_, unwanted| {
                out.extend(text.split(unwanted));
                Ok(())
            })
        })
    }

    #[inline(never)]
    fn pad_to(&mut self, frame: &Frame, step: &Step, side: &Side, filler: &char, out: &mut String) -> Outcome {
        let width = &defined(u16::try_from(self.integer(frame, frame.operand(step, 1))?).ok())?;
        self.text_leaf(frame, step, &Padding { side, width, filler }, out)
    }

    /// Cuts a text so many characters from one side, and writes what lies on the `kept` side of the cut.
    #[inline(never)]
    fn part(&mut self, frame: &Frame, step: &Step, from: Side, kept: Side, out: &mut String) -> Outcome {
        let count = defined(usize::try_from(self.integer(frame, frame.operand(step, 1))?).ok())?;
        self.with_text(frame, step, |text| {
            let cut = if from == Side::Left { count.min(text.len()) } else { text.len().saturating_sub(count) };
            append(out, text.slice(if kept == Side::Left { 0..cut } else { cut..text.len() }));
            Ok(())
        })
    }

    #[inline(never)]
    fn join(&mut self, frame: &Frame, step: &Step, between: &str, out: &mut String) -> Outcome {
        let start = out.len();
        self.with_items(frame, frame.operand(step, 0), |_, items| {
            for (index, item) in items.iter().enumerate() {
                append(out, if index == 0 { "" } else { between });
                append(out, item);
                bounded(out.len() - start)?;
            }
            Ok(())
        })
    }

    #[inline(never)]
    fn nth_item(&mut self, frame: &Frame, step: &Step, out: &mut String) -> Outcome {
        let index = self.integer(frame, frame.operand(step, 1))?;
        self.with_items(frame, frame.operand(step, 0), |_, items| {
            out.push_str(defined(nth(|| items.iter(), index))?);
            Ok(())
        })
    }

    #[inline(never)]
    fn time_range(
        &mut self,
        frame: &Frame,
        step: &Step,
        bucket: &Bucket,
        parts: &[DatePart],
        between: &str,
        out: &mut String,
    ) -> Outcome {
        let [low, high] = defined(self.moment(frame, frame.operand(step, 0))?.range(bucket))?;
        defined(low.write_all(parts, out))?;
        out.push_str(between);
        defined(high.write_all(parts, out))
    }
}
