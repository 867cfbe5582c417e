//! Reads values out of TOML, and says where one is wrong.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(super) struct Fault {
    pub offset: usize,
    pub message: String,
}

impl Fault {
    pub fn at(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { offset: span.start, message: message.into() }
    }
}

/// A key with its value, or with one item of its list.
pub(super) struct Field<'a> {
    pub key: &'a str,
    key_span: Range<usize>,
    value: &'a Spanned<DeValue<'a>>,
}

pub(super) fn fields<'a>(table: &'a DeTable<'a>) -> impl Iterator<Item = Field<'a>> {
    table.iter().map(|(key, value)| Field { key: key.get_ref(), key_span: key.span(), value })
}

impl<'a> Field<'a> {
    pub fn table(&self) -> Result<impl Iterator<Item = Field<'a>> + use<'a>, Fault> {
        self.value.get_ref().as_table().map(fields).ok_or_else(|| self.expected("a table"))
    }

    pub fn items(&self) -> Option<impl Iterator<Item = Field<'a>>> {
        let items = self.value.get_ref().as_array()?.iter();
        Some(items.map(|value| Field { key: self.key, key_span: self.key_span.clone(), value }))
    }

    pub fn text(&self) -> Result<&'a str, Fault> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("a string"))
    }

    pub fn flag(&self) -> Result<bool, Fault> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("`true` or `false`"))
    }

    /// Visits a list of strings. One string alone counts as a list.
    pub fn each_text(
        &self,
        mut visit: impl FnMut(&str) -> Result<(), String>,
    ) -> Result<(), Fault> {
        let mut visit = |item: &Field| {
            let text = item.text().map_err(|_| item.expected("a list of strings"))?;
            visit(text).map_err(|message| item.fault(message))
        };
        match self.items() {
            Some(mut items) => items.try_for_each(|item| visit(&item)),
            None => visit(self),
        }
    }

    pub fn texts(&self) -> Result<Vec<String>, Fault> {
        let mut texts = Vec::new();
        self.each_text(|text| {
            texts.push(text.to_owned());
            Ok(())
        })?;
        Ok(texts)
    }

    pub fn expected(&self, shape: &str) -> Fault {
        self.fault(format!("`{}` takes {shape}", self.key))
    }

    pub fn key_fault(&self, message: impl Into<String>) -> Fault {
        Fault::at(self.key_span.clone(), message)
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::at(self.value.span(), message)
    }
}
