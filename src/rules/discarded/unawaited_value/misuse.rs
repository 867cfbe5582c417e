//! Picks, among the uses of a promise, one that needs its value.

use crate::knowledge::PROMISE_EXTENSIONS;
use crate::rules::discarded::callbacks::parameter_for;
use crate::rules::discarded::can_await;
use crate::rules::discarded::uses::{Use, UseKind, uses_of_variable};
use crate::rules::rule::{LinkedCall, LinkedFile};
use crate::semantic::infer::{At, Inference, PromiseSource, Target, Value};
use crate::semantic::{Access, CallKind, Model};
use crate::source::Span;

/// Through how many functions an argument is followed.
const CALLS_FOLLOWED: u32 = 2;
/// To how many calls one value is followed.
const ARGUMENTS_FOLLOWED: usize = 8;

pub struct Misuse<'m> {
    pub place: At<'m, Span>,
    /// What goes wrong there.
    pub what: String,
    pub is_sure: bool,
}

/// `source` is `None` where only signs say that the call gives a promise.
pub fn find_misuse<'m>(
    file: &LinkedFile<'_, 'm>,
    site: &LinkedCall<'_, 'm>,
    uses: &[Use],
    source: Option<PromiseSource>,
    inference: &mut Inference<'m>,
) -> Option<Misuse<'m>> {
    let result = inference.result_of(site.at, &site.callee);
    let maker = match site.callee.target {
        Target::Function(function, _) if source != Some(PromiseSource::Async) => {
            Some(function.model())
        }
        _ => None,
    };
    let settled = inference.awaited(result);
    let finder = MisuseFinder {
        settled,
        source,
        maker,
        may_be_nothing: result != result.defined()
            || source == Some(PromiseSource::Kept)
            || site.model.is_optional_chain(site.call.node)
            || site.call.kind == CallKind::Optional,
    };
    finder
        .search(file, uses, CALLS_FOLLOWED, inference)
        .or_else(|| never_awaited(file, site, uses, source, inference))
}

/// An async function that keeps a promise in a variable, and only hands it on as a piece of data.
fn never_awaited<'m>(
    file: &LinkedFile<'_, 'm>,
    site: &LinkedCall<'_, 'm>,
    uses: &[Use],
    source: Option<PromiseSource>,
    inference: &mut Inference<'m>,
) -> Option<Misuse<'m>> {
    let model = file.model;
    let is_candidate = can_await(model, site.call.function)
        && source.is_none_or(|it| it == PromiseSource::Async)
        && site.callee.member().is_none()
        && !file.test_code.is_test()
        && uses.len() <= ARGUMENTS_FOLLOWED;
    let is_data = |it: &Use| {
        it.is_stored
            && match it.kind {
                UseKind::Field => true,
                UseKind::Argument(call) => {
                    let outer_call = file.trace(call, inference);
                    parameter_for(&outer_call, it.node).is_some_and(|parameter| {
                        let inner = uses_of_variable(parameter.model(), parameter.id);
                        !inner
                            .iter()
                            .any(|it| matches!(it.kind, UseKind::AsPromise | UseKind::Escapes))
                    })
                }
                _ => false,
            }
    };
    let first = uses.first().filter(|_| is_candidate)?;
    uses.iter().all(is_data).then(|| Misuse {
        place: file.at(model[first.node].span),
        what: "it is handed on here, and never awaited".to_owned(),
        is_sure: false,
    })
}

struct MisuseFinder<'m> {
    source: Option<PromiseSource>,
    /// The file of a function that may give its promise further members.
    maker: Option<&'m Model>,
    may_be_nothing: bool,
    settled: Value<'m>,
}

impl<'m> MisuseFinder<'m> {
    fn search(
        &self,
        file: &LinkedFile<'_, 'm>,
        uses: &[Use],
        calls: u32,
        inference: &mut Inference<'m>,
    ) -> Option<Misuse<'m>> {
        let has = |kind| uses.iter().any(|it| it.kind == kind);
        let is_known_as_promise = has(UseKind::AsPromise);
        let is_handed_on = uses.iter().any(|it| !it.kind.is_plain());
        let mut is_wrong = |it: &&Use| match it.kind {
            UseKind::Tested if self.may_be_nothing => false,
            UseKind::Tested => {
                !it.is_stored || !is_known_as_promise && (it.is_sole || !is_handed_on)
            }
            UseKind::Property(name)
                if self.may_have(file.model, it, &file.model[name], inference) =>
            {
                false
            }
            kind => {
                kind.is_plain() && (!is_known_as_promise || it.is_sole && self.source.is_some())
            }
        };
        let wrong = uses.iter().filter(&mut is_wrong).min_by_key(|it| it.kind == UseKind::Tested);
        if let Some(wrong) = wrong {
            // `if (task) return task` tests for nothing, but does no harm.
            let is_sure = !(wrong.kind == UseKind::Tested && wrong.is_stored && is_handed_on);
            let place = file.at(file.model[wrong.node].span);
            return Some(Misuse { place, what: describe(file.model, wrong.kind), is_sure });
        }
        let calls = calls.checked_sub(1).filter(|_| !is_known_as_promise)?;
        let arguments = uses.iter().filter_map(|it| match it.kind {
            UseKind::Argument(call) => Some((call, it.node)),
            _ => None,
        });
        arguments.take(ARGUMENTS_FOLLOWED).find_map(|(call, argument)| {
            let site = file.trace(call, inference);
            let parameter = parameter_for(&site, argument)?;
            let callee = LinkedFile { module: parameter.module, model: parameter.model(), ..*file };
            // A function tests its parameter to see whether it was given one.
            let mut uses = uses_of_variable(callee.model, parameter.id);
            uses.retain(|it| it.kind != UseKind::Tested);
            // One that looks at what it is given first is ready for anything.
            let is_inspected = uses.iter().any(|it| it.kind == UseKind::AsPromise);
            self.search(&callee, &uses, calls, inference).filter(|_| !is_inspected)
        })
    }

    /// Whether this promise may have more than the standard members.
    fn may_have(
        &self,
        model: &Model,
        read: &Use,
        name: &'m str,
        inference: &mut Inference<'m>,
    ) -> bool {
        let is_call = model.access(read.node) == Access::Call;
        let is_set = |model: &Model| model.assigns_member(name);
        let is_extension = match self.source {
            Some(PromiseSource::Async) => false,
            Some(PromiseSource::Standard) | None => is_call && PROMISE_EXTENSIONS.has(name),
            Some(_) => {
                let is_of_value =
                    self.settled.known().is_some_and(|it| inference.has_member(it, name));
                is_call && (!is_of_value || PROMISE_EXTENSIONS.has(name))
            }
        };
        let object = model.member(read.node).map(|it| it.0);
        is_extension
            || self.maker.is_some_and(is_set)
            || object.is_some_and(|it| model.is_set_before(it, name))
    }
}

fn describe(model: &Model, kind: UseKind) -> String {
    match kind {
        UseKind::Property(name) => return format!("a promise has no `{}`", &model[name]),
        UseKind::Tested => "a promise is always true",
        UseKind::Compared => "this compares the promise, not its value",
        UseKind::Indexed => "a promise has no elements",
        UseKind::Iterated => "a promise is no list",
        UseKind::Spread => "a promise has no properties of its own",
        UseKind::Text => "a promise turns into `[object Promise]`",
        UseKind::Json => "a promise turns into `{}`",
        _ => "a promise is no number",
    }
    .to_owned()
}
