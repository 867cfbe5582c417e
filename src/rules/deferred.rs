//! Findings that wait for the other files of their package.

use super::local_signs::LocalSigns;
use crate::diagnostic::Diagnostic;
use crate::semantic::Model;
use crate::words::is_whole_name;

/// A finding that another file of the project may explain away.
pub struct DeferredDiagnostic {
    pub unless: Unless,
    pub diagnostic: Diagnostic,
    /// For an undeclared name, whose level and help wait for what the other files show.
    pub signs: Option<LocalSigns>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Unless {
    /// Some script makes the name global, if only by assigning to it.
    GlobalDefined(String),
    /// Like that, but an assignment with no declaration does not count.
    GlobalDeclared(String),
    /// A [`Patch`](crate::semantic::Patch) has this target.
    Polyfilled(String),
}

/// A finding about a member, which stands unless another file supplies one of that name.
pub struct DeferredMember {
    pub name: String,
    pub supply: Supply,
    pub diagnostic: Diagnostic,
}

/// What it takes for a file to supply a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Supply {
    /// It may add such a member to an object from elsewhere.
    Extension,
    /// It has the name at all.
    Mention,
}

impl Supply {
    pub fn is_in(self, model: &Model, name: &str) -> bool {
        match self {
            Self::Extension => model.may_extend_with(name),
            Self::Mention => model.mentions(name),
        }
    }

    /// For a template, or a file that cannot be parsed.
    pub fn is_in_text(self, text: &str, name: &str) -> bool {
        let mut places = text.match_indices(name).map(|(at, _)| at..at + name.len());
        places.any(|place| {
            let is_defined = || text[place.end..].trim_start().starts_with(['=', ':']);
            is_whole_name(text, place.clone()) && (self == Self::Mention || is_defined())
        })
    }
}
