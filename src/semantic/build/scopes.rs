//! Resolves names as scopes close.
//!
//! A reference waits on a list kept per name. When a scope closes, each of its bindings takes the
//! waiting references that came after the scope opened. So hoisting needs no look-ahead, and no
//! scope needs a table of its own.

use rustc_hash::FxHashMap;
use swc_ecma_ast as ast;

use super::Builder;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax::{self, Goal};

#[derive(Default)]
pub struct Scopes {
    open: Vec<Scope>,
    opened: u32,
    /// Indexed by name.
    names: Vec<NameState>,
    /// The links of the waiting lists. The nodes have them too, but following them there would
    /// wait for memory at each step.
    earlier: Vec<Option<Waiting>>,
    /// Indexed by binding.
    declarations: Vec<Declaration>,
    /// Bindings before this one belong to an earlier script of the page.
    script_start: Option<BindingId>,
    is_module: bool,
    /// Interfaces of one name in one scope merge.
    types: FxHashMap<(NameId, u32), BindingId>,
    /// The name `arguments`, once the file has used it.
    arguments: Option<NameId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    /// Holds `var`.
    Function,
    Block,
    Catch,
}

struct Scope {
    kind: ScopeKind,
    /// Counts scopes in the order in which they open.
    serial: u32,
    first: NodeId,
    /// Parameter defaults come before this node, and do not see what the body declares.
    body: NodeId,
    last_binding: Option<BindingId>,
    /// The depth of the scope that holds this one's `var` declarations.
    hoists_to: usize,
}

/// The latest reference to a name that no scope has claimed yet.
#[derive(Clone, Copy)]
struct Waiting {
    node: NodeId,
    /// Where in [`Scopes::earlier`] the one before it is.
    earlier: u32,
}

#[derive(Clone, Copy, Default)]
struct NameState {
    waiting_value: Option<Waiting>,
    waiting_type: Option<NodeId>,
    /// The innermost value binding of this name in an open scope.
    visible: Option<BindingId>,
}

#[derive(Clone, Copy)]
struct Declaration {
    depth: u32,
    shadows: Option<BindingId>,
    previous_in_scope: Option<BindingId>,
    /// The scope in which it was last declared, which for `var` may be a deeply nested block.
    declared_in: u32,
}

impl Scopes {
    pub fn with_capacity(names: usize) -> Self {
        Self {
            names: Vec::with_capacity(names),
            earlier: Vec::with_capacity(names * 4),
            declarations: Vec::with_capacity(names),
            ..Self::default()
        }
    }

    pub fn add_name(&mut self, text: &str) {
        if text == "arguments" {
            self.arguments = Some(NameId::from_index(self.names.len()));
        }
        self.names.push(NameState::default());
    }

    pub fn start_script(&mut self, first_binding: BindingId, goal: Goal) {
        self.script_start = Some(first_binding);
        self.is_module = goal == Goal::Module;
    }

    fn depth(&self) -> usize {
        self.open.len() - 1
    }

    /// The visible bindings of a name, innermost first.
    fn visible(&self, name: NameId) -> impl Iterator<Item = BindingId> {
        let innermost = self.names[name.index()].visible;
        std::iter::successors(innermost, |binding| self.declarations[binding.index()].shadows)
    }

    fn depth_of(&self, binding: BindingId) -> usize {
        self.declarations[binding.index()].depth as usize
    }
}

impl Builder<'_> {
    pub(super) fn open_scope(&mut self, kind: ScopeKind) {
        let first = self.model.nodes.next_id();
        let hoists_to = match self.scopes.open.last() {
            Some(outer) if kind != ScopeKind::Function => outer.hoists_to,
            _ => self.scopes.open.len(),
        };
        self.scopes.opened += 1;
        let serial = self.scopes.opened;
        self.scopes.open.push(Scope {
            kind,
            serial,
            first,
            body: first,
            last_binding: None,
            hoists_to,
        });
    }

    /// Marks the end of the parameters.
    pub(super) fn start_body(&mut self) {
        if let Some(scope) = self.scopes.open.last_mut() {
            scope.body = self.model.nodes.next_id();
        }
    }

    pub(super) fn close_scope(&mut self) {
        let Some(scope) = self.scopes.open.pop() else { return };
        if self.scopes.open.is_empty() {
            self.resolve_exported_types(&scope);
        }
        let mut next = scope.last_binding;
        while let Some(id) = next {
            let declaration = self.scopes.declarations[id.index()];
            next = declaration.previous_in_scope;
            let Binding { name, kind, .. } = self.model[id];
            let in_head = matches!(kind, BindingKind::Parameter | BindingKind::Arguments);
            if self.names_a_type(kind) {
                self.take_type_references(id, scope.first);
            }
            if kind != BindingKind::Type {
                let first = if in_head { scope.first } else { scope.body };
                self.take_references(id, first);
                self.model.bindings[id].scope = (first, self.model.nodes.next_id());
                self.scopes.names[name.index()].visible = declaration.shadows;
            }
        }
    }

    fn names_a_type(&self, kind: BindingKind) -> bool {
        match kind {
            BindingKind::Type
            | BindingKind::Class
            | BindingKind::Import
            | BindingKind::Namespace => true,
            // JSDoc also names constructor functions and required classes.
            BindingKind::Var | BindingKind::Const | BindingKind::Function => {
                !self.model.is_typescript
            }
            _ => false,
        }
    }

    fn take_references(&mut self, id: BindingId, from: NodeId) {
        let binding = &mut self.model.bindings[id];
        let waiting = &mut self.scopes.names[binding.name.index()].waiting_value;
        binding.last_reference = waiting.map(|it| it.node).filter(|&node| node >= from);
        while let Some(Waiting { node, earlier }) = waiting.filter(|it| it.node >= from) {
            let Expr::Name { binding: resolved, previous, access, .. } =
                &mut self.model.nodes[node].expr
            else {
                return;
            };
            *resolved = Some(id);
            binding.reference_count += 1;
            binding.is_reassigned |= access.writes();
            *waiting = self.scopes.earlier[earlier as usize];
            *previous = previous.filter(|&earlier| earlier >= from);
        }
    }

    fn take_type_references(&mut self, id: BindingId, from: NodeId) {
        let waiting = &mut self.scopes.names[self.model[id].name.index()].waiting_type;
        while let Some(node) = waiting.filter(|&node| node >= from) {
            let Expr::Name { binding, previous, .. } = &mut self.model.nodes[node].expr else {
                return;
            };
            *binding = Some(id);
            *waiting = previous.take();
        }
    }

    /// `export { Name }` may name a type.
    fn resolve_exported_types(&mut self, outermost: &Scope) {
        let mut next = outermost.last_binding;
        while let Some(id) = next {
            next = self.scopes.declarations[id.index()].previous_in_scope;
            let Binding { name, kind, .. } = self.model[id];
            let state = self.scopes.names[name.index()];
            if kind == BindingKind::Type && state.visible.is_none() && self.model.is_typescript {
                let only_exported = self
                    .model
                    .reference_chain(state.waiting_value.map(|it| it.node))
                    .all(|node| matches!(self.model.access(node), Access::Export | Access::Type));
                if only_exported {
                    self.take_references(id, outermost.first);
                }
            }
        }
    }

    /// Keeps the references from `first` on away from the open scopes: all, or those that the
    /// scopes have no binding for.
    pub(super) fn detach_references(&mut self, first: NodeId, takes_all: bool) {
        for state in self.scopes.names.iter_mut().filter(|it| takes_all || it.visible.is_none()) {
            while let Some(Waiting { node, earlier }) =
                state.waiting_value.filter(|it| it.node >= first)
            {
                self.detached.push(node);
                state.waiting_value = self.scopes.earlier[earlier as usize];
            }
        }
    }

    pub(super) fn collect_free_names(&mut self) {
        let waiting = self.scopes.names.iter().enumerate();
        self.model.free_names = waiting
            .filter_map(|(index, state)| {
                Some((NameId::from_index(index), state.waiting_value?.node))
            })
            .collect();
        self.check_exports();
    }

    pub(super) fn reference(&mut self, ident: &ast::Ident, access: Access) -> NodeId {
        let name = self.intern(&ident.sym);
        self.named_reference(name, syntax::span(ident.span), access)
    }

    pub(super) fn named_reference(&mut self, name: NameId, span: Span, access: Access) -> NodeId {
        let node = self.model.nodes.next_id();
        let waiting = Waiting { node, earlier: self.scopes.earlier.len() as u32 };
        let earlier = self.scopes.names[name.index()].waiting_value.replace(waiting);
        self.scopes.earlier.push(earlier);
        let previous = earlier.map(|it| it.node);
        self.push(span, Expr::Name { name, binding: None, previous, access })
    }

    pub(super) fn type_reference(&mut self, name: NameId, span: Span) -> NodeId {
        let node = self.model.nodes.next_id();
        let previous = self.scopes.names[name.index()].waiting_type.replace(node);
        self.push(span, Expr::Name { name, binding: None, previous, access: Access::Type })
    }

    /// Declares `arguments` in the function being closed, if it is used there.
    pub(super) fn declare_arguments(&mut self, function: NodeId) {
        let Some(name) = self.scopes.arguments else { return };
        let depth = self.scopes.depth();
        let state = self.scopes.names[name.index()];
        let is_used = state.waiting_value.is_some_and(|it| it.node > function);
        if is_used && state.visible.is_none_or(|binding| self.scopes.depth_of(binding) < depth) {
            self.add_binding(
                name,
                Span::at(self.model[function].span.start),
                BindingKind::Arguments,
                depth,
            );
        }
    }

    pub(super) fn is_declared(&self, name: NameId) -> bool {
        self.scopes.names[name.index()].visible.is_some()
    }

    pub(super) fn declare_ident(&mut self, ident: &ast::Ident, kind: BindingKind) -> BindingId {
        let name = self.intern(&ident.sym);
        self.declare(name, syntax::span(ident.span), kind)
    }

    /// Declares a name, or returns the binding that the declaration adds to.
    pub(super) fn declare(&mut self, name: NameId, span: Span, kind: BindingKind) -> BindingId {
        let here = self.scopes.depth();
        if kind == BindingKind::Type {
            return self.declare_type(name, span);
        }
        let hoisted = matches!(kind, BindingKind::Var | BindingKind::HoistedFunction);
        let depth = if hoisted { self.scopes.open[here].hoists_to } else { here };
        let (mut same, mut conflict) = (None, false);
        for earlier in self.scopes.visible(name) {
            let declaration = self.scopes.declarations[earlier.index()];
            let earlier_depth = declaration.depth as usize;
            if earlier_depth < depth {
                // In `{ var x; let x }` the `var` passed through this block.
                conflict |= !hoisted
                    && self.model[earlier].kind == BindingKind::Var
                    && declaration.declared_in >= self.scopes.open[here].serial
                    && self.conflicts(earlier, kind, depth);
                break;
            }
            conflict |= self.conflicts(earlier, kind, earlier_depth);
            if earlier_depth == depth {
                same = Some(earlier);
                break;
            }
        }
        if kind == BindingKind::Parameter && same.is_some() && !conflict {
            self.repeated_parameter = Some((self.function, span));
        }
        if conflict {
            self.redeclared(name, span);
        }
        let id = same.unwrap_or_else(|| self.add_binding(name, span, kind, depth));
        if kind == BindingKind::Var {
            self.scopes.declarations[id.index()].declared_in = self.scopes.open[here].serial;
        }
        if self.model[id].kind == BindingKind::HoistedFunction
            && kind != BindingKind::HoistedFunction
        {
            self.model.bindings[id].kind = kind;
        }
        id
    }

    fn declare_type(&mut self, name: NameId, span: Span) -> BindingId {
        let depth = self.scopes.depth();
        let scope = self.scopes.open[depth].serial;
        if let Some(&merged) = self.scopes.types.get(&(name, scope)) {
            return merged;
        }
        let id = self.add_binding(name, span, BindingKind::Type, depth);
        self.scopes.types.insert((name, scope), id);
        id
    }

    /// Whether a declaration of this kind may not share a scope, at `depth`, with `earlier`.
    fn conflicts(&self, earlier: BindingId, kind: BindingKind, depth: usize) -> bool {
        use BindingKind::*;
        let scope = &self.scopes.open[depth];
        // The scripts of a page may be alternatives that a template chooses between.
        if self.scopes.script_start.is_some_and(|first| earlier < first) {
            return false;
        }
        let functions_are_lexical =
            scope.kind != ScopeKind::Function || (depth == 0 && self.scopes.is_module);
        match (self.model[earlier].kind, kind) {
            (HoistedFunction | Namespace | Arguments | Implied(_), _)
            | (_, HoistedFunction | Namespace) => false,
            (Parameter, Parameter) => {
                self.is_strict() || self.model[self.function].kind != FunctionKind::Plain
            }
            (Caught, Var) => self.model[earlier].init.is_some(),
            // TypeScript merges these: overloads, imported types, a class with its call signature.
            (Import | Function, _) | (_, Import | Function) if self.model.is_typescript => false,
            (Function, Function) => functions_are_lexical && self.is_strict(),
            (Function, Var) | (Var, Function) => functions_are_lexical,
            (Var | Parameter, Var) | (Parameter, Function) => false,
            _ => true,
        }
    }

    fn add_binding(
        &mut self,
        name: NameId,
        span: Span,
        kind: BindingKind,
        depth: usize,
    ) -> BindingId {
        let id = self.model.bindings.push(Binding {
            name,
            kind,
            span,
            function: self.function,
            init: None,
            annotation: None,
            last_reference: None,
            reference_count: 0,
            is_reassigned: false,
            is_top_level: depth == 0,
            is_ambient: false,
            is_type_parameter: false,
            scope: (self.scopes.open[depth].first, self.scopes.open[depth].first),
        });
        let mut shadows = None;
        if kind != BindingKind::Type {
            // A hoisted binding goes beneath those of the blocks that it rises out of.
            let scopes = &self.scopes;
            let inner =
                scopes.visible(name).take_while(|&other| scopes.depth_of(other) > depth).last();
            shadows = match inner {
                Some(inner) => self.scopes.declarations[inner.index()].shadows.replace(id),
                None => self.scopes.names[name.index()].visible.replace(id),
            };
        }
        let previous_in_scope = self.scopes.open[depth].last_binding.replace(id);
        self.scopes.declarations.push(Declaration {
            depth: depth as u32,
            shadows,
            previous_in_scope,
            declared_in: 0,
        });
        id
    }

    pub(super) fn is_in_block(&self) -> bool {
        self.scopes.open.last().is_some_and(|scope| scope.kind != ScopeKind::Function)
    }

    /// Gives a binding the value it is declared with. A second declaration assigns.
    pub(super) fn initialize(&mut self, id: BindingId, span: Span, value: NodeId) {
        let Binding { name, kind, init, .. } = self.model[id];
        self.place(value, DefinitionSite::Binding(id), Some((name, span)));
        if init.is_none() && (kind != BindingKind::Parameter || self.model[id].span == span) {
            self.model.bindings[id].init = Some(value);
            if let Expr::Name { name: other, .. } | Expr::Member { name: other, .. } =
                self.model[value].expr
                && other != name
            {
                self.model.aliases.push((other, id));
            }
            return;
        }
        let target = self.named_reference(name, span, Access::Write);
        self.written.push((target, self.function));
        self.push(span, Expr::Assign { op: AssignOp::Assign, target, value });
    }
}
