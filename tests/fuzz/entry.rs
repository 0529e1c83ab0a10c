//! The libFuzzer entry point. `NSPS_FUZZ_TARGET` names the target.

#![no_main]

#[path = "../support/c_api.rs"]
mod c_api;
mod targets;

static TARGET: std::sync::LazyLock<targets::Target> = std::sync::LazyLock::new(|| {
    let wanted = std::env::var("NSPS_FUZZ_TARGET").unwrap_or_default();
    targets::TARGETS.iter().find(|(name, _)| *name == wanted).expect("NSPS_FUZZ_TARGET names a target").1
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| TARGET(data));
