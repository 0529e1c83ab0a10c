//! `Case`: a text in another case.

use crate::lang::ast::Recasing;
use crate::lang::leaf::{Parameter, TextLeaf, Trace};
use crate::text::case::Case;
use crate::text::keys::Text;

impl TextLeaf for Recasing<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        self.case.write(text, out);
        Some(())
    }

    fn words(&self, source: &str) -> String {
        let case = match self.case {
            Case::Upper => "upper",
            Case::Lower => "lower",
            Case::Sentence => "sentence",
            Case::Title | Case::Words | Case::Headline | Case::Name | Case::Proper => "title",
        };
        format!("{source} in {case} case")
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::Case(*self.case)]
    }

    fn trace(&self, _: &str, _: &str) -> Trace {
        Trace::InPlace
    }
}
