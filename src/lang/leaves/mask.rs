//! `Mask`: a text with its middle hidden.

use crate::lang::ast::{Masked, Masking};
use crate::lang::leaf::{OwnFact, Parameter, TextLeaf, Trace};
use crate::lang::words::{characters, quoted};
use crate::text::keys::{ALPHANUMERIC, Text, is};
use strum::VariantNames;

const MASKED: OwnFact = OwnFact { name: "Masked", values: Masked::VARIANTS };

impl TextLeaf for Masking<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        let counts = |at: usize| *self.masked == Masked::Everything || is(text.keys, at, ALPHANUMERIC);
        let counted = (0..text.len()).filter(|&at| counts(at)).count();
        let hidden = usize::from(*self.first)..counted.saturating_sub((*self.last).into());
        let mut index = 0;
        for at in 0..text.len() {
            if counts(at) && hidden.contains(&index) {
                out.push(*self.cover);
            } else {
                out.push_str(text.cluster(at));
            }
            index += usize::from(counts(at));
        }
        Some(())
    }

    fn words(&self, source: &str) -> String {
        let kept = match (u32::from(*self.first), u32::from(*self.last)) {
            (0, 0) => String::new(),
            (0, last) => format!(", but for its last {}", characters(last)),
            (first, 0) => format!(", but for its first {}", characters(first)),
            (first, last) => format!(", but for its first {first} and last {}", characters(last)),
        };
        format!("{source} hidden behind {}{kept}", quoted(&self.cover.to_string()))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![
            Parameter::Own(&MASKED, *self.masked as usize),
            Parameter::Offset((*self.first).into()),
            Parameter::Ordinal((*self.last).into()),
        ]
    }

    fn own_fact() -> Option<&'static OwnFact> {
        Some(&MASKED)
    }

    fn trace(&self, _: &str, _: &str) -> Trace {
        Trace::InPlace
    }
}
