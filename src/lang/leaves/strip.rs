//! `Strip`: a text without an optional ending, such as "Jr" or a year in brackets, or without such a beginning.

use std::ops::Range;

use crate::lang::ast::Stripping;
use crate::lang::leaf::{Parameter, TextLeaf, Trace};
use crate::lang::words::one;
use crate::text::keys::{SPACE, Text, kind};
use crate::values::forms::Side;

/// What joins the dropped part to the rest, beside spaces.
const JOINERS: &[u8] = b",;:-";

impl Stripping<'_> {
    /// `None` if there is nothing to drop, or nothing would be left.
    fn kept(&self, text: &Text) -> Option<Range<usize>> {
        let keys = text.keys;
        let is_joiner = |key: &&u8| kind(**key) == SPACE || JOINERS.contains(key);
        let is_idle = |rest: &[u8]| rest.iter().all(|&key| kind(key) == SPACE || key == b'.');
        let kept = match self.side {
            Side::Left => {
                let found = self.token.nth(text, 1).filter(|found| is_idle(&keys[..found.start]))?;
                let end = found.end + usize::from(keys.get(found.end) == Some(&b'.'));
                end + keys[end..].iter().take_while(is_joiner).count()..keys.len()
            }
            Side::Right => {
                let found = self.token.nth(text, -1).filter(|found| is_idle(&keys[found.end..]))?;
                0..found.start - keys[..found.start].iter().rev().take_while(is_joiner).count()
            }
        };
        Some(kept).filter(|kept| !kept.is_empty())
    }
}

impl TextLeaf for Stripping<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        out.push_str(self.kept(text).map_or(text.text, |kept| text.slice(kept)));
        Some(())
    }

    fn words(&self, source: &str) -> String {
        let end = if *self.side == Side::Left { "start" } else { "end" };
        format!("{source} without {} at its {end}", one(self.token))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::Side(*self.side), Parameter::Token(self.token)]
    }

    fn trace(&self, source: &str, output: &str) -> Trace {
        Trace::CutAt(if *self.side == Side::Left { source.len() - output.len() } else { 0 })
    }
}
