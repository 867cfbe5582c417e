//! What the client is asked to watch, and which of its reports call for a new check.

use std::collections::BTreeSet;
use std::path::Path;

use gen_lsp_types::{
    DidChangeWatchedFilesRegistrationOptions, FileChangeType, FileEvent, FileSystemWatcher,
    LspNotificationMethod, Registration, RegistrationParams, WatchKind,
};
use serde_json::{Value, json};

use super::params::field;
use super::uri;
use super::workspace::Workspace;
use crate::config::GIT_DIRECTORY;
use crate::project::{configuration_files, is_configuration};
use crate::source::FileKind;

pub fn registration() -> RegistrationParams {
    let sources = format!("*.{{{}}}", FileKind::extensions().join(","));
    let watcher =
        |name, kind| FileSystemWatcher { glob_pattern: format!("**/{name}").into(), kind };
    let names = BTreeSet::from_iter(configuration_files());
    let files = names.into_iter().chain([&*sources, "[jt]sconfig*.json"]);
    // A folder that is moved or deleted is reported without its files, and no pattern picks out
    // folders.
    let comes_or_goes = u32::from(WatchKind::Create) | u32::from(WatchKind::Delete);
    let folders = watcher("*", Some(comes_or_goes.into()));
    let watchers = files.map(|name| watcher(name, None)).chain([folders]).collect();
    let registration = Registration {
        id: "files".to_owned(),
        method: LspNotificationMethod::WorkspaceDidChangeWatchedFiles.into(),
        register_options: Some(json!(DidChangeWatchedFilesRegistrationOptions { watchers })),
    };
    RegistrationParams { registrations: vec![registration] }
}

/// Whether a report may change a finding. One that cannot be understood may.
pub fn matters(params: &Value, workspace: &Workspace) -> bool {
    let changes: Vec<FileEvent> = field(params, "/changes").unwrap_or_default();
    changes.is_empty() || !changes.iter().all(|event| is_unrelated(event, workspace))
}

/// Git and compilers create and delete many files that no check reads.
fn is_unrelated(event: &FileEvent, workspace: &Workspace) -> bool {
    let Some(path) = uri::to_path(&event.uri) else { return false };
    if path.ancestors().skip(1).any(|folder| folder.ends_with(GIT_DIRECTORY)) {
        return true;
    }
    event.kind != FileChangeType::Changed
        && !may_be_read(&path)
        && !path.is_dir()
        && !workspace.has_read_from(&path)
}

fn may_be_read(path: &Path) -> bool {
    path.extension().is_none_or(|extension| extension == "json")
        || FileKind::of(path).is_some()
        || is_configuration(path)
}
