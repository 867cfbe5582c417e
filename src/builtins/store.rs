//! Access to the tables that the build script compiles from `data/builtins`.

use std::ops::Range;

use super::layout::{
    MEMBER_WIDTH, MemberColumn, NAME_WIDTH, NONE, NameColumn, SHAPE_WIDTH, ShapeColumn, slots_for,
};

static TEXT: &str = include_str!(concat!(env!("OUT_DIR"), "/text"));
static SLOTS: Table<1> = Table::new(include_bytes!(concat!(env!("OUT_DIR"), "/slots")));
static NAMES: Table<NAME_WIDTH> = Table::new(include_bytes!(concat!(env!("OUT_DIR"), "/names")));
static SHAPES: Table<SHAPE_WIDTH> = Table::new(include_bytes!(concat!(env!("OUT_DIR"), "/shapes")));
static MEMBERS: Table<MEMBER_WIDTH> =
    Table::new(include_bytes!(concat!(env!("OUT_DIR"), "/members")));
static USES: Table<1> = Table::new(include_bytes!(concat!(env!("OUT_DIR"), "/uses")));

struct Table<const WIDTH: usize>(&'static [[[u8; 2]; WIDTH]]);

impl<const WIDTH: usize> Table<WIDTH> {
    const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks::<2>().0.as_chunks::<WIDTH>().0)
    }

    fn cell(&self, row: u16, column: usize) -> u16 {
        u16::from_le_bytes(self.0[usize::from(row)][column])
    }
}

/// A name that occurs in the tables.
#[derive(Clone, Copy)]
pub struct Name(pub u16);

impl Name {
    pub fn find(text: &str) -> Option<Self> {
        let names = slots_for(text).map_while(|slot| present(SLOTS.cell(slot as u16, 0)));
        names.map(Self).find(|name| name.text() == text)
    }

    pub fn text(self) -> &'static str {
        let start = usize::from(self.cell(NameColumn::StartHigh)) << 16
            | usize::from(self.cell(NameColumn::StartLow));
        &TEXT[start..start + usize::from(self.cell(NameColumn::Length))]
    }

    pub fn cell(self, column: NameColumn) -> u16 {
        NAMES.cell(self.0, column as usize)
    }

    /// The instances' members of this name.
    pub fn uses(self) -> impl Iterator<Item = u16> {
        (self.cell(NameColumn::FirstUse)..self.cell(NameColumn::EndOfUses))
            .map(|row| USES.cell(row, 0))
    }
}

pub fn shapes() -> impl Iterator<Item = u16> {
    0..SHAPES.0.len() as u16
}

pub fn shape_cell(shape: u16, column: ShapeColumn) -> u16 {
    SHAPES.cell(shape, column as usize)
}

pub fn member_cell(member: u16, column: MemberColumn) -> u16 {
    MEMBERS.cell(member, column as usize)
}

pub fn own_members(shape: u16) -> Range<u16> {
    shape_cell(shape, ShapeColumn::FirstMember)..shape_cell(shape, ShapeColumn::EndOfMembers)
}

pub fn own_member(shape: u16, name: Name) -> Option<u16> {
    let Range { start, end } = own_members(shape);
    let rows = &MEMBERS.0[usize::from(start)..usize::from(end)];
    let index = rows
        .binary_search_by_key(&name.0, |row| u16::from_le_bytes(row[MemberColumn::Name as usize]));
    index.ok().map(|index| start + index as u16)
}

pub fn present(cell: u16) -> Option<u16> {
    (cell != NONE).then_some(cell)
}
