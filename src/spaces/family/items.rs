//! A family: its items as letters, and the order that lists them.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;

use super::derangement::Derangements;
use super::gray::{PlainChanges, RevolvingDoor};
use super::order::{FamilyOrder, Order, Stepped, WholeDraws};
use super::sums::Sums;
use super::whole::{AnyCombination, AnyComposition, AnyPartition, AnySetPartition};
use super::{combination, partition, periodic, permutation, set_partition};
use crate::base::constructor::Constructor;
use crate::base::control::Control;
use crate::base::error::{Error, Result, shorten};
use crate::base::limits::Size;
use crate::base::text::Notation;
use crate::base::token::{Atom, Token, Vocabulary};
use crate::language::expand::{Item, Items};
use crate::language::spec::Grammar;
use crate::language::syntax::{FamilyKind, Spanned};
use crate::spaces::grammar::Compiled;
use crate::spaces::spelling::Spelling;

pub struct Family {
    pub kind: FamilyKind,
    /// The number of items, or the number that is cut into parts.
    pub items: Size,
    /// What each letter stands for, and how often it is on offer.
    pub letters: Vec<(Token, u32)>,
    pub vocabulary: Arc<Vocabulary>,
    pub order: Box<dyn FamilyOrder>,
    /// Under `sum`, the greatest size that may have members.
    pub summed_up_to: Option<Size>,
}

impl Family {
    /// `text_of` gives the text of an item that is also a declared atom.
    pub fn new(
        kind: FamilyKind,
        items: &Items,
        order: Order,
        text_of: impl Fn(&str) -> Option<String>,
    ) -> Result<Self> {
        let mut listed = match items {
            Items::UpTo(last) => (1..=*last as u32).map(Item::Number).collect(),
            Items::Listed(listed) => listed.clone(),
        };
        listed.sort();
        let mut vocabulary = Vocabulary::default();
        let mut token = |item: &Item| match item {
            Item::Number(number) => Token::Number((*number).into()),
            Item::Name(name) => {
                vocabulary.atoms.push(Atom {
                    text: text_of(name).unwrap_or_else(|| name.clone()),
                    ..Atom::named(name)
                });
                Token::Atom(vocabulary.atoms.len() as u32 - 1)
            }
        };
        let letters: Vec<(Token, u32)> = listed
            .chunk_by(|a, b| a == b)
            .map(|run| (token(&run[0]), run.len() as u32))
            .collect();
        let content: Vec<u32> = letters.iter().map(|&(_, times)| times).collect();
        let items = listed.len() as Size;
        let is_periodic = order == Order::Periodic;
        let has_repeats = content.len() < listed.len();
        if kind == FamilyKind::Combination {
            let offer = letters
                .iter()
                .flat_map(|&(token, times)| vec![token; times as usize]);
            vocabulary.indicator = Some(offer.collect());
        }
        let is_gray = order == Order::Gray;
        let order: Box<dyn FamilyOrder> = match kind {
            _ if is_gray && has_repeats => {
                return Err(
                    Error::input("order gray is defined for distinct items only")
                        .help("leave the order out: repeated items come in lexicographic order"),
                );
            }
            FamilyKind::Combination if is_gray => Box::new(RevolvingDoor(items.into())),
            FamilyKind::Permutation if is_gray => Box::new(PlainChanges { items }),
            FamilyKind::Combination => Box::new(combination::Combinations::new(content)),
            FamilyKind::Permutation if is_periodic && has_repeats => {
                return Err(Error::input(
                    "order periodic is defined for permutations of distinct items only",
                )
                .help("leave the order out: repeated items come in lexicographic order"));
            }
            FamilyKind::SetPartition if has_repeats => {
                let help = "for a multiset, ask about Set(Set(a + b, card >= 1)) with a content \
                            such as a=2, b=1";
                return Err(Error::input("SetPartition takes distinct items").help(help));
            }
            FamilyKind::Permutation if is_periodic => Box::new(periodic::Transpositions { items }),
            FamilyKind::Permutation => Box::new(permutation::Permutations { content }),
            FamilyKind::Derangement => Box::new(Derangements::new(content)),
            FamilyKind::Composition => Box::new(combination::Compositions::new(items)),
            FamilyKind::Partition => Box::new(partition::Shapes::new(items, false)),
            FamilyKind::SetPartition => Box::new(set_partition::SetPartitions(
                partition::Shapes::new(items, true),
            )),
        };
        Ok(Self {
            kind,
            items,
            letters,
            vocabulary: Arc::new(vocabulary),
            order,
            summed_up_to: None,
        })
    }

    /// Only the members with such a sum, of a `Combination` or `Permutation` in lexicographic order.
    pub fn with_sum(self, wanted: &Spanned<RangeInclusive<i64>>) -> Result<Self> {
        let mut items = Vec::new();
        for &(token, _) in &self.letters {
            match token {
                Token::Atom(atom) => {
                    let name = shorten(&self.vocabulary.atoms[atom as usize].name);
                    return Err(Error::input(format!(
                        "sum needs integers, and the item {name} is a name"
                    ))
                    .at(&wanted.span, "this adds up the items")
                    .help("list numbers, as in Combination([2,3,5]); let gives a name a value"));
                }
                Token::Number(number) => items.push(number as i64),
                _ => unreachable!("an item is a number or a name"),
            }
        }
        let content = self.letters.iter().map(|&(_, times)| times).collect();
        let sums = Sums::new(
            &items,
            content,
            &wanted.value,
            self.kind == FamilyKind::Permutation,
        );
        Ok(Self {
            summed_up_to: Some(sums.greatest_size()),
            order: Box::new(sums),
            ..self
        })
    }

    /// The sizes that have objects.
    pub fn possible_sizes(&self) -> RangeInclusive<Size> {
        let least = match self.kind {
            FamilyKind::Combination | FamilyKind::Permutation => 0,
            FamilyKind::Derangement => self.items,
            FamilyKind::Partition | FamilyKind::Composition | FamilyKind::SetPartition => {
                self.items.min(1)
            }
        };
        least..=self.summed_up_to.unwrap_or(self.items)
    }

    /// The sizes of a query that names none.
    pub fn default_sizes(&self) -> RangeInclusive<Size> {
        if self.kind == FamilyKind::Permutation {
            self.items..=self.items
        } else {
            self.possible_sizes()
        }
    }

    pub fn counts_by_size(
        &self,
        sizes: RangeInclusive<Size>,
        control: &Control,
    ) -> Result<Vec<BigUint>> {
        let first = *sizes.start().max(self.possible_sizes().start());
        let last = *sizes.end().min(self.possible_sizes().end());
        let mut counts = vec![BigUint::ZERO; (first - sizes.start()) as usize];
        if first <= last {
            let bits_per_item = if self.letters_are_parts() {
                1.0
            } else {
                f64::from(self.items.max(2)).log2()
            };
            let bits = f64::from(*self.possible_sizes().end()) * bits_per_item;
            control.reserve(
                f64::from(last - first + 1) * bits / 32.0,
                "counting this family by size",
            )?;
            counts.extend(self.order.counts(first..=last, control)?);
        }
        counts.resize(sizes.count(), BigUint::ZERO);
        Ok(counts)
    }

    pub fn is_covered_by(&self, sizes: &RangeInclusive<Size>) -> bool {
        let possible = self.possible_sizes();
        sizes.contains(possible.start()) && sizes.contains(possible.end())
    }

    /// All the partitions, or set partitions, of each of these numbers of items.
    pub fn totals(&self, items: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        let text = match self.kind {
            FamilyKind::SetPartition => "labelled; P = Set(Set(Z, card >= 1))",
            _ => "P = Set(Set(Z, card >= 1))",
        };
        Compiled::new(Grammar::of_text(text)?).counts(items, control)
    }

    pub fn letters_are_parts(&self) -> bool {
        matches!(self.kind, FamilyKind::Partition | FamilyKind::Composition)
    }

    pub fn constructor(&self) -> Constructor {
        if matches!(
            self.kind,
            FamilyKind::Permutation | FamilyKind::Derangement | FamilyKind::Composition
        ) {
            Constructor::Seq
        } else {
            Constructor::Set
        }
    }
}

impl Stepped for Family {
    type Letter = u32;
    type Speller = Spelling;

    fn order(&self) -> &dyn FamilyOrder {
        &*self.order
    }

    fn is_possible(&self, size: Size) -> bool {
        self.possible_sizes().contains(&size)
    }

    fn whole_draws(
        &self,
        sizes: &RangeInclusive<Size>,
        control: &Control,
    ) -> Result<Option<Box<dyn WholeDraws>>> {
        if !self.is_covered_by(sizes) || self.items == 0 || self.summed_up_to.is_some() {
            return Ok(None);
        }
        let totals = || self.totals(0..=self.items, control);
        Ok(Some(match self.kind {
            FamilyKind::Combination => Box::new(AnyCombination(
                self.letters.iter().map(|&(_, times)| times).collect(),
            )),
            FamilyKind::Composition => Box::new(AnyComposition(self.items)),
            FamilyKind::Partition => Box::new(AnyPartition(totals()?)),
            FamilyKind::SetPartition => Box::new(AnySetPartition(totals()?)),
            FamilyKind::Permutation | FamilyKind::Derangement => return Ok(None),
        }))
    }

    fn speller(&self, notation: &Notation, ending: &[u8]) -> Spelling {
        let tokens = self.letters.iter().map(|&(token, _)| token);
        if self.kind != FamilyKind::SetPartition {
            return Spelling::flat(notation, self.constructor(), tokens, ending);
        }
        // Letter 2i is item i inside a block, and letter 2i + 1 is item i at the start of one.
        let open = Token::Open(Constructor::Set);
        let close = Token::Close(Constructor::Set);
        let letters = tokens.flat_map(|item| {
            [
                [Vec::new(), vec![item]],
                [vec![open, open, item], vec![close, open, item]],
            ]
        });
        Spelling::new(notation, letters, [&[close, close], &[open, close]], ending)
    }
}
