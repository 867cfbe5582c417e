//! Reads the `exports` and `imports` of the project's own packages. oxc_resolver gives only a
//! target that exists, and these often name output that has yet to be built.

use std::ops::ControlFlow;

use serde_json::Value;

use super::glob::best_match;

/// The targets of `.`, `./subpath` or `#name` under some conditions, best first.
pub(super) fn targets(table: &Value, key: &str, conditions: &[&str]) -> Vec<String> {
    let keyed = table.as_object().filter(|it| it.keys().any(|key| key.starts_with(['.', '#'])));
    let entry = match keyed {
        Some(keyed) => best_match(keyed, key),
        None => (key == ".").then_some((table, None)),
    };
    let Some((entry, starred)) = entry else { return Vec::new() };
    let mut targets = Vec::new();
    let _ = collect(entry, conditions, &mut targets);
    let filled = |target: &str| starred.map_or_else(|| target.into(), |it| target.replace('*', it));
    targets.into_iter().map(filled).collect()
}

/// Breaks at a `null`, which withholds the subpath.
fn collect<'j>(
    entry: &'j Value,
    conditions: &[&str],
    targets: &mut Vec<&'j str>,
) -> ControlFlow<()> {
    match entry {
        Value::String(target) => targets.push(target),
        Value::Array(choices) => {
            for choice in choices {
                let _ = collect(choice, conditions, targets);
            }
        }
        Value::Object(choices) => {
            let holds = |name: &str| name == "default" || conditions.contains(&name);
            for (_, choice) in choices.iter().filter(|(name, _)| holds(name)) {
                collect(choice, conditions, targets)?;
            }
        }
        _ => return ControlFlow::Break(()),
    }
    ControlFlow::Continue(())
}
