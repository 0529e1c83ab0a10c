//! Formulas that make each output from the one above, perhaps for each key, as a balance with interest is made.
//!
//! Where a row's output and the one above it are both known, that one is a further term. The first row of each group gets
//! the same formula from an opening value, or else a formula of its own.

use std::collections::BTreeMap;

use super::goals::{Aim, Finish, Outputs};
use super::sample::Sample;
use super::stock::{Candidate, Stock, Zeroed};
use crate::algebra::bank::Bank;
use crate::algebra::constants::{Constant, cheapest};
use crate::algebra::solve::{Goal, solve};
use crate::algebra::tree::{Term, Tree};
use crate::algebra::window::Window;
use crate::bounds;
use crate::context::discover::catalog::Profile;
use crate::context::values::loose;
use crate::error::Result;
use crate::lang::context::Derived;
use crate::lang::{Decimals, Expr, Notation, Number, NumberFormat};

/// What the output above costs as a term, and the places that it is carried with if it is not rounded.
const ABOVE_BITS: f64 = 3.0;
const CARRIED_PLACES: u8 = 12;

/// The sample's known rows, each with what is above it in its group.
#[derive(Default)]
struct Chain {
    firsts: Vec<usize>,
    /// Each with the place of the row above.
    steps: BTreeMap<usize, usize>,
}

impl Chain {
    fn of(sample: &Sample, key: Option<&Profile>, windows: &[Option<Window>]) -> Self {
        let mut chain = Self::default();
        let is_akin = |a: usize, b: usize| key.is_none_or(|key| loose(key.texts.get(a)) == loose(key.texts.get(b)));
        for (at, &row) in sample.rows.iter().enumerate().take(windows.len()).filter(|(at, _)| windows[*at].is_some()) {
            match (row.saturating_sub(bounds::PROFILED_ROWS)..row).rfind(|&other| is_akin(row, other)) {
                None => chain.firsts.push(at),
                Some(above) => {
                    let known = sample.rows[..windows.len()].iter().position(|&other| other == above);
                    chain.steps.extend(known.filter(|&known| windows[known].is_some()).map(|known| (at, known)));
                }
            }
        }
        chain
    }
}

/// The stock must have only own terms, since a carried column reads no other context.
pub fn search(mut stock: Stock, sample: &Sample, outputs: &Outputs) -> Result<Vec<Candidate>> {
    let Outputs::Numbers(shown) = outputs else { return Ok(Vec::new()) };
    let (windows, catalog) = (outputs.windows(), stock.catalog);
    let above = Number::Amount(Expr::Cell(stock.width() as u16).into(), Notation::Point);
    let keys = catalog.own.iter().filter(|column| column.repeats >= bounds::USUAL_REPEATS && !column.has_fractions);
    let mut candidates = Vec::new();
    for key in [None].into_iter().chain(keys.take(bounds::PROSPECTS).map(Some)) {
        let chain = Chain::of(sample, key, &windows);
        if chain.firsts.is_empty() || chain.steps.is_empty() {
            continue;
        }
        // Elsewhere any value will do that is like no other term's.
        let value = |at: usize| {
            chain.steps.get(&at).and_then(|&known| windows[known]).map_or(1.37 * (at + 7) as f64, Window::middle)
        };
        stock.materials.terms.push(Term::new(above.clone(), (0..sample.rows.len()).map(value).collect(), ABOVE_BITS));
        for (first, next, bits) in formulas(&mut stock, outputs, &chain)? {
            let shown_places = shown.places() + 2 * u8::from(shown.is_percent());
            for (places, of_places) in [(CARRIED_PLACES, 0.0), (shown_places, 0.5)] {
                let format = NumberFormat { decimals: Decimals::Places(0, places), ..NumberFormat::default() };
                let [first, next] = [&first, &next].map(|number| Expr::Number(number.clone(), format.clone()));
                let derived = match key {
                    Some(key) => Derived::CarriedBy(key.cell(), first, next),
                    None => Derived::Carried(first, next),
                };
                let bits = bits + of_places + key.map_or(0.0, |key| key.bits);
                let written = outputs.written(above.clone(), &Finish::Nothing).into_iter();
                candidates.extend(written.map(|(expr, more)| Candidate {
                    expr,
                    context: vec![derived.clone()],
                    bits: bits + more,
                }));
            }
        }
        stock.materials.terms.pop();
    }
    candidates.sort_by(|a, b| a.bits.total_cmp(&b.bits));
    Ok(candidates)
}

/// Those for the first rows and for the others, with their bits. The stock's last term is the output above.
fn formulas(stock: &mut Stock, outputs: &Outputs, chain: &Chain) -> Result<Vec<(Number, Number, f64)>> {
    let (above, budget, work) = (stock.materials.terms.len() - 1, stock.catalog.budget, stock.work / 8);
    let aim = Aim { windows: outputs.windows(), finish: Finish::Nothing, bits: 0.0 };
    let mut of_steps = aim.goal(|at| chain.steps.contains_key(&at));
    // What was carried may have had more places than were shown.
    of_steps.windows.iter_mut().for_each(|window| *window = Window::around(window.middle(), [1.1 * window.width(); 2]));
    let of_firsts = Goal { may_be_constant: true, ..aim.goal(|at| chain.firsts.contains(&at)) };
    let most_bits =
        |goal: &Goal| goal.windows.iter().map(|window| window.bits()).sum::<f64>() + bounds::BITS_BEYOND_THE_OUTPUTS;
    let cheapest_few = |goal: &Goal, reads_above: bool| -> Result<Vec<(Tree, f64)>> {
        let mut bank = Bank::new(&stock.materials, bounds::BANK_STEPS / 8);
        let found = solve(&mut bank, std::slice::from_ref(goal), most_bits(goal), work, budget)?.into_iter();
        let suited = found.filter(|found| found.tree.terms().contains(&above) == reads_above);
        Ok(suited.take(bounds::PROSPECTS).map(|found| (found.tree, found.bits)).collect())
    };
    let steps = cheapest_few(&of_steps, true)?;
    let firsts = if steps.is_empty() { Vec::new() } else { cheapest_few(&of_firsts, false)? };
    let mut all = Vec::new();
    for (step, bits) in steps {
        let opened = from_an_opening(stock, &step, &of_firsts);
        for (first, more) in opened.iter().chain(&firsts) {
            let [first, next] = [first, &step].map(|tree| stock.number(tree, Zeroed::OwnCells(0)));
            all.push((first, next, bits + more));
        }
    }
    Ok(all)
}

/// The step with the roundest constant for the output above that gives the first rows, if the step is a line in that.
fn from_an_opening(stock: &Stock, step: &Tree, goal: &Goal) -> Option<(Tree, f64)> {
    let with = |opening: Constant| step.replacing(stock.materials.terms.len() - 1, &Tree::Constant(opening));
    let allowed = |(&row, window): (&usize, &Window)| {
        let [at_zero, at_one] = [0, 1].map(|opening| with(Constant::new(opening, 0)).value(&stock.materials, row));
        window.less(at_zero).over(at_one - at_zero)
    };
    let opening = cheapest(goal.rows.iter().zip(&goal.windows).map(allowed).fold(Window::EVERYTHING, Window::meet))?;
    Some((with(opening), opening.bits()))
}
