//! Operations that pick rows by index: sums of rows, and dot products of rows.

use candle_core::{DType, Result, Tensor};

use super::dense::{Activation, activate};
use super::kernel::{Backward, Forward, Kernel, Ops, added, launchable, picked, row, row_mut};
use super::vector::{self, vectorized};

/// A list of lists of row indices.
#[derive(Clone, Default)]
pub struct Bags {
    rows: Vec<u32>,
    ends: Vec<u32>,
}

impl Bags {
    /// One bag for each row.
    pub fn singles(rows: impl IntoIterator<Item = u32>) -> Self {
        let rows: Vec<u32> = rows.into_iter().collect();
        Self { ends: (1..=rows.len() as u32).collect(), rows }
    }

    pub fn push(&mut self, rows: impl IntoIterator<Item = u32>) {
        self.rows.extend(rows);
        self.ends.push(self.rows.len() as u32);
    }

    /// One bag for each list of facts or features.
    pub fn of_ids<'a>(lists: impl Iterator<Item = &'a [u16]>) -> Self {
        let mut bags = Self::default();
        lists.for_each(|list| bags.push(list.iter().map(|&id| u32::from(id))));
        bags
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    fn get(&self, bag: usize) -> &[u32] {
        let start = if bag == 0 { 0 } else { self.ends[bag - 1] };
        &self.rows[start as usize..self.ends[bag] as usize]
    }
}

/// A row of the left matrix, a row of the right one, and the cell of the result that their dot product is added to.
#[derive(Clone, Copy)]
pub struct Pair {
    pub left: u32,
    pub right: u32,
    pub cell: u32,
}

impl Ops {
    /// One row for each bag: the activation of the sum of its rows of `table`.
    pub(crate) fn gather(self, table: &Tensor, bags: Bags, activation: Activation) -> Result<Tensor> {
        self.apply(Gather { bags, activation, width: table.dim(1)?, onto: false }, table, table)
    }

    /// As `gather`, with the rows of `base` added before the activation.
    pub(crate) fn gather_onto(self, base: &Tensor, table: &Tensor, bags: Bags, act: Activation) -> Result<Tensor> {
        self.apply(Gather { bags, activation: act, width: table.dim(1)?, onto: true }, table, base)
    }

    /// A matrix of the given shape, each cell the sum of the dot products that name it.
    pub(crate) fn dots(self, left: &Tensor, right: &Tensor, pairs: Vec<Pair>, shape: (usize, usize)) -> Result<Tensor> {
        self.apply(Dots { pairs, shape, width: left.dim(1)? }, left, right)
    }
}

struct Gather {
    bags: Bags,
    activation: Activation,
    width: usize,
    onto: bool,
}

vectorized! {
    fn sum_bags(sums: &mut [f32], table: &[f32], bags: &Bags, width: usize) {
        const BLOCK: usize = 32;
        for (bag, sum) in sums.chunks_exact_mut(width).enumerate() {
            let (blocks, tail) = sum.as_chunks_mut::<BLOCK>();
            for (index, block) in blocks.iter_mut().enumerate() {
                let mut total = *block;
                for &member in bags.get(bag) {
                    vector::add(&mut total, &table[member as usize * width + index * BLOCK..][..BLOCK]);
                }
                *block = total;
            }
            if !tail.is_empty() {
                for &member in bags.get(bag) {
                    vector::add(tail, &row(table, member, width)[width / BLOCK * BLOCK..]);
                }
            }
        }
    }
}

vectorized! {
    fn spread_bags(table: &mut [f32], gradient: &[f32], bags: &Bags, width: usize) {
        for (bag, gradient) in gradient.chunks_exact(width).enumerate() {
            for &member in bags.get(bag) {
                vector::add(row_mut(table, member, width), gradient);
            }
        }
    }
}

impl Kernel for Gather {
    fn stock(&self, table: &Tensor, base: &Tensor) -> Result<Tensor> {
        let count = self.bags.len();
        let zeros = || Tensor::zeros((count, self.width), DType::F32, table.device());
        let members = || picked(table, self.bags.rows.iter().copied());
        let sums = if self.bags.rows.is_empty() {
            zeros()?
        } else if (0..count).all(|bag| self.bags.get(bag).len() == 1) {
            members()?
        } else {
            let owners = (0..count).flat_map(|bag| std::iter::repeat_n(bag as u32, self.bags.get(bag).len()));
            added(&zeros()?, owners, &members()?)?
        };
        launchable(&sums)?;
        self.activation.stock(if self.onto { (sums + base)? } else { sums })
    }

    fn forward(&self, table: &[f32], base: &[f32]) -> Forward {
        let mut values = if self.onto { base.to_vec() } else { vec![0.0; self.bags.len() * self.width] };
        sum_bags(&mut values, table, &self.bags, self.width);
        activate(self.activation, &mut values);
        Forward { values, width: self.width, saved: Vec::new() }
    }

    fn backward(&self, pass: Backward) -> (Vec<f32>, Vec<f32>) {
        let before = self.activation.gradient(pass.values, pass.gradient);
        let mut of_table = vec![0.0; pass.a.len()];
        spread_bags(&mut of_table, &before, &self.bags, self.width);
        (of_table, if self.onto { before } else { Vec::new() })
    }
}

struct Dots {
    pairs: Vec<Pair>,
    shape: (usize, usize),
    width: usize,
}

vectorized! {
    fn sum_dots(cells: &mut [f32], left: &[f32], right: &[f32], dots: &Dots) {
        for pair in &dots.pairs {
            let (left, right) = (row(left, pair.left, dots.width), row(right, pair.right, dots.width));
            cells[pair.cell as usize] += vector::dot::<LANES>(left, right);
        }
    }
}

vectorized! {
    fn spread_dots(of_left: &mut [f32], of_right: &mut [f32], pass: &Backward, dots: &Dots) {
        let width = dots.width;
        for pair in &dots.pairs {
            let gradient = pass.gradient[pair.cell as usize];
            vector::add_scaled::<LANES>(row_mut(of_left, pair.left, width), gradient, row(pass.b, pair.right, width));
            vector::add_scaled::<LANES>(row_mut(of_right, pair.right, width), gradient, row(pass.a, pair.left, width));
        }
    }
}

impl Kernel for Dots {
    fn stock(&self, left: &Tensor, right: &Tensor) -> Result<Tensor> {
        let column = |pick: fn(&Pair) -> u32| self.pairs.iter().map(pick);
        let zeros = Tensor::zeros(self.shape.0 * self.shape.1, DType::F32, left.device())?;
        if self.pairs.is_empty() {
            return launchable(&zeros)?.reshape(self.shape);
        }
        let products = (picked(left, column(|p| p.left))? * picked(right, column(|p| p.right))?)?;
        added(&zeros, column(|p| p.cell), &products.sum(1)?)?.reshape(self.shape)
    }

    fn forward(&self, left: &[f32], right: &[f32]) -> Forward {
        let mut values = vec![0.0; self.shape.0 * self.shape.1];
        sum_dots(&mut values, left, right, self);
        Forward { values, width: self.shape.1, saved: Vec::new() }
    }

    fn backward(&self, pass: Backward) -> (Vec<f32>, Vec<f32>) {
        let (mut of_left, mut of_right) = (vec![0.0; pass.a.len()], vec![0.0; pass.b.len()]);
        spread_dots(&mut of_left, &mut of_right, &pass, self);
        (of_left, of_right)
    }
}
