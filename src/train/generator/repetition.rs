//! Asks that treat every item of a list, or every character of a cell, alike.

use fastrand::Rng;

use super::fields::casing;
use super::template::Template;
use super::{CELL, Row, chance, dressing, one_of, pick, records, rows, weighted};
use crate::deduce::substring::recase;
use crate::dsl::eval::{Machine, Scope};
use crate::dsl::{Case, Class, Clean, Expr, Side, Token};

pub fn lists(rng: &mut Rng) -> Vec<Row> {
    let (item, between) = pick(
        rng,
        &[
            ("{first}", " "),
            ("{first}", " "),
            ("{Word}", " "),
            ("{word}", " "),
            ("{~{word}¦{Word}¦{Word}}", " "),
            ("{word}", ", "),
            ("{int}", ","),
            ("{int}", " "),
            ("{Phrase}", "; "),
            ("{~{word}¦{int}}", " "),
            ("{~{word}¦{word}¦#{word}}", " "),
            ("{code}", "/"),
            ("{word}", "_"),
            ("{first}{? {middle}} {last}", ", "),
            ("{?{title} }{first} {last}{? {suffix}}", ", "),
            ("{word}@{word}.{tld}", "; "),
            ("{?+1 }{~({999}) ¦{999}-¦{999}.}{999}{~-¦ ¦}{9999}", ", "),
            ("{word}={int}", "&"),
            ("{Word}", ""),
            ("{Word}", "-"),
        ],
    );
    let (item, fewest) = (Template::new(rng, item).irregular(), rng.usize(1..=2));
    let (most, kind, filter, case) = (fewest + rng.usize(1..5), rng.u8(..100), rng.u8(..100), casing(rng, 22));
    let case = if kind < 35 && chance(rng, 30) { Some(Case::Upper) } else { case };
    let joiner = if kind < 35 { one_of(rng, "|||||.| |. ") } else { one_of(rng, " |, |,|;|-|_|/||\n| + ") };
    let (before, after) = if joiner == "." && chance(rng, 70) { (String::new(), ".".into()) } else { dressing(rng, 8) };
    rows(rng, |rng| {
        let mut items: Vec<String> = (0..rng.usize(fewest..=most)).map(|_| item.text(rng)).collect();
        let distinct = items.len();
        items.extend((kind == 92 || kind == 93).then(|| items[rng.usize(..distinct)].clone()));
        let mut kept: Vec<&str> = items[..distinct].iter().map(String::as_str).collect();
        kept.retain(|item| match filter {
            ..8 => item.starts_with(char::is_uppercase),
            8..14 => item.contains(|c: char| c.is_ascii_digit()),
            14..18 => !item.contains(|c: char| c.is_ascii_digit()),
            18..22 => item.split(' ').count() > 2 || item.starts_with('#'),
            _ => true,
        });
        match kind {
            70..84 => return Some((items.join(between), kept.len().to_string())),
            84..86 => return Some((items.join(between), items.join(between).chars().count().to_string())),
            86..90 => kept.reverse(),
            90..92 => kept.sort_unstable(),
            _ => {}
        }
        let change = |item: &str| -> String {
            let word = |last: bool| {
                if last { item.rsplit([' ', '=', '@']).next() } else { item.split([' ', '=', '@']).next() }
            };
            match kind {
                ..28 => item.chars().take(1).collect(),
                28..35 => word(true).unwrap_or_default().chars().take(1).collect(),
                35..38 => item.chars().take(3).collect(),
                38..50 => word(kind % 2 == 0).unwrap_or_default().into(),
                _ if item.ends_with(|c: char| c.is_ascii_digit()) && item.len() > 9 => {
                    item.trim_start_matches("+1").replace(|c: char| !c.is_ascii_digit(), "")
                }
                _ => item.into(),
            }
        };
        let output = kept.iter().map(|item| recase(&change(item), case).into_owned()).collect::<Vec<_>>().join(joiner);
        Some((items.join(between), format!("{before}{output}{after}")))
    })
}

/// Joining the cells that are not blank.
pub fn cells(rng: &mut Rng) -> Vec<Row> {
    let kinds: Vec<&str> =
        (0..rng.usize(2..=5)).map(|_| one_of(rng, "{word}|{Word}|{city}|{int}|{phrase}|{first}")).collect();
    let (template, joiner, blanks) =
        (Template::new(rng, &kinds.join(&CELL.to_string())), one_of(rng, ", | |-|; |/"), rng.u32(10..40));
    let mut full = chance(rng, 70);
    rows(rng, |rng| {
        let (text, blanks) = (template.text(rng), if std::mem::take(&mut full) { 0 } else { blanks });
        let cells: Vec<&str> = text.split(CELL).map(|cell| if chance(rng, blanks) { "" } else { cell }).collect();
        Some((
            cells.join(&CELL.to_string()),
            cells.iter().copied().filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(joiner),
        ))
    })
}

pub fn cleaning(rng: &mut Rng) -> Vec<Row> {
    let cell = Expr::Cell(0);
    let replace = |source: Expr, token: Token, with: &str| Expr::Replace(Box::new(source), token, with.into());
    let own =
        |rng: &mut Rng, templates: &[&str]| Some(pick(rng, templates)).map(|text| Template::new(rng, text).irregular());
    let (template, expr) = match rng.u8(..100) {
        ..14 => {
            let spaced = own(
                rng,
                &["{?{gap}}{Word}{*{gap}{word}}{?{gap}}", "{?{gap}}{first}{gap}{last}{?{gap}}", "{gap}{phrase}{? }"],
            );
            (spaced, cell.cleaned(pick(rng, &[Clean::Trim, Clean::Squeeze, Clean::Squeeze])))
        }
        14..24 => (own(rng, records::PHONES), cell.cleaned(Clean::KeepDigits)),
        24..30 => {
            let digits = cell.cleaned(Clean::KeepDigits);
            let [a, b, c] = pick(rng, &[["", "-", "-"], ["(", ") ", "-"], ["", ".", "."], ["+1 ", " ", " "]])
                .map(|text| Expr::ConstStr(text.into()));
            let pieces =
                vec![a, digits.clone().slice(-11, -8), b, digits.clone().slice(-8, -5), c, digits.slice(-5, -1)];
            (
                own(rng, &["{?{~+1 ¦1-¦1}}{~({999}) ¦{999}-¦{999}.¦{999}¦{999} }{999}{~-¦ ¦.¦}{9999}"]),
                Expr::Concat(pieces),
            )
        }
        30..38 => (None, cell.cleaned(pick(rng, &[Clean::KeepDigits, Clean::KeepLetters, Clean::KeepAlphanumeric]))),
        38..44 => {
            let accented =
                own(rng, &["{Word}{~é¦ü¦ñ¦¦ç}{a}{* {word}{~á¦è¦¦o\u{308}}}", "{~É¦Å¦A¦Š}{word} {first}{~ø¦í¦}{a}"]);
            (
                accented,
                cell.cleaned(pick(
                    rng,
                    &[Clean::StripAccents, Clean::StripAccents, Clean::StripAccents, Clean::Normalize],
                )),
            )
        }
        44..54 => {
            let case = weighted(
                rng,
                &[(4, Case::Title), (2, Case::Headline), (2, Case::Sentence), (2, Case::Name), (1, Case::Words)],
            );
            let (template, typed) = (
                own(rng, &["{heading}", "{first} {~Mc¦O'¦¦¦}{last}{?-{last}}", "{phrase}"]),
                pick(rng, &[Case::Lower, Case::Upper]),
            );
            let text =
                |rng: &mut Rng| template.as_ref().map(|template| recase(&template.text(rng), Some(typed)).into_owned());
            return rows(rng, |rng| text(rng).map(|input| (input.clone(), recase(&input, Some(case)).into())));
        }
        54..58 => (
            own(rng, &["{code}", "{word}", "{A}{int}"]),
            Expr::Pad(Box::new(cell), pick(rng, &[Side::Left, Side::Right]), 12, pick(rng, &['0', ' ', '.', '*'])),
        ),
        58..68 => {
            let (text, class) = pick(
                rng,
                &[
                    ("{phrase}{? ({word})}{? {phrase}}", Class::Bracketed),
                    ("{?<b>}{phrase}{?</b>}{? <i>{word}</i>}", Class::Tag),
                    ("{?{int} }{phrase}{? {int}}", Class::Digits),
                    ("{word}{*{~, ¦! ¦ - ¦. }{word}}", Class::Symbols),
                ],
            );
            let removed = replace(cell, Token::Any(class), "");
            (own(rng, &[text]), if rng.bool() { removed.cleaned(Clean::Squeeze) } else { removed })
        }
        68..75 => (
            own(rng, &["{heading}", "{Phrase}{?, {word}}"]),
            replace(cell.in_case(Some(Case::Lower)), Token::Any(Class::Separators), one_of(rng, "-|_")),
        ),
        75..83 => {
            let (text, words, with) = pick(
                rng,
                &[
                    ("{Phrase}{?{~ Inc¦ LLC¦ Ltd}}", " Inc| LLC| Ltd", ""),
                    ("{int} {Word} {~St¦St¦Road}{?, {city}}", " St", " Street"),
                    ("{Word} {~&¦&¦of} {Phrase}", "&", "and"),
                    ("{?{word}_}old{*_{word}}", "old", "new"),
                    ("{?the }{phrase}{? the {word}}", "the ", ""),
                ],
            );
            (
                own(rng, &[text]),
                words.split('|').filter_map(Token::literal).fold(cell, |expr, word| replace(expr, word, with)),
            )
        }
        _ => {
            let template = records::template(rng);
            let marks: Vec<char> =
                template.text(rng).chars().filter(|c| !c.is_alphanumeric() && c.is_ascii() && *c != CELL).collect();
            let (count, with) = (pick(rng, &[1, 1, 1, 2, 3]), one_of(rng, "||| | |-|_|,|/|."));
            let tokens = (0..count).filter_map(|_| Token::literal(&rng.choice(&marks)?.to_string()));
            (Some(template), tokens.fold(cell, |expr, token| replace(expr, token, with)))
        }
    };
    let (template, expr) = (template.unwrap_or_else(|| records::template(rng)), expr.in_case(casing(rng, 12)));
    rows(rng, |rng| {
        let input = template.text(rng);
        Machine::default()
            .value(&expr, Scope::row(&input.split(CELL).collect::<Vec<_>>()))
            .map(|output| (input, output))
    })
}
