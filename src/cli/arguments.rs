//! The commands, and the ways in which their arguments may be spelt.

use std::env;
use std::ffi::OsString;

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use super::console::ColorMode;
use super::{catalog, check, hook, infer, queries};
use crate::words::closest;

const DEFAULT_COMMAND: &str = "check";

/// Finds JavaScript that silently does the wrong thing.
#[derive(Parser)]
#[command(name = "jsvet", bin_name = "jsvet", version, args_override_self = true)]
#[command(override_usage = "jsvet [check] [OPTIONS] [PATH]...\n       jsvet <COMMAND>")]
#[command(after_help = "Exit status: 0 no errors, 1 errors found, 2 jsvet could not do its job.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    #[command(flatten)]
    pub check: check::Check,

    /// When to use colour; the flag alone means `always`
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    #[arg(help_heading = "Output", hide_short_help = true)]
    pub color: ColorMode,
}

#[derive(Subcommand)]
pub enum Command {
    /// Lint files and directories (the default command)
    Check(Box<check::Check>),
    /// Show what each function needs from outside itself
    Deps(queries::Deps),
    /// Show each call of a function and what becomes of its result
    Calls(queries::Calls),
    /// List the built-ins that the code replaces, extends, polyfills or deletes
    Patches(queries::Patches),
    /// Show what inference knows, for work on jsvet itself
    #[command(hide = true)]
    Infer(infer::Infer),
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
    Lsp(ClientFlags),
}

/// Editors pass these unasked, as LSP recommends. They change nothing.
#[derive(clap::Args)]
pub struct ClientFlags {
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,

    #[arg(long = "clientProcessId", hide = true)]
    _client_process: Option<u32>,
}

impl Arguments {
    pub fn of_this_process() -> Result<Self, clap::Error> {
        let mut words = Vec::from_iter(env::args_os());
        complete_bare_color(&mut words);
        move_default_command_first(&mut words);
        let mut grammar = Self::command();
        let matches = grammar.try_get_matches_from_mut(words)?;
        // A flag of the default command would go unheeded before another, so it is refused there.
        let is_given =
            |id: &clap::Id| matches.value_source(id.as_str()) == Some(ValueSource::CommandLine);
        let flag =
            grammar.get_arguments().find(|flag| !flag.is_global_set() && is_given(flag.get_id()));
        if let (Some(flag), Some(command)) = (flag, matches.subcommand_name()) {
            let message = format!("'{flag}' cannot come before the command '{command}'");
            return Err(grammar.error(ErrorKind::ArgumentConflict, message));
        }
        let arguments = Self::from_arg_matches(&matches)?;
        let first = arguments.check.selection.input.paths.first().filter(|path| !path.exists());
        match first.and_then(|path| Some((path, meant_command(path.to_str()?, &grammar)?))) {
            Some((path, meant)) if !arguments.check.selection.input.is_stdin() => {
                let name = path.display();
                let message = format!(
                    "{name} does not exist, and is no command; did you mean `jsvet {meant}`?\n"
                );
                Err(clap::Error::raw(ErrorKind::InvalidSubcommand, message))
            }
            _ => Ok(arguments),
        }
    }
}

/// What a word stands for that was taken for a path, by a slip or by another tool's habit.
fn meant_command<'a>(word: &str, grammar: &'a clap::Command) -> Option<&'a str> {
    let commands =
        grammar.get_subcommands().filter(|it| !it.is_hide_set()).map(clap::Command::get_name);
    match word {
        "lint" | "run" | "vet" | "scan" | "ci" => Some("check"),
        "fix" => Some("--fix"),
        "watch" => Some("--watch"),
        "version" => Some("--version"),
        "install" | "hooks" => Some("hook install"),
        "server" | "serve" => Some("lsp"),
        "list" => Some("rules"),
        "rule" => Some("explain RULE"),
        _ => closest(word, commands),
    }
}

/// With an optional value, clap would take the path in `--color src` for that value.
fn complete_bare_color(words: &mut [OsString]) {
    let is_mode = |word: &str| ColorMode::from_str(word, false).is_ok();
    let flags = words.iter().take_while(|&word| word != "--").count();
    for at in 0..flags {
        let next = words.get(at + 1).and_then(|word| word.to_str());
        if words[at] == "--color" && !next.is_some_and(is_mode) {
            words[at] = "--color=always".into();
        }
    }
}

/// Makes `--quiet check` mean `check --quiet`. Only a parse can tell the command from a value.
fn move_default_command_first(words: &mut [OsString]) {
    let is_command = |&at: &usize| {
        let parse = || Arguments::command().ignore_errors(true).try_get_matches_from(&words[..=at]);
        words[at] == DEFAULT_COMMAND
            && (at == 1 || parse().is_ok_and(|it| it.subcommand_name() == Some(DEFAULT_COMMAND)))
    };
    if let Some(at) = (1..words.len()).find(is_command) {
        words[1..=at].rotate_right(1);
    }
}
