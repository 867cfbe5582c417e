//! Reads the contents of files from git's object store, through one long-lived process.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::sync::{Mutex, PoisonError};

use super::{GitError, Repository};
use crate::source::{DecodeError, MAX_FILE_BYTES, ReadError, SourceFile};

/// An object's name in hexadecimal.
pub type ObjectId = Box<[u8]>;

pub struct Blobs {
    pipes: Mutex<Pipes>,
    /// Declared after the pipes, so that git has seen its input end before it is waited for.
    _process: Awaited,
}

struct Pipes {
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}

struct Awaited(Child);

impl Drop for Awaited {
    fn drop(&mut self) {
        let _ = self.0.wait();
    }
}

impl Blobs {
    pub fn new(repository: &Repository) -> Result<Self, GitError> {
        let mut command = repository.git();
        command.args(["cat-file", "--batch"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().map_err(GitError::not_started)?;
        let pipes = Pipes {
            requests: process.stdin.take().expect("stdin is piped"),
            answers: BufReader::new(process.stdout.take().expect("stdout is piped")),
        };
        Ok(Self { pipes: Mutex::new(pipes), _process: Awaited(process) })
    }

    pub fn read(&self, id: &ObjectId) -> Result<SourceFile, ReadError> {
        let bytes = self.pipes.lock().unwrap_or_else(PoisonError::into_inner).fetch(id)?;
        Ok(SourceFile::decode(bytes)?)
    }
}

impl Pipes {
    fn fetch(&mut self, id: &[u8]) -> Result<Vec<u8>, ReadError> {
        self.requests.write_all(&[id, b"\n"].concat())?;
        // The answer is the line `ID blob SIZE`, the contents and a line end, or `ID missing`.
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        let size = header.split_whitespace().nth(2).and_then(|size| size.parse::<u64>().ok());
        let size = size.ok_or_else(|| io::Error::other("git does not have its contents"))?;
        if size > MAX_FILE_BYTES {
            io::copy(&mut self.answers.by_ref().take(size + 1), &mut io::sink())?;
            return Err(DecodeError::TooLarge.into());
        }
        let mut bytes = vec![0; size as usize + 1];
        self.answers.read_exact(&mut bytes)?;
        bytes.pop();
        Ok(bytes)
    }
}
