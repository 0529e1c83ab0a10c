//! The group of each key, made for looking up millions.
//!
//! Most keys are short. Those are packed into integers and kept with their groups in one open table, so that finding one
//! reads a single line of memory.

use rustc_hash::FxHashMap;

use super::values::Work;
use crate::error::Result;
use crate::table::texts::Texts;

/// A short key's bytes and its length. No key is all zeros.
type Packed = [u32; 3];

#[derive(Clone, Copy, Default)]
#[repr(align(16))]
struct Slot {
    key: Packed,
    group: u32,
}

pub struct Dictionary {
    /// A power of two of them, at most half of which are taken.
    slots: Vec<Slot>,
    taken: usize,
    long: FxHashMap<Box<str>, u32>,
}

impl Default for Dictionary {
    fn default() -> Self {
        Self { slots: vec![Slot::default(); 64], taken: 0, long: FxHashMap::default() }
    }
}

/// Reads that overlap hold all the bytes, and take the same time for any length.
#[inline]
fn packed(key: &str) -> Option<Packed> {
    let bytes = key.as_bytes();
    let word = |at: usize| u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
    let length = bytes.len() as u32 + 1;
    match bytes.len() {
        0..4 => Some([bytes.iter().fold(0, |packed, &byte| packed << 8 | u32::from(byte)), 0, length]),
        4..=8 => Some([word(0), word(bytes.len() - 4), length]),
        9..=11 => Some([word(0), word(4), word(bytes.len() - 4) & !0xff | length]),
        _ => None,
    }
}

impl Dictionary {
    /// Where the search for a key begins.
    #[inline]
    fn home(&self, [a, b, c]: Packed) -> usize {
        const ODD: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xd6e8_feb8_6659_fd93];
        let mixed = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(ODD[0]);
        let mixed = (mixed ^ mixed >> 32 ^ u64::from(c)).wrapping_mul(ODD[1]);
        (mixed >> 32) as usize & (self.slots.len() - 1)
    }

    /// The place of a key's slot, or else of the empty one that it would take.
    #[inline]
    fn place(&self, key: Packed) -> usize {
        let mut place = self.home(key);
        while self.slots[place].key != key && self.slots[place].key != Packed::default() {
            place = (place + 1) & (self.slots.len() - 1);
        }
        place
    }

    pub fn get(&self, key: &str) -> Option<u32> {
        let Some(key) = packed(key) else { return self.long.get(key).copied() };
        Some(self.slots[self.place(key)]).filter(|slot| slot.key == key).map(|slot| slot.group)
    }

    /// The key's group, which is `group` if it had none.
    pub fn get_or_insert(&mut self, key: &str, group: u32) -> u32 {
        let Some(key) = packed(key) else { return *self.long.entry(key.into()).or_insert(group) };
        if 2 * self.taken >= self.slots.len() {
            self.grow();
        }
        let place = self.place(key);
        if self.slots[place].key != key {
            self.slots[place] = Slot { key, group };
            self.taken += 1;
        }
        self.slots[place].group
    }

    fn grow(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot.key != Packed::default())
        {
            let place = self.place(slot.key);
            self.slots[place] = slot;
        }
    }

    /// The group of each of these keys. `unknown` gives that of one which it does not have, and may add it.
    pub fn groups_of(
        &mut self,
        keys: &Texts,
        work: &Work,
        mut unknown: impl FnMut(&mut Self, &str) -> u32,
    ) -> Result<Vec<u32>> {
        /// Reading the first slots of so many keys before looking at any lets the processor wait for them together.
        const TOGETHER: usize = 128;
        let mut groups = Vec::with_capacity(keys.len());
        let mut firsts: Vec<(Packed, Slot)> = Vec::with_capacity(TOGETHER);
        for start in (0..keys.len()).step_by(TOGETHER) {
            work.spend(TOGETHER)?;
            let rows = start..keys.len().min(start + TOGETHER);
            firsts.clear();
            firsts.extend(rows.clone().map(|row| (packed(keys.get(row)).unwrap_or([u32::MAX; 3]), Slot::default())));
            for (key, slot) in &mut firsts {
                *slot = self.slots[self.home(*key)];
            }
            for (row, (key, slot)) in rows.zip(&firsts) {
                let known = if slot.key == *key { Some(slot.group) } else { self.get(keys.get(row)) };
                groups.push(known.unwrap_or_else(|| unknown(self, keys.get(row))));
            }
        }
        Ok(groups)
    }
}
