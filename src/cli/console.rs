//! Standard output and standard error, with colour where it is wanted.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use codespan_reporting::term::termcolor::{
    BufferedStandardStream, Color, ColorChoice, ColorSpec, WriteColor,
};

use super::Failure;
use crate::project::Problem;
use crate::report::Printable;
use crate::source::relative;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum ColorMode {
    /// On a terminal, unless NO_COLOR is set
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy)]
pub struct Console {
    color: ColorMode,
    is_quiet: bool,
    uses_stderr: bool,
}

impl Console {
    pub fn new(color: ColorMode) -> Self {
        Self { color, is_quiet: false, uses_stderr: false }
    }

    /// Drops notes and warnings if `is_quiet`.
    pub fn quiet(self, is_quiet: bool) -> Self {
        Self { is_quiet, ..self }
    }

    /// Prints to standard error instead, because standard output carries a document.
    pub fn on_stderr(self) -> Self {
        Self { uses_stderr: true, ..self }
    }

    /// Writes a command's result. A reader that has seen enough, such as `head`, is no failure.
    pub fn print(
        self,
        write: impl FnOnce(&mut dyn WriteColor) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let mut out = if self.uses_stderr {
            BufferedStandardStream::stderr(self.color_for(io::stderr()))
        } else {
            BufferedStandardStream::stdout(self.color_for(io::stdout()))
        };
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::new(format_args!("cannot write the output: {error}")))
            }
            _ => Ok(()),
        }
    }

    pub fn print_line(self, line: impl Display) -> Result<(), Failure> {
        self.print(|out| writeln!(out, "{}", Printable(line)))
    }

    pub fn error(self, message: impl Display) {
        self.remark("error", Color::Red, message);
    }

    pub fn warning(self, message: impl Display) {
        if !self.is_quiet {
            self.remark("warning", Color::Yellow, message);
        }
    }

    pub fn note(self, message: impl Display) {
        if !self.is_quiet {
            self.remark("note", Color::Cyan, message);
        }
    }

    /// Shows what kept a run from doing all of its job, and what it could work around.
    pub fn problems(self, problems: &[Problem], warnings: &[Problem], cwd: &Path) {
        let describe = |it: &Problem| format!("{} {}", relative(&it.path, cwd), it.message);
        warnings.iter().for_each(|warning| self.warning(describe(warning)));
        problems.iter().for_each(|problem| self.error(describe(problem)));
    }

    fn remark(self, heading: &str, color: Color, message: impl Display) {
        // There is nowhere left to report a failure to write to standard error.
        let _ = self.on_stderr().print(|out| {
            out.set_color(ColorSpec::new().set_fg(Some(color)).set_bold(true).set_intense(true))?;
            write!(out, "{heading}")?;
            out.reset()?;
            writeln!(out, ": {}", Printable(message))
        });
    }

    fn color_for(self, stream: impl IsTerminal) -> ColorChoice {
        let is_declined =
            || env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) || is_dumb_terminal();
        match self.color {
            ColorMode::Always => ColorChoice::Always,
            ColorMode::Auto if stream.is_terminal() && !is_declined() => ColorChoice::Always,
            ColorMode::Auto | ColorMode::Never => ColorChoice::Never,
        }
    }
}

pub fn is_dumb_terminal() -> bool {
    env::var_os("TERM").is_some_and(|name| name == "dumb")
}
