//! Asks about the words of a messy cell: a part that may be missing, lists of words, endings, and shapes.

use crate::train::generator::atoms::{self, capitalised, masked};
use crate::train::generator::dice::{Dice, chance, one_of, pick};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::template::Template;

pub const KINDS: &[Kind] = &[
    kind("wording/part-by-a-label", 12, part_by_a_label),
    kind("wording/number-by-its-unit", 8, number_by_its_unit),
    kind("wording/leading-part-or-blank", 6, leading_part_or_blank),
    kind("wording/up-to-any-delimiter", 8, up_to_any_delimiter),
    kind("wording/drop-an-ending", 14, drop_an_ending),
    kind("wording/before-an-ending", 8, before_an_ending),
    kind("wording/replace-listed-words", 10, replace_listed_words),
    kind("wording/one-of-a-list", 5, one_of_a_list),
    kind("wording/take-a-shape", 9, |rng| of_a_shape(rng, None)),
    kind("wording/replace-a-shape", 7, replace_a_shape),
    kind("wording/spaced-part", 6, spaced_part),
    kind("wording/beside-placeholders", 3, beside_placeholders),
];

/// Tags in any order, of which some are missing.
fn part_by_a_label(rng: &mut Dice) -> Vec<Draft> {
    let keys: Vec<String> = (0..rng.usize(3..6)).map(|_| capitalised(&atoms::word(rng))).collect();
    let values: Vec<Template> =
        keys.iter().map(|_| Template::any_of(rng, "{Phrase}|{Phrase}|{word}|{code}|{int}")).collect();
    let (link, between, share) =
        (one_of(rng, "-|-|_|/|.| - |#|: "), one_of(rng, ", |; |,| / "), pick(rng, &[65, 80, 100]));
    rows(rng, |rng| {
        let mut tags: Vec<(usize, String)> = values.iter().map(|value| value.text(rng)).enumerate().collect();
        tags.retain(|_| chance(rng, share));
        rng.shuffle(&mut tags);
        let written: Vec<String> = tags.iter().map(|(key, value)| format!("{}{link}{value}", keys[*key])).collect();
        Some(Draft::new(written.join(between), tags.iter().find(|(key, _)| *key == 0).map_or("", |(_, value)| value)))
    })
}

fn number_by_its_unit(rng: &mut Dice) -> Vec<Draft> {
    let mut units: Vec<&str> = "ml|oz|kg|pack|ct|mg|W|GB|beds|baths|pages|km".split('|').collect();
    rng.shuffle(&mut units);
    let (space, share) = (one_of(rng, " | |"), pick(rng, &[60, 80, 100]));
    let (name, number) = (
        Template::any_of(rng, "{Phrase}|{Phrase} {code}|{phrase},"),
        Template::any_of(rng, "{small}|{small}{?.{9}}|{int}"),
    );
    rows(rng, |rng| {
        let mut parts: Vec<(&str, String)> = units[..3].iter().map(|&unit| (unit, number.text(rng))).collect();
        parts.retain(|_| chance(rng, share));
        rng.shuffle(&mut parts);
        let written: String = parts.iter().map(|(unit, number)| format!(" {number}{space}{unit}")).collect();
        let wanted = parts.iter().find(|(unit, _)| *unit == units[0]).map_or("", |(_, number)| number);
        Some(Draft::new(name.text(rng) + &written, wanted))
    })
}

/// What leads some rows is wanted there, but not where something like it stands further on.
fn leading_part_or_blank(rng: &mut Dice) -> Vec<Draft> {
    let lead = Template::any_of(rng, "{int}|{small}|{code}|{year}|{title}");
    let rest = Template::any_of(
        rng,
        "{Phrase} {road}{? {small}}|{~{small}th¦{Word}} {Phrase}|{heading}{? {year}}|{first} {last}",
    );
    rows(rng, |rng| {
        let lead = if chance(rng, 65) { lead.text(rng) } else { String::new() };
        Some(Draft::new(format!("{lead} {}", rest.text(rng)).trim_start(), lead))
    })
}

/// What follows the first part differs from row to row, and may have the same marks again.
fn up_to_any_delimiter(rng: &mut Dice) -> Vec<Draft> {
    let head = Template::any_of(rng, "{city}|{Phrase}|{heading}|{first} {last}|{Word}{?. {Word}}{? {small}}");
    let mut marks: Vec<&str> = ", |; |: |/| (|-| - ".split('|').collect();
    rng.shuffle(&mut marks);
    let layout = format!(
        "{{?{a}{{Phrase}}{{?{either}{{Word}}}}}}{{?{b}{{code}}}}",
        a = marks[0],
        b = marks[1],
        either = marks[rng.usize(..2)]
    );
    let rest = Template::new(rng, &layout).irregular();
    rows(rng, |rng| {
        let wanted = Some(head.text(rng)).filter(|head| !head.contains('-'))?;
        Some(Draft::new(format!("{wanted}{}", rest.text(rng)), wanted))
    })
}

/// Something, and an ending that it may have.
fn with_an_ending(rng: &mut Dice) -> (Template, Template) {
    let own_words = format!(" {{~{}¦{}¦{}}}", atoms::word(rng), atoms::word(rng), capitalised(&atoms::word(rng)));
    let (head, ending) = match rng.u8(..10) {
        ..3 => ("{first}{? {middle}} {last}", "{/ ¦, ¦{~ ¦, }}{~{suffix}¦Jr¦Sr}"),
        3..6 => ("{Phrase}", "{/ ¦, ¦{~ ¦, }}{~{company}¦Corp¦Corporation¦plc¦Limited}"),
        6..8 => ("{heading}{? {small}}", " {/({year})¦[{word}]¦({phrase})}"),
        _ => ("{Phrase}", &*own_words),
    };
    (Template::new(rng, head).irregular(), Template::new(rng, ending).irregular())
}

fn drop_an_ending(rng: &mut Dice) -> Vec<Draft> {
    let ((head, ending), share) = (with_an_ending(rng), pick(rng, &[30, 50, 75]));
    let beginning = chance(rng, 20).then(|| Template::any_of(rng, "{title} |{~The¦A¦An} |{~RE¦FW¦Fwd}: "));
    rows(rng, |rng| {
        let kept = head.text(rng);
        let input = match &beginning {
            _ if !chance(rng, share) => kept.clone(),
            Some(beginning) => beginning.text(rng) + &kept,
            None => format!("{kept}{}", ending.text(rng)),
        };
        Some(Draft::new(input, kept))
    })
}

fn before_an_ending(rng: &mut Dice) -> Vec<Draft> {
    let (name, ending) =
        (Template::any_of(rng, "{first}{? {middle}}"), Template::any_of(rng, "{/ ¦, }{~{suffix}¦Jr¦Sr}"));
    let (surname, way) = (Template::any_of(rng, "{Word}|{city}"), rng.u8(..4));
    rows(rng, |rng| {
        let (given, last) = (name.text(rng), surname.text(rng).replace(' ', ""));
        let ending = if chance(rng, 35) { ending.text(rng) } else { String::new() };
        let output = if way == 0 { format!("{last}, {given}") } else { last.clone() };
        Some(Draft::new(format!("{given} {last}{ending}"), output))
    })
}

fn replace_listed_words(rng: &mut Dice) -> Vec<Draft> {
    let way = rng.u8(..4);
    let mut table = Vec::new();
    for _ in 0..rng.usize(2..5) {
        let long = capitalised(&atoms::word(rng)) + one_of(rng, "et|ard|ue|ion");
        let short: String = long.chars().take(rng.usize(1..3)).chain(long.chars().last()).collect();
        table.push(match way {
            0 => (short, long),
            1 => (long, String::new()),
            _ => (long, short),
        });
    }
    let layout =
        Template::any_of(rng, "{int} {Phrase} @|{Phrase} @{? and {Word} @}|{Word} @ {Phrase}|{small} {Word} @, {city}");
    rows(rng, |rng| {
        let mut input = layout.text(rng);
        let mut output = input.clone();
        while input.contains('@') {
            let unlisted = capitalised(&atoms::word(rng));
            let (word, entry) = table.get(rng.usize(..=table.len())).map_or((&unlisted, &unlisted), |(a, b)| (a, b));
            input = input.replacen('@', word, 1);
            output = output.replacen(" @", format!(" {entry}").trim_end(), 1);
        }
        Some(Draft::new(input, output))
    })
}

/// The outputs are a few names of one word or several, which nothing else sets apart.
fn one_of_a_list(rng: &mut Dice) -> Vec<Draft> {
    let name = Template::any_of(rng, "{Phrase}");
    let names: Vec<String> = (0..rng.usize(2..5)).map(|_| name.text(rng)).collect();
    let layout = Template::any_of(rng, "@ {Phrase}{? {small}}|@ {Phrase}|{?{Word} }@ {Phrase}");
    rows(rng, |rng| {
        let name = rng.choice(&names)?;
        Some(Draft::new(layout.around(rng, name), name))
    })
}

fn replace_a_shape(rng: &mut Dice) -> Vec<Draft> {
    let cover = one_of(rng, "<ID>|[redacted]|***|<*>|X");
    of_a_shape(rng, Some(cover))
}

/// A code somewhere in a line of a log. With a `cover`, each is replaced, and without, the first is wanted.
fn of_a_shape(rng: &mut Dice, cover: Option<&str>) -> Vec<Draft> {
    let mask = one_of(
        rng,
        "ip|ip|ip|ffffffff-ffff-ffff-ffff-ffffffffffff|9fffffffffff|0x9fffffff|AA-9999|AAA-199|A9999999|99/AA/999",
    );
    let line = Template::any_of(
        rng,
        "{phrase} {~from @¦[@]¦{key}=@¦for {word}}{? {word} {int}}{? to @}|{Word} {small}: {phrase}{~ @¦ (@)¦ @.¦}{? {phrase}}",
    );
    rows(rng, |rng| {
        let mut input = line.text(rng);
        let (mut covered, mut first) = (input.replace('@', cover.unwrap_or_default()), None);
        while input.contains('@') {
            let address = [rng.u8(1..), rng.u8(..), rng.u8(..), rng.u8(..)].map(|byte| byte.to_string()).join(".");
            let code = if mask == "ip" { address } else { masked(rng, mask) };
            input = input.replacen('@', &code, 1);
            first.get_or_insert(code);
        }
        if cover.is_none() {
            covered = first.unwrap_or_default();
        }
        Some(Draft::new(input, covered))
    })
}

/// Words that a mark joins, inside a longer text, are wanted with spaces.
fn spaced_part(rng: &mut Dice) -> Vec<Draft> {
    let (name, mark) = (Template::any_of(rng, "{heading}|{phrase}|{first} {last}"), one_of(rng, "_|_|-|+|."));
    let layout = Template::any_of(
        rng,
        "/{key}/{int}/@|{year}/@ ({int})|https://{key}.{tld}/@?{word}|[{code}] @ {int}|{key}:@;{word}",
    );
    rows(rng, |rng| {
        let words = name.text(rng);
        Some(Draft::new(layout.around(rng, &words.replace(' ', mark)), words))
    })
}

fn beside_placeholders(rng: &mut Dice) -> Vec<Draft> {
    let (placeholder, value) = (one_of(rng, "n/a|-|NULL|#N/A|0|none"), Template::any_of(rng, "{Word}|{date}|{code}"));
    let (width, takes_the_last) = (rng.usize(2..5), chance(rng, 25));
    rows(rng, |rng| {
        let cells: Vec<String> =
            (0..width).map(|_| if rng.bool() { value.text(rng) } else { placeholder.into() }).collect();
        let mut values = cells.iter().filter(|cell| *cell != placeholder);
        let wanted = if takes_the_last { values.next_back() } else { values.next() };
        Some(Draft::new(cells.join(&CELL.to_string()), wanted?))
    })
}
