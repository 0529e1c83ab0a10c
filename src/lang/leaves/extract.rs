//! `Extract`: a part of a web address or of a file's path.

use crate::lang::ast::Extraction;
use crate::lang::leaf::{OwnFact, Parameter, TextLeaf, Trace};
use crate::lang::words::lowered;
use crate::text::keys::Text;
use crate::values::address::Component;
use strum::VariantNames;

const COMPONENT: OwnFact = OwnFact { name: "Component", values: Component::VARIANTS };

impl TextLeaf for Extraction<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        out.push_str(self.component.of(text.text)?);
        Some(())
    }

    fn words(&self, source: &str) -> String {
        let name = match self.component {
            Component::BareHost => "host without \"www.\"".into(),
            Component::WithoutQuery => "address without the query".into(),
            Component::FileName => "file name".into(),
            Component::Stem => "file name without the extension".into(),
            Component::WithoutExtension => "path without the extension".into(),
            one_word => lowered(one_word),
        };
        format!("the {name} of {source}")
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::Own(&COMPONENT, *self.component as usize)]
    }

    fn own_fact() -> Option<&'static OwnFact> {
        Some(&COMPONENT)
    }

    fn trace(&self, source: &str, output: &str) -> Trace {
        let start = self.component.of(source).and_then(|part| part.as_ptr().addr().checked_sub(source.as_ptr().addr()));
        start.filter(|start| start + output.len() <= source.len()).map_or(Trace::Computed, Trace::CutAt)
    }
}
