//! Which files use which, with each name followed to the file that defines it.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Item, UseTree};

/// The segments of a path, as written or from the crate's root.
type Path = Vec<String>;

/// The members of one folder that all reach each other through imports.
pub struct Cycle {
    pub folder: String,
    /// Each import among them, as `a -> b (one name that a uses)`.
    pub imports: Vec<String>,
}

/// Takes each file's code under its path in `src` without the extension, such as `cli/mod`.
pub fn cycles<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Vec<Cycle> {
    let krate = Crate(files.into_iter().map(|(name, code)| Module::read(name, code)).collect());
    let mut folders = BTreeMap::<String, Graph>::new();
    for (user, module) in &krate.0 {
        for path in &module.paths {
            let Some(definer) = krate.resolve(user, path, false, 0) else { continue };
            // Between a module and one inside it there is no such place, and so no edge.
            if let Some(fork) = user.iter().zip(&definer).position(|(a, b)| a != b) {
                let graph = folders.entry(user[..fork].join("/")).or_default();
                let edge = (user[fork].clone(), definer[fork].clone());
                graph.0.entry(edge).or_insert_with(|| path.join("::"));
            }
        }
    }
    folders.iter().flat_map(|(folder, graph)| graph.cycles(folder)).collect()
}

/// The imports between one folder's members, each with an example.
#[derive(Default)]
struct Graph(BTreeMap<(String, String), String>);

impl Graph {
    fn cycles(&self, folder: &str) -> Vec<Cycle> {
        // The members of a cycle all reach the same set, which tells one cycle from another.
        let mut cycles = BTreeMap::<_, Vec<_>>::new();
        for ((from, to), example) in &self.0 {
            let reached = self.reached_from(to);
            if reached.contains(from.as_str()) {
                cycles.entry(reached).or_default().push(format!("{from} -> {to} ({example})"));
            }
        }
        cycles.into_values().map(|imports| Cycle { folder: folder.to_owned(), imports }).collect()
    }

    fn reached_from<'a>(&'a self, start: &'a str) -> BTreeSet<&'a str> {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(member) = pending.pop() {
            if reached.insert(member) {
                pending.extend(self.0.keys().filter(|it| it.0 == member).map(|it| it.1.as_str()));
            }
        }
        reached
    }
}

struct Crate(BTreeMap<Path, Module>);

/// Modules may glob-import each other, so following a name needs a bound.
const MOST_HOPS: usize = 6;

impl Crate {
    /// The module that `path` names or that defines it. Other crates and local names have none.
    fn resolve(&self, from: &Path, path: &[String], is_module: bool, hops: usize) -> Option<Path> {
        let mut module = from.clone();
        for (index, name) in path.iter().enumerate() {
            match name.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ => {
                    let is_prefix = is_module || index + 1 < path.len();
                    let find = |is_prefix| self.look_up(&module, name, is_prefix, hops);
                    // A path may end in a module, as in `use super::sibling`.
                    let Some(found) = find(is_prefix).or_else(|| find(index > 0)) else {
                        // What generated code defines belongs to the module that includes it.
                        return (index > 0).then_some(module);
                    };
                    // Anything but a module ends the search, as in `Type::method`.
                    if found.last() != Some(name) || !is_prefix {
                        return Some(found);
                    }
                    module = found;
                }
            }
        }
        Some(module)
    }

    /// A function or a variable may have the name of a module, so only a prefix finds a module.
    fn look_up(&self, path: &Path, name: &String, is_prefix: bool, hops: usize) -> Option<Path> {
        let module = self.0.get(path).filter(|_| hops < MOST_HOPS)?;
        let child = Some([path, std::slice::from_ref(name)].concat());
        let child = child.filter(|child| is_prefix && self.0.contains_key(child));
        let in_glob = |glob: &Path| {
            // The glob's own first segment is not looked for in that glob.
            let source = (glob[0] != *name).then(|| self.resolve(path, glob, true, hops + 1))??;
            self.look_up(&source, name, is_prefix, hops + 1)
        };
        child
            .or_else(|| module.defined.contains(name).then(|| path.clone()))
            .or_else(|| self.resolve(path, module.imported.get(name)?, is_prefix, hops + 1))
            .or_else(|| module.globs.iter().find_map(in_glob))
    }
}

/// One file, without its unit tests.
#[derive(Default)]
struct Module {
    defined: BTreeSet<String>,
    imported: BTreeMap<String, Path>,
    globs: Vec<Path>,
    /// The paths that it mentions, in imports and in code.
    paths: BTreeSet<Path>,
}

impl Module {
    fn read(name: &str, code: &str) -> (Path, Self) {
        let mut module = Self::default();
        module.visit_file(&syn::parse_file(code).unwrap_or_else(|error| panic!("{name}: {error}")));
        let segments = name.split('/').filter(|&part| part != "mod" && name != "lib");
        (segments.map(str::to_owned).collect(), module)
    }

    fn read_use(&mut self, tree: &UseTree, mut path: Path) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.read_use(&step.tree, path);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.read_use(tree, path.clone()));
            }
            UseTree::Glob(_) => {
                self.globs.push(path.clone());
                self.paths.insert(path);
                return;
            }
            UseTree::Name(it) => (&it.ident, None),
            UseTree::Rename(it) => (&it.ident, Some(it.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        self.imported.insert(alias.unwrap_or_else(|| path[path.len() - 1].clone()), path.clone());
        self.paths.insert(path);
    }

    /// A macro's input has no fixed grammar, so paths and definitions are read from its tokens.
    fn read_tokens(&mut self, tokens: TokenStream) {
        let (mut path, mut colons) = (Path::new(), 0);
        for token in tokens {
            match token {
                TokenTree::Punct(mark) if mark.as_char() == ':' => colons += 1,
                TokenTree::Ident(name) => {
                    if matches!(&path[..], [keyword] if keyword == "enum" || keyword == "struct") {
                        self.defined.insert(name.to_string());
                    }
                    if std::mem::take(&mut colons) != 2 {
                        self.paths.insert(std::mem::take(&mut path));
                    }
                    path.push(name.to_string());
                }
                other => {
                    self.paths.insert(std::mem::take(&mut path));
                    colons = 0;
                    if let TokenTree::Group(group) = other {
                        self.read_tokens(group.stream());
                    }
                }
            }
        }
        self.paths.insert(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let name = match item {
            Item::Mod(it) if it.ident == "tests" => return,
            Item::Use(it) => return self.read_use(&it.tree, Path::new()),
            Item::Const(it) => Some(&it.ident),
            Item::Enum(it) => Some(&it.ident),
            Item::Fn(it) => Some(&it.sig.ident),
            Item::Static(it) => Some(&it.ident),
            Item::Struct(it) => Some(&it.ident),
            Item::Trait(it) => Some(&it.ident),
            Item::Type(it) => Some(&it.ident),
            _ => None,
        };
        self.defined.extend(name.map(ToString::to_string));
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.insert(path.segments.iter().map(|it| it.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.read_tokens(call.tokens.clone());
    }
}
