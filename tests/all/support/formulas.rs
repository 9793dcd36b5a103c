//! Printed formulas as truncated Laurent series in z, with doubles for coefficients.

const LENGTH: usize = 40;

/// z to the power `shift`, times a series whose first term is not zero, unless all are.
#[derive(Clone, Debug)]
pub struct Laurent {
    shift: i32,
    terms: Vec<f64>,
}

impl Laurent {
    pub fn new(shift: i32, mut terms: Vec<f64>) -> Self {
        terms.resize(LENGTH, 0.0);
        let zeros = terms.iter().take_while(|term| **term == 0.0).count();
        terms.rotate_left(zeros % LENGTH);
        let shift = if zeros == LENGTH {
            1000
        } else {
            shift + zeros as i32
        };
        Self { shift, terms }
    }

    fn constant(value: f64) -> Self {
        Self::new(0, vec![value])
    }

    pub fn term(&self, power: i32) -> f64 {
        usize::try_from(power - self.shift)
            .ok()
            .and_then(|place| self.terms.get(place).copied())
            .unwrap_or(0.0)
    }

    fn plus(&self, sign: f64, other: &Self) -> Self {
        let shift = self.shift.min(other.shift);
        let term = |power| {
            let sum = self.term(power) + sign * other.term(power);
            if sum.abs() < 1e-9 * self.term(power).abs() {
                0.0
            } else {
                sum
            }
        };
        Self::new(shift, (shift..).take(LENGTH).map(term).collect())
    }

    fn times(&self, other: &Self) -> Self {
        let term = |n: usize| (0..=n).map(|i| self.terms[i] * other.terms[n - i]).sum();
        Self::new(self.shift + other.shift, (0..LENGTH).map(term).collect())
    }

    fn pow(&self, power: f64) -> Self {
        if power.fract() == 0.0 && power >= 0.0 {
            return (0..power as u32).fold(Self::constant(1.0), |all, _| all.times(self));
        }
        let mut terms = vec![self.terms[0].powf(power)];
        for n in 1..LENGTH {
            let sum: f64 = (1..=n)
                .map(|i| (power * i as f64 - (n - i) as f64) * self.terms[i] * terms[n - i])
                .sum();
            terms.push(sum / (n as f64 * self.terms[0]));
        }
        Self::new((f64::from(self.shift) * power).round() as i32, terms)
    }

    fn exp(&self) -> Self {
        let mut terms = vec![self.term(0).exp()];
        for n in 1..LENGTH {
            terms.push(
                (1..=n)
                    .map(|i| i as f64 * self.term(i as i32) * terms[n - i])
                    .sum::<f64>()
                    / n as f64,
            );
        }
        Self::new(0, terms)
    }

    fn log(&self) -> Self {
        let pointed = Self::new(
            0,
            (0..LENGTH as i32)
                .map(|n| f64::from(n) * self.term(n))
                .collect(),
        );
        let slope = pointed.times(&self.pow(-1.0));
        let term = |n| {
            if n == 0 {
                self.term(0).ln()
            } else {
                slope.term(n) / f64::from(n)
            }
        };
        Self::new(0, (0..LENGTH as i32).map(term).collect())
    }

    /// By Newton's iteration from a constant.
    fn lambert(&self, start: f64) -> Self {
        let (one, mut w) = (Self::constant(1.0), start);
        for _ in 0..100 {
            w -= (w - self.term(0) * (-w).exp()) / (1.0 + w);
        }
        let mut w = Self::constant(w);
        for _ in 0..8 {
            let miss = w.plus(-1.0, &self.times(&Self::constant(0.0).plus(-1.0, &w).exp()));
            w = w.plus(-1.0, &miss.times(&w.plus(1.0, &one).pow(-1.0)));
        }
        w
    }
}

struct Reader<'a> {
    text: &'a str,
    y: &'a Laurent,
}

impl Reader<'_> {
    fn takes(&mut self, start: &str) -> bool {
        self.text
            .strip_prefix(start)
            .map(|rest| self.text = rest)
            .is_some()
    }

    fn sum(&mut self) -> Laurent {
        let mut sum = if self.text.starts_with('-') {
            Laurent::constant(0.0)
        } else {
            self.product()
        };
        while let Some(sign) = [("+", 1.0), ("-", -1.0)]
            .iter()
            .find(|(sign, _)| self.takes(sign))
        {
            sum = sum.plus(sign.1, &self.product());
        }
        sum
    }

    fn product(&mut self) -> Laurent {
        let mut product = self.power();
        while let Some(power) = [("*", 1.0), ("/", -1.0)]
            .iter()
            .find(|(sign, _)| self.takes(sign))
        {
            product = product.times(&self.power().pow(power.1));
        }
        product
    }

    fn power(&mut self) -> Laurent {
        let base = self.atom();
        if self.takes("^") {
            base.pow(self.atom().term(0))
        } else {
            base
        }
    }

    fn atom(&mut self) -> Laurent {
        let (word, rest) = self.text.split_at(
            self.text
                .find(|c: char| !c.is_alphanumeric())
                .unwrap_or(self.text.len()),
        );
        self.text = rest;
        if !self.takes("(") {
            return match word {
                "z" => Laurent::new(1, vec![1.0]),
                "y" => self.y.clone(),
                number => Laurent::constant(number.parse().unwrap()),
            };
        }
        let (inner, is_lower) = (self.sum(), self.takes(",-1"));
        assert!(self.takes(")"));
        match word {
            "" => inner,
            "exp" => inner.exp(),
            "log" => inner.log(),
            "sqrt" => inner.pow(0.5),
            "LambertW" => inner.lambert(if is_lower { -2.5 } else { 0.0 }),
            _ => panic!("no function {word}"),
        }
    }
}

pub fn expand(formula: &str, y: &Laurent) -> Laurent {
    let text = formula.replace(' ', "");
    let mut reader = Reader { text: &text, y };
    let series = reader.sum();
    assert_eq!(reader.text, "", "{formula}");
    series
}
