//! Syntax of Mozilla's engines, Nashorn or ExtendScript that the target does not take.

use rustc_hash::FxHashMap;

use super::{GRAALJS, runs_on_jvm};
use crate::builtins::{Host, Level};
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::{Expr, Model, NodeId};
use crate::source::Span;
use crate::syntax::{Form, Repair, When};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "nonstandard-syntax",
        family: Family::Host,
        severity: Severity::Error,
        fix: Some(Safety::Safe),
        summary: "Mozilla, Nashorn or ExtendScript syntax that the target does not take",
        page: include_str!("../../../rules/nonstandard-syntax.md"),
        aliases: &[],
        outranks: &["unsupported-syntax"],
    },
    applies: |context| !context.parsed.nonstandard.is_empty(),
    hooks: &[Hook::File(check)],
};

/// The expressions that may be the source of a `for each`, by their place.
type Sources = FxHashMap<Span, NodeId>;

fn check(context: &Context, out: &mut Findings) {
    let environment = context.environment;
    let sources = indexed_sources(context.model);
    for found in &context.parsed.nonstandard {
        // The whole file fails to load on a host that lacks a form, so each declared host must
        // take it. A guess at the engine allows what any of the candidates takes.
        let mut hosts = environment.hosts.iter();
        let takes_it = |host| takes(context, host, found.form);
        let is_taken =
            if environment.is_jvm_guess { hosts.any(takes_it) } else { hosts.all(takes_it) };
        // A script that a host such as an HTML application runs may be JScript without showing it.
        let is_jscript = matches!(
            found.form,
            Form::CallAssignment | Form::EventFunction | Form::ConditionalCompilation
        );
        if is_taken || is_jscript && !environment.is_declared {
            continue;
        }
        let (name, help) = wording(found.form);
        let fix = found.repairs.iter().find_map(|repair| fix_for_target(context, repair, &sources));
        let fix = match java_map_source(context, &found.repairs, &sources) {
            Some(source) => over_map_values(context, &found.repairs, source),
            None => fix,
        };
        let message = format!("{name} is not standard JavaScript, and the target does not take it");
        out.report(
            Diagnostic::new(&RULE.info, found.span, message).with_help(help).with_fixes(fix),
        );
    }
}

fn takes(context: &Context, host: Host, form: Form) -> bool {
    use Form::*;
    let environment = context.environment;
    let graaljs = &context.settings.graaljs;
    match (host, form) {
        (Host::Nashorn | Host::Rhino, ExpressionClosure | ConditionalCatch | ForEach)
        | (Host::Nashorn | Host::Rhino, AnonymousClass)
        | (Host::Rhino, ArrayComprehension | LetBlock | LegacyGenerator | Xml | Import)
        | (Host::Wsh | Host::Ie8, CallAssignment | EventFunction | ConditionalCompilation)
        | (Host::ExtendScript, LogicalAssignment)
        | (Host::ExtendScript, Directive | TripleQuotes | Xml | ForEach | ConditionalCatch) => true,
        (Host::GraalJs, ExpressionClosure | ConditionalCatch | ForEach | AnonymousClass) => {
            graaljs.syntax_extensions || graaljs.nashorn_compat
        }
        (Host::Nashorn | Host::GraalJs, HashComment | Heredoc | ShellCommand) => {
            environment.scripting || environment.is_jvm_guess
        }
        _ => false,
    }
}

fn fix_for_target(context: &Context, repair: &Repair, sources: &Sources) -> Option<Fix> {
    let (model, environment) = (context.model, context.environment);
    let is_literal = |source| {
        let value = sources.get(&source).map(|&node| model[model.origin(node)].expr);
        matches!(value, Some(Expr::Object(_) | Expr::Array(_)))
    };
    // Rhino has only some of what came after ES5.
    let is_on_rhino = environment.hosts.contains(Host::Rhino);
    let level = if is_on_rhino { environment.level.min(Level::Es5) } else { environment.level };
    let safety = match repair.when {
        _ if repair.level > level => return None,
        When::OnGraalJs if environment.hosts != GRAALJS => return None,
        When::NotJava(value) if !is_literal(value) => match context.model.uses_java() {
            true => return None,
            // The host may have handed the script a collection.
            false if runs_on_jvm(context) => Safety::Unsafe,
            false => repair.fix.safety,
        },
        _ => repair.fix.safety,
    };
    Some(Fix { safety, ..repair.fix.clone() })
}

/// The source of a `for each`, if it is a map of Java's.
fn java_map_source(context: &Context, repairs: &[Repair], sources: &Sources) -> Option<Span> {
    let source = repairs.iter().find_map(|repair| match repair.when {
        When::NotJava(source) => Some(source),
        _ => None,
    })?;
    context.java().value(*sources.get(&source)?)?.is_map().then_some(source)
}

/// `for each` visits a map's values, where `for...of` would visit its entries.
fn over_map_values(context: &Context, repairs: &[Repair], source: Span) -> Option<Fix> {
    let for_of = repairs.iter().find(|it| it.when == When::Always && it.level == Level::Es2015)?;
    let mut fix = fix_for_target(context, for_of, &Sources::default())?;
    fix.edits.push(Edit::insert(source.end, ".values()"));
    Some(fix)
}

/// In the tree, the source of a `for each` is indexed.
fn indexed_sources(model: &Model) -> Sources {
    let indexed = model.nodes().filter_map(|(_, node)| match node.expr {
        Expr::Index { object, .. } => Some((model[object].span, object)),
        _ => None,
    });
    indexed.collect()
}

/// What the form is called, and what to write instead.
fn wording(form: Form) -> (&'static str, &'static str) {
    match form {
        Form::ExpressionClosure => {
            ("an expression closure", "give the function a body: `{ return … }`")
        }
        Form::ConditionalCatch => (
            "a conditional `catch`",
            "catch every error, test it with `if`, and throw the others again",
        ),
        Form::ForEach => {
            ("`for each`", "use `for...of`, over `Object.values(…)` for a plain object")
        }
        Form::AnonymousClass => (
            "Nashorn's `new Type() { … }`",
            "pass the object as the last argument; on GraalJS, to `new (Java.extend(Type))(…)`",
        ),
        Form::ArrayComprehension | Form::DraftComprehension => {
            ("a comprehension", "use `filter` and `map`, or a loop")
        }
        Form::GeneratorExpression => ("a generator comprehension", "use a `function*` with a loop"),
        Form::LetBlock => {
            ("a `let (…)` block or expression", "declare the variables in a block or a function")
        }
        Form::LegacyGenerator => {
            ("`yield` in a function without `*`", "declare the generator as `function*`")
        }
        Form::Xml => ("E4X (XML as syntax)", "keep XML in strings, and read it with an XML parser"),
        Form::HashComment => {
            ("a `#` comment", "start the comment with `//`, or turn on the engine's `scripting`")
        }
        Form::Heredoc => {
            ("a heredoc", "use a template literal, or turn on the engine's `scripting`")
        }
        Form::ShellCommand => {
            ("a command in backticks", "start the process through the host's own API")
        }
        Form::Directive => {
            ("an ExtendScript directive", "write it as a comment that starts with `//@`")
        }
        Form::LogicalAssignment => {
            ("an assignment after `&&` or `||`", "put it in parentheses, or compare with `===`")
        }
        Form::Import => {
            ("Alfresco's `<import>`", "load the script in the way that the host offers")
        }
        Form::CallAssignment => {
            ("JScript's assignment to a call", "call a method that sets the value")
        }
        Form::EventFunction => {
            ("JScript's `function object::event`", "assign the function to the event's property")
        }
        Form::ConditionalCompilation => {
            ("JScript's conditional compilation", "use `if`, or put it in a `/*@ … @*/` comment")
        }
        Form::TripleQuotes => {
            ("a triple-quoted string", "use a template literal, or join ordinary strings")
        }
    }
}
