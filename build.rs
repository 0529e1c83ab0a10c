//! Generates the C header into `OUT_DIR`, where a test compares it with the committed one, and keeps the library loaded.

use std::env;
use std::error::Error;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-env-changed=NSPS_UPDATE_HEADER");

    // Statics are never freed, so each unloading would leak them.
    if env::var("CARGO_CFG_TARGET_OS")? == "linux" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }

    let config = cbindgen::Config::from_file("cbindgen.toml")?;
    let header = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate()?;
    header.write_to_file(PathBuf::from(env::var("OUT_DIR")?).join("nsps.h"));
    if env::var_os("NSPS_UPDATE_HEADER").is_some() {
        header.write_to_file("include/nsps.h");
    }
    Ok(())
}
