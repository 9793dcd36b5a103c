//! Formulas, simplified as they are built.

use std::ops::{Add, Div, Mul, Sub};

use num_bigint::{BigInt, BigUint, Sign};

use crate::math::integer_set::IntegerSet;

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Integer(BigUint),
    /// A positive real number, as digits and perhaps an exponent after `e`.
    Decimal(String),
    Variable(&'static str),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Formula)>),
    Product(Vec<Formula>),
    Quotient(Box<[Formula; 2]>),
    Power(Box<[Formula; 2]>),
    /// The series of a class at an argument.
    Series(String, Box<Formula>),
    Function(Function, Box<Formula>),
    /// 1 if the integer is in the set, and else 0.
    Indicator(IntegerSet, Box<Formula>),
    /// A sum over a variable, from one bound to another or without end.
    Over {
        variable: &'static str,
        term: Box<Formula>,
        from: Box<Formula>,
        to: Option<Box<Formula>>,
    },
    /// The coefficient of u^j.
    Coefficient(Box<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Exp,
    Ln,
    /// The natural logarithm, under the name that most programs know.
    Log,
    Sqrt,
    LambertW,
    LowerLambertW,
    Totient,
    Moebius,
    Factorial,
    Floor,
    Ceil,
}

impl Function {
    pub fn name(self) -> &'static str {
        match self {
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Log => "log",
            Self::Sqrt => "sqrt",
            Self::LambertW | Self::LowerLambertW => "LambertW",
            Self::Totient => "phi",
            Self::Moebius => "mu",
            Self::Factorial => "factorial",
            Self::Floor => "floor",
            Self::Ceil => "ceil",
        }
    }
}

pub fn integer(value: impl Into<BigUint>) -> Formula {
    Formula::Integer(value.into())
}

pub fn function(name: Function, argument: Formula) -> Formula {
    Formula::Function(name, Box::new(argument))
}

pub(super) fn over(
    variable: &'static str,
    term: Formula,
    from: Formula,
    to: Option<Formula>,
) -> Formula {
    Formula::Over {
        variable,
        term: Box::new(term),
        from: Box::new(from),
        to: to.map(Box::new),
    }
}

pub(super) fn sum(terms: impl IntoIterator<Item = Formula>) -> Formula {
    terms.into_iter().fold(integer(0u32), Formula::add)
}

impl Formula {
    /// The polynomial in z with these coefficients.
    pub fn polynomial(coefficients: impl IntoIterator<Item = impl Into<BigInt>>) -> Self {
        let power = |power: u32| Self::Variable("z").pow(integer(power));
        Self::combination(
            coefficients
                .into_iter()
                .map(Into::into)
                .zip((0..).map(power)),
        )
    }

    /// The series of the subsets of so many items, or of their arrangements, in a form that stays short.
    pub fn choices(items: u64, are_arranged: bool) -> Self {
        let (z, k) = (Self::Variable("z"), Self::Variable("k"));
        if !are_arranged {
            return (integer(1u32) + z).pow(integer(items));
        }
        let all = function(Function::Factorial, integer(items));
        let unused = function(Function::Factorial, integer(items) - k.clone());
        over(
            "k",
            all * z.pow(k) / unused,
            integer(0u32),
            Some(integer(items)),
        )
    }

    /// A sum of multiples, each of an integer and a formula.
    pub fn combination(terms: impl IntoIterator<Item = (BigInt, Self)>) -> Self {
        let mut signed = Vec::new();
        for (coefficient, formula) in terms {
            let (sign, size) = coefficient.into_parts();
            if sign != Sign::NoSign {
                signed.push((sign == Sign::Minus, integer(size) * formula));
            }
        }
        integer(0u32) + Self::Sum(signed)
    }

    pub fn is(&self, value: u32) -> bool {
        *self == integer(value)
    }

    pub fn pow(self, exponent: Self) -> Self {
        if exponent.is(0) {
            integer(1u32)
        } else if exponent.is(1) || self.is(1) {
            self
        } else {
            Self::Power(Box::new([self, exponent]))
        }
    }

    pub fn joined(self, is_negative: bool, other: Self) -> Self {
        let terms = |formula| match formula {
            Self::Sum(terms) => terms,
            zero if Self::is(&zero, 0) => Vec::new(),
            single => vec![(false, single)],
        };
        let mut all = terms(self);
        all.extend(
            terms(other)
                .into_iter()
                .map(|(sign, term)| (sign != is_negative, term)),
        );
        match &all[..] {
            [] => integer(0u32),
            [(false, only)] => only.clone(),
            _ => Self::Sum(all),
        }
    }
}

impl Add for Formula {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.joined(false, other)
    }
}

impl Sub for Formula {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.joined(true, other)
    }
}

impl Mul for Formula {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (zero, _) | (_, zero) if zero.is(0) => zero,
            (one, other) | (other, one) if one.is(1) => other,
            (Self::Product(mut factors), last) => {
                factors.push(last);
                Self::Product(factors)
            }
            (first, second) => Self::Product(vec![first, second]),
        }
    }
}

impl Div for Formula {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if other.is(1) || self.is(0) {
            self
        } else {
            Self::Quotient(Box::new([self, other]))
        }
    }
}

/// A way to write formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// For people.
    Text,
    /// For a math environment of LaTeX.
    Latex,
    /// A statement of Maple.
    Maple,
    /// An object of JSON, whose formulas are strings.
    Json,
}
