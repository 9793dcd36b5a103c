//! A real number: a double, or a float of any precision.
//!
//! Nothing here panics. A big float has no infinity, so where a double would overflow it takes a
//! value far beyond any that matters.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_float::round::mode::HalfEven;
use dashu_float::{Context, FBig};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// The precision that stands for doubles.
pub const DOUBLE: u32 = 53;
/// The logarithm of the value that stands for infinity.
const HUGE_BITS: isize = 1 << 30;

type BigFloat = FBig<HalfEven, 2>;

/// The operands of one operation are both doubles, or neither is.
#[derive(Clone, Debug)]
pub enum Real {
    Double(f64),
    Big(BigFloat),
}

pub fn to_dashu(value: &BigInt) -> IBig {
    IBig::from_le_bytes(&value.to_signed_bytes_le())
}

pub fn from_dashu(value: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}

fn rounded(value: IBig, bits: u32) -> BigFloat {
    Context::new(bits as usize).convert_int(value).value()
}

impl Real {
    pub fn small(value: i64, bits: u32) -> Self {
        match bits {
            DOUBLE => Self::Double(value as f64),
            _ => Self::Big(rounded(value.into(), bits)),
        }
    }

    pub fn integer(value: &BigInt, bits: u32) -> Self {
        match bits {
            DOUBLE => Self::Double(value.to_f64().unwrap_or(f64::NAN)),
            _ => Self::Big(rounded(to_dashu(value), bits)),
        }
    }

    pub fn fraction(value: &BigRational, bits: u32) -> Self {
        match bits {
            _ if value.is_integer() => Self::integer(value.numer(), bits),
            DOUBLE => Self::Double(value.to_f64().unwrap_or(f64::NAN)),
            _ => Self::integer(value.numer(), bits) / Self::integer(value.denom(), bits),
        }
    }

    pub fn pi(bits: u32) -> Self {
        match bits {
            DOUBLE => Self::Double(std::f64::consts::PI),
            _ => Self::Big(BigFloat::pi(bits as usize)),
        }
    }

    /// An integer in the same precision.
    pub fn like(&self, value: i64) -> Self {
        Self::small(value, self.bits())
    }

    pub fn bits(&self) -> u32 {
        match self {
            Self::Double(_) => DOUBLE,
            Self::Big(value) => value.precision() as u32,
        }
    }

    pub fn with_bits(&self, bits: u32) -> Self {
        match self {
            _ if bits == DOUBLE => Self::Double(self.to_f64()),
            Self::Double(_) => Self::fraction(&self.to_fraction(), bits),
            Self::Big(value) => Self::Big(value.clone().with_precision(bits as usize).value()),
        }
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Double(value) => *value,
            Self::Big(value) => value.to_f64().value(),
        }
    }

    /// The exact value; 0 for a double that is not finite.
    pub fn to_fraction(&self) -> BigRational {
        match self {
            Self::Double(value) => BigRational::from_float(*value).unwrap_or_default(),
            Self::Big(value) => {
                // The significand is odd, so the fraction is in lowest terms.
                let digits = from_dashu(value.repr().significand());
                match value.repr().exponent() {
                    _ if self.is_zero() => BigRational::default(),
                    shift @ 0.. => (digits << shift).into(),
                    shift => BigRational::new_raw(digits, BigInt::ONE << -shift),
                }
            }
        }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Double(value) => *value == 0.0,
            Self::Big(value) => value.repr().significand().is_zero(),
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Double(value) => *value < 0.0,
            Self::Big(value) => *value.repr().significand() < IBig::ZERO,
        }
    }

    /// The binary logarithm of the absolute value, to within 1.
    pub fn magnitude(&self) -> f64 {
        match self {
            Self::Double(value) => value.abs().log2(),
            Self::Big(_) if self.is_zero() => f64::NEG_INFINITY,
            Self::Big(value) => {
                value.repr().significand().bit_len() as f64 + value.repr().exponent() as f64
            }
        }
    }

    /// Times 2^`shift`.
    pub fn shifted(&self, shift: i32) -> Self {
        match self {
            Self::Double(value) => Self::Double(value * 2f64.powi(shift)),
            Self::Big(value) => Self::Big(value.clone() << shift as isize),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// Of the absolute value.
    pub fn sqrt(&self) -> Self {
        match self.abs() {
            Self::Double(value) => Self::Double(value.sqrt()),
            zero if zero.is_zero() => zero,
            Self::Big(value) => Self::Big(value.sqrt()),
        }
    }

    pub fn exp(&self) -> Self {
        match self {
            Self::Double(value) => Self::Double(value.exp()),
            _ if self.magnitude() < -f64::from(self.bits()) => self.like(1),
            _ if self.magnitude() > 29.0 && self.is_negative() => self.like(0),
            _ if self.magnitude() > 29.0 => self.like(1).shifted(HUGE_BITS as i32),
            Self::Big(value) => Self::Big(value.exp()),
        }
    }

    /// Of the absolute value.
    pub fn ln(&self) -> Self {
        match self.abs() {
            Self::Double(value) => Self::Double(value.ln()),
            zero if zero.is_zero() => self.like(-HUGE_BITS as i64),
            one if one == self.like(1) => self.like(0),
            Self::Big(value) => Self::Big(value.ln()),
        }
    }

    pub fn powi(&self, exponent: i64) -> Self {
        let (mut power, times) = (self.like(1), exponent.unsigned_abs());
        for bit in (0..u64::BITS - times.leading_zeros()).rev() {
            power = &power * &power;
            if times >> bit & 1 == 1 {
                power = power * self;
            }
        }
        if exponent < 0 {
            self.like(1) / power
        } else {
            power
        }
    }

    /// Of the absolute value.
    pub fn pow(&self, exponent: &Self) -> Self {
        (self.ln() * exponent).exp()
    }

    pub fn sin_cos(&self) -> (Self, Self) {
        match self {
            Self::Double(value) => (Self::Double(value.sin()), Self::Double(value.cos())),
            _ if self.is_zero() || self.magnitude() > 29.0 => (self.like(0), self.like(1)),
            Self::Big(value) => {
                let (sine, cosine) = value.sin_cos();
                (Self::Big(sine), Self::Big(cosine))
            }
        }
    }

    /// The angle of the point (`x`, self), which is not the origin.
    pub fn atan2(&self, x: &Self) -> Self {
        match (self, x) {
            (Self::Big(y), Self::Big(x)) => Self::Big(y.atan2(x)),
            _ => Self::Double(self.to_f64().atan2(x.to_f64())),
        }
    }

    fn combine(
        &self,
        other: &Self,
        doubles: fn(f64, f64) -> f64,
        floats: fn(&BigFloat, &BigFloat) -> BigFloat,
    ) -> Self {
        match (self, other) {
            (Self::Double(a), Self::Double(b)) => Self::Double(doubles(*a, *b)),
            (Self::Big(a), Self::Big(b)) => Self::Big(floats(a, b)),
            _ => unreachable!("a double would spoil a big float"),
        }
    }
}

fn quotient(a: &BigFloat, b: &BigFloat) -> BigFloat {
    if b.repr().significand().is_zero() {
        a.clone() << HUGE_BITS
    } else {
        a / b
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $floats:expr) => {
        impl $trait<&Real> for &Real {
            type Output = Real;
            fn $method(self, other: &Real) -> Real {
                self.combine(other, $trait::$method, $floats)
            }
        }
        impl $trait<Real> for &Real {
            type Output = Real;
            fn $method(self, other: Real) -> Real {
                self.$method(&other)
            }
        }
        impl $trait<i64> for &Real {
            type Output = Real;
            fn $method(self, other: i64) -> Real {
                self.$method(&self.like(other))
            }
        }
        impl $trait<&Real> for Real {
            type Output = Real;
            fn $method(self, other: &Real) -> Real {
                (&self).$method(other)
            }
        }
        impl $trait<Real> for Real {
            type Output = Real;
            fn $method(self, other: Real) -> Real {
                (&self).$method(&other)
            }
        }
        impl $trait<i64> for Real {
            type Output = Real;
            fn $method(self, other: i64) -> Real {
                (&self).$method(other)
            }
        }
    };
}

operator!(Add, add, |a, b| a + b);
operator!(Sub, sub, |a, b| a - b);
operator!(Mul, mul, |a, b| a * b);
operator!(Div, div, quotient);

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        -self.clone()
    }
}

impl Neg for Real {
    type Output = Real;
    fn neg(self) -> Real {
        match self {
            Real::Double(value) => Real::Double(-value),
            Real::Big(value) => Real::Big(-value),
        }
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            _ if self.is_zero() && other.is_zero() => Some(Ordering::Equal),
            (Self::Big(a), Self::Big(b)) => a.partial_cmp(b),
            _ => self.to_f64().partial_cmp(&other.to_f64()),
        }
    }
}
