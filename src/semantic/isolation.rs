//! Finds functions that are turned into text and run somewhere else.

use super::model::*;
use crate::builtins::{Host, Hosts};

const SENDERS: [&str; 20] = [
    "evaluate",
    "evaluateHandle",
    "evaluateAll",
    "evaluateOnNewDocument",
    "addInitScript",
    "waitForFunction",
    "$eval",
    "$$eval",
    "execute",
    "executeAsync",
    "executeScript",
    "executeAsyncScript",
    "executeJavaScript",
    "Blob",
    "Worker",
    "eval",
    "Function",
    "runInNewContext",
    "runInContext",
    "runInThisContext",
];
/// How the names of browser-automation objects, their types and their factories end.
const PAGE_WORDS: [&str; 8] =
    ["page", "frame", "locator", "handle", "popup", "tab", "worker", "selector"];
const DRIVER_PACKAGES: [&str; 3] = ["playwright", "puppeteer", "webdriver"];
const SOURCE_PARTS: usize = 512;
const CHAIN_LINKS: usize = 8;

#[derive(Clone, Debug)]
pub struct Isolated {
    pub function: FunctionId,
    pub realm: Realm,
    /// The callee that sends it away. `None` for a function tagged `@isolated`.
    pub sender: Option<NodeId>,
    /// The strings and functions that are sent along with it, and may declare names for it.
    pub companions: Vec<NodeId>,
}

/// Where an isolated function runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Realm {
    /// Another global scope, on these hosts.
    Other(Hosts),
    /// A place about whose globals nothing is known.
    Unknown,
    /// This global scope, as with `new Function`.
    Global,
    /// The scope of a direct `eval` in this function.
    Eval(FunctionId),
}

const PAGE: Realm = Realm::Other(Hosts::of(&[Host::Browser]));

impl Model {
    /// Sorted by function. `configured` names more callees that send their function arguments away.
    pub fn isolated_functions(&self, configured: &[String]) -> Vec<Isolated> {
        let mut found = Vec::new();
        for (call, name) in self.calls_named(&SENDERS) {
            self.sent_by(call, name, &mut found);
        }
        for pattern in configured {
            for call in
                self.calls().iter().filter(|call| self.matches_pattern(call.callee, pattern))
            {
                for &argument in &self[call.arguments] {
                    self.send(argument, call, Realm::Unknown, &mut found);
                }
            }
        }
        let tagged = self
            .functions()
            .filter(|(_, function)| function.flags.contains(FunctionFlags::ISOLATED));
        found.extend(tagged.map(|(function, _)| Isolated {
            function,
            realm: Realm::Unknown,
            sender: None,
            companions: Vec::new(),
        }));
        found.sort_by_key(|isolated| isolated.function);
        found.dedup_by_key(|isolated| isolated.function);
        found
    }

    fn sent_by(&self, call: &Call, name: &str, found: &mut Vec<Isolated>) -> Option<()> {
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
                return self.send_text(first, call, Realm::Other(hosts.into()), found);
            }
            "eval" if self.is_direct_eval(call) => {
                return self.send_text(first, call, Realm::Eval(call.function), found);
            }
            "eval" | "Function" if is_native() => {
                return self.send_text(*self[call.arguments].last()?, call, Realm::Global, found);
            }
            "runInNewContext" | "runInContext" | "runInThisContext" => {
                return self.send_text(first, call, Realm::Unknown, found);
            }
            "Blob" | "Worker" | "eval" | "Function" => return None,
            _ if self.is_own_object(receiver?) => return None,
            "$eval" | "$$eval" => (self.argument(call, 1)?, PAGE),
            "evaluate" | "evaluateHandle" => (first, self.evaluation_realm(receiver?, name)?),
            "execute" | "executeAsync" => {
                (first, self.is_browser_driver(receiver?).then_some(PAGE)?)
            }
            "executeScript" => match self.object_at(first) {
                // An extension's injected function also has `chrome` and the content scripts' names.
                Some(options) => {
                    (self.property(options, "func").or(self.property(options, "function"))?, PAGE)
                }
                None => (first, PAGE),
            },
            _ => (first, PAGE),
        };
        self.send(code, call, realm, found)
    }

    pub fn is_direct_eval(&self, call: &Call) -> bool {
        call.kind == CallKind::Plain
            && self.access(call.callee) == Access::Call
            && self.global_name(call.callee) == Some("eval")
    }

    /// Records a function, or those in a piece of source text.
    fn send(
        &self,
        code: NodeId,
        call: &Call,
        realm: Realm,
        found: &mut Vec<Isolated>,
    ) -> Option<()> {
        let Some(function) = self.function_at(code) else {
            return self.send_text(code, call, realm, found);
        };
        found.push(Isolated { function, realm, sender: Some(call.callee), companions: Vec::new() });
        Some(())
    }

    fn send_text(
        &self,
        code: NodeId,
        call: &Call,
        realm: Realm,
        found: &mut Vec<Isolated>,
    ) -> Option<()> {
        let parts = self.source_parts(code).filter(|_| self.function_at(code).is_none())?;
        for function in parts.iter().filter_map(|&part| self.function_at(part)) {
            found.push(Isolated {
                function,
                realm,
                sender: Some(call.callee),
                companions: parts.clone(),
            });
        }
        Some(())
    }

    /// The strings and functions that a text is put together from.
    fn source_parts(&self, text: NodeId) -> Option<Vec<NodeId>> {
        let (mut parts, mut pending) = (Vec::new(), vec![text]);
        for _ in 0..SOURCE_PARTS {
            let Some(node) = pending.pop().map(|node| self.origin(node)) else {
                return Some(parts);
            };
            match self[node].expr {
                Expr::String(_) | Expr::Function(_) | Expr::Object(_) => parts.push(node),
                Expr::Binary { op: BinaryOp::Add, left, right } => pending.extend([left, right]),
                Expr::Template(items) | Expr::Array(items) => pending.extend(&self[items]),
                Expr::Call(call) => {
                    match (self.member(self[call].callee), self.last_name(self[call].callee)) {
                        (
                            Some((
                                text,
                                "toString" | "join" | "trim" | "slice" | "substring" | "replace",
                            )),
                            _,
                        ) => pending.push(text),
                        (_, Some("String" | "encodeURIComponent")) => {
                            pending.extend(self.argument(&self[call], 0))
                        }
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        None
    }

    /// Whether the file itself makes the object, so that its methods are not a library's.
    fn is_own_object(&self, receiver: NodeId) -> bool {
        match self[self.origin(receiver)].expr {
            Expr::Object(_) | Expr::Function(_) | Expr::This(_) => true,
            Expr::Call(call) if self[call].kind == CallKind::New => {
                matches!(
                    self[self.origin(self[call].callee)].expr,
                    Expr::Object(_) | Expr::Function(_)
                )
            }
            _ => false,
        }
    }

    fn evaluation_realm(&self, receiver: NodeId, method: &str) -> Option<Realm> {
        let names: Vec<_> = self.names_behind(receiver).map(str::to_ascii_lowercase).collect();
        let mentions = |word: &str| {
            names
                .iter()
                .any(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with(word))
        };
        let is_lookup =
            |name: &String| name.starts_with("getby") || matches!(name.as_str(), "$" | "$$");
        if mentions("worker") || mentions("electronapp") {
            return Some(Realm::Unknown).filter(|_| self.imports_driver());
        }
        let is_page = method != "evaluate"
            || PAGE_WORDS.into_iter().any(mentions)
            || names.iter().any(is_lookup);
        is_page.then_some(PAGE)
    }

    fn is_browser_driver(&self, receiver: NodeId) -> bool {
        self.names_behind(receiver).any(|name| {
            name == "browser" || (matches!(name, "driver" | "remote") && self.imports_driver())
        })
    }

    /// The names of a value, of its type, and of what it was taken from.
    fn names_behind(&self, node: NodeId) -> impl Iterator<Item = &str> {
        let links = std::iter::successors(Some(node), |&node| match self[node].expr {
            Expr::Name { binding: Some(binding), .. } => {
                self[binding].annotation.or(self.sole_value(binding))
            }
            Expr::Member { object, access: Access::Call, .. } => Some(object),
            Expr::Call(call) => Some(self[call].callee),
            Expr::Await(inner)
            | Expr::ElementOf(inner)
            | Expr::OfType { name: inner, .. }
            | Expr::Cast { value: inner, .. } => Some(inner),
            _ => None,
        });
        links.take(CHAIN_LINKS).filter_map(|node| self.last_name(node))
    }

    fn imports_driver(&self) -> bool {
        let imported = self.imports.items().iter().map(|import| &self[import.specifier]);
        let required =
            self.calls_named(&["require"]).filter_map(|(call, _)| self.required_specifier(call));
        imported
            .chain(required)
            .any(|specifier| DRIVER_PACKAGES.iter().any(|package| specifier.contains(package)))
    }
}
