//! Devices, models and options.

use std::ffi::CStr;
use std::time::Duration;

use super::base::c_char;

use super::base::{nsps_error, nsps_status};
use super::boundary::{contain, exclusive, free, guard, handle, produce, shared};
use crate::error::{Error, Result};
use crate::limits::{self, MAX_SAMPLES};
use crate::{Device, Model, Options, Strategy};

/// The network chooses among the programs that fit. The default.
pub const NSPS_STRATEGY_GUIDED: i32 = 0;
/// The paper's method: samples from the network alone. Needs a model of the paper's grammar.
pub const NSPS_STRATEGY_NEURAL: i32 = 1;
/// The simplest program that fits, by a fixed order, with no network.
pub const NSPS_STRATEGY_SYMBOLIC: i32 = 2;

/// The CPU. Always available.
pub const NSPS_DEVICE_CPU: i32 = 0;
/// The first NVIDIA GPU, in a build with the `cuda` feature.
pub const NSPS_DEVICE_CUDA: i32 = 1;
/// The first Apple GPU, in a build with the `metal` feature.
pub const NSPS_DEVICE_METAL: i32 = 2;

/// A trained network.
pub struct nsps_model(Model);

/// The settings of a synthesizer.
pub struct nsps_options(pub(super) Options);

fn device_of(device: i32) -> Result<Device> {
    match device {
        NSPS_DEVICE_CPU => Ok(Device::Cpu),
        NSPS_DEVICE_CUDA => Ok(Device::Cuda),
        NSPS_DEVICE_METAL => Ok(Device::Metal),
        _ => Err(Error::invalid(format!("{device} is not a device"))),
    }
}

unsafe fn set(
    options: *mut nsps_options,
    error: *mut *mut nsps_error,
    change: impl FnOnce(Options) -> Result<Options>,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let options = exclusive(options, "options")?;
            options.0 = change(options.0.clone())?;
            Ok(())
        })
    }
}

/// 1 if an NSPS_DEVICE_* is both built in and present, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn nsps_device_available(device: i32) -> i32 {
    contain(|| Ok(device_of(device)?.is_available())).unwrap_or(false).into()
}

/// Loads a safetensors file onto an NSPS_DEVICE_*. `path` is NUL-terminated UTF-8, or NULL for the embedded model.
///
/// Fails with NSPS_IO_ERROR, NSPS_BAD_MODEL, NSPS_LIMIT_EXCEEDED, or NSPS_UNSUPPORTED for a newer format or a device
/// that is not available.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_model_load(
    path: *const c_char,
    device: i32,
    out: *mut *mut nsps_model,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let device = device_of(device)?;
            if path.is_null() {
                return Ok(nsps_model(Model::embedded(device)?));
            }
            let path = CStr::from_ptr(path).to_str().map_err(|_| Error::invalid("the path is not valid UTF-8"))?;
            Ok(nsps_model(Model::load(path, device)?))
        })
    }
}

/// Frees a model. Options and synthesizers that were given it go on working.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_model_free(model: *mut nsps_model) {
    unsafe { free(model) }
}

/// The defaults: the embedded model on the CPU, the guided strategy, and 2000 ms. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nsps_options_new() -> *mut nsps_options {
    handle(nsps_options(Options::new()))
}

/// Uses `model` in place of the embedded one. The options keep their own reference to it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_options_set_model(
    options: *mut nsps_options,
    model: *const nsps_model,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { set(options, error, |options| Ok(options.model(&shared(model, "model")?.0))) }
}

/// Uses an NSPS_STRATEGY_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_options_set_strategy(
    options: *mut nsps_options,
    strategy: i32,
    error: *mut *mut nsps_error,
) -> nsps_status {
    let strategy = || match strategy {
        NSPS_STRATEGY_GUIDED => Ok(Strategy::Guided),
        NSPS_STRATEGY_NEURAL => Ok(Strategy::Neural),
        NSPS_STRATEGY_SYMBOLIC => Ok(Strategy::Symbolic),
        _ => Err(Error::invalid(format!("{strategy} is not a strategy"))),
    };
    unsafe { set(options, error, |options| Ok(options.strategy(strategy()?))) }
}

/// How many programs the neural strategy draws: 100 by default, at most 1,000,000, and 0 for its single likeliest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_options_set_samples(
    options: *mut nsps_options,
    samples: u32,
    error: *mut *mut nsps_error,
) -> nsps_status {
    let check = || limits::check("the request", samples as usize, MAX_SAMPLES, "samples");
    unsafe { set(options, error, |options| check().map(|()| options.samples(samples))) }
}

/// The seed of the neural strategy's samples. 0 by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_options_set_seed(
    options: *mut nsps_options,
    seed: u64,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { set(options, error, |options| Ok(options.seed(seed))) }
}

/// The time budget of one synthesis. When it ends, the best program so far is returned, or else NSPS_TIMEOUT.
/// 0 is a budget that is already spent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_options_set_timeout_ms(
    options: *mut nsps_options,
    milliseconds: u32,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { set(options, error, |options| Ok(options.timeout(Duration::from_millis(milliseconds.into())))) }
}

/// Frees options. Synthesizers that were made with them go on working.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_options_free(options: *mut nsps_options) {
    unsafe { free(options) }
}
