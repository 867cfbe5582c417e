//! `jsvet hook`: a pre-commit hook that checks what is staged, and what that breaks.

mod advice;

use std::path::Path;
use std::{env, fs, io};

use self::advice::{Advice, Manager};
use super::{Console, Failure, Status};
use crate::fix::replace_atomically;
use crate::git::Repository;
use crate::project::{PACKAGES_DIRECTORY, working_directory};
use crate::source::{real_path, relative};

#[derive(Clone, Copy, clap::Subcommand)]
pub enum Hook {
    /// Write git's pre-commit hook, or say how to add jsvet to the one that is there
    Install,
    /// Remove the hook that `install` wrote
    Uninstall,
}

const ARGUMENTS: &str = "check --staged --affected";
/// Those of the hooks that earlier releases wrote.
const FORMER_ARGUMENTS: &str = "check --staged";

/// The quoted path of the binary goes between these two, and the arguments after them. Git's
/// graphical clients often have a bare PATH, and a shared hooks directory is used on machines where
/// that path is wrong.
const SCRIPT_HEAD: &str = "#!/bin/sh
# Written by `jsvet hook install`, and removed by `jsvet hook uninstall`.
jsvet=";
const SCRIPT_TAIL: &str = r#"
[ -x "$jsvet" ] || jsvet=jsvet
exec "$jsvet" "#;

#[derive(PartialEq, Eq)]
enum Owner {
    Nobody,
    Jsvet,
    /// Also the owner of our own script once it has been edited.
    Other,
}

impl Hook {
    pub fn run(self, console: Console) -> Result<Status, Failure> {
        let cwd = working_directory()?;
        let repository = Repository::find(&cwd)?;
        let path = repository.hook("pre-commit")?;
        match self {
            Self::Install => install(&path, repository.root(), &cwd, console),
            Self::Uninstall => uninstall(&path, &relative(&path, &cwd), console),
        }
    }
}

fn install(path: &Path, top: &Path, cwd: &Path, console: Console) -> Result<Status, Failure> {
    let (name, binary) = (relative(path, cwd), env::current_exe()?);
    let advise = |manager, console: Console, say: &dyn Fn(String)| {
        let program = program(&binary, top);
        let Advice { step, lines } =
            Advice::new(manager, path, top, &program, |it| relative(it, cwd));
        say(step);
        lines.iter().try_for_each(|line| console.on_stderr().print_line(format_args!("    {line}")))
    };
    let (owner, manager) = (owner(path), Manager::of_hook(path));
    if owner == Owner::Other || owner == Owner::Nobody && manager.is_some() {
        let state = match manager {
            Some(manager) => {
                format!("{} runs the hooks here, so nothing was installed", manager.name())
            }
            None => format!("{name} already exists and was left as it is"),
        };
        advise(manager, console, &|step| console.error(format_args!("{state}; {step}:")))?;
        return Ok(Status::Failed);
    }
    write_script(path, &binary).map_err(|error| unchanged(&name, &error))?;
    console
        .print_line(format_args!("Installed {name}: each commit now runs `jsvet {ARGUMENTS}`."))?;
    if let Some(manager) = Manager::expected_in(top) {
        let state = format!("{} turns this hook off when it is installed", manager.name());
        advise(Some(manager), console, &|step| console.warning(format_args!("{state}; {step}:")))?;
    }
    Ok(Status::Passed)
}

fn uninstall(path: &Path, name: &str, console: Console) -> Result<Status, Failure> {
    match owner(path) {
        Owner::Other => {
            let reason = format!("{name} is not the hook that jsvet wrote, and was left as it is");
            return Err(Failure::new(reason));
        }
        Owner::Jsvet => {
            fs::remove_file(path).map_err(|error| unchanged(name, &error))?;
            console.print_line(format_args!("Removed {name}."))?;
        }
        Owner::Nobody => console.print_line(format_args!("There is no {name} to remove."))?,
    }
    Ok(Status::Passed)
}

fn unchanged(name: &str, error: &io::Error) -> Failure {
    Failure::new(format!("{name} cannot be changed: {error}"))
}

fn owner(path: &Path) -> Owner {
    let Ok(metadata) = fs::symlink_metadata(path) else { return Owner::Nobody };
    let script = metadata.is_file().then(|| fs::read_to_string(path).ok()).flatten();
    let parts =
        script.as_deref().and_then(|it| it.strip_prefix(SCRIPT_HEAD)?.split_once(SCRIPT_TAIL));
    let is_ours = parts.is_some_and(|(binary, arguments)| {
        !binary.contains('\n') && [ARGUMENTS, FORMER_ARGUMENTS].contains(&arguments.trim_end())
    });
    if is_ours { Owner::Jsvet } else { Owner::Other }
}

fn write_script(path: &Path, binary: &Path) -> io::Result<()> {
    let binary = quoted(&binary.to_string_lossy());
    replace_atomically(
        path,
        format!("{SCRIPT_HEAD}{binary}{SCRIPT_TAIL}{ARGUMENTS}\n").as_bytes(),
    )?;
    #[cfg(unix)]
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    Ok(())
}

/// What starts this binary from `top` in a hook, in words that also suit other clones if possible.
fn program(binary: &Path, top: &Path) -> String {
    let inside = real_path(top).ok().and_then(|top| binary.strip_prefix(top).ok());
    // npm puts its commands on the PATH for its own scripts alone.
    let packages =
        inside.and_then(|it| it.ancestors().filter(|up| up.ends_with(PACKAGES_DIRECTORY)).last());
    let name = format!("jsvet{}", env::consts::EXE_SUFFIX);
    let path = env::var_os("PATH").unwrap_or_default();
    let program = match packages {
        Some(packages) => packages.join(".bin/jsvet"),
        None if env::split_paths(&path).any(|it| it.join(&name).is_file()) => "jsvet".into(),
        None => binary.to_owned(),
    };
    let program = program.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let is_plain = program.chars().all(|it| it.is_alphanumeric() || "/._-".contains(it));
    if is_plain { program } else { quoted(&program) }
}

fn quoted(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}
