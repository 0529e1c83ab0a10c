//! The words for context columns, such as "Depot (from Codes, by Code)".

use super::speaker::Speaker;
use crate::lang::context::{Across, Context, Derived, Key, Matching, Query, Reach, Schema, Summary};
use crate::lang::words::{duration, mark, ordinal, part_name, quoted};
use crate::lang::{DatePart, Epoch, Expr, Moment, Number, Operator};
use crate::table::grid::STACKED_NAMES;

/// One for each of its columns.
pub fn phrases(context: &Context, own: Speaker) -> Vec<String> {
    let words = |(place, derived): (usize, &Derived)| {
        let value = own.row.get(own.columns + place).copied();
        lone_cell(derived, &context.tables, value)
            .unwrap_or_else(|| phrase(derived, &context.tables, Speaker { row: &[], ..own }))
    };
    context.columns.iter().enumerate().map(words).collect()
}

/// For a rule that is just one lookup, which needs no brackets to hold it together.
pub fn lone_lookup(context: &Context, expr: &Expr, own: Speaker) -> Option<String> {
    let Expr::Cell(column) = *expr else { return None };
    let Derived::Rows(query) = context.columns.get(usize::from(column).checked_sub(own.columns)?)? else { return None };
    let Query { table: Some(table), stacked: None, summary: Summary::First(of), .. } = query else { return None };
    let Schema { name, columns } = &context.tables[usize::from(*table)];
    let own = Speaker { row: &[], ..own };
    let other = Speaker { columns: columns.len().max(2), names: columns, ..own };
    let row = QuerySpeaker { query, own, other, table: name }.row_looked_up();
    (!row.is_empty() && matches!(of, Expr::Cell(_))).then(|| format!("the {} in {name}{row}", other.text(of)))
}

/// For a cell that every row reads, with its value if that is known.
fn lone_cell(derived: &Derived, tables: &[Schema], value: Option<&str>) -> Option<String> {
    let Derived::Rows(query @ Query { table: Some(table), stacked: None, only: None, reach: Reach::All, .. }) = derived
    else {
        return None;
    };
    let (column, row) = match query.summary {
        Summary::First(Expr::Cell(column)) if query.keys.is_empty() => (column, 1),
        Summary::Nth(Expr::Cell(column), nth) if query.keys.is_empty() => (column, nth),
        _ => return None,
    };
    let Schema { name, columns } = &tables[usize::from(*table)];
    let column =
        Speaker { columns: columns.len().max(2), names: columns, derived: &[], row: &[], item: "" }.column(column);
    let value = value.map_or(String::new(), |value| {
        format!("{}, ", if value.parse::<f64>().is_ok() { value.into() } else { quoted(value) })
    });
    Some(format!("{column} ({value}from row {row} of {name})"))
}

fn phrase(derived: &Derived, tables: &[Schema], own: Speaker) -> String {
    let with_further = |words: String| [own.derived, &[words]].concat();
    match derived {
        Derived::Across(columns, summary) => across(summary, &own.columns(columns), own),
        Derived::Value(expr) => own.text(expr),
        Derived::Carried(first, next) => {
            let next = Speaker { derived: &with_further("the value above".into()), ..own }.text(next);
            format!("{next}, starting from {}", own.text(first))
        }
        Derived::CarriedBy(key, first, next) => {
            let above = format!("the value above for the same {}", key_words(own, key));
            format!(
                "{}, starting from {}",
                Speaker { derived: &with_further(above), ..own }.text(next),
                own.text(first)
            )
        }
        Derived::With(first, then) => {
            phrase(then, tables, Speaker { derived: &with_further(phrase(first, tables, own)), ..own })
        }
        Derived::Rows(query) => match query.table.map(|table| &tables[usize::from(table)]) {
            Some(schema) => {
                let mut names = schema.columns.clone();
                if let Some(kept) = query.stacked {
                    names.splice(usize::from(kept).., STACKED_NAMES.map(String::from));
                }
                let other = Speaker { columns: names.len().max(2), names: &names, ..own };
                QuerySpeaker { query, own, other, table: &schema.name }.phrase()
            }
            None => QuerySpeaker { query, own, other: own, table: "" }.phrase(),
        },
    }
}

fn across(summary: &Across, columns: &str, own: Speaker) -> String {
    let names =
        |which: &str, between: &str| format!("the names of the {which} of {columns}, joined by {}", mark(between));
    match summary {
        Across::FirstFilled => format!("the first filled cell of {columns}"),
        Across::LastFilled => format!("the last filled cell of {columns}"),
        Across::CountFilled => format!("the count of filled cells among {columns}"),
        Across::Total => format!("the sum of {columns}"),
        Across::Average => format!("the mean of {columns}"),
        Across::Smallest => format!("the least of {columns}"),
        Across::Largest => format!("the greatest of {columns}"),
        Across::NameOfFirstFilled => format!("the name of the first filled one of {columns}"),
        Across::NameOfLastFilled => format!("the name of the last filled one of {columns}"),
        Across::NameOfSmallest => format!("the name of the least of {columns}"),
        Across::NameOfLargest => format!("the name of the greatest of {columns}"),
        Across::NamesOfFilled(between) => names("filled ones", between),
        Across::NamesOfSmallest(between) => names("least", between),
        Across::NamesOfLargest(between) => names("greatest", between),
        Across::Among(test, inner) => {
            across(inner, &format!("{columns} where {}", Speaker { item: "the cell", ..own }.test(test, true)), own)
        }
    }
}

struct QuerySpeaker<'a> {
    query: &'a Query,
    own: Speaker<'a>,
    other: Speaker<'a>,
    /// Empty for the own table.
    table: &'a str,
}

/// A key, with a date's month or year by that name.
fn key_words(speaker: Speaker, key: &Expr) -> String {
    match key {
        Expr::Date(Moment::ReadDate(source, ..), parts) if parts.first() == Some(&DatePart::Year) => {
            let has_the_day = parts.iter().any(|part| part_name(part) == Some("day"));
            let part = if parts.len() == 1 { "year of " } else { "month of " };
            format!("{}{}", if has_the_day { "" } else { part }, speaker.text(source))
        }
        _ => {
            let words = speaker.text(key);
            words.strip_prefix("the ").unwrap_or(&words).to_owned()
        }
    }
}

/// A number, by its cell alone if it is that cell's number or date.
fn number_words(speaker: Speaker, number: &Number) -> String {
    match number {
        Number::ReadNumber(source, 1, _) | Number::Amount(source, _) => key_words(speaker, source),
        Number::Arithmetic(first, Operator::Minus, days) if matches!(**first, Number::Since(..)) => {
            format!("{} − {}", number_words(speaker, first), speaker.number(days))
        }
        Number::Arithmetic(..) => speaker.number(number).replace("the number in ", ""),
        Number::Since(_, moment) => match &**moment {
            Moment::ReadDate(source, 1, _) => key_words(speaker, source),
            _ => speaker.number(number),
        },
        _ => speaker.number(number),
    }
}

impl QuerySpeaker<'_> {
    fn phrase(&self) -> String {
        let text = |text: &Expr| key_words(self.other, text);
        let number = |number: &Number| number_words(self.other, number);
        let Query { only, keys, reach, summary, .. } = self.query;
        let rows = self.rows();
        match (summary, reach) {
            (Summary::Count, Reach::UpToHere) if keys.is_empty() && only.is_none() => "the row's number".into(),
            (Summary::Count, _) => format!("the number of {}", rows.replacen("the ", "", 1)),
            (Summary::Place, _) => match reach {
                Reach::Greater(by) | Reach::Less(by) => {
                    let end = if matches!(reach, Reach::Greater(_)) { "highest" } else { "lowest" };
                    let among = Query { reach: Reach::All, ..self.query.clone() };
                    format!(
                        "the rank of {} from the {end}, among {}",
                        number(by),
                        QuerySpeaker { query: &among, ..*self }.rows()
                    )
                }
                _ => format!("its place after {rows}"),
            },
            (Summary::Filled(of), _) => format!("the count of filled {} in {rows}", text(of)),
            (Summary::Distinct(of), _) => format!("the count of different {} in {rows}", text(of)),
            (Summary::Sum(of), _) => format!("the sum of {} in {rows}", number(of)),
            (Summary::Balance(added, taken), _) => {
                format!("the sum of {} less {} in {rows}", number(added), number(taken))
            }
            (Summary::Signed(of, test), _) => {
                format!("the sum of {} in {rows}, taken away where {}", number(of), self.other.test(test, false))
            }
            (Summary::Mean(of), _) => format!("the mean of {} in {rows}", number(of)),
            (Summary::Median(of), _) => format!("the median of {} in {rows}", number(of)),
            (Summary::Deviation(of), _) => format!("the standard deviation of {} in {rows}", number(of)),
            (Summary::Streak(of, test), _) => {
                let what = if *of == Number::whole(1) {
                    "the count of".into()
                } else {
                    format!("the sum of {} in", number(of))
                };
                format!("{what} {rows}, from zero again where {}", self.other.test(test, false))
            }
            (Summary::Sessions(of, pause), _) => {
                let pause = if matches!(of, Number::Since(Epoch::UnixSeconds, _)) {
                    duration((*pause).into())
                } else {
                    pause.to_string()
                };
                format!(
                    "the count of sessions in {rows}, with a new one where {} moves on by more than {pause}",
                    number(of)
                )
            }
            (Summary::Tiered(limit, rate, amount), _) => {
                let amount = number_words(self.own, amount);
                format!(
                    "{amount} in tiers, each part at its own {} from its {} up, in {rows}",
                    number(rate),
                    number(limit)
                )
            }
            (Summary::First(of), _) if !self.table.is_empty() => {
                format!("{} (from {}{})", text(of), self.table, self.row_looked_up())
            }
            (Summary::Last(of), Reach::Above) => format!("{} (from the row above{})", text(of), self.conditions()),
            (Summary::First(of), Reach::Below) => format!("{} (from the row below{})", text(of), self.conditions()),
            (Summary::First(of), _) => format!("the {} in the first of {rows}", text(of)),
            (Summary::Last(of), _) => format!("the {} in the last of {rows}", text(of)),
            (Summary::Nth(of, nth), _) => format!("the {} in the {} of {rows}", text(of), ordinal(*nth as i32)),
            (Summary::FirstFilled(of), _) => format!("the first filled {} in {rows}", text(of)),
            (Summary::LastFilled(of), _) => format!("the last filled {} in {rows}", text(of)),
            (Summary::AtLeast(by, of), _) if number(by) == text(of) => format!("the least {} in {rows}", text(of)),
            (Summary::AtGreatest(by, of), _) if number(by) == text(of) => {
                format!("the greatest {} in {rows}", text(of))
            }
            (Summary::AtLeast(by, of), _) => format!("the {} beside the least {} in {rows}", text(of), number(by)),
            (Summary::AtGreatest(by, of), _) => {
                format!("the {} beside the greatest {} in {rows}", text(of), number(by))
            }
            (Summary::Joined(of, between), _) => format!("every {} in {rows}, joined by {}", text(of), mark(between)),
            (Summary::JoinedDistinct(of, between), _) => {
                format!("each different {} in {rows}, joined by {}", text(of), mark(between))
            }
            (Summary::Named(name), _) => {
                format!("the cell under this row's {} in the first of {rows}", key_words(self.own, name))
            }
        }
    }

    /// Empty, or what follows a table's name: ", by SKU".
    fn row_looked_up(&self) -> String {
        let Query { keys, only, .. } = self.query;
        let names: Option<Vec<String>> = keys.iter().map(|key| self.shared_name(key)).collect();
        match (names, self.conditions()) {
            (_, conditions) if conditions.is_empty() => conditions,
            (Some(names), _) if only.is_none() && self.reach().is_none() => format!(", by {}", names.join(" and ")),
            (_, conditions) => format!(", in the row{conditions}"),
        }
    }

    /// The words for a key, if they are the same on both sides.
    fn shared_name(&self, key: &Key) -> Option<String> {
        Some(key_words(self.own, &key.own)).filter(|own| own.eq_ignore_ascii_case(&key_words(self.other, &key.other)))
    }

    /// As in "the rows above with the same Region".
    fn rows(&self) -> String {
        let rows = match self.query.reach {
            Reach::Above => "the rows above".into(),
            Reach::UpToHere => "the rows down to this one".into(),
            Reach::Below => "the rows below".into(),
            Reach::FromHere => "the rows from this one down".into(),
            Reach::Latest(count) => format!("the latest {count} rows"),
            Reach::Full(count) => format!("the latest {count} rows (if there are so many)"),
            Reach::Around(up, down) => format!("the rows from {up} above to {down} below"),
            Reach::FullyAround(up, down) => format!("the rows from {up} above to {down} below (if there are so many)"),
            _ if !self.table.is_empty() => format!("the rows of {}", self.table),
            _ if self.conditions().is_empty() => "all rows".into(),
            _ => "the rows".into(),
        };
        rows + &self.conditions()
    }

    /// Empty, or what follows the rows' name with a space before it.
    fn conditions(&self) -> String {
        let key = |key @ Key { own, other, matching }: &Key| match self.shared_name(key) {
            _ if *matching == Matching::Run => format!("in this run of {}", key_words(self.own, own)),
            Some(name) => format!("with the same {name}"),
            None => format!("whose {} is this row's {}", key_words(self.other, other), key_words(self.own, own)),
        };
        let only = self.query.only.iter().map(|test| format!("where {}", self.other.test(test, true)));
        let conditions: Vec<String> = self.query.keys.iter().map(key).chain(self.reach()).chain(only).collect();
        if conditions.is_empty() {
            String::new()
        } else {
            format!(" {}", conditions.join(" and ").replace(" and with the same ", " and "))
        }
    }

    fn reach(&self) -> Option<String> {
        let own = |number: &Number| format!("this row's {}", number_words(self.own, number));
        let other = |number: &Number| number_words(self.other, number);
        Some(match &self.query.reach {
            Reach::All | Reach::Above | Reach::UpToHere | Reach::Below | Reach::FromHere | Reach::Latest(_) => {
                return None;
            }
            Reach::Full(_) | Reach::Around(..) | Reach::FullyAround(..) | Reach::Between(_, None, None) => return None,
            Reach::Paired => "that comes in the same turn as this row".into(),
            Reach::Between(by, Some(from), Some(to)) => {
                format!("whose {} is from {} to {}", other(by), own(from), own(to))
            }
            Reach::Between(by, Some(from), None) => format!("whose {} is at least {}", other(by), own(from)),
            Reach::Between(by, None, Some(to)) => format!("whose {} is at most {}", other(by), own(to)),
            Reach::AtMost(by, limit) => format!("with the greatest {} up to {}", other(by), own(limit)),
            Reach::AtLeast(by, limit) => format!("with the least {} from {} up", other(by), own(limit)),
            Reach::Greater(by) => format!("with a greater {}", other(by)),
            Reach::Less(by) => format!("with a smaller {}", other(by)),
            Reach::Keyword(keyword, text) => {
                format!("whose {} stands in this row's {}", key_words(self.other, keyword), key_words(self.own, text))
            }
            Reach::Nearest(key, text) => {
                format!(
                    "whose {} is spelled most like this row's {}",
                    key_words(self.other, key),
                    key_words(self.own, text)
                )
            }
        })
    }
}
