//! Asks that no program can answer: they need knowledge of the world, or operators that the language lacks.

use crate::train::generator::dice::{Dice, one_of};
use crate::train::generator::draft::{Draft, Kind, kind, rows};
use crate::train::generator::records;
use crate::train::generator::template::Template;

pub const KINDS: &[Kind] = &[
    kind("beyond/knowledge", 5, knowledge),
    kind("beyond/judgement", 2, judgement),
    kind("beyond/other-operators", 3, other_operators),
];

/// Something that belongs to each row, and is not in it.
fn knowledge(rng: &mut Dice) -> Vec<Draft> {
    let thing = Template::any_of(rng, "{city}|{country}|{Word}|{first} {last}|{AA}|{code}|{date}|{int}|{heading}");
    let answer = Template::any_of(rng, "{city}|{AA}|{word}|{year}|{int}|{date}|{Phrase}|{decimal}|@ ({word})|{Word} @");
    rows(rng, |rng| {
        let input = thing.text(rng);
        Some(Draft::new(&input, answer.around(rng, &input)))
    })
}

/// One of a few labels, for reasons that the text does not show.
fn judgement(rng: &mut Dice) -> Vec<Draft> {
    let template = records::template(rng);
    let labels = one_of(rng, "yes,no|F,M|good,bad,neutral|1,2,3,4|Europe,Asia,Africa").replace(',', "|");
    rows(rng, |rng| Some(Draft::new(template.text(rng), one_of(rng, &labels))))
}

fn other_operators(rng: &mut Dice) -> Vec<Draft> {
    let template = Template::any_of(rng, "{word}|{Phrase}|{int}|{code}|{9999999}");
    let way = one_of(rng, "sort|vowels|shift|checksum|every other");
    rows(rng, |rng| {
        let input = template.text(rng);
        let mut characters: Vec<char> = input.chars().collect();
        match way {
            "sort" => characters.sort_unstable(),
            "vowels" => characters.retain(|c| !"aeiou02468".contains(*c)),
            "shift" => characters = characters.iter().filter_map(|&c| char::from_u32(u32::from(c) + 1)).collect(),
            "checksum" => characters.extend(char::from_digit(input.bytes().map(u32::from).sum::<u32>() % 10, 10)),
            _ => characters = characters.into_iter().step_by(2).collect(),
        }
        Some(Draft::new(input, String::from_iter(characters)))
    })
}
