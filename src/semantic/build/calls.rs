//! Lowers calls, and notes where the functions passed to them go.

use swc_ecma_ast as ast;

use super::Builder;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax;

impl Builder<'_> {
    pub(super) fn call(&mut self, call: &mut ast::CallExpr, usage: Usage) -> NodeId {
        let (callee, kind) = match &mut call.callee {
            ast::Callee::Expr(callee) => (self.accessed(callee, Access::Call), CallKind::Plain),
            ast::Callee::Super(word) => {
                let callee = self.node(word.span, Expr::Super(self.this));
                self.super_calls.push(callee);
                (callee, CallKind::Plain)
            }
            ast::Callee::Import(word) => {
                self.feature(Feature::DynamicImport, word.span);
                (self.node(word.span, Expr::Unknown), CallKind::Import)
            }
        };
        self.call_type_arguments(callee, call.type_args.as_deref());
        self.finish_call(call.span, callee, &mut call.args, kind, usage)
    }

    pub(super) fn finish_call(
        &mut self,
        span: swc_common::Span,
        callee: NodeId,
        arguments: &mut [ast::ExprOrSpread],
        kind: CallKind,
        usage: Usage,
    ) -> NodeId {
        let list = self.model.node_lists.open();
        for argument in arguments {
            self.item(argument);
        }
        self.push_call(span, callee, list, kind, usage)
    }

    pub(super) fn push_call(
        &mut self,
        span: swc_common::Span,
        callee: NodeId,
        arguments: ListStart,
        kind: CallKind,
        usage: Usage,
    ) -> NodeId {
        let arguments = self.model.node_lists.close(arguments);
        let node = self.model.nodes.next_id();
        let previous_with_name = match self.model[callee].expr {
            Expr::Name { name, .. } | Expr::Member { name, .. } => {
                self.model.last_call[name.index()].replace(self.model.calls.next_id())
            }
            _ => None,
        };
        let call = Call {
            node,
            callee,
            arguments,
            previous_with_name,
            function: self.function,
            kind,
            usage,
            starts_statement: false,
            tests_types: false,
        };
        let id = self.model.calls.push(call);
        for index in 0..self.model[arguments].len() {
            self.place(self.model[arguments][index], DefinitionSite::Argument(id), None);
        }
        let invoked = match self.model[callee].expr {
            Expr::Member { object, name, .. } if self.model.names.is(name, "call") => object,
            _ => callee,
        };
        self.place(invoked, DefinitionSite::Invoked(id), None);
        self.drop_callback_result(id);
        self.node(span, Expr::Call(id))
    }

    /// In `list.forEach((item) => call(item))` nothing receives what the arrow returns.
    fn drop_callback_result(&mut self, call: CallId) {
        let model = &self.model;
        if let [callback] = model[model[call].arguments]
            && let Expr::Function(arrow) = model[callback].expr
            && matches!(model[model[call].callee].expr, Expr::Member { name, .. } if model.names.is(name, "forEach"))
            && !model[arrow].flags.contains(FunctionFlags::ASYNC)
            && let [returned] = model[model[arrow].returns]
            && let Expr::Call(inner) = model[returned].expr
            && model[returned].span.end == model[callback].span.end
        {
            self.model.calls[inner].usage = Usage::Dropped;
        }
    }

    /// Adds an argument or array element to the open list.
    pub(super) fn item(&mut self, item: &mut ast::ExprOrSpread) {
        let mut node = self.value(&mut item.expr);
        if let Some(dots) = item.spread {
            self.feature(Feature::Spread, dots);
            let span = Span::new(syntax::span(dots).start, self.model[node].span.end);
            node = self.push(span, Expr::Spread(node));
        }
        self.model.node_lists.push(node);
    }
}
