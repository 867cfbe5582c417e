//! What `deps` says about a function.

use serde::Serialize;

use crate::source::Position;

/// One function and its free variables.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FunctionDeps {
    /// Its own name, the one it is stored under, or `(anonymous)`.
    pub name: String,
    /// The class or object that it is a member of.
    pub owner: Option<String>,
    pub file: String,
    pub start: Position,
    #[serde(rename = "async")]
    pub is_async: bool,
    pub returns: Returns,
    /// Tells a promise on every path from one on some, and a plain value from one that is unknown.
    pub returns_promise: Likelihood,
    pub effects: Effects,
    /// In the order of their first use.
    pub free: Vec<FreeVariable>,
    /// It has no name, and is an argument or lies inside another function.
    #[serde(skip)]
    pub(crate) is_callback: bool,
}

/// A name that a function uses without declaring it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FreeVariable {
    pub name: String,
    pub kind: FreeKind,
    pub access: Access,
    /// The function that uses it, if that is one reached from the function asked about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub via: Option<String>,
    /// The file of that function, if it is another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The language or the host provides it.
    #[serde(skip)]
    pub(crate) is_builtin: bool,
    /// Where in its file the variable is declared, which tells apart two of one name.
    #[serde(skip)]
    pub(crate) declared_at: Option<u32>,
    /// The start of the function that the variable holds, if that is in the same file.
    #[serde(skip)]
    pub(crate) holds: Option<Position>,
}

named_enum! {
    /// Where a free variable comes from.
    pub enum FreeKind {
        /// An enclosing function or the file's top level.
        Outer = "outer",
        /// `import` or `require`.
        Import = "import",
        /// The host, the configuration or another script.
        Global = "global",
        Undefined = "undefined",
    }
}

named_enum! {
    /// What a function does with a variable. Changing a property of its value is a read.
    pub enum Access {
        Read = "read",
        Write = "write",
        ReadWrite = "read-write",
    }
}

named_enum! {
    /// What a call gives.
    pub enum Returns {
        Nothing = "nothing",
        Value = "value",
        Promise = "promise",
    }
}

named_enum! {
    /// Whether a call gives something.
    pub enum Likelihood {
        Always = "always",
        /// On some paths. Others give something else, or cannot be followed.
        Sometimes = "sometimes",
        Never = "never",
        /// jsvet cannot tell.
        Unknown = "unknown",
    }
}

named_enum! {
    /// What a call does besides giving its result.
    pub enum Effects {
        /// It only computes.
        None = "none",
        /// It only computes, or throws.
        Throws = "throws",
        /// It has effects, or calls something unknown.
        Possible = "possible",
    }
}

impl FunctionDeps {
    /// Its name after its owner's, such as `Cart.total`.
    pub(crate) fn full_name(&self) -> String {
        self.owner
            .as_ref()
            .map_or_else(|| self.name.clone(), |owner| format!("{owner}.{}", self.name))
    }
}

impl Access {
    pub(super) fn with(self, other: Self) -> Self {
        if self == other { self } else { Self::ReadWrite }
    }
}
