//! The stretches of a page, a component or a template that are plain code, and so may be fixed.

use super::PLACEHOLDER;
use crate::diagnostic::{Edit, Fix};
use crate::source::Span;

/// Stands for the quote of an attribute that has none, and so ends at a space.
pub(super) const UNQUOTED: char = ' ';

#[derive(Clone, Copy, Debug)]
pub struct Editable {
    span: Span,
    /// The quote that would end the attribute around it, or [`UNQUOTED`].
    quote: Option<char>,
}

impl Editable {
    /// The parts of `code` that were read as they are written. `edits` are in order.
    pub(super) fn between(code: Span, edits: &[Edit], quote: Option<char>) -> Vec<Self> {
        let parts = code.around(edits.iter().map(|it| it.span));
        parts.into_iter().map(|span| Self { span, quote }).collect()
    }

    pub(super) fn sort(all: &mut [Self]) {
        all.sort_by_key(|it| it.span);
    }

    /// Whether a fix leaves the markup and the placeholders around `all` as they are.
    pub fn allow(all: &[Self], fix: &Fix) -> bool {
        fix.edits.iter().all(|Edit { span, text }| {
            let around = all[..all.partition_point(|it| it.span.start <= span.start)].last();
            let ends_attribute =
                |quote| text.contains(quote) || quote == UNQUOTED && text.contains(['>', '\n']);
            !text.contains(PLACEHOLDER)
                && around.is_some_and(|it| {
                    it.span.contains(*span) && !it.quote.is_some_and(ends_attribute)
                })
        })
    }
}
