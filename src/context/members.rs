//! The rows that a query reaches from each own row.
//!
//! Each group is put in an order in which every reach is one stretch of it: the table's order for the rows above, that
//! of a number for a band. So a row's members are found by bisection, and cost no memory of their own.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::groups::Groups;
use super::numbering::NO_GROUP;
use super::spelling;
use super::values::{Work, loose, numbers_of, texts_of};
use crate::error::Result;
use crate::lang::context::Reach;
use crate::lang::{Expr, Number};
use crate::table::grid::Grid;
use crate::table::texts::Texts;

type Numbers = Vec<Option<Decimal>>;

/// What a reach needs to know, beyond the groups.
enum Guide {
    Nothing,
    /// For each own row, how many earlier ones are in its group.
    Occurrences(Vec<u32>),
    /// The table's numbers, and the own numbers at each end of the reach.
    Numbers {
        other: Numbers,
        from: Option<Numbers>,
        to: Option<Numbers>,
    },
    /// The table's texts, made loose, and the own ones.
    Texts {
        other: Texts,
        own: Arc<Texts>,
    },
}

pub struct Members {
    groups: Rc<Groups>,
    reach: Reach,
    /// The groups' rows by their numbers, with those that have none first. Empty if the table's order serves.
    sorted: Vec<u32>,
    guide: Guide,
}

impl Members {
    pub fn new(own: &Grid, table: &Grid, groups: Rc<Groups>, reach: &Reach, work: &Work) -> Result<Self> {
        let own_numbers = |number: Option<&Number>| number.map(|number| numbers_of(own, number, work)).transpose();
        let by_numbers = |other: &Number, from: Option<&Number>, to: Option<&Number>| -> Result<Guide> {
            Ok(Guide::Numbers {
                other: numbers_of(table, other, work)?,
                from: own_numbers(from)?,
                to: own_numbers(to)?,
            })
        };
        let guide = match reach {
            Reach::All | Reach::Above | Reach::UpToHere | Reach::Below | Reach::FromHere => Guide::Nothing,
            Reach::Latest(_) | Reach::Full(_) | Reach::Around(..) | Reach::FullyAround(..) => Guide::Nothing,
            Reach::Paired => Guide::Occurrences(occurrences(&groups)),
            Reach::Between(other, from, to) => by_numbers(other, from.as_ref(), to.as_ref())?,
            Reach::AtMost(other, own) => by_numbers(other, None, Some(own))?,
            Reach::AtLeast(other, own) => by_numbers(other, Some(own), None)?,
            Reach::Greater(number) | Reach::Less(number) => by_numbers(number, None, None)?,
            Reach::Keyword(other, text) | Reach::Nearest(other, text) => {
                Guide::Texts { other: loose_texts(table, other, work)?, own: texts_of(own, text, work)? }
            }
        };
        let mut sorted = Vec::new();
        if let Guide::Numbers { other, .. } = &guide {
            sorted.clone_from(&groups.rows);
            for group in groups.starts.windows(2) {
                sorted[group[0] as usize..group[1] as usize].sort_by_key(|&row| other[row as usize]);
            }
        }
        Ok(Self { groups, reach: reach.clone(), sorted, guide })
    }

    /// The table's rows, of which each own row's members are a stretch.
    pub fn order(&self) -> &[u32] {
        if self.sorted.is_empty() { &self.groups.rows } else { &self.sorted }
    }

    /// Whether all the stretches in a group have one end, as otherwise most have one start.
    pub fn end_together(&self) -> bool {
        matches!(self.reach, Reach::Below | Reach::FromHere | Reach::Greater(_) | Reach::Between(_, _, None))
    }

    /// The stretch of `order` that an own row reaches. `None` if it lacks the key, the number or the rows to go by.
    pub fn span(&self, row: usize, work: &Work) -> Result<Option<Range<usize>>> {
        if self.groups.of_own[row] == NO_GROUP {
            return Ok(None);
        }
        let whole = self.groups.span(row);
        let group = &self.order()[whole.clone()];
        let within = match &self.guide {
            Guide::Nothing => self.by_place(group, row as u32),
            Guide::Occurrences(earlier) => Some(one(Some(earlier[row] as usize).filter(|&nth| nth < group.len()))),
            Guide::Numbers { other, from, to } => self.by_number(group, row, other, [from, to]),
            Guide::Texts { other, own } => {
                /// Comparing two spellings costs about as much as visiting so many rows.
                const SPELLING: usize = 8;
                let texts = group.iter().map(|&member| other.get(member as usize));
                Some(one(if let Reach::Keyword(..) = self.reach {
                    work.spend(group.len())?;
                    spelling::keyword(own.get(row), texts)
                } else {
                    work.spend(SPELLING * group.len())?;
                    spelling::nearest(own.get(row), texts)
                }))
            }
        };
        Ok(within.map(|within| whole.start + within.start..whole.start + within.end))
    }

    fn by_place(&self, group: &[u32], row: u32) -> Option<Range<usize>> {
        let above = || group.partition_point(|&member| member < row);
        let to_here = || group.partition_point(|&member| member <= row);
        Some(match self.reach {
            Reach::Above => 0..above(),
            Reach::UpToHere => 0..to_here(),
            Reach::Below => to_here()..group.len(),
            Reach::FromHere => above()..group.len(),
            Reach::Latest(count) => to_here().saturating_sub(count.into())..to_here(),
            Reach::Full(count) => to_here().checked_sub(count.into())?..to_here(),
            Reach::Around(up, down) => {
                above().saturating_sub(up.into())..group.len().min(to_here() + usize::from(down))
            }
            Reach::FullyAround(up, down) => {
                above().checked_sub(up.into())?
                    ..Some(to_here() + usize::from(down)).filter(|&end| end <= group.len())?
            }
            _ => 0..group.len(),
        })
    }

    fn by_number(
        &self,
        group: &[u32],
        row: usize,
        other: &Numbers,
        [from, to]: [&Option<Numbers>; 2],
    ) -> Option<Range<usize>> {
        let below = |limit: Decimal| group.partition_point(|&member| other[member as usize] < Some(limit));
        let up_to = |limit: Decimal| group.partition_point(|&member| other[member as usize] <= Some(limit));
        let start = match from {
            Some(from) => below(from[row]?),
            None => below(Decimal::MIN),
        };
        let end = match to {
            Some(to) => up_to(to[row]?).max(start),
            None => group.len(),
        };
        Some(match self.reach {
            Reach::Greater(_) => up_to(other[row]?)..end,
            Reach::Less(_) => start..below(other[row]?),
            Reach::AtMost(..) if start < end => end - 1..end,
            Reach::AtLeast(..) if start < end => start..start + 1,
            _ => start..end,
        })
    }
}

fn one(place: Option<usize>) -> Range<usize> {
    place.map_or(0..0, |place| place..place + 1)
}

fn occurrences(groups: &Groups) -> Vec<u32> {
    let mut seen = vec![0; groups.starts.len()];
    let mut earlier = vec![0; groups.of_own.len()];
    for (row, &group) in groups.of_own.iter().enumerate().filter(|&(_, &group)| group != NO_GROUP) {
        earlier[row] = seen[group as usize];
        seen[group as usize] += 1;
    }
    earlier
}

fn loose_texts(table: &Grid, expr: &Expr, work: &Work) -> Result<Texts> {
    let mut texts = Texts::with_room(table.rows())?;
    for text in texts_of(table, expr, work)?.iter() {
        texts.push(&loose(text))?;
    }
    Ok(texts)
}
