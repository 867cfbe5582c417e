//! One use of an undeclared name, with the signs that it is a slip and those that a host has it.

use super::{MANY, ProjectSigns};
use crate::knowledge::PAGE_LIBRARIES;
use crate::rules::local_signs::{FileSigns, ReferenceSigns, Uses};
use crate::words::{Likeness, likeness, words_of};

/// A name that this many times more files declare than use undeclared is one of their own.
const DECLARED_PER_SLIP: usize = 4;

pub(super) struct Case<'a> {
    pub name: &'a str,
    pub file: &'a FileSigns,
    pub here: &'a ReferenceSigns,
    pub project: &'a ProjectSigns,
}

/// The signs of a slip.
impl Case<'_> {
    /// One of the mistakes that are errors wherever the code runs.
    pub fn is_plain_slip(&self) -> bool {
        self.is_mistyped()
            || self.here.out_of_scope.is_some()
            || self.here.member_of_this.is_some()
            || self.lacks_import()
                && !self.file.has_automatic_imports
                && !self.is_imported_automatically()
    }

    pub fn looks_like_slip(&self) -> bool {
        let ProjectSigns { local_in, resembles, .. } = self.project;
        let is_everyday_variable = self.starts_lowercase() && *local_in > 0;
        !self.is_widespread()
            && (self.is_plain_slip()
                || self.here.spelling.is_some()
                || resembles.is_some()
                || is_everyday_variable && !self.is_imported_automatically()
                || self.may_lack_import())
    }

    /// Enough to overrule [`Self::has_faint_host`]. A module uses few globals, so there any sign of a
    /// slip is enough.
    pub fn is_likely_slip(&self) -> bool {
        self.file.is_module && self.looks_like_slip()
            || self.is_half_renamed()
            || self.is_local_of_other_file()
    }

    /// Many files use it undeclared, and yet it may be the same slip in each.
    pub fn may_be_common_slip(&self) -> bool {
        let is_mostly_a_variable =
            self.starts_lowercase() && self.project.local_in * 2 >= self.project.files;
        self.is_mistyped()
            || self.may_lack_import()
            || self.lacks_import() && !self.is_imported_automatically()
            || is_mostly_a_variable
                && !self.is_provided_somewhere()
                && !self.is_imported_automatically()
    }

    pub fn lacks_import(&self) -> bool {
        let can_import =
            self.file.is_module && !self.here.is_sent_away && !self.here.is_apart_from_module;
        can_import && self.project.imported_in > 0
            || self.here.is_node_module && (can_import || !self.file.is_for_page)
    }

    /// A module of the project exports it.
    fn may_lack_import(&self) -> bool {
        self.project.is_exported && self.file.is_module && !self.is_imported_automatically()
    }

    fn is_mistyped(&self) -> bool {
        let is_mistyped = |other: &str| likeness(self.name, other) == Likeness::Mistyped;
        self.here.spelling.as_ref().is_some_and(|(other, _)| is_mistyped(other))
            || self.project.resembles.as_deref().is_some_and(is_mistyped)
    }

    /// A name of several words is seldom near another by chance.
    fn is_half_renamed(&self) -> bool {
        let is_variant = |other: &str| {
            let (words, others) =
                (Vec::from_iter(words_of(self.name)), Vec::from_iter(words_of(other)));
            let is_form_of = |(a, b): (&&str, &&str)| a.starts_with(b) || b.starts_with(a);
            words.len() > 1
                && words.len() == others.len()
                && words.iter().zip(&others).all(is_form_of)
        };
        self.here.spelling.as_ref().is_some_and(|(other, _)| is_variant(other))
    }

    /// A name of several words is seldom both a host's and some other function's own.
    fn is_local_of_other_file(&self) -> bool {
        self.project.local_in > 0 && self.project.files == 1 && self.is_named_like_variable()
    }

    /// A few modules each forget a common variable, or a program keeps getting one name wrong.
    fn is_repeated_slip(&self) -> bool {
        self.is_everyday_in_module() && self.here.count < MANY
            || self.file.is_program && self.project.files == 1 && self.here.spelling.is_some()
    }
}

/// The signs of a host.
impl Case<'_> {
    /// Many files use it, and they are not just a few that forgot what the rest declare.
    pub fn is_widespread(&self) -> bool {
        let ProjectSigns { files, local_in, imported_in, .. } = *self.project;
        let can_be_forgotten = self.file.is_module && !self.is_imported_automatically();
        let is_forgotten =
            local_in + imported_in >= files * DECLARED_PER_SLIP || self.here.is_node_module;
        files >= MANY && !(can_be_forgotten && is_forgotten)
    }

    /// Code that jsvet cannot follow names it, and it is no slip by the look of it.
    pub fn is_likely_defined(&self) -> bool {
        let is_used_all_over =
            self.project.files >= MANY || self.has_many_uses() && !self.here.is_in_one_function;
        self.project.is_declared_in_text
            || self.project.may_be_in_library
                && !self.is_mistyped()
                && (!self.starts_lowercase() || is_used_all_over)
    }

    /// Many templates use it, so a plugin puts it on every component.
    pub fn is_from_plugin(&self) -> bool {
        self.here.is_on_instance
            && self.here.other_host.is_none()
            && self.is_widespread()
            && !self.may_be_common_slip()
    }

    pub fn may_be_handed_over(&self) -> bool {
        !self.here.is_on_instance && !self.lacks_import()
    }

    /// Something is known to give some code this very name.
    pub fn is_provided_somewhere(&self) -> bool {
        self.project.is_leaked && !self.is_everyday() || self.is_declared_somewhere()
    }

    pub fn is_declared_somewhere(&self) -> bool {
        let may_be_on_page = !self.file.is_program;
        self.project.is_defined_apart && may_be_on_page && !self.is_everyday_in_module()
            || self.project.is_declared_in_text
            || self.project.is_expected && !self.lacks_import() && self.project.local_in < MANY
            || PAGE_LIBRARIES.has(self.name) && may_be_on_page
    }

    pub fn is_imported_automatically(&self) -> bool {
        let ProjectSigns { is_exported, imported_in, may_be_set_by_key, .. } = *self.project;
        self.file.has_automatic_imports && (is_exported || imported_in > 0)
            || may_be_set_by_key && is_exported && imported_in < MANY
    }

    /// Only a plain slip outweighs these.
    pub fn has_firm_host(&self) -> bool {
        self.has_many_uses() && !self.is_repeated_slip()
            || self.is_provided_somewhere()
            || self.file.is_userscript
            || self.here.is_sent_away
            || self.file.has_special_host
            || self.file.adds_script && !self.is_everyday_value()
            || self.file.has_automatic_imports && !self.is_everyday_in_module()
            || self.is_imported_automatically()
            || self.here.other_host.is_some()
    }

    pub fn has_faint_host(&self) -> bool {
        let is_missing_from_list = self.file.lists_globals && self.is_named_like_variable();
        // A framework's globals are objects and functions.
        let is_class = self.here.uses == Uses::NEW;
        self.file.is_for_page && !self.project.is_on_known_pages && !is_missing_from_list
            || self.project.may_be_in_library && !self.is_everyday_value()
            || self.project.is_defined_apart
            || self.project.may_be_set_by_key
            || self.file.has_type_checker && !is_missing_from_list
            || self.file.uses_framework && !is_missing_from_list && !is_class
            || self.file.is_test
            || self.here.is_on_instance
            || self.is_object_of_loose_script()
            || self.here.registers_callback && !self.file.is_for_page
            || self.is_named_like_build_constant()
    }

    /// A lone name in small letters may still be a slip, whatever hosts the file. In a module so
    /// may any name that could have been imported.
    pub fn is_surely_from_host(&self) -> bool {
        if self.file.is_module && !self.file.has_special_host && !self.here.is_sent_away {
            let ProjectSigns { is_defined_apart, is_declared_in_text, is_expected, .. } =
                *self.project;
            return is_defined_apart
                || is_declared_in_text
                || is_expected
                || self.is_imported_automatically()
                || self.is_named_like_build_constant()
                || self.here.other_host.is_some();
        }
        self.has_many_uses()
            || !self.starts_lowercase()
            || self.is_provided_somewhere()
            || self.is_imported_automatically()
    }

    /// A script that imports nothing and shows no sign of a host is run by something, and that
    /// hands it objects to call.
    fn is_object_of_loose_script(&self) -> bool {
        !self.file.is_module
            && !self.file.is_program
            && !self.file.is_for_page
            && self.here.uses == Uses::MEMBER
    }

    fn has_many_uses(&self) -> bool {
        self.project.uses.max(self.here.count) >= MANY
    }
}

/// What sort of name it is.
impl Case<'_> {
    /// Many of the project's files have a variable of this name.
    fn is_everyday(&self) -> bool {
        self.starts_lowercase() && self.project.local_in >= MANY
    }

    fn is_everyday_in_module(&self) -> bool {
        self.file.is_module && self.is_everyday()
    }

    /// What a library publishes is there to be called, or to have its members read.
    fn is_everyday_value(&self) -> bool {
        self.here.uses == Uses::VALUE && self.starts_lowercase() && self.project.local_in > 1
    }

    /// Libraries go by one word, or start with a capital.
    fn is_named_like_variable(&self) -> bool {
        words_of(self.name).nth(1).is_some() && !self.name.starts_with(char::is_uppercase)
    }

    fn is_named_like_build_constant(&self) -> bool {
        self.name.starts_with("__")
            || self.name.len() > 2 && !self.name.contains(char::is_lowercase)
    }

    fn starts_lowercase(&self) -> bool {
        self.name.starts_with(char::is_lowercase)
    }
}
