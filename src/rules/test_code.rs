//! Recognises tests, their set-up files and benchmarks, which do on purpose what is a slip elsewhere.

use std::cell::OnceCell;

use crate::config::Settings;
use crate::knowledge::{BENCHMARK_PACKAGES, TEST_PACKAGES, WordList};
use crate::semantic::{Model, Module};

/// Works each answer out when it is first asked for, since most files never need it.
pub struct TestCode<'a> {
    module: &'a Module,
    settings: &'a Settings,
    is_test: OnceCell<bool>,
    is_benchmark: OnceCell<bool>,
}

impl<'a> TestCode<'a> {
    pub fn new(module: &'a Module, settings: &'a Settings) -> Self {
        Self { module, settings, is_test: OnceCell::new(), is_benchmark: OnceCell::new() }
    }

    pub fn is_test(&self) -> bool {
        let Module { path, model } = self.module;
        let makes_mocks =
            |runner| model.global_references(runner).any(|it| model.member_after(it).is_some());
        *self.is_test.get_or_init(|| {
            self.settings.is_test_file(path)
                || imports_any(model, &TEST_PACKAGES)
                || ["jest", "jasmine", "sinon"].into_iter().any(makes_mocks)
        })
    }

    pub fn is_benchmark(&self) -> bool {
        let Module { path, model } = self.module;
        *self.is_benchmark.get_or_init(|| {
            self.settings.is_benchmark_file(path) || imports_any(model, &BENCHMARK_PACKAGES)
        })
    }
}

fn imports_any(model: &Model, packages: &WordList) -> bool {
    model.imported_specifiers().any(|specifier| packages.has_package(specifier))
}
