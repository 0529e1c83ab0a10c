//! The pool: every view of the rows that an operator may take as its argument.
//!
//! It is built upwards and lazily. Each family adds views of each type in each tier, and may read the pool to make
//! them, so a number of a substring needs no code of its own. Of the views of one column that agree on every known row,
//! only the first is kept.

use std::cmp::Reverse;
use std::hash::Hash;
use std::rc::Rc;

use once_cell::unsync::OnceCell;
use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::text::TextView;
use crate::bounds::{self, Reached};
use crate::budget::Timed;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;
use crate::features::facts::TextKind;
use crate::lang::{Expr, Moment, Number, Predicate};
use crate::text::shape::{Signature, digest};
use crate::values::date_format::Stamp;

/// How far afield deduction looks. A later tier is tried only when the earlier ones leave the outputs strained.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tier {
    /// One operator on a cell.
    Near,
    /// Substrings and lists of a cell's fields.
    Wide,
    /// One operator on another's result.
    Deep,
}

impl Tier {
    /// This tier and those before it.
    pub fn and_earlier(self) -> impl Iterator<Item = Tier> {
        [Self::Near, Self::Wide, Self::Deep].into_iter().filter(move |&tier| tier <= self)
    }
}

/// An expression, with its value on each row.
pub struct View<E, V> {
    pub expr: E,
    pub column: usize,
    pub values: Vec<Option<V>>,
}

pub type NumberView = View<Number, Decimal>;
pub type MomentView = View<Moment, Stamp>;

impl<E, V: Copy> View<E, V> {
    /// Its values on `rows`, if it has one on each.
    pub fn on(&self, rows: RowSet) -> Option<Vec<V>> {
        rows.iter().map(|row| self.values[row]).collect()
    }
}

impl NumberView {
    pub fn new(sheet: &Sheet, expr: Number, column: usize) -> Timed<Self> {
        Ok(Self { values: sheet.each(|row| sheet.number(&expr, row))?, expr, column })
    }
}

pub struct TestView {
    pub predicate: Predicate,
    pub holds: RowSet,
    /// Its place in the symbolic order.
    pub cost: u32,
}

/// What a family adds to the pool in one tier, the plainest first.
pub trait Views {
    /// Texts that substrings and lists are cut from.
    fn sources(&self, _pool: &Pool, _tier: Tier) -> Timed<Vec<TextView>> {
        Ok(Vec::new())
    }

    /// Texts that other operators take whole.
    fn texts(&self, _pool: &Pool, _tier: Tier) -> Timed<Vec<TextView>> {
        Ok(Vec::new())
    }

    fn numbers(&self, _pool: &Pool, _tier: Tier) -> Timed<Vec<NumberView>> {
        Ok(Vec::new())
    }

    /// Numbers that are already the result of a conversion. Less is done to them, since they are many.
    fn measures(&self, _pool: &Pool, _tier: Tier) -> Timed<Vec<NumberView>> {
        Ok(Vec::new())
    }

    fn moments(&self, _pool: &Pool, _tier: Tier) -> Timed<Vec<MomentView>> {
        Ok(Vec::new())
    }

    fn tests(&self, _pool: &Pool, _tier: Tier) -> Timed<Vec<TestView>> {
        Ok(Vec::new())
    }
}

/// A view that can stand on a shelf.
trait Shelved {
    /// Equal for views of which one is enough.
    fn digest(&self, known: RowSet) -> Option<u64>;
}

impl Shelved for TextView {
    fn digest(&self, known: RowSet) -> Option<u64> {
        Some(digest((self.column, known.digest(|row| self.value(row)))))
    }
}

impl<E, V: Hash> Shelved for View<E, V> {
    fn digest(&self, known: RowSet) -> Option<u64> {
        Some(digest((self.column, &self.values[..known.len()])))
    }
}

impl Shelved for TestView {
    /// Their family keeps a few of each.
    fn digest(&self, _: RowSet) -> Option<u64> {
        None
    }
}

type Maker<T> = fn(&(dyn Views + 'static), &Pool, Tier) -> Timed<Vec<T>>;

/// The views of one type, by tier.
struct Shelf<T> {
    make: Maker<T>,
    tiers: [OnceCell<Vec<Rc<T>>>; 3],
}

impl<T: Shelved> Shelf<T> {
    fn new(make: Maker<T>) -> Self {
        Self { make, tiers: Default::default() }
    }

    fn get(&self, pool: &Pool, tier: Tier) -> Timed<&[Rc<T>]> {
        self.tiers[tier as usize].get_or_try_init(|| self.gather(pool, tier)).map(Vec::as_slice)
    }

    fn gather(&self, pool: &Pool, tier: Tier) -> Timed<Vec<Rc<T>>> {
        let known = pool.sheet.known;
        let mut seen = FxHashSet::default();
        for earlier in tier.and_earlier().filter(|&earlier| earlier < tier) {
            seen.extend(self.get(pool, earlier)?.iter().filter_map(|view| view.digest(known)));
        }
        let mut views = Vec::new();
        for family in &pool.families {
            for view in (self.make)(family.as_ref(), pool, tier)? {
                if view.digest(known).is_none_or(|digest| seen.insert(digest)) {
                    views.push(Rc::new(view));
                }
            }
        }
        Ok(views)
    }

    fn up_to(&self, pool: &Pool, tier: Tier) -> Timed<Vec<Rc<T>>> {
        let mut views = Vec::new();
        for tier in tier.and_earlier() {
            views.extend_from_slice(self.get(pool, tier)?);
        }
        Ok(views)
    }
}

pub struct Pool<'a> {
    pub sheet: Sheet<'a>,
    /// What every view is made from: the cells that deduction looks at, and in a `Map`'s body the item before them.
    pub cells: Vec<Rc<TextView>>,
    /// What those look like on each row.
    pub signatures: Vec<Signature>,
    families: Vec<Rc<dyn Views>>,
    sources: Shelf<TextView>,
    texts: Shelf<TextView>,
    numbers: Shelf<NumberView>,
    measures: Shelf<NumberView>,
    parts: OnceCell<Vec<Rc<TextView>>>,
    moments: Shelf<MomentView>,
    tests: Shelf<TestView>,
}

impl<'a> Pool<'a> {
    pub fn new(sheet: Sheet<'a>, families: Vec<Rc<dyn Views>>, cells: Vec<Rc<TextView>>) -> Timed<Self> {
        let signatures = sheet.each(|row| {
            let mut signature = Signature::default();
            for cell in &cells {
                signature.add(cell.column, cell.keys(row));
            }
            signature
        })?;
        Ok(Self {
            sheet,
            cells,
            signatures,
            families,
            sources: Shelf::new(<dyn Views>::sources),
            texts: Shelf::new(<dyn Views>::texts),
            numbers: Shelf::new(<dyn Views>::numbers),
            measures: Shelf::new(<dyn Views>::measures),
            parts: OnceCell::new(),
            moments: Shelf::new(<dyn Views>::moments),
            tests: Shelf::new(<dyn Views>::tests),
        })
    }

    /// The texts to cut from that are new in `tier`. The cells lead the first.
    pub fn sources(&self, tier: Tier) -> Timed<Vec<&Rc<TextView>>> {
        let cells = if tier == Tier::Near { &self.cells[..] } else { &[] };
        Ok(cells.iter().chain(self.sources.get(self, tier)?).collect())
    }

    pub fn texts(&self, tier: Tier) -> Timed<&[Rc<TextView>]> {
        self.texts.get(self, tier)
    }

    /// Substrings of the cells: what is extracted by name, and the texts of the wide tier. The deep tier builds on them.
    pub fn parts(&self) -> Timed<&[Rc<TextView>]> {
        let gather = || {
            let extracted = self.texts(Tier::Near)?.iter().filter(|text| text.kind == TextKind::Extracted);
            Ok(extracted.chain(self.texts(Tier::Wide)?).cloned().collect())
        };
        self.parts.get_or_try_init(gather).map(Vec::as_slice)
    }

    pub fn numbers(&self, tier: Tier) -> Timed<&[Rc<NumberView>]> {
        self.numbers.get(self, tier)
    }

    pub fn numbers_up_to(&self, tier: Tier) -> Timed<Vec<Rc<NumberView>>> {
        self.numbers.up_to(self, tier)
    }

    pub fn measures(&self, tier: Tier) -> Timed<&[Rc<NumberView>]> {
        self.measures.get(self, tier)
    }

    pub fn moments(&self, tier: Tier) -> Timed<&[Rc<MomentView>]> {
        self.moments.get(self, tier)
    }

    pub fn tests(&self, tier: Tier) -> Timed<&[Rc<TestView>]> {
        self.tests.get(self, tier)
    }

    pub fn tests_up_to(&self, tier: Tier) -> Timed<Vec<Rc<TestView>>> {
        self.tests.up_to(self, tier)
    }

    /// Those of `others` that look more like an example in `chosen` than like any other of the `examples`.
    pub fn resembling(&self, chosen: RowSet, examples: RowSet, others: RowSet) -> RowSet {
        others.filter(|row| {
            let nearest =
                examples.iter().min_by_key(|&example| self.signatures[example].distance(self.signatures[row]));
            nearest.is_some_and(|example| chosen.contains(example))
        })
    }
}

/// Every cell of a narrow sheet. Of a wide one, those that share the most with the first outputs.
pub fn relevant_cells(sheet: &Sheet) -> Timed<Vec<Rc<TextView>>> {
    let mut columns: Vec<usize> = (0..sheet.scope(0).cells.len()).collect();
    if columns.len() > bounds::COLUMNS {
        sheet.effort.note(Reached::Columns);
        let scores = shared_bytes(sheet)?;
        columns.sort_by_key(|&column| Reverse(scores[column]));
        columns.truncate(bounds::COLUMNS);
        columns.sort_unstable();
    }
    let mut cells = Vec::new();
    for column in columns {
        cells.push(Rc::new(TextView::new(sheet, Expr::Cell(column as u16), TextKind::Cell, column)?));
    }
    Ok(cells)
}

/// For each column, the bytes of its words that stand in the first examples' outputs.
fn shared_bytes(sheet: &Sheet) -> Timed<Vec<usize>> {
    let mut scores = vec![0; sheet.scope(0).cells.len()];
    for row in sheet.examples.iter().take(bounds::COLUMN_EXAMPLES) {
        let output = sheet.problem.outputs[row];
        let output = output[..output.floor_char_boundary(bounds::SCANNED_CHARACTERS)].to_lowercase();
        for (score, cell) in scores.iter_mut().zip(sheet.scope(row).cells) {
            sheet.check()?;
            let words = cell.split(|c: char| !c.is_alphanumeric()).take(bounds::SCANNED_WORDS);
            *score += words.filter(|word| output.contains(&word.to_lowercase())).map(str::len).sum::<usize>();
        }
    }
    Ok(scores)
}
