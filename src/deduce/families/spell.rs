//! Numbers in other systems: read from the row, and written.
//!
//! Writing works upwards. Each number of the pool is written in each system, and kept if the outputs show it.

use once_cell::unsync::OnceCell;
use rust_decimal::Decimal;
use strum::VariantArray;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{NumberView, Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::rules::Rule;
use crate::lang::matching::nth;
use crate::lang::{Expr, Number, Side, System, Token};
use crate::text::shape::cuts;

/// The widths that digits in another base are padded to.
const WIDTHS: [u16; 6] = [2, 4, 6, 8, 16, 32];

#[derive(Default)]
pub struct Spellings {
    shown: [OnceCell<Vec<Expr>>; 3],
}

impl Views for Spellings {
    fn measures(&self, pool: &Pool, tier: Tier) -> Timed<Vec<NumberView>> {
        let sheet = &pool.sheet;
        let mut views = Vec::new();
        let is_short = |text: &TextView| sheet.examples.all(|row| text.str(row).len() <= bounds::MEASURED_BYTES);
        for cell in pool.cells.iter().take(bounds::PAIRED_COLUMNS).filter(|cell| is_short(cell)) {
            if tier == Tier::Near {
                use System::*;
                for system in
                    [Fraction, Stopwatch, Roman, Words, Chinese, Binary, Hex, Octal, ColumnLetters, Ipv4, CodePoint]
                {
                    read(sheet, cell, system, &mut views)?;
                }
                views.extend(pairs_of_hex_digits(sheet, cell)?);
            }
        }
        Ok(views)
    }
}

/// Adds the first and the last number of a system, if most of the known rows have one that is not plainly decimal.
fn read(sheet: &Sheet, cell: &TextView, system: System, views: &mut Vec<NumberView>) -> Timed<()> {
    let needs: fn(&str) -> bool = match system {
        System::Fraction => |text| text.contains('/') || !text.is_ascii(),
        System::Stopwatch => |text| text.contains(':'),
        System::Chinese => |text| !text.is_ascii(),
        System::Roman | System::Words => |text| text.contains(char::is_alphabetic),
        System::ColumnLetters | System::CodePoint => {
            |text| text.len() <= bounds::SCRAP && !text.contains(char::is_numeric)
        }
        System::Ipv4 => |text| text.contains('.'),
        // Among words, a run of digits is decimal.
        _ => |text| !text.trim().contains(' ') || text.contains("0x") || text.contains('#'),
    };
    if !sheet.known.any(|row| needs(cell.str(row)))
        || sheet.examples.all(|row| system.matches(&cell.text(row)).next().is_none())
    {
        return Ok(());
    }
    let found: Vec<Vec<Option<Decimal>>> =
        sheet.each(|row| system.matches(&cell.text(row)).map(|found| found.value).collect())?;
    for k in [1, -1] {
        let values: Vec<Option<Decimal>> = found.iter().map(|row| *nth(|| row.iter(), k)?).collect();
        if 2 * sheet.known.filter(|row| values[row].is_some()).len() > sheet.known.len() {
            views.push(NumberView { expr: Number::ReadAs(cell.expr.boxed(), k, system), column: cell.column, values });
        }
    }
    Ok(())
}

/// The bytes of a colour such as "#1E90FF".
fn pairs_of_hex_digits(sheet: &Sheet, cell: &TextView) -> Timed<Vec<NumberView>> {
    let is_colour = |text: &str| matches!(text.len(), 6 | 8) && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_lettered = sheet.known.any(|row| cell.str(row).contains(|c: char| c == '#' || c.is_alphabetic()));
    if !is_lettered || !sheet.examples.all(|row| is_colour(cell.str(row).trim_start_matches('#'))) {
        return Ok(Vec::new());
    }
    let pairs =
        (0..cell.str(0).len() as i32 / 2).rev().map(|back| cell.expr.clone().slice(-2 * back - 3, -2 * back - 1));
    pairs.map(|pair| NumberView::new(sheet, Number::ReadAs(Box::new(pair), 1, System::Hex), cell.column)).collect()
}

impl Family for Spellings {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        let tier = proposals.tier;
        for expr in self.shown[tier as usize].get_or_try_init(|| shown(cursor.pool, tier))? {
            // Only digits of a fixed width can run together.
            let Some(value) = cursor.sheet.value(expr, cursor.pivot) else { continue };
            let end = cursor.position() + value.chars().count();
            let stands_alone = !cursor.inside_word() && !cuts(cursor.output().keys, end);
            if stands_alone || matches!(expr, Expr::Pad(..)) {
                proposals.offer_in_any_case(Rule::Spelled, expr, &value)?;
            }
        }
        Ok(())
    }
}

fn shown(pool: &Pool, tier: Tier) -> Timed<Vec<Expr>> {
    let sheet = &pool.sheet;
    let mut exprs = Vec::new();
    let numbers = pool.numbers(tier)?.iter().take(bounds::SPELLED_NUMBERS);
    for view in numbers.chain(pool.measures(tier)?.iter().take(bounds::SPELLED_NUMBERS)) {
        for &system in System::VARIANTS.iter().filter(|&&system| system != System::Stopwatch) {
            let spelled = |row: usize, width: u16| {
                let mut text = String::new();
                system.write(view.values[row]?, &mut text)?;
                Some("0".repeat(usize::from(width).saturating_sub(text.len())) + &text)
            };
            // A letter is in most outputs by chance, so it must be all of them.
            let is_letters = matches!(system, System::ColumnLetters | System::CodePoint);
            if is_letters && !sheet.examples.all(|row| spelled(row, 0).as_deref() == Some(sheet.problem.outputs[row])) {
                continue;
            }
            let unhyphenated = |row: usize| Some(spelled(row, 0)?.replace('-', " "));
            if matches!(system, System::Words | System::OrdinalWords)
                && sheet.examples.any(|row| unhyphenated(row) != spelled(row, 0))
                && sheet.shows(unhyphenated)?
            {
                let words = Expr::Spell(view.expr.clone(), system);
                exprs.extend(Token::literal("-").map(|hyphen| words.replaced(hyphen, " ")));
            }
            if !sheet.shows(|row| spelled(row, 0))? {
                continue;
            }
            let is_decimal =
                |row: usize| spelled(row, 0) == view.values[row].map(|value| value.normalize().to_string());
            let is_copied = matches!(view.expr, Number::ReadAs(_, _, read) if read == system);
            if sheet.examples.all(is_decimal) && system != System::Hex || is_copied {
                continue;
            }
            let expr = Expr::Spell(view.expr.clone(), system);
            for width in WIDTHS.into_iter().filter(|_| matches!(system, System::Binary | System::Octal | System::Hex)) {
                // A digit or two are in many outputs by chance.
                let is_telling = !sheet.examples.all(is_decimal) || sheet.problem.outputs[0].starts_with('#');
                if is_telling
                    && sheet.shows(|row| spelled(row, width).filter(|text| text.len() == usize::from(width)))?
                {
                    exprs.push(Expr::Pad(expr.boxed(), Side::Left, width, '0'));
                }
            }
            if !sheet.examples.all(is_decimal) {
                exprs.push(expr);
            }
        }
    }
    Ok(exprs)
}
