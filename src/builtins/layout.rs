//! The binary form of the tables, which the build script writes and `store` reads.
//!
//! A table is a run of rows, and a row a run of little-endian `u16` cells in the order of its
//! column enum. Without pointers there is nothing to relocate or build at start-up.

/// Marks an empty slot or an absent shape.
pub const NONE: u16 = u16::MAX;

/// Names are found in an open-addressed table of this many slots.
pub const NAME_SLOTS: usize = 1 << 15;

/// The slots in which to look for a name, in order.
pub fn slots_for(name: &str) -> impl Iterator<Item = usize> {
    let fnv = name
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    let first = (fnv >> 8) as usize % NAME_SLOTS;
    (first..NAME_SLOTS).chain(0..first)
}

/// One row for each distinct name. The text of all names is kept end to end.
#[derive(Clone, Copy)]
pub enum NameColumn {
    StartLow,
    StartHigh,
    Length,
    /// The shape of this name.
    Shape,
    /// The global of this name, which is by far the most frequent look-up.
    Global,
    /// Its range in the table of instances' members.
    FirstUse,
    EndOfUses,
}

pub const NAME_WIDTH: usize = NameColumn::EndOfUses as usize + 1;

#[derive(Clone, Copy)]
pub enum ShapeColumn {
    Name,
    Kind,
    Parent,
    FirstMember,
    EndOfMembers,
}

pub const SHAPE_WIDTH: usize = ShapeColumn::EndOfMembers as usize + 1;

/// Members are sorted by owner, then by the number of their name.
#[derive(Clone, Copy)]
pub enum MemberColumn {
    Name,
    Owner,
    Kind,
    Type,
    Effect,
    Level,
    Hosts,
    HostsAtAnyLevel,
    /// The number of the later release that brought it to Rhino, or zero, and [`RHINO_SHELL`].
    Rhino,
    /// A bit for each position at which a Java method takes only whole numbers.
    WholeArguments,
}

pub const MEMBER_WIDTH: usize = MemberColumn::WholeArguments as usize + 1;

/// The bit of [`MemberColumn::Rhino`] that marks a global which an embedded Rhino lacks.
pub const RHINO_SHELL: u16 = 1 << 8;

/// The members that hold a shape's own signatures.
pub const CALL: &str = "(call)";
pub const CONSTRUCT: &str = "(new)";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShapeKind {
    Instance,
    /// An instance whose methods check their receiver.
    Dom,
    /// A constructor, namespace, module or library.
    #[allow(dead_code, reason = "only the build script names it")]
    Single,
    JavaClass,
    JavaInterface,
}

#[derive(Clone, Copy)]
pub enum MemberKind {
    #[allow(dead_code, reason = "only the build script names it")]
    Constant,
    Writable,
    Function,
}

/// What a call does besides returning its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// It only computes.
    None,
    /// It only computes, apart from calling the functions that it is given.
    CallsBack,
    /// It only computes, but people call it to see whether it throws.
    Validates,
    /// It only reads, but people call it to make the browser lay out the page.
    FlushesLayout,
    /// It changes its receiver and, callbacks aside, nothing else.
    ChangesReceiver,
    ChangesFirstArgument,
    Other,
}

impl Effect {
    pub(super) const ALL: [Self; 7] = [
        Self::None,
        Self::CallsBack,
        Self::Validates,
        Self::FlushesLayout,
        Self::ChangesReceiver,
        Self::ChangesFirstArgument,
        Self::Other,
    ];
}
