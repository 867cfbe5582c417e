//! Findings and their fixes, as byte ranges and plain text.

use std::path::PathBuf;

use crate::source::Span;
use crate::source::source_map::Origin;

/// One finding in one file.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub rule: &'static RuleInfo,
    pub severity: Severity,
    pub span: Span,
    /// All the code that it is about, if `span` marks only the start of that.
    pub extent: Option<Span>,
    /// What is wrong, in the user's terms.
    pub message: String,
    /// A few words shown beside the marked code.
    pub label: Option<String>,
    /// What to write instead.
    pub help: Option<String>,
    pub evidence: Vec<Evidence>,
    /// Alternative repairs, the likeliest first.
    pub fixes: Vec<Fix>,
    /// Its place in the source that the file was generated from.
    pub origin: Option<Box<Origin>>,
    pub subject: Option<Subject>,
    /// It stands only if another finding marks this place.
    pub depends_on: Option<Span>,
}

/// What a finding is about, where many can be shown as one or settled by one setting.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// A name that nothing declares.
    Name(String, Suspicion),
    /// Built-ins that the code patches on purpose.
    Patches(Vec<String>),
    AccidentalPatch(String),
}

/// What the signs say of a name that nothing declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suspicion {
    /// Something that jsvet cannot see provides it.
    Host,
    Unclear,
    Slip,
}

impl Diagnostic {
    pub fn new(rule: &'static RuleInfo, span: Span, message: impl Into<String>) -> Self {
        Self {
            rule,
            severity: rule.severity,
            span,
            extent: None,
            message: message.into(),
            label: None,
            help: None,
            evidence: Vec::new(),
            fixes: Vec::new(),
            origin: None,
            subject: None,
            depends_on: None,
        }
    }

    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub fn about(self, subject: Subject) -> Self {
        Self { subject: Some(subject), ..self }
    }

    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn with_evidence(mut self, evidence: impl IntoIterator<Item = Evidence>) -> Self {
        self.evidence.extend(evidence);
        self
    }

    pub fn with_fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }
}

/// What a rule declares about itself. Listings, configuration and reports all derive from this.
#[derive(Debug)]
pub struct RuleInfo {
    pub name: &'static str,
    pub family: Family,
    /// The level of its surest findings, unless the configuration sets one for all.
    pub severity: Severity,
    /// The safest kind of fix that it offers, if any.
    pub fix: Option<Safety>,
    pub summary: &'static str,
    /// Its Markdown page from `rules/`.
    pub page: &'static str,
    /// The rules of ESLint, Biome and Deno whose suppression comments silence it.
    pub aliases: &'static [&'static str],
    /// Less specific rules, whose finding at the same place gives way to this one's.
    pub outranks: &'static [&'static str],
}

impl RuleInfo {
    /// Whether `name` is its own or its family's, either of which users may write for it.
    pub fn answers_to(&self, name: &str) -> bool {
        name == self.name || name == self.family.name()
    }

    /// Whether it covers another linter's rule. ESLint and oxlint give one plugin different prefixes.
    pub fn stands_for(&self, name: &str) -> bool {
        self.aliases.iter().any(|alias| alias.rsplit('/').next() == name.rsplit('/').next())
    }
}

/// A group of rules that can be selected or configured by one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Discarded,
    Free,
    Reserved,
    Native,
    Host,
    Base64,
    Meta,
}

impl Family {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Discarded => "discarded",
            Self::Free => "free",
            Self::Reserved => "reserved",
            Self::Native => "native",
            Self::Host => "host",
            Self::Base64 => "base64",
            Self::Meta => "meta",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    Error,
}

impl Severity {
    pub const fn error_if(is_sure: bool) -> Self {
        if is_sure { Self::Error } else { Self::Warning }
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// A second place that explains a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evidence {
    /// The absolute path of the file, or `None` for the finding's own.
    pub file: Option<PathBuf>,
    pub span: Span,
    pub message: String,
}

impl Evidence {
    pub fn here(span: Span, message: impl Into<String>) -> Self {
        Self { file: None, span, message: message.into() }
    }
}

/// A repair: edits that apply together or not at all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub safety: Safety,
    pub edits: Vec<Edit>,
}

impl Fix {
    pub fn new(safety: Safety, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        Self { title: title.into(), safety, edits: edits.into() }
    }

    /// Puts the name that was probably meant in the place of a misspelt one.
    pub fn change_to(span: Span, name: &str) -> Self {
        Self::new(Safety::Unsafe, format!("Change to `{name}`"), [Edit::replace(span, name)])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Safety {
    /// The code means the same afterwards.
    Safe,
    /// The edit guesses at what the author meant.
    Unsafe,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn insert(offset: u32, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }

    pub fn wrap(span: Span, before: impl Into<String>, after: impl Into<String>) -> [Self; 2] {
        [Self::insert(span.start, before), Self::insert(span.end, after)]
    }
}
