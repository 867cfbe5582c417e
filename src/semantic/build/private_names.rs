//! Declares and resolves the `#names` of classes.

use rustc_hash::FxHashMap;
use swc_ecma_ast as ast;

use super::Builder;
use crate::semantic::model::*;
use crate::syntax;

/// The private names of the classes that are open.
#[derive(Default)]
pub struct PrivateNames {
    /// Each name's kind, and whether it is static.
    classes: Vec<FxHashMap<NameId, (PropertyKind, bool)>>,
}

impl PrivateNames {
    pub fn is_in_class(&self) -> bool {
        !self.classes.is_empty()
    }

    pub fn leave_class(&mut self) {
        self.classes.pop();
    }
}

impl Builder<'_> {
    pub(super) fn private(
        &mut self,
        key: &ast::PrivateName,
        (kind, value): (PropertyKind, NodeId),
    ) -> Property {
        self.feature(Feature::PrivateName, key.span);
        let name = self.private_name(key);
        Property {
            is_private: true,
            ..Property::new(Some(name), syntax::span(key.span), kind, value)
        }
    }

    fn private_name(&mut self, name: &ast::PrivateName) -> NameId {
        self.intern(&["#", &name.name].concat())
    }

    pub(super) fn declare_private_names(&mut self, members: &[ast::ClassMember]) {
        use PropertyKind::{Field, Getter, Method, Setter};
        let mut names = FxHashMap::default();
        for member in members {
            let (key, kind) = match member {
                ast::ClassMember::PrivateProp(it) => (&it.key, Field),
                ast::ClassMember::AutoAccessor(ast::AutoAccessor {
                    key: ast::Key::Private(key),
                    ..
                }) => (key, Field),
                ast::ClassMember::PrivateMethod(it) => match it.kind {
                    ast::MethodKind::Getter => (&it.key, Getter),
                    ast::MethodKind::Setter => (&it.key, Setter),
                    // An overload leaves the name to its implementation.
                    ast::MethodKind::Method if it.function.body.is_none() => continue,
                    ast::MethodKind::Method => (&it.key, Method),
                },
                _ => continue,
            };
            let name = self.private_name(key);
            let is_static = member.as_private_method().is_some_and(|method| method.is_static);
            match (names.insert(name, (kind, is_static)), kind) {
                (None, _) => {}
                // The pair is complete, so a third declaration clashes as with a field.
                (Some((Getter, side)), Setter) | (Some((Setter, side)), Getter)
                    if side == is_static =>
                {
                    names.insert(name, (Field, is_static));
                }
                _ => self.error(
                    syntax::span(key.span),
                    format!("`#{}` is already declared in this class", key.name),
                ),
            }
        }
        self.private_names.classes.push(names);
    }

    pub(super) fn use_private_name(&mut self, key: &ast::PrivateName) -> NameId {
        let name = self.private_name(key);
        if !self.private_names.classes.iter().rev().any(|class| class.contains_key(&name)) {
            self.error(
                syntax::span(key.span),
                format!("no enclosing class declares `#{}`", key.name),
            );
        }
        name
    }
}
