//! Compiles `data/builtins` into the static tables of `src/builtins`.

mod compile;
#[expect(dead_code, reason = "the crate uses the rest")]
#[path = "../src/builtins/layout.rs"]
mod layout;
mod read;
#[expect(dead_code, reason = "the crate uses the rest")]
#[path = "../src/builtins/target.rs"]
mod target;

use std::error::Error;
use std::path::Path;
use std::{env, fs};

const DATA: &str = "data/builtins";
const FILES: [&str; 6] =
    ["ecmascript.txt", "globals.txt", "jdk.txt", "libraries.txt", "node.txt", "web.txt"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={DATA}");
    let mut shapes = Vec::new();
    for file in FILES {
        let text = fs::read_to_string(Path::new(DATA).join(file))?;
        shapes.extend(read::shapes(&text).map_err(|error| format!("{DATA}/{file}: {error}"))?);
    }
    let output = env::var_os("OUT_DIR").ok_or("cargo did not set OUT_DIR")?;
    for (name, bytes) in compile::tables(&shapes)? {
        fs::write(Path::new(&output).join(name), bytes)?;
    }
    Ok(())
}
