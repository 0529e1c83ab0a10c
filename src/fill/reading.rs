//! What the judge is told of how a rule reads its table: the kinds of its columns, and its context.

use super::job::Job;
use super::rule::{Input, Rule};
use crate::features::derivation::Naming;
use crate::features::facts::Fact;
use crate::features::ranking::{Feature, ReachKind, Reading, SummaryKind};
use crate::features::values::{Amount, UpTo};
use crate::lang::context::{Across, Derived, Matching, Query, Reach, Summary};
use crate::lang::{Decimals, Expr, Moment, Node, Number};
use crate::model::case::{ColumnChoice, Setting};
use crate::rank::setting::{self, column_kind};
use crate::table::workbook::Workbook;
use crate::values::kind::Kind;

/// The kinds of all that rules may read.
pub fn setting(job: &Job) -> Setting {
    let tables = [&job.book.own].into_iter().chain(job.book.others.iter().map(|(_, table)| table));
    let kinds: Vec<Vec<Kind>> = tables.map(|table| (0..table.width()).map(|at| table.kind(at)).collect()).collect();
    setting::of(&kinds, job.kind_of_outputs(), !job.edits.is_row_by_row)
}

/// The table, by its place among the others, and the columns of it whose values a context column has or computes with.
pub fn summarised(book: &Workbook, derived: &Derived) -> (Option<u16>, Vec<usize>) {
    let Some(Derived::Rows(query)) = derived.steps().last() else {
        return (None, derived.own_columns(book.own.width()));
    };
    let (text, numbers) = query.summary.operands();
    let of_numbers = numbers.into_iter().flatten().flat_map(|number| Node::Number(number).columns(0));
    (query.table, text.map_or(Vec::from_iter(of_numbers), |text| text.columns(0)))
}

/// A context column is named by choosing context, then what it does, and then the columns that it does that with.
pub fn naming(book: &Workbook, input: &Input) -> Naming {
    let derived = match input {
        Input::Own(column) => return Naming::of_own(*column),
        Input::Context(column) => &column.derived,
    };
    let mut naming = Naming::of_own(book.own.width());
    let Outline { reach, summary, keys, steps, narrowed } = Outline::of(derived);
    let facts = [
        Fact::Reach(reach),
        Fact::Summary(summary),
        Fact::Keys(keys),
        Fact::ContextSteps(steps),
        Fact::Narrowed(narrowed),
    ];
    naming.parameters.extend(facts.map(Fact::id));

    let (table, columns) = summarised(book, derived);
    let keys = derived.queries().flat_map(|query| &query.keys).flat_map(|key| key.own.columns(0));
    let chosen = keys.map(|key| (None, key)).chain(columns.into_iter().take(2).map(|column| (table, column)));
    // A later step may read the columns of earlier ones, and a stacked table has columns of its own.
    for (table, column) in chosen.filter(|&(table, column)| column < book.table(table).width()) {
        naming.columns.push(ColumnChoice { table: table.map_or(0, |place| place + 1), column: column as u16 });
    }
    let among = |count: usize| (count.max(1) as f32).ln();
    let of_tables = if derived.reads_other_tables() { among(book.others.len()) } else { 0.0 };
    naming.spelled = of_tables + if narrowed.0 { 2.0 * among(book.table(table).width()) } else { 0.0 };
    naming
}

/// How a node takes a text that is its child.
fn reading(node: Node) -> Reading {
    match node {
        Node::Number(Number::Amount(..) | Number::ReadNumber(_, 1, _)) => Reading::Number,
        Node::Number(_) => Reading::OtherNumber,
        Node::Moment(Moment::ReadDate(..)) => Reading::Date,
        Node::Test(_) | Node::Text(Expr::Lookup(..)) => Reading::Test,
        Node::Text(Expr::Concat(_) | Expr::If(..)) => Reading::Whole,
        _ => Reading::Text,
    }
}

pub fn tell(job: &Job, rule: &Rule, features: &mut Vec<Feature>) {
    let mut readings = Vec::new();
    for node in rule.expr.nodes() {
        node.each_child(&mut |child| {
            if let Node::Text(Expr::Cell(place)) = child
                && let Input::Own(column) = rule.inputs[usize::from(*place)]
            {
                readings.push((column_kind(job.table().kind(column)), reading(node)));
            }
        });
        if let Node::Text(Expr::Number(_, format)) = node
            && let Decimals::Places(fewest, most) = format.decimals
        {
            features.push(Feature::Places((fewest == most, UpTo(most.into()))));
        }
    }
    readings.sort_unstable();
    readings.dedup();
    features.extend(readings.into_iter().map(Feature::Reads));
    features.extend(rule.purposes().into_iter().map(Feature::Does));
    let after = |input: &Input| {
        if let Input::Own(column) = input {
            Some(job.readable.iter().filter(|other| *other > column).count())
        } else {
            None
        }
    };
    features.extend(rule.inputs.iter().filter_map(after).min().map(|nearest| Feature::ColumnsAfter(Amount(nearest))));
    let amounts = job.readable.iter().filter(|&&column| job.table().kind(column).is_amount());
    let (read, unread): (Vec<usize>, Vec<usize>) =
        amounts.partition(|&&column| rule.inputs.contains(&Input::Own(column)));
    features.extend(read.first().map(|_| Feature::UnreadAmounts(UpTo(unread.len()))));
    for column in rule.inputs.iter().filter_map(Input::context).take(2) {
        features.extend(Outline::of(&column.derived).features());
    }
}

/// What a context column does, in brief. Its parts are those of the facts and the features of the same names.
pub struct Outline {
    reach: (ReachKind, bool),
    summary: SummaryKind,
    keys: UpTo<2>,
    steps: UpTo<3>,
    narrowed: (bool, bool),
}

impl Outline {
    pub fn of(derived: &Derived) -> Self {
        let steps = derived.steps();
        let (reach, summary, keys) = match steps[steps.len() - 1] {
            Derived::Rows(query) => (reach_kind(query), summary_kind(&query.summary), query.keys.len()),
            Derived::Across(_, across) => (ReachKind::Across, across_kind(across), 0),
            Derived::Carried(..) => (ReachKind::Carried, SummaryKind::Arithmetic, 0),
            Derived::CarriedBy(..) => (ReachKind::Carried, SummaryKind::Arithmetic, 1),
            Derived::Value(_) | Derived::With(..) => (ReachKind::Combined, SummaryKind::Arithmetic, 0),
        };
        let is_filtered = derived.queries().any(|query| query.only.is_some())
            || matches!(derived, Derived::Across(_, Across::Among(..)));
        Self {
            reach: (reach, derived.reads_other_tables()),
            summary,
            keys: UpTo(keys),
            steps: UpTo(steps.len() - 1),
            narrowed: (is_filtered, derived.queries().any(|query| query.stacked.is_some())),
        }
    }

    pub fn features(self) -> [Feature; 5] {
        let Self { reach, summary, keys, steps, narrowed } = self;
        [
            Feature::Reach(reach),
            Feature::ContextSteps(steps),
            Feature::Narrowed(narrowed),
            Feature::Summary(summary),
            Feature::Keys(keys),
        ]
    }
}

fn reach_kind(query: &Query) -> ReachKind {
    match query.reach {
        _ if query.keys.iter().any(|key| key.matching == Matching::Run) => ReachKind::Run,
        Reach::All => ReachKind::All,
        Reach::Above | Reach::UpToHere => ReachKind::Before,
        Reach::Below | Reach::FromHere => ReachKind::After,
        Reach::Latest(_) | Reach::Full(_) | Reach::Around(..) | Reach::FullyAround(..) => ReachKind::Latest,
        Reach::Paired => ReachKind::Paired,
        Reach::Between(..) => ReachKind::Between,
        Reach::AtMost(..) | Reach::AtLeast(..) => ReachKind::Band,
        Reach::Greater(_) | Reach::Less(_) => ReachKind::Rank,
        Reach::Keyword(..) => ReachKind::Keyword,
        Reach::Nearest(..) => ReachKind::Nearest,
    }
}

fn summary_kind(summary: &Summary) -> SummaryKind {
    match summary {
        Summary::Count | Summary::Place => SummaryKind::Count,
        Summary::Filled(_) => SummaryKind::Filled,
        Summary::Distinct(_) => SummaryKind::Distinct,
        Summary::Sum(_) => SummaryKind::Sum,
        Summary::Balance(..) | Summary::Signed(..) => SummaryKind::Balance,
        Summary::Streak(..) | Summary::Sessions(..) => SummaryKind::Streak,
        Summary::Tiered(..) => SummaryKind::Arithmetic,
        Summary::Median(_) | Summary::Deviation(_) => SummaryKind::Spread,
        Summary::Mean(_) => SummaryKind::Mean,
        Summary::Nth(..) => SummaryKind::Nth,
        Summary::First(_) => SummaryKind::First,
        Summary::Last(_) => SummaryKind::Last,
        Summary::FirstFilled(_) | Summary::LastFilled(_) => SummaryKind::NotBlank,
        Summary::AtLeast(..) | Summary::AtGreatest(..) => SummaryKind::Extreme,
        Summary::Joined(..) | Summary::JoinedDistinct(..) => SummaryKind::Joined,
        Summary::Named(_) => SummaryKind::Named,
    }
}

fn across_kind(across: &Across) -> SummaryKind {
    match across {
        Across::FirstFilled | Across::LastFilled => SummaryKind::NotBlank,
        Across::CountFilled => SummaryKind::Filled,
        Across::Total => SummaryKind::Sum,
        Across::Average => SummaryKind::Mean,
        Across::Smallest | Across::Largest => SummaryKind::Extreme,
        Across::NameOfFirstFilled | Across::NameOfLastFilled | Across::NameOfSmallest | Across::NameOfLargest => {
            SummaryKind::Name
        }
        Across::NamesOfFilled(_) | Across::NamesOfSmallest(_) | Across::NamesOfLargest(_) => SummaryKind::Joined,
        Across::Among(_, inner) => across_kind(inner),
    }
}
