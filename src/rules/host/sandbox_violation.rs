//! A class, file or global that the configured GraalJS context withholds.

use crate::builtins::{Host, is_java_primitive};
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::{Access, BinaryOp, Call, Expr, Model, NodeId};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "sandbox-violation",
        family: Family::Host,
        severity: Severity::Error,
        fix: None,
        summary: "A class, file access or global that the configured context withholds",
        page: include_str!("../../../rules/sandbox-violation.md"),
        aliases: &[],
        outranks: &["undefined-variable", "java-interop"],
    },
    applies: |context| context.environment.hosts.contains(Host::GraalJs),
    hooks: &[Hook::File(check_globals), Hook::Call(check_call), Hook::Member(check_class)],
};

fn check_globals(context: &Context, out: &mut Findings) {
    let model = context.model;
    let references =
        model.global_references("Polyglot").filter(|_| !context.settings.graaljs.polyglot);
    for reference in references.filter(|&reference| model.access(reference) != Access::Typeof) {
        let message = "`Polyglot` does not exist without access to other languages";
        report(context, reference, message.to_owned(), "polyglot = true", out);
    }
    for name in model.free_names() {
        if let Some(class) = context.java().class_from_package(&model[name]) {
            model
                .free_references(name)
                .for_each(|reference| judge_class(context, reference, class.name(), out));
        }
    }
}

fn check_call(context: &Context, call: &Call, out: &mut Findings) {
    let (model, options) = (context.model, &context.settings.graaljs);
    check_class(context, call.node, out);
    let Some(path) = model.native_path(call.callee) else { return };
    let reads_file = match path.segments() {
        ["eval" | "Function"] if !options.eval => {
            return report(
                context,
                call.node,
                format!("`{path}` is turned off in this context"),
                "eval = true",
                out,
            );
        }
        ["load" | "loadWithNewGlobal"] => {
            let location = model.argument(call, 0).and_then(|source| location(model, source));
            let refusal = match location {
                _ if context.environment.is_jvm_guess => None,
                Some(Location::Url) if !options.loads_from_url() => {
                    Some(("fetch a URL", "load-from-url = true"))
                }
                Some(Location::ClassPath) if !options.loads_from_classpath() => {
                    Some(("read from the class path", "load-from-classpath = true"))
                }
                _ => None,
            };
            if let Some((action, setting)) = refusal {
                let message = format!("`{path}` may not {action} in this context");
                return report(context, call.node, message, setting, out);
            }
            matches!(location, Some(Location::File | Location::Url))
        }
        ["read" | "readbuffer" | "readFully"] => {
            context.environment.global(&path.to_string()).is_some_and(|it| !it.declared)
        }
        ["Polyglot", "evalFile"] => options.polyglot,
        _ => false,
    };
    if reads_file && !options.io {
        report(
            context,
            call.node,
            format!("`{path}` reads a file, and this context has no I/O"),
            "io = true",
            out,
        );
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Location {
    File,
    Url,
    ClassPath,
    /// Inside the engine.
    Bundled,
}

/// Where `load` looks. A `{ name, script }` is looked for nowhere.
fn location(model: &Model, source: NodeId) -> Option<Location> {
    let source = model.origin(source);
    let start = match model[source].expr {
        Expr::Object(_) => return None,
        Expr::Binary { op: BinaryOp::Add, left, .. } => left,
        Expr::Template(parts) => *model[parts].first()?,
        _ => source,
    };
    match model.constant_string(start).unwrap_or_default().split_once(':') {
        Some(("nashorn" | "fx", _)) => Some(Location::Bundled),
        Some(("classpath", _)) => Some(Location::ClassPath),
        Some(("http" | "https" | "ftp" | "jar" | "file", _)) => Some(Location::Url),
        _ => Some(Location::File),
    }
}

fn check_class(context: &Context, node: NodeId, out: &mut Findings) {
    if let Some(class) = context.java().class_looked_up(node) {
        judge_class(context, node, class.trim_end_matches("[]"), out);
    }
}

fn judge_class(context: &Context, node: NodeId, class: &str, out: &mut Findings) {
    let options = &context.settings.graaljs;
    if !options.allows_class(class) && !is_java_primitive(class) {
        let message =
            format!("`{}` is not among the classes that this context allows", class.escape_debug());
        report(context, node, message, "host-classes", out);
    } else if !options.io && reaches_files(class) {
        // The setting binds the engine's own functions. It does not stop a Java class.
        let message = format!("`{class}` reaches files, although this context is to have no I/O");
        if let Some(finding) = finding(context, node, message, "io = true") {
            out.report(finding.with_severity(Severity::Warning));
        }
    }
}

fn reaches_files(class: &str) -> bool {
    match class.rsplit_once('.') {
        Some(("java.io", name)) => matches!(
            name,
            "File"
                | "FileInputStream"
                | "FileOutputStream"
                | "FileReader"
                | "FileWriter"
                | "RandomAccessFile"
        ),
        Some(("java.nio.file", name)) => matches!(name, "Files" | "FileSystems" | "Path" | "Paths"),
        Some(("java.nio.channels", name)) => {
            matches!(name, "FileChannel" | "AsynchronousFileChannel")
        }
        _ => matches!(class, "java.util.jar.JarFile" | "java.util.zip.ZipFile"),
    }
}

fn report(context: &Context, node: NodeId, message: String, setting: &str, out: &mut Findings) {
    if let Some(finding) = finding(context, node, message, setting) {
        out.report(finding);
    }
}

fn finding(context: &Context, node: NodeId, message: String, setting: &str) -> Option<Diagnostic> {
    let model = context.model;
    (!super::is_probe(model, node) && !is_behind_withheld_global(context, node)).then(|| {
        let help = format!(
            "have the host pass in what is needed; if the context does allow this, \
             say so with `{setting}` under `[graaljs]`"
        );
        Diagnostic::new(&RULE.info, model[node].span, message).with_help(help)
    })
}

/// Whether `node` runs only after a test for a global that this context does not have.
fn is_behind_withheld_global(context: &Context, node: NodeId) -> bool {
    let (model, options) = (context.model, &context.settings.graaljs);
    let is_withheld = |name| match name {
        "Polyglot" => !options.polyglot,
        "Java" | "Packages" | "java" | "javax" => {
            options.host_classes.as_ref().is_some_and(Vec::is_empty)
        }
        _ => false,
    };
    model.is_guarded(node, |condition| {
        model
            .presence(condition)
            .and_then(|presence| model.global_behind(presence))
            .is_some_and(is_withheld)
    })
}
