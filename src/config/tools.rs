//! The globals of frameworks that the built-in tables lack.

/// Among its globals, `use*` stands for every name that goes on with a capital or a `_`.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Tool {
    pub name: &'static str,
    globals: &'static str,
}

const TOOLS: &[Tool] = &[
    Tool { name: "svelte-component", globals: "$$props $$restProps $$slots" },
    Tool {
        name: "nuxt",
        globals: "use* define* on* ref computed reactive readonly watch watchEffect nextTick \
                  provide inject shallowRef shallowReactive toRef toRefs toRaw toValue unref isRef \
                  markRaw h resolveComponent getCurrentInstance $fetch navigateTo createError \
                  showError clearError abortNavigation refreshNuxtData callOnce eventHandler \
                  readBody getQuery getRouterParam getHeader getCookie setCookie setHeader \
                  setResponseStatus sendRedirect storeToRefs",
    },
    Tool { name: "webdriverio", globals: "browser driver multiremotebrowser $ $$ expect" },
    Tool { name: "puppeteer", globals: "page browser context jestPuppeteer" },
    Tool {
        name: "zx",
        globals: "$ argv cd chalk echo fs glob minimist os path question retry sleep spinner stdin \
                  which within YAML require __dirname __filename",
    },
    Tool { name: "testcafe", globals: "fixture test" },
    Tool { name: "detox", globals: "device element by waitFor web" },
    Tool {
        name: "cloudflare",
        globals: "HTMLRewriter WebSocketPair FixedLengthStream IdentityTransformStream",
    },
    Tool {
        name: "apps-script",
        globals: "SpreadsheetApp DocumentApp DriveApp GmailApp MailApp CalendarApp FormApp \
                  SlidesApp ScriptApp UrlFetchApp HtmlService ContentService CacheService \
                  LockService PropertiesService XmlService Utilities Session Logger Browser MimeType",
    },
];

impl Tool {
    pub fn named(name: &str) -> Option<&'static Self> {
        TOOLS.iter().find(|tool| tool.name == name)
    }

    /// The names that are spelt out in full.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.entries().filter(|name| !name.ends_with('*'))
    }

    fn entries(&self) -> impl Iterator<Item = &'static str> {
        self.globals.split_ascii_whitespace()
    }

    pub fn provides(&self, name: &str) -> bool {
        let starts_word = |c: char| c.is_ascii_uppercase() || c == '_';
        self.entries().any(|entry| match entry.strip_suffix('*') {
            Some(prefix) => name.strip_prefix(prefix).is_some_and(|r| r.starts_with(starts_word)),
            None => entry == name,
        })
    }
}
