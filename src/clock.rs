//! The clock. WebAssembly has none of its own, so there the host gives one.

#[cfg(not(target_family = "wasm"))]
pub use std::time::Instant;

#[cfg(target_family = "wasm")]
pub use hosted::Instant;

#[cfg(target_family = "wasm")]
#[allow(unsafe_code, reason = "an import is declared so")]
mod hosted {
    use std::time::Duration;

    #[link(wasm_import_module = "nsps")]
    unsafe extern "C" {
        /// The milliseconds since some fixed time, as `performance.now()` gives them.
        safe fn now() -> f64;
    }

    /// As much of the standard one as a budget uses.
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct Instant(f64);

    impl Instant {
        pub fn now() -> Self {
            Self(now())
        }

        pub fn checked_add(self, duration: Duration) -> Option<Self> {
            Some(Self(self.0 + 1000.0 * duration.as_secs_f64()))
        }

        pub fn checked_duration_since(self, earlier: Self) -> Option<Duration> {
            (self >= earlier)
                .then(|| Duration::try_from_secs_f64((self.0 - earlier.0) / 1000.0).unwrap_or(Duration::MAX))
        }
    }
}
