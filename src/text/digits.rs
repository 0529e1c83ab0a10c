//! Reading and writing up to eight digits at once, as the bytes of one machine word. The first digit is the lowest byte.

use super::vector::append_ascii;

pub const MOST_DIGITS: usize = 8;

/// The same value in every byte.
pub const fn each(byte: u8) -> u64 {
    0x0101_0101_0101_0101 * byte as u64
}

/// `None` unless there are from one to eight bytes, and all are digits.
#[inline(always)]
pub fn read(text: &[u8]) -> Option<u32> {
    let count = text.len();
    // Pieces that overlap cover any length without a loop.
    let bytes = match count {
        1..4 => {
            u64::from(text[0])
                | u64::from(text[count / 2]) << (count / 2 * 8)
                | u64::from(text[count - 1]) << (8 * count - 8)
        }
        4..=MOST_DIGITS => {
            let [head, tail] =
                [text.first_chunk()?, text.last_chunk()?].map(|four| u64::from(u32::from_le_bytes(*four)));
            head | tail << (8 * count - 32)
        }
        _ => return None,
    };
    let digits = (bytes ^ each(b'0')) << (64 - 8 * count);
    if (digits.wrapping_add(each(0x80 - 10)) | digits) & each(0x80) != 0 {
        return None;
    }
    // Neighbours are joined: into pairs, into fours, and into one.
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(fours as u32 * 10_000 + (fours >> 32) as u32)
}

/// From "00" to "99".
static PAIRS: [u16; 100] = {
    let (mut pairs, mut value) = ([0; 100], 0);
    while value < 100 {
        pairs[value as usize] = u16::from_le_bytes([b'0' + value / 10, b'0' + value % 10]);
        value += 1;
    }
    pairs
};

/// A text of up to eight bytes. What lies beyond its length does not count.
#[derive(Clone, Copy, Default)]
pub struct Word {
    bytes: u64,
    length: usize,
}

impl Word {
    pub fn of(text: &str) -> Option<Self> {
        let mut bytes = [0; 8];
        bytes.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        Some(Self { bytes: u64::from_le_bytes(bytes), length: text.len() })
    }

    /// A value of up to eight digits, with zeros in front up to `fewest`.
    #[inline(always)]
    pub fn of_digits(value: u32, fewest: usize) -> Self {
        if let (2, Some(&pair)) = (fewest, PAIRS.get(value as usize)) {
            return Self { bytes: pair.into(), length: 2 };
        }
        // The reverse of reading. Each multiplication and shift divides every part at once, by 100 and then by 10.
        let fours = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
        let hundreds = (fours * 10_486) >> 20 & 0x0000_007f_0000_007f;
        let pairs = hundreds | (fours - 100 * hundreds) << 16;
        let tens = (pairs * 103) >> 10 & 0x000f_000f_000f_000f;
        let digits = tens | (pairs - 10 * tens) << 8;
        let length = (MOST_DIGITS - digits.trailing_zeros() as usize / 8).max(fewest).clamp(1, MOST_DIGITS);
        Self { bytes: (digits | each(b'0')) >> (64 - 8 * length), length }
    }

    /// With a byte in front, for which there must be room.
    #[inline(always)]
    pub fn after(self, first: u8) -> Self {
        Self { bytes: self.bytes << 8 | u64::from(first), length: self.length + 1 }
    }

    /// All but its last `count` bytes, and those. There are more than that.
    #[inline(always)]
    pub fn split_end(self, count: usize) -> [Self; 2] {
        let length = self.length - count;
        [Self { length, ..self }, Self { bytes: self.bytes.unbounded_shr(8 * length as u32), length: count }]
    }

    pub fn len(self) -> usize {
        self.length
    }

    /// Writes over the first eight bytes of `out`, and returns how many count.
    #[inline(always)]
    pub fn write(self, out: &mut [u8]) -> usize {
        out[..8].copy_from_slice(&self.bytes.to_le_bytes());
        self.length
    }
}

/// Appends `Word::of_digits`.
#[inline(always)]
pub fn write(value: u32, fewest: usize, out: &mut String) {
    let word = Word::of_digits(value, fewest);
    append_ascii(out, word.bytes, word.length);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_read_and_written_as_the_standard_library_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for value in (0..20_000).chain((0..20_000).map(|_| rng.u32(..100_000_000))).chain([99_999_999]) {
            let (fewest, mut text) = (value as usize % 9, String::new());
            write(value, fewest, &mut text);
            assert_eq!(text, format!("{value:0fewest$}"));
            assert_eq!(read(text.as_bytes()), Some(value));
        }
        for text in ["", "123456789", "12:4", "/", "1 ", "é1"] {
            assert_eq!(read(text.as_bytes()), None);
        }
    }
}
