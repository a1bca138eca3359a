//! Does what `wasm-bindgen --target web --no-typescript MODULE --out-dir FOLDER` does.

use std::env::args_os;

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let [_, module, folder] = &args_os().collect::<Vec<_>>()[..] else { bail!("expected MODULE FOLDER") };
    Bindgen::new().input_path(module).web(true)?.omit_default_module_path(false).generate(folder)
}
