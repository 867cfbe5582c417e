//! For each kind of newer syntax: its name, what to write instead, and who takes it.
//!
//! Nashorn here is its ES6 mode, and Rhino runs at language version 200. `taken_by` speaks of Rhino
//! 1.7.14, and `added_to_rhino_in` of what 1.7.15 and 1.8.1 were seen to take beyond it.

use super::{NASHORN, RHINO};
use crate::builtins::{Host, Hosts, Level, RhinoVersion};
use crate::semantic::Feature;

const NEITHER: Hosts = Hosts::EMPTY;

const BOTH: Hosts = Hosts::of(&[Host::Nashorn, Host::Rhino]);
const RHINO_AND_ADOBE: Hosts = Hosts::of(&[Host::Rhino, Host::ExtendScript]);
const BOTH_AND_ADOBE: Hosts = Hosts::of(&[Host::Nashorn, Host::Rhino, Host::ExtendScript]);
const BOTH_AND_JSCRIPT: Hosts = Hosts::of(&[Host::Nashorn, Host::Rhino, Host::Ie8, Host::Wsh]);

#[derive(Clone, Copy)]
pub struct Syntax {
    pub name: &'static str,
    pub instead: &'static str,
    pub level: Level,
    pub taken_by: Hosts,
    pub added_to_rhino_in: Option<RhinoVersion>,
}

impl Syntax {
    pub const CALL_COMMA: Self =
        Self::new("a comma after the last argument", "remove it", Level::Es2017, RHINO_AND_ADOBE);
    pub const PARAMETER_COMMA: Self =
        Self::new("a comma after the last parameter", "remove it", Level::Es2017, NEITHER)
            .in_rhino(Some(RhinoVersion::V1_7_15));

    pub const CODE_POINT_ESCAPE: Self =
        Self::new("a `\\u{...}` escape", "write its UTF-16 units", Level::Es2015, NEITHER)
            .in_rhino(Some(RhinoVersion::V1_7_15));

    pub const RESERVED_NAME: Self = Self::new(
        "this reserved word as a variable's name",
        "rename the variable",
        Level::Es5,
        BOTH_AND_JSCRIPT,
    );

    const fn new(name: &'static str, instead: &'static str, level: Level, taken_by: Hosts) -> Self {
        Self { name, instead, level, taken_by, added_to_rhino_in: None }
    }

    const fn in_rhino(self, added_to_rhino_in: Option<RhinoVersion>) -> Self {
        Self { added_to_rhino_in, ..self }
    }

    pub fn of(feature: Feature) -> Self {
        use Feature::*;
        let (name, instead, taken_by) = match feature {
            Accessor => ("a getter or setter", "write a method", BOTH),
            TrailingCommaInObject => {
                ("a comma after the last property", "remove it", BOTH_AND_ADOBE)
            }
            Arrow => ("an arrow function", "write `function`, and keep `this` in a variable", BOTH),
            Class => ("a class", "write a constructor function and its `prototype`", NEITHER),
            Let => ("`let`", "write `var`", BOTH),
            Const => ("`const`", "write `var`", BOTH_AND_ADOBE),
            Template => ("a template literal", "join strings with `+`", BOTH),
            TaggedTemplate => ("a tagged template", "call the function", BOTH),
            ArrayDestructuring => ("array destructuring", "read each element by its index", RHINO),
            ObjectDestructuring => {
                ("object destructuring", "read each property by its name", RHINO)
            }
            DestructuringDefault => {
                ("a default in a pattern", "test for `undefined` afterwards", NEITHER)
            }
            DefaultParameter => {
                ("a default parameter", "test for `undefined` in the body", NASHORN)
            }
            Rest => (
                "a rest element",
                "use `slice`, for parameters on a `function`'s `arguments`",
                NEITHER,
            ),
            RestParameter => ("a rest parameter", "use `slice` on `arguments`", NEITHER),
            Spread => ("spread syntax", "use `concat` or `apply`", NEITHER),
            ComputedKey => ("a computed key", "assign `object[key]` afterwards", NASHORN),
            ShorthandProperty => ("a shorthand property", "write `name: name`", BOTH),
            ShorthandMethod => ("a shorthand method", "write `name: function () {}`", BOTH),
            ForOf => ("`for...of`", "loop over the indices", BOTH),
            ConstInLoopHead => ("`const` in the head of a loop", "write `var`", NASHORN),
            Generator => ("a generator", "return an array, or take a callback", RHINO),
            GeneratorMethod => ("a generator method", "write `name: function* () {}`", NEITHER),
            SuperProperty => ("`super`", "name the prototype, and use `call(this)`", NEITHER),
            Module => ("`import` or `export`", "bundle the modules into one script", NEITHER),
            NewTarget => ("`new.target`", "test `this instanceof`", NEITHER),
            BinaryOrOctalLiteral => ("a binary or octal literal", "write it in hexadecimal", BOTH),
            Exponent => ("`**`", "use `Math.pow`", RHINO),
            Async => ("an async function", "use callbacks or `then`", NEITHER),
            ObjectRestOrSpread => ("`...` in an object", "copy the properties one by one", NEITHER),
            AsyncIteration => ("async iteration", "call the iterator's `next` yourself", NEITHER),
            OptionalCatchBinding => {
                ("`catch` without a variable", "write `catch (error)`", NEITHER)
            }
            OptionalChaining => ("`?.`", "test first, as in `a && a.b`", NEITHER),
            NullishCoalescing => ("`??`", "write `a != null ? a : b`", NEITHER),
            BigInt => ("a BigInt literal", "use a number, or a library for big integers", RHINO),
            DynamicImport => ("`import()`", "load the code beforehand", NEITHER),
            NamespaceExport => ("`export * as`", "import the namespace, then export it", NEITHER),
            ImportMeta => ("`import.meta`", "pass the value in from outside", NEITHER),
            LogicalAssignment => ("a logical assignment", "assign inside an `if`", NEITHER),
            NumericSeparator => ("`_` in a number", "remove it", RHINO),
            ClassField => ("a class field", "assign it in the constructor", NEITHER),
            PrivateName => ("a private name", "use a closure or a `WeakMap`", NEITHER),
            StaticBlock => ("a static block", "move the code after the class", NEITHER),
            TopLevelAwait => ("top-level `await`", "move it into an async function", NEITHER),
            ImportAttributes => {
                ("an import attribute", "read the file when the code runs", NEITHER)
            }
            Using => ("`using`", "release it in a `finally` block", NEITHER),
            Decorator => ("a decorator", "call the function on the class or method", NEITHER),
        };
        Self::new(name, instead, feature.level(), taken_by).in_rhino(match feature {
            OptionalCatchBinding | RestParameter => Some(RhinoVersion::V1_7_15),
            ComputedKey | DefaultParameter | DestructuringDefault | GeneratorMethod
            | LogicalAssignment | NullishCoalescing | OptionalChaining | SuperProperty => {
                Some(RhinoVersion::V1_8)
            }
            _ => None,
        })
    }

    /// The newer syntax in a regular expression, newest first.
    pub fn of_regex(pattern: &str, flags: &str) -> impl Iterator<Item = Self> + use<> {
        let groups = angle_groups(pattern);
        let has_group =
            |is_lookbehind| groups.iter().any(|rest| rest.starts_with(['=', '!']) == is_lookbehind);
        let has_property =
            flags.contains('u') && ["\\p{", "\\P{"].iter().any(|escape| pattern.contains(escape));
        let new = |name, instead, level| Self::new(name, instead, level, NEITHER);
        let later = Some(RhinoVersion::V1_7_15);
        let candidates = [
            (flags.contains('v'), new("the `v` flag", "use the `u` flag", Level::Es2024)),
            (
                flags.contains('d'),
                new("the `d` flag", "work positions out from `index`", Level::Es2022),
            ),
            (
                flags.contains('s'),
                new("the `s` flag", "write `[\\s\\S]` for `.`", Level::Es2018).in_rhino(later),
            ),
            (
                has_group(true),
                new("a lookbehind", "match the text before it in a group", Level::Es2018),
            ),
            (has_group(false), new("a named group", "use the group's number", Level::Es2018)),
            (has_property, new("a Unicode property escape", "list the characters", Level::Es2018)),
            (
                flags.contains('u'),
                new("the `u` flag", "match surrogate pairs yourself", Level::Es2015),
            ),
            (
                flags.contains('y'),
                new("the `y` flag", "use `g` and check the match's `index`", Level::Es2015)
                    .in_rhino(later),
            ),
        ];
        candidates.into_iter().filter_map(|(is_used, syntax)| is_used.then_some(syntax))
    }
}

/// What follows each `(?<` that is neither escaped nor in a character class.
fn angle_groups(pattern: &str) -> Vec<&str> {
    let (mut groups, mut in_class) = (Vec::new(), false);
    let mut characters = pattern.char_indices();
    while let Some((index, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '[' | ']' => in_class = character == '[',
            '(' if !in_class => groups.extend(pattern[index..].strip_prefix("(?<")),
            _ => {}
        }
    }
    groups
}
