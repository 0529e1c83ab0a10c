//! Looking at a short text all at once, with the widest vector unit that the processor has. A mask has a bit for each
//! key, the first key's lowest.

/// The longest text that has masks. One bit is spare, for the place after its last key.
pub const MOST_KEYS: usize = 63;

/// The keys that are in one of two ranges, given by their ends, or are one further key.
#[derive(Clone, Copy)]
pub struct KeySet {
    pub ranges: [(u8, u8); 2],
    pub single: u8,
}

impl KeySet {
    pub const fn of(key: u8) -> Self {
        Self { ranges: [(key, key); 2], single: key }
    }
}

/// For each set, the mask of the keys that are in it. There are at most `MOST_KEYS`.
#[inline]
#[allow(unsafe_code)]
pub fn masks<const N: usize>(keys: &[u8], sets: &[KeySet; N]) -> [u64; N] {
    assert!(keys.len() <= MOST_KEYS);
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512bw") {
        // SAFETY: the processor has the feature.
        return unsafe { x86::masks_512(keys, sets) };
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: as above.
        return unsafe { x86::masks_256(keys, sets) };
    }
    masks_one_by_one(keys, sets)
}

fn masks_one_by_one<const N: usize>(keys: &[u8], sets: &[KeySet; N]) -> [u64; N] {
    sets.map(|set| {
        let holds = |key: u8| key == set.single || set.ranges.iter().any(|&(low, high)| (low..=high).contains(&key));
        keys.iter().rev().fold(0, |mask, &key| mask << 1 | u64::from(holds(key)))
    })
}

/// `push_str`, without a call or a branch on the length where the text is short.
#[inline(always)]
#[allow(unsafe_code)]
pub fn append(out: &mut String, text: &str) {
    match *text.as_bytes() {
        [] => {}
        [byte] => out.push(char::from(byte & 0x7f)),
        #[cfg(target_arch = "x86_64")]
        _ if text.len() <= MOST_KEYS && is_x86_feature_detected!("avx512bw") => {
            out.reserve(text.len());
            // SAFETY: the processor has the feature, there is room for the text, and it is UTF-8.
            unsafe {
                let bytes = out.as_mut_vec();
                x86::copy_512(text.as_bytes(), bytes.as_mut_ptr().add(bytes.len()));
                bytes.set_len(bytes.len() + text.len());
            }
        }
        _ => out.push_str(text),
    }
}

/// Copies `text` to the start of `out`, and returns its length.
#[inline(always)]
#[allow(unsafe_code)]
pub fn copy(text: &[u8], out: &mut [u8]) -> usize {
    let out = &mut out[..text.len()];
    #[cfg(target_arch = "x86_64")]
    if text.len() <= MOST_KEYS && is_x86_feature_detected!("avx512bw") {
        // SAFETY: the processor has the feature, and `out` is as long as `text`.
        unsafe { x86::copy_512(text, out.as_mut_ptr()) };
        return text.len();
    }
    out.copy_from_slice(text);
    text.len()
}

/// Appends the first `count` of eight ASCII characters, of which the first is the lowest byte.
#[inline(always)]
#[allow(unsafe_code)]
pub fn append_ascii(out: &mut String, characters: u64, count: usize) {
    out.reserve(8);
    // SAFETY: there is room for eight bytes, and every one is ASCII.
    unsafe {
        let bytes = out.as_mut_vec();
        bytes.as_mut_ptr().add(bytes.len()).cast::<[u8; 8]>().write((characters & 0x7f7f_7f7f_7f7f_7f7f).to_le_bytes());
        bytes.set_len(bytes.len() + count.min(8));
    }
}

/// The key of each character of up to two bytes. `NO_KEY` stands for none.
pub type KeyTable = [u8; 0x800];
pub const NO_KEY: u8 = u8::MAX;

/// Sets the key and the offset of each character, and then the text's length. It gives up, and returns false, for a long
/// text, one with a carriage return or a character that has over two bytes or no key, or without a unit for the job.
#[inline]
#[allow(unsafe_code, unused_variables)]
pub fn decode(text: &str, table: &KeyTable, keys: &mut Vec<u8>, offsets: &mut Vec<u32>) -> bool {
    #[cfg(target_arch = "x86_64")]
    if text.len() <= MOST_KEYS && x86::can_compress() {
        // SAFETY: the processor has the features.
        return unsafe { x86::decode_512(text, table, keys, offsets) };
    }
    false
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::*;

    use super::{KeySet, KeyTable, MOST_KEYS, NO_KEY};

    /// A bit for each of the first so many bytes, up to `MOST_KEYS`.
    #[inline]
    fn first(bytes: usize) -> u64 {
        (1 << bytes.min(MOST_KEYS)) - 1
    }

    #[target_feature(enable = "avx512bw")]
    pub fn masks_512<const N: usize>(keys: &[u8], sets: &[KeySet; N]) -> [u64; N] {
        let present = first(keys.len());
        // SAFETY: only the bytes of the mask are read, and those are in `keys`.
        let all = unsafe { _mm512_maskz_loadu_epi8(present, keys.as_ptr().cast()) };
        let mut masks = [0; N];
        for (mask, set) in masks.iter_mut().zip(sets) {
            *mask = _mm512_cmpeq_epi8_mask(all, _mm512_set1_epi8(set.single as i8));
            for (low, high) in set.ranges {
                let above = _mm512_sub_epi8(all, _mm512_set1_epi8(low as i8));
                *mask |= _mm512_cmple_epu8_mask(above, _mm512_set1_epi8((high - low) as i8));
            }
            *mask &= present;
        }
        masks
    }

    #[target_feature(enable = "avx2")]
    pub fn masks_256<const N: usize>(keys: &[u8], sets: &[KeySet; N]) -> [u64; N] {
        let mut masks = [0; N];
        for (index, chunk) in keys.chunks(32).enumerate() {
            let mut padded = [0u8; 32];
            padded[..chunk.len()].copy_from_slice(chunk);
            // SAFETY: `padded` is as long as a vector.
            let all = unsafe { _mm256_loadu_si256(padded.as_ptr().cast()) };
            for (mask, set) in masks.iter_mut().zip(sets) {
                let mut found = _mm256_cmpeq_epi8(all, _mm256_set1_epi8(set.single as i8));
                for (low, high) in set.ranges {
                    let above = _mm256_sub_epi8(all, _mm256_set1_epi8(low as i8));
                    let held = _mm256_min_epu8(above, _mm256_set1_epi8((high - low) as i8));
                    found = _mm256_or_si256(found, _mm256_cmpeq_epi8(held, above));
                }
                *mask |= (u64::from(_mm256_movemask_epi8(found) as u32) & first(chunk.len())) << (32 * index);
            }
        }
        masks
    }

    #[inline]
    pub fn can_compress() -> bool {
        is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("popcnt")
    }

    /// Each second byte looks up its character's key, among the 128 that its first byte chooses. Then the first
    /// bytes are squeezed out.
    #[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,popcnt")]
    pub fn decode_512(text: &str, table: &KeyTable, keys: &mut Vec<u8>, offsets: &mut Vec<u32>) -> bool {
        const PLACES: [u8; 64] = {
            let (mut places, mut at) = ([0; 64], 0);
            while at < 64 {
                (places[at], at) = (at as u8, at + 1);
            }
            places
        };
        let (present, splat) = (first(text.len()), |byte: u8| _mm512_set1_epi8(byte as i8));
        // SAFETY: only the bytes of the mask are read, and those are in `text`.
        let bytes = unsafe { _mm512_maskz_loadu_epi8(present, text.as_ptr().cast()) };
        if _mm512_cmpge_epu8_mask(bytes, splat(0xe0)) | _mm512_cmpeq_epi8_mask(bytes, splat(b'\r')) != 0 {
            return false;
        }
        let firsts = _mm512_cmpge_epu8_mask(bytes, splat(0xc0));
        let low = _mm512_and_si512(bytes, splat(0x3f));
        let indices = _mm512_mask_add_epi8(low, _mm512_test_epi8_mask(bytes, splat(1)) << 1, low, splat(0x40));
        let (mut found, mut waiting) = (bytes, firsts);
        while waiting != 0 {
            let pair = text.as_bytes()[waiting.trailing_zeros() as usize] & 0xfe;
            let alike = _mm512_cmpeq_epi8_mask(_mm512_and_si512(bytes, splat(0xfe)), splat(pair));
            let entries = table[usize::from(pair & 0x1f) << 6..][..128].as_ptr();
            // SAFETY: the entries are two vectors long.
            let halves = unsafe { [_mm512_loadu_si512(entries.cast()), _mm512_loadu_si512(entries.add(64).cast())] };
            found = _mm512_mask_mov_epi8(found, alike << 1, _mm512_permutex2var_epi8(halves[0], indices, halves[1]));
            waiting &= !alike;
        }
        if _mm512_cmpeq_epi8_mask(found, splat(NO_KEY)) != 0 {
            return false;
        }
        let count = (present & !firsts).count_ones() as usize;
        keys.clear();
        keys.reserve(64);
        offsets.clear();
        offsets.reserve(64);
        // SAFETY: both have room for 64 entries. There are at most 63 keys, and all that is kept has been written.
        unsafe {
            _mm512_storeu_si512(keys.as_mut_ptr().cast(), _mm512_maskz_compress_epi8(!firsts, found));
            keys.set_len(count);
            let mut starts = _mm512_maskz_compress_epi8(!(firsts << 1), _mm512_loadu_si512(PLACES.as_ptr().cast()));
            for at in (0..=count.max(31)).step_by(16) {
                _mm512_storeu_si512(
                    offsets.as_mut_ptr().add(at).cast(),
                    _mm512_cvtepu8_epi32(_mm512_castsi512_si128(starts)),
                );
                starts = _mm512_alignr_epi32::<4>(starts, starts);
            }
            offsets.set_len(count + 1);
        }
        true
    }

    /// `text` has at most `MOST_KEYS` bytes, and `out` must have room for them.
    #[target_feature(enable = "avx512bw")]
    pub unsafe fn copy_512(text: &[u8], out: *mut u8) {
        let present = first(text.len());
        // SAFETY: only the bytes of the mask are read and written.
        unsafe { _mm512_mask_storeu_epi8(out.cast(), present, _mm512_maskz_loadu_epi8(present, text.as_ptr().cast())) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[allow(unsafe_code)]
    fn every_unit_gives_the_same() {
        let mut rng = fastrand::Rng::with_seed(1);
        let sets = [KeySet::of(0), KeySet::of(0x84), KeySet { ranges: [(b'A', b'Z'), (0x80, 0x82)], single: b' ' }];
        let (mut appended, mut pushed) = (String::new(), String::new());
        for length in (0..=MOST_KEYS).cycle().take(2000) {
            let keys: Vec<u8> = (0..length).map(|_| rng.u8(..0x88)).collect();
            assert_eq!(masks(&keys, &sets), masks_one_by_one(&keys, &sets));
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") {
                assert_eq!(unsafe { x86::masks_256(&keys, &sets) }, masks_one_by_one(&keys, &sets));
            }
            let text: String = keys.into_iter().map(char::from).collect();
            append(&mut appended, &text);
            pushed.push_str(&text);
        }
        assert!(appended == pushed);
    }
}
