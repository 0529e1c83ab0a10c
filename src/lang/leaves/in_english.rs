//! `InEnglish`: a text with the words of its dates translated.

use crate::lang::ast::Translation;
use crate::lang::leaf::{Parameter, TextLeaf};
use crate::text::keys::Text;
use crate::values::translate::in_english;

impl TextLeaf for Translation<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        in_english(*self.language, text.text, out);
        Some(())
    }

    fn words(&self, source: &str) -> String {
        format!("{source} (in {:?})", self.language)
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::Language(*self.language)]
    }

    /// Looking a word up costs far more than reading it.
    fn extra_work(&self) -> usize {
        8
    }
}
