//! What is said on standard error. It may quote a table's cells, so nothing in it may steer the terminal.

use std::io::Write;

/// As `eprintln!`, but safe to read, and silent if nobody is reading.
macro_rules! say {
    ($($arguments:tt)*) => { $crate::terminal::write(&(format!($($arguments)*) + "\n")) };
}
pub(crate) use say;

pub fn write(text: &str) {
    // The table matters more than the remarks on it.
    std::io::stderr().write_all(harmless(text).as_bytes()).unwrap_or_default();
}

/// With escapes for control characters, and for those that change the direction of a line.
fn harmless(text: &str) -> String {
    let steers = |c: char| {
        c.is_control() && c != '\n'
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
    };
    text.chars().map(|c| if steers(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}
