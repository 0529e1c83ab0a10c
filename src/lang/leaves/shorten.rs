//! `Shorten`: a long text cut short.

use crate::lang::ast::Shortening;
use crate::lang::leaf::{Parameter, TextLeaf};
use crate::lang::words::characters;
use crate::text::keys::Text;

impl TextLeaf for Shortening<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        if text.len() <= (*self.limit).into() {
            out.push_str(text.text);
        } else {
            out.extend([text.slice(0..text.len().min((*self.kept).into())), self.ending]);
        }
        Some(())
    }

    fn words(&self, source: &str) -> String {
        format!("{source}, cut short if it is over {}", characters((*self.limit).into()))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        let spare = i32::from(*self.limit) - i32::from(*self.kept);
        vec![Parameter::Step((*self.limit).into()), Parameter::Offset(spare)]
    }
}
