//! `Pad`: a text filled up to a width.

use crate::lang::ast::Padding;
use crate::lang::leaf::{Parameter, TextLeaf, Trace};
use crate::lang::words::{characters, padded};
use crate::text::keys::Text;
use crate::values::forms::Side;

impl TextLeaf for Padding<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        let filling = std::iter::repeat_n(*self.filler, usize::from(*self.width).saturating_sub(text.len()));
        match self.side {
            Side::Left => {
                out.extend(filling);
                out.push_str(text.text);
            }
            Side::Right => {
                out.push_str(text.text);
                out.extend(filling);
            }
        }
        Some(())
    }

    fn words(&self, source: &str) -> String {
        format!("{source} {} to {}", padded(*self.side, *self.filler), characters((*self.width).into()))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::Padding(*self.side, *self.filler)]
    }

    fn trace(&self, source: &str, output: &str) -> Trace {
        Trace::HoldsAt(if *self.side == Side::Left { output.len() - source.len() } else { 0 })
    }
}
