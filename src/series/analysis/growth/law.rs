//! One asymptotic formula: as numbers, and as it is printed.

use num_traits::{Signed, ToPrimitive};

use crate::math::real::{Decimal, LambertBranch, Real, lambert_w, simple_fraction};
use crate::series::equations::{Dialect, Formula, Function, function, integer};

/// The digits of a formula that is evaluated in doubles.
const DOUBLE_DIGITS: u32 = 17;

/// Each coefficient with its power.
pub type PowerSum = Vec<(Real, Real)>;

/// exp(n/W + `exponent`(W))·`amplitude`(W)/(Wⁿ·√(1 + W)), where W = LambertW(n/`scale`).
pub struct BellPart {
    pub scale: Real,
    pub exponent: PowerSum,
    pub amplitude: PowerSum,
}

/// constant·baseⁿ·n^power, and the factors that are present.
pub struct Law {
    pub constant: Real,
    pub base: Real,
    pub power: Real,
    pub has_factorial: bool,
    /// The q of n^(qn).
    pub self_power: Real,
    /// A polynomial in log n, ascending, that ends in 1.
    pub logs: Vec<Real>,
    /// A sum of powers of n whose exponential is a factor.
    pub stretch: PowerSum,
    pub bell: Option<BellPart>,
}

impl Law {
    pub fn new(constant: Real, base: Real, power: Real) -> Self {
        Self {
            self_power: base.like(0),
            logs: vec![base.like(1)],
            constant,
            base,
            power,
            has_factorial: false,
            stretch: Vec::new(),
            bell: None,
        }
    }

    /// Times a polynomial in log n, whose last coefficient is not zero.
    pub fn with_logs(mut self, logs: &[Real]) -> Self {
        let leading = &logs[logs.len() - 1];
        self.logs = logs
            .iter()
            .map(|coefficient| coefficient / leading)
            .collect();
        self.constant = self.constant * leading;
        self
    }

    fn factors(&self, digits: u32) -> Vec<Formula> {
        let (writer, n) = (NumberWriter { digits }, Formula::Variable("n"));
        let mut factors = vec![
            writer.number(&self.constant),
            writer.number(&self.base).pow(n.clone()),
        ];
        if !is_nought(&self.self_power) {
            let times = match writer.number(&self.self_power) {
                Formula::Quotient(parts) => parts[0].clone() * n.clone() / parts[1].clone(),
                other => other * n.clone(),
            };
            factors.push(n.clone().pow(times));
        }
        factors.push(n.clone().pow(writer.exponent(&self.power)));
        let logs = (0..)
            .zip(&self.logs)
            .map(|(power, term)| (term.clone(), term.like(power)));
        let logs: PowerSum = logs.filter(|(term, _)| !is_nought(term)).collect();
        factors.push(writer.sum(logs.iter().rev(), &function(Function::Log, n.clone())));
        if !self.stretch.is_empty() {
            factors.push(function(Function::Exp, writer.sum(self.stretch.iter(), &n)));
        }
        if let Some(bell) = &self.bell {
            let w = function(
                Function::LambertW,
                writer.number(&(bell.scale.like(1) / &bell.scale)) * n.clone(),
            );
            factors.push(writer.sum(bell.amplitude.iter(), &w));
            let peak = function(
                Function::Exp,
                n.clone() / w.clone() + writer.sum(bell.exponent.iter(), &w),
            );
            factors.push(
                peak / (w.clone().pow(n.clone()) * function(Function::Sqrt, integer(1u32) + w)),
            );
        }
        if self.has_factorial {
            factors.push(function(Function::Factorial, n));
        }
        factors.retain(|factor| !factor.is(1));
        factors
    }

    pub fn rounded(&self, digits: u32) -> Growth {
        let decimal = |value: &Real| {
            Decimal::new(
                &if is_nought(value) {
                    value.like(0)
                } else {
                    value.clone()
                },
                digits,
            )
        };
        Growth {
            constant: Decimal::new(&self.constant, digits),
            base: Decimal::new(&self.base, digits),
            exponent: decimal(&self.power),
            factors: self.factors(digits),
            in_doubles: self.factors(DOUBLE_DIGITS),
        }
    }
}

/// For a number that would be of moderate size if it were not 0.
fn is_nought(value: &Real) -> bool {
    value.magnitude() < -f64::from(value.bits() / 2)
}

struct NumberWriter {
    digits: u32,
}

impl NumberWriter {
    /// The absolute value. A simple fraction is written as one.
    fn number(&self, value: &Real) -> Formula {
        match simple_fraction(
            value,
            (self.digits * 10 / 3 + 30)
                .max(value.bits() * 3 / 4)
                .min(value.bits() - 40),
        ) {
            Some(fraction) => {
                integer(fraction.numer().abs().into_parts().1)
                    / integer(fraction.denom().magnitude().clone())
            }
            None => {
                // A point shows that a number with no fraction left is rounded.
                let text = Decimal::new(&value.abs(), self.digits).to_string();
                Formula::Decimal(if text.contains(['.', 'e']) {
                    text
                } else {
                    text + "."
                })
            }
        }
    }

    fn exponent(&self, value: &Real) -> Formula {
        match is_nought(value) {
            true => integer(0u32),
            false => integer(0u32).joined(value.is_negative(), self.number(value)),
        }
    }

    fn sum<'a>(
        &self,
        terms: impl Iterator<Item = &'a (Real, Real)>,
        variable: &Formula,
    ) -> Formula {
        let mut sum = integer(0u32);
        for (coefficient, power) in terms {
            let power = match self.exponent(power) {
                half if half == integer(1u32) / integer(2u32) => {
                    function(Function::Sqrt, variable.clone())
                }
                power => variable.clone().pow(power),
            };
            sum = sum.joined(coefficient.is_negative(), self.number(coefficient) * power);
        }
        sum
    }
}

/// A formula whose ratio to the count tends to 1.
///
/// It is `constant`·`base`ⁿ·n^`exponent`, times any of n!, a power nᵠⁿ, a monic polynomial in log n,
/// and an exponential that grows more slowly than any geometric sequence or has `LambertW`.
#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    constant: Decimal,
    base: Decimal,
    exponent: Decimal,
    factors: Vec<Formula>,
    in_doubles: Vec<Formula>,
}

impl Growth {
    /// The factor that does not depend on n.
    pub fn constant(&self) -> &Decimal {
        &self.constant
    }

    /// The number that is raised to the power n.
    pub fn base(&self) -> &Decimal {
        &self.base
    }

    /// The power of n.
    pub fn exponent(&self) -> &Decimal {
        &self.exponent
    }

    /// The natural logarithm of the formula at a size. It is not finite where the formula is not positive.
    pub fn ln_at(&self, size: u32) -> f64 {
        self.in_doubles
            .iter()
            .map(|factor| logarithm(factor, size.into()))
            .sum()
    }

    /// The formula alone, in n.
    pub fn to_text(&self, dialect: Dialect) -> String {
        let factors: Vec<String> = self
            .factors
            .iter()
            .map(|factor| factor.text_of_factor(dialect))
            .collect();
        match dialect {
            _ if factors.is_empty() => "1".to_owned(),
            Dialect::Latex => factors.join(" \\cdot "),
            Dialect::Text | Dialect::Maple | Dialect::Json => factors.join(" * "),
        }
    }
}

fn logarithm(formula: &Formula, n: f64) -> f64 {
    match formula {
        Formula::Decimal(text) => {
            let (digits, scale) = text.split_once('e').unwrap_or((text, "0"));
            let [digits, scale] = [digits, scale].map(|part| part.parse().unwrap_or(f64::NAN));
            digits.ln() + scale * std::f64::consts::LN_10
        }
        Formula::Product(factors) => factors.iter().map(|factor| logarithm(factor, n)).sum(),
        Formula::Quotient(parts) => logarithm(&parts[0], n) - logarithm(&parts[1], n),
        Formula::Power(parts) => logarithm(&parts[0], n) * value(&parts[1], n),
        Formula::Function(Function::Exp, exponent) => value(exponent, n),
        Formula::Function(Function::Factorial, _) if n < 20.0 => {
            (1..=n as u32).map(|factor| f64::from(factor).ln()).sum()
        }
        Formula::Function(Function::Factorial, _) => {
            n * (n.ln() - 1.0)
                + (std::f64::consts::TAU * n).ln() / 2.0
                + (1.0 - 1.0 / (30.0 * n * n)) / (12.0 * n)
        }
        _ => value(formula, n).ln(),
    }
}

fn value(formula: &Formula, n: f64) -> f64 {
    match formula {
        Formula::Integer(integer) => integer.to_f64().unwrap_or(f64::NAN),
        Formula::Variable(_) => n,
        Formula::Decimal(text) => text.parse().unwrap_or(f64::NAN),
        Formula::Sum(terms) => terms
            .iter()
            .map(|(is_negative, term)| {
                if *is_negative {
                    -value(term, n)
                } else {
                    value(term, n)
                }
            })
            .sum(),
        Formula::Product(factors) => factors.iter().map(|factor| value(factor, n)).product(),
        Formula::Quotient(parts) => value(&parts[0], n) / value(&parts[1], n),
        Formula::Power(parts) => value(&parts[0], n).powf(value(&parts[1], n)),
        Formula::Function(Function::Log, argument) => value(argument, n).ln(),
        Formula::Function(Function::Sqrt, argument) => value(argument, n).sqrt(),
        Formula::Function(Function::LambertW, argument) => {
            lambert_w(&Real::Double(value(argument, n)), LambertBranch::Principal)
                .map_or(f64::NAN, |w| w.to_f64())
        }
        _ => f64::NAN,
    }
}
