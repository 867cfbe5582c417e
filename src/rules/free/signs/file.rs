//! What a file as a whole shows about who may give it globals.

use std::sync::Arc;

use crate::builtins::{self, Host, Hosts};
use crate::knowledge::{PAGE_GLOBALS, STANDARD_SCHEMES};
use crate::rules::free::guards;
use crate::rules::local_signs::{FileSigns, ImportSite, LocalSigns, ReferenceSigns};
use crate::rules::rule::Context;
use crate::semantic::Model;
use crate::source::FileKind;
use crate::syntax::Goal;

/// These give every file a scope of its own.
pub(super) const SERVER_HOSTS: Hosts = Hosts::of(&[Host::Node, Host::Deno, Host::Bun]);
const STANDARD_HOSTS: Hosts = Hosts::of(&[
    Host::Node,
    Host::Deno,
    Host::Bun,
    Host::Browser,
    Host::Worker,
    Host::Ie8,
    Host::None,
]);

impl Context<'_> {
    pub fn file_signs(&self) -> &Arc<FileSigns> {
        self.file_signs.get_or_init(|| Arc::new(FileSigns::of(self)))
    }

    pub fn local_signs(&self, reference: ReferenceSigns) -> LocalSigns {
        LocalSigns { file: Arc::clone(self.file_signs()), reference }
    }
}

impl FileSigns {
    pub fn of(context: &Context) -> Self {
        let Context { model, settings, environment, .. } = *context;
        let path = &context.module.path;
        let is_markup = FileKind::of(path).is_some_and(FileKind::is_markup);
        // A top-level `await` or a package's `type` alone shows no habit of importing.
        let is_module = !model.is_classic_script()
            && (model.goal() != Goal::Module || model.has_module_syntax() || is_markup);
        let is_for_page = environment.hosts.contains(Host::Browser)
            && (PAGE_GLOBALS.iter().any(|name| model.uses_global(name))
                || is_markup
                || matches!(FileKind::of(path), Some(FileKind::Jsx | FileKind::Tsx))
                || settings.is_client_file(path));
        let is_commonjs = is_module && model.goal() != Goal::Module && !settings.is_bundled();
        let uses_node = model.imported_specifiers().any(|it| builtins::node_module(it).is_some());
        let configured = model.free_names().filter(|&name| settings.declares_global(&model[name]));
        let is_of_framework = |name: &str| {
            !guards::is_commonjs(name)
                && environment.global(name).is_some_and(|it| !it.builtin && !it.declared)
        };
        Self {
            is_module,
            is_program: SERVER_HOSTS.includes(environment.hosts)
                || !is_for_page && (is_commonjs || uses_node),
            is_for_page,
            is_userscript: environment.is_userscript,
            adds_script: adds_script(model),
            has_special_host: !STANDARD_HOSTS.includes(environment.hosts)
                || model.imported_specifiers().any(is_from_host),
            has_automatic_imports: settings.has_automatic_imports(),
            has_type_checker: model.is_typescript() && settings.has_type_checker(),
            uses_framework: model.free_names().any(|name| is_of_framework(&model[name])),
            is_test: context.test_code.is_test(),
            lists_globals: model.free_names().any(|name| environment.lists(&model[name])),
            configured: configured.map(|name| model[name].to_owned()).collect(),
            import_site: ImportSite::find(context),
        }
    }
}

fn adds_script(model: &Model) -> bool {
    model.calls_named(&["createElement", "getScript", "loadScript"]).any(|(call, name)| {
        name != "createElement"
            || model.argument(call, 0).and_then(|tag| model.string(tag)) == Some("script")
    })
}

/// `gi://Gtk` has a scheme that no standard host knows.
fn is_from_host(specifier: &str) -> bool {
    specifier.split_once(':').is_some_and(|(scheme, _)| !STANDARD_SCHEMES.has(scheme))
}
