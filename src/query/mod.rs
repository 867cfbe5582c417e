//! Answers about code that are no findings: what a function needs, what becomes of a call's
//! result, and who patches a built-in. This is also the library's public API.

mod calls;
mod deps;
mod inference;
mod patches;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use calls::{CallSite, ResultUse};
pub use deps::{
    Access, Effects, FreeKind, FreeVariable, FunctionDeps, Likelihood, Returns, function_named_at,
};
pub use inference::{Census, Inferred};
pub use patches::NativePatch;

use crate::project::{Breadth, Inspected, Options, Problem, Project, working_directory};
use crate::source::{Disk, Files, Overlay, SourceFile, normalize, relative};

/// A set of files to ask questions about. Their `jsvet.toml` and `package.json` apply.
///
/// ```
/// use jsvet::{FreeKind, Query};
///
/// let query = Query::source("sum.mjs", "function test() { return a + b + 1; }")?;
/// let functions = query.deps().items;
/// let names: Vec<_> = functions[0].free.iter().map(|variable| &variable.name).collect();
/// assert_eq!(names, ["a", "b"]);
/// assert_eq!(functions[0].free[0].kind, FreeKind::Undefined);
/// # Ok::<(), jsvet::QueryError>(())
/// ```
pub struct Query {
    project: Project,
    cwd: PathBuf,
    roots: Vec<PathBuf>,
}

/// What a question found, sorted by file and position.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<T> {
    pub items: Vec<T>,
    /// The files that the answer does not cover, or covers in part.
    pub skipped: Vec<Skipped>,
}

/// A file that could not be read or parsed.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Skipped {
    pub file: String,
    /// It follows the file's name in a sentence.
    pub message: String,
    #[serde(skip)]
    pub is_syntax_error: bool,
}

/// The working directory or the configuration cannot be read.
#[derive(Debug)]
pub struct QueryError(String);

impl Query {
    /// The files that `paths` name or hold, relative to the working directory.
    pub fn paths(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, QueryError> {
        let cwd = working_directory().map_err(QueryError::new)?;
        let roots: Vec<_> = paths.into_iter().map(|path| normalize(&cwd.join(path))).collect();
        let folders = roots.iter().filter(|root| root.is_dir()).cloned().collect();
        Self::new(Arc::new(Disk), Options { cwd, folders, ..Options::default() }, roots)
    }

    /// One text, as if it were saved under `name`. The name's extension gives the language.
    pub fn source(name: impl AsRef<Path>, text: impl Into<String>) -> Result<Self, QueryError> {
        let cwd = working_directory().map_err(QueryError::new)?;
        let path = normalize(&cwd.join(name));
        let mut files = Overlay::new(Arc::new(Disk));
        files.insert(path.clone(), SourceFile::from_text(text.into()));
        Self::new(Arc::new(files), Options { cwd, ..Options::default() }, vec![path])
    }

    pub(crate) fn new(
        files: Arc<dyn Files>,
        options: Options,
        roots: Vec<PathBuf>,
    ) -> Result<Self, QueryError> {
        let cwd = options.cwd.clone();
        let options = Options { named: roots.iter().cloned().collect(), ..options };
        let project = Project::new(files, options).map_err(QueryError::new)?;
        Ok(Self { project, cwd, roots })
    }

    /// Asks each file, which is given with the name that answers show for it.
    fn ask<T: Send>(
        &self,
        breadth: Breadth,
        question: impl Fn(&Inspected, &str) -> Vec<T> + Sync,
    ) -> Answer<T> {
        let found = self.project.discover(&self.roots, breadth);
        let unread = |problem: Problem| Skipped {
            file: relative(&problem.path, &self.cwd),
            message: problem.message,
            is_syntax_error: false,
        };
        let mut answer =
            Answer { items: Vec::new(), skipped: found.problems.into_iter().map(unread).collect() };
        let replies = self.project.inspect(&found.files, |file| {
            let name = relative(&file.module.path, &self.cwd);
            (question(&file, &name), syntax_error(&file, &name), name)
        });
        let mut answered = Vec::new();
        for reply in replies {
            match reply {
                Ok(reply) => answered.push(reply),
                Err(problem) => answer.skipped.push(unread(problem)),
            }
        }
        answered.sort_by(|a, b| a.2.cmp(&b.2));
        for (items, error, _) in answered {
            answer.items.extend(items);
            answer.skipped.extend(error);
        }
        answer
    }
}

fn syntax_error(file: &Inspected, name: &str) -> Option<Skipped> {
    let error = file.parsed.errors.first().filter(|_| !file.parsed.is_complete)?;
    let line = file.source.position(error.span.start).line;
    let message = format!("has a syntax error on line {line}: {}", error.message);
    Some(Skipped { file: name.to_owned(), message, is_syntax_error: true })
}

impl QueryError {
    fn new(cause: impl fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

impl fmt::Display for QueryError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for QueryError {}
