//! `jsvet deps`, `jsvet calls` and `jsvet patches`.

use super::input::{Input, InputFlags};
use super::options::ProjectFlags;
use super::{Console, Failure, ListFormat, Status};
use crate::project::working_directory;
use crate::query::{Query, Skipped};
use crate::report::{Graph, Shown, write_answer_json, write_calls, write_deps, write_patches};
use crate::words::is_name_character;

#[derive(clap::Args)]
pub struct Deps {
    /// Only the functions with this name, such as `total` or `Cart.total`
    #[arg(long, value_name = "NAME")]
    function: Option<String>,

    /// Add what the functions that it uses need
    #[arg(long)]
    transitive: bool,

    /// Also list built-ins and anonymous callbacks in the text
    #[arg(long)]
    all: bool,

    /// How to print the answer
    #[arg(long, default_value = "text")]
    format: DepsFormat,

    #[command(flatten)]
    scope: Scope,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DepsFormat {
    Text,
    Json,
    /// A graph for Graphviz
    Dot,
    /// A graph for Mermaid
    Mermaid,
}

#[derive(clap::Args)]
pub struct Calls {
    /// A function, a member or any object's method: `foo`, `JSON.parse`, `*.save`
    #[arg(value_parser = callee_pattern)]
    name: String,

    /// How to print the answer
    #[arg(long, default_value = "text")]
    format: ListFormat,

    #[command(flatten)]
    scope: Scope,
}

#[derive(clap::Args)]
pub struct Patches {
    /// How to print the answer
    #[arg(long, default_value = "text")]
    format: ListFormat,

    #[command(flatten)]
    scope: Scope,
}

#[derive(clap::Args)]
struct Scope {
    #[command(flatten)]
    input: InputFlags,

    #[command(flatten)]
    project: ProjectFlags,
}

impl Scope {
    fn open(self) -> Result<Query, Failure> {
        let cwd = working_directory()?;
        let Input { files, roots, .. } = self.input.open(&cwd)?;
        Ok(Query::new(files, self.project.options(&cwd, &roots), roots)?)
    }
}

impl Deps {
    pub fn run(self, console: Console) -> Result<Status, Failure> {
        let answer = self.scope.open()?.deps_of(self.function.as_deref(), self.transitive);
        if let Some(name) = self.function.as_ref().filter(|_| answer.items.is_empty()) {
            conclude(&answer.skipped, console);
            return Err(Failure::new(format_args!("no function is named `{name}`")));
        }
        console.print(|out| match self.format {
            DepsFormat::Text => {
                let shown =
                    Shown { builtins: self.all, callbacks: self.all || self.function.is_some() };
                write_deps(out, &answer.items, shown)
            }
            DepsFormat::Json => write_answer_json(out, "functions", &answer),
            DepsFormat::Dot => Graph::new(&answer.items).write_dot(out),
            DepsFormat::Mermaid => Graph::new(&answer.items).write_mermaid(out),
        })?;
        Ok(conclude(&answer.skipped, console))
    }
}

impl Calls {
    pub fn run(self, console: Console) -> Result<Status, Failure> {
        let answer = self.scope.open()?.calls(&self.name);
        console.print(|out| match self.format {
            ListFormat::Text => write_calls(out, &answer.items),
            ListFormat::Json => write_answer_json(out, "calls", &answer),
        })?;
        Ok(conclude(&answer.skipped, console))
    }
}

impl Patches {
    pub fn run(self, console: Console) -> Result<Status, Failure> {
        let answer = self.scope.open()?.patches();
        console.print(|out| match self.format {
            ListFormat::Text => write_patches(out, &answer.items),
            ListFormat::Json => write_answer_json(out, "patches", &answer),
        })?;
        Ok(conclude(&answer.skipped, console))
    }
}

/// Names the files that the answer leaves out.
fn conclude(skipped: &[Skipped], console: Console) -> Status {
    let statuses = skipped.iter().map(|Skipped { file, message, is_syntax_error }| {
        console.error(format_args!("{file} {message}"));
        if *is_syntax_error { Status::Findings } else { Status::Failed }
    });
    statuses.max().unwrap_or(Status::Passed)
}

fn callee_pattern(text: &str) -> Result<String, &'static str> {
    let name = text.trim_end_matches("()");
    let is_segment = |segment: &str| {
        segment == "*"
            || (!segment.is_empty() && segment.chars().all(|c| c == '#' || is_name_character(c)))
    };
    name.split('.')
        .all(is_segment)
        .then(|| name.to_owned())
        .ok_or("expected names joined by dots, where `*` stands for any")
}
