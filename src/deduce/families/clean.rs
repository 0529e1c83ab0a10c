//! Cleanings: of a cell or a part of one, and as texts that substrings are cut from.

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::facts::TextKind;
use crate::features::rules::Rule;
use crate::lang::{Clean, Expr};
use crate::text::keys::{DIGIT, is};
use crate::text::script::zero_of;

/// Those that a column may need although its examples do not show it.
const USUAL: [Clean; 5] = [Clean::Trim, Clean::Squeeze, Clean::KeepDigits, Clean::KeepLetters, Clean::KeepAlphanumeric];
/// Those that change nothing in ASCII, with the kind of their texts.
const OF_OTHER_SCRIPTS: [(Clean, TextKind); 2] =
    [(Clean::Normalize, TextKind::Normalized), (Clean::StripAccents, TextKind::Unaccented)];

/// Those that are tried only where the outputs show them.
const CONVERSIONS: [Clean; 25] = {
    use Clean::*;
    [
        Normalize,
        StripAccents,
        SpellUmlauts,
        TurkishUpper,
        TurkishLower,
        TurkishTitle,
        SwapCase,
        Reverse,
        PercentEncode,
        PercentDecode,
        FormEncode,
        FormDecode,
        EncodeUrl,
        HtmlEscape,
        HtmlUnescape,
        StripTags,
        SplitWords,
        CamelCase,
        PascalCase,
        SnakeCase,
        KebabCase,
        Slug,
        Base64Encode,
        Base64Decode,
        Unescape,
    ]
};

pub struct Cleanings;

impl Views for Cleanings {
    fn sources(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let sheet = &pool.sheet;
        let mut views = Vec::new();
        let writes_digits = sheet.examples.any(|row| sheet.problem.outputs[row].contains(char::is_numeric));
        for cell in pool.cells.iter().filter(|_| tier == Tier::Near) {
            if writes_digits && sheet.known.any(|row| bounds::SCATTERED_RUNS.contains(&digit_runs(cell.keys(row)))) {
                views.extend(changed(sheet, cell, Clean::KeepDigits, TextKind::Digits, sheet.known)?);
            }
            // Without an example that shows it, dropping accents is never what a person means.
            for (clean, kind) in OF_OTHER_SCRIPTS.into_iter().filter(|_| !is_ascii(sheet, cell)) {
                views.extend(changed(sheet, cell, clean, kind, sheet.examples)?);
            }
            for clean in recodings(sheet, cell) {
                views.extend(changed(sheet, cell, clean, TextKind::Recoded, sheet.examples)?);
            }
            views.extend(in_ascii_digits(sheet, cell)?);
        }
        Ok(views)
    }

    fn texts(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let mut views = Vec::new();
        match tier {
            Tier::Near => {
                for cell in &pool.cells {
                    of_cell(&pool.sheet, cell, &mut views)?;
                    converted(&pool.sheet, cell, &mut views)?;
                }
            }
            Tier::Wide => {}
            Tier::Deep => {
                for part in pool.parts()? {
                    shown(&pool.sheet, part, USUAL.into_iter().chain(CONVERSIONS), &mut views)?;
                }
            }
        }
        Ok(views)
    }
}

impl Family for Cleanings {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        proposals.offer_texts(Rule::Cleaned, TextKind::Cleaned)
    }
}

fn of_cell(sheet: &Sheet, cell: &TextView, views: &mut Vec<TextView>) -> Timed<()> {
    let mut bases = Vec::new();
    for (clean, _) in OF_OTHER_SCRIPTS.into_iter().filter(|_| !is_ascii(sheet, cell)) {
        bases.extend(changed(sheet, cell, clean, TextKind::Cleaned, sheet.known)?);
    }
    let mut further = Vec::new();
    for base in [cell].into_iter().chain(&bases) {
        for clean in USUAL {
            further.extend(changed(sheet, base, clean, TextKind::Cleaned, sheet.known)?);
        }
    }
    views.extend(bases.into_iter().chain(further));
    Ok(())
}

/// `base` after a cleaning, if that changes it on one of the `evidence` rows.
fn changed(sheet: &Sheet, base: &TextView, clean: Clean, kind: TextKind, evidence: RowSet) -> Timed<Option<TextView>> {
    let mut scratch = String::new();
    for row in evidence.iter() {
        sheet.pace(row)?;
        scratch.clear();
        clean.write(&base.text(row), &mut scratch);
        if scratch != base.str(row) {
            return base.derive(sheet, base.expr.clone().cleaned(clean), kind).map(Some);
        }
    }
    Ok(None)
}

/// Whether a cleaning could change this text in a way that no plainer one does.
fn may_matter(clean: Clean, text: &str) -> bool {
    use Clean::*;
    match clean {
        Normalize | StripAccents | SpellUmlauts => !text.is_ascii(),
        TurkishUpper | TurkishLower | TurkishTitle => text.contains(['i', 'I', 'İ']),
        PercentDecode => text.contains('%'),
        FormDecode => text.contains(['%', '+']),
        HtmlUnescape => text.contains('&'),
        StripTags => text.contains('<'),
        PercentEncode | FormEncode | EncodeUrl | HtmlEscape => !text.bytes().all(|byte| byte.is_ascii_alphanumeric()),
        SwapCase => text.contains(char::is_uppercase) && text.contains(char::is_lowercase),
        Reverse | Base64Encode | Base64Decode => text.len() >= bounds::SCRAP,
        Unescape => text.contains('\\'),
        SplitWords | CamelCase | PascalCase | SnakeCase | KebabCase | Slug => {
            text.contains(char::is_alphabetic) && text.chars().skip(1).any(|c| !c.is_lowercase())
        }
        _ => true,
    }
}

/// Adds `base` after each of the cleanings that the outputs show.
fn shown(
    sheet: &Sheet,
    base: &TextView,
    cleanings: impl Iterator<Item = Clean>,
    views: &mut Vec<TextView>,
) -> Timed<()> {
    let is_turkish =
        sheet.examples.any(|row| sheet.problem.outputs[row].contains(['İ', 'ı']) || base.str(row).contains('İ'));
    let mut scratch = String::new();
    for clean in cleanings {
        let needs_turkish = matches!(clean, Clean::TurkishUpper | Clean::TurkishLower | Clean::TurkishTitle);
        if needs_turkish && !is_turkish || !sheet.examples.any(|row| may_matter(clean, base.str(row))) {
            continue;
        }
        // Most fail at once, and need no expression.
        let is_shown = sheet.shows(|row| {
            scratch.clear();
            clean.write(&base.text(row), &mut scratch).map(|()| scratch.clone())
        })?;
        if is_shown {
            views.extend(base.derive_if_shown(sheet, base.expr.clone().cleaned(clean), TextKind::Cleaned)?);
        }
    }
    Ok(())
}

/// The conversions of a cell, those that follow the stripping of its tags, and its digits in the outputs' script.
fn converted(sheet: &Sheet, cell: &TextView, views: &mut Vec<TextView>) -> Timed<()> {
    shown(sheet, cell, CONVERSIONS.into_iter(), views)?;
    if sheet.examples.any(|row| cell.str(row).contains('<')) {
        let stripped = cell.derive(sheet, cell.expr.clone().cleaned(Clean::StripTags), TextKind::Cleaned)?;
        shown(sheet, &stripped, [Clean::HtmlUnescape, Clean::Squeeze].into_iter(), views)?;
    }
    let is_foreign = |zero: &char| *zero != '0' || has_other_digits(sheet, cell);
    if let Some(zero) = sheet.problem.outputs[0].chars().find_map(zero_of).filter(is_foreign) {
        views.extend(cell.derive_if_shown(sheet, Expr::Script(cell.expr.boxed(), zero), TextKind::Cleaned)?);
    }
    Ok(())
}

/// The conversions that substrings are cut from: those whose work is likely to show in the outputs.
fn recodings(sheet: &Sheet, cell: &TextView) -> Vec<Clean> {
    let written = |marks: &[char]| sheet.examples.any(|row| sheet.problem.outputs[row].contains(marks));
    let spelled = |output: &String| ["ae", "oe", "ue", "aa"].iter().any(|pair| output.contains(pair));
    let has = |text: &str| sheet.examples.any(|row| cell.str(row).contains(text));
    let loses_spaces = |row: usize| {
        let (text, output) = (cell.str(row), sheet.problem.outputs[row]);
        let words: Vec<&str> = output.split(' ').take(bounds::COMPARED_WORDS).collect();
        text.contains("  ") && words.windows(2).any(|pair| !pair.contains(&"") && text.contains(&pair.join("  ")))
    };
    let candidates = [
        (Clean::Squeeze, sheet.examples.any(loses_spaces)),
        (Clean::SpellUmlauts, !is_ascii(sheet, cell) && sheet.lowered_outputs().iter().any(spelled)),
        (Clean::TurkishUpper, written(&['İ'])),
        (Clean::TurkishLower, written(&['ı']) && has("I")),
        (Clean::TurkishTitle, written(&['İ', 'ı']) && has("I")),
        (Clean::PercentDecode, (has("%2") || has("%3") || has("%C")) && !written(&['%'])),
        (Clean::HtmlUnescape, has("&amp;") || has("&#")),
    ];
    candidates.into_iter().filter(|(_, likely)| *likely).map(|(clean, _)| clean).collect()
}

fn has_other_digits(sheet: &Sheet, cell: &TextView) -> bool {
    !is_ascii(sheet, cell)
        && sheet
            .known
            .any(|row| cell.str(row).chars().any(|c| zero_of(c).is_some_and(|zero| zero < '０' && zero != '0')))
}

/// A cell with the digits of other scripts in ASCII, if it has any. Numbers and dates are read from that.
pub fn in_ascii_digits(sheet: &Sheet, cell: &TextView) -> Timed<Option<TextView>> {
    has_other_digits(sheet, cell)
        .then(|| cell.derive(sheet, Expr::Script(cell.expr.boxed(), '0'), TextKind::Recoded))
        .transpose()
}

fn is_ascii(sheet: &Sheet, cell: &TextView) -> bool {
    sheet.known.all(|row| cell.str(row).is_ascii())
}

fn digit_runs(keys: &[u8]) -> usize {
    (0..keys.len()).filter(|&at| is(keys, at, DIGIT) && !is(keys, at + 1, DIGIT)).count()
}
