//! Random choices.

use fastrand::Rng;

pub fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// One of the alternatives between bars.
pub fn one_of<'a>(rng: &mut Rng, alternatives: &'a str) -> &'a str {
    alternatives.split('|').nth(rng.usize(..=alternatives.matches('|').count())).unwrap_or_default()
}

pub fn weighted<T: Copy>(rng: &mut Rng, items: &[(u32, T)]) -> T {
    let mut ticket = rng.u32(..items.iter().map(|item| item.0).sum::<u32>());
    for &(weight, item) in items {
        match ticket.checked_sub(weight) {
            Some(left) => ticket = left,
            None => return item,
        }
    }
    unreachable!("the ticket is below the sum of the weights")
}

/// The source of a column's choices, which also knows how many rows are wanted.
pub struct Dice {
    rng: Rng,
    pub rows: usize,
}

impl Dice {
    pub fn new(rng: &mut Rng, rows: usize) -> Self {
        Self { rng: rng.fork(), rows }
    }
}

impl std::ops::Deref for Dice {
    type Target = Rng;
    fn deref(&self) -> &Rng {
        &self.rng
    }
}

impl std::ops::DerefMut for Dice {
    fn deref_mut(&mut self) -> &mut Rng {
        &mut self.rng
    }
}
