//! Binomials with a top of up to 64 bits, for the ranks of subsets: each is found from the last one
//! if that is near, and else afresh.

use num_bigint::BigUint;
use num_traits::Zero;

use super::numbers::{choose, factorial, log2, saturate};

/// Invariant: `value` is C(`top`, `bottom`), and not zero. The bottom never rises.
pub struct Binomials {
    top: u64,
    bottom: u32,
    value: BigUint,
}

impl Binomials {
    /// For bottoms up to this one.
    pub fn new(bottom: u32) -> Self {
        Self {
            top: bottom.into(),
            bottom,
            value: BigUint::ONE,
        }
    }

    fn lower_to(&mut self, bottom: u32) {
        debug_assert!(bottom <= self.bottom);
        while self.bottom > bottom {
            self.value *= self.bottom;
            self.bottom -= 1;
            self.value /= self.top - u64::from(self.bottom);
        }
    }

    /// A fresh binomial costs about as much as this many steps. Speed only.
    fn reach(&self) -> u64 {
        u64::from(self.bottom) + 8
    }

    fn move_to(&mut self, top: u64) {
        let bottom = u64::from(self.bottom);
        debug_assert!(top >= bottom);
        if top.abs_diff(self.top) > self.reach() {
            (self.top, self.value) = (top, choose(&top.into(), self.bottom));
        }
        while self.top > top {
            self.value *= self.top - bottom;
            self.value /= self.top;
            self.top -= 1;
        }
        while self.top < top {
            self.top += 1;
            self.value *= self.top;
            self.value /= self.top - bottom;
        }
    }

    pub fn get(&mut self, top: u64, bottom: u32) -> BigUint {
        if top < bottom.into() {
            return BigUint::ZERO;
        }
        self.lower_to(bottom);
        self.move_to(top);
        self.value.clone()
    }

    /// The greatest top whose binomial is at most `bound`. The bottom is at least 1.
    pub fn last_within(&mut self, bound: &BigUint, bottom: u32) -> u64 {
        if bound.is_zero() {
            return u64::from(bottom) - 1;
        }
        self.lower_to(bottom);
        // A step changes the logarithm by about bottom / top.
        let doublings = (log2(&self.value) - log2(bound)).abs() + 1e-9;
        let top = self.top as f64;
        if doublings * top > 2.0 * self.reach() as f64 * f64::from(bottom) || self.value < *bound {
            // The factors of the binomial lie evenly about their geometric mean.
            let mean = saturate(&(bound * factorial(bottom)).nth_root(bottom));
            self.move_to((mean + u64::from(bottom / 2)).max(bottom.into()));
        }
        while self.value <= *bound {
            self.move_to(self.top + 1);
        }
        while self.value > *bound {
            self.move_to(self.top - 1);
        }
        self.top
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_top_is_found_from_both_ends_of_its_binomials() {
        for top in [40, 41, 1000, 10u64.pow(18)] {
            let mut binomials = Binomials::new(40);
            for bottom in [40, 39, 20, 2, 1] {
                let value = choose(&top.into(), bottom);
                assert_eq!(binomials.last_within(&value, bottom), top);
                assert_eq!(binomials.last_within(&(&value - 1u32), bottom), top - 1);
                assert_eq!(binomials.get(top, bottom), value);
            }
        }
    }
}
