//! Units, suffixes, and numbers in other systems.

use rust_decimal::Decimal;

use crate::lang::{Aggregate, Case, Decimals, Expr, Ladder, System, Unit};
use crate::text::case::recase;
use crate::train::generator::amounts::{Spread, decorated, places, text, with_decimals};
use crate::train::generator::dice::{Dice, chance, one_of, pick, weighted};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::surroundings::{cell_setting, setting};
use crate::values::units::Dimension;

pub const KINDS: &[Kind] = &[
    kind("quantities/known-factor", 16, |rng| convert(rng, false)),
    kind("quantities/mixed-units", 11, |rng| convert(rng, true)),
    kind("quantities/line", 6, line),
    kind("quantities/read-a-suffix", 5, |rng| suffixes(rng, true)),
    kind("quantities/write-a-suffix", 7, |rng| suffixes(rng, false)),
    kind("quantities/significant", 3, significant),
    kind("quantities/feet-and-inches", 6, feet_and_inches),
    kind("quantities/degrees", 5, degrees),
    kind("quantities/sign-from-a-flag", 5, sign_from_a_flag),
    kind("quantities/total", 7, total),
    kind("quantities/systems", 22, systems),
    kind("quantities/colours", 2, colours),
    kind("quantities/other-digits", 2, other_digits),
];

fn symbol(rng: &mut Dice, unit: Unit) -> &'static str {
    rng.choice(unit.symbols().collect::<Vec<_>>()).unwrap_or_default()
}

fn convert(rng: &mut Dice, mixed: bool) -> Vec<Draft> {
    use Dimension::*;
    let dimension = weighted(
        rng,
        &[(6, Length), (4, Mass), (3, Volume), (2, Area), (2, Speed), (4, Temperature), (2, Memory), (1, Time)],
    );
    let mut units: Vec<Unit> = dimension.units().collect();
    rng.shuffle(&mut units);
    let to = units[if mixed { rng.usize(..3) } else { 1 }];
    let space = one_of(rng, " | |");
    let sources: Vec<(Unit, &str)> =
        units[..if mixed { 3 } else { 1 }].iter().map(|&unit| (unit, symbol(rng, unit))).collect();
    let is_named = mixed || rng.bool();
    let suffix = if chance(rng, 40) { format!("{space}{}", symbol(rng, to)) } else { String::new() };
    let spread = Spread { negative: if dimension == Temperature { 20 } else { 0 }, ..Spread::modest(rng) };
    let most = rng.u8(1..=4);
    let format = with_decimals(Decimals::Places(pick(rng, &[most, most, 0]), most));
    let setting = cell_setting(rng);
    rows(rng, |rng| {
        let (value, (from, name)) = (spread.draw(rng), pick(rng, &sources));
        let converted = from.convert(value, to).filter(|converted| converted.abs() > Decimal::new(1, 1))?;
        let input = if is_named { format!("{value}{space}{name}") } else { value.to_string() };
        Some(Draft::new(setting.around(rng, &input), text(&format, converted)? + &suffix))
    })
}

/// A rate or a tax, and now and then a fee.
fn line(rng: &mut Dice) -> Vec<Draft> {
    let most = pick(rng, &[30, 200, 2000]);
    let slope = Decimal::new(rng.i64(11..most), rng.u32(1..=3));
    let fee = if chance(rng, 35) { Decimal::new(rng.i64(1..100), rng.u32(..2)) } else { Decimal::ZERO };
    let (spread, setting) = (Spread::modest(rng), setting(rng));
    rows(rng, |rng| {
        let value = spread.draw(rng);
        Some(Draft::new(
            setting.around(rng, &value.to_string()),
            text(&with_decimals(Decimals::Places(2, 2)), slope * value + fee)?,
        ))
    })
}

fn suffixes(rng: &mut Dice, reading: bool) -> Vec<Draft> {
    let ladders = [
        ("|K|M|B|T", 1000),
        ("|K|M|B|T", 1000),
        ("|k|m|bn|tn", 1000),
        ("| K| M| B| T", 1000),
        ("| thousand| million| billion| trillion", 1000),
        (" B| KB| MB| GB| TB", 1024),
        ("B|KB|MB|GB|TB", 1024),
        (" B| kB| MB| GB| TB", 1000),
    ];
    let (names, base) = pick(rng, &ladders);
    let decimals = pick(
        rng,
        &[
            Decimals::Places(1, 1),
            Decimals::Places(0, 1),
            Decimals::Places(2, 2),
            Decimals::Places(0, 2),
            Decimals::UpToSignificant(3),
        ],
    );
    let suffixes = names.split('|').map(str::to_owned).collect();
    let ladder = Ladder { base, suffixes, format: with_decimals(decimals), uniform: false };
    let currency = if base == 1000 { one_of(rng, "|||$") } else { "" };
    let setting = cell_setting(rng);
    rows(rng, |rng| {
        let size = Decimal::from(u64::from(base).pow(rng.u32(..4).max(rng.u32(..3))));
        let value = if reading {
            Decimal::new(rng.i64(1..999), 0) * size / Decimal::from(pick(rng, &[1, 10]))
        } else {
            (Decimal::new(rng.i64(10_000..9_000_000), 4) * size).round()
        };
        let mut short = currency.to_owned();
        ladder.write(value.normalize(), &mut short)?;
        let long = value.normalize().to_string();
        let is_exact = value.is_integer() && value >= size;
        is_exact.then(|| {
            if reading {
                Draft::new(setting.around(rng, &short), long)
            } else {
                Draft::new(setting.around(rng, &long), short)
            }
        })
    })
}

fn significant(rng: &mut Dice) -> Vec<Draft> {
    let count = rng.u8(2..=4);
    let format = with_decimals(pick(rng, &[Decimals::Significant(count), Decimals::UpToSignificant(count)]));
    rows(rng, |rng| {
        let value = Decimal::new(rng.i64(10_000..999_999), rng.u32(..8));
        Some(Draft::new(value.to_string(), text(&format, value)?))
    })
}

fn feet_and_inches(rng: &mut Dice) -> Vec<Draft> {
    let layout = one_of(rng, "F'I\"|F' I\"|F'-I\"|F ft I in|F feet I inches|Fft Iin");
    let reading = chance(rng, 65);
    let with_fractions = reading && chance(rng, 30);
    let unit = pick(rng, &[Unit::Inch, Unit::Inch, Unit::Centimetre, Unit::Metre]);
    let format = with_decimals(if unit == Unit::Inch { Decimals::AsRead } else { Decimals::Places(2, 2) });
    rows(rng, |rng| {
        let (feet, inches, quarters) = (rng.u32(2..9), rng.u32(..12), if with_fractions { rng.u32(..4) } else { 0 });
        let part = ["", " 1/4", " 1/2", " 3/4"][quarters as usize];
        let compound = layout.replace('F', &feet.to_string()).replace('I', &format!("{inches}{part}"));
        let plain = text(
            &format,
            Unit::Inch.convert(Decimal::new((1200 * feet + 100 * inches + 25 * quarters).into(), 2), unit)?,
        )?;
        Some(if reading { Draft::new(compound, plain) } else { Draft::new(plain, compound) })
    })
}

fn degrees(rng: &mut Dice) -> Vec<Draft> {
    let layout = one_of(rng, "D°M'X\"H|D° M' X\" H|D°M′X″H|-D°M'X\"|-D° M' X\"");
    let letters = pick(rng, &[["N", "S"], ["E", "W"]]);
    let reading = chance(rng, 60);
    let places = rng.u8(4..=6);
    rows(rng, |rng| {
        let (seconds, negative) = (rng.u32(3600..89 * 3600), chance(rng, 35));
        let mut compound =
            layout.replace('-', if negative { "-" } else { "" }).replace('H', letters[usize::from(negative)]);
        for (mark, number) in [('D', seconds / 3600), ('M', seconds / 60 % 60), ('X', seconds % 60)] {
            compound = compound.replace(mark, &number.to_string());
        }
        let value = Decimal::from(seconds) / Decimal::from(if negative { -3600 } else { 3600 });
        let plain = text(&with_decimals(Decimals::Places(places, places)), value)?;
        Some(if reading { Draft::new(compound, plain) } else { Draft::new(plain, compound) })
    })
}

fn sign_from_a_flag(rng: &mut Dice) -> Vec<Draft> {
    let flags = pick(rng, &[["CR", "DR"], ["credit", "debit"], ["C", "D"], ["in", "out"], ["Buy", "Sell"], ["N", "S"]]);
    let layout = one_of(rng, "@\u{1}%|@\u{1}%|%\u{1}@|@ %|@%");
    let read = if rng.bool() { decorated(rng) } else { with_decimals(Decimals::AsRead) };
    let spread = Spread { places: 2..=2, digits: 1..=5, negative: 0 };
    rows(rng, |rng| {
        let (value, negative) = (spread.draw(rng), rng.bool());
        let input = layout.replace('%', flags[usize::from(negative)]).replace('@', &text(&read, value)?);
        Some(Draft::new(input, if negative { -value } else { value }.to_string()))
    })
}

fn total(rng: &mut Dice) -> Vec<Draft> {
    let aggregate = pick(rng, &[&[Aggregate::Sum][..], &Aggregate::OF_A_TEXT].concat());
    let between = one_of(rng, ",|, |, |;| |\u{1}| + ");
    let most = rng.usize(3..=6);
    let spread = Spread::modest(rng);
    let format = with_decimals(if aggregate == Aggregate::Mean { places(rng) } else { Decimals::AsRead });
    rows(rng, |rng| {
        let count = if between.contains(CELL) { most } else { rng.usize(2..=most) };
        let values: Vec<Decimal> = (0..count).map(|_| spread.draw(rng)).collect();
        let input = values.iter().map(Decimal::to_string).collect::<Vec<_>>().join(between);
        Some(Draft::new(input, text(&format, aggregate.of(values.into_iter().map(Some))?)?))
    })
}

fn systems(rng: &mut Dice) -> Vec<Draft> {
    use System::*;
    let systems = [
        (4, (Binary, 256)),
        (1, (Octal, 4096)),
        (5, (Hex, 70_000)),
        (2, (Roman, 40)),
        (3, (Roman, 3000)),
        (3, (Ordinal, 125)),
        (3, (Words, 130)),
        (2, (Words, 20_000)),
        (1, (OrdinalWords, 32)),
        (2, (Chinese, 20_000)),
        (1, (Japanese, 3000)),
        (4, (Fraction, 100)),
        (1, (ImproperFraction, 60)),
    ];
    let (system, most) = weighted(rng, &systems);
    let reading = rng.bool();
    let case = matches!(system, Hex | Roman | Words | OrdinalWords)
        .then(|| pick(rng, &[None, None, Some(Case::Lower), Some(Case::Sentence)]))
        .flatten();
    let case = case.filter(|&case| case == Case::Lower || matches!(system, Words | OrdinalWords));
    let prefix = if system == Hex && chance(rng, 35) { "0x" } else { "" };
    let width = if system == Binary && rng.bool() { 8 } else { 0 };
    let setting = cell_setting(rng);
    rows(rng, |rng| {
        let whole = Decimal::from(rng.u32(1..most));
        let value = if matches!(system, Fraction | ImproperFraction) {
            (whole / Decimal::from(pick(rng, &[4, 8, 8, 16]))).normalize()
        } else {
            whole
        };
        let mut spelled = String::new();
        system.write(value, &mut spelled)?;
        let spelled = format!("{prefix}{:0>width$}", recase(&spelled, case));
        let [input, output] = if reading { [spelled, value.to_string()] } else { [value.to_string(), spelled] };
        Some(Draft::new(setting.around(rng, &input), output))
    })
}

fn colours(rng: &mut Dice) -> Vec<Draft> {
    let layout = one_of(rng, "R, G, B|R,G,B|rgb(R, G, B)|R G B");
    let (reading, small) = (rng.bool(), rng.bool());
    rows(rng, |rng| {
        let [r, g, b] = [(); 3].map(|()| rng.u8(..));
        let decimal = layout.replace('R', &r.to_string()).replace('G', &g.to_string()).replace('B', &b.to_string());
        let hex = if small { format!("#{r:02x}{g:02x}{b:02x}") } else { format!("#{r:02X}{g:02X}{b:02X}") };
        Some(if reading { Draft::new(hex, decimal) } else { Draft::new(decimal, hex) })
    })
}

fn other_digits(rng: &mut Dice) -> Vec<Draft> {
    let program = Expr::Script(Box::new(Expr::Cell(0)), pick(rng, &['٠', '۰', '०', '০', '๐']));
    let value = crate::train::generator::template::Template::any_of(rng, "{int}|{zip}|{999}-{9999}|{year}/{small}");
    let reading = chance(rng, 75);
    rows(rng, |rng| {
        let row = Draft::by(&program, value.text(rng))?;
        Some(if reading { Draft::new(row.output, row.input) } else { row })
    })
}
