//! What a rule is, what it is given, and what it gives back.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::deferred::{DeferredDiagnostic, DeferredMember, Supply, Unless};
use super::local_signs::{FileSigns, LocalSigns};
use super::test_code::TestCode;
use crate::builtins::{ClassIndex, Hosts, Shape};
use crate::config::{Environment, Settings};
use crate::diagnostic::{Diagnostic, Evidence, RuleInfo};
use crate::semantic::infer::{At, Callee, Inference, Program, Target, Value};
use crate::semantic::{
    Call, CallId, FunctionId, Isolated, Java, JavaSources, Model, Module, NameId, NodeId, Patch,
    isolated_functions,
};
use crate::source::Span;
use crate::syntax::Parsed;

pub struct Rule {
    pub info: RuleInfo,
    /// Rules a file out cheaply, so that the hooks cost it nothing.
    pub applies: fn(&Context) -> bool,
    pub hooks: &'static [Hook],
}

pub fn always(_: &Context) -> bool {
    true
}

#[derive(Clone, Copy)]
pub enum Hook {
    /// Once, for a rule that reads one of the model's lists.
    File(fn(&Context, &mut Findings)),
    /// Each name that the file uses without declaring it.
    FreeName(fn(&Context, NameId, &mut Findings)),
    Call(fn(&Context, &Call, &mut Findings)),
    /// Each property with a constant name that is read or written.
    Member(fn(&Context, NodeId, &mut Findings)),
    /// Each use of a binary operator, and each `case`.
    Binary(fn(&Context, NodeId, &mut Findings)),
    /// Each regular expression literal, with its pattern and flags.
    Regex(fn(&Context, NodeId, &str, &str, &mut Findings)),
    /// Each string literal and piece of a template.
    String(fn(&Context, NodeId, &str, &mut Findings)),
    /// Each call whose result is dropped. It runs after linking, and `applies` is not asked.
    DroppedCall(LinkedCheck),
    /// Likewise, each call whose result is needed and that may give nothing.
    UsedCall(LinkedCheck),
    /// Likewise, each call that is awaited and whose settled value is dropped.
    AwaitedCall(LinkedCheck),
    /// Likewise, once.
    LinkedFile(for<'m> fn(&LinkedFile<'_, 'm>, &mut Inference<'m>, &mut Findings)),
}

/// A file whose imports can be followed. Its text is no longer at hand.
#[derive(Clone, Copy)]
pub struct LinkedFile<'a, 'm> {
    pub module: &'m Module,
    pub model: &'m Model,
    pub settings: &'a Settings,
    pub test_code: &'a TestCode<'a>,
}

impl<'a, 'm> LinkedFile<'a, 'm> {
    pub fn at<T>(&self, id: T) -> At<'m, T> {
        At { module: self.module, id }
    }

    pub fn trace(&self, id: CallId, inference: &mut Inference<'m>) -> LinkedCall<'a, 'm> {
        let (Self { model, settings, test_code, .. }, at) = (*self, self.at(id));
        LinkedCall { model, settings, test_code, at, call: at.get(), callee: inference.callee(at) }
    }
}

pub type LinkedCheck = for<'m> fn(&LinkedCall<'_, 'm>, &mut Inference<'m>, &mut Findings);

/// A call whose callee has been traced, into other files if need be.
pub struct LinkedCall<'a, 'm> {
    pub model: &'m Model,
    pub settings: &'a Settings,
    pub test_code: &'a TestCode<'a>,
    pub at: At<'m, CallId>,
    pub call: &'m Call,
    pub callee: Callee<'m>,
}

impl<'m> LinkedCall<'_, 'm> {
    /// The function of the project that runs: the callee, or a class's constructor.
    pub fn function(&self) -> Option<At<'m, FunctionId>> {
        match self.callee.target {
            Target::Function(function, _) => Some(function),
            Target::Class(class, _) => Some(class.with(class.get().constructor?)),
            _ => None,
        }
    }

    /// Whether the callee matches one of a setting's patterns.
    pub fn is_listed_in(&self, patterns: &[String]) -> bool {
        patterns.iter().any(|pattern| self.model.matches_pattern(self.call.callee, pattern))
    }
}

/// A label for a finding in `user`, on a place in that file or another.
pub fn evidence(user: &Module, place: At<Span>, message: impl Into<String>) -> Evidence {
    let file = (!place.is_in(user)).then(|| place.module.path.clone());
    Evidence { file, span: place.id, message: message.into() }
}

/// One file, as the rules are given it.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub module: &'a Module,
    pub text: &'a str,
    pub parsed: &'a Parsed,
    pub settings: &'a Settings,
    pub environment: &'a Environment,
    pub java_sources: &'a dyn JavaSources,
}

/// A file, with the facts that several rules need, each worked out at most once.
pub struct Context<'a> {
    pub module: &'a Module,
    pub model: &'a Model,
    pub text: &'a str,
    pub parsed: &'a Parsed,
    pub settings: &'a Settings,
    pub environment: &'a Environment,
    pub java_sources: &'a dyn JavaSources,
    pub test_code: TestCode<'a>,
    /// How many times the code was decoded out of other code.
    pub depth: u8,
    program: &'a Program<'a>,
    patches: OnceCell<Vec<Patch>>,
    isolated: OnceCell<Vec<Isolated>>,
    java: OnceCell<Java<'a>>,
    inference: RefCell<Inference<'a>>,
    provided: OnceCell<FxHashSet<Cow<'a, str>>>,
    pub(super) file_signs: OnceCell<Arc<FileSigns>>,
}

impl<'a> Context<'a> {
    pub fn new(
        File { module, text, parsed, settings, environment, java_sources }: File<'a>,
        program: &'a Program<'a>,
    ) -> Self {
        let (patches, isolated, java, provided, file_signs) = Default::default();
        let is_on_jvm = Hosts::JVM.includes(environment.hosts);
        Self {
            module,
            model: &module.model,
            text,
            parsed,
            settings,
            environment,
            java_sources,
            test_code: TestCode::new(module, settings),
            depth: 0,
            patches,
            isolated,
            java,
            inference: RefCell::new(Inference::new(program).with_node_modules(!is_on_jvm)),
            program,
            provided,
            file_signs,
        }
    }

    pub fn patches(&self) -> &[Patch] {
        self.patches.get_or_init(|| {
            self.model.patches(self.environment.hosts, self.environment.level, self.isolated())
        })
    }

    pub fn isolated(&self) -> &[Isolated] {
        self.isolated.get_or_init(|| {
            isolated_functions(
                self.module,
                &self.settings.isolated,
                &mut self.inference.borrow_mut(),
            )
        })
    }

    pub fn java(&self) -> &Java<'a> {
        self.java.get_or_init(|| Java::new(self.module, self.program))
    }

    /// The classes of the project's own `.java` files, which are read when this is first asked.
    pub fn project_classes(&self) -> &'a ClassIndex {
        self.java_sources.classes(&self.settings.root)
    }

    /// What this file alone shows about a value.
    pub fn value(&self, node: NodeId) -> Value<'a> {
        self.inference.borrow_mut().value(At { module: self.module, id: node }).defined()
    }

    pub fn is_assertion(&self, call: &Call) -> bool {
        let at = self.model.call_id(call).map(|id| At { module: self.module, id });
        at.is_some_and(|at| self.inference.borrow_mut().is_assertion(at))
    }

    pub fn shape(&self, node: NodeId) -> Option<Shape> {
        self.value(node).shape()
    }

    /// Whether the file brings a name into being by other means than a declaration in scope.
    pub fn provides(&self, name: &str) -> bool {
        self.defines_indirectly(name) || self.model.may_import_class(name)
    }

    /// Like [`Self::provides`], without the names that `importPackage` may supply.
    pub fn defines_indirectly(&self, name: &str) -> bool {
        let model = self.model;
        let provided = self.provided.get_or_init(|| {
            let elements = self.parsed.element_names.iter().map(|name| name.as_str().into());
            model.provided_names().chain(elements).collect()
        });
        provided.contains(name)
    }

    /// The innermost isolated function around a node.
    pub fn isolated_around(&self, node: NodeId) -> Option<&Isolated> {
        self.model.isolated_around(self.isolated(), node)
    }
}

/// Collects findings, and gives each the level that the settings ask for.
pub struct Findings<'a> {
    settings: &'a Settings,
    checked: Checked,
}

#[derive(Default)]
pub struct Checked {
    pub diagnostics: Vec<Diagnostic>,
    pub deferred: Vec<DeferredDiagnostic>,
    pub deferred_members: Vec<DeferredMember>,
}

impl<'a> Findings<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self { settings, checked: Checked::default() }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.checked.diagnostics.extend(self.settings.levelled(diagnostic));
    }

    pub fn report_unless(&mut self, unless: Unless, diagnostic: Diagnostic) {
        let defer = |diagnostic| DeferredDiagnostic { unless, diagnostic, signs: None };
        self.checked.deferred.extend(self.settings.levelled(diagnostic).map(defer));
    }

    pub fn report_unless_supplied(&mut self, name: &str, supply: Supply, diagnostic: Diagnostic) {
        let defer = |diagnostic| DeferredMember { name: name.to_owned(), supply, diagnostic };
        self.checked.deferred_members.extend(self.settings.levelled(diagnostic).map(defer));
    }

    /// The settings' level is applied once the signs have been weighed.
    pub fn weigh_unless(&mut self, unless: Unless, signs: LocalSigns, diagnostic: Diagnostic) {
        self.checked.deferred.push(DeferredDiagnostic { unless, diagnostic, signs: Some(signs) });
    }

    pub fn finish(self) -> Checked {
        self.checked
    }
}
