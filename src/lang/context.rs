//! Context columns: values for a row that come from other rows and other tables. A program reads them as further cells,
//! after the row's own. These names are part of the saved text form.
//!
//! An expression called `own` reads the row that is being filled. Every other reads a row of the query's table.

use serde::{Deserialize, Serialize};
use strum::VariantNames;

use super::ast::{Expr, Node, Number, Predicate};
use crate::values::forms::saved;

saved! {
    /// All that a program needs beyond its row.
    pub struct Context {
        /// The other tables that its queries read.
        pub tables: Vec<Schema>,
        pub columns: Vec<Derived>,
    }

    /// A table as it was when the program was learned. The program finds it and its columns again by these names.
    pub struct Schema {
        pub name: String,
        pub columns: Vec<String>,
    }

    /// One context column. Where it has no value, it is blank.
    #[allow(clippy::large_enum_variant, reason = "nearly all are queries")]
    pub enum Derived {
        Rows(Query),
        /// Of some columns of the row itself, with their names.
        Across(Vec<u16>, Across),
        /// An expression of the row itself, which is of use after a `With`.
        Value(Expr),
        /// A value from the one before. The first expression serves until some row has a value. The second then reads the
        /// latest value as one more cell.
        Carried(Expr, Expr),
        /// The second, with the first as one more column of the row's own table.
        With(Box<Derived>, Box<Derived>),
        /// As `Carried`, with the latest value among the rows that have this key, in spite of case and spaces.
        CarriedBy(Expr, Expr, Expr),
    }

    /// The rows that share this row's keys, narrowed to a reach, and summarised.
    pub struct Query {
        /// A place among the context's tables, or none for the row's own table.
        pub table: Option<u16>,
        /// For another table with a value under each of many names: its first so many columns stay, and each further cell
        /// makes a row of those, its column's name and itself.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub stacked: Option<u16>,
        /// The table's rows that fail this test are left out.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub only: Option<Predicate>,
        pub keys: Vec<Key>,
        pub reach: Reach,
        pub summary: Summary,
    }

    /// A blank key matches nothing.
    pub struct Key {
        pub own: Expr,
        pub other: Expr,
        pub matching: Matching,
    }

    #[derive(Copy)]
    pub enum Matching {
        Exact,
        /// In spite of case, spaces, and zeros that change no number.
        Loose,
        /// In the row's own table: equal, with no other key in between.
        Run,
    }

    #[derive(VariantNames)]
    pub enum Reach {
        All,
        // These six are for the row's own table.
        Above,
        UpToHere,
        Below,
        FromHere,
        /// This row and those just above it, so many in all.
        Latest(u16),
        /// The same, but with no value until there are so many.
        Full(u16),
        /// The nth row, for the nth occurrence of the keys in the row's own table.
        Paired,
        /// Those whose number lies between two own numbers, which are included. An end may be open.
        Between(Number, Option<Number>, Option<Number>),
        /// The row with the greatest number that is not above the own one.
        AtMost(Number, Number),
        /// The row with the least number that is not below the own one.
        AtLeast(Number, Number),
        /// In the row's own table: those whose number is greater than this row's, or less.
        Greater(Number),
        Less(Number),
        /// The row with the longest text that the own text contains as whole words, in any case.
        Keyword(Expr, Expr),
        /// The row whose text is clearly the nearest in spelling to the own text.
        Nearest(Expr, Expr),
        /// In the row's own table: this row, with so many above it and so many below.
        Around(u16, u16),
        /// The same, but with no value where there are fewer.
        FullyAround(u16, u16),
    }

    /// A row without a number counts as zero in a sum, and is otherwise left out.
    #[derive(VariantNames)]
    pub enum Summary {
        Count,
        /// One more than the count, which is a rank among `Greater` or `Less` rows.
        Place,
        /// The rows in which this is not blank.
        Filled(Expr),
        Distinct(Expr),
        Sum(Number),
        /// The sum of the first less that of the second.
        Balance(Number, Number),
        /// Added in the rows that pass the test, and taken away in the others.
        Signed(Number, Predicate),
        Mean(Number),
        /// Counted from 1.
        Nth(Expr, u32),
        First(Expr),
        Last(Expr),
        FirstFilled(Expr),
        LastFilled(Expr),
        /// In the first row with the least number, or the greatest.
        AtLeast(Number, Expr),
        AtGreatest(Number, Expr),
        /// What is not blank, with a separator.
        Joined(Expr, String),
        JoinedDistinct(Expr, String),
        /// The first row's cell in the column that this own text names.
        Named(Expr),
        Median(Number),
        /// The standard deviation of a sample.
        Deviation(Number),
        /// The sum since the last row that fails the test.
        Streak(Number, Predicate),
        /// One, and one more wherever a number is more than so much beyond the one before.
        Sessions(Number, u32),
        /// The third, an own number, at marginal rates. Each row has a lower limit and a rate, and they come in order.
        Tiered(Number, Number, Number),
    }

    pub enum Across {
        FirstFilled,
        LastFilled,
        CountFilled,
        Total,
        Average,
        Smallest,
        Largest,
        NameOfFirstFilled,
        NameOfLastFilled,
        NameOfSmallest,
        NameOfLargest,
        /// With a separator.
        NamesOfFilled(String),
        NamesOfSmallest(String),
        NamesOfLargest(String),
        /// Of just the cells that pass a test, which reads each as its item.
        Among(Predicate, Box<Across>),
    }
}

impl Reach {
    /// Whether it goes by the row's place or number in its own table, and so suits no other.
    pub fn needs_own_table(&self) -> bool {
        use Reach::*;
        matches!(self, Above | UpToHere | Below | FromHere | Greater(_) | Less(_)) || self.is_a_window()
    }

    /// Whether it is so many rows beside the row's own.
    pub fn is_a_window(&self) -> bool {
        matches!(self, Self::Latest(_) | Self::Full(_) | Self::Around(..) | Self::FullyAround(..))
    }
}

/// The expressions of a context column, by the table that they read.
#[derive(Default)]
pub struct Parts<'a> {
    pub own: Vec<Node<'a>>,
    pub other: Vec<Node<'a>>,
}

impl Query {
    pub fn new(table: Option<u16>, keys: Vec<Key>, reach: Reach, summary: Summary) -> Self {
        Self { table, stacked: None, only: None, keys, reach, summary }
    }

    pub fn parts(&self) -> Parts<'_> {
        let mut parts = Parts::default();
        for key in &self.keys {
            parts.own.push(Node::Text(&key.own));
            parts.other.push(Node::Text(&key.other));
        }
        match &self.reach {
            Reach::All
            | Reach::Above
            | Reach::UpToHere
            | Reach::Below
            | Reach::FromHere
            | Reach::Latest(_)
            | Reach::Full(_)
            | Reach::Around(..)
            | Reach::FullyAround(..)
            | Reach::Paired => {}
            Reach::Between(other, from, to) => {
                parts.other.push(Node::Number(other));
                parts.own.extend(from.iter().chain(to).map(Node::Number));
            }
            Reach::AtMost(other, own) | Reach::AtLeast(other, own) => {
                parts.other.push(Node::Number(other));
                parts.own.push(Node::Number(own));
            }
            Reach::Greater(number) | Reach::Less(number) => parts.other.push(Node::Number(number)),
            Reach::Keyword(other, own) | Reach::Nearest(other, own) => {
                parts.other.push(Node::Text(other));
                parts.own.push(Node::Text(own));
            }
        }
        let (text, numbers) = self.summary.operands();
        parts.other.extend(text.map(Node::Text));
        parts.other.extend(numbers.into_iter().flatten().map(Node::Number));
        parts.other.extend(self.only.as_ref().map(Node::Test));
        match &self.summary {
            Summary::Named(own) => parts.own.push(Node::Text(own)),
            Summary::Signed(_, test) | Summary::Streak(_, test) => parts.other.push(Node::Test(test)),
            Summary::Tiered(.., own) => parts.own.push(Node::Number(own)),
            _ => {}
        }
        parts
    }

    /// The columns that it reads of another table, which is so wide before any stacking.
    pub fn other_columns(&self, width: usize) -> Vec<usize> {
        let mut columns = self.read_columns(width);
        columns.retain(|&column| self.stacked.is_none_or(|kept| column < kept.into()));
        columns
    }

    fn read_columns(&self, width: usize) -> Vec<usize> {
        self.parts().other.into_iter().flat_map(|part| part.columns(self.width(width))).collect()
    }

    /// That of its table's rows, once they are stacked.
    fn width(&self, unstacked: usize) -> usize {
        self.stacked.map_or(unstacked, |kept| usize::from(kept) + 2)
    }

    fn fault(&self, tables: &[Schema]) -> Option<String> {
        let Some(table) = self.table else {
            return self.stacked.map(|_| "it stacks the row's own table".into());
        };
        let Some(schema) = tables.get(usize::from(table)) else {
            return Some(format!("there is no table at index {table}"));
        };
        let width = schema.columns.len();
        let reads_beyond = self.read_columns(width).iter().any(|&column| column >= self.width(width));
        if reads_beyond || width <= self.stacked.unwrap_or(0).into() {
            return Some(format!("it reads beyond the {width} column(s) of the table at index {table}"));
        }
        let goes_by_place = self.reach.needs_own_table() || self.keys.iter().any(|key| key.matching == Matching::Run);
        goes_by_place.then(|| "it looks above or below a row in another table".into())
    }
}

impl Summary {
    /// The text and the numbers that it takes from each of its rows.
    pub fn operands(&self) -> (Option<&Expr>, [Option<&Number>; 2]) {
        use Summary::*;
        match self {
            Count | Place | Named(_) => (None, [None, None]),
            Filled(text)
            | Distinct(text)
            | Nth(text, _)
            | First(text)
            | Last(text)
            | FirstFilled(text)
            | LastFilled(text)
            | Joined(text, _)
            | JoinedDistinct(text, _) => (Some(text), [None, None]),
            Sum(number) | Signed(number, _) | Mean(number) => (None, [Some(number), None]),
            Median(number) | Deviation(number) | Streak(number, _) | Sessions(number, _) => {
                (None, [Some(number), None])
            }
            Tiered(limit, rate, _) => (None, [Some(limit), Some(rate)]),
            Balance(added, taken) => (None, [Some(added), Some(taken)]),
            AtLeast(number, text) | AtGreatest(number, text) => (Some(text), [Some(number), None]),
        }
    }
}

impl Derived {
    /// `then`, with this as one more column.
    pub fn followed_by(self, then: Derived) -> Self {
        Self::With(self.into(), then.into())
    }

    /// The columns that are computed for it, in order. None of them is a `With`.
    pub fn steps(&self) -> Vec<&Derived> {
        match self {
            Self::With(first, then) => [first.steps(), then.steps()].concat(),
            single => vec![single],
        }
    }

    pub fn queries(&self) -> impl Iterator<Item = &Query> {
        self.steps().into_iter().filter_map(|step| if let Self::Rows(query) = step { Some(query) } else { None })
    }

    /// Whether a row's value depends on which rows come before it or after it.
    pub fn goes_by_order(&self) -> bool {
        self.is_running() || self.queries().any(|query| query.reach.needs_own_table())
    }

    /// Whether a row's value builds on all the rows above it.
    pub fn is_running(&self) -> bool {
        let is_carried = |step: &&Self| matches!(step, Self::Carried(..) | Self::CarriedBy(..));
        let adds_up = |query: &Query| {
            matches!(query.reach, Reach::Above | Reach::UpToHere) && query.summary.operands().0.is_none()
        };
        self.steps().iter().any(is_carried) || self.queries().any(adds_up)
    }

    pub fn reads_other_tables(&self) -> bool {
        self.queries().any(|query| query.table.is_some())
    }

    /// The same, with each other table at another `place`.
    pub fn with_tables_at(&self, place: &mut impl FnMut(u16) -> u16) -> Self {
        match self {
            Self::Rows(query) => Self::Rows(Query { table: query.table.map(place), ..query.clone() }),
            Self::With(first, then) => first.with_tables_at(place).followed_by(then.with_tables_at(place)),
            Self::Across(..) | Self::Value(_) | Self::Carried(..) | Self::CarriedBy(..) => self.clone(),
        }
    }

    /// Whether it reads other rows of the row's own table.
    pub fn reads_other_rows(&self) -> bool {
        match self {
            Self::Across(..) | Self::Value(_) => false,
            Self::Rows(query) => query.table.is_none() || matches!(query.reach, Reach::Paired),
            Self::Carried(..) | Self::CarriedBy(..) => true,
            Self::With(first, then) => first.reads_other_rows() || then.reads_other_rows(),
        }
    }

    /// The columns that it reads of the row's own table, which is so wide.
    pub fn own_columns(&self, width: usize) -> Vec<usize> {
        // One that lies beyond the further column still lies beyond the table.
        let but_the_further = |columns: Vec<usize>| columns.into_iter().filter(|&column| column != width);
        match self {
            Self::Across(columns, _) => columns.iter().copied().map(usize::from).collect(),
            Self::Rows(query) => {
                let Parts { mut own, other } = query.parts();
                if query.table.is_none() {
                    own.extend(other);
                }
                own.into_iter().flat_map(|part| part.columns(width)).collect()
            }
            Self::Value(expr) => expr.columns(width),
            Self::Carried(first, next) => {
                but_the_further(next.columns(width + 1)).chain(first.columns(width)).collect()
            }
            Self::CarriedBy(key, first, next) => {
                let of_first = [key, first].into_iter().flat_map(|expr| expr.columns(width));
                but_the_further(next.columns(width + 1)).chain(of_first).collect()
            }
            Self::With(first, then) => {
                but_the_further(then.own_columns(width + 1)).chain(first.own_columns(width)).collect()
            }
        }
    }
}

impl Context {
    /// What is wrong with it, for rows of so many cells.
    pub fn fault(&self, width: usize) -> Option<String> {
        if self.columns.iter().flat_map(|derived| derived.own_columns(width)).any(|column| column >= width) {
            return Some(format!("it reads beyond the header's {width} column(s)"));
        }
        self.queries().find_map(|query| query.fault(&self.tables))
    }

    pub fn queries(&self) -> impl Iterator<Item = &Query> {
        self.columns.iter().flat_map(Derived::queries)
    }
}
