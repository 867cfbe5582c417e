//! Values that come from a library, by the tables in `data/libraries`.

use super::Inference;
use super::at::At;
use super::value::{CallSite, Cause, Certainty, Lazy, LibraryItem, LibraryValue, Meaning, Value};
use crate::builtins::Shape;
use crate::knowledge::{Export, Package, Returns};
use crate::semantic::{CallId, ImportStyle, NameId, guesses};

impl<'m> Inference<'m> {
    pub(super) fn library_module(&mut self, specifier: At<'m, NameId>) -> Option<Value<'m>> {
        let (exports, only) = Package::imported_as(specifier.get())?;
        let module = LibraryValue {
            item: LibraryItem::Object(exports),
            import: Some(specifier),
            type_arguments: &[],
        };
        match only {
            Some(name) => Some(self.exported(exports.member(name)?, &module, Certainty::Exact)),
            None => Some(self.library(module, Certainty::Exact)),
        }
    }

    /// Only its name says that it is the library's, so it is never exact.
    pub(super) fn library_global(&mut self, name: &str) -> Option<Value<'m>> {
        let export = Export::global(name)?;
        let owner = LibraryValue {
            item: LibraryItem::Object(export.owner()),
            import: None,
            type_arguments: &[],
        };
        Some(self.exported(export, &owner, Certainty::Replaceable))
    }

    pub(super) fn library_member(
        &mut self,
        owner: &'m LibraryValue<'m>,
        certainty: Certainty,
        name: &'m str,
        meaning: Meaning,
    ) -> Value<'m> {
        let LibraryItem::Object(api) = owner.item else {
            return if name == "default" {
                Value::Library(owner, certainty)
            } else {
                Value::Unknown(Cause::Table)
            };
        };
        if let Some(named) =
            api.package().api(name).filter(|_| api.is_module() && meaning == Meaning::Type)
        {
            return self
                .library(LibraryValue { item: LibraryItem::Object(named), ..*owner }, certainty);
        }
        match (api.member(name).filter(|_| meaning == Meaning::Value), owner.import) {
            (Some(export), _) => self.exported(export, owner, certainty),
            _ if name == "default" => Value::Library(owner, certainty),
            _ if let Some(base) = api.builtin_base() => self.lookup(Value::of(base), name, meaning),
            (None, None) => Value::Unknown(Cause::Table),
            // The package's own declarations know what the table leaves out.
            (None, Some(specifier)) => {
                let module = self.declared_module(specifier, ImportStyle::Import);
                if api.is_module() {
                    return Some(self.imported_name(module, name, meaning))
                        .filter(|&it| it != Value::Absent)
                        .unwrap_or(Value::Opaque(Cause::Import));
                }
                let named = self.imported_name(module, api.name(), Meaning::Type);
                let instance = self.instantiated(named, owner.type_arguments);
                let member = self.lookup(self.replaceable(instance), name, meaning);
                self.never_absent(member)
            }
        }
    }

    fn exported(
        &mut self,
        export: Export,
        owner: &LibraryValue<'m>,
        certainty: Certainty,
    ) -> Value<'m> {
        match export.is_function {
            true => self
                .library(LibraryValue { item: LibraryItem::Function(export), ..*owner }, certainty),
            false => self.described(export, export.returns(), owner, certainty),
        }
    }

    pub(super) fn library_result(
        &mut self,
        export: Export,
        callee: Value<'m>,
        site: CallSite<'m>,
    ) -> Value<'m> {
        let Value::Library(owner, certainty) = callee else { return Value::Unknown(Cause::Table) };
        let model = site.call.model();
        match export.returns() {
            Returns::Promise(_)
                if export.takes_callback_instead()
                    && guesses::takes_callback(model, site.call.get()) =>
            {
                Value::Unknown(Cause::Table)
            }
            Returns::Argument(index) => {
                let argument = self.argument_at(site, index);
                self.replaceable(argument)
            }
            Returns::ResultOfArgument(index) => {
                let callback = self.argument_at(site, index);
                let result = self.results_of(callback);
                self.replaceable(result)
            }
            returns => match self.described(export, returns, owner, certainty) {
                Value::Library(made, certainty) => {
                    let given =
                        self.deferred(site.call.with(model.type_arguments(site.call.get())));
                    Value::Library(self.with_type_arguments(made, &given), certainty)
                }
                other => other,
            },
        }
    }

    /// What a row says that a callback gets.
    pub(super) fn passed_by_library(
        &mut self,
        passed: Option<Returns>,
        export: Export,
        callee: Value<'m>,
    ) -> Value<'m> {
        match (passed, callee.known()) {
            (Some(passed), Some(Value::Library(owner, certainty))) => {
                self.described(export, passed, owner, certainty)
            }
            _ => Value::Unknown(Cause::Parameter),
        }
    }

    fn described(
        &mut self,
        export: Export,
        returns: Returns,
        owner: &LibraryValue<'m>,
        certainty: Certainty,
    ) -> Value<'m> {
        let (shape, held) = match returns {
            Returns::Void => return Value::Void,
            Returns::Builtin(shape) => return Value::of(shape),
            Returns::Api(api) => {
                return self.library(
                    LibraryValue { item: LibraryItem::Object(api), type_arguments: &[], ..*owner },
                    certainty,
                );
            }
            Returns::TypeArgument(index)
                if let Some(&argument) = owner.type_arguments.get(index) =>
            {
                let value = self.force(argument);
                return self.replaceable(value);
            }
            Returns::Promise(held) => (Shape::PROMISE, held),
            Returns::Array(held) => (Shape::ARRAY, held),
            _ => return Value::Unknown(Cause::Table),
        };
        let held = self.described(export, export.resolve(held), owner, certainty);
        self.container(shape, &[Lazy::Known(held)])
    }

    pub(super) fn with_type_arguments(
        &self,
        value: &LibraryValue<'m>,
        arguments: &[Lazy<'m>],
    ) -> &'m LibraryValue<'m> {
        self.arena.alloc(LibraryValue { type_arguments: self.type_arguments(arguments), ..*value })
    }

    fn library(&self, value: LibraryValue<'m>, certainty: Certainty) -> Value<'m> {
        Value::Library(self.arena.alloc(value), certainty)
    }

    /// Whether a call is a test's assertion or a link in one: by its library's table, or by its names.
    pub fn is_assertion(&mut self, call: At<'m, CallId>) -> bool {
        match self.callee(call).export() {
            Some(export) => export.asserts(),
            None => guesses::is_named_like_assertion(call.model(), call.get().callee),
        }
    }
}
