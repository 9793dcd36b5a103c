//! Maple's finite structures, `Combination`, `Permutation`, `Partition` and `Composition`, as polya's families.

use std::ops::RangeInclusive;
use std::rc::Rc;

use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::arithmetic::integer;
use super::identity::key;
use super::sets;
use super::value::{CompoundKind, Value};
use crate::base::error::{Error, Result, Span};
use crate::base::limits::{self, Size};
use crate::base::object::{Object, Part};
use crate::language::expand::{Clauses, Item, Items};
use crate::language::syntax::maple::unsupported;
use crate::language::syntax::{FamilyKind, family_named};
use crate::session::{Class, Session};

/// What the `size` option asks for.
#[derive(Clone, Copy)]
pub enum Sizing {
    Default,
    All,
    One(Size),
}

/// The objects that a call of combstruct is about.
pub struct StructureSource {
    pub class: Class,
    pub sizes: RangeInclusive<Size>,
    /// Turns an object into the value that Maple would give.
    pub convert: Rc<dyn Fn(Object) -> Result<Value>>,
    /// What `allstructs` gathers the objects in.
    pub whole: CompoundKind,
}

fn misuse(span: &Span) -> Error {
    unsupported("this structure", span)
        .help("write Combination(5), Permutation([a, b, b]), Partition(9) or Composition(6)")
}

fn too_many_items() -> Error {
    let limit = limits::FAMILY_ITEMS;
    Error::limit(format!(
        "the number of items must lie between 0 and the limit of {limit}"
    ))
    .help("use another number")
}

/// Some items by their numbers, and the value of each number.
///
/// The numbering decides the order of a listing: numbers ascend, then names by their text, then the rest as they came.
fn numbered(members: &[Value]) -> (Items, Vec<Value>) {
    let mut seen = FxHashSet::default();
    let mut distinct = members.to_vec();
    distinct.retain(|member| seen.insert(key(member)));
    distinct.sort_by_cached_key(|member| match member {
        Value::Number(number) => (0, Some(number.clone()), String::new()),
        _ if member.is_any_name() => (1, None, member.to_string()),
        _ => (2, None, String::new()),
    });
    let numbers: FxHashMap<String, u32> = distinct.iter().map(key).zip(0..).collect();
    let items = members
        .iter()
        .map(|member| Item::Number(numbers[&key(member)]));
    (Items::Listed(items.collect()), distinct)
}

/// The structure of a call: a name, then its arguments.
pub fn structure(
    session: &Session,
    call: &[Value],
    sizing: Sizing,
    span: &Span,
) -> Result<StructureSource> {
    let [name, argument] = call else {
        return Err(misuse(span));
    };
    let kind = name
        .word()
        .and_then(family_named)
        .filter(|&kind| kind != FamilyKind::Derangement)
        .ok_or_else(|| misuse(span))?;
    let takes_items = matches!(kind, FamilyKind::Combination | FamilyKind::Permutation);
    let (items, distinct) = match argument.members() {
        Some(members) if members.len() > limits::FAMILY_ITEMS as usize => {
            return Err(too_many_items());
        }
        Some(members) if takes_items => numbered(members),
        None if matches!(argument, Value::Number(_)) || argument.is_any_name() => {
            match integer(argument, span)?.to_u32() {
                Some(count) if count <= limits::FAMILY_ITEMS => {
                    (Items::UpTo(count.into()), Vec::new())
                }
                _ => return Err(too_many_items()),
            }
        }
        _ => return Err(misuse(span)),
    };
    let space = crate::spaces::of_items(kind, &items, &Clauses::default(), |_| None)?;
    let sizes = match sizing {
        Sizing::Default => {
            space
                .sizes(&Clauses::default())?
                .ok_or_else(|| misuse(span))?
                .range
        }
        Sizing::All => space.size_bounds(),
        Sizing::One(size) => size..=size,
    };
    // Maple keeps subsets in sets, and writes the parts of a partition in ascending order.
    let is_subset = kind == FamilyKind::Combination && argument.kind() != Some(CompoundKind::List);
    let container = if is_subset {
        CompoundKind::Set
    } else {
        CompoundKind::List
    };
    let convert = move |object: Object| {
        let mut items = Vec::new();
        for part in object.parts() {
            if let Part::Number(number) = part {
                let listed = distinct.get(number as usize).cloned();
                items.push(listed.unwrap_or_else(|| Value::integer(number)));
            }
        }
        if kind == FamilyKind::Partition {
            items.reverse();
        }
        sets::assemble(container, items)
    };
    Ok(StructureSource {
        class: Class::of(space, session),
        sizes,
        convert: Rc::new(convert),
        whole: container,
    })
}
