//! Numbers the names, shapes and types, and lays them out as `layout` says.

use std::collections::{BTreeMap, BTreeSet};

use crate::layout::{
    MEMBER_WIDTH, NAME_SLOTS, NAME_WIDTH, NONE, SHAPE_WIDTH, ShapeKind, slots_for,
};
use crate::read::Shape;

const GLOBAL: &str = "globalThis";

/// The shapes that the crate names as constants of `Shape`.
const CONSTANTS: [(&str, &str); 18] = [
    ("ARRAY", "Array"),
    ("BIGINT", "BigInt"),
    ("BOOLEAN", "Boolean"),
    ("BUFFER", "Buffer"),
    ("DATE", "Date"),
    ("ERROR", "Error"),
    ("FUNCTION", "Function"),
    ("GLOBAL", GLOBAL),
    ("ITERATOR", "Iterator"),
    ("MAP", "Map"),
    ("NODE_MODULES", "modules"),
    ("NUMBER", "Number"),
    ("OBJECT", "Object"),
    ("PROMISE", "Promise"),
    ("REGEXP", "RegExp"),
    ("SET", "Set"),
    ("STRING", "String"),
    ("SYMBOL", "Symbol"),
];

/// The name and content of each file that `builtins` includes.
pub fn tables(shapes: &[Shape]) -> Result<[(&'static str, Vec<u8>); 7], String> {
    let mut compiler = Compiler::new(shapes);
    let shape_rows =
        shapes.iter().map(|shape| compiler.add_shape(shape)).collect::<Result<Vec<_>, _>>()?;
    let (name_rows, uses) = compiler.name_rows();
    Ok([
        ("builtins.rs", compiler.source()?.into_bytes()),
        ("text", compiler.names.keys().copied().collect::<String>().into_bytes()),
        ("slots", bytes(&compiler.slots())),
        ("names", bytes(name_rows.as_flattened())),
        ("shapes", bytes(shape_rows.as_flattened())),
        ("members", bytes(compiler.members.as_flattened())),
        ("uses", bytes(&uses)),
    ])
}

#[derive(Default)]
struct Compiler<'a> {
    names: BTreeMap<&'a str, u16>,
    shapes: BTreeMap<&'a str, u16>,
    /// Each type as Rust source for a `TypeView`.
    types: Vec<String>,
    members: Vec<[u16; MEMBER_WIDTH]>,
    globals: BTreeMap<&'a str, u16>,
    uses: BTreeMap<&'a str, Vec<u16>>,
}

impl<'a> Compiler<'a> {
    fn new(shapes: &'a [Shape]) -> Self {
        let shape_names = || shapes.iter().map(|shape| shape.name.as_str());
        let member_names =
            shapes.iter().flat_map(|shape| &shape.members).map(|member| member.name.as_str());
        let names: BTreeSet<&str> = shape_names().chain(member_names).collect();
        assert!(names.len() < NAME_SLOTS / 2, "too many names for short probes: raise NAME_SLOTS");
        Self {
            names: names.into_iter().zip(0..).collect(),
            shapes: shape_names().zip(0..).collect(),
            ..Self::default()
        }
    }

    fn add_shape(&mut self, shape: &'a Shape) -> Result<[u16; SHAPE_WIDTH], String> {
        let (owner, first) = (self.shape(&shape.name)?, cell(self.members.len()));
        let members: BTreeMap<&str, _> =
            shape.members.iter().map(|member| (member.name.as_str(), member)).collect();
        for (name, member) in members {
            let id = cell(self.members.len());
            if shape.name == GLOBAL {
                self.globals.insert(name, id);
            } else if matches!(shape.kind, ShapeKind::Instance | ShapeKind::Dom) {
                self.uses.entry(name).or_default().push(id);
            }
            let type_id = self.type_id(&member.type_name)?;
            self.members.push([
                self.names[name],
                owner,
                member.kind as u16,
                type_id,
                member.effect as u16,
                member.level as u16,
                member.hosts.0,
                member.hosts_at_any_level.0,
                member.rhino,
                member.whole_arguments,
            ]);
        }
        let parent = if shape.name == "Object" {
            NONE
        } else {
            self.shape(shape.parent.as_deref().unwrap_or("Object"))?
        };
        Ok([
            self.names[shape.name.as_str()],
            shape.kind as u16,
            parent,
            first,
            cell(self.members.len()),
        ])
    }

    fn shape(&self, name: &str) -> Result<u16, String> {
        self.shapes.get(name).copied().ok_or_else(|| format!("no shape is named {name}"))
    }

    fn type_id(&mut self, notation: &str) -> Result<u16, String> {
        let inner = || &notation[1..notation.len() - 1];
        let view = match notation {
            "?" => "Unknown".to_string(),
            "void" => "Void".to_string(),
            "this" => "Receiver".to_string(),
            "element" => "Element".to_string(),
            _ if notation.starts_with('[') => format!("Array(Type({}))", self.type_id(inner())?),
            _ if notation.starts_with('<') => format!("Promise(Type({}))", self.type_id(inner())?),
            _ => format!("Shape(Shape({}))", self.shape(notation)?),
        };
        let known = self.types.iter().position(|other| *other == view);
        Ok(cell(known.unwrap_or_else(|| {
            self.types.push(view);
            self.types.len() - 1
        })))
    }

    fn name_rows(&self) -> (Vec<[u16; NAME_WIDTH]>, Vec<u16>) {
        let (mut rows, mut uses, mut start) = (Vec::new(), Vec::new(), 0);
        for name in self.names.keys() {
            let first_use = cell(uses.len());
            uses.extend(self.uses.get(name).into_iter().flatten());
            let [shape, global] =
                [&self.shapes, &self.globals].map(|ids| ids.get(name).copied().unwrap_or(NONE));
            rows.push([
                start as u16,
                cell(start >> 16),
                cell(name.len()),
                shape,
                global,
                first_use,
                cell(uses.len()),
            ]);
            start += name.len();
        }
        (rows, uses)
    }

    fn slots(&self) -> Vec<u16> {
        let mut slots = vec![NONE; NAME_SLOTS];
        for (name, &id) in &self.names {
            let free =
                slots_for(name).find(|&slot| slots[slot] == NONE).expect("most slots are free");
            slots[free] = id;
        }
        slots
    }

    fn source(&mut self) -> Result<String, String> {
        let function = self.type_id("Function")?;
        let mut source =
            format!("impl Type {{ pub(super) const FUNCTION: Self = Self({function}); }}\n");
        for (constant, name) in CONSTANTS {
            source += &format!(
                "impl Shape {{ pub const {constant}: Self = Self({}); }}\n",
                self.shape(name)?
            );
        }
        let views: String = self.types.iter().map(|view| format!("TypeView::{view},\n")).collect();
        Ok(source + &format!("static TYPES: [TypeView; {}] = [\n{views}];\n", self.types.len()))
    }
}

fn cell(number: usize) -> u16 {
    u16::try_from(number)
        .ok()
        .filter(|&cell| cell != NONE)
        .expect("the tables have outgrown their 16-bit cells")
}

fn bytes(cells: &[u16]) -> Vec<u8> {
    cells.iter().flat_map(|cell| cell.to_le_bytes()).collect()
}
