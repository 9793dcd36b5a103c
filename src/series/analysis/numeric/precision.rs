//! How many bits an answer is computed in, and when it is believed.

use crate::base::error::{Error, Result};
use crate::base::limits::{self, Size};
use crate::math::real::{Attempt, Obstacle};

/// Bits beside those of the digits, and between the two runs that have to agree.
const GUARD_BITS: u32 = 176;
const MORE_BITS: u32 = 48;
/// The most bits that the constants of a specification ask for.
const MOST_EXTRA_BITS: u32 = 8000;
/// So many times the bits are doubled before an answer is given up.
const DOUBLINGS: u32 = 2;

pub fn check_digits(digits: u32) -> Result<u32> {
    match digits {
        0 => Err(Error::input("a number needs at least one digit").help("ask for 15 digits")),
        1..=limits::DIGITS => Ok(digits),
        _ => Err(Error::limit(format!(
            "{digits} digits are past the limit of {}",
            limits::DIGITS
        ))
        .help("ask for fewer digits")),
    }
}

#[derive(Clone, Copy)]
pub struct Precision {
    usual: u32,
    extra: u32,
}

impl Precision {
    /// With a constant k in the specification, 1/k! may stand beside 1 and must not pass for rounding.
    pub fn new(digits: u32, largest_constant: Size) -> Self {
        let extra = largest_constant.saturating_mul(2 * largest_constant.max(1).ilog2());
        Self {
            usual: digits * 10 / 3 + GUARD_BITS,
            extra,
        }
    }

    /// Nor must zᵏ, at a radius of 2 to the power −`bits_per_size`.
    pub fn with_growth(self, largest_constant: Size, bits_per_size: u64) -> Self {
        let extra =
            (2 * u64::from(largest_constant) * (bits_per_size + 1)).min(u32::MAX.into()) as u32;
        Self {
            extra: self.extra.max(extra),
            ..self
        }
    }

    pub fn with_more(self, bits: u32) -> Self {
        Self {
            usual: self.usual + bits,
            ..self
        }
    }

    /// Whether the constants ask for more bits than they get.
    pub fn is_short(self) -> bool {
        self.extra > MOST_EXTRA_BITS
    }

    pub fn bits(self) -> u32 {
        self.usual + self.extra.min(MOST_EXTRA_BITS)
    }

    /// The answer on which two precisions agree.
    pub fn settle<T: PartialEq>(self, mut compute: impl FnMut(u32) -> Attempt<T>) -> Attempt<T> {
        for doubling in 0..=DOUBLINGS {
            let bits = self.bits() << doubling;
            match compute(bits).and_then(|rough| Ok((rough, compute(bits + MORE_BITS)?))) {
                Ok((rough, fine)) if rough == fine => return Ok(fine),
                Ok(_) | Err(Obstacle::Imprecise) => {}
                Err(obstacle) => return Err(obstacle),
            }
        }
        Err(Obstacle::Imprecise)
    }
}
