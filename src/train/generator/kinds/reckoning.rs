//! Small reckonings of everyday work: fiscal years, packs, signs as letters, ranges, and numbers in odd forms.

use rust_decimal::{Decimal, RoundingStrategy};

use crate::lang::{Clean, Expr, Notation, Number, System};
use crate::train::generator::atoms::masked;
use crate::train::generator::calendar;
use crate::train::generator::dice::{Dice, chance, one_of, pick};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::template::Template;

pub const KINDS: &[Kind] = &[
    kind("reckoning/fiscal", 8, fiscal),
    kind("reckoning/packs", 8, packs),
    kind("reckoning/sign-as-a-letter", 5, sign_as_a_letter),
    kind("reckoning/small-factor", 4, small_factor),
    kind("reckoning/expand-ranges", 3, expand_ranges),
    kind("reckoning/natural-order", 3, natural_order),
    kind("reckoning/six-digit-dates", 5, six_digit_dates),
    kind("reckoning/weekday-number", 2, weekday_number),
    kind("reckoning/century-from-a-cell", 3, century_from_a_cell),
    kind("reckoning/date-with-a-fixed-time", 4, date_with_a_fixed_time),
    kind("reckoning/odd-systems", 4, odd_systems),
    kind("reckoning/odd-encodings", 3, odd_encodings),
];

fn fiscal(rng: &mut Dice) -> Vec<Draft> {
    let (first, layout) = (pick(rng, &[10, 10, 7, 7, 4, 4, 9, 2]), calendar::date_layout(rng));
    // `b` and `e` are the years that it begins and ends in, `t` the second in two digits, and `q` the quarter.
    let form = one_of(rng, "FYe|FYe|FYt|FY e|e|b|b-t|b/t|Qq|Qq FYt|FYe-Qq");
    rows(rng, |rng| {
        let stamp = calendar::draw(rng, 1995..=2029);
        let begun = stamp.year? - i32::from(stamp.month? < first);
        let field = |code: char| match code {
            'b' => begun.to_string(),
            'e' => (begun + 1).to_string(),
            't' => format!("{:02}", (begun + 1) % 100),
            'q' => ((stamp.month.unwrap_or(1) + 12 - first) % 12 / 3 + 1).to_string(),
            other => other.to_string(),
        };
        Some(Draft::new(calendar::text(&stamp, layout)?, form.chars().map(field).collect::<String>()))
    })
}

fn packs(rng: &mut Dice) -> Vec<Draft> {
    let (size, is_in_a_cell) = (pick(rng, &[12, 12, 6, 7, 10, 24, 25, 60, 100, 144]), chance(rng, 35));
    // `Q` is the whole packs, `R` the rest, and `U` the packs that are needed. What follows a `?` needs a rest.
    let form = one_of(rng, "Q|Q|R|U|U|Q r R|Q packs + R|Q cases, R loose|Q full? and R|U trays");
    rows(rng, |rng| {
        let size = if is_in_a_cell { pick(rng, &[4, 6, 8, 12, 20, 24]) } else { size };
        let count = rng.u32(1..30 * size);
        let parts = [('Q', count / size), ('R', count % size), ('U', count.div_ceil(size))];
        let form = if count % size == 0 { form.split('?').next()?.to_owned() } else { form.replace('?', "") };
        let output = parts.iter().fold(form, |text, (code, value)| text.replace(*code, &value.to_string()));
        Some(Draft::new(if is_in_a_cell { format!("{count}{CELL}{size}") } else { count.to_string() }, output))
    })
}

fn sign_as_a_letter(rng: &mut Dice) -> Vec<Draft> {
    let pairs: &[[&str; 2]] =
        pick(rng, &[&[["N", "S"], ["E", "W"]][..], &[["N", "S"]], &[["E", "W"]], &[["DR", "CR"]]]);
    let (between, places, share) = (one_of(rng, "°|° | |"), pick(rng, &[1, 2, 4]), pick(rng, &[25, 50]));
    let written_places = if rng.bool() { places } else { places / 2 };
    rows(rng, |rng| {
        let (mut cells, mut parts) = (Vec::new(), Vec::new());
        for pair in pairs {
            let (size, is_negative) = (Decimal::new(rng.i64(1..90 * 10i64.pow(places)), places), chance(rng, share));
            let rounded = size.round_dp_with_strategy(written_places, RoundingStrategy::MidpointAwayFromZero);
            cells.push(format!("{}{size}", if is_negative { "-" } else { "" }));
            parts.push(format!("{rounded}{between}{}", pair[usize::from(is_negative)]));
        }
        Some(Draft::new(cells.join(&CELL.to_string()), parts.join(", ")))
    })
}

fn small_factor(rng: &mut Dice) -> Vec<Draft> {
    let (factor, [from, to]) = (rng.u32(2..7), [one_of(rng, "| crates| pairs| teams"), one_of(rng, "| items| seats")]);
    rows(rng, |rng| {
        let count = rng.u32(1..25);
        Some(Draft::new(format!("{count}{from}"), format!("{}{to}", factor * count)))
    })
}

fn expand_ranges(rng: &mut Dice) -> Vec<Draft> {
    let (between, has_letters) = (one_of(rng, ", |,| |;"), rng.bool());
    rows(rng, |rng| {
        let letters = if has_letters { masked(rng, "A") } else { String::new() };
        let (mut ranges, mut members, mut low) = (Vec::new(), Vec::new(), 0);
        for _ in 0..rng.usize(1..4) {
            low += rng.u32(6..40);
            let high = low + pick(rng, &[0, 0, 1, 2, 3, 4]);
            ranges.push(if high == low {
                format!("{letters}{low}")
            } else {
                format!("{letters}{low}-{letters}{high}")
            });
            members.extend((low..=high).map(|number| format!("{letters}{number}")));
        }
        Some(Draft::new(ranges.join(between), members.join(between)))
    })
}

fn natural_order(rng: &mut Dice) -> Vec<Draft> {
    let (between, lead) = (one_of(rng, ", |,| |; "), one_of(rng, "||A|v1.|item"));
    rows(rng, |rng| {
        let mut numbers: Vec<u32> = (0..rng.usize(1..6)).map(|_| rng.u32(1..25)).collect();
        let written = |numbers: &[u32]| numbers.iter().map(|n| format!("{lead}{n}")).collect::<Vec<_>>().join(between);
        let input = written(&numbers);
        numbers.sort_unstable();
        Some(Draft::new(input, written(&numbers)))
    })
}

fn dates(rng: &mut Dice, from: &str, to: &str) -> Vec<Draft> {
    rows(rng, |rng| {
        let stamp = calendar::draw(rng, 1985..=2028);
        Some(Draft::new(calendar::text(&stamp, from)?, calendar::text(&stamp, to)?))
    })
}

fn six_digit_dates(rng: &mut Dice) -> Vec<Draft> {
    let from = one_of(rng, "@|@|lot @|scan_@.pdf").replace('@', one_of(rng, "%y%m%d|%m%d%y|%d%m%y"));
    let to = calendar::date_layout(rng);
    dates(rng, &from, to)
}

fn weekday_number(rng: &mut Dice) -> Vec<Draft> {
    let (from, to) = (calendar::date_layout(rng), one_of(rng, "%u|%u|%v|%G-W%W-%u"));
    dates(rng, from, to)
}

fn century_from_a_cell(rng: &mut Dice) -> Vec<Draft> {
    let from = format!("{}{CELL}%Y", one_of(rng, "%n/%e/%y|%d.%m.%y|%d-%b-%y"));
    let to = calendar::date_layout(rng);
    rows(rng, |rng| {
        let stamp = calendar::draw(rng, 1880..=2020);
        Some(Draft::new(calendar::text(&stamp, &from)?, calendar::text(&stamp, to)?))
    })
}

fn date_with_a_fixed_time(rng: &mut Dice) -> Vec<Draft> {
    let time = one_of(rng, " 00:00:00|T00:00:00Z| 00:00:00.000| 23:59:59|T12:00:00.000000| 00:00");
    let from = format!("{}{}", calendar::date_layout(rng), one_of(rng, "|\u{1}%j|\u{1}%w"));
    dates(rng, &from, &format!("%Y-%m-%d{time}"))
}

fn odd_systems(rng: &mut Dice) -> Vec<Draft> {
    let (system, numbers) = match rng.u8(..5) {
        0 | 1 => (System::ColumnLetters, 1..400),
        2 => (System::Ipv4, 1 << 24..u32::MAX),
        3 => (System::CodePoint, 65..123),
        _ => (System::Words, 1..3000),
    };
    let spelled = Expr::Spell(Number::ReadNumber(Box::new(Expr::Cell(0)), 1, Notation::Point), system);
    let is_read = system != System::Words && rng.bool();
    rows(rng, |rng| {
        let Draft { input, output } = Draft::by(&spelled, rng.u32(numbers.clone()).to_string())?;
        Some(if is_read { Draft::new(output, input) } else { Draft::new(input, output.replace('-', " ")) })
    })
}

fn odd_encodings(rng: &mut Dice) -> Vec<Draft> {
    let (text, way) = (Template::any_of(rng, "{phrase}|{first} {last}|{word}:{code}"), rng.u8(..3));
    rows(rng, |rng| {
        let Draft { input, output } = Draft::by(&Expr::Cell(0).cleaned(Clean::Base64Encode), text.text(rng))?;
        Some(match way {
            0 => Draft::new(input, output),
            1 => Draft::new(output, input),
            _ => Draft::new(input.replacen('e', "\\u00e9", 1), input.replacen('e', "é", 1)),
        })
    })
}
