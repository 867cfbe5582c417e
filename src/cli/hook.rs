//! `jsvet hook`: a pre-commit hook that checks what is staged.

use std::path::Path;
use std::{env, fs, io};

use super::{Console, Failure};
use crate::fix::replace_atomically;
use crate::git::Repository;
use crate::project::working_directory;
use crate::source::relative;

#[derive(Clone, Copy, clap::Subcommand)]
pub enum Hook {
    /// Write git's pre-commit hook, unless there is another
    Install,
    /// Remove the hook that `install` wrote
    Uninstall,
}

/// The quoted path of the binary goes between these two. Git's graphical clients often have a
/// bare PATH, and a shared hooks directory is used on machines where that path is wrong.
const SCRIPT_HEAD: &str = "#!/bin/sh
# Written by `jsvet hook install`, and removed by `jsvet hook uninstall`.
jsvet=";
const SCRIPT_TAIL: &str = r#"
[ -x "$jsvet" ] || jsvet=jsvet
exec "$jsvet" check --staged
"#;

enum Owner {
    Nobody,
    Jsvet,
    /// Also the owner of our own script once it has been edited.
    Other,
}

impl Hook {
    pub fn run(self, console: Console) -> Result<(), Failure> {
        let cwd = working_directory()?;
        let path = Repository::find(&cwd)?.hook("pre-commit")?;
        let name = relative(&path, &cwd);
        let failure = |error: io::Error| Failure::new(format!("{name} cannot be changed: {error}"));
        let done = match (self, owner(&path)) {
            (Self::Install, Owner::Other) => {
                return Err(Failure::new(format!(
                    "{name} already exists and was left as it is; \
                     add the line `jsvet check --staged || exit` to it"
                )));
            }
            (Self::Uninstall, Owner::Other) => {
                return Err(Failure::new(format!(
                    "{name} is not the hook that jsvet wrote, and was left as it is"
                )));
            }
            (Self::Install, Owner::Nobody | Owner::Jsvet) => {
                install(&path).map_err(failure)?;
                format!("Installed {name}: each commit now runs `jsvet check --staged`.")
            }
            (Self::Uninstall, Owner::Jsvet) => {
                fs::remove_file(&path).map_err(failure)?;
                format!("Removed {name}.")
            }
            (Self::Uninstall, Owner::Nobody) => format!("There is no {name} to remove."),
        };
        console.print_line(done)
    }
}

fn owner(path: &Path) -> Owner {
    let Ok(metadata) = fs::symlink_metadata(path) else { return Owner::Nobody };
    let script = metadata.is_file().then(|| fs::read_to_string(path).ok()).flatten();
    let binary =
        script.as_deref().and_then(|it| it.strip_prefix(SCRIPT_HEAD)?.strip_suffix(SCRIPT_TAIL));
    if binary.is_some_and(|line| !line.contains('\n')) { Owner::Jsvet } else { Owner::Other }
}

fn install(path: &Path) -> io::Result<()> {
    let binary = env::current_exe()?.to_string_lossy().replace('\'', r"'\''");
    replace_atomically(path, format!("{SCRIPT_HEAD}'{binary}'{SCRIPT_TAIL}").as_bytes())?;
    #[cfg(unix)]
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    Ok(())
}
