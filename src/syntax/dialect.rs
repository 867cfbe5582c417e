//! Chooses the grammar for a script, and tries others only when that one fails.

use super::directives::{self, Directive};
use super::grammar::{Grammar, Language, ParseAttempt};
use super::legacy::{self, Legacy};
use super::placeholders::Placeholders;
use super::{
    Form, Goal, LimitError, Nonstandard, ParseOptions, Parsed, Role, comments, errors, rewrite,
};
use crate::source::markup::InlineScript;
use crate::source::{FileKind, Span};

/// One script of a file.
pub(super) struct Source<'a> {
    pub text: &'a str,
    pub file: FileKind,
    pub script: InlineScript,
    pub options: ParseOptions,
}

impl Source<'_> {
    pub fn parse_into(mut self, parsed: &mut Parsed) -> Result<(), LimitError> {
        let grammar = self.expected_grammar();
        let mut attempt = grammar.read(self.text, self.script.span)?;
        // A component has placeholders only as the template of a project generator.
        if self.file == FileKind::Html || self.file.is_markup() && !attempt.is_clean() {
            let Some(filled_in) = self.as_template(grammar, attempt)? else {
                parsed.is_complete = false;
                return Ok(());
            };
            attempt = filled_in;
        }
        let mut uses = Vec::new();
        if self.may_be_legacy() && grammar.language == Language::JavaScript {
            let has_directive = self.directives(&attempt, &[]).next().is_some();
            self.options.extendscript |= has_directive;
            self.options.rhino |= attempt.has_jsx && uses_java(&attempt, self.code());
            (attempt, uses) = self.as_legacy(grammar, attempt)?;
            for directive in self.directives(&attempt, &uses) {
                parsed.extendscript = true;
                if let Directive::Include(path) = directive {
                    parsed.links.push(path.to_owned());
                }
            }
        }
        if attempt.faults.is_fatal && grammar.language == Language::JavaScript {
            self.mention_types(grammar, &mut attempt);
        }

        let ParseAttempt { script, faults, comments, .. } = attempt;
        parsed.comments.extend(comments);
        parsed.errors.extend(faults.errors);
        parsed.is_complete &= script.is_some();
        if let Some(mut script) = script {
            script.role = self.script.role;
            script.goal = self.settled_goal(script.goal);
            parsed.scripts.push(script);
            parsed.nonstandard.extend(uses);
        }
        Ok(())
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
            FileKind::JavaScript if self.file == FileKind::Html => Some(Goal::Script),
            _ => None,
        };
        Grammar { language, goal, may_be_commonjs: !self.file.is_markup() }
    }

    /// Compiled code without module syntax still becomes whatever its name or its package says.
    fn settled_goal(&self, parsed_as: Goal) -> Goal {
        match self.script.kind {
            _ if parsed_as != Goal::Script => parsed_as,
            FileKind::TypeScriptCommonJs => Goal::CommonJs,
            FileKind::Declaration => Goal::Script,
            _ if self.is_in_module_package() || self.script.role != Role::Plain => Goal::Module,
            _ => Goal::Script,
        }
    }

    /// Reads a page's script with its placeholders masked. Gives `None` for a template that cannot
    /// be read, whose errors would say nothing about the script that the server makes of it.
    fn as_template(
        &self,
        grammar: Grammar,
        plain: ParseAttempt,
    ) -> Result<Option<ParseAttempt>, LimitError> {
        let placeholders = Placeholders::find(self.text, self.script.span);
        let is_template = placeholders.any_in_code();
        if plain.is_clean() && (!is_template || plain.has_jsx) {
            return Ok(Some(plain));
        }
        if let Some(masks) = placeholders.masks() {
            let masked = rewrite::read(grammar, self.text, self.script.span, masks)?;
            if masked.is_clean() {
                return Ok(Some(masked));
            }
        }
        Ok((!is_template).then_some(plain))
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
        if is_typo || attempt.progress() <= standard.progress() && !is_misread {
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

    /// Says so when all that is wrong with the code is that it has types.
    fn mention_types(&self, grammar: Grammar, attempt: &mut ParseAttempt) {
        // A fixed goal saves an editor one more parse of half-typed code.
        let as_flow = Grammar { language: Language::Flow, goal: Some(Goal::Module), ..grammar };
        // The other grammar's limits are no reason to withhold the error already found.
        if as_flow.read(self.text, self.script.span).is_ok_and(|typed| typed.is_clean()) {
            attempt.faults.errors.iter_mut().for_each(errors::blame_types);
        }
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
    comments::header_comments(code).split('@').skip(1).any(is_flow)
}
