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
    let settled = [
        ("Declared, since a host seems to provide them", &starter.globals),
        ("Allowed, since the code patches them on purpose", &starter.patches),
    ];
    for (clause, names) in settled.into_iter().filter(|(_, names)| !names.is_empty()) {
        console.print_line(format_args!("{clause}: {}.", names.join(", ")))?;
    }
    if starter.needs_engine {
        console.print_line(
            "Scripts use Java. For their engine's checks, set `target` to graaljs, nashorn or rhino.",
        )?;
    }
    Ok(())
}
