//! The command line: reads the arguments, runs one command and turns its end into a status.

mod arguments;
mod baselines;
mod catalog;
mod check;
mod console;
mod fixing;
mod hook;
mod infer;
mod init;
mod input;
mod options;
mod output;
mod progress;
mod queries;
mod run;
mod selection;
mod watch;

use std::process::ExitCode;
use std::{fmt, io, panic};

use clap::CommandFactory;

use arguments::{Arguments, Command};
use catalog::ListFormat;
use console::{ColorMode, Console};

/// Runs the `jsvet` program on the arguments of this process.
pub fn run() -> ExitCode {
    crate::memory::keep_freed_pages();
    let Arguments { command, check, color } = match Arguments::of_this_process() {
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

/// clap would echo an argument raw, and a shell's `*` makes arguments of any file's name.
fn show_misuse(misuse: &clap::Error) -> ExitCode {
    let console = Console::new(ColorMode::Never).on_stderr();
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
            Self::Infer(infer) => infer.run(console)?,
            Self::Init => init::run(console)?,
            Self::Hook(hook) => return hook.run(console).map(ExitCode::from),
            Self::Completions { shell } => console.print(|out| write_completions(shell, out))?,
            Self::Lsp(_) => return Ok(crate::lsp::run()),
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
