//! A conversion from base64url that replaces only the first `-` or `_`.

use rustc_hash::FxHashMap;

use super::decoder::Alphabet;
use super::decodings;
use crate::builtins::Host;
use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::rule::Context;
use crate::semantic::{Call, Expr, FunctionId, NodeId};

/// A call that turns one of base64url's two digits into the standard one.
#[derive(Clone, Copy)]
pub struct Replacement {
    pub call: NodeId,
    pub pattern: NodeId,
    pub digit: char,
    pub is_complete: bool,
}

impl Replacement {
    pub fn of(context: &Context, call: &Call) -> Option<Self> {
        let model = context.model;
        let (text, is_global) = replaced(context, call)?;
        let digit = match (text.trim_start_matches('\\'), model.string(model.argument(call, 1)?)?) {
            ("-", "+") => '-',
            ("_", "/") => '_',
            _ => return None,
        };
        // A loop may go on until none is left.
        let is_complete = is_global || is_repeated(context, call);
        Some(Self { call: call.node, pattern: model.argument(call, 0)?, digit, is_complete })
    }
}

/// The pattern of a replacement, and whether every match is replaced.
pub fn replaced<'a>(context: &Context<'a>, call: &Call) -> Option<(&'a str, bool)> {
    let model = context.model;
    let (_, method @ ("replace" | "replaceAll")) = model.member(call.callee)? else { return None };
    match model[model.origin(model.argument(call, 0)?)].expr {
        Expr::Regex { pattern, flags } => Some((&model[pattern], model[flags].contains('g'))),
        Expr::String(text) => {
            // On Rhino a string may be Java's, whose `replace` replaces every match.
            let may_be_javas = context.environment.hosts.contains(Host::Rhino);
            Some((&model[text], method == "replaceAll" || may_be_javas))
        }
        _ => None,
    }
}

/// `text = text.replace(...)` in a loop.
fn is_repeated(context: &Context, call: &Call) -> bool {
    let model = context.model;
    let subject = model.chain(call.node).last();
    model.is_in_loop(call.node)
        && model.ancestors(call.node).any(|it| match model[it].expr {
            Expr::Assign { target, .. } => {
                subject.is_some_and(|it| model.is_same_place(it, target))
            }
            _ => false,
        })
}

/// For each function that converts both digits, the replacements that leave some behind. One
/// alone could be about any text.
pub fn partial_conversions(context: &Context) -> Vec<Vec<Replacement>> {
    let model = context.model;
    if !model.mentions("+") || !model.mentions("/") {
        return Vec::new();
    }
    let mut by_function = FxHashMap::<FunctionId, Vec<Replacement>>::default();
    for (call, _) in model.calls_named(&["replace", "replaceAll"]) {
        if let Some(replacement) = Replacement::of(context, call) {
            by_function.entry(call.function).or_default().push(replacement);
        }
    }
    let partial = by_function.into_values().filter_map(|mut all| {
        let has = |digit| all.iter().any(|it| it.digit == digit);
        let has_both = has('-') && has('_');
        let done = Vec::from_iter(all.iter().filter(|it| it.is_complete).map(|it| it.digit));
        all.retain(|it| !done.contains(&it.digit));
        (has_both && !all.is_empty()).then_some(all)
    });
    let partial = Vec::from_iter(partial);
    // `Buffer` takes either alphabet, so what is left behind does no harm there.
    let alphabets = || decodings(model).map(|it| it.decoder.alphabet());
    let is_harmless = !partial.is_empty()
        && alphabets().next().is_some()
        && !alphabets().any(|it| it == Some(Alphabet::Standard));
    if is_harmless { Vec::new() } else { partial }
}

pub fn replace_every_match(context: &Context, partial: &[Replacement]) -> Fix {
    let edit = |it: &Replacement| {
        Edit::replace(context.model[it.pattern].span, format!("/{}/g", it.digit))
    };
    Fix::new(Safety::Unsafe, "replace every one", Vec::from_iter(partial.iter().map(edit)))
}
