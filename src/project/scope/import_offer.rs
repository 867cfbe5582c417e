//! Finds the import that a project's other files use for a name, and spells it for one more file.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use super::usage::Usage;
use crate::project::Project;
use crate::rules::{ImportOffer, Uses};
use crate::source::{normalize, relative};

/// How many of the files nearest to the user of the name are compared.
const IMPORTERS_READ: usize = 24;

/// An import, whichever way it is spelt.
#[derive(PartialEq, Eq)]
struct Source<'a> {
    module: PathBuf,
    export: Option<&'a str>,
}

/// There is no offer unless nearly all of the importers agree, and use the name as `user` does.
pub(super) fn agreed_import(
    project: &Project,
    user: &Path,
    name: &str,
    uses: Uses,
    Usage { importers, exporters, .. }: &Usage,
) -> Option<ImportOffer> {
    let shared_depth = |path: &Path| path.iter().zip(user).take_while(|(a, b)| a == b).count();
    let place = importers.partition_point(|&(path, _)| path < user);
    let around = importers[place.saturating_sub(IMPORTERS_READ)..].iter().take(2 * IMPORTERS_READ);
    let mut nearest: Vec<_> = around.copied().filter(|&(it, _)| it != user).collect();
    nearest.sort_by_key(|&(path, _)| (Reverse(shared_depth(path)), path));
    nearest.truncate(IMPORTERS_READ);
    let sources: Vec<_> =
        nearest.iter().map(|&(path, it)| source(project, path, &it.import)).collect();
    let (&(importer, example), chosen) = nearest.first().zip(sources.first())?;
    let agreeing = || nearest.iter().zip(&sources).filter(|(_, source)| *source == chosen);
    let their_uses: Uses = agreeing().map(|((_, imported), _)| imported.uses).collect();
    // What others only call is no module to take members from, and a module is no plain value.
    let is_used_alike = uses.intersects(their_uses)
        || (uses | their_uses).contains(Uses::VALUE) && their_uses != Uses::MEMBER;
    // Another module has as good a claim, unless the chosen one may pass on that one's export.
    let may_pass_on = chosen.module.is_absolute() && chosen.export == Some(name);
    let resolve = |stem: &str| {
        project.resolver.resolve(user, &format!("./{stem}"), example.import.style, false)
    };
    let siblings = [resolve(name), resolve(&name.to_lowercase())];
    let mut rivals = exporters.iter().copied().chain(siblings.into_iter().flatten());
    let is_contested = !may_pass_on && rivals.any(|rival| rival != chosen.module && rival != user);
    // `Card.jsx` imports `styles` from `Card.module.css`, and each other file from its own.
    let is_companion = chosen.module.parent() == importer.parent()
        && chosen.module.file_prefix() == importer.file_prefix()
        && chosen.export.is_none_or(|export| export == "default")
        && agreeing().count() == 1;
    if agreeing().count() * 10 < nearest.len() * 9
        || !is_used_alike
        || is_companion
        || is_contested
        || chosen.module == user
    {
        return None;
    }
    let mut offer = example.import.clone();
    if offer.specifier.starts_with('.') {
        let path = relative(&normalize(&importer.with_file_name(&offer.specifier)), user.parent()?);
        let is_marked = path == "." || path == ".." || path.starts_with("../");
        offer.specifier = if is_marked { path } else { format!("./{path}") };
        // `..` may have become the name of a folder that a file beside it also has.
        return (source(project, user, &offer) == *chosen).then_some(offer);
    }
    Some(offer)
}

fn source<'a>(project: &Project, importer: &Path, import: &'a ImportOffer) -> Source<'a> {
    let specifier = &import.specifier;
    let module = match project.resolver.resolve(importer, specifier, import.style, false) {
        Some(file) => file.to_owned(),
        None if specifier.starts_with('.') => normalize(&importer.with_file_name(specifier)),
        None => specifier.trim_start_matches("node:").into(),
    };
    Source { module, export: import.export.as_deref() }
}
