//! Weighs the signs that an undeclared name is a slip against those that a host provides it.
//!
//! The rules gather what one file shows. `project` adds what the other files show, and [`weigh`]
//! then gives each finding its level, its help and its fix.

mod advice;
mod case;
mod file;
mod import_site;
mod reference;
mod spelling;
mod verdict;

pub use import_site::ImportOffer;
pub use reference::SignReader;
pub use verdict::weigh;

/// Nearly every real slip has fewer uses than this, and nearly every name from a host has as many.
const MANY: usize = 3;

/// Looking for signs of a slip reads the whole file, so it is done for only this many names.
pub const NAMES_SEARCHED: usize = 50;

/// What the other files of its package show about a name, as one file sees them.
#[derive(Default)]
pub struct ProjectSigns {
    /// The project's own files that use it undeclared, this one included, and how often they do.
    pub files: usize,
    pub uses: usize,
    /// The project's own files that declare it as a variable of their own, and that import it.
    pub local_in: usize,
    pub imported_in: usize,
    pub is_exported: bool,
    /// The import that the other files agree on.
    pub import: Option<ImportOffer>,
    /// A global of a script that is loaded along with this one, with a name much like it.
    pub resembles: Option<String>,
    /// A script makes it global, though no page is seen to load that script with this file.
    pub is_defined_apart: bool,
    /// The project sets globals under computed names, as `Object.assign(window, helpers)` does.
    pub may_be_set_by_key: bool,
    /// A module makes it global by assigning to it at its top level, as `exports = Cart = …` does.
    pub is_leaked: bool,
    /// Text that jsvet cannot parse seems to declare it, or a script's address spells it.
    pub is_declared_in_text: bool,
    /// A library may define it: one whose text sets such a property, or that cannot be read.
    pub may_be_in_library: bool,
    /// Some file tests whether it exists, or reads it from the global object.
    pub is_expected: bool,
    /// Every page that loads the file is known, with all of its scripts.
    pub is_on_known_pages: bool,
}
