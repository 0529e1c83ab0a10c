//! The names of time zones.

use super::beside::is_among;

/// Those that mean one offset wherever they are used, or that RFC 2822 defines, with their minutes east of UTC.
#[rustfmt::skip]
const KNOWN: [(&str, i16); 32] = [
    ("Z", 0), ("UT", 0), ("UTC", 0), ("GMT", 0), ("EST", -300), ("EDT", -240), ("CST", -360), ("CDT", -300), ("MST", -420),
    ("MDT", -360), ("PST", -480), ("PDT", -420), ("AKST", -540), ("AKDT", -480), ("HST", -600), ("WET", 0), ("WEST", 60),
    ("CET", 60), ("CEST", 120), ("EET", 120), ("EEST", 180), ("MSK", 180), ("SAST", 120), ("SGT", 480), ("HKT", 480),
    ("JST", 540), ("KST", 540), ("AWST", 480), ("AEST", 600), ("AEDT", 660), ("NZST", 720), ("NZDT", 780),
];
/// Those that mean several offsets, by the place or the season, and rarer ones.
const OTHERS: &str = "ET CT MT PT AT IST BST AST ADT NST NDT GST IDT SST ECT ACT AET ACST ACDT BRT BRST ART CLT CLST COT PET VET \
    BOT UYT PYT WAT CAT EAT TRT IRST AFT PKT NPT MMT ICT WIB WITA WIT MYT PHT PHST MEZ MESZ MET MEST HDT FJT UZT";
/// The words that begin a zone's name in full, such as "Europe/Paris" or "Pacific Time".
const REGIONS: &str = "Africa America Asia Atlantic Australia Europe Indian Pacific Etc US Eastern Central Mountain";

pub fn offset_of(name: &[u8]) -> Option<i16> {
    KNOWN
        .iter()
        .find(|(zone, _)| {
            name == zone.as_bytes() || name.len() == 3 && name.eq_ignore_ascii_case(b"utc") && *zone == "UTC"
        })
        .map(|(_, offset)| *offset)
}

/// Whether a word names a zone whose offset is not known.
pub fn is_another(word: &[u8]) -> bool {
    let is_in_another_case = word.len() > 2 && KNOWN.iter().any(|(zone, _)| word.eq_ignore_ascii_case(zone.as_bytes()));
    is_in_another_case || word.iter().all(u8::is_ascii_uppercase) && is_among(word, OTHERS) || is_among(word, REGIONS)
}
