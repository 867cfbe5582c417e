//! Recognises tests, their set-up files and benchmarks, which do on purpose what is a slip elsewhere.

use crate::config::Settings;
use crate::knowledge::{BENCHMARK_PACKAGES, TEST_PACKAGES, WordList};
use crate::semantic::{Model, Module};

pub fn is_test(Module { path, model }: &Module, settings: &Settings) -> bool {
    let makes_mocks =
        |runner| model.global_references(runner).any(|it| model.member_after(it).is_some());
    settings.is_test_file(path)
        || imports_any(model, &TEST_PACKAGES)
        || ["jest", "jasmine", "sinon"].into_iter().any(makes_mocks)
}

pub fn is_benchmark(Module { path, model }: &Module, settings: &Settings) -> bool {
    settings.is_benchmark_file(path) || imports_any(model, &BENCHMARK_PACKAGES)
}

fn imports_any(model: &Model, packages: &WordList) -> bool {
    model.imported_specifiers().any(|specifier| {
        let prefixes = specifier.match_indices('/').map(|(slash, _)| &specifier[..slash]);
        prefixes.chain([specifier]).any(|name| packages.has(name))
    })
}
