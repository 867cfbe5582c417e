//! Early errors that swc raises against code that TypeScript or Flow allows.

use std::cell::OnceCell;

use swc_common::Spanned;
use swc_ecma_ast as ast;
use swc_ecma_parser::error::{Error, SyntaxError as Kind};
use swc_ecma_visit::{Visit, VisitWith};

use super::language::Language;
use super::{StackNeed, span};
use crate::source::Span;

pub(super) fn remove(
    errors: &mut Vec<Error>,
    language: Language,
    program: &ast::Program,
    stack: StackNeed,
) {
    let erased = OnceCell::new();
    let is_erased = |error: &Error| {
        let all = erased.get_or_init(|| stack.provide(|| Erased::find(program)));
        let at = span(error.span()).start;
        all.get(all.partition_point(|it| it.end <= at)).is_some_and(|it| it.start <= at)
    };
    let is_excused = |error: &Error| match error.kind() {
        // A type on the variable of a loop, and type parameters on a constructor.
        Kind::TS2483 | Kind::TS1092 => language == Language::Flow,
        // A needless `declare`, which the compiler is seldom asked to look for.
        Kind::TS1038 => language == Language::Declarations,
        Kind::InvalidIdentInStrict(_)
        | Kind::EvalAndArgumentsInStrict
        | Kind::TS1100
        | Kind::CommaAfterRestElement => {
            language == Language::Declarations
                || language != Language::JavaScript && is_erased(error)
        }
        _ => false,
    };
    errors.retain(|error| !is_excused(error));
}

/// The outermost types and ambient declarations. No engine sees them, so its rules do not apply.
#[derive(Default)]
struct Erased(Vec<Span>);

impl Erased {
    fn find(program: &ast::Program) -> Vec<Span> {
        let mut erased = Self::default();
        program.visit_with(&mut erased);
        erased.0.sort();
        erased.0
    }
}

impl Visit for Erased {
    fn visit_ts_type(&mut self, node: &ast::TsType) {
        self.0.push(span(node.span()));
    }

    fn visit_decl(&mut self, node: &ast::Decl) {
        use ast::Decl;
        let is_erased = match node {
            Decl::Class(it) => it.declare,
            Decl::Fn(it) => it.declare,
            Decl::Var(it) => it.declare,
            Decl::TsEnum(it) => it.declare,
            Decl::TsModule(it) => it.declare,
            Decl::TsInterface(_) | Decl::TsTypeAlias(_) => true,
            Decl::Using(_) => false,
        };
        if is_erased { self.0.push(span(node.span())) } else { node.visit_children_with(self) }
    }
}
