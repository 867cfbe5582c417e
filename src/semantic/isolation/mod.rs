//! Finds functions that are turned into text and run somewhere else.

mod drivers;
mod serialized_code;

use self::serialized_code::SerializedCode;
use super::Module;
use super::infer::{At, Inference, Target};
use super::model::writes::{Change, Key};
use super::model::*;
use crate::builtins::{Host, Hosts};
use crate::knowledge::PAGE_METHODS;

/// Methods that drivers share with other classes, and the platform's own ways to run text.
const OTHER_SENDERS: [&str; 11] = [
    "evaluate",
    "evaluateHandle",
    "execute",
    "executeAsync",
    "Blob",
    "Worker",
    "eval",
    "Function",
    "runInNewContext",
    "runInContext",
    "runInThisContext",
];

#[derive(Clone, Debug)]
pub struct Isolated {
    pub function: FunctionId,
    pub realm: Realm,
    /// The callee that sends it away. `None` for a function tagged `@isolated`.
    pub sender: Option<NodeId>,
    /// The strings and functions that are sent along with it, and may declare names for it.
    pub companions: Vec<NodeId>,
    /// Only names suggest that the sender is a browser driver.
    pub is_guess: bool,
}

/// Where an isolated function runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Realm {
    /// Another global scope, on these hosts.
    Other(Hosts),
    /// Another global scope, on a host that is not named.
    AnyHost,
    /// A place whose globals the sender makes up.
    Unknown,
    /// This global scope, as with `new Function`.
    Global,
    /// The scope of a direct `eval` in this function.
    Eval(FunctionId),
}

const PAGE: Realm = Realm::Other(Hosts::of(&[Host::Browser]));

/// Sorted by function. `configured` names more callees that send their function arguments away.
pub fn isolated_functions<'m>(
    module: &'m Module,
    configured: &[String],
    inference: &mut Inference<'m>,
) -> Vec<Isolated> {
    let (model, mut found) = (&module.model, Vec::new());
    for (call, name) in model.calls_named(&Vec::from_iter(PAGE_METHODS.iter().chain(OTHER_SENDERS)))
    {
        let callee = model.call_id(call).map(|id| inference.callee(At { module, id }));
        let is_driver = match callee.map(|callee| callee.target) {
            Some(Target::Library(export, _)) => Some(export.runs_in_page()),
            Some(Target::Function(function, _)) => {
                (!function.get().flags.contains(FunctionFlags::SIGNATURE)).then_some(false)
            }
            _ => None,
        };
        if let Some(code) = model.sent_by(call, name, is_driver) {
            found.extend(code.unpack(model, call));
        }
    }
    model.injected_scripts(&mut found);
    for pattern in configured {
        for call in model.calls().iter().filter(|call| model.matches_pattern(call.callee, pattern))
        {
            for &argument in &model[call.arguments] {
                found.extend(
                    SerializedCode::of_function_or_text(argument, Realm::AnyHost)
                        .unpack(model, call),
                );
            }
        }
    }
    let tagged = model.functions().filter(|(_, it)| it.flags.contains(FunctionFlags::ISOLATED));
    found.extend(tagged.map(|(function, _)| Isolated {
        function,
        realm: Realm::AnyHost,
        sender: None,
        companions: Vec::new(),
        is_guess: false,
    }));
    found.sort_by_key(|isolated| (isolated.function, isolated.is_guess));
    found.dedup_by_key(|isolated| isolated.function);
    found
}

impl Model {
    /// The innermost of `all`, which is sorted by function, around a node.
    pub fn isolated_around<'i>(&self, all: &'i [Isolated], node: NodeId) -> Option<&'i Isolated> {
        let all = Some(all).filter(|all| !all.is_empty())?;
        self.function_chain(self.function_around(node)).find_map(|function| {
            Some(&all[all.binary_search_by_key(&function, |isolated| isolated.function).ok()?])
        })
    }

    /// `is_driver` says whether the callee is a browser driver's, where inference can tell.
    fn sent_by(&self, call: &Call, name: &str, is_driver: Option<bool>) -> Option<SerializedCode> {
        let first = self.argument(call, 0)?;
        let receiver = self.member(call.callee).map(|(object, _)| object);
        let is_native = || self.is_native(call.callee, &[name]);
        let (code, realm) = match name {
            "Blob" if is_native() && self.mentions("addModule") => (first, Realm::Unknown),
            "Blob" if is_native() => {
                let runs = ["Worker", "SharedWorker"].iter().any(|name| self.mentions(name));
                (first, runs.then_some(Realm::Other(Host::Worker.into()))?)
            }
            "Worker" if call.kind == CallKind::New => {
                let hosts = if is_native() { Host::Worker } else { Host::Node };
                return Some(SerializedCode::of_text(first, Realm::Other(hosts.into())));
            }
            "eval" if self.is_direct_eval(call) => {
                return Some(SerializedCode::of_text(first, Realm::Eval(call.function)));
            }
            "eval" | "Function" if is_native() => {
                return Some(SerializedCode::of_text(*self[call.arguments].last()?, Realm::Global));
            }
            "runInNewContext" | "runInContext" | "runInThisContext" => {
                return Some(SerializedCode::of_text(first, Realm::Unknown));
            }
            "Blob" | "Worker" | "eval" | "Function" => return None,
            _ if is_driver == Some(false) || self.is_own_object(receiver?) => return None,
            "$eval" | "$$eval" => (self.argument(call, 1)?, PAGE),
            "evaluate" | "evaluateHandle" | "execute" | "executeAsync" if is_driver.is_none() => {
                let realm = self.guessed_realm(call, receiver?, name)?;
                return Some(SerializedCode::of_function_or_text(first, realm).guessed());
            }
            "executeScript" | "addInitScript" | "addScriptTag" => match self.object_at(first) {
                Some(options) => {
                    let keys = ["func", "function", "content"];
                    (keys.into_iter().find_map(|key| self.property(options, key))?, PAGE)
                }
                None => (first, PAGE),
            },
            _ => (first, PAGE),
        };
        Some(SerializedCode::of_function_or_text(code, realm))
    }

    /// Source text that is put into a `<script>` element runs in the page, outside any sandbox.
    fn injected_scripts(&self, found: &mut Vec<Isolated>) {
        if !self.mentions("script") {
            return;
        }
        for write in self.property_writes() {
            if let (Key::Name(key), Change::Assign(_, text)) = (write.key, write.change)
                && matches!(&self[key], "text" | "textContent" | "innerHTML" | "innerText")
                && let Some(maker) = self.call_at(self.origin(write.object))
                && self.last_name(maker.callee) == Some("createElement")
                && self.argument(maker, 0).and_then(|tag| self.string(tag)) == Some("script")
            {
                found.extend(SerializedCode::of_text(text, Realm::Unknown).unpack(self, maker));
            }
        }
    }

    /// The names under which the file makes its functions callable from a page.
    pub(super) fn exposed_functions(&self) -> impl Iterator<Item = &str> {
        self.calls_named(&["exposeFunction", "exposeBinding"])
            .filter_map(|(call, _)| self.string(self.argument(call, 0)?))
    }

    pub fn is_direct_eval(&self, call: &Call) -> bool {
        call.kind == CallKind::Plain
            && self.access(call.callee) == Access::Call
            && self.global_name(call.callee) == Some("eval")
    }
}
