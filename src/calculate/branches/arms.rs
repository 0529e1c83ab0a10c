//! What a branch may give: an output as it is, one of the row's cells, or a formula that fits some of the outputs.

use rustc_hash::FxHashMap;

use crate::algebra::bank::Bank;
use crate::algebra::constants::cheapest;
use crate::algebra::join::Join;
use crate::algebra::solve::solve;
use crate::algebra::tree::Tree;
use crate::algebra::window::Window;
use crate::bounds;
use crate::calculate::goals::{Aim, Finish, Outputs};
use crate::calculate::sample::Sample;
use crate::calculate::stock::{Stock, Zeroed};
use crate::error::Result;
use crate::lang::Expr;
use crate::table::texts::is_blank;

/// What a label costs, however long it is. Every list must have it.
const LABEL_BITS: f64 = 2.0;

#[derive(Clone)]
enum Gives {
    Text(Expr),
    Formula(Tree),
}

#[derive(Clone)]
pub struct Arm {
    gives: Gives,
    /// The known rows whose outputs it gives.
    pub rows: u64,
    pub bits: f64,
}

impl Arm {
    pub fn expr(&self, stock: &Stock, outputs: Option<&Outputs>, zeroed: Zeroed) -> Expr {
        let zeroed = if let Zeroed::AsNeeded(_) = zeroed { Zeroed::AsNeeded(self.rows) } else { zeroed };
        match (&self.gives, outputs) {
            (Gives::Formula(tree), Some(outputs)) => {
                let mut written = outputs.written(stock.number(tree, zeroed), &Finish::Nothing).into_iter();
                written.next().map_or(Expr::NoRule, |(expr, _)| expr)
            }
            (Gives::Text(text), _) => text.clone(),
            (Gives::Formula(_), None) => Expr::NoRule,
        }
    }
}

fn rows_where(count: usize, holds: impl Fn(usize) -> bool) -> u64 {
    (0..count).filter(|&row| holds(row)).fold(0, |rows, row| rows | 1 << row)
}

pub fn of(stock: &Stock, bank: &mut Bank, sample: &Sample, outputs: Option<&Outputs>) -> Result<Vec<Arm>> {
    let known = sample.outputs.len();
    let valued = outputs.filter(|outputs| !matches!(outputs, Outputs::Dates(..)));
    let windows = valued.map_or(vec![None; known], Outputs::windows);
    let mut arms = Vec::new();
    for (at, &output) in
        sample.outputs.iter().enumerate().filter(|&(at, output)| !sample.outputs[..at].contains(output))
    {
        let rows = rows_where(known, |row| sample.outputs[row] == output);
        let bits = windows[at].and_then(cheapest).map_or(LABEL_BITS, |constant| constant.bits());
        arms.push(Arm { gives: Gives::Text(Expr::ConstStr(output.into())), rows, bits });
    }
    for column in &stock.catalog.own {
        let cell = |row: usize| column.texts.get(sample.rows[row]);
        let rows = rows_where(known, |row| cell(row) == sample.outputs[row]);
        let is_of_use = (0..known).any(|row| rows >> row & 1 == 1 && !is_blank(cell(row)));
        if is_of_use && (!column.kind.is_amount() || valued.is_none()) {
            // It spares the spelling of each label that it gives.
            arms.push(Arm { gives: Gives::Text(column.cell()), rows, bits: column.bits.min(LABEL_BITS) - 0.5 });
        }
    }
    if let Some(outputs) = valued {
        arms.extend(formulas(stock, bank, outputs)?);
    }
    arms.truncate(u64::BITS as usize);
    Ok(arms)
}

/// The formulas that save the most on spelling the outputs that they give, and the best for each row.
fn formulas(stock: &Stock, bank: &mut Bank, outputs: &Outputs) -> Result<Vec<Arm>> {
    let (windows, worths) = (outputs.windows(), outputs.worths());
    let gain = |arm: &Arm| {
        (0..worths.len()).filter(|row| arm.rows >> row & 1 == 1).map(|row| worths[row]).sum::<f64>() - arm.bits
    };
    let mut found = small_formulas(bank, &windows);

    // Larger formulas are looked for on all the values, and on those that the best small one leaves.
    let best =
        found.values().max_by(|a, b| gain(a).total_cmp(&gain(b)).then(a.rows.cmp(&b.rows))).map_or(0, |best| best.rows);
    let aim = Aim { windows: windows.clone(), finish: Finish::Nothing, bits: 0.0 };
    let is_telling = |row: usize| windows[row].is_some_and(|window| !window.holds(0.0));
    for goal in [aim.goal(is_telling), aim.goal(|row| is_telling(row) && best >> row & 1 == 0)] {
        let most_bits = goal.rows.iter().map(|&row| worths[row]).sum::<f64>() + bounds::BITS_BEHIND_THE_BEST;
        let goals = Vec::from_iter(Some(goal).filter(|goal| !goal.rows.is_empty()));
        for solution in solve(bank, &goals, most_bits, stock.work / 8, stock.catalog.budget)?.into_iter().take(2) {
            note(
                &mut found,
                &windows,
                |row| solution.tree.value(&stock.materials, row),
                solution.bits,
                || solution.tree.clone(),
            );
        }
    }
    let mut all: Vec<Arm> = found.into_values().collect();
    all.sort_by(|a, b| gain(b).total_cmp(&gain(a)).then(a.rows.cmp(&b.rows)));
    let (mut arms, mut covered) = (Vec::new(), 0);
    for arm in all {
        if arms.len() < bounds::FORMULA_ARMS / 2 || arms.len() < bounds::FORMULA_ARMS && arm.rows & !covered != 0 {
            covered |= arm.rows;
            arms.push(arm);
        }
    }
    Ok(arms)
}

/// Keeps a formula if it is the cheapest for the rows that it gives.
fn note(
    found: &mut FxHashMap<u64, Arm>,
    windows: &[Option<Window>],
    value: impl Fn(usize) -> f64,
    bits: f64,
    tree: impl FnOnce() -> Tree,
) {
    let rows = rows_where(windows.len(), |row| windows[row].is_some_and(|window| window.holds(value(row))));
    if rows != 0 && found.get(&rows).is_none_or(|other| other.bits > bits) {
        found.insert(rows, Arm { gives: Gives::Formula(tree()), rows, bits });
    }
}

/// The bank's entries, and the cheapest of them with the constant that some one row asks for.
fn small_formulas(bank: &Bank, windows: &[Option<Window>]) -> FxHashMap<u64, Arm> {
    let mut found = FxHashMap::default();
    for (place, &entry) in bank.by_price().iter().filter(|&&entry| !bank.entries[entry].is_a_constant()).enumerate() {
        let (values, bits) = (bank.values(entry), bank.entries[entry].bits);
        note(&mut found, windows, |row| values[row], bits, || bank.tree(entry));
        for join in [Join::Times, Join::Plus, Join::Over].into_iter().filter(|_| place < bounds::ARM_ENTRIES) {
            let seeds = windows.iter().enumerate().take(bounds::BRANCHED_EXAMPLES);
            for constant in seeds.filter_map(|(row, window)| cheapest(join.second((*window)?, values[row]))) {
                let (value, tree) = (constant.value(), || bank.tree(entry).joined(join, Tree::Constant(constant)));
                if value != 0.0 {
                    note(
                        &mut found,
                        windows,
                        |row| join.value(values[row], value),
                        bits + join.bits() + constant.bits(),
                        tree,
                    );
                }
            }
        }
    }
    found
}
