//! The rows that a selection reaches from just the probed rows.
//!
//! Only the probed rows' keys are numbered, so a key costs one quick pass over its table, and a lookup costs nothing for
//! the other own rows.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::catalog::Catalog;
use super::selections::Selection;
use super::visits::Visits;
use crate::bounds;
use crate::context::groups::Groups;
use crate::context::members::Members;
use crate::context::numbering::Numbering;
use crate::error::Result;
use crate::lang::context::{Key, Matching, Reach};
use crate::table::grid::Grid;

pub struct Reached {
    members: Members,
    spans: Vec<Option<Range<usize>>>,
}

impl Reached {
    /// For each probed row. `None` if it has no key.
    pub fn rows(&self) -> Vec<Option<&[u32]>> {
        self.spans.iter().map(|span| span.clone().map(|span| &self.members.order()[span])).collect()
    }
}

/// A table and some keys, and whether every own row has its group.
type Grouping = (Option<u16>, Vec<Key>, bool);

pub struct Reacher<'a> {
    catalog: &'a Catalog<'a>,
    rows: &'a [usize],
    /// The own table with just those rows.
    narrow: Grid,
    groups: RefCell<FxHashMap<Grouping, Rc<Groups>>>,
}

impl<'a> Reacher<'a> {
    pub fn new(catalog: &'a Catalog<'a>, rows: &'a [usize]) -> Result<Self> {
        Ok(Self { catalog, rows, narrow: catalog.book.own.with_rows(rows)?, groups: RefCell::default() })
    }

    /// `None` if it would take more visits than are left.
    pub fn reached(&self, selection: &Selection, visits: &Visits) -> Result<Option<Reached>> {
        let Selection { table, keys, reach, .. } = selection;
        let (grid, work) = (self.catalog.book.table(*table), self.catalog.work(*table));
        let goes_by_place = table.is_none() || *reach == Reach::Paired;
        let is_sorted = matches!(reach, Reach::Between(..) | Reach::AtMost(..) | Reach::AtLeast(..));
        if is_sorted && !visits.afford(grid.rows() * bounds::VISITS_OF_A_SORT) {
            return Ok(None);
        }
        let Some(groups) = self.groups((*table, keys.clone(), goes_by_place), visits)? else { return Ok(None) };
        let own = if goes_by_place { &self.catalog.book.own } else { &self.narrow };
        let members = Members::new(own, grid, groups, reach, &work)?;
        let span = |(place, &row): (usize, &usize)| members.span(if goes_by_place { row } else { place }, &work);
        let spans = self.rows.iter().enumerate().map(span).collect::<Result<_>>()?;
        Ok(Some(Reached { members, spans }))
    }

    fn groups(&self, grouping: Grouping, visits: &Visits) -> Result<Option<Rc<Groups>>> {
        if let Some(known) = self.groups.borrow().get(&grouping) {
            return Ok(Some(known.clone()));
        }
        let (table, keys, is_for_every_row) = &grouping;
        let (own, grid, work) = (&self.catalog.book.own, self.catalog.book.table(*table), self.catalog.work(*table));
        let needs_all = *is_for_every_row && table.is_some() || keys.iter().any(|key| key.matching == Matching::Run);
        let rows = grid.rows() + if needs_all { own.rows() } else { 0 };
        if !visits.afford(rows * (1 + keys.len() * bounds::VISITS_OF_A_CELL)) {
            return Ok(None);
        }
        let mut numbering = Numbering::new(if needs_all { own } else { &self.narrow }, grid, keys, &work)?;
        if table.is_none() {
            numbering.own.clone_from(&numbering.other);
        }
        let groups = Rc::new(Groups::new(numbering));
        self.groups.borrow_mut().insert(grouping, groups.clone());
        Ok(Some(groups))
    }
}
