//! Tells a browser driver's `evaluate` and `execute` from other methods of these names, where
//! inference cannot say what they are called on.

use super::{PAGE, Realm};
use crate::knowledge::DRIVER_PACKAGES;
use crate::semantic::guesses::{ends_in_word, is_named_like_page};
use crate::semantic::model::*;

/// How much of a callback is searched for a sign of a page.
const NODES_SEARCHED: usize = 512;
const CHAIN_LINKS: usize = 8;

impl Model {
    /// Whether the file itself makes the object, so that its methods are not a library's.
    pub(super) fn is_own_object(&self, receiver: NodeId) -> bool {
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

    pub(super) fn guessed_realm(
        &self,
        call: &Call,
        receiver: NodeId,
        method: &str,
    ) -> Option<Realm> {
        let names = Vec::from_iter(self.names_behind(receiver));
        if method.starts_with("execute") {
            let is_driver = |&name: &&str| {
                name == "browser" || matches!(name, "driver" | "remote") && self.imports_driver()
            };
            return names.iter().any(is_driver).then_some(PAGE);
        }
        if names
            .iter()
            .any(|name| ends_in_word(name, &["worker", "workers"]) || *name == "electronApp")
        {
            return Some(Realm::Unknown).filter(|_| self.imports_driver());
        }
        let is_page = method != "evaluate"
            || names.iter().any(|name| is_named_like_page(name))
            || self.looks_like_browser_code(call, &names);
        is_page.then_some(PAGE)
    }

    /// A driver's `evaluate` gives a promise, and its callback is about a page or an element.
    fn looks_like_browser_code(&self, call: &Call, receiver_names: &[&str]) -> bool {
        let is_element = |name: &&str| ends_in_word(name, &["el", "element"]);
        let uses_page = |function| {
            let mut nodes = self.nodes_within(function).take(NODES_SEARCHED);
            nodes.any(|node| matches!(self.global_name(node), Some("document" | "window")))
        };
        let code = self.argument(call, 0);
        let callback = code.and_then(|code| self.function_at(code));
        let is_inline = code.is_some_and(|code| matches!(self[code].expr, Expr::Function(_)));
        (matches!(call.usage, Usage::Awaited(_)) && is_inline || self.imports_driver())
            && (receiver_names.iter().any(is_element) || callback.is_some_and(uses_page))
    }

    /// The names of a value, of its type, and of what it was taken from.
    fn names_behind(&self, node: NodeId) -> impl Iterator<Item = &str> {
        let links = std::iter::successors(Some(node), |&node| match self[node].expr {
            Expr::Name { binding: Some(binding), .. } => {
                self[binding].annotation.or(self.sole_value(node))
            }
            Expr::Member { object, access: Access::Call, .. } => Some(object),
            Expr::Call(call) => Some(self[call].callee),
            Expr::Await(inner)
            | Expr::ElementOf(inner, _)
            | Expr::Index { object: inner, .. }
            | Expr::OfType { name: inner, .. }
            | Expr::Cast { value: inner, .. } => Some(inner),
            _ => None,
        });
        links.take(CHAIN_LINKS).filter_map(|node| self.last_name(node))
    }

    fn imports_driver(&self) -> bool {
        self.imported_specifiers().any(|specifier| DRIVER_PACKAGES.has_package(specifier))
    }
}
