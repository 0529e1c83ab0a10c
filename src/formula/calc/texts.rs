//! The functions on text.

use super::value::{Computed, LONGEST_TEXT, Stop, Value, sure, valid};

/// A text whose characters are counted. Excel 2021 counts one outside the basic plane as two.
fn counted(value: &Value) -> Computed<std::rc::Rc<str>> {
    let text = value.text()?;
    sure(text.is_ascii() || text.chars().all(|c| c.len_utf16() == 1)).map(|()| text)
}

/// A number of characters.
fn count(value: &Value) -> Computed<usize> {
    usize::try_from(value.whole()?).map_err(|_| Stop::Error)
}

/// Where the character at this index begins, or else the end.
fn offset(text: &str, index: usize) -> usize {
    if text.is_ascii() {
        index.min(text.len())
    } else {
        text.char_indices().nth(index).map_or(text.len(), |(at, _)| at)
    }
}

/// Both change the case of the usual letters alike, but not of `ß`, Turkish `i` or a final sigma.
fn recased(text: &str, is_raised: impl Fn(Option<char>) -> bool) -> Computed<String> {
    let mut out = String::new();
    let mut before = None;
    for c in text.chars() {
        let is_usual = matches!(c, 'À'..='Þ' | 'à'..='þ' | 'Ā'..='į' | 'Ĺ'..='ň' | 'Ō'..='ž' | 'Ѐ'..='џ');
        let is_caseless = !c.is_lowercase() && !c.is_uppercase() && !unicode_normalization::char::is_combining_mark(c);
        sure(c.is_ascii() || is_usual || is_caseless && c.len_utf16() == 1)?;
        if is_raised(before) {
            out.extend(c.to_uppercase())
        } else {
            out.extend(c.to_lowercase())
        }
        before = Some(c);
    }
    Ok(out)
}

fn substitute(text: &str, old: &str, new: &str, which: Option<usize>) -> Computed<String> {
    sure(!old.is_empty() && text.len() + text.matches(old).count() * new.len() <= 2 * LONGEST_TEXT)?;
    let Some(which) = which else { return Ok(text.replace(old, new)) };
    // They count matches that overlap differently.
    let overlapping = (0..text.len()).filter(|&at| text.as_bytes()[at..].starts_with(old.as_bytes()));
    sure(overlapping.count() == text.matches(old).count())?;
    Ok(match text.match_indices(old).nth(which.checked_sub(1).ok_or(Stop::Error)?) {
        Some((at, _)) => [&text[..at], new, &text[at + old.len()..]].concat(),
        None => text.to_owned(),
    })
}

fn find(wanted: &str, text: &str, from: usize) -> Computed {
    sure(!wanted.is_empty())?;
    let start = offset(text, from.checked_sub(1).ok_or(Stop::Error)?);
    let at = start + text[start..].find(wanted).ok_or(Stop::Error)?;
    Ok(Value::Number(1.0 + text[..at].chars().count() as f64))
}

/// `None` for a function that is not of these.
pub fn apply(name: &str, values: &[Value]) -> Computed<Option<Value>> {
    let text = match (name, values) {
        ("LEN", [text]) => return Ok(Some(Value::Number(counted(text)?.chars().count() as f64))),
        ("EXACT", [a, b]) => return Ok(Some(Value::Truth(a.text()? == b.text()?))),
        ("FIND", [wanted, text, from @ ..]) => {
            return find(&counted(wanted)?, &counted(text)?, from.first().map_or(Ok(1), count)?).map(Some);
        }
        ("&", parts) => parts.iter().map(Value::text).collect::<Computed<Vec<_>>>()?.concat(),
        ("LEFT" | "RIGHT", [text, length @ ..]) => {
            let (text, length) = (counted(text)?, length.first().map_or(Ok(1), count)?);
            let rest = text.chars().count().saturating_sub(length);
            if name == "LEFT" { &text[..offset(&text, length)] } else { &text[offset(&text, rest)..] }.to_owned()
        }
        ("MID", [text, start, length]) => {
            let (text, start, length) = (counted(text)?, count(start)?, count(length)?);
            valid(start > 0)?;
            text[offset(&text, start - 1)..offset(&text, start - 1 + length)].to_owned()
        }
        ("SUBSTITUTE", [text, old, new, which @ ..]) => {
            substitute(&text.text()?, &old.text()?, &new.text()?, which.first().map(count).transpose()?)?
        }
        ("REPT", [text, times]) => {
            let (text, times) = (text.text()?, count(times)?);
            sure(text.len().saturating_mul(times) <= LONGEST_TEXT)?;
            text.repeat(times)
        }
        ("TRIM", [text]) => text.text()?.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "),
        ("UPPER" | "LOWER", [text]) => recased(&text.text()?, |_| name == "UPPER")?,
        ("PROPER", [text]) => {
            let text = text.text()?;
            sure(text.chars().all(|c| !c.is_alphabetic() || c.is_lowercase() || c.is_uppercase()))?;
            recased(&text, |before| !before.is_some_and(char::is_alphabetic))?
        }
        _ => return Ok(None),
    };
    Ok(Some(Value::Text(text.into())))
}
