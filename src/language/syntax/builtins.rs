//! The built-in names that take arguments. They are read in any case.

use crate::base::constructor::{CONSTRUCTORS, Constructor};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BuiltinCall {
    Union,
    Constructor(Constructor),
    Restrict,
    FreeTree,
    Subst,
    Atom,
    Family(FamilyKind),
    Group(GroupKind),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GroupKind {
    Generated,
    Identity,
    Reversal,
    Cyclic,
    Dihedral,
    Alternating,
    Symmetric,
    Grid,
    Square,
    Pairs,
    Arcs,
    Vertices,
    Edges,
    Faces,
}

pub const GROUPS: [(&str, GroupKind); 14] = [
    ("Group", GroupKind::Generated),
    ("Identity", GroupKind::Identity),
    ("Reversal", GroupKind::Reversal),
    ("Cyclic", GroupKind::Cyclic),
    ("Dihedral", GroupKind::Dihedral),
    ("Alternating", GroupKind::Alternating),
    ("Symmetric", GroupKind::Symmetric),
    ("Grid", GroupKind::Grid),
    ("Square", GroupKind::Square),
    ("Pairs", GroupKind::Pairs),
    ("Arcs", GroupKind::Arcs),
    ("Vertices", GroupKind::Vertices),
    ("Edges", GroupKind::Edges),
    ("Faces", GroupKind::Faces),
];

pub fn group_named(name: &str) -> Option<GroupKind> {
    let (_, kind) = GROUPS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))?;
    Some(*kind)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FamilyKind {
    Combination,
    Permutation,
    Derangement,
    Partition,
    Composition,
    SetPartition,
}

/// Those that are not in the table of constructors, by their main spelling.
const OTHERS: [(&str, BuiltinCall); 11] = [
    ("Union", BuiltinCall::Union),
    ("FreeTree", BuiltinCall::FreeTree),
    ("Restrict", BuiltinCall::Restrict),
    ("Subst", BuiltinCall::Subst),
    ("Atom", BuiltinCall::Atom),
    ("Combination", BuiltinCall::Family(FamilyKind::Combination)),
    ("Permutation", BuiltinCall::Family(FamilyKind::Permutation)),
    ("Derangement", BuiltinCall::Family(FamilyKind::Derangement)),
    ("Partition", BuiltinCall::Family(FamilyKind::Partition)),
    ("Composition", BuiltinCall::Family(FamilyKind::Composition)),
    (
        "SetPartition",
        BuiltinCall::Family(FamilyKind::SetPartition),
    ),
];

impl BuiltinCall {
    pub fn named(name: &str) -> Option<Self> {
        if let Some(constructor) = Constructor::named(name) {
            return Some(Self::Constructor(constructor));
        }
        if let Some(kind) = group_named(name) {
            return Some(Self::Group(kind));
        }
        if name.eq_ignore_ascii_case("Subset") {
            return Some(Self::Family(FamilyKind::Combination));
        }
        let (_, call) = OTHERS
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Some(*call)
    }
}

/// The main spelling of everything that takes arguments.
pub fn constructor_names() -> impl Iterator<Item = &'static str> + Clone {
    let constructors = CONSTRUCTORS
        .iter()
        .map(|description| description.spellings[0]);
    let others = OTHERS.iter().map(|(name, _)| *name);
    others
        .clone()
        .take(1)
        .chain(constructors)
        .chain(others.skip(1))
}

pub fn family_named(name: &str) -> Option<FamilyKind> {
    match BuiltinCall::named(name)? {
        BuiltinCall::Family(kind) => Some(kind),
        _ => None,
    }
}
