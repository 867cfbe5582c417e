//! A cache by path that threads share.

use std::ffi::OsString;
use std::path::Path;
use std::sync::OnceLock;

use elsa::sync::FrozenMap;

/// A value for each path, made once. Only the threads that want the same path wait for it.
pub(super) struct Memo<T>(FrozenMap<OsString, Box<OnceLock<T>>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(FrozenMap::new())
    }
}

impl<T> Memo<T> {
    /// `make` must not ask for the same path again. Nor may it use the workers: a thread that waits
    /// for them takes on other work, which may ask for that path.
    pub fn get(&self, path: &Path, make: impl FnOnce() -> T) -> &T {
        let known = self.0.get(path.as_os_str());
        known.unwrap_or_else(|| self.0.insert(path.into(), Box::default())).get_or_init(make)
    }

    pub fn known(&self, path: &Path) -> Option<&T> {
        self.0.get(path.as_os_str())?.get()
    }

    pub fn forget(&mut self, path: &Path) {
        self.0.as_mut().remove(path.as_os_str());
    }
}
