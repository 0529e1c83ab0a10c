//! Text for machines: encodings, identifiers, addresses, paths, keys and values, groups and masks.

use strum::VariantArray;

use crate::lang::{Case, Clean, Component, Expr, Masked, Notation, Number, Side};
use crate::train::generator::ask::casing;
use crate::train::generator::dice::{Dice, chance, one_of, pick, weighted};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::surroundings::{Dressing, cell_setting};
use crate::train::generator::template::Template;
use crate::train::generator::{atoms, records};

pub const KINDS: &[Kind] = &[
    kind("encodings/percent", 6, percent),
    kind("encodings/html", 6, html),
    kind("encodings/identifiers", 14, identifiers),
    kind("encodings/slug", 4, slug),
    kind("encodings/other-alphabets", 5, other_alphabets),
    kind("encodings/address", 14, address),
    kind("encodings/path", 9, path),
    kind("encodings/value-of-a-key", 12, value_of_a_key),
    kind("encodings/groups", 6, groups),
    kind("encodings/mask", 6, mask),
    kind("encodings/hide", 4, hide),
    kind("encodings/shorten", 4, shorten),
    kind("encodings/turn-over", 3, turn_over),
    kind("encodings/width-from-a-cell", 2, width_from_a_cell),
];

const THE_CELL: Expr = Expr::Cell(0);

/// The rows of a template, written one way for the input and another for the output.
fn between(rng: &mut Dice, template: &Template, typed: &Expr, wanted: &Expr) -> Vec<Draft> {
    let setting = cell_setting(rng);
    let dressing = Dressing::new(rng, 8);
    rows(rng, |rng| {
        let text = template.text(rng);
        let input = Draft::by(typed, text.clone())?.output;
        let output = Draft::by(wanted, text).map_or(String::new(), |row| dressing.around(&row.output));
        Some(Draft::new(setting.around(rng, &input), output))
    })
}

/// From the plain text to its code, or back.
fn either_way(rng: &mut Dice, template: &Template, clean: Clean) -> Vec<Draft> {
    let coded = THE_CELL.cleaned(clean);
    if chance(rng, 60) { between(rng, template, &coded, &THE_CELL) } else { between(rng, template, &THE_CELL, &coded) }
}

fn percent(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(
        rng,
        "{phrase}{*{~ & ¦, ¦/¦: ¦ é¦? }{phrase}}|https://{word}.{tld}/{phrase}{?/{Phrase}}|{first} {last}{? ({word})}",
    );
    let clean = weighted(rng, &[(5, Clean::PercentEncode), (2, Clean::FormEncode), (1, Clean::EncodeUrl)]);
    either_way(rng, &template, clean)
}

fn html(rng: &mut Dice) -> Vec<Draft> {
    if rng.bool() {
        let template =
            Template::any_of(rng, "{Word}{~ & ¦ < ¦ > ¦ }{phrase}{? \"{word}\"}|{Phrase} & {Phrase}{? <{word}>}");
        return either_way(rng, &template, Clean::HtmlEscape);
    }
    let template = Template::any_of(
        rng,
        "<p>{phrase}{? <b>{word}</b>}{? {phrase}}</p>|{~<a href=\"/{word}\">{Phrase}</a>¦<span>{Phrase}</span>}{? {word}}|{phrase} <i>{word}</i>{?<br/>}",
    );
    between(rng, &template, &THE_CELL, &THE_CELL.cleaned(Clean::StripTags))
}

fn identifiers(rng: &mut Dice) -> Vec<Draft> {
    use Clean::*;
    let mut styles = [CamelCase, PascalCase, SnakeCase, KebabCase, SplitWords].map(|clean| {
        let case = match clean {
            SplitWords => pick(rng, &[None, Some(Case::Title), Some(Case::Sentence)]),
            SnakeCase => chance(rng, 25).then_some(Case::Upper),
            _ => None,
        };
        THE_CELL.cleaned(clean).in_case(case)
    });
    rng.shuffle(&mut styles);
    let template = Template::any_of(rng, "{word} {word}{* {word}}|{word}{? {word}}{* {word}}");
    between(rng, &template, &styles[0], &styles[1])
}

fn slug(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(
        rng,
        "{heading}{?{~!¦?¦: {phrase}¦ & {Word}¦, {Word}}}|{first}'s {Phrase}{? ({year})}|{small} {Phrase}{? - {Word}é}",
    );
    between(rng, &template, &THE_CELL, &THE_CELL.cleaned(Clean::Slug))
}

fn other_alphabets(rng: &mut Dice) -> Vec<Draft> {
    let turkish = Template::any_of(rng, "{Word}{~i¦ı¦ş¦ği}{a}{? {~İ¦I¦Ç}{word}{~ı¦i}}");
    match rng.u8(..5) {
        0 => between(rng, &turkish, &THE_CELL.cleaned(Clean::TurkishUpper), &THE_CELL.cleaned(Clean::TurkishLower)),
        1 => between(rng, &turkish, &THE_CELL.cleaned(Clean::TurkishUpper), &THE_CELL.cleaned(Clean::TurkishTitle)),
        2 => between(rng, &turkish, &THE_CELL, &THE_CELL.cleaned(Clean::TurkishUpper)),
        _ => {
            let german = Template::any_of(rng, "{Word}{~ü¦ä¦ö¦ß¦}{a}{a}{? {Word}{~ü¦ö¦}{a}}");
            let case = casing(rng, 30);
            between(rng, &german, &THE_CELL, &THE_CELL.cleaned(Clean::SpellUmlauts).in_case(case))
        }
    }
}

fn address(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(
        rng,
        "{~https://¦http://¦https://¦}{~www.¦www.¦¦{word}.}{word}.{tld}{*/{word}}{??{key}={int}}|\
        {~https¦http}://{?www.}{word}.{tld}{?:{9999}}/{word}{*/{word}}{?.{ext}}{??{key}={word}&{word}={int}}{?#{word}}",
    );
    use Component::*;
    let component = weighted(
        rng,
        &[(5, Host), (6, BareHost), (2, Site), (1, Scheme), (3, Path), (1, Query), (2, WithoutQuery), (1, FileName)],
    );
    between(rng, &template, &THE_CELL, &Expr::Extract(component, THE_CELL.boxed()))
}

fn path(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(
        rng,
        "C:\\{Word}{*\\{Phrase}}\\{word}{?.{small}}.{ext}|/{word}{*/{word}}/{word}{?_{int}}{?.{word}}.{ext}|{phrase}{?.v{9}}.{ext}",
    );
    let components: Vec<Component> =
        Component::VARIANTS.iter().copied().filter(|component| !component.is_of_address()).collect();
    let component = pick(rng, &components);
    between(rng, &template, &THE_CELL, &Expr::Extract(component, THE_CELL.boxed()))
}

fn value_of_a_key(rng: &mut Dice) -> Vec<Draft> {
    // What opens, what stands between key and value, between pairs, what closes, and the quote of a text.
    let styles = [
        ["{", ": ", ", ", "}", "\""],
        ["{", ":", ",", "}", "\""],
        ["", ": ", ", ", "", ""],
        ["", "=", ";", "", ""],
        ["", "=", " ", "", ""],
        ["https://shop.test/find?", "=", "&", "", ""],
    ];
    let [open, colon, comma, close, quote] = pick(rng, &styles);
    let kinds = if colon == "=" { "{word}|{int}|{code}" } else { "{word}|{int}|{Phrase}|{city}|{decimal}" };
    let mut fields: Vec<(String, Template)> =
        (0..rng.usize(2..=4)).map(|_| (atoms::word(rng), Template::any_of(rng, kinds))).collect();
    let wanted = fields[rng.usize(..fields.len())].0.clone();
    let irregular = chance(rng, 70);
    rows(rng, |rng| {
        if irregular {
            rng.shuffle(&mut fields);
        }
        let (mut pairs, mut output) = (Vec::new(), String::new());
        for (key, template) in &fields {
            let value = template.text(rng);
            let around = if value.parse::<f64>().is_ok() { "" } else { quote };
            if *key == wanted || !irregular || chance(rng, 80) {
                pairs.push(format!("{quote}{key}{quote}{colon}{around}{value}{around}"));
            }
            if *key == wanted {
                output = value;
            }
        }
        Some(Draft::new([open, &pairs.join(comma), close].concat(), output))
    })
}

fn groups(rng: &mut Dice) -> Vec<Draft> {
    let size = pick(rng, &[2, 2, 3, 4, 4, 4, 5]);
    let slot = one_of(rng, "9|9|X|f");
    let lengths = pick(rng, &[(3, 3), (4, 4), (6, 6), (3, 5)]);
    let program =
        Expr::Group(THE_CELL.boxed(), Side::Left, size, one_of(rng, " | |-|:|.").into()).in_case(casing(rng, 15));
    rows(rng, |rng| {
        let spare = if lengths.0 < lengths.1 { rng.usize(..usize::from(size)) } else { 0 };
        let length = usize::from(size) * rng.usize(lengths.0..=lengths.1) + spare;
        Draft::by(&program, atoms::masked(rng, &slot.repeat(length)))
    })
}

fn mask(rng: &mut Dice) -> Vec<Draft> {
    let text = if rng.bool() {
        records::grouped_code(rng)
    } else {
        one_of(rng, "{9999999999}{?{99}}{?{9999}}|{word}{word}|{XXXXXXXX}{?{XX}}").to_owned()
    };
    let template = Template::new(rng, &text).irregular();
    let (first, last) = pick(rng, &[(0, 4), (0, 4), (0, 4), (0, 3), (0, 2), (1, 0), (1, 1), (2, 2), (4, 4), (3, 0)]);
    let masked = weighted(rng, &[(4, Masked::LettersAndDigits), (1, Masked::Everything)]);
    let program = Expr::Mask(THE_CELL.boxed(), masked, first, last, pick(rng, &['*', '*', '*', 'X', 'x', '#']));
    between(rng, &template, &THE_CELL, &program)
}

/// A fixed row of marks stands for the rest of a name, so that its length is hidden too.
fn hide(rng: &mut Dice) -> Vec<Draft> {
    let name = Template::any_of(rng, "{word}|{word}{?.{word}}|{first}");
    let rest = Template::any_of(rng, "@{word}.{tld}|@{word}.{tld}| {last}");
    let (kept, marks) = (pick(rng, &[1, 1, 2]), one_of(rng, "***|***|****|*****|xxx|..."));
    rows(rng, |rng| {
        let (name, rest) = (name.text(rng), rest.text(rng));
        let start: String = name.chars().take(kept).collect();
        Some(Draft::new(name + &rest, start + marks + &rest))
    })
}

fn shorten(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(rng, "{heading}{? {phrase}}|{phrase}{? {phrase}}");
    let ending = one_of(rng, "...|...|…");
    let width = pick(rng, &[8, 10, 10, 12, 15, 20, 20]);
    let kept = if rng.bool() { width } else { width - ending.chars().count() as u16 };
    between(rng, &template, &THE_CELL, &Expr::Shorten(THE_CELL.boxed(), width, kept, ending.into()))
}

fn turn_over(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(rng, "{Phrase}|{word}|{first} {last}|{Word}{int}");
    let clean = pick(rng, &[Clean::Reverse, Clean::Reverse, Clean::SwapCase]);
    between(rng, &template, &THE_CELL, &THE_CELL.cleaned(clean))
}

fn width_from_a_cell(rng: &mut Dice) -> Vec<Draft> {
    let value = Template::any_of(rng, "{int}|{word}|{code}");
    let width = Number::ReadNumber(Box::new(Expr::Cell(1)), 1, Notation::Point);
    let program =
        Expr::PadTo(THE_CELL.boxed(), pick(rng, &[Side::Left, Side::Right]), width, pick(rng, &['0', '0', '*', '.']));
    rows(rng, |rng| Draft::by(&program, format!("{}{CELL}{}", value.text(rng), rng.u8(6..15))))
}
