//! The answer of `deps` as a picture: Graphviz's DOT, or Mermaid.

use std::io::{self, Write};

use indexmap::{IndexMap, IndexSet};

use super::Printable;
use crate::query::{Access, FreeKind, FreeVariable, FunctionDeps};
use crate::source::Position;

/// Functions and variables, with an arrow from each function to what it needs.
pub struct Graph<'a> {
    vertices: IndexMap<Key<'a>, Vertex>,
    edges: IndexSet<(usize, usize, Access)>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Function(&'a str, Position),
    Declared(&'a str, u32),
    Global(&'a str),
}

struct Vertex {
    label: String,
    /// `None` for a function.
    kind: Option<FreeKind>,
}

impl<'a> Graph<'a> {
    pub fn new(functions: &'a [FunctionDeps]) -> Self {
        let mut graph = Self { vertices: IndexMap::new(), edges: IndexSet::new() };
        for function in functions {
            let label = format!(
                "{}\n{}:{}",
                function.full_name(),
                Printable(&function.file),
                function.start.line
            );
            graph.vertices.insert(
                Key::Function(&function.file, function.start),
                Vertex { label, kind: None },
            );
        }
        for function in functions {
            let own = graph
                .vertices
                .get_index_of(&Key::Function(&function.file, function.start))
                .unwrap_or_default();
            let mut reached = IndexMap::<&str, usize>::new();
            for variable in &function.free {
                let to = graph.variable(function, variable);
                let from = variable.via.as_deref().and_then(|via| reached.get(via).copied());
                graph.edges.insert((from.unwrap_or(own), to, variable.access));
                reached.entry(&variable.name).or_insert(to);
            }
        }
        graph
    }

    fn variable(&mut self, user: &'a FunctionDeps, variable: &'a FreeVariable) -> usize {
        let file = variable.file.as_deref().unwrap_or(&user.file);
        let (key, kind) = match (variable.holds, variable.declared_at) {
            (Some(start), _) => (Key::Function(&user.file, start), None),
            (None, Some(offset)) => (Key::Declared(file, offset), Some(variable.kind)),
            (None, None) => (Key::Global(&variable.name), Some(variable.kind)),
        };
        let entry = self.vertices.entry(key);
        let index = entry.index();
        entry.or_insert_with(|| Vertex { label: variable.name.clone(), kind });
        index
    }

    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph deps {{\n  rankdir=LR;")?;
        writeln!(out, "  node [style=filled, fontname=Helvetica];\n  edge [fontname=Helvetica];")?;
        for (index, vertex) in self.vertices.values().enumerate() {
            let shape = if vertex.kind.is_some() { "ellipse" } else { "box" };
            let label = vertex.text("\\n", |c| match c {
                '"' | '\\' => Some(format!("\\{c}")),
                '&' => Some("&amp;".to_owned()),
                _ => None,
            });
            writeln!(
                out,
                "  n{index} [label=\"{label}\", shape={shape}, fillcolor=\"{}\"];",
                vertex.colour()
            )?;
        }
        for (from, to, access) in &self.edges {
            let label = if *access == Access::Read {
                String::new()
            } else {
                format!(" [label=\"{access}\", style=bold]")
            };
            writeln!(out, "  n{from} -> n{to}{label};")?;
        }
        writeln!(out, "}}")
    }

    pub fn write_mermaid(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "flowchart LR")?;
        for (index, vertex) in self.vertices.values().enumerate() {
            let is_plain = |c: char| c.is_alphanumeric() || " ._-/:()".contains(c);
            let label =
                vertex.text("<br>", |c| (!is_plain(c)).then(|| format!("#{};", u32::from(c))));
            let (open, close) = if vertex.kind.is_some() { ("([", "])") } else { ("[", "]") };
            writeln!(
                out,
                "  n{index}{open}\"{label}\"{close}\n  style n{index} fill:{},color:#000",
                vertex.colour()
            )?;
        }
        for (from, to, access) in &self.edges {
            let arrow =
                if *access == Access::Read { "-->".to_owned() } else { format!("==>|{access}|") };
            writeln!(out, "  n{from} {arrow} n{to}")?;
        }
        Ok(())
    }
}

impl Vertex {
    /// The label, with a variable's kind beneath its name, in a format's own escapes.
    fn text(&self, line_break: &str, escape: impl Fn(char) -> Option<String>) -> String {
        let lines = self
            .label
            .lines()
            .map(|line| Printable(line).to_string())
            .chain(self.kind.map(|kind| kind.to_string()));
        let escaped = |line: String| {
            line.chars().map(|c| escape(c).unwrap_or_else(|| c.to_string())).collect::<String>()
        };
        lines.map(escaped).collect::<Vec<_>>().join(line_break)
    }

    fn colour(&self) -> &'static str {
        match self.kind {
            None => "#dbe9f6",
            Some(FreeKind::Outer) => "#fff3c4",
            Some(FreeKind::Import) => "#d9f0d3",
            Some(FreeKind::Global) => "#eeeeee",
            Some(FreeKind::Undefined) => "#f9c9c4",
        }
    }
}
