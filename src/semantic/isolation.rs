//! Finds functions that are turned into text and run somewhere else.

use super::model::*;
use super::writes::{Change, Key};
use crate::builtins::{Host, Hosts};

const SENDERS: [&str; 21] = [
    "evaluate",
    "evaluateHandle",
    "evaluateAll",
    "evaluateOnNewDocument",
    "addInitScript",
    "addScriptTag",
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
    ["page", "frame", "locator", "handle", "popup", "tab", "worker", "forselector"];
const OTHER_FRAMES: [&str; 4] = ["dataframe", "keyframe", "stackframe", "timeframe"];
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

impl Model {
    /// Sorted by function. `configured` names more callees that send their function arguments away.
    pub fn isolated_functions(&self, configured: &[String]) -> Vec<Isolated> {
        let mut found = Vec::new();
        for (call, name) in self.calls_named(&SENDERS) {
            self.sent_by(call, name, &mut found);
        }
        self.injected_scripts(&mut found);
        for pattern in configured {
            for call in
                self.calls().iter().filter(|call| self.matches_pattern(call.callee, pattern))
            {
                for &argument in &self[call.arguments] {
                    self.send(argument, call, Realm::AnyHost, &mut found);
                }
            }
        }
        let tagged = self
            .functions()
            .filter(|(_, function)| function.flags.contains(FunctionFlags::ISOLATED));
        found.extend(tagged.map(|(function, _)| Isolated {
            function,
            realm: Realm::AnyHost,
            sender: None,
            companions: Vec::new(),
        }));
        found.sort_by_key(|isolated| isolated.function);
        found.dedup_by_key(|isolated| isolated.function);
        found
    }

    /// The innermost of `all`, which is sorted by function, around a node.
    pub fn isolated_around<'i>(&self, all: &'i [Isolated], node: NodeId) -> Option<&'i Isolated> {
        let all = Some(all).filter(|all| !all.is_empty())?;
        self.function_chain(self.function_around(node)).find_map(|function| {
            Some(&all[all.binary_search_by_key(&function, |isolated| isolated.function).ok()?])
        })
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
            "evaluate" | "evaluateHandle" => (first, self.evaluation_realm(call, receiver?, name)?),
            "execute" | "executeAsync" => {
                (first, self.is_browser_driver(receiver?).then_some(PAGE)?)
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
        self.send(code, call, realm, found)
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
                self.send_text(text, maker, Realm::Unknown, found);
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

    /// Records a function, or those in a piece of source text.
    fn send(
        &self,
        code: NodeId,
        call: &Call,
        realm: Realm,
        found: &mut Vec<Isolated>,
    ) -> Option<()> {
        let functions = self.functions_in(code);
        if functions.is_empty() {
            return self.send_text(code, call, realm, found);
        }
        found.extend(functions.into_iter().map(|function| Isolated {
            function,
            realm,
            sender: Some(call.callee),
            companions: Vec::new(),
        }));
        Some(())
    }

    /// The function that `code` stands for, or those that a helper is given for this parameter.
    fn functions_in(&self, code: NodeId) -> Vec<FunctionId> {
        let code = self.origin(code);
        let passed = self.binding_at(code).into_iter().flat_map(|it| self.passed_arguments(it));
        let method = self
            .member(code)
            .and_then(|(object, name)| self.property(self.object_at(object)?, name));
        let values = passed.map(|(_, argument)| argument).chain(method).chain([code]);
        values.filter_map(|value| self.function_at(value)).collect()
    }

    fn send_text(
        &self,
        code: NodeId,
        call: &Call,
        realm: Realm,
        found: &mut Vec<Isolated>,
    ) -> Option<()> {
        let parts = self.source_parts(code).filter(|_| self.function_at(code).is_none())?;
        for function in parts.iter().flat_map(|&part| self.functions_in(part)) {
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
                Expr::String(_) | Expr::Function(_) | Expr::Object(_) | Expr::Name { .. } => {
                    parts.push(node)
                }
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

    fn evaluation_realm(&self, call: &Call, receiver: NodeId, method: &str) -> Option<Realm> {
        let names = self.names_behind(receiver).map(str::to_ascii_lowercase);
        let names: Vec<_> = names.filter(|name| !OTHER_FRAMES.contains(&name.as_str())).collect();
        let mentions = |word: &str| {
            names.iter().any(|name| {
                name.trim_end_matches(|c: char| c.is_ascii_digit() || c == 's').ends_with(word)
            })
        };
        let is_lookup =
            |name: &String| name.starts_with("getby") || matches!(name.as_str(), "$" | "$$");
        if mentions("worker") || mentions("electronapp") {
            return Some(Realm::Unknown).filter(|_| self.imports_driver());
        }
        let is_page = method != "evaluate"
            || PAGE_WORDS.into_iter().any(mentions)
            || names.iter().any(is_lookup)
            || self.looks_like_browser_code(call, &names);
        is_page.then_some(PAGE)
    }

    /// A driver's `evaluate` gives a promise, and its callback is about a page or an element.
    fn looks_like_browser_code(&self, call: &Call, receiver_names: &[String]) -> bool {
        let is_element = |name: &String| name == "el" || name.ends_with("element");
        let uses_page = |function| {
            let mut nodes = self.nodes_within(function).take(SOURCE_PARTS);
            nodes.any(|node| matches!(self.global_name(node), Some("document" | "window")))
        };
        let code = self.argument(call, 0);
        let callback = code.and_then(|code| self.function_at(code));
        let is_inline = code.is_some_and(|code| matches!(self[code].expr, Expr::Function(_)));
        (matches!(call.usage, Usage::Awaited(_)) && is_inline || self.imports_driver())
            && (receiver_names.iter().any(is_element) || callback.is_some_and(uses_page))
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
            | Expr::Index { object: inner, .. }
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
