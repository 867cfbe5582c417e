//! What the code around one use of an undeclared name shows.

use super::file::SERVER_HOSTS;
use super::{MANY, spelling};
use crate::builtins::{self, Hosts};
use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::free::guards::is_commonjs;
use crate::rules::local_signs::{Absence, ReferenceSigns, Uses};
use crate::rules::rule::Context;
use crate::semantic::{
    Access, BindingId, BindingKind, CallKind, DefinitionSite, Expr, FunctionId, FunctionKind,
    Isolated, Model, NameId, NodeId, ObjectId, Property, PropertyKind, Realm, Usage,
};
use crate::syntax::Goal;

/// How many uses of a name are read to learn how it is used.
const USES_READ: usize = 32;
const MEMBERS_READ: usize = 512;

impl Uses {
    pub fn of(model: &Model, references: impl Iterator<Item = NodeId>) -> Self {
        let of_one = |node| match model.access(node) {
            Access::Call if model.call_of(node).is_some_and(|it| it.kind == CallKind::New) => {
                Self::NEW
            }
            Access::Call => Self::CALL,
            _ if model.member_after(node).is_some() => Self::MEMBER,
            _ => Self::VALUE,
        };
        references.take(USES_READ).map(of_one).collect()
    }
}

/// Holds what is the same for every use of one name.
pub struct SignReader<'c, 'a> {
    context: &'c Context<'a>,
    name: &'a str,
    count: usize,
    uses: Uses,
    is_in_one_function: bool,
    is_awaited: bool,
    is_node_module: bool,
    has_end_tags: bool,
    near: Vec<BindingId>,
    with_same_name: Vec<BindingId>,
    /// The functions whose `this` has a member of the name read or written.
    this_owners: Vec<FunctionId>,
    global: Option<&'a str>,
}

impl<'c, 'a> SignReader<'c, 'a> {
    /// The searches through the whole file are made only if `is_thorough`.
    pub fn new(context: &'c Context<'a>, id: NameId, is_thorough: bool) -> Self {
        let (model, name) = (context.model, &context.model[id]);
        let references =
            || model.free_references(id).filter(|&it| model.access(it) != Access::Type);
        let is_node_module = builtins::node_module(name).is_some_and(|module| {
            references().take(USES_READ).all(|node| match model.member_after(node) {
                Some(member) => {
                    model.last_name(member).is_some_and(|it| module.member(it).is_some())
                }
                None => model.access(node) == Access::Call && module.call().is_some(),
            })
        });
        let mut functions = references().take(USES_READ).map(|it| model.function_around(it));
        let first_function = functions.next().filter(|&it| it != FunctionId::TOP_LEVEL);
        let mut method_calls =
            references().take(USES_READ).filter_map(|it| model.call_of(model.member_after(it)?));
        let mut reader = Self {
            is_in_one_function: functions.all(|it| Some(it) == first_function)
                && first_function.is_some(),
            is_awaited: method_calls.any(|it| matches!(it.usage, Usage::Awaited(_))),
            context,
            name,
            count: references().count(),
            uses: Uses::of(model, references()),
            is_node_module,
            has_end_tags: context.parsed.has_jsx
                && (!is_thorough || context.text.contains(&format!("</{name}"))),
            near: Vec::new(),
            with_same_name: Vec::new(),
            this_owners: Vec::new(),
            global: None,
        };
        if !is_thorough {
            return reader;
        }
        reader.with_same_name = bindings_with_same_name(model, id);
        // `this.settings = settings` takes the name from somewhere else on purpose.
        if !references().take(USES_READ).any(|node| is_stored_under_own_name(model, node, id)) {
            reader.this_owners = this_owners(model, id);
        }
        if !reader.is_global_elsewhere() {
            reader.near = spelling::near_bindings(model, name);
            reader.near.truncate(USES_READ);
            let first_read = references().last().filter(|&it| !model.access(it).writes());
            reader.global = first_read.and_then(|it| spelling::global(context, it, name));
        }
        reader
    }

    pub fn read(&self, reference: NodeId) -> ReferenceSigns {
        let (model, name) = (self.context.model, self.name);
        let isolated = self.context.isolated_around(reference);
        // What is declared outside a function that is sent away is no use to it.
        let can_be_meant =
            |id: &BindingId| isolated.is_none_or(|it| model[*id].function >= it.function);
        let is_apart_from_module = model.is_apart_from_module(reference);
        let is_in_reach =
            |id: &BindingId| can_be_meant(id) && !(is_apart_from_module && model[*id].is_top_level);
        let near: Vec<_> = self.near.iter().copied().filter(is_in_reach).collect();
        let spelt = spelling::variable(model, &near, reference, name);
        let spelling = spelt.or(self.global.filter(|_| isolated.is_none())).map(|other| {
            let fix = rewrite(model, reference, other);
            (other.to_owned(), fix)
        });
        let span = model[reference].span;
        let declarations = self.with_same_name.iter().filter(|id| can_be_meant(id));
        let declarations = declarations.map(|&id| model[id].span);
        let member = format!("this.{name}");
        ReferenceSigns {
            count: self.count,
            uses: self.uses,
            is_in_one_function: self.is_in_one_function,
            registers_callback: registers_callback(model, reference),
            is_awaited: self.is_awaited,
            spelling,
            out_of_scope: declarations.min_by_key(|other| other.start.abs_diff(span.start)),
            member_of_this: self
                .is_member_of_this(reference)
                .then(|| rewrite(model, reference, &member)),
            is_node_module: self.is_node_module && !is_apart_from_module,
            has_end_tag: self.has_end_tags
                && self.context.text.get(..span.start as usize).is_some_and(|it| it.ends_with('<')),
            is_unreachable: model.is_unreachable(reference),
            is_on_instance: model.is_on_instance(reference),
            is_apart_from_module,
            is_decoded: self.context.depth > 0,
            other_host: self.absence(isolated),
            is_sent_away: isolated
                .is_some_and(|it| !matches!(it.realm, Realm::Eval(_) | Realm::Global)),
        }
    }

    fn is_global_elsewhere(&self) -> bool {
        builtins::is_global_on(self.name, Hosts::MODERN)
            || is_commonjs(self.name)
            || builtins::replacement(self.name, self.context.environment.hosts).is_some()
    }

    fn absence(&self, isolated: Option<&Isolated>) -> Option<Absence> {
        let Context { model, environment, settings, .. } = *self.context;
        if environment.withdraws(self.name) {
            return Some(Absence::Certain);
        }
        let is_too_new = builtins::is_global_on(self.name, environment.hosts);
        // A script that works with a page throughout has most likely set up a simulated one.
        let may_simulate_page = !settings.declares_any_host()
            && environment.hosts.intersects(SERVER_HOSTS)
            && self.count >= MANY;
        let is_certain = environment.is_stated && !may_simulate_page
            || is_too_new && environment.listed_level.is_some()
            || isolated.is_some_and(|it| matches!(it.realm, Realm::Other(_)) && !it.is_guess)
            || is_commonjs(self.name) && model.goal() == Goal::Module && !self.is_compiled();
        self.is_global_elsewhere().then_some(if is_certain {
            Absence::Certain
        } else {
            Absence::Inferred
        })
    }

    /// A compiler or a bundler may turn a module into CommonJS before it runs.
    fn is_compiled(&self) -> bool {
        self.context.model.is_typescript() || self.context.settings.is_bundled()
    }

    fn is_member_of_this(&self, reference: NodeId) -> bool {
        let model = self.context.model;
        let is_arrow = |&id: &FunctionId| model[id].kind == FunctionKind::Arrow;
        let mut around = model.function_chain(model.function_around(reference));
        let Some(owner) = around.find(|id| !is_arrow(id)).filter(|&it| it != FunctionId::TOP_LEVEL)
        else {
            return false;
        };
        let site = model[owner].site;
        let is_listed = |object: ObjectId, is_static| {
            let mut properties = model[model[object].properties].iter().take(MEMBERS_READ);
            properties.any(|it: &Property| {
                it.is_static == is_static && it.name.is_some_and(|key| &model[key] == self.name)
            })
        };
        // A method may well wrap a global function of its own name.
        let is_wrapper = model[owner].name.is_some_and(|(own, _)| &model[own] == self.name);
        let is_member = match site {
            _ if self.this_owners.iter().any(|&other| share_this(model, owner, other)) => true,
            DefinitionSite::Member(object) => self.uses == Uses::CALL && is_listed(object, false),
            DefinitionSite::Static(object) => is_listed(object, true),
            _ => false,
        };
        is_member && !is_wrapper
    }
}

fn registers_callback(model: &Model, callee: NodeId) -> bool {
    model.call_of(callee).is_some_and(|call| {
        let mut arguments = model[call.arguments].iter();
        call.function == FunctionId::TOP_LEVEL
            && call.usage == Usage::Statement
            && arguments.any(|&it| matches!(model[it].expr, Expr::Function(_)))
    })
}

/// The variables of this name in other scopes, apart from those that only stand for the global.
fn bindings_with_same_name(model: &Model, name: NameId) -> Vec<BindingId> {
    let stands_for_global = |id: BindingId| {
        let is_of_wrapper = model[id].kind == BindingKind::Parameter
            && model.sole_call(model[id].function).is_some();
        let source = model[id].init.and_then(|init| model.native_path(init));
        is_of_wrapper || source.is_some_and(|path| path.segments() == [&model[name]])
    };
    let named = model.bindings().filter(|(_, it)| {
        it.name == name && !matches!(it.kind, BindingKind::Type | BindingKind::Implied(_))
    });
    let found: Vec<_> = named.map(|(id, _)| id).take(USES_READ).collect();
    if found.iter().any(|&id| stands_for_global(id)) { Vec::new() } else { found }
}

fn this_owners(model: &Model, name: NameId) -> Vec<FunctionId> {
    let owners = model.nodes().filter_map(|(_, node)| match node.expr {
        Expr::Member { object, name: key, .. } if key == name => match model[object].expr {
            Expr::This(owner) => Some(owner),
            _ => None,
        },
        _ => None,
    });
    owners.take(USES_READ).collect()
}

/// Whether two functions are one, or methods of one class or of one component's options.
fn share_this(model: &Model, one: FunctionId, other: FunctionId) -> bool {
    let holder = |function: FunctionId| match model[function].site {
        DefinitionSite::Member(object) => match model[object].site {
            DefinitionSite::Member(outer) => Some(outer),
            _ => Some(object),
        },
        _ => None,
    };
    one == other || holder(one).is_some_and(|object| holder(other) == Some(object))
}

fn is_stored_under_own_name(model: &Model, reference: NodeId, name: NameId) -> bool {
    let chain = std::iter::successors(Some(reference), |&node| {
        model.member_after(node).or_else(|| Some(model.call_of(node)?.node))
    });
    let value = chain.take(USES_READ).last().unwrap_or(reference);
    match model.parent(value).map(|parent| model[parent].expr) {
        Some(Expr::Assign { target, .. }) if target != reference => {
            model.last_name(target) == Some(&model[name])
        }
        _ => property_holding(model, reference).is_some_and(|it| it.name == Some(name)),
    }
}

fn property_holding(model: &Model, value: NodeId) -> Option<&Property> {
    let Expr::Object(object) = model[model.parent(value)?].expr else { return None };
    let mut properties = model[model[object].properties].iter();
    properties.find(|it| it.value == value && it.kind != PropertyKind::Spread)
}

/// Puts `text` in a name's place. A shorthand property keeps its key.
fn rewrite(model: &Model, reference: NodeId, text: &str) -> Fix {
    let span = model[reference].span;
    let key = property_holding(model, reference).filter(|it| it.key == span).and_then(|it| it.name);
    let written = key.map_or_else(|| text.to_owned(), |key| format!("{}: {text}", &model[key]));
    Fix::new(Safety::Unsafe, format!("Change to `{text}`"), [Edit::replace(span, written)])
}
