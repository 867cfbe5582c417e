//! Getting hold of Java: the `Java` object, class names, imports and `load`.

use super::{GRAALJS, Hazard, NASHORN, RHINO, plain_graaljs};
use crate::builtins::{self, Hosts, JavaValue, JdkClass};
use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::rule::Context;
use crate::rules::statement_edit::replace_statement;
use crate::semantic::{Access, BindingKind, Call, CallKind, Model, NodeId};
use crate::words::{closest, shares_an_end};

pub(super) fn call(context: &Context, call: &Call) -> Option<Hazard> {
    let model = context.model;
    if call.kind == CallKind::New
        && let Some(JavaValue::Package(path)) = context.java().value(call.callee)
    {
        return misspelt_class(path);
    }
    match model.native_path(call.callee)?.segments() {
        ["Java", "type"] if call.kind == CallKind::New => {
            Some(new_without_parentheses(context, call))
        }
        ["Java", "type"] => class_name(context, call.node),
        ["Java", function] => java_function(context, function),
        ["load"] => nashorn_script(context, call),
        [importer @ ("importClass" | "importPackage")] => {
            model[call.arguments].iter().find_map(|&argument| import(context, importer, argument))
        }
        _ => None,
    }
}

pub(super) fn member(context: &Context, node: NodeId) -> Option<Hazard> {
    class_name(context, node).or_else(|| wrapped_exception(context, node))
}

fn new_without_parentheses(context: &Context, call: &Call) -> Hazard {
    let model = context.model;
    let edits = [
        Edit::insert(model[call.callee].span.start, "("),
        Edit::insert(model[call.node].span.end, ")"),
    ];
    let problem = "`new` applies to `Java.type` itself here, not to the class that it returns";
    Hazard::new(
        Hosts::JVM,
        problem,
        "write `new (Java.type('...'))(...)`, or keep the class in a variable",
    )
    .with_fix(Fix::new(Safety::Unsafe, "Put `Java.type(...)` in parentheses", edits))
}

fn java_function(context: &Context, function: &str) -> Option<Hazard> {
    let instead = match function {
        "isJavaFunction" | "isJavaMethod" => "test `typeof value === 'function'`",
        "isScriptFunction" => "test `value instanceof Function`",
        "isScriptObject" => "test `!Java.isJavaObject(value)`",
        "synchronized" => "lock on the Java side",
        "asJSONCompatible" => {
            let help = "pass the object as it is, and read it in Java with `Value.as(Map.class)`";
            return Some(Hazard::new(GRAALJS, "`Java.asJSONCompatible` does not exist", help));
        }
        "addToClasspath" => {
            let help = "put the archive on the class path when the JVM starts";
            return Some(Hazard::new(NASHORN, "`Java.addToClasspath` does not exist", help));
        }
        _ => return None,
    };
    Some(Hazard::new(
        plain_graaljs(context),
        format!("`Java.{function}` exists only with `nashorn-compat`"),
        instead,
    ))
}

fn nashorn_script(context: &Context, call: &Call) -> Option<Hazard> {
    let model = context.model;
    let mut fix = None;
    let help = match model.string(model.argument(call, 0)?)?.split_once(':')? {
        ("nashorn", "mozilla_compat.js") => {
            let removal = replace_statement(context, call, &[]).filter(|_| !needs_compat(model));
            fix = removal.map(|edit| Fix::new(Safety::Unsafe, "Remove the call", [edit]));
            "remove this line, and name each class in full or with `Java.type`"
        }
        ("nashorn" | "fx", _) => "load your own copy of the script",
        _ => return None,
    };
    let problem = "`load` cannot find the scripts that come with Nashorn";
    // Another script may still need it where it can be loaded.
    let fix = fix.filter(|_| !context.environment.hosts.intersects(NASHORN));
    Some(Hazard { fix, ..Hazard::new(plain_graaljs(context) | RHINO, problem, help) })
}

/// Whether the file uses something that `mozilla_compat.js` defines.
fn needs_compat(model: &Model) -> bool {
    let names = ["importClass", "importPackage", "JavaAdapter"];
    let mut uses = names.iter().flat_map(|name| model.global_references(name));
    uses.any(|it| model.access(it) != Access::Typeof) || model.mentions("toSource")
}

fn import(context: &Context, importer: &str, argument: NodeId) -> Option<Hazard> {
    let (problem, help) = match (importer, context.java().value(argument)) {
        _ if context.model.string(argument).is_some() => (
            format!("`{importer}` does not take a string"),
            "write the name without quotes".to_owned(),
        ),
        ("importClass", Some(JavaValue::Package(path))) if is_jdk_package(path) => {
            (format!("`{path}` is a package, not a class"), "use `importPackage`".to_owned())
        }
        ("importPackage", Some(JavaValue::Class(class))) if JdkClass::named(class).is_some() => {
            (format!("`{class}` is a class, not a package"), "use `importClass`".to_owned())
        }
        ("importClass", Some(JavaValue::Class(class))) => {
            let name = class.rsplit('.').next()?;
            if !builtins::is_global_on(name, RHINO) {
                return None;
            }
            (
                format!("`{class}` cannot be imported, as `{name}` is taken"),
                format!("write `var Java{name} = {class}`"),
            )
        }
        _ => return None,
    };
    Some(Hazard::new(RHINO, problem, help))
}

fn is_jdk_package(path: &str) -> bool {
    !JdkClass::in_package(path).is_empty()
}

/// A class of another engine, or a slip in the name of one of the JDK's.
fn class_name(context: &Context, node: NodeId) -> Option<Hazard> {
    let class = context.java().class_looked_up(node)?;
    if ["jdk.nashorn.", "org.openjdk.nashorn.", "org.mozilla.javascript."]
        .iter()
        .any(|prefix| class.starts_with(prefix))
    {
        let problem = format!("`{}` is part of another engine", class.escape_debug());
        return Some(Hazard::new(
            GRAALJS,
            problem,
            "use `org.graalvm.polyglot.Value` and `Context`",
        ));
    }
    misspelt_class(&class)
}

fn misspelt_class(class: &str) -> Option<Hazard> {
    let meant = meant_class(class)?;
    let problem = format!("there is no class `{}`", class.escape_debug());
    Some(Hazard::new(Hosts::JVM, problem, format!("did you mean `{meant}`?")))
}

/// Newer JDKs add classes, so only a name that is close to a known one counts as wrong.
fn meant_class(class: &str) -> Option<&'static str> {
    let (package, name) = class.rsplit_once('.')?;
    let is_plain = name.chars().all(char::is_alphanumeric);
    if !package.starts_with("java.")
        || !is_plain
        || JdkClass::named(class).is_some()
        || !is_jdk_package(package)
    {
        return None;
    }
    let meant = JdkClass::with_simple_name(name).or_else(|| {
        let classes = || JdkClass::in_package(package).iter().copied();
        let names = classes().map(JdkClass::simple_name);
        let near = closest(name, names.filter(|other| shares_an_end(name, other)))?;
        classes().find(|class| class.simple_name() == near && strsim::osa_distance(name, near) <= 2)
    });
    meant.map(JdkClass::name)
}

/// Only Rhino wraps a Java exception in a JavaScript error.
fn wrapped_exception(context: &Context, node: NodeId) -> Option<Hazard> {
    let model = context.model;
    let (error, name @ ("javaException" | "rhinoException")) = model.member(node)? else {
        return None;
    };
    let is_caught = model[model.binding_at(error)?].kind == BindingKind::Caught;
    (is_caught && !model.has_fallback(node)).then(|| {
        let problem =
            format!("`{name}` is undefined, because what is caught is the Java exception itself");
        Hazard::new(GRAALJS | NASHORN, problem, format!("use `{}` directly", model.describe(error)))
            .at(model.property_span(node))
    })
}
