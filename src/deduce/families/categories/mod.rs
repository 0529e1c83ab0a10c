//! Outputs of a few labels, learned as a short decision list on one text.
//!
//! Each cell offers its [`bands`], [`codes`] and [`keywords`]. A date offers the blocks of its week and year, and bands of
//! its hour. A measure, such as the days between two dates, offers bands. The cheapest few lists are proposed.

mod bands;
mod calendar;
mod codes;
mod keywords;
pub mod list;

use self::list::{Cells, DecisionList};
use super::date::views::is_bare;
use super::lookup::is_foreign;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::Cursor;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::views::pool::{Tier, Views};
use crate::features::facts::Fact;
use crate::features::ranking::Source;
use crate::features::rules::Rule;
use crate::features::values::Amount;
use crate::lang::{DatePart, Expr, Interval, Moment, Number, NumberFormat, Spelling};
use crate::run::Scope;

/// What a text offers.
pub type Lister = fn(&Cells) -> Vec<DecisionList>;

fn of_a_column(cells: &Cells) -> Vec<DecisionList> {
    bands::of(cells).into_iter().chain(of_a_text(cells)).collect()
}

pub fn of_a_text(cells: &Cells) -> Vec<DecisionList> {
    codes::of(cells).into_iter().chain(keywords::of(cells)).collect()
}

/// The parts of a date that a list could test.
pub fn of_a_date(date: &Moment) -> [(Expr, Lister); 4] {
    let part = |part: DatePart| Expr::Date(date.clone(), vec![part]);
    [
        (part(DatePart::Weekday(Spelling::Short)), |cells| calendar::of(cells, &calendar::WEEK)),
        (part(DatePart::MonthName(Spelling::Short)), |cells| calendar::of(cells, &calendar::YEAR)),
        (part(DatePart::Hour), bands::of),
        (part(DatePart::Year), bands::of),
    ]
}

/// The lists on `text`, from its values on the known rows, each with its label, and on the surveyed ones.
pub fn lists_on(text: &Expr, lister: Lister, known: &[(String, &str)], surveyed: &[String]) -> Vec<DecisionList> {
    let mut lists = lister(&Cells {
        text: text.clone(),
        known: known.iter().map(|(value, label)| (value.as_str(), *label)).collect(),
        surveyed: surveyed.iter().map(String::as_str).collect(),
    });
    // There are many things to read from a cell, so one of them is a costlier choice than the cell.
    for list in lists.iter_mut().filter(|_| !matches!(text, Expr::Cell(_))) {
        list.bits += bounds::BITS_OF_A_READING;
    }
    lists
}

/// The different outputs, if they could be labels. Those that all differ must be words, and one of them `is_foreign`
/// to its row.
pub fn labels<'a>(outputs: &[&'a str], is_foreign: impl FnOnce() -> bool) -> Option<Vec<&'a str>> {
    let mut labels = outputs.to_vec();
    labels.sort_unstable();
    labels.dedup();
    // One digit is allowed, as "Q3" has.
    let is_worded = |label: &&str| label.matches(char::is_numeric).count() <= 1;
    let are_few = (2..=bounds::CATEGORIES).contains(&labels.len());
    let are_short = labels.iter().all(|label| label.len() <= bounds::LABEL_BYTES);
    let are_labels =
        are_few && are_short && (labels.len() < outputs.len() || labels.iter().all(is_worded) && is_foreign());
    are_labels.then_some(labels)
}

pub struct Categories;

impl Views for Categories {}

impl Family for Categories {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        let sheet = cursor.sheet;
        let is_whole = cursor.at_start() && cursor.active.covers(sheet.examples) && sheet.scope(0).item.is_none();
        let has_foreign = || cursor.active.any(|row| is_foreign(&cursor, cursor.rest(row), row));
        if proposals.tier != Tier::Deep || !is_whole || labels(&cursor.rests(), has_foreign).is_none() || !has_foreign()
        {
            return Ok(());
        }
        let mut lists = Vec::new();
        for (text, lister) in subjects(&cursor)? {
            sheet.check()?;
            lists.extend(lists_of(&cursor, text, lister));
        }
        lists.sort_by(|a, b| a.bits.total_cmp(&b.bits));
        let most_bits = lists.first().map_or(0.0, |cheapest| cheapest.bits) + bounds::BITS_BEHIND;
        lists.retain(|list| list.source != Source::Codes || list.bits <= most_bits);
        let mut offered = 0;
        for DecisionList { expr, source, bits } in lists {
            if offered < bounds::CATEGORY_RULES
                && let Some(subprogram) = proposals.offer(Rule::Categorised, expr)?
            {
                subprogram.remark(Fact::ListKind(source));
                subprogram.remark(Fact::ListBits(Amount(bits as usize)));
                subprogram.remark(Fact::ListRank(Amount(offered)));
                offered += 1;
            }
        }
        Ok(())
    }
}

/// The texts that a list could test.
fn subjects(cursor: &Cursor) -> Timed<Vec<(Expr, Lister)>> {
    let pool = cursor.pool;
    let mut subjects: Vec<(Expr, Lister)> =
        pool.cells.iter().map(|cell| (cell.expr.clone(), of_a_column as Lister)).collect();
    let dates =
        pool.moments(Tier::Near)?.iter().filter(|view| !is_bare(&view.expr) && view.on(cursor.active).is_some());
    for date in dates.take(bounds::PAIRED_COLUMNS) {
        subjects.extend(of_a_date(&date.expr));
    }
    let is_in_text = |column: usize| {
        pool.cells.iter().any(|cell| cell.column == column && cell.str(cursor.pivot).contains(char::is_alphabetic))
    };
    let numbers = pool.numbers(Tier::Near)?.iter().chain(pool.measures(Tier::Near)?).filter(|view| match view.expr {
        Number::ReadNumber(_, 1, _) => is_in_text(view.column),
        Number::Elapsed(.., Interval::Days) => view.values[cursor.pivot].is_some_and(|days| days.is_sign_positive()),
        _ => false,
    });
    for number in numbers.take(bounds::PAIRED_COLUMNS) {
        subjects.push((Expr::Number(number.expr.clone(), NumberFormat::default()), bands::of));
    }
    Ok(subjects)
}

fn lists_of(cursor: &Cursor, text: Expr, lister: Lister) -> Vec<DecisionList> {
    let sheet = cursor.sheet;
    let value = |scope: Scope| sheet.value_in(&text, scope).unwrap_or_default();
    let further =
        sheet.problem.further.iter().take(bounds::KEYED_EXAMPLES).map(|(cells, label)| (Scope::row(cells), *label));
    let labelled = cursor.active.iter().map(|row| (sheet.scope(row), cursor.rest(row))).chain(further);
    let known: Vec<(String, &str)> = labelled.map(|(scope, label)| (value(scope), label)).collect();
    let surveyed: Vec<String> = sheet.known.iter().map(|row| value(sheet.scope(row))).collect();
    lists_on(&text, lister, &known, &surveyed)
}
