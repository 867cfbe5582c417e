//! Compiles `data/builtins` into the static tables of `src/builtins`, and gathers `data/libraries`.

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
use std::{env, fs, io};

const DATA: &str = "data/builtins";
const LIBRARIES: &str = "data/libraries";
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
    fs::write(Path::new(&output).join("libraries.txt"), libraries()?)?;
    Ok(())
}

/// Every file of the folder, so that a new library needs no Rust.
fn libraries() -> io::Result<String> {
    println!("cargo::rerun-if-changed={LIBRARIES}");
    let paths = fs::read_dir(LIBRARIES)?.map(|entry| Ok(entry?.path()));
    let mut paths: Vec<_> = paths.collect::<io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
    paths.sort();
    let texts: Vec<_> = paths.iter().map(fs::read_to_string).collect::<io::Result<_>>()?;
    Ok(texts.join("\n"))
}
