//! A bank's entries in the order of their values on one row.
//!
//! It is asked for a window millions of times, and mostly has nothing there. Bisecting it all would miss the cache at each step,
//! so the leading bits of a value first say which short stretch to look at.

use super::window::Window;

/// With fewer entries, there is only one stretch.
const INDEXED_ENTRIES: usize = 512;
/// Each power of two in this range is cut into 2 to the `FINE_BITS` stretches.
const POWERS: u64 = 64;
const FINE_BITS: u32 = 7;
const STRETCHES_OF_A_SIGN: usize = (POWERS as usize) << FINE_BITS;

pub struct Sorted {
    entries: Vec<(f64, usize)>,
    /// Where each stretch starts, and then where the last ends. Empty if there is only one.
    starts: Vec<u32>,
}

/// It never falls as the value rises.
#[inline]
fn stretch(value: f64) -> usize {
    const OF_THE_LEAST_POWER: u64 = (1023 - POWERS / 2) << FINE_BITS;
    let size = (value.abs().to_bits() >> (52 - FINE_BITS)).saturating_sub(OF_THE_LEAST_POWER);
    let size = size.min(STRETCHES_OF_A_SIGN as u64 - 1) as usize;
    if value < 0.0 { STRETCHES_OF_A_SIGN - 1 - size } else { STRETCHES_OF_A_SIGN + size }
}

impl Sorted {
    /// Of each entry's value. Those that are not finite are left out.
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut entries: Vec<(f64, usize)> = values.zip(0..).filter(|(value, _)| value.is_finite()).collect();
        entries.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut starts = Vec::new();
        if entries.len() >= INDEXED_ENTRIES {
            for (at, (value, _)) in (0..).zip(&entries) {
                starts.resize(stretch(*value) + 1, at);
            }
            starts.resize(2 * STRETCHES_OF_A_SIGN + 1, entries.len() as u32);
        }
        Self { entries, starts }
    }

    #[inline]
    pub fn within(&self, window: Window) -> &[(f64, usize)] {
        let near = match &self.starts[..] {
            _ if window.is_empty() => &[],
            [] => &self.entries[..],
            starts => &self.entries[starts[stretch(window.low)] as usize..starts[stretch(window.high) + 1] as usize],
        };
        let rest = &near[near.partition_point(|(value, _)| *value < window.low)..];
        let is_none = rest.first().is_none_or(|(value, _)| *value > window.high);
        if is_none { &[] } else { &rest[..rest.partition_point(|(value, _)| *value <= window.high)] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_just_the_values_in_a_window() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut value = || f64::from(rng.i8(..)) * 10f64.powi(rng.i32(-14..14));
        let values: Vec<f64> = (0..2000).map(|_| value()).chain([-0.0, f64::NAN, f64::INFINITY]).collect();
        let sorted = Sorted::of(values.iter().copied());
        let ends =
            (0..500).map(|_| (value(), value())).chain([(0.0, 0.0), (f64::NEG_INFINITY, 0.0), (5.0, f64::INFINITY)]);
        for window in ends.flat_map(|(low, high)| [Window { low, high }, Window::around(low, [0.0; 2])]) {
            let mut found = Vec::from_iter(sorted.within(window).iter().map(|(_, entry)| *entry));
            found.sort_unstable();
            let wanted = (0..values.len()).filter(|&entry| values[entry].is_finite() && window.holds(values[entry]));
            assert_eq!(found, Vec::from_iter(wanted), "{window:?}");
        }
    }
}
