//! The libFuzzer entry point. `NSPS_FUZZ_TARGET` names the target.

#![no_main]

#[path = "../support/arrow.rs"]
mod arrow;
#[path = "../support/c_api.rs"]
mod c_api;
mod containers;
#[path = "filler.rs"]
mod filler_calls;
#[path = "sheet.rs"]
mod sheet_calls;
mod targets;

// The command line's reader of files, and the one name that it takes from its crate.
#[allow(dead_code)]
#[path = "../../src/bin/nsps/decode.rs"]
mod decode;
#[allow(dead_code)]
#[path = "../../src/bin/nsps/records.rs"]
mod records;
#[path = "../../src/bin/nsps/terminal.rs"]
mod terminal;
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

static TARGET: std::sync::LazyLock<targets::Target> = std::sync::LazyLock::new(|| {
    let wanted = std::env::var("NSPS_FUZZ_TARGET").unwrap_or_default();
    targets::TARGETS.iter().find(|(name, _)| *name == wanted).expect("NSPS_FUZZ_TARGET names a target").1
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| TARGET(data));
