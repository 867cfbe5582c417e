//! The languages that swc reads, and its options for each.

use swc_ecma_parser::{EsSyntax, FlowSyntax, Syntax, TsSyntax};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    /// With JSX, which React projects also put in `.js` files.
    JavaScript,
    Flow,
    TypeScript,
    Tsx,
    Declarations,
}

impl Language {
    pub fn syntax(self) -> Syntax {
        match self {
            Self::JavaScript => Syntax::Es(EsSyntax {
                jsx: true,
                decorators: true,
                decorators_before_export: true,
                import_attributes: true,
                auto_accessors: true,
                explicit_resource_management: true,
                ..EsSyntax::default()
            }),
            Self::Flow => Syntax::Flow(FlowSyntax {
                jsx: true,
                all: true,
                require_directive: false,
                enums: true,
                decorators: true,
                components: true,
                pattern_matching: true,
            }),
            Self::TypeScript | Self::Tsx | Self::Declarations => Syntax::Typescript(TsSyntax {
                tsx: self == Self::Tsx,
                dts: self == Self::Declarations,
                decorators: true,
                ..TsSyntax::default()
            }),
        }
    }
}
