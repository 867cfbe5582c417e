//! `jsvet init`: writes what was inferred as a jsvet.toml.

use std::sync::Arc;

use super::{Console, Failure};
use crate::config::CONFIG_FILE;
use crate::fix::replace_atomically;
use crate::project::{Options, Project, working_directory};
use crate::source::Disk;

pub fn run(console: Console) -> Result<(), Failure> {
    let cwd = working_directory()?;
    let path = cwd.join(CONFIG_FILE);
    if path.symlink_metadata().is_ok() {
        return Err(Failure::new("jsvet.toml already exists and was left as it is"));
    }
    let options = Options { cwd: cwd.clone(), folders: vec![cwd.clone()], ..Options::default() };
    let starter = Project::new(Arc::new(Disk), options)?.starter_config(&cwd);
    replace_atomically(&path, starter.text.as_bytes())
        .map_err(|error| Failure::new(format!("jsvet.toml cannot be written: {error}")))?;
    console.print_line("Wrote jsvet.toml.")?;
    if starter.offered.is_empty() {
        return Ok(());
    }
    console.print_line(format_args!(
        "Many files use these names and none defines them: {}. \
         If the host provides them, enable the `globals` line in jsvet.toml.",
        starter.offered.join(", ")
    ))
}
