//! The words that tell a table's totals and notes from its data.

use crate::text::names::words;

/// In English, and then in German, French, Spanish, Portuguese, Italian, Dutch, and other languages that sheets are often in.
const TOTALS: &str = "total totals subtotal subtotals sum average averages avg mean median \
    summe gesamt gesamtsumme zwischensumme gesamtergebnis ergebnis insgesamt durchschnitt mittelwert \
    totaux somme moyenne suma promedio totales soma média totais totale subtotale totaal subtotaal gemiddelde \
    razem ogółem celkem összesen összeg átlag summa totalt yhteensä toplam jumlah итого всего общо \
    合计 总计 小计 合計 小計 總計 平均 합계 소계";
/// These are also names and ordinary labels, so they count only alone.
const SUMMARIES: [&str; 6] = ["min", "max", "minimum", "maximum", "count", "all"];
const NOTES: &str =
    "note notes source sources remark remarks nb quelle hinweis anmerkung remarque fuente nota notas fonte bron";
const STAND_INS: [&str; 10] = ["n/a", "na", "n.a.", "#n/a", "nan", "null", "none", "tbd", "unknown", "x"];

/// How plainly a label says that its row sums others up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Ordinary,
    /// "Total sales", but also "Total Care shampoo".
    Perhaps,
    /// It ends in such a word: "Total", "North subtotal".
    Plainly,
}

pub fn label(text: &str) -> Label {
    const LONGEST: usize = 60;
    static WORDS: once_cell::sync::Lazy<rustc_hash::FxHashSet<&str>> =
        once_cell::sync::Lazy::new(|| TOTALS.split(' ').collect());
    let words = if text.len() <= LONGEST { words(text) } else { Vec::new() };
    match &words[..] {
        [.., last] if WORDS.contains(last.as_str()) => Label::Plainly,
        [only] if SUMMARIES.contains(&only.as_str()) => Label::Perhaps,
        _ if words.iter().any(|word| WORDS.contains(word.as_str())) => Label::Perhaps,
        _ => Label::Ordinary,
    }
}

/// Whether it begins as "Source: …" or "* …" does.
pub fn is_a_note(text: &str) -> bool {
    let is_announced = text
        .split_once(':')
        .is_some_and(|(start, _)| NOTES.split(' ').any(|word| start.trim().eq_ignore_ascii_case(word)));
    is_announced || text.starts_with(['*', '†'])
}

/// Whether it stands for a value that is missing.
pub fn is_a_stand_in(text: &str) -> bool {
    text.len() <= 8 && STAND_INS.iter().any(|word| text.trim().eq_ignore_ascii_case(word)) && text != "X"
}
