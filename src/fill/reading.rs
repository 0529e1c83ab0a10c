//! What the selector is told of how a rule reads its table: the kinds of its columns, and its context.

use super::job::Job;
use super::rule::{Input, Rule};
use crate::features::ranking::{ColumnKind, Feature, ReachKind, Reading, SummaryKind};
use crate::features::values::{Amount, UpTo};
use crate::lang::context::{Across, Derived, Matching, Query, Reach, Summary};
use crate::lang::{Decimals, Expr, Moment, Node, Number};
use crate::values::kind::Kind;

pub fn column_kind(kind: Kind) -> ColumnKind {
    match kind {
        Kind::Amount { is_percent: true, .. } => ColumnKind::Percent,
        Kind::Amount { .. } => ColumnKind::Amount,
        Kind::Date { .. } => ColumnKind::Date,
        Kind::Duration | Kind::Clock => ColumnKind::Time,
        Kind::Code => ColumnKind::Code,
        Kind::Label => ColumnKind::Label,
        Kind::Prose | Kind::Blank => ColumnKind::Prose,
    }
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
    for column in rule.inputs.iter().filter_map(Input::context).take(2) {
        tell_context(&column.derived, features);
    }
}

fn tell_context(derived: &Derived, features: &mut Vec<Feature>) {
    let steps = derived.steps();
    let (reach, summary, keys) = match steps[steps.len() - 1] {
        Derived::Rows(query) => (reach_kind(query), summary_kind(&query.summary), query.keys.len()),
        Derived::Across(_, across) => (ReachKind::Across, across_kind(across), 0),
        Derived::Carried(..) => (ReachKind::Carried, SummaryKind::Arithmetic, 0),
        Derived::CarriedBy(..) => (ReachKind::Carried, SummaryKind::Arithmetic, 1),
        Derived::Value(_) | Derived::With(..) => (ReachKind::Combined, SummaryKind::Arithmetic, 0),
    };
    let is_filtered =
        derived.queries().any(|query| query.only.is_some()) || matches!(derived, Derived::Across(_, Across::Among(..)));
    features.extend([
        Feature::Reach((reach, derived.reads_other_tables())),
        Feature::ContextSteps(UpTo(steps.len() - 1)),
        Feature::Narrowed((is_filtered, derived.queries().any(|query| query.stacked.is_some()))),
        Feature::Summary(summary),
        Feature::Keys(UpTo(keys)),
    ]);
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
