//! The operators that give text.

use super::code::Step;
use super::machine::{Frame, MAX_OUTPUT_BYTES, Machine, Outcome, Stop, bounded, defined, optional};
use crate::lang::ast::{Expr, Side};
use crate::lang::matching::nth;
use crate::lang::position;
use crate::lang::reshape;
use crate::lang::visit::Node;
use crate::text::vector::append;
use crate::values::{pairs, translate};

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

    fn write_anew(&mut self, frame: &Frame, step: &Step, out: &mut String) -> Outcome {
        let Node::Text(expr) = step.node else { unreachable!("a text is wanted") };
        let (operand, start) = (|index| frame.operand(step, index), out.len());
        match expr {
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
            Expr::Number(_, format) => self.write_number(frame, operand(0), format, out)?,
            Expr::Date(_, parts) => defined(self.moment(frame, operand(0))?.write_all(parts, out))?,
            _ => self.write_changed(frame, step, expr, out)?,
        }
        bounded(out.len() - start)
    }

    /// The rarer operators are kept apart, so that the stack frame of the commonest stays small.
    #[inline(never)]
    fn write_changed(&mut self, frame: &Frame, step: &Step, expr: &Expr, out: &mut String) -> Outcome {
        let (operand, start) = (|index| frame.operand(step, index), out.len());
        match expr {
            Expr::Item => {
                let item = defined(frame.scope.item)?;
                append(out, item);
                self.charge(item.len())
            }
            Expr::SubStr(_, left, right) => self.with_text(frame, step, |text| {
                defined(position::span(text, left, right)).map(|span| append(out, text.slice(span)))
            }),
            Expr::Case(case, _) => self.with_text(frame, step, |text| {
                case.write(text, out);
                Ok(())
            }),
            Expr::Clean(clean, _) => self.with_text(frame, step, |text| defined(clean.write(text, out))),
            Expr::Replace(_, token, replacement) => self.with_text(frame, step, |text| {
                let mut kept = 0;
                for found in token.matches(text) {
                    append(out, text.slice(kept..found.start));
                    append(out, replacement);
                    kept = found.end;
                    bounded(out.len() - start)?;
                }
                append(out, text.slice(kept..text.len()));
                Ok(())
            }),
            Expr::Without(..) => self.with_str(frame, operand(0), |machine, text| {
                machine.with_str(frame, operand(1), |_, unwanted| {
                    out.extend(text.split(unwanted));
                    Ok(())
                })
            }),
            Expr::Pad(_, side, width, filler) => self.with_text(frame, step, |text| {
                reshape::pad(text, *side, (*width).into(), *filler, out);
                Ok(())
            }),
            Expr::Take(_, side, _) | Expr::Drop(_, side, _) => {
                let count = defined(usize::try_from(self.integer(frame, operand(1))?).ok())?;
                self.with_text(frame, step, |text| {
                    let cut =
                        if *side == Side::Left { count.min(text.len()) } else { text.len().saturating_sub(count) };
                    let first_part = matches!(expr, Expr::Take(..)) == (*side == Side::Left);
                    append(out, text.slice(if first_part { 0..cut } else { cut..text.len() }));
                    Ok(())
                })
            }
            Expr::Join(_, separator) => self.with_items(frame, operand(0), |_, items| {
                for (index, item) in items.iter().enumerate() {
                    append(out, if index == 0 { "" } else { separator });
                    append(out, item);
                    bounded(out.len() - start)?;
                }
                Ok(())
            }),
            Expr::Nth(..) => {
                let index = self.integer(frame, operand(1))?;
                self.with_items(frame, operand(0), |_, items| {
                    defined(nth(|| items.iter(), index)).map(|item| *out += item)
                })
            }
            Expr::Lookup(_, table) => {
                self.with_str(frame, operand(0), |_, key| defined(table.get(key)).map(|to| *out += to))
            }
            _ => self.write_converted(frame, step, expr, out),
        }
    }

    #[inline(never)]
    fn write_converted(&mut self, frame: &Frame, step: &Step, expr: &Expr, out: &mut String) -> Outcome {
        let operand = |index| frame.operand(step, index);
        match expr {
            Expr::NumberRange(_, bucket, format, separator) => {
                let [low, high] = defined(bucket.ends(self.number(frame, operand(0))?))?;
                defined(format.write(low, out))?;
                out.push_str(separator);
                defined(format.write(high, out))
            }
            Expr::TimeRange(_, bucket, parts, separator) => {
                let [low, high] = defined(self.moment(frame, operand(0))?.range(bucket))?;
                defined(low.write_all(parts, out))?;
                out.push_str(separator);
                defined(high.write_all(parts, out))
            }
            Expr::Extract(component, _) => {
                self.with_str(frame, operand(0), |_, text| defined(component.of(text)).map(|part| *out += part))
            }
            Expr::ValueOf(_, key) => {
                self.with_str(frame, operand(0), |_, text| defined(pairs::value_of(text, key, out)))
            }
            Expr::Group(_, side, size, separator) => self.with_text(frame, step, |text| {
                defined(reshape::group(text, *side, (*size).into(), separator, out.len() + MAX_OUTPUT_BYTES, out))
            }),
            Expr::Mask(_, masked, first, last, cover) => self.with_text(frame, step, |text| {
                reshape::mask(text, *masked, [*first, *last].map(usize::from), *cover, out);
                Ok(())
            }),
            Expr::Shorten(_, limit, kept, ending) => self.with_text(frame, step, |text| {
                reshape::shorten(text, (*limit).into(), (*kept).into(), ending, out);
                Ok(())
            }),
            Expr::PadTo(_, side, _, filler) => {
                let width = defined(u16::try_from(self.integer(frame, operand(1))?).ok())?;
                self.with_text(frame, step, |text| {
                    reshape::pad(text, *side, width.into(), *filler, out);
                    Ok(())
                })
            }
            Expr::Script(_, zero) => {
                self.with_str(frame, operand(0), |_, text| defined(reshape::script(text, *zero, out)))
            }
            Expr::InEnglish(language, _) => self.with_str(frame, operand(0), |machine, text| {
                // Looking a word up costs far more than reading it.
                machine.charge(8 * text.len()).map(|()| translate::in_english(*language, text, out))
            }),
            Expr::Spell(_, system) => defined(system.write(self.number(frame, operand(0))?, out)),
            Expr::Abbreviate(_, ladder) => defined(ladder.write(self.number(frame, operand(0))?, out)),
            Expr::Compound(_, format) => defined(format.write(self.number(frame, operand(0))?, out)),
            Expr::NoRule => Err(Stop::Undefined),
            _ => unreachable!("the other operators are written by the callers"),
        }
    }
}
