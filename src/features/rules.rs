//! The rules. A rule names an operator; its parameters reach the network as facts.

use strum::VariantNames;

use crate::model::tree::RuleId;

macro_rules! rules {
    ($($name:ident: $lhs:ident -> [$($rhs:ident),*];)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, VariantNames)]
        pub enum Rule { $($name),* }

        /// Each rule's name, left side and right side.
        pub fn productions() -> Vec<(String, &'static str, &'static [&'static str])> {
            vec![$((stringify!($name).to_owned(), stringify!($lhs), &[$(stringify!($rhs)),*])),*]
        }
    };
}

rules! {
    Plain: program -> [pieces];
    If: program -> [test, pieces, program];

    End: pieces -> [];
    ConstStr: pieces -> [pieces];
    SubStr: pieces -> [position, position, casing, pieces];
    SubStrOf: pieces -> [text, position, position, casing, pieces];
    Optional: pieces -> [pieces];
    // One for each family that proposes whole subprograms.
    Numeric: pieces -> [text, pieces];
    Dated: pieces -> [text, pieces];
    Listed: pieces -> [text, pieces];
    Cleaned: pieces -> [text, pieces];
    Replaced: pieces -> [text, pieces];
    Indexed: pieces -> [text, pieces];
    LookedUp: pieces -> [text, pieces];
    Conditional: pieces -> [text, pieces];
    Extracted: pieces -> [text, pieces];
    Reshaped: pieces -> [text, pieces];
    Spelled: pieces -> [text, pieces];
    Measured: pieces -> [text, pieces];

    ConstPos: position -> [];
    Start: position -> [];
    MatchEnd: position -> [];
    Between: position -> [];
    NextStart: position -> [];
    NextEnd: position -> [];
    Length: position -> [];
    Shift: position -> [position];
    OrEdge: position -> [position];
    Trimmed: position -> [position];

    KeepCase: casing -> [];
    ChangeCase: casing -> [];

    Cell: text -> [];
    Literal: text -> [];
    // Cells with constants between them.
    Joined: text -> [];
    Then: text -> [text, text];
    Choose: text -> [test, text, text];
    Maybe: text -> [text];
    Slice: text -> [text];
    Case: text -> [text];
    Clean: text -> [text];
    Replace: text -> [text];
    Without: text -> [text, text];
    Pad: text -> [text];
    Take: text -> [text, number];
    Drop: text -> [text, number];
    Number: text -> [number];
    NumberRange: text -> [number];
    Date: text -> [moment];
    TimeRange: text -> [moment];
    Join: text -> [list];
    Nth: text -> [list, number];
    Lookup: text -> [text];
    Extract: text -> [text];
    ValueOf: text -> [text];
    Group: text -> [text];
    Mask: text -> [text];
    Shorten: text -> [text];
    PadTo: text -> [text, number];
    Script: text -> [text];
    InEnglish: text -> [text];
    Spell: text -> [number];
    Abbreviate: text -> [number];
    Compound: text -> [number];

    Constant: number -> [];
    ReadNumber: number -> [text];
    Count: number -> [list];
    Arithmetic: number -> [number, number];
    Abs: number -> [number];
    Scale: number -> [number];
    Round: number -> [number];
    ReadAs: number -> [text];
    Quantity: number -> [text];
    Convert: number -> [number];
    Total: number -> [list];
    Since: number -> [moment];
    Elapsed: number -> [moment, moment];

    ReadDate: moment -> [text];
    RoundTime: moment -> [moment];
    StartOf: moment -> [moment];
    EndOf: moment -> [moment];
    FromNumber: moment -> [number];
    Add: moment -> [moment, number];
    InZone: moment -> [moment];
    Fixed: moment -> [];

    Cells: list -> [];
    Matches: list -> [text];
    Filter: list -> [list, test];
    Map: list -> [list, text];
    Arrange: list -> [list];

    Blank: test -> [];
    Has: test -> [];
    HasExactly: test -> [];
    StartsWith: test -> [];
    EndsWith: test -> [];
    Is: test -> [];
    Contains: test -> [];
    Equal: test -> [];
    Less: test -> [];
    Before: test -> [];
    Not: test -> [test];
    And: test -> [test, test];
    Or: test -> [test, test];
}

impl Rule {
    pub fn id(self) -> RuleId {
        self as RuleId
    }
}
