//! What every operation shares: the choice between its two implementations, and the bridge to Candle's gradients.

use std::sync::OnceLock;

use candle_core::{CpuStorage, CustomOp2, Device, Layout, Result, Shape, Storage, Tensor};

/// Which implementation of the operations runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ops {
    /// Hand-fused kernels. CPU only.
    Fused,
    /// Plain Candle operations. Any device.
    Stock,
}

#[cfg(test)]
thread_local! {
    /// Whether the models that this thread loads take a GPU's path on the CPU.
    pub(crate) static AS_ON_A_GPU: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

impl Ops {
    pub(crate) fn best_for(device: &Device) -> Self {
        #[cfg(test)]
        if AS_ON_A_GPU.get() {
            return Self::Stock;
        }
        if device.is_cpu() { Self::Fused } else { Self::Stock }
    }

    pub(super) fn apply<K: Kernel>(self, kernel: K, a: &Tensor, b: &Tensor) -> Result<Tensor> {
        match self {
            Self::Stock => kernel.stock(launchable(&a.contiguous()?)?, launchable(&b.contiguous()?)?),
            Self::Fused => a.contiguous()?.apply_op2(&b.contiguous()?, Fused { kernel, saved: OnceLock::new() }),
        }
    }
}

/// The result of a kernel's forward pass: a matrix, and whatever the backward pass will want.
pub(super) struct Forward {
    pub values: Vec<f32>,
    pub width: usize,
    pub saved: Vec<f32>,
}

/// What a kernel's backward pass is given.
pub(super) struct Backward<'a> {
    pub a: &'a [f32],
    pub b: &'a [f32],
    pub values: &'a [f32],
    pub saved: &'a [f32],
    pub gradient: &'a [f32],
}

/// A differentiable function of two tensors.
pub(super) trait Kernel: Send + Sync + 'static {
    fn stock(&self, a: &Tensor, b: &Tensor) -> Result<Tensor>;
    fn forward(&self, a: &[f32], b: &[f32]) -> Forward;
    /// The gradients of `a` and `b`. An empty one stands for an argument that is not used.
    fn backward(&self, pass: Backward) -> (Vec<f32>, Vec<f32>);
}

struct Fused<K> {
    kernel: K,
    saved: OnceLock<Vec<f32>>,
}

fn floats<'a>(storage: &'a CpuStorage, layout: &Layout) -> Result<&'a [f32]> {
    let Some((start, end)) = layout.contiguous_offsets() else { candle_core::bail!("a kernel needs contiguous data") };
    Ok(&storage.as_slice::<f32>()?[start..end])
}

fn with_floats<T>(tensor: &Tensor, read: impl FnOnce(&[f32]) -> Result<T>) -> Result<T> {
    let tensor = tensor.contiguous()?;
    let (storage, layout) = tensor.storage_and_layout();
    match &*storage {
        Storage::Cpu(storage) => read(floats(storage, layout)?),
        _ => candle_core::bail!("a fused kernel runs on the CPU only"),
    }
}

impl<K: Kernel> CustomOp2 for Fused<K> {
    fn name(&self) -> &'static str {
        std::any::type_name::<K>()
    }

    fn cpu_fwd(&self, a: &CpuStorage, at: &Layout, b: &CpuStorage, bt: &Layout) -> Result<(CpuStorage, Shape)> {
        let Forward { values, width, saved } = self.kernel.forward(floats(a, at)?, floats(b, bt)?);
        self.saved.get_or_init(|| saved);
        let shape = (values.len() / width, width).into();
        Ok((CpuStorage::F32(values), shape))
    }

    fn bwd(&self, a: &Tensor, b: &Tensor, out: &Tensor, grad: &Tensor) -> Result<(Option<Tensor>, Option<Tensor>)> {
        let saved = self.saved.get().map_or(&[][..], Vec::as_slice);
        let (of_a, of_b) = with_floats(a, |a| {
            with_floats(b, |b| {
                with_floats(out, |values| {
                    with_floats(grad, |gradient| Ok(self.kernel.backward(Backward { a, b, values, saved, gradient })))
                })
            })
        })?;
        let shaped = |data: Vec<f32>, like: &Tensor| {
            (!data.is_empty()).then(|| Tensor::from_vec(data, like.shape(), &Device::Cpu)).transpose()
        };
        Ok((shaped(of_a, a)?, shaped(of_b, b)?))
    }
}

/// Refuses on every device what a GPU would: CUDA launches no kernel over nothing, and neither back end picks from, adds to or
/// multiplies what is not contiguous. So the tests on a CPU find such an operand.
pub(super) fn launchable(tensor: &Tensor) -> Result<&Tensor> {
    if tensor.elem_count() == 0 || !tensor.is_contiguous() {
        candle_core::bail!("a GPU would refuse this empty or scattered operand of shape {:?}", tensor.dims());
    }
    Ok(tensor)
}

fn indices(values: impl IntoIterator<Item = u32>, like: &Tensor) -> Result<Tensor> {
    let values: Vec<u32> = values.into_iter().collect();
    let count = values.len();
    Tensor::from_vec(values, count, like.device())
}

/// These rows of a matrix.
pub(super) fn picked(matrix: &Tensor, rows: impl IntoIterator<Item = u32>) -> Result<Tensor> {
    launchable(matrix)?.index_select(launchable(&indices(rows, matrix)?)?, 0)
}

/// `base` with each row of `addends` added to the row that is named for it.
pub(super) fn added(base: &Tensor, rows: impl IntoIterator<Item = u32>, addends: &Tensor) -> Result<Tensor> {
    launchable(base)?.index_add(launchable(&indices(rows, base)?)?, launchable(addends)?, 0)
}

pub(super) fn product(left: &Tensor, right: &Tensor) -> Result<Tensor> {
    launchable(left)?.matmul(launchable(right)?)
}

#[inline(always)]
pub(super) fn row(matrix: &[f32], index: u32, width: usize) -> &[f32] {
    &matrix[index as usize * width..][..width]
}

#[inline(always)]
pub(super) fn row_mut(matrix: &mut [f32], index: u32, width: usize) -> &mut [f32] {
    &mut matrix[index as usize * width..][..width]
}
