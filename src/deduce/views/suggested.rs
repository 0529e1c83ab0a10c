//! The tokens that the outputs suggest. Where an example's output stands in a text, those are the label before it, the
//! word after it, and its own shape. Where the outputs recur, they are a list of words to look for. And the marks
//! at which the outputs stop copying a text are a set of delimiters.

use std::ops::Range;

use crate::bounds;
use crate::deduce::sheet::Sheet;
use crate::lang::shapes::pattern_of;
use crate::lang::{Class, Literal, Token, WordList};
use crate::text::keys::{ALPHANUMERIC, DIGIT, LETTER, OwnedText, SPACE, Text, follows, is, kind, run_end, run_start};
use crate::text::shape::cuts;

pub fn tokens(sheet: &Sheet, texts: &[OwnedText]) -> Vec<Token> {
    let mut tokens = Vec::new();
    let written = sheet.examples.iter().filter(|&row| !sheet.problem.outputs[row].is_empty());
    for row in written.take(bounds::SUGGESTED_TOKENS) {
        let text = texts[row].view();
        let Some(span) = place_of(sheet.problem.outputs[row], &text) else { continue };
        tokens.extend(label_before(&text, span.start));
        tokens.extend(word_after(&text, &span));
        tokens.extend(shapes(&text.keys[span]));
    }
    // One that no other row has would only memorise its example.
    let recurs = |token: &Token| {
        let mut holders = sheet.known.iter().filter(|&row| token.matches(&texts[row].view()).next().is_some());
        holders.nth(sheet.known.len().min(2) - 1).is_some()
    };
    let mut kept: Vec<Token> = Vec::new();
    for token in tokens {
        if !kept.contains(&token) && recurs(&token) {
            kept.push(token);
        }
    }
    kept.extend(outputs_as_a_list(sheet, texts));
    kept.extend(delimiters(sheet, texts));
    kept
}

/// Where an output stands in a longer text, without cutting a word.
fn place_of(output: &str, text: &Text) -> Option<Range<usize>> {
    let scanned = text.slice(0..text.len().min(bounds::SCANNED_CHARACTERS));
    let mut spans = scanned.match_indices(output).map(|(at, _)| text.position(at)..text.position(at + output.len()));
    spans.find(|span| !cuts(text.keys, span.start) && !cuts(text.keys, span.end) && span.len() < text.len())
}

/// A word and the marks that join it to what begins at `at`, such as "Range-".
fn label_before(text: &Text, at: usize) -> Option<Token> {
    let gap = run_start(text.keys, at, !ALPHANUMERIC);
    let word = run_start(text.keys, gap, LETTER);
    let is_marked = (gap..at).any(|at| !is(text.keys, at, SPACE) && !b",;".contains(&text.keys[at]));
    let is_label = word + 1 < gap && is_marked && at - gap <= bounds::SEPARATOR_LENGTH;
    Token::literal(text.slice(word..at)).filter(|_| is_label)
}

fn word_after(text: &Text, span: &Range<usize>) -> Option<Token> {
    let start = span.end + usize::from(is(text.keys, span.end, SPACE));
    let word = Literal::new(text.slice(start..run_end(text.keys, start, LETTER)))?;
    let classes: &[Class] =
        if follows(text.keys, span.end, DIGIT) { &[Class::Number, Class::NonSpaces] } else { &[Class::Word] };
    let class = classes.iter().find(|&&class| Token::Any(class).matches(text).any(|found| found == *span))?;
    Some(Token::Followed(*class, word))
}

/// The shapes of a code: a text without spaces that has digits and something else.
pub fn shapes(sample: &[u8]) -> Vec<Token> {
    let kinds = sample.iter().fold(0, |kinds, &key| kinds | kind(key));
    let is_a_number = sample.iter().all(|key| key.is_ascii_digit() || b".,".contains(key));
    if kinds & (DIGIT | SPACE) != DIGIT || is_a_number || !bounds::SHAPED_CHARACTERS.contains(&sample.len()) {
        return Vec::new();
    }
    [false, true].into_iter().filter_map(|any_length| pattern_of(sample, any_length)).map(Token::Shape).collect()
}

/// The outputs, if each is a phrase of its text and half of the other rows hold one of them.
fn outputs_as_a_list(sheet: &Sheet, texts: &[OwnedText]) -> Option<Token> {
    let own = sheet.examples.iter().map(|row| sheet.problem.outputs[row]);
    let further = sheet.problem.further.iter().take(bounds::KEYED_EXAMPLES).map(|(_, output)| *output);
    let is_phrase = |output: &str| output.len() <= bounds::LABEL_BYTES && output.contains(char::is_alphabetic);
    let stands = |row: usize| {
        let output = sheet.problem.outputs[row];
        output.is_empty() || is_phrase(output) && place_of(output, &texts[row].view()).is_some()
    };
    if sheet.examples.len() < 2 || !sheet.examples.all(stands) {
        return None;
    }
    let token = Token::OneOf(WordList::new(own.chain(further)).filter(|list| list.words().len() > 1)?);
    let holders = sheet.others().filter(|row| token.matches(&texts[row].view()).next().is_some());
    (2 * holders.len() >= sheet.others().len().max(1)).then_some(token)
}

/// The marks at which the examples' outputs part from their texts, with one more if other rows lack all of those.
fn delimiters(sheet: &Sheet, texts: &[OwnedText]) -> Option<Token> {
    const DELIMITERS: &str = ",;:|/(-";
    let scanned =
        |row: usize| &texts[row].as_str()[..texts[row].as_str().floor_char_boundary(bounds::SCANNED_CHARACTERS)];
    let mut marks: Vec<char> = Vec::new();
    for row in sheet.examples.iter() {
        let output = sheet.problem.outputs[row];
        let copied = output.split(|c| DELIMITERS.contains(c)).next().map(str::trim_end).filter(|head| head.len() > 1);
        let copied = if scanned(row).contains(output) { Some(output) } else { copied };
        let after = copied.and_then(|copied| scanned(row).split_once(copied)).map(|(_, after)| after.trim_start());
        marks.extend(after.and_then(|after| after.chars().next()).filter(|&mark| DELIMITERS.contains(mark)));
    }
    let lacking = sheet.others().filter(|row| !marks.is_empty() && !scanned(row).contains(&marks[..]));
    marks.extend(
        DELIMITERS.chars().find(|&mark| 2 * lacking.filter(|row| scanned(row).contains(mark)).len() > lacking.len()),
    );
    marks.sort_unstable();
    marks.dedup();
    Literal::new(&String::from_iter(&marks)).filter(|_| marks.len() > 1).map(Token::AnyOf)
}
