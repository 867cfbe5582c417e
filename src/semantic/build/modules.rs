//! Lowers imports, exports and TypeScript's namespaces.

use rustc_hash::FxHashSet;
use swc_common::Spanned;
use swc_ecma_ast as ast;

use super::Builder;
use super::scopes::ScopeKind;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax::{self, Goal, Role};

/// What `export` adds to.
#[derive(Clone, Copy)]
pub enum ExportTarget {
    File,
    /// In an ambient namespace everything is exported.
    Namespace {
        binding: BindingId,
        is_ambient: bool,
    },
    /// `declare global`
    Global,
    /// `declare module 'name'` that adds to another module.
    Elsewhere,
}

impl Builder<'_> {
    pub(super) fn module_items(&mut self, items: Vec<ast::ModuleItem>) {
        let exports_all = matches!(
            self.export_target,
            ExportTarget::Global | ExportTarget::Namespace { is_ambient: true, .. }
        );
        for item in items {
            match item {
                ast::ModuleItem::Stmt(ast::Stmt::Decl(mut declaration)) if exports_all => {
                    self.export_declaration(declaration.span(), &mut declaration);
                }
                ast::ModuleItem::Stmt(mut statement) => self.statement(&mut statement),
                ast::ModuleItem::ModuleDecl(mut declaration) => {
                    self.module_declaration(&mut declaration)
                }
            }
        }
    }

    fn module_declaration(&mut self, declaration: &mut ast::ModuleDecl) {
        use ast::ModuleDecl as Decl;
        let span = declaration.span();
        if matches!(self.export_target, ExportTarget::File) {
            self.feature(Feature::Module, span);
        }
        match declaration {
            Decl::Import(import) => self.import(import),
            Decl::ExportDecl(export) => self.export_declaration(span, &mut export.decl),
            Decl::ExportNamed(export) => self.export_list(export),
            Decl::ExportDefaultDecl(export) => self.export_default_declaration(export),
            Decl::ExportDefaultExpr(export) => {
                let doc = self.doc_before(span);
                let value = self.exported_value(&mut export.expr);
                doc.and_then(|doc| self.document(doc, value));
                self.export_default(span, value);
            }
            Decl::ExportAll(export) => {
                let specifier = self.intern_string(&export.src.value);
                if matches!(self.export_target, ExportTarget::File) {
                    self.model.exports.stars.push(specifier);
                }
            }
            Decl::TsExportAssignment(export) => {
                let value = self.exported_value(&mut export.expr);
                match self.export_target {
                    ExportTarget::File => self.model.exports.whole = Some(value),
                    _ => {
                        let name = self.intern(WHOLE_EXPORT);
                        self.export(name, value);
                    }
                }
            }
            Decl::TsImportEquals(import) => {
                let value = match &import.module_ref {
                    ast::TsModuleRef::TsExternalModuleRef(module) => {
                        self.imported(&module.expr, Imported::Required, span)
                    }
                    ast::TsModuleRef::TsEntityName(name) => self.entity_name(name, false),
                };
                let binding = self.declare_import(&import.id, value);
                if import.is_export {
                    self.export_binding(binding);
                }
            }
            // `export as namespace X` makes a library a global.
            Decl::TsNamespaceExport(export) => {
                let name = self.intern(&export.id.sym);
                self.model.ambient_globals.push(name);
            }
        }
    }

    fn import(&mut self, import: &ast::ImportDecl) {
        if let Some(attributes) = &import.with {
            self.feature(Feature::ImportAttributes, attributes.span);
        }
        for specifier in &import.specifiers {
            let what = match specifier {
                ast::ImportSpecifier::Namespace(_) => Imported::Namespace,
                ast::ImportSpecifier::Default(_) => Imported::Named(self.intern("default")),
                ast::ImportSpecifier::Named(named) => Imported::Named(match &named.imported {
                    Some(name) => self.intern(&name.atom()),
                    None => self.intern(&named.local.sym),
                }),
            };
            let value = self.imported(&import.src, what, specifier.span());
            self.declare_import(specifier.local(), value);
        }
    }

    pub(super) fn imported(
        &mut self,
        source: &ast::Str,
        what: Imported,
        span: swc_common::Span,
    ) -> NodeId {
        let specifier = self.intern_string(&source.value);
        let import = self.model.imports.push(Import { specifier, what });
        self.node(span, Expr::Import(import))
    }

    fn declare_import(&mut self, local: &ast::Ident, value: NodeId) -> BindingId {
        let binding = self.declare_ident(local, BindingKind::Import);
        self.initialize(binding, syntax::span(local.span), value);
        binding
    }

    fn export_declaration(&mut self, span: swc_common::Span, declaration: &mut ast::Decl) {
        let doc = self.doc_before(span);
        let names = declared_names(declaration);
        let is_type = matches!(declaration, ast::Decl::TsInterface(_) | ast::Decl::TsTypeAlias(_));
        self.declaration(declaration, doc);
        for ident in names {
            let (name, span) = (self.intern(&ident.sym), syntax::span(ident.span));
            let value = if is_type {
                self.type_reference(name, span)
            } else {
                self.named_reference(name, span, Access::Export)
            };
            self.export(name, value);
        }
    }

    fn export_binding(&mut self, binding: BindingId) {
        let Binding { name, span, .. } = self.model[binding];
        let value = self.named_reference(name, span, Access::Export);
        self.export(name, value);
    }

    fn export_list(&mut self, export: &ast::NamedExport) {
        for specifier in &export.specifiers {
            let span = specifier.span();
            let (exported, value) = match (specifier, &export.src) {
                (ast::ExportSpecifier::Named(named), source) => {
                    let original = self.intern(&named.orig.atom());
                    let value = match source {
                        Some(source) => self.imported(source, Imported::Named(original), span),
                        None => self.named_reference(
                            original,
                            syntax::span(named.orig.span()),
                            Access::Export,
                        ),
                    };
                    (
                        named.exported.as_ref().map_or(original, |name| self.intern(&name.atom())),
                        value,
                    )
                }
                (ast::ExportSpecifier::Namespace(all), Some(source)) => {
                    self.feature(Feature::NamespaceExport, all.span);
                    (
                        self.intern(&all.name.atom()),
                        self.imported(source, Imported::Namespace, span),
                    )
                }
                (ast::ExportSpecifier::Default(default), Some(source)) => {
                    let original = Imported::Named(self.intern("default"));
                    (self.intern(&default.exported.sym), self.imported(source, original, span))
                }
                _ => continue,
            };
            if export.src.is_none() {
                self.listed_exports.push(value);
            }
            self.export(exported, value);
        }
    }

    fn export_default_declaration(&mut self, export: &mut ast::ExportDefaultDecl) {
        let doc = self.doc_before(export.span);
        let value = match &mut export.decl {
            ast::DefaultDecl::Fn(ast::FnExpr { ident: Some(ident), function }) => {
                self.function_declaration(ident, function)
            }
            ast::DefaultDecl::Fn(anonymous) => self.function_expression(anonymous),
            ast::DefaultDecl::Class(ast::ClassExpr { ident: Some(ident), class }) => {
                self.class_declaration(ident, class)
            }
            ast::DefaultDecl::Class(anonymous) => self.class_expression(anonymous),
            ast::DefaultDecl::TsInterfaceDecl(interface) => {
                self.interface(interface);
                let name = self.intern(&interface.id.sym);
                self.type_reference(name, syntax::span(interface.id.span))
            }
        };
        doc.and_then(|doc| self.document(doc, value));
        self.export_default(export.span, value);
    }

    fn exported_value(&mut self, value: &mut ast::Expr) -> NodeId {
        match value {
            ast::Expr::Ident(ident) => self.reference(ident, Access::Export),
            _ => self.value(value),
        }
    }

    fn export_default(&mut self, span: swc_common::Span, value: NodeId) {
        let name = self.intern("default");
        if let Expr::Function(function) = self.model[value].expr {
            let start = syntax::span(span).start;
            self.model.functions[function]
                .name
                .get_or_insert((name, Span::new(start, start + "export".len() as u32)));
        }
        self.export(name, value);
    }

    fn export(&mut self, name: NameId, value: NodeId) {
        match self.export_target {
            ExportTarget::File => self.model.exports.named.push((name, value)),
            ExportTarget::Global => {
                self.model.ambient_values.push((name, value));
                if self.model.access(value) != Access::Type {
                    self.model.ambient_globals.push(name);
                }
            }
            ExportTarget::Namespace { binding, .. } => {
                self.model.namespace_members.push((binding, name, value));
            }
            ExportTarget::Elsewhere => {}
        }
    }

    /// TypeScript merges declarations and Svelte exports from its markup, so both are let off.
    pub(super) fn check_exports(&mut self) {
        if self.model.is_typescript || self.role != Role::Plain {
            return;
        }
        let mut seen = FxHashSet::default();
        for (name, value) in self.model.exports.named.clone() {
            if self.model.access(value) != Access::Type && !seen.insert(name) {
                self.error(
                    self.model[value].span,
                    format!("`{}` is exported twice", &self.model[name]),
                );
            }
        }
        for value in std::mem::take(&mut self.listed_exports) {
            if let Some(name) = self.model.global_name(value) {
                let message = format!("`{name}` is exported, but this file does not declare it");
                self.error(self.model[value].span, message);
            }
        }
    }

    pub(super) fn namespace(&mut self, namespace: &mut ast::TsModuleDecl) {
        let outer = self.export_target;
        let is_ambient = namespace.declare
            || !matches!(
                outer,
                ExportTarget::File | ExportTarget::Namespace { is_ambient: false, .. }
            );
        self.export_target = match &namespace.id {
            _ if namespace.global => ExportTarget::Global,
            ast::TsModuleName::Str(name) if self.model.goal() == Goal::Script => {
                // The quotes keep it apart from every variable.
                let quoted = self.intern(&format!("'{}'", name.value.to_string_lossy()));
                let binding = self.declare(quoted, syntax::span(name.span), BindingKind::Namespace);
                let specifier = self.intern_string(&name.value);
                self.model.bindings[binding].is_top_level = false;
                self.model.declared_modules.push((specifier, binding));
                ExportTarget::Namespace { binding, is_ambient: true }
            }
            ast::TsModuleName::Str(_) => ExportTarget::Elsewhere,
            ast::TsModuleName::Ident(ident) => ExportTarget::Namespace {
                binding: self.declare_ident(ident, BindingKind::Namespace),
                is_ambient,
            },
        };
        if let Some(body) = namespace.body.take() {
            self.namespace_body(body, is_ambient);
        }
        self.export_target = outer;
    }

    fn namespace_body(&mut self, body: ast::TsNamespaceBody, is_ambient: bool) {
        let outer = self.region;
        self.open_scope(ScopeKind::Function);
        match body {
            ast::TsNamespaceBody::TsModuleBlock(block) => self.module_items(block.body),
            ast::TsNamespaceBody::TsNamespaceDecl(inner) => {
                let binding = self.declare_ident(&inner.id, BindingKind::Namespace);
                self.export_binding(binding);
                self.export_target = ExportTarget::Namespace { binding, is_ambient };
                self.namespace_body(*inner.body, is_ambient);
            }
        }
        self.close_scope();
        self.close_regions(outer);
    }
}

fn declared_names(declaration: &ast::Decl) -> Vec<ast::Ident> {
    use ast::Decl;
    let ident = match declaration {
        Decl::Var(variables) => {
            return variables
                .decls
                .iter()
                .flat_map(|it| super::patterns::bound_names(&it.name))
                .collect();
        }
        Decl::Fn(it) => &it.ident,
        Decl::Class(it) => &it.ident,
        Decl::TsInterface(it) => &it.id,
        Decl::TsTypeAlias(it) => &it.id,
        Decl::TsEnum(it) => &it.id,
        Decl::TsModule(it) => {
            return it.id.as_ident().filter(|_| !it.global).cloned().into_iter().collect();
        }
        Decl::Using(_) => return Vec::new(),
    };
    vec![ident.clone()]
}
