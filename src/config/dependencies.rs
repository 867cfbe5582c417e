//! What a package's dependencies say about its code.

use super::vocabulary::Vocabulary;
use crate::knowledge::AUTO_IMPORT_PACKAGES;

/// What the tools that a package uses add up to.
#[derive(Clone, Debug, Default)]
pub(super) struct Toolchain {
    /// Globals of every file.
    pub everywhere: Vocabulary,
    /// Globals of test files.
    pub in_tests: Vocabulary,
    /// Code is compiled or bundled, so it is not what finally runs.
    pub compiles: bool,
    /// Some of the code runs in a browser.
    pub uses_browser: bool,
    /// A library fills in the standard built-ins that an engine lacks.
    pub polyfills: bool,
    pub imports_automatically: bool,
    pub checks_types: bool,
}

/// Words of a package's name or script that stand for a test runner, with its libraries.
const RUNNERS: &[(&str, &[&str])] = &[
    ("jest", &["jest"]),
    ("vitest", &["vitest"]),
    ("mocha", &["mocha"]),
    ("jasmine", &["jasmine"]),
    ("qunit", &["qunit"]),
    ("qunitjs", &["qunit"]),
    ("cypress", &["cypress", "mocha"]),
    ("wdio", &["webdriverio"]),
    ("protractor", &["protractor", "jasmine"]),
    ("testcafe", &["testcafe"]),
    ("detox", &["detox"]),
    ("hardhat", &["mocha"]),
    ("truffle", &["mocha"]),
    ("tsdx", &["jest"]),
];

/// Packages that give every file a library.
const PROVIDERS: &[(&str, &str)] = &[
    ("jquery", "jquery"),
    ("@types/jquery", "jquery"),
    ("requirejs", "amd"),
    ("webpack", "webpack"),
    ("nuxt", "nuxt"),
    ("react-native", "react-native"),
    ("expo", "react-native"),
    ("meteor-node-stubs", "meteor"),
    ("@types/chrome", "webextensions"),
    ("chrome-types", "webextensions"),
    ("@types/firefox-webext-browser", "webextensions"),
    ("webextension-polyfill", "webextensions"),
    ("web-ext", "webextensions"),
    ("wxt", "webextensions"),
    ("plasmo", "webextensions"),
    ("@crxjs/vite-plugin", "webextensions"),
    ("@types/greasemonkey", "greasemonkey"),
    ("@types/tampermonkey", "greasemonkey"),
    ("@types/google-apps-script", "apps-script"),
    ("@google/clasp", "apps-script"),
    ("@cloudflare/workers-types", "cloudflare"),
    ("wrangler", "cloudflare"),
    ("@types/bun", "bun"),
    ("bun-types", "bun"),
    ("@types/deno", "deno"),
    ("electron", "node"),
    ("nw", "node"),
];

/// Words that show a bundler, which is also taken as a sign of a browser.
const BUNDLERS: &str = "webpack rollup rolldown vite esbuild parcel browserify rspack rsbuild \
                        next nuxt astro gatsby expo metro microbundle tsup tsdx angular ember";
const COMPILERS: &str = "babel swc typescript buble sucrase";
const FRONT_ENDS: &str = "react preact vue svelte sveltejs solid lit jquery dom jsdom browser karma \
                          puppeteer playwright selenium webdriverio cypress electron";

/// Libraries that install every standard member, in ways that reading them does not show.
pub const POLYFILL_PACKAGES: [&str; 5] =
    ["core-js", "@babel/polyfill", "babel-polyfill", "es5-shim", "es6-shim"];

impl Toolchain {
    pub fn add_dependency(&mut self, name: &str) {
        for (_, library) in PROVIDERS.iter().filter(|(package, _)| *package == name) {
            self.everywhere.include(library);
        }
        match name {
            "react-scripts" => {
                self.add_dependency("webpack");
                self.in_tests.include("jest");
            }
            "jest-puppeteer" => drop(self.in_tests.include("puppeteer")),
            "karma-chai" => self.declare_in_tests(&["chai", "expect", "assert", "should"]),
            "karma-sinon" => self.declare_in_tests(&["sinon"]),
            _ => {}
        }
        self.polyfills |= POLYFILL_PACKAGES.contains(&name);
        self.imports_automatically |= AUTO_IMPORT_PACKAGES.has(name);
        self.checks_types |= name == "typescript";
        self.add_command(name);
    }

    /// Reads the words of a script or of a name, such as `karma-jasmine` or `@types/jest`.
    pub fn add_command(&mut self, command: &str) {
        for word in command.split(|c: char| !c.is_ascii_alphanumeric()) {
            let is_among = |words: &str| words.split_ascii_whitespace().any(|known| known == word);
            let runners = RUNNERS.iter().filter(|(runner, _)| *runner == word);
            for library in runners.flat_map(|(_, libraries)| *libraries) {
                self.in_tests.include(library);
            }
            let bundles = is_among(BUNDLERS);
            self.compiles |= bundles || is_among(COMPILERS);
            self.uses_browser |= bundles || is_among(FRONT_ENDS);
        }
    }

    fn declare_in_tests(&mut self, names: &[&str]) {
        names.iter().for_each(|name| self.in_tests.declare(name, false));
    }
}
