//! Applies JSDoc comments to what they describe.

use memchr::memmem;

use super::Builder;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax;

/// A `/** ... */` comment, or any that starts with `@isolated`.
#[derive(Clone, Copy)]
pub struct Doc(Span);

/// `@name {type} subject`, where the type and the subject may be missing.
struct Tag<'a> {
    name: &'a str,
    annotation: Option<&'a str>,
    rest: &'a str,
}

impl<'a> Tag<'a> {
    /// The name that the tag is about, without the brackets that make it optional.
    fn subject(&self) -> &'a str {
        let text = self.rest.trim_start_matches([' ', '\t', '\r', '\n', '*', '[']);
        let is_part = |c| crate::words::is_name_character(c) || c == '.';
        &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())]
    }
}

fn tags(comment: &str) -> impl Iterator<Item = Tag<'_>> {
    memchr::memchr_iter(b'@', comment.as_bytes()).filter_map(|at| {
        if !comment[..at].ends_with([' ', '\t', '*', '/', '\n']) {
            return None;
        }
        let text = &comment[at + 1..];
        let (name, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
        let rest = rest.trim_ascii_start();
        Some(match braced(rest) {
            Some(annotation) => {
                Tag { name, annotation: Some(annotation), rest: &rest[annotation.len() + 2..] }
            }
            None => Tag { name, annotation: None, rest },
        })
    })
}

/// The text between a leading brace and its partner. Stopping at the next tag keeps this linear.
fn braced(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('{')?;
    let mut depth = 0_u32;
    for (index, byte) in inside.bytes().enumerate() {
        match byte {
            b'{' => depth += 1,
            b'}' if depth == 0 => return Some(&inside[..index]),
            b'}' => depth -= 1,
            b'@' if !inside[..index].ends_with(['"', '\'']) => return None,
            _ => {}
        }
    }
    None
}

impl<'a> Builder<'a> {
    #[inline]
    pub(super) fn has_comment_before(&self, span: swc_common::Span) -> bool {
        self.comments.first().is_some_and(|next| next.span.end <= syntax::span(span).start)
    }

    /// The doc comment directly before `span`. Spans must be asked about in source order.
    #[inline]
    pub(super) fn doc_before(&mut self, span: swc_common::Span) -> Option<Doc> {
        self.has_comment_before(span).then(|| self.pass_comments(syntax::span(span).start))?
    }

    fn pass_comments(&mut self, start: u32) -> Option<Doc> {
        let passed = self.comments.iter().take_while(|comment| comment.span.end <= start).count();
        let (passed, ahead) = self.comments.split_at(passed);
        self.comments = ahead;
        // Ordinary comments, such as a linter's directive, may stand between.
        let mut next = start;
        for comment in passed.iter().rev() {
            let gap = self.text.get(comment.span.end as usize..next as usize)?;
            if !gap.trim_ascii_start().is_empty() {
                return None;
            }
            let text = &self.text[comment.span.range()];
            let words = text.trim_start_matches(['/', '*', ' ']);
            if text.starts_with("/**") || words.starts_with("@isolated") {
                return Some(Doc(comment.span));
            }
            next = comment.span.start;
        }
        None
    }

    /// Whether the comment before `span` is `@ts-expect-error`.
    pub(super) fn expects_type_error(&self, span: swc_common::Span) -> bool {
        let before = self.comments.iter().take_while(|it| it.span.end <= syntax::span(span).start);
        self.model.is_typescript
            && before
                .last()
                .is_some_and(|it| self.text[it.span.range()].contains("@ts-expect-error"))
    }

    /// Whether a comment that the walk has not passed ends at `offset`, trailing space aside.
    pub(super) fn comment_ends_at(&self, offset: u32) -> bool {
        let before = self.comments.partition_point(|comment| comment.span.start < offset);
        self.comments[..before].last().is_some_and(|comment| offset <= comment.span.end)
    }

    fn doc_text(&self, doc: Doc) -> &'a str {
        &self.text[doc.0.range()]
    }

    /// Applies a comment to a function or class. Returns the type that `@type` gives to any value.
    pub(super) fn document(&mut self, doc: Doc, subject: NodeId) -> Option<NodeId> {
        let function = match self.model[subject].expr {
            Expr::Function(function) => Some(function),
            Expr::Object(class) => self.model[class].constructor,
            _ => None,
        };
        let mut declared = None;
        for tag in tags(self.doc_text(doc)) {
            match (tag.name, function) {
                ("type", None) => declared = self.tag_type(&tag, doc),
                // What follows describes another signature than the subject's.
                ("typedef" | "callback" | "overload", _) => break,
                (_, Some(function)) => self.function_tag(function, &tag, doc),
                _ => {}
            }
        }
        declared
    }

    /// Builds a function expression, and applies the comment directly before it.
    pub(super) fn documented(
        &mut self,
        span: swc_common::Span,
        build: impl FnOnce(&mut Self) -> NodeId,
    ) -> NodeId {
        let doc = self.doc_before(span);
        let function = build(self);
        doc.and_then(|doc| self.document(doc, function));
        function
    }

    /// Like [`Self::document`], for a class member, where a field is a function around its value.
    pub(super) fn document_member(&mut self, doc: Doc, member: NodeId) {
        let Expr::Function(id) = self.model[member].expr else { return };
        let subject = match self.model[self.model[id].returns] {
            [value] if self.model[id].kind == FunctionKind::Initializer => value,
            _ if self.model[id].kind == FunctionKind::Initializer => {
                self.push(doc.0, Expr::Nothing)
            }
            _ => member,
        };
        if let Some(annotation) = self.document(doc, subject) {
            self.model.functions[id].return_annotation = Some(annotation);
        }
    }

    fn function_tag(&mut self, function: FunctionId, tag: &Tag, doc: Doc) {
        match tag.name {
            "mustUse" | "mustuse" | "nodiscard" => {
                self.model.functions[function].flags |= FunctionFlags::MUST_USE
            }
            "isolated" => self.model.functions[function].flags |= FunctionFlags::ISOLATED,
            "abstract" | "virtual" => self.model.functions[function].flags |= FunctionFlags::EMPTY,
            "return" | "returns" => {
                if let Some(annotation) = self.tag_type(tag, doc) {
                    self.model.functions[function].return_annotation = Some(annotation);
                }
            }
            "param" | "arg" | "argument" => {
                let (model, subject) = (&self.model, tag.subject());
                let parameters = model[model[function].parameters].iter().filter(|it| !it.is_rest);
                let mut bindings = parameters.filter_map(|parameter| parameter.binding);
                if let Some(binding) =
                    bindings.find(|&binding| &model[model[binding].name] == subject)
                    && let Some(annotation) = self.tag_type(tag, doc)
                {
                    self.model.bindings[binding].annotation = Some(annotation);
                }
            }
            _ => {}
        }
    }

    /// TypeScript takes no types from comments.
    fn tag_type(&mut self, tag: &Tag, doc: Doc) -> Option<NodeId> {
        self.doc_type(tag.annotation.filter(|_| !self.model.is_typescript)?, doc.0)
    }

    /// Declares the types of `@typedef`, `@callback` and `@import`, which hold for the whole file.
    pub(super) fn doc_declarations(&mut self) {
        let finders = ["@typedef", "@callback", "@import"].map(memmem::Finder::new);
        let text = self.text.as_bytes();
        if self.model.is_typescript || finders.iter().all(|finder| finder.find(text).is_none()) {
            return;
        }
        for comment in self.comments {
            let comment_text = &self.text[comment.span.range()];
            if comment_text.starts_with("/**")
                && finders.iter().any(|it| it.find(comment_text.as_bytes()).is_some())
            {
                self.declare_doc_types(Doc(comment.span));
            }
        }
    }

    fn declare_doc_types(&mut self, doc: Doc) {
        let mut tags = tags(self.doc_text(doc)).peekable();
        while let Some(tag) = tags.next() {
            let starts_another = |tag: &Tag| matches!(tag.name, "typedef" | "callback" | "import");
            if !starts_another(&tag) {
                continue;
            }
            let details: Vec<_> =
                std::iter::from_fn(|| tags.next_if(|tag| !starts_another(tag))).collect();
            let value = match tag.name {
                "import" => {
                    self.doc_import(&tag, doc);
                    continue;
                }
                "callback" => {
                    let returns = details.iter().find(|tag| tag.name.starts_with("return"));
                    let returns = returns.and_then(|tag| self.tag_type(tag, doc));
                    let parameters = details
                        .iter()
                        .filter(|tag| tag.name == "param" && !tag.subject().contains('.'));
                    let parameters = Vec::from_iter(parameters.map(|tag| self.tag_type(tag, doc)));
                    Some(self.doc_function(&parameters, returns, doc.0))
                }
                _ if details.iter().any(|tag| tag.name.starts_with("prop")) => {
                    Some(self.doc_object(&details, doc))
                }
                _ => self.tag_type(&tag, doc),
            };
            let name = self.intern(tag.subject());
            let binding = self.declare(name, doc.0, BindingKind::Type);
            self.model.bindings[binding].init = value;
            let exported = self.type_reference(name, doc.0);
            self.model.exports.named.push((name, exported));
        }
    }

    fn doc_object(&mut self, tags: &[Tag], doc: Doc) -> NodeId {
        let properties = tags.iter().filter(|tag| tag.name.starts_with("prop")).filter_map(|tag| {
            let (value, name) = (self.tag_type(tag, doc)?, self.intern(tag.subject()));
            Some(Property::new(Some(name), doc.0, PropertyKind::Value, value))
        });
        let properties = properties.collect();
        self.doc_object_type(properties, doc.0)
    }

    /// `@import { A, B as C } from 'module'`
    fn doc_import(&mut self, tag: &Tag, doc: Doc) {
        let Some((names, specifier)) = tag.annotation.zip(tag.rest.split(['\'', '"']).nth(1))
        else {
            return;
        };
        let specifier = self.intern(specifier);
        for item in names.split(',') {
            let mut words = item.split_whitespace().filter(|&word| word != "*");
            let Some(original) = words.next() else { continue };
            let local = self.intern(words.next_back().unwrap_or(original));
            let what = Imported::Named(self.intern(original));
            let import = self.model.imports.push(Import { specifier, what });
            let name = self.push(doc.0, Expr::Import(import));
            let binding = self.declare(local, doc.0, BindingKind::Type);
            self.model.bindings[binding].init = Some(name);
        }
    }
}
