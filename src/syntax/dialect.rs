//! Chooses the grammar for a script, and tries others only when that one fails.

use super::directives::{self, Directive};
use super::grammar::{Grammar, ParseAttempt};
use super::language::Language;
use super::legacy::{self, Legacy};
use super::markup::InlineScript;
use super::names::declared_names;
use super::scanner::literals;
use super::template::{Masking, Masks, Placeholders, fails_as_template, fails_at_template_mark};
use super::{
    Editable, Extensions, Form, Goal, LimitError, Nonstandard, ParseOptions, Parsed, Role, causes,
    comments, retry, rewrite,
};
use crate::source::{Engine, FileKind, Span};

/// One script of a file.
pub(super) struct Source<'a> {
    pub text: &'a str,
    pub file: FileKind,
    pub script: InlineScript,
    pub options: ParseOptions,
}

/// What a script turns out to be, once placeholders are looked for.
enum Templating {
    None,
    /// It parses as it is, but a server changes it, as Thymeleaf does after `/*[[${rows}]]*/`.
    InText,
    Masked(Box<ParseAttempt>, Masks),
    Unreadable,
}

impl Source<'_> {
    pub fn parse_into(mut self, parsed: &mut Parsed) -> Result<(), LimitError> {
        let (grammar, mut attempt) = self.read()?;
        // Astro puts these in a function.
        if self.script.role == Role::FrontMatter || !self.script.variables.range().is_empty() {
            attempt.faults.allow_stray_return();
        }
        let mut masks = Masks::default();
        match self.as_template(grammar, &attempt)? {
            Templating::None => {}
            Templating::InText => attempt.script.iter_mut().for_each(|it| it.is_template = true),
            Templating::Masked(masked, used) => (attempt, masks) = (*masked, used),
            Templating::Unreadable => {
                parsed.unread.push(self.script.span);
                parsed.has_unread_template = true;
                masks.dropped.push(self.script.span);
                (attempt.script, attempt.faults.errors) = (None, Vec::new());
            }
        }
        let unread = masks.dropped.iter().map(|span| &self.text[span.range()]);
        parsed.assumed_names.extend(unread.flat_map(declared_names).map(str::to_owned));
        if attempt.script.is_none() && attempt.is_clean() {
            return Ok(());
        }
        if self.file.is_markup() || !masks.edits.is_empty() {
            parsed.editable.extend(Editable::between(self.script.span, &masks.edits, None));
        }
        let mut uses = Vec::new();
        if self.may_be_legacy()
            && masks.edits.is_empty()
            && grammar.language == Language::JavaScript
        {
            let has_directive = self.directives(&attempt, &[]).next().is_some();
            self.options.extendscript |= has_directive;
            self.options.rhino |= attempt.has_jsx && uses_java(&attempt, self.code());
            (attempt, uses) = self.as_legacy(grammar, attempt)?;
            let imports = uses.iter().filter(|it| it.form == Form::Import);
            let resources =
                imports.filter_map(|it| self.text[it.span.range()].split(['"', '\'']).nth(1));
            parsed.links.extend(resources.map(str::to_owned));
            for directive in self.directives(&attempt, &uses) {
                parsed.extendscript = true;
                if let Directive::Include(path) = directive {
                    parsed.links.push(path.to_owned());
                }
            }
        }
        causes::explain(grammar, self.text, self.script.span, &mut attempt);

        let ParseAttempt { script, faults, comments, has_jsx, .. } = attempt;
        parsed.has_jsx |= has_jsx;
        parsed.comments.extend(comments);
        parsed.errors.extend(faults.errors);
        parsed.is_complete &= script.is_some();
        if let Some(mut script) = script {
            (script.role, script.variables) = (self.script.role, self.script.variables);
            script.goal = self.settled_goal(script.goal);
            parsed.scripts.push(script);
            parsed.nonstandard.extend(uses);
        }
        Ok(())
    }

    /// Code that is JavaScript stays so in a project with Flow, where `f<T>(a)` has two meanings.
    fn read(&self) -> Result<(Grammar, ParseAttempt), LimitError> {
        let grammar = self.expected_grammar();
        let attempt = retry::read(grammar, self.text, self.script.span)?;
        if attempt.faults.is_fatal
            && grammar.language == Language::JavaScript
            && grammar.extensions.flow
        {
            let as_flow = Grammar { language: Language::Flow, ..grammar };
            let typed = retry::read(as_flow, self.text, self.script.span)?;
            if typed.progress() > attempt.progress() {
                return Ok((as_flow, typed));
            }
        }
        Ok((grammar, attempt))
    }

    fn expected_grammar(&self) -> Grammar {
        let kind = self.script.kind;
        let language = match kind {
            FileKind::Declaration => Language::Declarations,
            FileKind::Tsx => Language::Tsx,
            _ if kind.is_typescript() => Language::TypeScript,
            _ if has_flow_pragma(self.code()) => Language::Flow,
            _ => Language::JavaScript,
        };
        let goal = match kind {
            FileKind::Module | FileKind::TypeScriptModule => Some(Goal::Module),
            FileKind::CommonJs => Some(Goal::CommonJs),
            FileKind::JavaScript if self.is_in_module_package() => Some(Goal::Module),
            FileKind::JavaScript if self.file.is_markup() => Some(Goal::Script),
            _ => None,
        };
        // No compiler sees the scripts of a page.
        let is_compiled = !self.file.is_page() && self.file.engine().is_none();
        let extensions = if is_compiled { self.options.extensions } else { Extensions::default() };
        Grammar { language, goal, may_be_commonjs: !self.file.is_markup(), extensions }
    }

    /// Compiled code without module syntax still becomes whatever its name or its package says.
    fn settled_goal(&self, parsed_as: Goal) -> Goal {
        match self.script.kind {
            _ if parsed_as != Goal::Script => parsed_as,
            FileKind::TypeScriptCommonJs => Goal::CommonJs,
            FileKind::Declaration => Goal::Script,
            _ if self.is_in_module_package()
                || !matches!(self.script.role, Role::Plain | Role::Client) =>
            {
                Goal::Module
            }
            _ => Goal::Script,
        }
    }

    fn as_template(
        &self,
        grammar: Grammar,
        plain: &ParseAttempt,
    ) -> Result<Templating, LimitError> {
        let engine = self.file.engine();
        // Any other file has placeholders only for a site's or a project's generator.
        let is_likely = engine.is_some() || self.file == FileKind::Html;
        let error = plain.faults.errors.first().map(|it| it.span.start);
        if !is_likely && error.is_none() {
            return Ok(Templating::None);
        }
        let placeholders =
            Placeholders::find(self.text, self.script.span, engine.unwrap_or(Engine::Any));
        let is_template = match error {
            Some(error) if !is_likely && !self.file.is_markup() => {
                fails_as_template(&placeholders, error)
            }
            _ => placeholders.any_in_code(),
        };
        if error.is_none() && (!is_template || plain.has_jsx) {
            let is_changed = placeholders.texts().any(|it| it.starts_with('[')) && !plain.has_jsx;
            return Ok(if is_changed { Templating::InText } else { Templating::None });
        }
        let maskings = [Masking::AllBranches, Masking::FirstBranch, Masking::WithoutLeadingValues];
        for masking in maskings.into_iter().filter(|_| {
            is_template || self.file.is_markup() && !placeholders.is_empty() || engine.is_some()
        }) {
            let masks = placeholders.masks(masking);
            let mut masked =
                rewrite::read(grammar, self.text, self.script.span, masks.edits.clone())?;
            // Branches that never run together may declare one name twice.
            if let Some(script) = &mut masked.script
                && (is_template || masked.faults.errors.is_empty())
            {
                (script.is_template, masked.faults.errors) = (true, Vec::new());
                return Ok(Templating::Masked(Box::new(masked), masks));
            }
        }
        // The errors of a template say nothing about the script that the server makes of it.
        let has_marks = !placeholders.is_empty()
            || error.is_some_and(|it| fails_at_template_mark(self.text, it));
        let is_unreadable = is_template && self.file.is_markup() || engine.is_some() && has_marks;
        Ok(if is_unreadable { Templating::Unreadable } else { Templating::None })
    }

    fn may_be_legacy(&self) -> bool {
        matches!(self.script.kind, FileKind::JavaScript | FileKind::Jsx | FileKind::CommonJs)
    }

    fn as_legacy(
        &self,
        grammar: Grammar,
        standard: ParseAttempt,
    ) -> Result<(ParseAttempt, Vec<Nonstandard>), LimitError> {
        // Some forms parse as standard code, but as something that they are not.
        let is_misread = standard.has_jsx && self.options.has_e4x()
            || self.options.nashorn_scripting && self.code().contains(['`', '#']);
        if standard.is_clean() && !is_misread {
            return Ok((standard, Vec::new()));
        }
        let Legacy { stand_ins, uses, comments } =
            legacy::find(self.text, self.script.span, self.options);
        if uses.is_empty() {
            return Ok((standard, uses));
        }
        let mut attempt = rewrite::read(grammar, self.text, self.script.span, stand_ins)?;
        // No engine had both modules and these, so in a module they are typing mistakes.
        let is_typo = attempt.script.as_ref().is_some_and(|script| script.goal == Goal::Module)
            && uses.iter().any(|found| matches!(found.form, Form::Xml | Form::LegacyGenerator));
        // As JSX, an `<import>` takes all that follows for its text.
        let has_import = uses.iter().any(|found| found.form == Form::Import);
        if is_typo || attempt.progress() <= standard.progress() && !is_misread && !has_import {
            return Ok((standard, Vec::new()));
        }
        attempt.comments.extend(comments);
        attempt.comments.sort_by_key(|comment| comment.span);
        Ok((attempt, uses))
    }

    fn directives(
        &self,
        attempt: &ParseAttempt,
        uses: &[Nonstandard],
    ) -> impl Iterator<Item = Directive<'_>> {
        let lines = attempt.comments.iter().filter(|comment| !comment.block);
        let hashed = uses.iter().filter(|found| found.form == Form::Directive);
        let after_hash = |span: Span| &self.text[span.range()]["#".len()..];
        lines
            .filter_map(|line| directives::read_comment(line.body(self.text), self.file))
            .chain(hashed.filter_map(move |found| directives::read(after_hash(found.span))))
    }

    fn is_in_module_package(&self) -> bool {
        self.options.module_package && !self.file.is_markup()
    }

    fn code(&self) -> &str {
        &self.text[self.script.span.range()]
    }
}

/// Markup in such a script is E4X. The model could tell more reliably, but it needs this parse.
fn uses_java(attempt: &ParseAttempt, code: &str) -> bool {
    const ENTRY_POINTS: [&str; 4] =
        ["importPackage(", "importClass(", "new java.", "new Packages."];
    attempt.script.as_ref().is_none_or(|script| script.goal != Goal::Module)
        && ENTRY_POINTS.iter().any(|entry| code.contains(entry))
}

fn has_flow_pragma(code: &str) -> bool {
    let is_flow = |tag: &str| {
        let name = tag.split(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | '/')).next();
        matches!(name, Some("flow" | "noflow"))
    };
    prologue(code).split('@').skip(1).any(is_flow)
}

/// The comments and directives, such as `'use strict'`, before the first statement.
fn prologue(code: &str) -> &str {
    let mut rest = code;
    loop {
        rest = &rest[comments::header_comments(rest).len()..];
        if !rest.starts_with("'use ") && !rest.starts_with("\"use ") {
            return &code[..code.len() - rest.len()];
        }
        rest = rest[literals::string(rest)..].trim_start_matches([' ', ';']);
    }
}
