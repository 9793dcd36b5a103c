//! Reading the clauses on words into [`Rules`].

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::respect;
use super::rules::{ANY_RUN, Letter, Rules};
use crate::base::constructor::{Container, Necklace, Symmetry};
use crate::base::error::{Error, Result, Span};
use crate::base::token::AtomId;
use crate::language::card::Card;
use crate::language::expand::Clauses;
use crate::language::spec::{ClassId, Grammar, Production};
use crate::language::syntax::{Clause, Name};
use crate::spaces::content::Content;

impl Rules {
    /// `cause` is a clause that needs a class of words.
    pub fn new(
        grammar: &Grammar,
        clauses: &Clauses,
        content: &Content,
        cause: (Clause, &Span),
    ) -> Result<Self> {
        let (kind, card, letters) = words_of(grammar, cause)?;
        let (mut lengths, mut class) = (vec![card], grammar.root);
        while let Production::Restrict(inner, sizes) = *grammar.production(class) {
            lengths.push(sizes);
            class = inner;
        }
        let necklace = match word_symmetry(kind, card) {
            Symmetry::Ordered => None,
            Symmetry::Cyclic(necklace) => Some(necklace),
            Symmetry::Unordered(_) | Symmetry::Permuted => unreachable!("these are no words"),
        };
        let bounds: Vec<_> = letters
            .iter()
            .map(|&letter| content.range_of(letter))
            .collect();
        let amount = |range: &RangeInclusive<u32>| {
            (range.start() == range.end()).then(|| vec![*range.start()])
        };
        let mut rules = Self {
            kind: kind.constructor,
            necklace,
            lengths,
            conditions: Arc::clone(&grammar.conditions),
            vocabulary: Arc::clone(&grammar.vocabulary),
            is_number: grammar.is_number(class),
            is_void: content.rules_out_words_of(&letters),
            groups: Vec::new(),
            runs: vec![ANY_RUN; letters.len()],
            factors: Vec::new(),
            content: bounds.iter().map(amount).collect(),
            bounds,
            columns: vec![None; letters.len()],
            width: 1,
            wraps: necklace.is_some() && !clauses.has(Clause::Nowrap),
            step: 1,
            mirror: None,
            letters,
        };
        rules.read_runs(clauses)?;
        let factors = rules.read_factors(clauses)?;
        rules.read_columns(clauses)?;
        rules.read_groups(clauses, &factors)?;
        if necklace == Some(Necklace::Reversible) {
            rules.mirror = (0..rules.step)
                .find(|&start| rules.keeps_columns(|column| start + rules.width - column));
            let class = &grammar.origin(grammar.root).span;
            respect::check_reversal(&rules, clauses, &factors, class)?;
        }
        Ok(rules)
    }

    /// A rule for one atom replaces the rule for all; two rules for the same atoms both hold.
    fn read_runs(&mut self, clauses: &Clauses) -> Result<()> {
        let mut general = ANY_RUN;
        let mut own: Vec<Option<RangeInclusive<u32>>> = vec![None; self.letters.len()];
        for rule in &clauses.runs {
            let known = match &rule.value.atom {
                Some(atom) => own[self.letter(atom)? as usize].get_or_insert(ANY_RUN),
                None => &mut general,
            };
            let new = &rule.value.lengths;
            *known = *known.start().max(new.start())..=*known.end().min(new.end());
        }
        for (runs, own) in self.runs.iter_mut().zip(own) {
            *runs = own.unwrap_or_else(|| general.clone());
        }
        Ok(())
    }

    /// `avoid bb` is `avoid b b`, unless an atom is called bb.
    fn letters_in(&self, name: &Name) -> Result<Vec<Letter>> {
        if let Some(letter) = self.find(&name.value) {
            return Ok(vec![letter]);
        }
        let characters = name.value.chars();
        let joined = characters.map(|c| self.find(c.encode_utf8(&mut [0; 4])));
        match joined.collect() {
            Some(letters) => Ok(letters),
            None => Err(self.unknown(name)),
        }
    }

    /// Returns where each factor that is kept was written.
    fn read_factors<'a>(&mut self, clauses: &'a Clauses) -> Result<Vec<&'a Span>> {
        let mut factors: Vec<(Vec<Letter>, &Span)> = Vec::new();
        for factor in &clauses.avoid {
            let mut letters = Vec::new();
            for name in &factor.value {
                letters.extend(self.letters_in(name)?);
            }
            factors.push((letters, &factor.span));
        }
        factors.sort_by_key(|(letters, _)| letters.len());
        let mut spans = Vec::new();
        for (letters, span) in factors {
            let is_inside =
                |shorter: &Vec<Letter>| letters.windows(shorter.len()).any(|part| part == shorter);
            if !self.factors.iter().any(is_inside) {
                self.factors.push(letters);
                spans.push(span);
            }
        }
        Ok(spans)
    }

    fn read_columns(&mut self, clauses: &Clauses) -> Result<()> {
        let Some(columns) = &clauses.columns else {
            return Ok(());
        };
        self.width = columns.value.width as usize;
        for (name, numbers) in &columns.value.demands {
            debug_assert_eq!(numbers.len(), self.width);
            let letter = self.letter(name)? as usize;
            if self.columns[letter].is_some() {
                return Err(Error::input(format!("columns names {} twice", name.value))
                    .at(&name.span, "again here")
                    .help("keep one"));
            }
            self.columns[letter] = Some(numbers.clone());
            let total: u64 = numbers.iter().map(|&number| u64::from(number)).sum();
            if let Some(content) = &clauses.content
                && let Some(asked) = &self.content[letter]
                && u64::from(asked[0]) != total
            {
                return Err(Error::input("columns and content do not add up")
                    .at(
                        &columns.span,
                        format!("these hold {total} of {}", name.value),
                    )
                    .at(&content.span, format!("but this asks for {}", asked[0]))
                    .help("the columns fix the content: leave it out"));
            }
        }
        let heights = self.heights();
        if self.names_all_columns()
            && let Some(other) = heights.iter().position(|&height| height != heights[0])
        {
            let label = format!(
                "column 1 has {} atoms, but column {} has {}",
                heights[0],
                other + 1,
                heights[other]
            );
            return Err(
                Error::input("the columns do not add up to the same number of rows")
                    .at(&columns.span, label)
                    .help("make every column's numbers add up to the number of rows"),
            );
        }
        self.step = (1..=self.width)
            .find(|&step| self.keeps_columns(|column| column + step))
            .unwrap_or(self.width);
        Ok(())
    }

    fn read_groups(&mut self, clauses: &Clauses, factor_spans: &[&Span]) -> Result<()> {
        let mut is_taken = vec![false; self.letters.len()];
        for swap in &clauses.swaps {
            let mut group = Vec::new();
            for name in &swap.value {
                let letter = self.letter(name)?;
                if is_taken[letter as usize] {
                    return Err(Error::input(format!("swap names {} twice", name.value))
                        .at(&name.span, "again here")
                        .help("put all the atoms that can stand for each other in one swap"));
                }
                is_taken[letter as usize] = true;
                group.push(letter);
            }
            group.sort_unstable();
            respect::check_swap(self, &group, clauses, factor_spans, &swap.span)?;
            if group.len() > 1 {
                self.groups.push(group);
            }
        }
        Ok(())
    }
}

/// The constructor, the bound and the alphabet of a class of words.
fn words_of(grammar: &Grammar, cause: (Clause, &Span)) -> Result<(Container, Card, Vec<AtomId>)> {
    match *grammar.production(grammar.unrestricted(grammar.root)) {
        Production::Collection(kind, component, card)
            if matches!(
                word_symmetry(kind, card),
                Symmetry::Ordered | Symmetry::Cyclic(_)
            ) =>
        {
            Ok((kind, card, letters_of(grammar, component, cause)?))
        }
        _ if grammar.labelled => Err(no_words(grammar, cause, LABELLED)),
        _ => Err(no_words(
            grammar,
            cause,
            "this is not a sequence or a cycle",
        )),
    }
}

/// The cyclic group on two places and the dihedral one on three are symmetric groups, but their
/// orbits are still words around a ring.
pub fn word_symmetry(kind: Container, card: Card) -> Symmetry {
    match (kind.symmetry(), kind.group, card.max) {
        (Symmetry::Unordered(_), Some(_), 2) => Symmetry::Cyclic(Necklace::Plain),
        (Symmetry::Unordered(_), Some(_), 3) => Symmetry::Cyclic(Necklace::Reversible),
        (symmetry, ..) => symmetry,
    }
}

const LABELLED: &str = "labelled objects are not words";

/// The atoms that the components of words are. `cause` is a clause that needs them.
pub fn letters_of(
    grammar: &Grammar,
    component: ClassId,
    cause: (Clause, &Span),
) -> Result<Vec<AtomId>> {
    let reason = match grammar.alphabet(component) {
        _ if grammar.labelled => LABELLED,
        Some(letters) if are_distinct(&letters) => return Ok(letters),
        Some(_) => "an atom occurs twice in this union",
        None => "its components are not just atoms",
    };
    Err(no_words(grammar, cause, reason))
}

fn no_words(grammar: &Grammar, (clause, span): (Clause, &Span), reason: &str) -> Error {
    let class = grammar.describe(grammar.root);
    let message = match clause {
        Clause::Content => {
            format!(
                "a generating function takes a content only for words, and {class} is no class of words"
            )
        }
        _ => format!("{clause} needs a class of words, and {class} is not one"),
    };
    let help = "use an unlabelled Seq, Cycle, Lyndon or Bracelet of distinct atoms: atoms a, b; \
                Cycle(a + b)";
    Error::input(message)
        .at(span, "this applies to words only")
        .at(&grammar.origin(grammar.root).span, reason)
        .help(help)
}

fn are_distinct(atoms: &[AtomId]) -> bool {
    atoms.iter().collect::<FxHashSet<_>>().len() == atoms.len()
}
