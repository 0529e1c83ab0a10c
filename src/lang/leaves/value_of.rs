//! `ValueOf`: the value of a key among pairs.

use crate::lang::ast::KeyedValue;
use crate::lang::leaf::{Parameter, TextLeaf, Trace};
use crate::lang::words::quoted;
use crate::text::keys::Text;
use crate::values::pairs::value_of;

impl TextLeaf for KeyedValue<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        value_of(text.text, self.key, out)
    }

    fn words(&self, source: &str) -> String {
        format!("the value of {} in {source}", quoted(self.key))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        Vec::new()
    }

    fn trace(&self, source: &str, output: &str) -> Trace {
        let from = source.find(self.key).map_or(0, |at| at + self.key.len());
        source[from..].find(output).map_or(Trace::Computed, |at| Trace::CutAt(from + at))
    }
}
