//! The reasons for which a file is left out.

use std::fmt;
use std::path::PathBuf;

/// Why a file is not the project's own code. It is shown after "left out: ".
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exclusion {
    Minified,
    Generated,
    Bundle,
    ToolFile,
    ToolFolder(PathBuf),
    ThirdPartyFolder(PathBuf),
    /// A released library, in this vendor folder or with a version in its name.
    Library(Option<PathBuf>),
    Attribute(&'static str),
    /// Another linter is told to ignore it, by the file of this name.
    IgnoredBy(&'static str),
    /// Despite its extension it holds this.
    NotCode(&'static str),
    /// A server's template with no script in it, which is not worth a mention.
    NoCode,
}

impl fmt::Display for Exclusion {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = |folder: &PathBuf| folder.file_name().unwrap_or_default().display().to_string();
        match self {
            Self::Minified => f.write_str("it is minified"),
            Self::Generated => f.write_str("its header says that it is generated"),
            Self::Bundle => f.write_str("it is the output of a bundler or compiler"),
            Self::ToolFile => f.write_str("a tool writes it"),
            Self::ToolFolder(folder) => write!(f, "`{}` is a tool's folder", name(folder)),
            Self::ThirdPartyFolder(folder) => {
                write!(f, "`{}` holds third-party code", name(folder))
            }
            Self::Library(Some(folder)) => {
                write!(f, "it is a released library in `{}`", name(folder))
            }
            Self::Library(None) => f.write_str("it is a released library, by its name and banner"),
            Self::Attribute(attribute) => write!(f, ".gitattributes marks it `{attribute}`"),
            Self::IgnoredBy(file) => write!(f, "{file} ignores it"),
            Self::NoCode => f.write_str("it has no JavaScript"),
            Self::NotCode(what) => write!(f, "it holds {what}, not code"),
        }
    }
}
