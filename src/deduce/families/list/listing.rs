//! The ways to split a row into items, and the filters that can sift them.

use std::rc::Rc;

use once_cell::sync::Lazy;
use once_cell::unsync::OnceCell;
use rustc_hash::FxHashSet;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{Pool, Tier};
use crate::features::facts::TextKind;
use crate::lang::Node;
use crate::lang::{Class, Expr, List, Predicate, Token};
use crate::run::{Code, Scope};

/// The classes whose matches people treat as a list.
const ITEMS: [Class; 12] = {
    use Class::*;
    [NonSpaces, Word, Alphabets, Alphanumeric, Digits, Capital, Name, CapsWord, SignedNumber, Email, Phone, ProperCase]
};

/// Each test negated, and then as it is. The first drops blank items.
pub static FILTERS: Lazy<Vec<Predicate>> = Lazy::new(|| {
    use Class::*;
    let item = || Box::new(Expr::Item);
    let mut tests = vec![Predicate::Blank(item())];
    let held = [Digits, Alphabets, Symbols, Abbreviation, CapsWord, Lowercase];
    tests.extend(held.map(|class| Predicate::Has(item(), Token::Any(class), 1)));
    tests
        .extend([Capital, Digits, Abbreviation, Symbols].map(|class| Predicate::StartsWith(item(), Token::Any(class))));
    tests.extend([Name, Digits, Alphabets].map(|class| Predicate::Is(item(), Token::Any(class))));
    tests.extend([2, 3, 4].map(|count| Predicate::Has(item(), Token::Any(NonSpaces), count)));
    tests.extend([1, 2, 3].map(|count| Predicate::HasExactly(item(), Token::Any(NonSpaces), count)));
    tests.extend([2, 4].map(|count| Predicate::Has(item(), Token::Any(Character), count)));
    tests.push(Predicate::EndsWith(item(), Token::Any(Name)));
    tests.into_iter().flat_map(|test| [test.clone().negated(), test]).collect()
});

/// The code of the tests that are not negated.
static TESTS: Lazy<Vec<Code>> =
    Lazy::new(|| FILTERS.chunks(2).map(|pair| Code::unshared(Node::Test(&pair[1]))).collect());

/// No filter, or one of `FILTERS`.
pub type Filter = Option<&'static Predicate>;

/// A set of a row's items, by their places. Deduction aligns as many as one holds, and the runner checks the rest.
pub type ItemSet = RowSet;

/// One row's items, with what has been worked out about them.
pub struct Items {
    pub texts: Vec<String>,
    kept: OnceCell<Vec<ItemSet>>,
    /// What each common body gives for each item.
    pub changed: OnceCell<Vec<Changed>>,
}

/// What one body gives for each item.
pub struct Changed {
    pub values: Vec<Option<String>>,
    /// The `initial` of each, together.
    pub initials: u64,
}

/// A bit for the first character of a text, whatever its case. What is not ASCII could be any.
pub fn initial(text: &str) -> u64 {
    match text.as_bytes().first() {
        Some(byte) if byte.is_ascii() => 1 << (byte.to_ascii_uppercase() % 64),
        Some(_) => u64::MAX,
        None => 0,
    }
}

/// One way to split the rows.
pub struct Listing {
    pub list: List,
    /// The column that it splits, unless its items are the row's cells.
    pub column: Option<usize>,
    rows: Vec<OnceCell<Items>>,
}

impl Listing {
    fn new(sheet: &Sheet, list: List, column: Option<usize>) -> Rc<Self> {
        Rc::new(Self { list, column, rows: sheet.all.iter().map(|_| OnceCell::new()).collect() })
    }

    /// Whether its items can be blank, or have several words.
    pub fn is_compound(&self) -> bool {
        matches!(self.list, List::Cells | List::Matches(_, Token::Field(_)))
    }

    /// None, if one of them is very long.
    pub fn items(&self, sheet: &Sheet, row: usize) -> &Items {
        self.rows[row].get_or_init(|| {
            let mut texts = sheet.items(&self.list, row);
            let too_long = texts.iter().any(|item| item.len() > bounds::SCANNED_CHARACTERS);
            texts.truncate(if too_long { 0 } else { ItemSet::CAPACITY });
            Items { texts, kept: OnceCell::new(), changed: OnceCell::new() }
        })
    }

    pub fn filters(&self) -> impl Iterator<Item = Filter> + use<> {
        let about_blanks = if self.is_compound() { 0 } else { 2 };
        std::iter::once(None).chain(FILTERS[about_blanks..].iter().map(Some))
    }

    /// The items of a row that each of `filters` keeps.
    pub fn kept(&self, sheet: &Sheet, row: usize) -> &[ItemSet] {
        let items = self.items(sheet, row);
        let all = ItemSet::first(items.texts.len());
        items.kept.get_or_init(|| {
            let mut kept = vec![all];
            for test in &TESTS[usize::from(!self.is_compound())..] {
                let passing = all.filter(|at| sheet.passes(test, Scope::item(&items.texts[at])));
                kept.extend([all - passing, passing]);
            }
            kept
        })
    }

    pub fn filtered(&self, filter: Filter) -> List {
        filter.map_or_else(|| self.list.clone(), |test| List::Filter(Box::new(self.list.clone()), test.clone()))
    }
}

/// The items of `list`, each changed by `body`, with a separator between them.
pub fn joined(list: List, body: Expr, separator: &str) -> Expr {
    let changed = if body == Expr::Item { list } else { List::Map(Box::new(list), Box::new(body)) };
    Expr::Join(changed, separator.into())
}

/// The lists of the sources that are new in `tier`, and in the first tier the row's cells.
pub fn all(pool: &Pool, tier: Tier) -> Timed<Vec<Rc<Listing>>> {
    let sheet = &pool.sheet;
    let mut listings = Vec::new();
    let sources = pool.sources(tier)?.into_iter().filter(|source| source.kind != TextKind::Digits);
    for source in sources.take(bounds::LISTED_SOURCES) {
        let mut seen = FxHashSet::default();
        for matched in source.tokens(sheet)? {
            let splits = match &matched.token {
                Token::Any(class) => ITEMS.contains(class),
                other => matches!(other, Token::Field(_) | Token::WordWith(_)),
            };
            let repeats = sheet.known.any(|row| matched.on(row).len() > 1);
            if splits && repeats && seen.insert(sheet.known.digest(|row| matched.on(row))) {
                let list = List::Matches(source.expr.boxed(), matched.token.clone());
                listings.push(Listing::new(sheet, list, Some(source.column)));
            }
        }
    }
    let scope = sheet.scope(0);
    if tier == Tier::Near && scope.cells.len() > 1 && scope.item.is_none() {
        listings.push(Listing::new(sheet, List::Cells, None));
    }
    Ok(listings)
}
