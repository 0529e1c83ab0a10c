//! The kinds of row that columns hold, as templates.

use fastrand::Rng;

use super::atoms::run_mask;
use super::dice::{chance, one_of, pick, weighted};
use super::draft::CELL;
use super::template::Template;

pub const NAMES: &[&str] = &[
    "{first} {last}",
    "{first} {last}",
    "{first}{? {middle}} {last}",
    "{first}{? {middle}}{? {first}} {last}",
    "{?{title} }{={first}{? {middle}} {last}}{?{/, ¦ }{suffix}}",
    "{last},{/ ¦ ¦}{first}{? {middle}}",
    "{first}{gap}{last}",
    "{first}\u{1}{last}",
    "{first}\u{1}{?{middle}}\u{1}{last}",
    "{title}\u{1}{first} {last}",
    "{first}{/.¦_¦}{last}",
    "{last}\u{1}{first}{/¦\u{1}{={word}.{tld}}}",
];

pub const PHONES: &[&str] = &[
    "{999}-{={999}-{9999}}{? x{int}}",
    "({999}) {={999}-{9999}}",
    "{?+{small} }{={999}{~-¦.¦ }{999}{~-¦.¦ }{9999}}",
    "{?(}{199}{~) ¦-¦.¦ ¦}{999}{~-¦.¦ ¦}{9999}",
    "{999}{999}{9999}",
    "{?{999}-}{={999}-{9999}}",
];

pub const PLACES: &[&str] = &[
    "{={int} {={Phrase} {road}}}{?, {/Apt¦Unit¦Suite} {int}}, {city}, {state} {zip}",
    "{={int} {Phrase} {road}}{?, Flat {small}}, {city}{? {zip}}, {country}",
    "{={city}, {state}}{?, {country}}",
    "{={first} {last}}{/\n¦, ¦\u{1}¦ }{={int} {Word} {road}}{/\n¦,¦\u{1}}{city}{/\n¦,¦ }{state}{/\n¦,¦ }{zip}",
    "{={Word} {small}}, {zip} {city}",
    "{Phrase}{/\u{1}¦, ¦ - }{city}{/\u{1}¦, }{country}",
];

pub const NETWORK: &[&str] = &[
    "{={word}{?{~.¦_}{word}}{?{small}}}@{={word}.{tld}}",
    "{={first} {last}} <{={word}@{={word}.{tld}}}>",
    "{phrase} {={word}@{word}.{tld}}{? {phrase}}",
    "{?{=http{?s}}://}{={?www.}{word}.{tld}}{={*/{word}}/{word}}{??{key}={int}}",
    "https://{={word}.{tld}}/{key}/{code}{?/{={word}.{ext}}}",
    "{={/C:¦D:¦{Word}}\\{Word}{*\\{Word}}}\\{={={word}{?_{int}}}.{ext}}",
    "{=/{word}{*/{word}}/}{={={word}{?{small}}{?.{word}}}.{ext}}",
    "{={phrase}{? {small}}}.{ext}",
    "{={small}.{int}.{small}.{small}}{?:{int}}",
    "{word}_{date}_{code}.{ext}",
];

pub const RECORDS: &[&str] = &[
    "{date} {time} {/[{level}]¦{level}} {?{word}: }{phrase}",
    "{key}={word}{/;¦&¦, ¦ }{?{key}={int} }{key}={code}",
    "{Key}: {Phrase}{/, ¦; ¦ | }{Key}: {int}{?, {Key}: {phrase}}",
    "{small}. {Phrase} - {Phrase}{? ({word})}",
    "{Phrase} {={int}{/¦ }{unit}}{? {word}}",
    "{phrase} {={currency}{decimal}}{? {phrase}}",
    "{phrase} {/{code}¦{int}¦#{int}¦@{word}¦({word})¦\"{phrase}\"¦{zip}¦{date}¦{version}¦{WORD}}{? {phrase}}",
    "{?{Phrase} }{/{code}¦{int}¦{decimal}¦{time}}{? {phrase}}",
    "{word}{gap}{decimal}",
    "{Word}{int}",
    "{int}{unit}",
    "{AAA}{/-¦_¦¦ ¦/}{int}{?-{/{A}¦{code}¦{small}}}",
    "{Phrase}{?{/,¦} {company}}",
    "{Phrase} ({AAA}){?; {phrase}}",
    "<{key}>{/{phrase}¦{decimal}}</{key}>",
    "{Word}{Word}{?{Word}}",
    "{/(¦[¦\"¦'}{/{int}¦{phrase}¦{code}}{/)¦]¦\"¦'}",
    "{currency}{decimal}",
    "{word}",
    "{Phrase}",
    "{code}",
    "{date}{/ ¦T¦ - ¦\u{1}}{/{time}¦{date}¦{phrase}}",
    "{phrase} {phrase}",
    "{Phrase} {/{AA}¦{company}¦{WORD}¦{year}¦{int}}",
    "{Phrase}\u{1}{/{Phrase}¦{={city}, {state}}¦{={int} {Phrase}}¦{int}}{/¦\u{1}{city}}",
    "{word}{/=¦: ¦= ¦_}{~{phrase}¦{int}¦{code}}",
];

const ATOMS: &str = "word|Word|WORD|Word|phrase|Phrase|first|last|city|int|int|small|decimal|code|code|zip|state|year|\
    date|time|version|999|9999|99|AAA|country|heading";
const SEPARATORS: &str = " | | |,|, |, |;|; |-| - |_|/|.|:|: |\t|\u{1}|\u{1}|=|#|\\|  |\n|--|>|~";

/// Any atoms between any separators, so that the model does not lean on the usual records alone.
fn invented(rng: &mut Rng) -> String {
    let (uniform, mut text) = (chance(rng, 55), String::new());
    let separator = |rng: &mut Rng| if chance(rng, 6) { pick(rng, &["|", " | "]) } else { one_of(rng, SEPARATORS) };
    let usual = separator(rng);
    for index in 0..pick(rng, &[2, 2, 3, 3, 3, 4, 4, 5, 7]) {
        let between = if index == 0 {
            ""
        } else if uniform {
            usual
        } else {
            separator(rng)
        };
        let mut field = format!("{{{}}}", one_of(rng, ATOMS));
        field = match rng.u8(..100) {
            ..6 => format!("({field})"),
            6..8 => format!("[{field}]"),
            8..18 => format!("{{key}}{}{field}", one_of(rng, "=|: | |:| = ")),
            18..23 => format!("{{={field}{}{{{}}}}}", one_of(rng, " |-||."), one_of(rng, ATOMS)),
            _ => field,
        };
        text += &match index > 0 && chance(rng, 14) {
            true if between.contains(CELL) || uniform && chance(rng, 30) => format!("{between}{{?{field}}}"),
            true => format!("{{?{between}{field}}}"),
            false => format!("{between}{field}"),
        };
    }
    text
}

/// Groups of letters or digits of fixed widths, as in an account, phone or tracking number.
pub fn grouped_code(rng: &mut Rng) -> String {
    let slots = if chance(rng, 55) { "9" } else { "9|9|A|X" };
    let separator = one_of(rng, " | | |-|-|.|/||");
    let groups: Vec<String> = (0..rng.usize(2..=6)).map(|_| format!("{{{}}}", run_mask(rng, slots, 1..=5))).collect();
    one_of(rng, "|||||+|#|+{int} ").to_owned() + &groups.join(separator)
}

/// A catalogue entry: a head, and clauses in brackets, after marks or after small words, which some rows lack.
fn entry(rng: &mut Rng) -> String {
    const CONTENTS: &str = "{={first}{? {middle}} {last}}|{={first} {last}}|{heading}|{Phrase}|{Phrase}|{year}|{={year}-{year}}|\
        {country}|{city}|{code}|{int}|{phrase}|{version}";
    const CLAUSES: &str = " (@)| (@)| [@]|, @|, @|; @| - @|: @| by @| in @| from @| @| \"@\"|. @";
    let mut text = one_of(rng, "{heading}|{heading}|{Phrase}|{={first} {last}}|{?{Phrase}: }{heading}").to_owned();
    for _ in 0..rng.usize(1..=4) {
        let clause = one_of(rng, CLAUSES).replace('@', one_of(rng, CONTENTS));
        text += &one_of(rng, "@|@|{?@}|{?@}|{?@}|{?@}|{*@}").replace('@', &clause);
    }
    text
}

pub fn template(rng: &mut Rng) -> Template {
    type Maker = fn(&mut Rng) -> String;
    let makers: [(u32, Maker); 8] = [
        (20, |rng| pick(rng, NAMES).into()),
        (6, |rng| pick(rng, PHONES).into()),
        (8, |rng| pick(rng, PLACES).into()),
        (10, |rng| pick(rng, NETWORK).into()),
        (22, |rng| pick(rng, RECORDS).into()),
        (5, grouped_code),
        (10, entry),
        (24, invented),
    ];
    let mut text = weighted(rng, &makers)(rng);
    match rng.u8(..100) {
        ..6 => text = format!("{text}{CELL}{{{}}}", one_of(rng, ATOMS)),
        6..10 => text = format!("{{{}}}{CELL}{text}", one_of(rng, ATOMS)),
        10..14 => text = format!("{text}{}{}", one_of(rng, ",|; | |\u{1}"), pick(rng, &[PHONES, NAMES].concat())),
        14..17 => text = format!("{{? }}{text}{{? }}"),
        _ => {}
    }
    Template::new(rng, &text)
}
