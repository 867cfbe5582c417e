//! Syntax that came after ES3.

use crate::builtins::Level;

/// One kind of syntax that an older engine refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    Accessor,
    TrailingCommaInObject,
    Arrow,
    Class,
    Let,
    Const,
    Template,
    TaggedTemplate,
    ArrayDestructuring,
    ObjectDestructuring,
    DestructuringDefault,
    DefaultParameter,
    /// In a pattern, or among an arrow function's parameters.
    Rest,
    /// `...name` among the parameters of any other function.
    RestParameter,
    Spread,
    ComputedKey,
    ShorthandProperty,
    ShorthandMethod,
    ForOf,
    /// `const` as the variable of `for...in` or `for...of`.
    ConstInLoopHead,
    Generator,
    /// `*name() {}` in an object literal.
    GeneratorMethod,
    SuperProperty,
    Module,
    NewTarget,
    BinaryOrOctalLiteral,
    Exponent,
    Async,
    ObjectRestOrSpread,
    AsyncIteration,
    OptionalCatchBinding,
    OptionalChaining,
    NullishCoalescing,
    BigInt,
    DynamicImport,
    ImportMeta,
    NamespaceExport,
    LogicalAssignment,
    NumericSeparator,
    ClassField,
    PrivateName,
    StaticBlock,
    TopLevelAwait,
    ImportAttributes,
    Using,
    Decorator,
}

impl Feature {
    /// The edition that introduced it.
    pub fn level(self) -> Level {
        match self {
            Self::Accessor | Self::TrailingCommaInObject => Level::Es5,
            Self::Arrow
            | Self::Class
            | Self::Let
            | Self::Const
            | Self::Template
            | Self::TaggedTemplate
            | Self::ArrayDestructuring
            | Self::ObjectDestructuring
            | Self::DestructuringDefault
            | Self::DefaultParameter
            | Self::Rest
            | Self::RestParameter
            | Self::Spread
            | Self::ComputedKey
            | Self::ShorthandProperty
            | Self::ShorthandMethod
            | Self::ForOf
            | Self::ConstInLoopHead
            | Self::Generator
            | Self::GeneratorMethod
            | Self::SuperProperty
            | Self::Module
            | Self::NewTarget
            | Self::BinaryOrOctalLiteral => Level::Es2015,
            Self::Exponent => Level::Es2016,
            Self::Async => Level::Es2017,
            Self::ObjectRestOrSpread | Self::AsyncIteration => Level::Es2018,
            Self::OptionalCatchBinding => Level::Es2019,
            Self::OptionalChaining
            | Self::NullishCoalescing
            | Self::BigInt
            | Self::DynamicImport
            | Self::ImportMeta
            | Self::NamespaceExport => Level::Es2020,
            Self::LogicalAssignment | Self::NumericSeparator => Level::Es2021,
            Self::ClassField | Self::PrivateName | Self::StaticBlock | Self::TopLevelAwait => {
                Level::Es2022
            }
            Self::ImportAttributes => Level::Es2025,
            Self::Using | Self::Decorator => Level::EsNext,
        }
    }
}
