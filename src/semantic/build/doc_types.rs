//! Reads the type expressions of JSDoc. What is not understood says nothing.

use super::Builder;
use crate::builtins::Shape;
use crate::semantic::model::*;
use crate::source::Span;

const DEEPEST_TYPE: u32 = 12;

/// The part of a type that is still to be read.
#[derive(Clone, Copy)]
struct Reader<'t> {
    rest: &'t str,
    /// The comment, which every node takes as its place.
    span: Span,
    depth: u32,
}

impl<'t> Reader<'t> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'t str {
        let text = self.rest.trim_ascii_start();
        let length = text
            .bytes()
            .take_while(|&byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte))
            .count();
        let (word, rest) = text.split_at(length);
        self.rest = rest;
        word
    }

    fn quoted(&mut self) -> Option<&'t str> {
        let quote = ["'", "\""].into_iter().find(|quote| self.eat(quote))?;
        let (text, rest) = self.rest.split_once(quote)?;
        self.rest = rest;
        Some(text)
    }

    /// The text after the parenthesis that closes one already read.
    fn after_group(&self) -> Option<&'t str> {
        let mut depth = 1_u32;
        let end = self.rest.find(|c| {
            depth = depth + u32::from(c == '(') - u32::from(c == ')');
            depth == 0
        })?;
        Some(&self.rest[end + 1..])
    }
}

impl Builder<'_> {
    pub(super) fn doc_type(&mut self, text: &str, span: Span) -> Option<NodeId> {
        let mut reader = Reader { rest: text, span, depth: 0 };
        let node = self.doc_union(&mut reader)?;
        reader.eat("=");
        reader.rest.trim_ascii().is_empty().then_some(node)
    }

    fn doc_union(&mut self, reader: &mut Reader) -> Option<NodeId> {
        reader.depth += 1;
        if reader.depth > DEEPEST_TYPE {
            return None;
        }
        let mut node = self.doc_array(reader)?;
        if reader.eat("|") {
            let mut options = vec![node, self.doc_array(reader)?];
            while reader.eat("|") {
                options.push(self.doc_array(reader)?);
            }
            let options = self.model.node_lists.of(options);
            node = self.push(reader.span, Expr::Union(options));
        }
        reader.depth -= 1;
        Some(node)
    }

    fn doc_array(&mut self, reader: &mut Reader) -> Option<NodeId> {
        let _nullability = reader.eat("?") || reader.eat("!") || reader.eat("readonly ");
        let mut node = self.doc_primary(reader)?;
        while reader.eat("[]") {
            node = self.push(reader.span, Expr::ArrayOf(node));
        }
        reader.eat("?");
        Some(node)
    }

    fn doc_primary(&mut self, reader: &mut Reader) -> Option<NodeId> {
        if reader.eat("(") {
            let after = reader.after_group()?.trim_ascii_start();
            let Some(returns) = after.strip_prefix("=>") else {
                return self.doc_union(reader).filter(|_| reader.eat(")"));
            };
            let parameters = self.doc_parameters(reader);
            reader.rest = returns;
            let returns = self.doc_union(reader)?;
            return Some(self.doc_function(&parameters, Some(returns), reader.span));
        }
        if reader.eat("{") {
            return self.doc_record(reader);
        }
        let expr = match reader.word() {
            "" if reader.eat("*") => Expr::Unknown,
            "" => reader.quoted().map(|_| Expr::Kind(Shape::STRING))?,
            "string" | "String" => Expr::Kind(Shape::STRING),
            "number" | "Number" => Expr::Kind(Shape::NUMBER),
            "boolean" | "Boolean" | "true" | "false" => Expr::Kind(Shape::BOOLEAN),
            "array" => Expr::Kind(Shape::ARRAY),
            "void" => Expr::Void,
            "null" | "undefined" => Expr::Nothing,
            "never" => Expr::Never,
            "any" | "unknown" | "object" => Expr::Unknown,
            "function" if reader.eat("(") => {
                let parameters = self.doc_parameters(reader);
                reader.rest = reader.after_group()?;
                let returns = if reader.eat(":") { Some(self.doc_union(reader)?) } else { None };
                return Some(self.doc_function(&parameters, returns, reader.span));
            }
            word => self.doc_named(word, reader)?,
        };
        Some(self.push(reader.span, expr))
    }

    /// The types in `a: A, b?: B` or `A, B=`, as far as they can be read. The reader stays in place.
    fn doc_parameters(&mut self, reader: &Reader) -> Vec<Option<NodeId>> {
        let (mut reader, mut types) = (*reader, Vec::new());
        while !reader.eat(")") {
            let mut named = reader;
            let name = named.word();
            named.eat("?");
            if named.eat(":") {
                reader = named;
            }
            let Some(annotation) = self.doc_union(&mut reader) else { break };
            types.extend((name != "this").then_some(Some(annotation)));
            reader.eat("=");
            if !reader.eat(",") {
                break;
            }
        }
        types
    }

    /// `{ name: Type, method(): Type }`, after its opening brace.
    fn doc_record(&mut self, reader: &mut Reader) -> Option<NodeId> {
        let mut properties = Vec::new();
        while !reader.eat("}") {
            let name = self.intern(Some(reader.word()).filter(|word| !word.is_empty())?);
            reader.eat("?");
            let is_method = reader.eat("(");
            if is_method {
                reader.rest = reader.after_group()?;
            }
            let mut value = reader.eat(":").then(|| self.doc_union(reader))??;
            if is_method {
                value = self.doc_function(&[], Some(value), reader.span);
            }
            properties.push(Property::new(Some(name), reader.span, PropertyKind::Value, value));
            let _separator = reader.eat(",") || reader.eat(";");
        }
        Some(self.doc_object_type(properties, reader.span))
    }

    pub(super) fn doc_object_type(&mut self, properties: Vec<Property>, span: Span) -> NodeId {
        let id = self.new_object(ObjectKind::Type);
        self.model.objects[id].properties = self.model.properties.of(properties);
        self.push(span, Expr::Object(id))
    }

    fn doc_named(&mut self, word: &str, reader: &mut Reader) -> Option<Expr> {
        let mut name = if word == "import" && reader.eat("(") {
            let specifier = self.intern(reader.quoted().filter(|_| reader.eat(")"))?);
            let import = self.model.imports.push(Import { specifier, what: Imported::Required });
            self.push(reader.span, Expr::Import(import))
        } else {
            let word = self.intern(word);
            self.type_reference(word, reader.span)
        };
        while reader.eat(".") && !reader.rest.starts_with('<') {
            let member = self.intern(reader.word());
            name = self.type_member(name, member, reader.span);
        }
        let mut arguments = Vec::new();
        if reader.eat("<") {
            while arguments.is_empty() || reader.eat(",") {
                arguments.push(self.doc_union(reader)?);
            }
            reader.eat(">").then_some(())?;
        }
        Some(Expr::OfType { name, arguments: self.model.node_lists.of(arguments) })
    }

    pub(super) fn doc_function(
        &mut self,
        parameters: &[Option<NodeId>],
        returns: Option<NodeId>,
        span: Span,
    ) -> NodeId {
        let open = self.open_function(span, FunctionKind::Method, FunctionFlags::SIGNATURE);
        let typed =
            |&annotation| Parameter { annotation, is_optional: true, ..Parameter::default() };
        let parameters = self.model.parameters.of(parameters.iter().map(typed));
        let function = &mut self.model.functions[open.id];
        (function.parameters, function.return_annotation) = (parameters, returns);
        self.close_function(open)
    }
}
