//! Where a network runs.

use std::sync::{Mutex, PoisonError};

use crate::error::{Error, ErrorKind, Result, first_line};

/// A processor that a [`Model`](crate::Model) can run on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Device {
    /// The CPU, on the calling thread.
    #[default]
    Cpu,
    /// The first NVIDIA GPU. Needs the `cuda` feature.
    Cuda,
    /// The first Apple GPU. Needs the `metal` feature.
    Metal,
}

impl Device {
    /// Whether the device is both built in and present.
    pub fn is_available(self) -> bool {
        self.serve(|| self.open().is_ok())
    }

    /// Runs work that may use this device.
    ///
    /// A GPU serves one call at a time. Candle's Metal queue lets a thread go on while its commands are still running, if
    /// another has begun to wait for them. It also leaves its temporary objects to a pool, which few threads have.
    pub(crate) fn serve<T>(self, work: impl FnOnce() -> T) -> T {
        static GPU: Mutex<()> = Mutex::new(());
        let _turn = (self != Self::Cpu).then(|| GPU.lock().unwrap_or_else(PoisonError::into_inner));
        #[cfg(all(feature = "metal", target_vendor = "apple"))]
        if self == Self::Metal {
            return objc2::rc::autoreleasepool(|_| work());
        }
        work()
    }

    pub(crate) fn open(self) -> Result<candle_core::Device> {
        let (name, built_in, open): (_, _, fn(usize) -> _) = match self {
            Self::Cpu => return Ok(candle_core::Device::Cpu),
            Self::Cuda => ("cuda", cfg!(feature = "cuda"), candle_core::Device::new_cuda),
            Self::Metal => ("metal", cfg!(feature = "metal"), candle_core::Device::new_metal),
        };
        let refuse = |why: String| Error::new(ErrorKind::Unsupported, format!("the {name} device {why}"));
        if !built_in {
            return Err(refuse(format!("is not built in: build the library with `--features {name}`")));
        }
        // A back end may panic where it finds no driver or no GPU.
        match std::panic::catch_unwind(|| open(0)) {
            Ok(opened) => opened.map_err(|error| refuse(format!("is not present: {}", first_line(error)))),
            Err(_) => Err(refuse("is not present".into())),
        }
    }
}
