//! Which kind of space a class and its clauses make.

use std::sync::Arc;

use super::content::Content;
use super::family::{GrayWordSpace, Order, family, no_gray_order, no_sum};
use super::grammar::{BoundedSpace, ClassSpace, Compiled};
use super::least_words::LeastWordSpace;
use super::space::Space;
use super::words::{Rules, WordSpace, letters_of, word_symmetry};
use crate::base::constructor::Symmetry;
use crate::base::error::{Error, Result, Span};
use crate::language::expand::{Clauses, Items};
use crate::language::syntax::{Clause, FamilyKind};

/// The order that the clauses ask for, and where.
fn order_of(clauses: &Clauses) -> Result<Option<(Order, &Span)>> {
    let (Some(name), Some((_, span))) = (&clauses.order, clauses.first_of(&[Clause::Order])) else {
        return Ok(None);
    };
    match name.value.to_lowercase().as_str() {
        "lex" | "lexicographic" => Ok(Some((Order::Lex, span))),
        "periodic" => Ok(Some((Order::Periodic, span))), "gray" => Ok(Some((Order::Gray, span))),
        _ => Err(
            Error::input(format!("there is no order {}", name.span.excerpt()))
                .at(&name.span, "unknown order")
                .suggest(
                    &name.value,
                    ["lex", "periodic", "gray"], "the orders are lex for words, periodic for finite families, and gray for least changes",
                ),
        ),
    }
}

/// A finite family. `text_of` gives the text of an item that is also a declared atom.
pub fn of_items(
    kind: FamilyKind,
    items: &Items,
    clauses: &Clauses,
    text_of: impl Fn(&str) -> Option<String>,
) -> Result<Arc<dyn Space>> {
    family(kind, items, clauses, order_of(clauses)?, text_of)
}

/// A class, or its words if a clause asks for them.
pub fn of_class(
    compiled: &Arc<Compiled>,
    content: Content,
    clauses: &Clauses,
) -> Result<Arc<dyn Space>> {
    if let Some((Order::Periodic, span)) = order_of(clauses)? {
        return Err(
            Error::input("order periodic applies to finite families only")
                .at(span, "this is a class")
                .help(
                    "use it with Combination, Permutation, Partition, Composition or SetPartition",
                ),
        );
    }
    if let Some(sum) = &clauses.sum {
        return Err(no_sum(&sum.span, "to a class, whose atoms are no integers"));
    }
    let class: Arc<dyn Space> = match content.exact() {
        Some(amounts) => Arc::new(ClassSpace::new(compiled, amounts, content.clone())?),
        None => Arc::new(BoundedSpace::new(compiled, content.clone())),
    };
    if let Some((Order::Gray, span)) = order_of(clauses)? {
        return gray_words(compiled, class, clauses, span);
    }
    let by_content = clauses
        .first_of(&[Clause::Content])
        .filter(|_| clauses.content_needs_words);
    let Some(cause) = clauses
        .first_of(&Clause::ON_WORDS)
        .or(clauses.first_of(&[Clause::Order]))
        .or(by_content)
    else {
        return Ok(class);
    };
    let grammar = &compiled.grammar;
    if let Some(group) = grammar.group(grammar.root)
        && let (kind, component, card) = grammar.collection(grammar.root)
        && matches!(
            word_symmetry(kind, card),
            Symmetry::Unordered(_) | Symmetry::Permuted
        )
    {
        if let Some((clause, span)) = clauses.first_of(&Clause::ON_WORDS) {
            return Err(Error::input(format!(
                "{clause} does not apply to orbits under this group"
            ))
            .at(span, "this is for Identity, Cyclic and Dihedral")
            .help("leave it out; these orbits take content and order lex"));
        }
        let letters = letters_of(grammar, component, cause)?;
        return Ok(Arc::new(LeastWordSpace::new(
            group, letters, class, compiled, content,
        )));
    }
    let rules = Rules::new(&compiled.grammar, clauses, &content, cause)?;
    Ok(Arc::new(WordSpace::new(rules, class, compiled, content)))
}

fn gray_words(
    compiled: &Arc<Compiled>,
    class: Arc<dyn Space>,
    clauses: &Clauses,
    span: &Span,
) -> Result<Arc<dyn Space>> {
    let narrowing = clauses
        .first_of(&Clause::ON_WORDS)
        .or(clauses.first_of(&[Clause::Content]));
    if let Some((clause, own)) = narrowing {
        let reason = format!("one letter cannot always change under {clause}");
        return Err(no_gray_order(span, &reason).at(own, "this leaves words out"));
    }
    let cause = (Clause::Order, span);
    match Rules::new(&compiled.grammar, clauses, &Content::default(), cause) {
        // One letter makes one word of each size, which the class may write as a number.
        Ok(rules) if rules.necklace.is_none() && rules.letters.len() <= 1 => Ok(class),
        Ok(rules) if rules.necklace.is_none() => {
            Ok(Arc::new(GrayWordSpace::new(rules, class, compiled)))
        }
        _ => Err(no_gray_order(
            span,
            "this class is not an unlabelled Seq of distinct atoms",
        )),
    }
}
