//! The one walk over a syntax tree, which lowers it to a [`Model`].
//!
//! The walk consumes the tree. Each statement is freed as soon as it is lowered, while it is still
//! in the processor's cache.

mod calls;
mod classes;
mod control;
mod doc_comments;
mod doc_types;
mod early_errors;
mod expressions;
mod flow;
mod functions;
mod implied;
mod markup;
mod modules;
mod patterns;
mod private_names;
mod scopes;
mod signatures;
mod statements;
mod types;

use swc_atoms::Wtf8Atom;
use swc_ecma_ast as ast;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use self::flow::{Exit, Jump};
use self::private_names::PrivateNames;
use self::scopes::{ScopeKind, Scopes};
use super::model::*;
use crate::source::Span;
use crate::syntax::{self, Comment, Goal, Parsed, Role, Script, SyntaxError};

/// Real code has about one node in this many bytes, or fewer.
const BYTES_PER_NODE: usize = 8;
/// Likewise for calls, bindings, regions and distinct names.
const BYTES_PER_ITEM: usize = 64;
/// The model of a larger file grows bit by bit, into the memory that its tree gives up.
const MOST_BYTES_PLANNED: usize = 200 << 10;

/// How many of the parser's errors a new one is compared with, so as not to repeat it.
const ERRORS_COMPARED: usize = 64;

impl Model {
    /// Takes the scripts out of `parsed`, and adds the early errors that need scopes to its errors.
    pub fn build(parsed: &mut Parsed, text: &str) -> Self {
        let mut builder = Builder::new(text, &parsed.comments);
        let scripts = std::mem::take(&mut parsed.scripts);
        builder.model.is_typescript = scripts.iter().any(|script| script.typescript);
        let is_template = scripts.iter().any(|script| script.is_template);
        builder.file(scripts);
        builder.model.is_complete =
            parsed.is_complete && !is_template && !parsed.has_unread_template;
        builder.model.exports.named.sort_by_key(|&(name, _)| name);
        builder.model.type_arguments.sort_by_key(|&(callee, _)| callee);
        builder.model.bare_statements.sort_unstable();
        builder.model.index_places();
        builder.model.index_assignments(&builder.written);
        builder.resolve_implied_names(parsed);
        let Builder { mut model, errors, .. } = builder;
        for error in errors {
            if parsed
                .errors
                .iter()
                .take(ERRORS_COMPARED)
                .all(|known| known.span.start != error.span.start)
            {
                parsed.errors.push(error);
            }
        }
        model.shrink();
        model
    }
}

struct Builder<'a> {
    model: Model,
    text: &'a str,
    /// The comments that the walk has not passed yet.
    comments: &'a [Comment],
    errors: Vec<SyntaxError>,
    scopes: Scopes,

    private_names: PrivateNames,
    function: FunctionId,
    /// The function whose `this` is in effect.
    this: FunctionId,
    region: Option<RegionId>,
    /// The operands of `return` in the functions that are open.
    returns: Vec<NodeId>,
    /// The block being lowered, if control can get there.
    exit: Exit,
    /// Whether the body being lowered has had a `return`.
    has_return: bool,
    jumps: Vec<Jump>,
    /// The variables that are assigned to, each with the function that does it.
    written: Vec<(NodeId, FunctionId)>,
    /// The expression of the last expression statement.
    dropped: Option<NodeId>,
    /// The references in `export { ... }`.
    listed_exports: Vec<NodeId>,
    /// The callee of each `super()`.
    super_calls: Vec<NodeId>,
    /// The latest parameter with the name of an earlier one, which only sloppy code may have.
    repeated_parameter: Option<(FunctionId, Span)>,
    role: Role,
    /// The references that the top level must not resolve, or that may mean something implied.
    detached: Vec<NodeId>,
    /// The first node of the scripts of an Astro component, until the last of them is lowered.
    first_client_node: Option<NodeId>,
    export_target: modules::ExportTarget,
}

impl<'a> Builder<'a> {
    fn new(text: &'a str, comments: &'a [Comment]) -> Self {
        let mut model = Model::default();
        let bytes = text.len().min(MOST_BYTES_PLANNED);
        model.nodes.reserve(bytes / BYTES_PER_NODE);
        model.calls.reserve(bytes / BYTES_PER_ITEM);
        model.bindings.reserve(bytes / BYTES_PER_ITEM);
        model.regions.reserve(bytes / BYTES_PER_ITEM);
        model.blocks.reserve(2 * bytes / BYTES_PER_ITEM);
        let names = bytes / BYTES_PER_ITEM;
        model.names = Names::with_capacity(names);
        model.last_call.reserve(names);
        Self {
            model,
            text,
            comments,
            errors: Vec::new(),
            scopes: Scopes::with_capacity(names),

            private_names: PrivateNames::default(),
            function: FunctionId::TOP_LEVEL,
            this: FunctionId::TOP_LEVEL,
            region: None,
            returns: Vec::new(),
            exit: None,
            has_return: false,
            jumps: Vec::new(),
            written: Vec::new(),
            dropped: None,
            listed_exports: Vec::new(),
            super_calls: Vec::new(),
            repeated_parameter: None,
            role: Role::Plain,
            detached: Vec::new(),
            first_client_node: None,
            export_target: modules::ExportTarget::File,
        }
    }

    fn file(&mut self, scripts: Vec<Script>) {
        let whole = Span::new(0, self.text.len() as u32);
        let top_level = self.open_function(whole, FunctionKind::TopLevel, FunctionFlags::empty());
        self.doc_declarations();
        // The scripts of a page share the outermost scope, but each module there has its own.
        let is_page = scripts.len() > 1
            && scripts.iter().all(|it| matches!(it.role, Role::Plain | Role::Handlers));
        let has_setup = scripts.iter().any(|script| script.role == Role::VueSetup);
        for mut script in scripts {
            self.role = script.role;
            self.model.is_svelte |=
                matches!(script.role, Role::Svelte | Role::SvelteModule | Role::SvelteMarkup);
            let known_errors = self.errors.len();
            script.stack.provide(|| match script.role {
                Role::Client => self.client_script(&mut script),
                role if role.is_markup() => self.markup(&mut script, has_setup),
                _ => self.script(&mut script, is_page),
            });
            if script.is_template || script.role.is_markup() {
                self.errors.truncate(known_errors);
            }
        }
        self.end_client_scripts();
        self.close_function(top_level);
        self.collect_free_names();
        self.check_super_calls();
    }

    fn script(&mut self, script: &mut Script, is_one_of_many: bool) {
        if self.model.goal != Some(Goal::Script) {
            self.model.goal = Some(script.goal);
        }
        let own_scope = is_one_of_many && script.goal == Goal::Module;
        if own_scope {
            self.open_scope(ScopeKind::Function);
        }
        self.program(script);
        if own_scope {
            self.close_scope();
        }
    }

    fn program(&mut self, script: &mut Script) {
        self.scopes.start_script(self.model.bindings.next_id(), script.goal);
        self.set_flag(FunctionFlags::STRICT, script.goal == Goal::Module);
        // A page's later scripts run although an earlier one throws.
        if self.exit.is_none() {
            self.start_entry_block();
        }
        let outer = self.region;
        match &mut script.program {
            ast::Program::Module(module) => self.module_items(std::mem::take(&mut module.body)),
            ast::Program::Script(script) => self.body(&mut script.body),
        }
        self.close_regions(outer);
    }

    fn push(&mut self, span: Span, expr: Expr) -> NodeId {
        self.model.nodes.push(Node { span, expr })
    }

    fn node(&mut self, span: swc_common::Span, expr: Expr) -> NodeId {
        self.push(syntax::span(span), expr)
    }

    /// Lowers an expression that a statement takes as a whole.
    fn root(&mut self, expression: &mut ast::Expr, usage: Usage, role: NodeRole) -> NodeId {
        let node = self.expression(expression, usage);
        // A destructuring assignment stands for its value, which its targets have taken.
        if expression.unwrap_parens().as_assign().is_none_or(|it| it.left.is_simple()) {
            self.model.set_role(node, role);
        }
        node
    }

    fn intern(&mut self, text: &str) -> NameId {
        let (name, is_new) = self.model.names.intern(text);
        if is_new {
            self.scopes.add_name(text);
            self.model.last_call.push(None);
        }
        name
    }

    fn intern_string(&mut self, value: &Wtf8Atom) -> NameId {
        self.intern(&value.to_string_lossy())
    }

    fn feature(&mut self, feature: Feature, span: swc_common::Span) {
        self.model.features.push((feature, syntax::span(span)));
    }

    fn error(&mut self, span: Span, message: String) {
        self.errors.push(SyntaxError { span, message });
    }

    fn set_flag(&mut self, flag: FunctionFlags, on: bool) {
        self.model.functions[self.function].flags.set(flag, on);
    }

    fn is_strict(&self) -> bool {
        self.model[self.function].flags.contains(FunctionFlags::STRICT)
    }

    /// Opens a region, and returns what to pass to [`Self::close_regions`] to end it.
    fn open_region(&mut self, kind: RegionKind) -> Option<RegionId> {
        let first = self.model.nodes.next_id();
        let region = Region {
            first,
            end: first,
            parent: self.region,
            outlived_by: self.region,
            function: self.function,
            kind,
        };
        self.region.replace(self.model.regions.push(region))
    }

    fn open_guard(&mut self, test: NodeId, holds: bool) -> Option<RegionId> {
        self.open_region(RegionKind::Guard(Condition { test, holds }))
    }

    /// Ends every region opened since `outer` was the innermost.
    fn close_regions(&mut self, outer: Option<RegionId>) {
        let end = self.model.nodes.next_id();
        while let Some(id) = self.region.filter(|_| self.region != outer) {
            let region = &mut self.model.regions[id];
            (region.end, region.outlived_by) = (end, outer);
            self.region = region.parent;
        }
    }

    /// Records where a function or object that `node` creates is put, and the name it gets there.
    fn place(&mut self, node: NodeId, site: DefinitionSite, name: Option<(NameId, Span)>) {
        let (known_site, known_name) = match self.model[node].expr {
            Expr::Function(id) => {
                let function = &mut self.model.functions[id];
                (&mut function.site, &mut function.name)
            }
            Expr::Object(id) => {
                let object = &mut self.model.objects[id];
                (&mut object.site, &mut object.name)
            }
            _ => return,
        };
        *known_site = site;
        *known_name = known_name.or(name);
    }
}

/// The parts of the tree that the model does not describe are searched for the parts that it does.
impl VisitMut for Builder<'_> {
    fn visit_mut_stmt(&mut self, statement: &mut ast::Stmt) {
        self.statement(statement);
    }

    fn visit_mut_expr(&mut self, expression: &mut ast::Expr) {
        self.value(expression);
    }

    fn visit_mut_decorator(&mut self, decorator: &mut ast::Decorator) {
        self.feature(Feature::Decorator, decorator.span);
        self.value(&mut decorator.expr);
    }

    fn visit_mut_jsx_opening_element(&mut self, element: &mut ast::JSXOpeningElement) {
        self.jsx_name(&element.name);
        element.attrs.visit_mut_with(self);
    }

    fn visit_mut_jsx_element_child(&mut self, child: &mut ast::JSXElementChild) {
        match child {
            ast::JSXElementChild::JSXExprContainer(ast::JSXExprContainer {
                expr: ast::JSXExpr::Expr(shown),
                ..
            }) => _ = self.root(shown, Usage::Used, NodeRole::Rendered),
            _ => child.visit_mut_children_with(self),
        }
    }

    fn visit_mut_ts_type(&mut self, _: &mut ast::TsType) {}
}
