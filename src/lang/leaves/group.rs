//! `Group`: a text in groups of so many characters.

use crate::lang::ast::InGroups;
use crate::lang::leaf::{Parameter, TextLeaf};
use crate::lang::words::mark;
use crate::limits::MAX_OUTPUT_BYTES;
use crate::text::keys::Text;
use crate::values::forms::Side;

impl TextLeaf for InGroups<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        let size = usize::from(*self.size);
        let odd = text.len().checked_rem(size)?;
        let first = if *self.side == Side::Left || odd == 0 { size } else { odd };
        // Past this the runner refuses the output, so there is no use in writing more.
        let most = out.len() + MAX_OUTPUT_BYTES;
        let mut start = 0;
        for end in (first..text.len()).step_by(size) {
            out.extend([text.slice(start..end), self.between]);
            start = end;
            if out.len() > most {
                break;
            }
        }
        out.push_str(text.slice(start..text.len()));
        Some(())
    }

    fn words(&self, source: &str) -> String {
        format!("{source} in groups of {}, with {} between them", self.size, mark(self.between))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::Side(*self.side), Parameter::Offset((*self.size).into()), Parameter::Separator(self.between)]
    }
}
