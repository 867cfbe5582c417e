//! The command line: reads the arguments, runs one command and turns its end into a status.

mod baselines;
mod catalog;
mod check;
mod console;
mod fixing;
mod hook;
mod init;
mod options;
mod output;
mod progress;
mod queries;
mod selection;

use std::process::ExitCode;
use std::{env, fmt, io, panic};

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use catalog::ListFormat;
use console::{ColorMode, Console};

/// Finds JavaScript that silently does the wrong thing.
#[derive(Parser)]
#[command(name = "jsvet", bin_name = "jsvet", version)]
#[command(override_usage = "jsvet [check] [OPTIONS] [PATH]...\n       jsvet <COMMAND>")]
#[command(after_help = "Exit status: 0 no errors, 1 errors found, 2 jsvet could not do its job.")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    check: check::Check,

    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    #[arg(help_heading = "Output", hide_short_help = true)]
    color: ColorMode,
}

#[derive(Subcommand)]
enum Command {
    /// Lint files and directories (the default command)
    Check(Box<check::Check>),
    /// Show what each function needs from outside itself
    Deps(queries::Deps),
    /// Show each call of a function and what becomes of its result
    Calls(queries::Calls),
    /// List the built-ins that the code replaces, extends, polyfills or deletes
    Patches(queries::Patches),
    /// List the rules
    Rules(catalog::Rules),
    /// Show the page of one rule
    Explain(catalog::Explain),
    /// Write a jsvet.toml from what this project shows
    Init,
    /// Check what is staged before each commit
    #[command(subcommand)]
    Hook(hook::Hook),
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Run the language server on standard input and output
    Lsp,
}

/// Runs the `jsvet` program on the arguments of this process.
pub fn run() -> ExitCode {
    let Arguments { command, check, color } = match parse_arguments() {
        Ok(arguments) => arguments,
        Err(help) if !help.use_stderr() => help.exit(),
        Err(misuse) => return show_misuse(&misuse),
    };
    let command = command.unwrap_or_else(|| Command::Check(Box::new(check)));
    let console = Console::new(color);
    let ending = panic::catch_unwind(panic::AssertUnwindSafe(|| command.run(console)));
    let ending = ending.unwrap_or_else(|_| Err(Failure::new("jsvet stopped on a bug of its own")));
    ending.unwrap_or_else(|Failure(reason)| {
        console.error(reason);
        Status::Failed.into()
    })
}

/// A flag of the default command would go unheeded before a named one, so it is refused there.
fn parse_arguments() -> Result<Arguments, clap::Error> {
    let mut grammar = Arguments::command();
    let matches = grammar.try_get_matches_from_mut(env::args_os())?;
    let is_given =
        |id: &clap::Id| matches.value_source(id.as_str()) == Some(ValueSource::CommandLine);
    let flag =
        grammar.get_arguments().find(|flag| !flag.is_global_set() && is_given(flag.get_id()));
    if let (Some(flag), Some(command)) = (flag, matches.subcommand_name()) {
        let message = format!("'{flag}' cannot come before the command '{command}'");
        return Err(grammar.error(ErrorKind::ArgumentConflict, message));
    }
    Arguments::from_arg_matches(&matches)
}

/// clap would echo an argument raw, and a shell's `*` makes arguments of any file's name.
fn show_misuse(misuse: &clap::Error) -> ExitCode {
    let console = Console::new(ColorMode::Never).aside();
    // There is nowhere left to report a failure to write to standard error.
    let _ = misuse.to_string().lines().try_for_each(|line| console.print_line(line));
    Status::Failed.into()
}

impl Command {
    fn run(self, console: Console) -> Result<ExitCode, Failure> {
        match self {
            Self::Check(check) => return check.run(console).map(ExitCode::from),
            Self::Deps(deps) => return deps.run(console).map(ExitCode::from),
            Self::Calls(calls) => return calls.run(console).map(ExitCode::from),
            Self::Patches(patches) => return patches.run(console).map(ExitCode::from),
            Self::Rules(rules) => rules.run(console)?,
            Self::Explain(explain) => explain.run(console)?,
            Self::Init => init::run(console)?,
            Self::Hook(hook) => hook.run(console)?,
            Self::Completions { shell } => console.print(|out| write_completions(shell, out))?,
            Self::Lsp => return Ok(crate::lsp::run()),
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn write_completions(shell: clap_complete::Shell, out: &mut dyn io::Write) -> io::Result<()> {
    // clap_complete panics when a write fails, so it gets memory to write to.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "jsvet", &mut script);
    out.write_all(&script)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Passed = 0,
    Findings = 1,
    Failed = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Why a command could not do its job at all.
struct Failure(String);

impl Failure {
    fn new(reason: impl fmt::Display) -> Self {
        Self(reason.to_string())
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}
