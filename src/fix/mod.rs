//! Applies the fixes that findings carry, and saves or shows the result.

mod diff;
mod edits;
mod interrupts;
mod passes;
mod save;

pub use diff::{line_edits, unified_diff};
pub use edits::{select, with_line_ends_of};
pub use passes::{Repair, Repairs, repair};
pub use save::{replace_atomically, save};
