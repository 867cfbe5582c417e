//! The paths, patterns or standard input that a command is given.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::options::{absolute, roots};
use crate::source::{Disk, Files, MAX_FILE_BYTES, Overlay, SourceFile, relative};

pub const STDIN_WITH_FILES: &str = "standard input cannot be checked along with files";

#[derive(clap::Args)]
pub struct InputFlags {
    /// Files, directories and quoted patterns, or `-` for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Read standard input as if it were this file
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    stdin_filename: Option<PathBuf>,
}

pub struct Input {
    pub files: Arc<dyn Files>,
    pub roots: Vec<PathBuf>,
    /// The text of the only root, when that came from standard input.
    pub stdin: Option<Arc<SourceFile>>,
}

impl InputFlags {
    pub fn is_stdin(&self) -> bool {
        self.stdin_filename.is_some() || self.paths.iter().any(|path| path == "-")
    }

    pub fn open(&self, cwd: &Path) -> Result<Input, Failure> {
        if !self.is_stdin() {
            return Ok(Input {
                files: Arc::new(Disk),
                roots: roots(cwd, &self.paths),
                stdin: None,
            });
        }
        let name = self.stdin_filename.as_deref().map(|name| absolute(cwd, name));
        // Editors' wrappers often name the file, or its project, once more.
        let repeats_name =
            |path| name.as_ref().is_some_and(|it| it.starts_with(absolute(cwd, path)));
        if !self.paths.iter().all(|path| path == "-" || repeats_name(path)) {
            return Err(Failure::new(STDIN_WITH_FILES));
        }
        let path = name.unwrap_or_else(|| cwd.join("stdin.js"));
        let source =
            read_stdin().map_err(|why| Failure::new(format!("{} {why}", relative(&path, cwd))))?;
        let source = Arc::new(source);
        let mut files = Overlay::new(Arc::new(Disk));
        files.insert(path.clone(), source.clone());
        Ok(Input { files: Arc::new(files), roots: vec![path], stdin: Some(source) })
    }
}

fn read_stdin() -> Result<SourceFile, String> {
    let mut bytes = Vec::new();
    let reading = io::stdin().take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
    reading.map_err(|error| format!("cannot be read: {error}"))?;
    SourceFile::decode(bytes).map_err(|error| error.to_string())
}
