//! Classes once their parameters, integers and comprehensions are gone.

use super::calls::CallId;
use crate::base::constructor::Container;
use crate::language::card::Card;
use crate::language::syntax::{FamilyKind, Name, Spanned};

pub type Expr = Spanned<ExprKind>;

/// A place in [`super::Expansion::named`].
pub type NamedId = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    Named(NamedId),
    Z,
    /// `Atom`, with its text if it has one. As a whole definition it declares an atom.
    Atom(Option<String>),
    /// As a whole definition it declares a marker.
    Epsilon,
    /// Each branch with the number of times that it stands there; the same for factors.
    Union(Vec<(Expr, u32)>),
    Product(Vec<(Expr, u32)>),
    Collection(Container, Box<Expr>, Card),
    /// The class of a vertex, and its degrees.
    FreeTree(Box<Expr>, Card),
    Restrict(Box<Expr>, Card),
    Subst {
        inner: Box<Expr>,
        outer: Box<Expr>,
    },
    Family(FamilyKind, Items),
}

/// A class that others refer to.
pub struct Named {
    /// No two have the same, but arguments have none to speak of.
    pub name: Name,
    pub role: Role,
    /// The call in whose body it was written.
    pub call: Option<CallId>,
    pub body: Expr,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Definition,
    Call,
    /// A class that was passed to a call. Equal ones are one, so that a recursion can close.
    Argument,
}

impl Named {
    /// Whether it makes an atom or a marker. A parameter leaves no trace, so a call never does.
    pub fn is_declaration(&self) -> bool {
        self.role == Role::Definition
            && matches!(self.body.value, ExprKind::Atom(_) | ExprKind::Epsilon)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Items {
    UpTo(u64),
    Listed(Vec<Item>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    Number(u32),
    Name(String),
}
