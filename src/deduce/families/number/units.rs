//! The conversions between known units that take some numbers into their windows.

use once_cell::sync::Lazy;
use rust_decimal::Decimal;
use strum::VariantArray;

use crate::algebra::window::Window;
use crate::deduce::cursor::Cursor;
use crate::lang::Unit;
use crate::text::locale::words;
use crate::values::arithmetic::roughly;

/// `to = slope · from + offset`
pub struct Conversion {
    pub from: Unit,
    pub to: Unit,
    slope: f64,
    offset: f64,
}

/// Those that are a power of ten are left to `Scale`.
static CONVERSIONS: Lazy<Vec<Conversion>> = Lazy::new(|| {
    let mut all = Vec::new();
    for &from in Unit::VARIANTS {
        for to in from.dimension().units() {
            let slope = roughly(from.size()) / roughly(to.size());
            let offset = from.convert(Decimal::ZERO, to).map_or(0.0, roughly);
            if (slope.log10() - slope.log10().round()).abs() > 1e-9 || offset != 0.0 {
                all.push(Conversion { from, to, slope, offset });
            }
        }
    }
    all
});

impl Conversion {
    /// Whether the pivot's row names the first unit, and its output the second.
    pub fn is_named(&self, cursor: &Cursor) -> (bool, bool) {
        let names = |text: &str, unit: Unit| {
            let starts = words(text).map(|(at, _)| at).chain(text.find(['°', '"', '\'']));
            starts
                .take(crate::bounds::SCANNED_WORDS)
                .any(|at| unit.dimension().unit_at(&text[at..]).is_some_and(|found| found.0 == unit))
        };
        (cursor.pool.cells.iter().any(|cell| names(cell.str(cursor.pivot), self.from)), names(cursor.ahead(), self.to))
    }

    pub fn is_like(&self, other: &Self) -> bool {
        (self.slope / other.slope - 1.0).abs() < 1e-12 && self.offset == other.offset
    }
}

pub fn fitting<'a>(xs: &'a [f64], windows: &'a [Window]) -> impl Iterator<Item = &'static Conversion> + 'a {
    CONVERSIONS.iter().filter(move |c| xs.iter().zip(windows).all(|(x, window)| window.holds(c.slope * x + c.offset)))
}
