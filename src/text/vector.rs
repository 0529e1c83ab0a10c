//! Looking at a short text all at once, with AVX-512 where the processor has it, and else with SSE2. A mask has a bit
//! for each key, the first key's lowest.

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

/// A bit for each of the first so many bytes, up to `MOST_KEYS`.
#[inline]
fn first(bytes: usize) -> u64 {
    (1 << bytes.min(MOST_KEYS)) - 1
}

/// For each set, the mask of the keys that are in it. There are at most `MOST_KEYS`.
#[inline(always)]
#[allow(unsafe_code)]
pub fn masks<const N: usize>(keys: &[u8], sets: &[KeySet; N]) -> [u64; N] {
    assert!(keys.len() <= MOST_KEYS);
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512bw") {
        // SAFETY: the processor has the feature.
        return unsafe { x86::masks_512(keys, sets) };
    }
    #[cfg(target_arch = "x86_64")]
    return x86::masks_128(keys, sets);
    #[cfg(not(target_arch = "x86_64"))]
    masks_one_by_one(keys, sets)
}

#[cfg(any(test, not(target_arch = "x86_64")))]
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
        _ => {
            out.reserve(text.len());
            // SAFETY: there is room for the text, and it is UTF-8.
            unsafe {
                let bytes = out.as_mut_vec();
                copy_to(text.as_bytes(), bytes.as_mut_ptr().add(bytes.len()));
                bytes.set_len(bytes.len() + text.len());
            }
        }
    }
}

/// Copies `text` to the start of `out`, and returns its length.
#[inline(always)]
#[allow(unsafe_code)]
pub fn copy(text: &[u8], out: &mut [u8]) -> usize {
    let out = &mut out[..text.len()];
    // SAFETY: `out` is as long as `text`.
    unsafe { copy_to(text, out.as_mut_ptr()) };
    text.len()
}

/// `out` must have room for `text`, apart from it.
#[inline(always)]
#[allow(unsafe_code)]
unsafe fn copy_to(text: &[u8], out: *mut u8) {
    // SAFETY: the caller gives the room, and each way is taken only where its own condition holds.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        if text.len() <= MOST_KEYS && is_x86_feature_detected!("avx512bw") {
            return x86::copy_512(text, out);
        }
        match text.len() {
            1..4 => copy_in_parts::<1, 3>(text, out),
            4..=20 => copy_in_parts::<4, 5>(text, out),
            _ => out.copy_from_nonoverlapping(text.as_ptr(), text.len()),
        }
    }
}

/// Copies in parts that may overlap, so that nothing branches on the length. `text` has from `SIZE` to `SIZE * PARTS`
/// bytes, and `out` must have room for them.
#[inline(always)]
#[allow(unsafe_code)]
unsafe fn copy_in_parts<const SIZE: usize, const PARTS: usize>(text: &[u8], out: *mut u8) {
    for part in 0..PARTS {
        let at = (part * SIZE).min(text.len() - SIZE);
        // SAFETY: the part ends within the text.
        unsafe { out.add(at).copy_from_nonoverlapping(text.as_ptr().add(at), SIZE) };
    }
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
/// text, or one with a carriage return or a character that has over two bytes or no key.
#[inline]
#[allow(unsafe_code)]
pub fn decode(text: &str, table: &KeyTable, keys: &mut Vec<u8>, offsets: &mut Vec<u32>) -> bool {
    if text.len() > MOST_KEYS {
        return false;
    }
    #[cfg(target_arch = "x86_64")]
    if x86::can_compress() {
        // SAFETY: the processor has the features.
        return unsafe { x86::decode_512(text, table, keys, offsets) };
    }
    decode_by_mask(text.as_bytes(), table, keys, offsets)
}

/// A mask says where the characters start, so that nothing branches on how many bytes each has.
#[allow(unsafe_code)]
fn decode_by_mask(bytes: &[u8], table: &KeyTable, keys: &mut Vec<u8>, offsets: &mut Vec<u32>) -> bool {
    const REFUSED: KeySet = KeySet { ranges: [(0xe0, 0xff); 2], single: b'\r' };
    const SECOND_BYTES: KeySet = KeySet { ranges: [(0x80, 0xbf); 2], single: 0x80 };
    let [refused, seconds] = masks(bytes, &[REFUSED, SECOND_BYTES]);
    if refused != 0 {
        return false;
    }
    keys.clear();
    keys.reserve(MOST_KEYS + 1);
    offsets.clear();
    offsets.reserve(MOST_KEYS + 1);
    let key_room = &mut keys.spare_capacity_mut()[..=MOST_KEYS];
    let offset_room = &mut offsets.spare_capacity_mut()[..=MOST_KEYS];
    let (mut starts, mut count) = (first(bytes.len()) & !seconds, 0);
    while starts != 0 {
        let at = starts.trailing_zeros() as usize;
        let (lead, is_pair) = (usize::from(bytes[at]), !bytes[at].is_ascii());
        let paired = (lead & 0x1f) << 6 | usize::from(bytes[at + usize::from(is_pair)] & 0x3f);
        let key = table[std::hint::select_unpredictable(is_pair, paired, lead)];
        if key == NO_KEY {
            return false;
        }
        key_room[count].write(key);
        offset_room[count].write(at as u32);
        starts &= starts - 1;
        count += 1;
    }
    offset_room[count].write(bytes.len() as u32);
    // SAFETY: so many entries were written.
    unsafe {
        keys.set_len(count);
        offsets.set_len(count + 1);
    }
    true
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::*;

    use super::{KeySet, KeyTable, NO_KEY, first};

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

    /// Every x86-64 processor has this unit, so this is inlined where the sets are constants.
    #[inline(always)]
    pub fn masks_128<const N: usize>(keys: &[u8], sets: &[KeySet; N]) -> [u64; N] {
        let (mut masks, mut at) = ([0; N], 0);
        while at < keys.len() {
            // SAFETY: SSE2 is part of x86-64.
            unsafe {
                let all = _mm_set_epi64x(eight(keys, at + 8) as i64, eight(keys, at) as i64);
                for (mask, set) in masks.iter_mut().zip(sets) {
                    let mut found = _mm_cmpeq_epi8(all, _mm_set1_epi8(set.single as i8));
                    for (low, high) in set.ranges {
                        let above = _mm_sub_epi8(all, _mm_set1_epi8(low as i8));
                        let held = _mm_min_epu8(above, _mm_set1_epi8((high - low) as i8));
                        found = _mm_or_si128(found, _mm_cmpeq_epi8(held, above));
                    }
                    *mask |= u64::from(_mm_movemask_epi8(found) as u16) << at;
                }
            }
            at += 16;
        }
        for mask in &mut masks {
            *mask &= first(keys.len());
        }
        masks
    }

    /// The eight keys from `at`, with anything in place of those past the end. It reads nothing past the end.
    #[inline(always)]
    fn eight(keys: &[u8], at: usize) -> u64 {
        let from = at.min(keys.len().wrapping_sub(8));
        match keys.get(from..).and_then(<[u8]>::first_chunk) {
            Some(&word) => u64::from_le_bytes(word).wrapping_shr(8 * (at - from) as u32),
            None if at == 0 => fewer_than_eight(keys),
            None => 0,
        }
    }

    #[inline(never)]
    fn fewer_than_eight(keys: &[u8]) -> u64 {
        keys.iter().rev().fold(0, |word, &key| word << 8 | u64::from(key))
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
    fn every_unit_gives_the_same() {
        let mut rng = fastrand::Rng::with_seed(1);
        let sets = [KeySet::of(0), KeySet::of(0x84), KeySet { ranges: [(b'A', b'Z'), (0x80, 0x82)], single: b' ' }];
        let (mut appended, mut pushed) = (String::new(), String::new());
        for length in (0..=MOST_KEYS).cycle().take(2000) {
            let keys: Vec<u8> = (0..length).map(|_| rng.u8(..0x88)).collect();
            assert_eq!(masks(&keys, &sets), masks_one_by_one(&keys, &sets));
            #[cfg(target_arch = "x86_64")]
            assert_eq!(x86::masks_128(&keys, &sets), masks_one_by_one(&keys, &sets));
            let text: String = keys.into_iter().map(char::from).collect();
            append(&mut appended, &text);
            pushed.push_str(&text);
        }
        assert!(appended == pushed);
    }

    #[test]
    fn every_way_of_decoding_finds_the_characters() {
        let mut rng = fastrand::Rng::with_seed(1);
        let table: KeyTable = std::array::from_fn(|code| if code < 0x80 { code as u8 } else { (code % 251) as u8 });
        let (mut keys, mut offsets) = (Vec::new(), Vec::new());
        for length in (0..=MOST_KEYS / 2).cycle().take(2000) {
            let text: String = (0..length).map(|_| if rng.bool() { rng.char(' '..'\u{800}') } else { 'a' }).collect();
            let wanted_keys: Vec<u8> = text.chars().map(|character| table[character as usize]).collect();
            let starts = text.char_indices().map(|(at, _)| at as u32);
            let wanted_offsets: Vec<u32> = starts.chain([text.len() as u32]).collect();
            assert!(decode(&text, &table, &mut keys, &mut offsets));
            assert_eq!((&keys, &offsets), (&wanted_keys, &wanted_offsets));
            assert!(decode_by_mask(text.as_bytes(), &table, &mut keys, &mut offsets));
            assert_eq!((&keys, &offsets), (&wanted_keys, &wanted_offsets));
        }
        for refused in ["é\r", "é€"] {
            assert!(!decode_by_mask(refused.as_bytes(), &table, &mut keys, &mut offsets));
        }
        assert!(!decode_by_mask("é".as_bytes(), &[NO_KEY; 0x800], &mut keys, &mut offsets));
    }
}
