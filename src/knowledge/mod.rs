//! What is known of tools, libraries and their conventions, from the tables in `data/`.

mod libraries;
mod lists;

pub use libraries::{Api, Export, Key, Package, Returns};
pub use lists::*;
