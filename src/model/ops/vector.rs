//! Dense loops, compiled once for each vector unit and chosen at run time. They never leave the calling thread.

/// Defines a function whose body is compiled for AVX-512, for AVX2 with FMA, and for the baseline.
/// The body sees `LANES`: the floats in one vector register. Keep closures out of its arithmetic: one that is not
/// inlined loses the vector unit.
macro_rules! vectorized {
    ($(#[$doc:meta])* $vis:vis fn $name:ident($($arg:ident: $ty:ty),* $(,)?) $body:block) => {
        $(#[$doc])*
        #[allow(unsafe_code)]
        $vis fn $name($($arg: $ty),*) {
            #[inline(always)]
            fn body<const LANES: usize>($($arg: $ty),*) $body

            #[cfg(target_arch = "x86_64")]
            {
                #[target_feature(enable = "avx512f,avx2,fma")]
                fn avx512($($arg: $ty),*) {
                    body::<16>($($arg),*)
                }
                #[target_feature(enable = "avx2,fma")]
                fn avx2($($arg: $ty),*) {
                    body::<8>($($arg),*)
                }
                if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
                    // SAFETY: each variant is safe code, called only once its features were detected.
                    return unsafe {
                        if is_x86_feature_detected!("avx512f") { avx512($($arg),*) } else { avx2($($arg),*) }
                    };
                }
            }
            body::<4>($($arg),*)
        }
    };
}
pub(crate) use vectorized;

/// `a * b + c`, fused only where the processor does it in one instruction.
#[inline(always)]
pub fn fma<const LANES: usize>(a: f32, b: f32, c: f32) -> f32 {
    if LANES > 4 || cfg!(target_arch = "aarch64") { a.mul_add(b, c) } else { a * b + c }
}

/// The [9/8] Padé approximant of tanh, within 1e-5 everywhere. Unlike `f32::tanh`, it vectorises.
#[inline(always)]
pub fn tanh<const LANES: usize>(x: f32) -> f32 {
    let x = x.clamp(-6.3, 6.3);
    let square = x * x;
    let (mut above, mut below) = (1.0, 45.0);
    for (a, b) in [(990.0, 13_860.0), (135_135.0, 945_945.0), (4_729_725.0, 16_216_200.0), (34_459_425.0, 34_459_425.0)]
    {
        (above, below) = (fma::<LANES>(above, square, a), fma::<LANES>(below, square, b));
    }
    x * above / below
}

#[inline(always)]
pub fn sigmoid<const LANES: usize>(x: f32) -> f32 {
    fma::<LANES>(tanh::<LANES>(0.5 * x), 0.5, 0.5)
}

#[inline(always)]
pub fn add(sum: &mut [f32], term: &[f32]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += term);
}

#[inline(always)]
pub fn add_scaled<const LANES: usize>(sum: &mut [f32], scale: f32, term: &[f32]) {
    sum.iter_mut().zip(term).for_each(|(sum, &term)| *sum = fma::<LANES>(scale, term, *sum));
}

#[inline(always)]
pub fn dot<const LANES: usize>(a: &[f32], b: &[f32]) -> f32 {
    let ((a, a_tail), (b, b_tail)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..8 {
            sums[lane] = fma::<LANES>(a[lane], b[lane], sums[lane]);
        }
    }
    sums.iter().sum::<f32>() + a_tail.iter().zip(b_tail).map(|(a, b)| a * b).sum::<f32>()
}

/// The sizes of a product: an `m`×`k` matrix times a `k`×`n` one.
#[derive(Clone, Copy)]
struct Product {
    m: usize,
    k: usize,
    n: usize,
    /// The distances in the left matrix from one row, and from one column, to the next.
    strides: (usize, usize),
}

/// `c += a · b`, where `b` has `k` rows and `n` columns.
pub fn multiply(c: &mut [f32], a: &[f32], b: &[f32], k: usize, n: usize) {
    product(c, a, b, Product { m: a.len() / k, k, n, strides: (k, 1) });
}

/// `c += aᵀ · b`, where `c` has `m` rows and `n` columns.
pub fn multiply_transposed(c: &mut [f32], a: &[f32], b: &[f32], m: usize, n: usize) {
    // Slabs of rows keep both operands in the cache while every tile passes over them.
    const SLAB: usize = 64;
    for (a, b) in a.chunks(SLAB * m).zip(b.chunks(SLAB * n)) {
        product(c, a, b, Product { m, k: b.len() / n, n, strides: (1, m) });
    }
}

pub fn transpose(matrix: &[f32], columns: usize) -> Vec<f32> {
    const BLOCK: usize = 16;
    let rows = matrix.len() / columns;
    let mut out = vec![0.0; matrix.len()];
    for (block, slab) in matrix.chunks(BLOCK * columns).enumerate() {
        for (column, line) in out.chunks_exact_mut(rows).enumerate() {
            for (cell, row) in line[block * BLOCK..].iter_mut().zip(slab.chunks_exact(columns)) {
                *cell = row[column];
            }
        }
    }
    out
}

vectorized! {
    fn product(c: &mut [f32], a: &[f32], b: &[f32], size: Product) {
        let mut column = 0;
        if LANES == 16 {
            column = panels::<LANES, 64>(c, a, b, size, column);
            column = panels::<LANES, 32>(c, a, b, size, column);
        }
        if LANES >= 8 {
            column = panels::<LANES, 16>(c, a, b, size, column);
        }
        column = panels::<LANES, 8>(c, a, b, size, column);
        panels::<LANES, 1>(c, a, b, size, column);
    }
}

/// Covers as many panels of `WIDTH` columns as fit after `column`, and returns the first column left.
#[inline(always)]
fn panels<const LANES: usize, const WIDTH: usize>(
    c: &mut [f32],
    a: &[f32],
    b: &[f32],
    size: Product,
    mut column: usize,
) -> usize {
    while column + WIDTH <= size.n {
        let whole = size.m / 4 * 4;
        for row in (0..whole).step_by(4) {
            tile::<LANES, 4, WIDTH>(c, a, b, size, row, column);
        }
        for row in whole..size.m {
            tile::<LANES, 1, WIDTH>(c, a, b, size, row, column);
        }
        column += WIDTH;
    }
    column
}

/// One block of the result, small enough to stay in registers.
#[inline(always)]
#[allow(clippy::needless_range_loop)] // Constant ranges are what the optimiser unrolls into registers.
fn tile<const LANES: usize, const ROWS: usize, const WIDTH: usize>(
    c: &mut [f32],
    a: &[f32],
    b: &[f32],
    size: Product,
    row: usize,
    column: usize,
) {
    let mut sums = [[0.0f32; WIDTH]; ROWS];
    for inner in 0..size.k {
        // A copy, so that the line is loaded once for all the rows.
        let mut line = [0.0; WIDTH];
        line.copy_from_slice(&b[inner * size.n + column..][..WIDTH]);
        let first = row * size.strides.0 + inner * size.strides.1;
        let apart = if ROWS == 4 { size.strides.0 } else { 0 };
        let scales = [a[first], a[first + apart], a[first + 2 * apart], a[first + 3 * apart]];
        accumulate::<LANES, WIDTH>(&mut sums[0], scales[0], &line);
        if ROWS == 4 {
            accumulate::<LANES, WIDTH>(&mut sums[1], scales[1], &line);
            accumulate::<LANES, WIDTH>(&mut sums[2], scales[2], &line);
            accumulate::<LANES, WIDTH>(&mut sums[3], scales[3], &line);
        }
    }
    for r in 0..ROWS {
        add(&mut c[(row + r) * size.n + column..][..WIDTH], &sums[r]);
    }
}

#[inline(always)]
fn accumulate<const LANES: usize, const WIDTH: usize>(sums: &mut [f32; WIDTH], scale: f32, line: &[f32; WIDTH]) {
    for lane in 0..WIDTH {
        sums[lane] = fma::<LANES>(scale, line[lane], sums[lane]);
    }
}
