//! Compares chains of names such as `a.b.c`, and writes them out.

use super::{Call, CallKind, Expr, Model, NodeId, Spelling};

/// A longer chain is not followed to its start.
pub(super) const PATH_SEGMENTS: usize = 8;

impl Model {
    /// Whether two expressions spell the same variable or chain of properties.
    pub fn is_same_place(&self, mut one: NodeId, mut other: NodeId) -> bool {
        for _ in 0..PATH_SEGMENTS {
            match (self[one].expr, self[other].expr) {
                (
                    Expr::Name { name: a, binding: x, .. },
                    Expr::Name { name: b, binding: y, .. },
                ) => {
                    return a == b && x == y;
                }
                (Expr::This(a), Expr::This(b)) => return a == b,
                (
                    Expr::Member { object: x, name: a, .. },
                    Expr::Member { object: y, name: b, .. },
                ) if a == b => {
                    (one, other) = (x, y);
                }
                _ => return false,
            }
        }
        false
    }

    /// `a.b.c` as text, when `node` is such a chain of names.
    pub fn dotted_path(&self, node: NodeId) -> Option<String> {
        let mut segments = Vec::new();
        let mut node = node;
        while segments.len() < PATH_SEGMENTS {
            let root = match self[node].expr {
                Expr::Member { object, name, .. } => {
                    segments.push(&self[name]);
                    node = object;
                    continue;
                }
                Expr::Name { name, .. } => &self[name],
                Expr::This(_) => "this",
                Expr::Super(_) => "super",
                _ => return None,
            };
            segments.push(root);
            segments.reverse();
            return Some(segments.join("."));
        }
        None
    }

    /// Whether [`Self::dotted_path`] gives text that can be written in place of `node`.
    pub fn is_plain_path(&self, node: NodeId) -> bool {
        let mut links =
            std::iter::successors(Some(node), |&node| self.member(node).map(|(object, _)| object));
        let is_dotted = |node: NodeId| match self[node].expr {
            Expr::Member { spelling, optional, .. } => spelling == Spelling::Dotted && !optional,
            _ => true,
        };
        self.dotted_path(node).is_some() && links.all(is_dotted)
    }

    /// An expression in outline, for messages: `load(…).items[…].trim`.
    pub fn outline(&self, node: NodeId) -> String {
        let (mut links, mut node) = (Vec::new(), node);
        let root = loop {
            let (inner, link) = match self[node].expr {
                _ if links.len() == PATH_SEGMENTS => break "…".to_owned(),
                Expr::Member { object, name, .. } => (object, format!(".{}", &self[name])),
                Expr::Index { object, .. } => (object, "[…]".to_owned()),
                Expr::Cast { value, .. } => (value, String::new()),
                Expr::Call(call) => match self[call] {
                    Call { kind: CallKind::Import, .. } => break "import(…)".to_owned(),
                    Call { kind: CallKind::New, callee, .. } => {
                        break format!("new {}(…)", self.describe(callee));
                    }
                    Call { callee, arguments, .. } if arguments.is_empty() => (callee, "()".into()),
                    Call { callee, .. } => (callee, "(…)".to_owned()),
                },
                Expr::String(_) | Expr::Template(_) => break "'…'".to_owned(),
                Expr::Regex { .. } => break "/…/".to_owned(),
                Expr::Array(_) => break "[…]".to_owned(),
                Expr::Function(_) => break "(function …)".to_owned(),
                _ => break self.describe(node),
            };
            links.push(link);
            node = inner;
        };
        links.into_iter().rfold(root, |text, link| text + &link)
    }

    /// A short name for a callee or other expression.
    pub fn describe(&self, node: NodeId) -> String {
        self.dotted_path(node).unwrap_or_else(|| match self[node].expr {
            Expr::Member { name, .. } => format!(".{}", &self[name]),
            Expr::Function(_) => "function".to_owned(),
            _ => "(…)".to_owned(),
        })
    }

    /// Whether a callee matches a user's pattern: `foo`, `JSON.parse`, or `*.save` for any object.
    pub fn matches_pattern(&self, mut node: NodeId, pattern: &str) -> bool {
        let mut segments = pattern.rsplit('.').peekable();
        while let Some(segment) = segments.next() {
            let is_root = segments.peek().is_none();
            match self[node].expr {
                _ if is_root && segment == "*" => return true,
                Expr::Name { name, .. } => return is_root && &self[name] == segment,
                Expr::This(_) => return is_root && segment == "this",
                Expr::Super(_) => return is_root && segment == "super",
                Expr::Member { object, name, .. } if segment == "*" || &self[name] == segment => {
                    // `db.save` also names `this.db.save`, but `save` does not name `db.save`.
                    if is_root {
                        return pattern.contains('.') || self.is_global_object(object);
                    }
                    node = object;
                }
                _ => return false,
            }
        }
        false
    }
}
