//! The answers of `deps`, `calls` and `patches`, for people and as JSON.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use super::{Count, Printable, write_json};
use crate::query::{
    Access, Answer, CallSite, Effects, FreeVariable, FunctionDeps, Likelihood, NativePatch,
    ResultUse, Returns,
};

/// Writes `{ "version": 1, key: [...], "problems": [...] }`.
pub fn write_answer_json<T: Serialize>(
    out: &mut dyn Write,
    key: &str,
    answer: &Answer<T>,
) -> io::Result<()> {
    struct Document<'a, T>(&'a str, &'a Answer<T>);

    impl<T: Serialize> Serialize for Document<'_, T> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut map = serializer.serialize_map(None)?;
            map.serialize_entry("version", &1)?;
            map.serialize_entry(self.0, &self.1.items)?;
            map.serialize_entry("problems", &self.1.skipped)?;
            map.end()
        }
    }

    write_json(out, &Document(key, answer))
}

/// What the text of `deps` lists beyond the project's named functions and its own names.
#[derive(Clone, Copy)]
pub struct Shown {
    pub builtins: bool,
    pub callbacks: bool,
}

pub fn write_deps(out: &mut dyn Write, all: &[FunctionDeps], shown: Shown) -> io::Result<()> {
    let functions = Vec::from_iter(all.iter().filter(|it| shown.callbacks || !it.is_callback));
    for &function in &functions {
        let FunctionDeps { file, start, .. } = function;
        // Replacing a built-in is always worth a line.
        let is_shown =
            |it: &&FreeVariable| shown.builtins || !it.is_builtin || it.access != Access::Read;
        let free = Vec::from_iter(function.free.iter().filter(is_shown));
        line(
            out,
            format_args!("{file}:{start} {}: {}", function.full_name(), behaviour(function)),
        )?;
        let width =
            free.iter().map(|variable| variable.name.chars().count()).max().unwrap_or(0).min(32);
        for variable in &free {
            let via = variable.via.as_ref().map(|via| format!(", via {via}")).unwrap_or_default();
            let file = variable.file.as_ref().map(|file| format!(" in {file}")).unwrap_or_default();
            line(
                out,
                format_args!(
                    "  {:width$}  {}, {}{via}{file}",
                    variable.name, variable.kind, variable.access
                ),
            )?;
        }
        if function.free.is_empty() {
            writeln!(out, "  needs nothing from outside")?;
        } else if free.is_empty() {
            writeln!(out, "  needs only built-ins")?;
        }
    }
    let count = Count(functions.len(), "function");
    match all.len() - functions.len() {
        0 => writeln!(out, "{count}"),
        hidden => writeln!(out, "{count}; `--all` adds {}", Count(hidden, "anonymous callback")),
    }
}

/// What a function returns and does, as a phrase.
pub fn behaviour(function: &FunctionDeps) -> String {
    let returns = match function.returns {
        Returns::Promise if function.is_async => "async, returns a promise",
        Returns::Promise if function.returns_promise == Likelihood::Sometimes => {
            "may return a promise"
        }
        Returns::Promise => "returns a promise",
        Returns::Value => "returns a value",
        Returns::Nothing => "returns nothing",
    };
    let effects = match function.effects {
        Effects::None => "only computes",
        Effects::Throws => "may throw",
        Effects::Possible => "may have effects",
    };
    format!("{returns}, {effects}")
}

pub fn write_calls(out: &mut dyn Write, calls: &[CallSite]) -> io::Result<()> {
    for CallSite { callee, file, start, result, code } in calls {
        line(out, format_args!("{file}:{start} {callee}: {result}"))?;
        line(out, format_args!("  {code}"))?;
    }
    let discarded = calls.iter().filter(|call| call.result == ResultUse::Discarded).count();
    writeln!(out, "{}, {discarded} discarded", Count(calls.len(), "call"))
}

pub fn write_patches(out: &mut dyn Write, patches: &[NativePatch]) -> io::Result<()> {
    let mut by_target = BTreeMap::<&str, Vec<&NativePatch>>::new();
    for patch in patches {
        by_target.entry(&patch.target).or_default().push(patch);
    }
    for (target, places) in &by_target {
        let remark = if places[0].contested {
            format!(" is patched from {} places", places.len())
        } else {
            String::new()
        };
        line(out, format_args!("{target}{remark}"))?;
        for NativePatch { kind, file, start, package, .. } in places {
            let package = package.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
            line(out, format_args!("  {kind:9}  {file}:{start}{package}"))?;
        }
    }
    writeln!(
        out,
        "{} patched in {}",
        Count(by_target.len(), "built-in"),
        Count(patches.len(), "place")
    )
}

fn line(out: &mut dyn Write, text: std::fmt::Arguments) -> io::Result<()> {
    writeln!(out, "{}", Printable(text))
}
