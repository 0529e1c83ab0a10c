//! A text that the row gives, on every row, with what has been worked out about it.

use std::cell::RefCell;
use std::rc::Rc;

use once_cell::unsync::OnceCell;
use rustc_hash::FxHashMap;

use super::anchor::Anchor;
use super::tokens::{self, Matched};
use crate::budget::Timed;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;
use crate::features::facts::TextKind;
use crate::lang::{Expr, Side};
use crate::text::keys::{OwnedText, Text};

/// A place on one row, as one end of a substring.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Spot {
    pub row: usize,
    pub at: u32,
    pub side: Side,
}

pub struct TextView {
    pub expr: Expr,
    pub kind: TextKind,
    pub column: usize,
    pub defined: RowSet,
    /// Empty where it is undefined.
    texts: Vec<OwnedText>,
    tokens: OnceCell<Vec<Matched>>,
    pub(super) anchors: RefCell<FxHashMap<Spot, Rc<[Rc<Anchor>]>>>,
    /// For a left end, where the next match of each token starts and ends.
    pub(super) next_matches: RefCell<FxHashMap<Spot, Rc<[[u32; 2]]>>>,
}

impl TextView {
    pub fn new(sheet: &Sheet, expr: Expr, kind: TextKind, column: usize) -> Timed<Self> {
        let values = sheet.values(&expr, sheet.all)?;
        Self::with_values(sheet, expr, kind, column, values)
    }

    /// For a caller that knows the values of `expr` without running it.
    pub fn with_values(
        sheet: &Sheet,
        expr: Expr,
        kind: TextKind,
        column: usize,
        mut values: Vec<Option<String>>,
    ) -> Timed<Self> {
        let defined = sheet.all.filter(|row| values[row].is_some());
        let texts = sheet.each(|row| OwnedText::new(values[row].take().unwrap_or_default()))?;
        Ok(Self {
            expr,
            kind,
            column,
            defined,
            texts,
            tokens: OnceCell::new(),
            anchors: RefCell::default(),
            next_matches: RefCell::default(),
        })
    }

    /// Another text of the same column.
    pub fn derive(&self, sheet: &Sheet, expr: Expr, kind: TextKind) -> Timed<Self> {
        Self::new(sheet, expr, kind, self.column)
    }

    /// This text and the `later` ones, with a space between each two.
    pub fn joined(&self, sheet: &Sheet, later: &[Rc<TextView>]) -> Timed<Self> {
        let spaced = later.iter().flat_map(|text| [Expr::ConstStr(" ".into()), text.expr.clone()]);
        self.derive(sheet, Expr::Concat([self.expr.clone()].into_iter().chain(spaced).collect()), TextKind::Cleaned)
    }

    #[inline]
    pub fn text(&self, row: usize) -> Text<'_> {
        self.texts[row].view()
    }

    #[inline]
    pub fn keys(&self, row: usize) -> &[u8] {
        self.text(row).keys
    }

    #[inline]
    pub fn str(&self, row: usize) -> &str {
        self.texts[row].as_str()
    }

    pub fn value(&self, row: usize) -> Option<&str> {
        self.defined.contains(row).then(|| self.str(row))
    }

    /// Another text of the same column, if it differs from this one on some example and the outputs show it.
    pub fn derive_if_shown(&self, sheet: &Sheet, expr: Expr, kind: TextKind) -> Timed<Option<Self>> {
        let mut differs = false;
        let is_shown = sheet.shows(|row| {
            let value = sheet.value(&expr, row)?;
            differs |= value != self.str(row) && !value.is_empty();
            Some(value)
        })?;
        (is_shown && differs).then(|| self.derive(sheet, expr, kind)).transpose()
    }

    /// The tokens that match on some known row.
    pub fn tokens(&self, sheet: &Sheet) -> Timed<&[Matched]> {
        // Bare digits have no parts but by their offsets.
        if self.kind == TextKind::Digits {
            return Ok(&[]);
        }
        self.tokens.get_or_try_init(|| tokens::index(sheet, &self.texts)).map(Vec::as_slice)
    }
}
