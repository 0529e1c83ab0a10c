//! What a leaf operator says of itself: its meaning, its words, and the facts that the network is told.

use rust_decimal::Decimal;

use super::token::Token;
use crate::text::case::Case;
use crate::text::keys::Text;
use crate::text::locale::Language;
use crate::values::forms::{Bucket, NumberFormat, Side, System};

/// An operator that changes one text.
pub trait TextLeaf {
    /// Appends its value. `None` if it is undefined for this text.
    fn write(&self, text: &Text, out: &mut String) -> Option<()>;

    /// A phrase for its value, around the phrase for its operand.
    fn words(&self, source: &str) -> String;

    fn facts(&self) -> Vec<Parameter<'_>>;

    /// The kind of fact that `Parameter::Own` gives values of.
    fn own_fact() -> Option<&'static OwnFact>
    where
        Self: Sized,
    {
        None
    }

    /// How `output`, its value for `source`, came from it.
    fn trace(&self, _source: &str, _output: &str) -> Trace {
        Trace::Computed
    }

    /// What each byte costs beyond being read, towards the limit on a row's work.
    fn extra_work(&self) -> usize {
        0
    }
}

/// An operator that writes one number.
pub trait NumberLeaf {
    /// Appends its value. `None` if it is undefined for this number.
    fn write(&self, number: Decimal, out: &mut String) -> Option<()>;

    /// A phrase for its value. `like` shows its format, as in `, written like "2h 15m"`, or is empty.
    fn words(&self, number: &str, like: &str) -> String;

    /// A number that shows its format where there is no example.
    fn made_up(&self) -> Option<Decimal> {
        None
    }

    fn facts(&self) -> Vec<Parameter<'_>>;

    /// The kind of fact that `Parameter::Own` gives values of.
    fn own_fact() -> Option<&'static OwnFact>
    where
        Self: Sized,
    {
        None
    }
}

/// How an output's characters relate to those of its source.
pub enum Trace {
    /// All of it comes from all of the source.
    Computed,
    /// Each stands where its source did.
    InPlace,
    /// It is the source with some left out.
    Thinned,
    /// It is the stretch of the source that begins at this byte.
    CutAt(usize),
    /// It holds the source from this byte on, among constants.
    HoldsAt(usize),
}

/// A leaf's parameter, as what it stands for. `features::walk` turns each into facts.
pub enum Parameter<'a> {
    Case(Case),
    Side(Side),
    /// A side, and the character that fills it.
    Padding(Side, char),
    Offset(i32),
    Ordinal(i32),
    Step(Decimal),
    Separator(&'a str),
    Token(&'a Token),
    Language(Language),
    System(System),
    Format(&'a NumberFormat),
    Bucket(&'a Bucket),
    /// The entries of its table.
    Entries(usize),
    /// The fewest digits that it writes.
    Digits(usize),
    /// The fields that it writes.
    Fields(usize),
    /// A value of the leaf's own kind of fact, by its place.
    Own(&'static OwnFact, usize),
}

/// A kind of fact that only one leaf has. Weights know it and its values by these names.
pub struct OwnFact {
    pub name: &'static str,
    pub values: &'static [&'static str],
}
