//! The laws of a rational series with no negative coefficient.
//!
//! Its dominant poles are its radius times roots of unity (Berstel). Where there are several, the
//! series is split by the residue of n, exactly, until each part has one.

use num_integer::Integer;

use super::law::Law;
use crate::base::control::Control;
use crate::math::exact::{Fraction, LeastRoot, Poly, square_free_parts};
use crate::math::real::{Attempt, Complex, DOUBLE, Germ, Obstacle, Real};

/// The most residues that get laws of their own.
pub const LONGEST_PERIOD: usize = 3000;
pub const TOO_PERIODIC: Obstacle = Obstacle::Unsupported("its counts have too long a period");
/// The most terms of a series that is split.
const MOST_TERMS: usize = 400_000;
/// Up to this order every root of unity is tried, and beyond it the first of each order.
const EVERY_ROOT: u32 = 60;

/// The sizes `first` + `step`·k, whose series has one dominant pole of the highest order, or none.
struct Section {
    first: usize,
    step: usize,
    pole: Option<Pole>,
}

struct Pole {
    function: Fraction,
    root: LeastRoot,
    /// The roots of the denominator that have this multiplicity.
    factor: Poly,
    multiplicity: usize,
}

pub struct Poles {
    sections: Vec<Section>,
    period: usize,
}

impl Pole {
    fn new(function: Fraction, control: &Control) -> Attempt<Option<Self>> {
        let parts = square_free_parts(&function.denominator);
        if parts.is_empty() {
            return Ok(None);
        }
        let root = LeastRoot::new(
            &parts.iter().fold(Poly::one(), |all, part| part * &all),
            control,
        )?;
        let own = (1..).zip(parts).find(|(_, part)| root.is_root_of(part));
        let (multiplicity, factor) = own.ok_or(Obstacle::Imprecise)?;
        Ok(Some(Self {
            function,
            root,
            factor,
            multiplicity,
        }))
    }

    /// A multiple of the order of each root of unity that turns it into another pole as high.
    fn period(&self, control: &Control) -> Attempt<usize> {
        let stride = self
            .function
            .denominator
            .terms()
            .fold(0, |all: usize, (power, _)| all.gcd(&power));
        if stride > 1 {
            return Ok(stride);
        }
        let degree = self.factor.degree();
        let bits = 256 + 2 * degree as u32 + self.factor.height() as u32;
        let radius = self.root.value(&self.factor, bits, control)?;
        let (mut terms, mut power) = (Vec::new(), radius.like(1));
        for coefficient in self.factor.coefficients() {
            terms.push(Real::integer(coefficient, bits) * &power);
            power = power * &radius;
        }
        let largest = terms.iter().map(Real::magnitude).fold(f64::MIN, f64::max);
        let terms: Vec<Real> = terms
            .iter()
            .map(|term| term.shifted(-largest as i32))
            .collect();
        let doubles: Vec<Real> = terms.iter().map(|term| term.with_bits(DOUBLE)).collect();
        let vanishes = |terms: &[Real], turn: u32, order: u32| {
            let (bits, zero) = (terms[0].bits(), Complex::from(terms[0].like(0)));
            let root = Complex::root_of_unity(turn.into(), order, bits);
            Germ::is_noise(
                &terms
                    .iter()
                    .rev()
                    .fold(zero, |sum, term| &(&sum * &root) + &term.clone().into()),
                0.0,
            )
        };
        let mut period = 1;
        for order in 2..=(5 * (degree as u32 - 1)).min(LONGEST_PERIOD as u32) {
            control.check()?;
            let mut turns = (1..=if order <= EVERY_ROOT { order / 2 } else { 1 })
                .filter(|turn| turn.gcd(&order) == 1);
            if period % order as usize != 0
                && turns
                    .any(|turn| vanishes(&doubles, turn, order) && vanishes(&terms, turn, order))
            {
                period = period.lcm(&(order as usize)).min(LONGEST_PERIOD + 1);
            }
        }
        Ok(period)
    }

    /// P/Q is k·P(ρ)/(Q⁽ᵏ⁾(ρ)·(−ρ)ᵏ) times (k − 1)!/(1 − z/ρ)ᵏ, to the first order.
    fn law(&self, first: usize, step: usize, bits: u32, control: &Control) -> Attempt<Law> {
        let Fraction {
            numerator,
            denominator,
        } = &self.function;
        let derivative =
            (0..self.multiplicity).fold(denominator.clone(), |last, _| last.derivative());
        let wide = bits
            + (derivative.height().max(numerator.height()) as u32)
            + 2 * denominator.degree().ilog2();
        let (radius, order) = (
            self.root.value(&self.factor, wide, control)?,
            self.multiplicity as i64,
        );
        let constant = numerator.at_real(&radius) * order
            / (derivative.at_real(&radius) * (-&radius).powi(order));
        let base = match step {
            1 => radius.like(1) / &radius,
            _ => radius.pow(&(radius.like(-1) / step as i64)),
        };
        let constant =
            constant / (base.powi(first as i64) * radius.like(step as i64).powi(order - 1));
        Ok(Law::new(
            constant.with_bits(bits),
            base.with_bits(bits),
            Real::small(order - 1, bits),
        ))
    }
}

impl Poles {
    pub fn new(function: Fraction, control: &Control) -> Attempt<Self> {
        let mut poles = Self {
            sections: Vec::new(),
            period: 1,
        };
        let mut pending = vec![(0, 1, function)];
        while let Some((first, step, function)) = pending.pop() {
            let pole = Pole::new(function, control)?;
            let period = pole.as_ref().map_or(Ok(1), |pole| pole.period(control))?;
            poles.period = poles.period.lcm(&(step * period));
            match pole {
                _ if poles.period > LONGEST_PERIOD => return Err(TOO_PERIODIC),
                Some(Pole { function, .. }) if period > 1 => {
                    let is_plain = function
                        .denominator
                        .terms()
                        .all(|(power, _)| power.is_multiple_of(period));
                    if !is_plain && 2 * period * function.degree() > MOST_TERMS {
                        return Err(TOO_PERIODIC);
                    }
                    for (residue, section) in
                        function.sections(period, control)?.into_iter().enumerate()
                    {
                        pending.push((first + step * residue, step * period, section));
                    }
                }
                pole => poles.sections.push(Section { first, step, pole }),
            }
        }
        Ok(poles)
    }

    /// The bits that tell each pole from a fraction near it, as the root of 1 − 2z − zᵈ from 1/2.
    pub fn telling_bits(&self, control: &Control) -> Attempt<u32> {
        let mut most = 0;
        for Pole { root, factor, .. } in self
            .sections
            .iter()
            .filter_map(|section| section.pole.as_ref())
        {
            let scale = root.value(factor, 2 * DOUBLE, control)?.ln().to_f64().abs();
            most = most
                .max((3.0 * scale * factor.degree() as f64) as u32 + 2 * factor.height() as u32);
        }
        Ok(most)
    }

    /// What `finish` makes of the law of each residue; none where the terms end.
    pub fn laws<T: Clone>(
        &self,
        bits: u32,
        control: &Control,
        finish: impl Fn(Law) -> T,
    ) -> Attempt<Vec<Option<T>>> {
        let mut laws = vec![None; self.period];
        for Section { first, step, pole } in &self.sections {
            if let Some(pole) = pole {
                let law = finish(pole.law(*first, *step, bits, control)?);
                for place in laws[*first..].iter_mut().step_by(*step) {
                    *place = Some(law.clone());
                }
            }
        }
        Ok(laws)
    }
}
