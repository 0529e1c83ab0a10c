//! Things that are costly to make and depend only on their index. They are made ahead of need, on every core.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use crate::paper::data::{Split, stream};

/// The most that are made ahead. Some take far longer than others, so many are needed to keep the cores busy.
const AHEAD: u64 = 512;

pub struct Stock<T> {
    seed: u64,
    batch: u64,
    /// How many of a batch are new. The others are drawn again from the latest `window`.
    fresh: u64,
    window: u64,
    kept: FxHashMap<u64, T>,
}

pub fn make_all<T: Send>(indices: &[u64], make: impl Fn(u64) -> T + Sync) -> Vec<(u64, T)> {
    let next = AtomicUsize::new(0);
    let work = || {
        let taken = std::iter::from_fn(|| indices.get(next.fetch_add(1, Ordering::Relaxed)));
        taken.map(|&index| (index, make(index))).collect::<Vec<_>>()
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut made: Vec<(u64, T)> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    made.sort_by_key(|(index, _)| *index);
    made
}

impl<T: Send> Stock<T> {
    pub fn new(seed: u64, batch: u64, fresh: u64, window: u64) -> Self {
        Self { seed, batch, fresh, window, kept: FxHashMap::default() }
    }

    /// It depends on the seed and the step alone, so a run resumes exactly.
    pub fn batch(&mut self, step: u64, make: impl Fn(u64) -> T + Sync) -> Vec<&T> {
        let end = (step + 1) * self.fresh;
        let latest: Range<u64> = end.saturating_sub(self.window)..end;
        let mut rng = stream(!self.seed, Split::Train, step);
        let again = (self.fresh..self.batch).map(|_| rng.u64(latest.clone()));
        let indices: Vec<u64> = (end - self.fresh..end).chain(again).collect();
        for old in latest.start.saturating_sub(self.fresh)..latest.start {
            self.kept.remove(&old);
        }
        let mut missing: Vec<u64> = indices.iter().copied().filter(|index| !self.kept.contains_key(index)).collect();
        if missing.contains(&(end - 1)) {
            missing.extend(end..end + AHEAD.min(end / 4));
        }
        missing.sort_unstable();
        missing.dedup();
        if !missing.is_empty() {
            self.kept.extend(make_all(&missing, make));
        }
        indices.iter().map(|index| &self.kept[index]).collect()
    }
}
