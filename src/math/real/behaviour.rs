//! Functions that may grow faster than any power as t goes down to 0: a germ, and germs times
//! exponentials.

use std::cmp::Ordering;

use super::complex::Complex;
use super::germ::{Attempt, Germ, Obstacle, SAME_POWER};
use super::number::Real;

pub const TOO_FAST: Obstacle = Obstacle::Unsupported(
    "its series is an exponential of an exponential, whose saddle point has no closed form",
);

/// The exponent of a wave.
#[derive(Clone, Debug)]
pub struct Surge {
    /// Negative powers of t, with no logarithm and no O.
    pub polar: Germ,
    /// The c and the positive k of a term c·exp(k/t).
    pub tower: Option<(Complex, Real)>,
}

/// amplitude·exp(surge).
#[derive(Clone, Debug)]
pub struct Wave {
    pub surge: Surge,
    pub amplitude: Germ,
}

#[derive(Clone, Debug)]
pub struct Behaviour {
    pub plain: Germ,
    /// Their surges differ, and none is zero.
    pub waves: Vec<Wave>,
}

impl Surge {
    fn is_zero(&self) -> bool {
        self.tower.is_none() && self.polar.terms.is_empty()
    }

    fn plus(&self, other: &Self) -> Attempt<Self> {
        let tower = match (&self.tower, &other.tower) {
            (None, only) | (only, None) => only.clone(),
            (Some((a, rate)), Some((b, same))) if is_same(rate, same) => {
                let sum = a + b;
                (!Germ::is_noise(&sum, a.magnitude())).then(|| (sum, rate.clone()))
            }
            (Some(_), Some(_)) => return Err(TOO_FAST),
        };
        Ok(Self {
            polar: &self.polar + &other.polar,
            tower,
        })
    }

    fn minus(&self, other: &Self) -> Attempt<Self> {
        let tower = other
            .tower
            .as_ref()
            .map(|(factor, rate)| (-factor, rate.clone()));
        self.plus(&Self {
            polar: other.polar.scaled(&Complex::small(-1, other.polar.bits)),
            tower,
        })
    }

    /// Whether its exponential grows or dies. None if it turns.
    pub fn trend(&self) -> Option<Ordering> {
        let first = match (&self.tower, self.polar.terms.first()) {
            (Some((factor, _)), _) => factor,
            (None, Some(term)) => &term.coefficient,
            (None, None) => return Some(Ordering::Equal),
        };
        match Germ::is_noise(&first.re.clone().into(), first.magnitude()) {
            true => None,
            false if first.re.is_negative() => Some(Ordering::Less),
            false => Some(Ordering::Greater),
        }
    }

    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (&self.tower, &other.tower) {
            (Some((_, a)), Some((_, b))) if !is_same(a, b) => a.partial_cmp(b),
            _ => self.minus(other).ok()?.trend(),
        }
    }
}

fn is_same(a: &Real, b: &Real) -> bool {
    Germ::is_noise(&(a - b).into(), a.magnitude())
}

impl From<Germ> for Behaviour {
    fn from(plain: Germ) -> Self {
        Self {
            plain,
            waves: Vec::new(),
        }
    }
}

impl Behaviour {
    pub fn of_wave(wave: Wave) -> Self {
        let mut behaviour = Self::from(Germ::zero(wave.amplitude.bits));
        behaviour.add_wave(wave);
        behaviour
    }

    /// For the operand of a function that needs it to have a limit.
    pub fn tame(&self) -> Attempt<&Germ> {
        if self.waves.is_empty() {
            Ok(&self.plain)
        } else {
            Err(Obstacle::Diverges)
        }
    }

    fn add_wave(&mut self, wave: Wave) {
        if wave.surge.is_zero() {
            self.plain = &self.plain + &wave.amplitude;
            return;
        }
        let is_equal = |old: &Wave| old.surge.compare(&wave.surge) == Some(Ordering::Equal);
        let place = self
            .waves
            .iter()
            .position(is_equal)
            .unwrap_or(self.waves.len());
        match self.waves.get_mut(place) {
            Some(old) => old.amplitude = &old.amplitude + &wave.amplitude,
            None => self.waves.push(wave),
        }
        if self.waves[place].amplitude.valuation() == f64::INFINITY {
            self.waves.swap_remove(place);
        }
    }

    pub fn add_scaled(&mut self, other: &Self, factor: &Complex) {
        self.plain = &self.plain + &other.plain.scaled(factor);
        for Wave { surge, amplitude } in &other.waves {
            self.add_wave(Wave {
                surge: surge.clone(),
                amplitude: amplitude.scaled(factor),
            });
        }
    }

    pub fn times(&self, other: &Self) -> Attempt<Self> {
        let mut product = Self::from(&self.plain * &other.plain);
        for (waves, plain) in [(&self.waves, &other.plain), (&other.waves, &self.plain)] {
            for Wave { surge, amplitude } in waves {
                product.add_wave(Wave {
                    surge: surge.clone(),
                    amplitude: amplitude * plain,
                });
            }
        }
        for a in &self.waves {
            for b in &other.waves {
                product.add_wave(Wave {
                    surge: a.surge.plus(&b.surge)?,
                    amplitude: &a.amplitude * &b.amplitude,
                });
            }
        }
        Ok(product)
    }

    pub fn exp(&self) -> Attempt<Self> {
        let mut polar = self.plain.part(|term| term.key < -SAME_POWER);
        if polar.terms.iter().any(|term| term.logs > 0) {
            return Err(Obstacle::Unsupported(
                "its singularity is the exponential of a pole times a logarithm",
            ));
        }
        polar.order = f64::INFINITY;
        let amplitude = self.plain.part(|term| term.key >= -SAME_POWER).exp()?;
        let mut tower = None;
        for wave in self
            .waves
            .iter()
            .filter(|wave| wave.surge.trend() != Some(Ordering::Less))
        {
            let ([rate], [factor]) = (&wave.surge.polar.terms[..], &wave.amplitude.terms[..])
            else {
                return Err(TOO_FAST);
            };
            let is_simple = rate.has_power(-1.0)
                && rate.coefficient.is_positive()
                && factor.has_power(0.0)
                && wave.amplitude.order == f64::INFINITY
                && wave.surge.tower.is_none();
            if !is_simple || tower.is_some() {
                return Err(TOO_FAST);
            }
            tower = Some((factor.coefficient.clone(), rate.coefficient.re.clone()));
        }
        Ok(Self::of_wave(Wave {
            surge: Surge { polar, tower },
            amplitude,
        }))
    }
}
