//! `Script`: a text with another script's digits.

use crate::lang::ast::InScript;
use crate::lang::leaf::{Parameter, TextLeaf};
use crate::lang::words::quoted;
use crate::text::keys::Text;
use crate::text::script::zero_of;

impl TextLeaf for InScript<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        let zero = zero_of(*self.zero).filter(|zero| zero == self.zero)?;
        for c in text.text.chars() {
            out.push(match (zero_of(c), c) {
                (Some(own), _) => char::from_u32(u32::from(zero) + (u32::from(c) - u32::from(own)))?,
                (None, '٫') if zero == '0' => '.',
                (None, '٬') if zero == '0' => ',',
                (None, _) => c,
            });
        }
        Some(())
    }

    fn words(&self, source: &str) -> String {
        format!("{source} with digits like {}", quoted(&self.zero.to_string()))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        Vec::new()
    }
}
