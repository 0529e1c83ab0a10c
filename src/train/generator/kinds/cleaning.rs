//! Asks that treat every character of a cell alike.

use crate::lang::{Case, Class, Clean, Expr, Side, Token};
use crate::text::case::recase;
use crate::train::generator::ask::casing;
use crate::train::generator::dice::{Dice, one_of, pick, weighted};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::records;
use crate::train::generator::template::Template;

pub const KINDS: &[Kind] = &[
    kind("cleaning/spaces", 8, spaces),
    kind("cleaning/phone-digits", 6, phone_digits),
    kind("cleaning/phone-layout", 4, phone_layout),
    kind("cleaning/keep-a-kind", 5, keep_a_kind),
    kind("cleaning/accents", 4, accents),
    kind("cleaning/case", 6, case),
    kind("cleaning/case-of-a-record", 14, case_of_a_record),
    kind("cleaning/pad", 3, pad),
    kind("cleaning/remove-a-class", 6, remove_a_class),
    kind("cleaning/join-words", 4, join_words),
    kind("cleaning/replace-words", 5, replace_words),
    kind("cleaning/replace-marks", 10, replace_marks),
];

const THE_CELL: Expr = Expr::Cell(0);

/// The rows of a template under a program, now and then also in another case.
fn cleaned(rng: &mut Dice, template: &Template, program: Expr) -> Vec<Draft> {
    let program = program.in_case(casing(rng, 12));
    rows(rng, |rng| Draft::by(&program, template.text(rng)))
}

fn spaces(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(
        rng,
        "{?{gap}}{Word}{*{gap}{word}}{?{gap}}|{?{gap}}{first}{gap}{last}{?{gap}}|{gap}{phrase}{? }",
    );
    let clean = pick(rng, &[Clean::Trim, Clean::Squeeze, Clean::Squeeze]);
    cleaned(rng, &template, THE_CELL.cleaned(clean))
}

fn phone_digits(rng: &mut Dice) -> Vec<Draft> {
    let text = pick(rng, records::PHONES);
    let template = Template::new(rng, text).irregular();
    cleaned(rng, &template, THE_CELL.cleaned(Clean::KeepDigits))
}

fn phone_layout(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(rng, "{?{~+1 ¦1-¦1}}{~({999}) ¦{999}-¦{999}.¦{999}¦{999} }{999}{~-¦ ¦.¦}{9999}");
    let marks = pick(rng, &[["", "-", "-"], ["(", ") ", "-"], ["", ".", "."], ["+1 ", " ", " "]]);
    let mut pieces = Vec::new();
    for (mark, (from, to)) in marks.into_iter().zip([(-11, -8), (-8, -5), (-5, -1)]) {
        pieces.extend([Expr::ConstStr(mark.into()), THE_CELL.cleaned(Clean::KeepDigits).slice(from, to)]);
    }
    cleaned(rng, &template, Expr::Concat(pieces))
}

fn keep_a_kind(rng: &mut Dice) -> Vec<Draft> {
    let template = records::template(rng);
    let clean = pick(rng, &[Clean::KeepDigits, Clean::KeepLetters, Clean::KeepAlphanumeric]);
    cleaned(rng, &template, THE_CELL.cleaned(clean))
}

fn accents(rng: &mut Dice) -> Vec<Draft> {
    let template =
        Template::any_of(rng, "{Word}{~é¦ü¦ñ¦¦ç}{a}{* {word}{~á¦è¦¦o\u{308}}}|{~É¦Å¦A¦Š}{word} {first}{~ø¦í¦}{a}");
    let clean = weighted(rng, &[(3, Clean::StripAccents), (1, Clean::Normalize)]);
    cleaned(rng, &template, THE_CELL.cleaned(clean))
}

fn case(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(
        rng,
        "{heading}|{first} {~Mc¦O'¦¦¦}{last}{?-{last}}|{phrase}|{Phrase}{? ({AA})}{? {word}/{word}}",
    );
    let typed = pick(rng, &[Case::Lower, Case::Upper]);
    let wanted =
        weighted(rng, &[(5, Case::Title), (2, Case::Headline), (2, Case::Sentence), (2, Case::Name), (1, Case::Words)]);
    let program = THE_CELL.in_case(Some(wanted));
    rows(rng, |rng| Draft::by(&program, recase(&template.text(rng), Some(typed)).into_owned()))
}

fn case_of_a_record(rng: &mut Dice) -> Vec<Draft> {
    let template = records::template(rng).irregular();
    let (typed, wanted) = pick(
        rng,
        &[(Some(Case::Upper), Case::Title), (Some(Case::Lower), Case::Title), (None, Case::Upper), (None, Case::Lower)],
    );
    let program = THE_CELL.in_case(Some(wanted));
    rows(rng, |rng| Draft::by(&program, recase(&template.text(rng), typed).into_owned()))
}

fn pad(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(rng, "{code}|{word}|{A}{int}");
    let side = pick(rng, &[Side::Left, Side::Right]);
    let program = Expr::Pad(THE_CELL.boxed(), side, rng.u16(8..=14), pick(rng, &['0', ' ', '.', '*']));
    cleaned(rng, &template, program)
}

fn remove_a_class(rng: &mut Dice) -> Vec<Draft> {
    const JOBS: [(&str, Class); 4] = [
        ("{phrase}{? ({word})}{? {phrase}}", Class::Bracketed),
        ("{?<b>}{phrase}{?</b>}{? <i>{word}</i>}", Class::Tag),
        ("{?{int} }{phrase}{? {int}}", Class::Digits),
        ("{word}{*{~, ¦! ¦ - ¦. }{word}}", Class::Symbols),
    ];
    let (text, class) = pick(rng, &JOBS);
    let template = Template::new(rng, text).irregular();
    let removed = THE_CELL.replaced(Token::Any(class), "");
    let program = if rng.bool() { removed.cleaned(Clean::Squeeze) } else { removed };
    cleaned(rng, &template, program)
}

fn join_words(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(rng, "{heading}|{Phrase}{?, {word}}");
    let program = THE_CELL.in_case(Some(Case::Lower)).replaced(Token::Any(Class::Separators), one_of(rng, "-|_"));
    cleaned(rng, &template, program)
}

fn replace_words(rng: &mut Dice) -> Vec<Draft> {
    // A template, the words between bars, and what replaces each.
    const JOBS: [(&str, &str, &str); 5] = [
        ("{Phrase}{?{~ Inc¦ LLC¦ Ltd}}", " Inc| LLC| Ltd", ""),
        ("{int} {Word} {~St¦St¦Road}{?, {city}}", " St", " Street"),
        ("{Word} {~&¦&¦of} {Phrase}", "&", "and"),
        ("{?{word}_}old{*_{word}}", "old", "new"),
        ("{?the }{phrase}{? the {word}}", "the ", ""),
    ];
    let (text, words, with) = pick(rng, &JOBS);
    let template = Template::new(rng, text).irregular();
    cleaned(
        rng,
        &template,
        words.split('|').filter_map(Token::literal).fold(THE_CELL, |text, word| text.replaced(word, with)),
    )
}

fn replace_marks(rng: &mut Dice) -> Vec<Draft> {
    let template = records::template(rng);
    let marks: Vec<char> =
        template.text(rng).chars().filter(|c| !c.is_alphanumeric() && c.is_ascii() && *c != CELL).collect();
    let with = one_of(rng, "||| | |-|_|,|/|.");
    let mut program = THE_CELL;
    for _ in 0..pick(rng, &[1, 1, 1, 2, 3]) {
        let Some(mark) = rng.choice(&marks).and_then(|mark| Token::literal(&mark.to_string())) else {
            return Vec::new();
        };
        program = program.replaced(mark, with);
    }
    cleaned(rng, &template, program)
}
