//! What can be told of each class without counting it: emptiness, objects of sizes 0 and 1, and the range of sizes.

use num_bigint::BigUint;
use num_integer::Integer;

use crate::base::constructor::{Container, Necklace, Repeats, Symmetry};
use crate::base::limits;
use crate::language::card::{Card, Conditions};
use crate::math::arrangements::Pool;
use crate::math::group::PermGroup;
use crate::math::numbers::{choose, multichoose, saturate};

/// Numbers of objects stop here. It exceeds every lower `card` bound, so it decides whether a `PowerSet` is empty.
pub const MANY: u32 = 1 << 21;
/// The degree of a class with objects of unbounded size, and the valuation of an empty one.
pub const INFINITE: u32 = u32::MAX;

/// Sizes that a `Restrict` allows are held against the period of its class up to this many times.
/// Speed only: stopping sooner only makes the valuation less sharp.
const SIZES_TRIED: usize = 256;
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts {
    /// The number of objects, up to [`MANY`]. If labelled, only whether it is 0 or finite is exact.
    /// Under a `Restrict` or a `FreeTree` it is an upper bound, and `has_positive` may be true in vain.
    pub total: u32,
    /// How many different objects can stand side by side. With labels, one object of positive size gives any number.
    pub(super) distinct: u32,
    /// The number of objects of size 0, up to [`MANY`].
    pub nulls: u32,
    pub has_size_one: bool,
    pub has_positive: bool,
    /// No object is smaller. Exact where it is 0 or 1.
    pub valuation: u32,
    /// No object is larger.
    pub degree: u32,
    /// All sizes are `residue` modulo `period`; with period 0, all are equal to it.
    period: u64,
    residue: u64,
}

impl Facts {
    pub(super) const EMPTY: Self = Self {
        total: 0,
        distinct: 0,
        nulls: 0,
        has_size_one: false,
        has_positive: false,
        valuation: INFINITE,
        degree: 0,
        period: 0,
        residue: 0,
    };

    pub(super) fn single(size: u32) -> Self {
        let (nulls, is_atom) = (1 - size, size == 1);
        Self {
            total: 1,
            nulls,
            has_size_one: is_atom,
            has_positive: is_atom,
            valuation: size,
            residue: size.into(),
            ..Self::EMPTY
        }
    }

    pub fn is_empty(&self) -> bool {
        self.total == 0
    }

    /// Whether the class is empty, if only because a `Restrict` misses all its sizes.
    pub fn has_no_size(&self) -> bool {
        self.valuation > self.degree
    }

    pub fn is_nullable(&self) -> bool {
        self.nulls > 0
    }

    /// False only if there is no object of this size.
    pub fn allows(&self, size: u32) -> bool {
        (self.valuation..=self.degree).contains(&size)
            && u64::from(size)
                .abs_diff(self.residue)
                .is_multiple_of(self.period)
    }

    /// False only if no size has this residue.
    pub fn may_have_residue(&self, residue: u32, modulus: u32) -> bool {
        u64::from(residue)
            .abs_diff(self.residue)
            .is_multiple_of(self.period.gcd(&modulus.into()))
    }

    pub(super) fn or(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self };
        }
        Self {
            total: (self.total + other.total).min(MANY),
            nulls: (self.nulls + other.nulls).min(MANY),
            has_size_one: self.has_size_one || other.has_size_one,
            has_positive: self.has_positive || other.has_positive,
            valuation: self.valuation.min(other.valuation),
            period: self
                .period
                .gcd(&other.period)
                .gcd(&self.residue.abs_diff(other.residue)),
            ..self
        }
    }

    pub(super) fn and(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self {
            total: self.total.saturating_mul(other.total).min(MANY),
            nulls: self.nulls.saturating_mul(other.nulls).min(MANY),
            has_size_one: (self.has_size_one && other.is_nullable())
                || (other.has_size_one && self.is_nullable()),
            has_positive: self.has_positive || other.has_positive,
            valuation: self.valuation.saturating_add(other.valuation),
            period: self.period.gcd(&other.period),
            residue: self.residue + other.residue,
            ..Self::EMPTY
        }
        .tidy()
    }

    /// Sharpens the valuation, and gives up the period where the residue grows out of range.
    pub(super) fn tidy(mut self) -> Self {
        self.valuation = if self.is_nullable() {
            0
        } else {
            self.valuation.max(2 - u32::from(self.has_size_one))
        };
        self.residue = self
            .residue
            .checked_rem(self.period)
            .unwrap_or(self.residue);
        if self.residue > u32::MAX.into() {
            (self.period, self.residue) = (1, 0);
        }
        self
    }
}

/// The numbers of components that a collection can really have.
pub(super) fn possible_card(kind: Container, card: Card, component: &Facts) -> Card {
    let distinct = component.distinct;
    let most = match kind.symmetry() {
        _ if component.is_empty() => 0,
        Symmetry::Unordered(Repeats::Forbidden) if distinct < MANY => distinct,
        Symmetry::Cyclic(Necklace::Aperiodic) if distinct == 1 => 1,
        Symmetry::Ordered | Symmetry::Unordered(_) | Symmetry::Cyclic(_) | Symmetry::Permuted => {
            Card::UNBOUNDED
        }
    };
    card.within(0, most)
}

/// The number of collections over so many objects, up to [`MANY`].
fn collections(
    conditions: &Conditions,
    kind: Container,
    group: Option<&PermGroup>,
    card: Card,
    objects: u32,
) -> u32 {
    let card = possible_card(
        kind,
        card,
        &Facts {
            total: objects,
            distinct: objects,
            ..Facts::EMPTY
        },
    );
    if card.is_empty() {
        return 0;
    }
    if card.has_holes() && card.max > limits::SIZE {
        return MANY;
    }
    if objects <= 1 || card.max - card.min >= MANY {
        let runs = conditions.runs(card, card.max);
        let lengths: u64 = runs.map(|run| u64::from(run.end() - run.start()) + 1).sum();
        return lengths.min(MANY.into()) as u32;
    }
    // Past 32 components, each of these counts but the multisets of two objects or a nearly full set is many.
    let pool = BigUint::from(objects);
    let with = |count: u32| match kind.symmetry() {
        Symmetry::Ordered if count <= 32 => pool.pow(count),
        Symmetry::Unordered(Repeats::Allowed) if count.min(objects - 1) <= 32 => {
            multichoose(&pool, count)
        }
        Symmetry::Unordered(Repeats::Forbidden)
            if count.min(objects.saturating_sub(count)) <= 32 =>
        {
            choose(&pool, count)
        }
        Symmetry::Cyclic(necklace) if count <= 32 => necklace.count_of(&[Pool {
            places: count,
            objects: pool.clone(),
        }]),
        Symmetry::Permuted => group
            .map_or(MANY, |group| group.orbits_up_to(objects, MANY))
            .into(),
        Symmetry::Ordered | Symmetry::Unordered(_) | Symmetry::Cyclic(_) => MANY.into(),
    };
    let mut total = 0u64;
    for count in conditions.members(card, card.max) {
        total = total.saturating_add(saturate(&with(count)));
        if total >= MANY.into() {
            return MANY;
        }
    }
    total as u32
}

/// Whether a collection can hold one component of positive size with only objects of size 0 beside it.
pub(super) fn can_hold_alone(
    conditions: &Conditions,
    kind: Container,
    card: Card,
    component: &Facts,
) -> bool {
    let Some(fewest) = conditions.first(card, 1..=limits::SIZE) else {
        return false;
    };
    let companions = fewest - 1;
    let needed = match kind.symmetry() {
        Symmetry::Unordered(Repeats::Forbidden) => companions,
        Symmetry::Ordered
        | Symmetry::Unordered(Repeats::Allowed)
        | Symmetry::Cyclic(_)
        | Symmetry::Permuted => companions.min(1),
    };
    component.nulls >= needed
}

pub(super) fn of_collection(
    conditions: &Conditions,
    kind: Container,
    group: Option<&PermGroup>,
    card: Card,
    component: Facts,
) -> Facts {
    let needs_distinct = !kind.symmetry().allows_repetition();
    let total = collections(
        conditions,
        kind,
        group,
        card,
        if needs_distinct {
            component.distinct
        } else {
            component.total
        },
    );
    let possible = possible_card(kind, card, &component);
    let is_never_filled =
        possible.max <= limits::SIZE && conditions.first(possible, 1..=possible.max).is_none();
    if total == 0 || is_never_filled {
        return if total == 0 {
            Facts::EMPTY
        } else {
            Facts::single(0)
        };
    }
    Facts {
        total,
        nulls: collections(conditions, kind, group, card, component.nulls),
        has_size_one: component.has_size_one && can_hold_alone(conditions, kind, card, &component),
        has_positive: component.has_positive,
        valuation: component.valuation.saturating_mul(card.min),
        period: if card.min == card.max {
            component.period
        } else {
            component.period.gcd(&component.residue)
        },
        residue: component.residue * u64::from(card.min),
        ..Facts::EMPTY
    }
    .tidy()
}

pub(super) fn of_restriction(conditions: &Conditions, sizes: Card, inner: Facts) -> Facts {
    let nulls = if conditions.allows(sizes, 0) {
        inner.nulls
    } else {
        0
    };
    let has_size_one = inner.has_size_one && conditions.allows(sizes, 1);
    let least_positive = if has_size_one {
        Some(1)
    } else {
        least_size(conditions, sizes, &inner)
    };
    match least_positive {
        Some(valuation) => Facts {
            nulls,
            has_size_one,
            valuation,
            ..inner
        }
        .tidy(),
        None if nulls > 0 => Facts {
            total: nulls,
            nulls,
            ..Facts::single(0)
        },
        None => Facts::EMPTY,
    }
}

/// A lower bound on the allowed sizes above 1 that the class has; none if it surely has none.
fn least_size(conditions: &Conditions, sizes: Card, inner: &Facts) -> Option<u32> {
    if !inner.has_positive {
        return None;
    }
    if inner.period == 0 {
        let only = u32::try_from(inner.residue).ok()?;
        return (only > 1 && conditions.allows(sizes, only)).then_some(only);
    }
    let sizes = sizes.within(inner.valuation.max(2), Card::UNBOUNDED);
    for (tried, size) in conditions.members(sizes, limits::SIZE).enumerate() {
        if tried == SIZES_TRIED
            || u64::from(size)
                .abs_diff(inner.residue)
                .is_multiple_of(inner.period)
        {
            return Some(size);
        }
    }
    (!sizes.is_empty() && sizes.max > limits::SIZE).then_some(sizes.min.max(limits::SIZE + 1))
}

pub(super) fn of_substitution(inner: Facts, outer: Facts) -> Facts {
    let fillings = |objects: u32| match objects {
        _ if !outer.has_positive => outer.total,
        0 => outer.nulls,
        1 => outer.total,
        _ => MANY,
    };
    if fillings(inner.total) == 0 {
        return Facts::EMPTY;
    }
    Facts {
        total: fillings(inner.total),
        nulls: fillings(inner.nulls),
        has_size_one: inner.has_size_one
            && (outer.has_size_one || (inner.is_nullable() && outer.has_positive)),
        has_positive: inner.has_positive && outer.has_positive,
        valuation: inner.valuation.saturating_mul(outer.valuation),
        period: 1,
        ..Facts::EMPTY
    }
    .tidy()
}
