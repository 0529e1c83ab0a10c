//! Asks that treat every item of a list alike.

use crate::lang::Case;
use crate::text::case::recase;
use crate::train::generator::ask::casing;
use crate::train::generator::dice::{Dice, chance, one_of, pick, weighted};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::surroundings::Dressing;
use crate::train::generator::template::Template;

pub const KINDS: &[Kind] = &[
    kind("lists/initials", 21, initials),
    kind("lists/part-of-each", 9, part_of_each),
    kind("lists/rejoin", 15, rejoin),
    kind("lists/count", 9, count),
    kind("lists/count-characters", 1, count_characters),
    kind("lists/reorder", 5, reorder),
    kind("lists/filled-cells", 10, filled_cells),
];

/// An item's template, and what stands between items.
const LISTS: &[(&str, &str)] = &[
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
];

type Filter = fn(&str) -> bool;

const FILTERS: [(u32, Filter); 5] = [
    (78, |_| true),
    (8, |item| item.starts_with(char::is_uppercase)),
    (6, |item| item.contains(|c: char| c.is_ascii_digit())),
    (4, |item| !item.contains(|c: char| c.is_ascii_digit())),
    (4, |item| item.split(' ').count() > 2 || item.starts_with('#')),
];

/// A column of lists, and how its items are to be written.
struct Job {
    item: Template,
    between: &'static str,
    lengths: std::ops::RangeInclusive<usize>,
    filter: Filter,
    case: Option<Case>,
    joiner: &'static str,
    dressing: Dressing,
}

impl Job {
    fn new(rng: &mut Dice) -> Self {
        let (item, between) = pick(rng, LISTS);
        let fewest = rng.usize(1..=2);
        Self {
            item: Template::new(rng, item).irregular(),
            between,
            lengths: fewest..=fewest + rng.usize(1..5),
            filter: weighted(rng, &FILTERS),
            case: casing(rng, 22),
            joiner: if chance(rng, 8) { "|" } else { one_of(rng, " |, |,|;|-|_|/||\n| + ") },
            dressing: Dressing::new(rng, 8),
        }
    }

    fn items(&self, rng: &mut Dice) -> Vec<String> {
        (0..rng.usize(self.lengths.clone())).map(|_| self.item.text(rng)).collect()
    }

    fn join<'a>(&self, items: impl Iterator<Item = &'a str>) -> String {
        self.dressing.around(&items.map(|item| recase(item, self.case)).collect::<Vec<_>>().join(self.joiner))
    }

    fn rows(&self, rng: &mut Dice, change: impl Fn(&str) -> String) -> Vec<Draft> {
        rows(rng, |rng| {
            let items = self.items(rng);
            let changed: Vec<String> =
                items.iter().filter(|item| (self.filter)(item)).map(|item| change(item)).collect();
            Some(Draft::new(items.join(self.between), self.join(changed.iter().map(String::as_str))))
        })
    }
}

fn word(item: &str, last: bool) -> &str {
    let mut words = item.split([' ', '=', '@']);
    if last { words.next_back() } else { words.next() }.unwrap_or_default()
}

fn initials(rng: &mut Dice) -> Vec<Draft> {
    let mut job = Job { joiner: one_of(rng, "|||||.| |. "), ..Job::new(rng) };
    if chance(rng, 30) {
        job.case = Some(Case::Upper);
    }
    if job.joiner.starts_with('.') && chance(rng, 70) {
        job.dressing = Dressing { before: String::new(), after: ".".into() };
    }
    let of_last_word = chance(rng, 20);
    job.rows(rng, |item| word(item, of_last_word).chars().take(1).collect())
}

fn part_of_each(rng: &mut Dice) -> Vec<Draft> {
    type Change = fn(&str) -> String;
    let changes: [(u32, Change); 3] = [
        (1, |item| item.chars().take(3).collect()),
        (2, |item| word(item, false).to_owned()),
        (2, |item| word(item, true).to_owned()),
    ];
    let change = weighted(rng, &changes);
    Job::new(rng).rows(rng, change)
}

/// Phone numbers are reduced to their digits on the way.
fn rejoin(rng: &mut Dice) -> Vec<Draft> {
    Job::new(rng).rows(rng, |item| {
        let is_phone = item.len() > 9 && !item.contains(char::is_alphabetic);
        if is_phone {
            item.trim_start_matches("+1").replace(|c: char| !c.is_ascii_digit(), "")
        } else {
            item.to_owned()
        }
    })
}

fn count(rng: &mut Dice) -> Vec<Draft> {
    let job = Job::new(rng);
    rows(rng, |rng| {
        let items = job.items(rng);
        Some(Draft::new(items.join(job.between), items.iter().filter(|item| (job.filter)(item)).count().to_string()))
    })
}

fn count_characters(rng: &mut Dice) -> Vec<Draft> {
    let job = Job::new(rng);
    rows(rng, |rng| {
        let input = job.items(rng).join(job.between);
        Some(Draft::new(&input, input.chars().count().to_string()))
    })
}

fn reorder(rng: &mut Dice) -> Vec<Draft> {
    let job = Job::new(rng);
    let way = one_of(rng, "reverse|reverse|sort|distinct");
    rows(rng, |rng| {
        let mut items = job.items(rng);
        let mut wanted = items.clone();
        match way {
            "reverse" => wanted.reverse(),
            "sort" => wanted.sort_unstable(),
            _ => items.push(items[rng.usize(..items.len())].clone()),
        }
        Some(Draft::new(items.join(job.between), job.join(wanted.iter().map(String::as_str))))
    })
}

fn filled_cells(rng: &mut Dice) -> Vec<Draft> {
    let cell = CELL.to_string();
    let kinds: Vec<&str> =
        (0..rng.usize(2..=5)).map(|_| one_of(rng, "{word}|{Word}|{city}|{int}|{phrase}|{first}")).collect();
    let template = Template::new(rng, &kinds.join(&cell));
    let joiner = one_of(rng, ", | |-|; |/");
    let blanks = rng.u32(10..40);
    let mut is_full = chance(rng, 70);
    rows(rng, |rng| {
        let text = template.text(rng);
        let blanks = if std::mem::take(&mut is_full) { 0 } else { blanks };
        let cells: Vec<&str> = text.split(CELL).map(|cell| if chance(rng, blanks) { "" } else { cell }).collect();
        let filled: Vec<&str> = cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
        Some(Draft::new(cells.join(&cell), filled.join(joiner)))
    })
}
