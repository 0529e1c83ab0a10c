//! The digits of other scripts.

/// The zeros of the scripts whose digits are in everyday use. Each has its other nine straight after it.
const ZEROS: [char; 20] =
    ['0', '٠', '۰', '०', '০', '੦', '૦', '୦', '௦', '౦', '೦', '൦', '๐', '໐', '༠', '၀', '០', '᠐', '߀', '０'];

/// The zero of the script that a digit is of.
pub fn zero_of(digit: char) -> Option<char> {
    ZEROS.into_iter().find(|&zero| u32::from(digit).checked_sub(zero.into()).is_some_and(|value| value < 10))
}
