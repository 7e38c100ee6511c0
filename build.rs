//! Links the modules of `web/src` into the page's one script, which `src/service/assets.rs` embeds.

#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_macros,
    reason = "the rules for the engine are not for its build"
)]

#[path = "web/linker.rs"]
mod linker;

use std::path::Path;
use std::{env, fs, io};

const MODULES: &str = "web/src";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_VIEWER").is_none() {
        return Ok(());
    }
    println!("cargo::rerun-if-changed={MODULES}");
    let output = Path::new(&env::var_os("OUT_DIR").expect("Cargo sets it")).join("page.js");
    match linker::link("main.js", &|path| fs::read_to_string(Path::new(MODULES).join(path))) {
        Ok(script) => fs::write(output, script)?,
        Err(message) => println!("cargo::error={MODULES}/{message}"),
    }
    Ok(())
}
