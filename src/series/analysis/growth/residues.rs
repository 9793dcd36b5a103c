//! Which parts of a class may have large objects with each residue of the size.
//!
//! Where the largest part has none, the others are analysed without it.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grammar, INFINITE, Production};
use crate::series::rational::Operators;

/// A condition is followed number by number up to this.
const LONGEST_CONDITION: u32 = 5000;
/// A class is multiplied out into at most so many summands.
const MOST_SUMMANDS: usize = 48;

/// A product of classes.
pub type ClassProduct = Vec<ClassId>;

/// A sum that is equal to a class, with its outer unions and products multiplied out as far as there is room.
pub fn summands(grammar: &Grammar) -> Vec<ClassProduct> {
    let operators = Operators::new(grammar);
    let (mut done, mut pending) = (Vec::new(), vec![vec![grammar.root]]);
    while let Some(mut summand) = pending.pop() {
        let room = MOST_SUMMANDS.saturating_sub(done.len() + pending.len());
        let opens = |class: &ClassId| match grammar.production(*class) {
            _ if operators.is_recursive[class.index()]
                || grammar.facts(*class).degree != INFINITE =>
            {
                false
            }
            Production::Union(branches) => branches.len() <= room,
            Production::Product(factors) => summand.len() + factors.len() <= MOST_SUMMANDS,
            _ => false,
        };
        let Some(place) = summand.iter().position(opens) else {
            done.push(summand);
            continue;
        };
        match grammar.production(summand.swap_remove(place)) {
            Production::Union(branches) => pending.extend(
                branches
                    .iter()
                    .map(|&branch| [&summand[..], &[branch]].concat()),
            ),
            product => pending.push([summand, product.operands()].concat()),
        }
    }
    done
}

/// For each class, a bit for each residue that its sizes may have.
struct ResidueSets<'a> {
    grammar: &'a Grammar,
    modulus: u32,
    sets: Vec<u64>,
}

impl ResidueSets<'_> {
    fn sums(&self, a: u64, b: u64) -> u64 {
        let shifts = (0..self.modulus).filter(|shift| a >> shift & 1 == 1);
        let wide = shifts.fold(0u128, |all, shift| all | u128::from(b) << shift);
        ((wide | wide >> self.modulus) & ((1 << self.modulus) - 1)) as u64
    }

    /// The sums of k residues of a set, for each k that is allowed. From k = modulus on they repeat
    /// with that period.
    fn multiples(&self, each: u64, last: u32, is_allowed: impl Fn(u32) -> bool) -> u64 {
        let (mut all, mut sums) = (0, 1);
        for count in 0..=last {
            if is_allowed(count) {
                all |= sums;
            }
            sums = self.sums(sums, each);
        }
        all
    }

    fn under(&self, card: Card, each: u64) -> u64 {
        let last = match self.grammar.conditions.periodicity(card) {
            Some((from, period)) => from.saturating_add((period + 1) * self.modulus),
            None => card.max,
        };
        if last > LONGEST_CONDITION {
            return self.multiples(each, 2 * self.modulus, |_| true);
        }
        self.multiples(each, last, |count| self.grammar.allows(card, count))
    }

    fn of(&self, class: ClassId) -> u64 {
        let (set, one) = (
            |class: ClassId| self.sets[class.index()],
            1 << (1 % self.modulus),
        );
        match *self.grammar.production(class) {
            Production::Epsilon | Production::Atom(_) | Production::Slot => {
                1 << (self.grammar.facts(class).valuation % self.modulus)
            }
            Production::Union(ref branches) => {
                branches.iter().fold(0, |all, &branch| all | set(branch))
            }
            Production::FreeTree(forms) => set(forms[0]) | set(forms[1]),
            Production::Product(ref factors) => factors
                .iter()
                .fold(1, |all, &factor| self.sums(all, set(factor))),
            Production::Collection(..) => {
                let (_, component, card) = self.grammar.collection(class);
                self.under(card, set(component))
            }
            Production::Restrict(inner, sizes) => set(inner) & self.under(sizes, one),
            Production::Subst { inner, outer } => {
                self.multiples(set(inner), 2 * self.modulus, |slots| {
                    set(outer) >> (slots % self.modulus) & 1 == 1
                })
            }
        }
    }

    fn of_large_objects(&self, summand: &ClassProduct) -> u64 {
        let is_endless = summand
            .iter()
            .any(|&class| self.grammar.facts(class).degree == INFINITE);
        summand.iter().fold(is_endless.into(), |all, class| {
            self.sums(all, self.sets[class.index()])
        })
    }
}

/// For each residue, the summands that may have infinitely many objects with it.
pub fn summands_by_residue(
    grammar: &Grammar,
    summands: &[ClassProduct],
    modulus: u32,
    control: &Control,
) -> Result<Vec<Vec<ClassProduct>>> {
    let those = |is_there: &dyn Fn(&ClassProduct) -> bool| {
        summands
            .iter()
            .filter(|summand| is_there(summand))
            .cloned()
            .collect()
    };
    if modulus > u64::BITS {
        let facts = grammar.facts(grammar.root);
        return Ok((0..modulus)
            .map(|residue| those(&|_| facts.may_have_residue(residue, modulus)))
            .collect());
    }
    let mut sets = ResidueSets {
        grammar,
        modulus,
        sets: vec![0; grammar.len()],
    };
    let (users, mut pending): (_, Vec<ClassId>) = (grammar.users(), grammar.ids().collect());
    while let Some(class) = pending.pop() {
        control.check()?;
        let set = sets.of(class);
        if std::mem::replace(&mut sets.sets[class.index()], set) != set {
            pending.extend(&users[class.index()]);
        }
    }
    Ok((0..modulus)
        .map(|residue| those(&|summand| sets.of_large_objects(summand) >> residue & 1 == 1))
        .collect())
}
