//! What a count will cost, known before the work: the size of each number, the ring to use, the time and the memory.

use super::compile::compile;
use super::evaluate;
use super::points::PointLayout;
use super::program::{Op, Program};
use super::request::Request;
use super::ring::{Bounds, Ring};
use crate::base::control::FastPath;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, Size};
use crate::language::spec::Grade;
use crate::math::lanes::{self, LANES, PRIME_BITS};
use crate::math::ntt::Transform;

/// From this size on, programs with long products run modulo primes. Speed only; see `docs/performance.md`.
const CROSSOVER: Size = 100;
/// The same with marks, where each product of terms is a product of polynomials.
const MARKED_CROSSOVER: Size = 24;
/// Points are considered where a product of terms meets so many pairs, and up to this size. Speed only.
const PAIRS_FOR_POINTS: u32 = 200;
const LAST_FOR_POINTS: Size = 10_000;
/// Below this size the bound multiplies pair by pair, which needs no prime. Speed only.
const DIRECT_BOUND: Size = 256;
/// Before a program is bounded up to a size past this, its growth up to `PREVIEW` is extrapolated.
const PREVIEW_FROM: Size = 50_000;
const PREVIEW: Size = 1024;
/// Seconds of work that pay for starting threads.
const WORTH_THREADS: f64 = 2e-3;

/// Rough seconds, from profiles, for the steps that the estimates count.
const OPERATION: f64 = 2e-8;
const RELAXED_TERM: f64 = 6e-7;

const BOUND_PAIR: f64 = 2e-9;
const LIMB: f64 = 1e-9;

pub struct Estimate {
    pub program: Program,
    pub is_modular: bool,
    /// Present if the marks are taken at points.
    pub layout: Option<PointLayout>,
    pub is_large: bool,
    pub batches: usize,
    first: Size,
    /// For each target and each wanted size, a number of bits that the count does not exceed.
    bits: Vec<Vec<u64>>,
}

/// The lengths in bits of the numbers in a count.
struct Lengths {
    /// Of any coefficient on the way.
    largest: f64,
    largest_wanted: f64,
    total_wanted: f64,
}

impl Estimate {
    pub fn new(request: &Request) -> Result<Self> {
        let (first, last) = (*request.sizes.start(), *request.sizes.end());
        let program = compile(
            request.grammar,
            request.grading,
            request.targets,
            last,
            request.control,
        )?;
        let has_long_products = program
            .live()
            .any(|(node, _)| matches!(node.op, Op::Product(..) | Op::Compose { .. }));
        let crossover = if request.grading.is_plain() {
            CROSSOVER
        } else {
            MARKED_CROSSOVER
        };
        let is_modular = !request.control.allows(FastPath::Plain)
            || (request.control.allows(FastPath::Modular)
                && has_long_products
                && last >= crossover);
        let mut estimate = Self {
            program,
            is_modular,
            layout: None,
            is_large: false,
            batches: 0,
            first,
            bits: Vec::new(),
        };

        let least_pairs = request
            .control
            .threshold(FastPath::Points, PAIRS_FOR_POINTS, 0);
        let (_, pairs) = polynomial_cost(request);
        if is_modular
            && has_long_products
            && !request.grading.is_plain()
            && last <= LAST_FOR_POINTS
            && pairs >= f64::from(least_pairs)
            && least_pairs < u32::MAX
        {
            let most_points = if least_pairs == 0 {
                4096.0
            } else {
                pairs / 2.0
            };
            estimate.layout = PointLayout::new(request, &estimate.program, most_points)?;
        }

        // The bound itself costs about as much as one batch of primes.
        estimate.afford(
            request,
            &Lengths {
                largest: 1.0,
                largest_wanted: 1.0,
                total_wanted: 0.0,
            },
        )?;
        if last > PREVIEW_FROM {
            estimate.afford(request, &preview(request)?)?;
        }
        let (mut bits, mut largest) = bound(request, &estimate.program, first, DIRECT_BOUND)?;
        if estimate.is_modular && is_worth_tightening(&estimate.program, &bits) {
            (bits, largest) = bound(request, &estimate.program, first, Size::MAX)?;
        }
        let wanted = || bits.iter().flatten().map(|&bits| bits as f64);
        let lengths = Lengths {
            largest,
            largest_wanted: wanted().fold(0.0, f64::max),
            total_wanted: wanted().sum(),
        };
        estimate.is_large = estimate.afford(request, &lengths)? > WORTH_THREADS;
        (estimate.batches, estimate.bits) = (batches_for(lengths.largest_wanted as u64), bits);
        Ok(estimate)
    }

    pub fn bits(&self, target: u32, size: Size) -> u64 {
        self.bits[target as usize]
            .get((size - self.first) as usize)
            .copied()
            .unwrap_or(0)
    }

    /// Refuses if time or memory is past its limit; else returns the seconds.
    fn afford(&self, request: &Request, lengths: &Lengths) -> Result<f64> {
        let last = self.program.last;
        let (width, pairs) = match &self.layout {
            Some(layout) => (layout.points as f64, layout.points as f64),
            None => polynomial_cost(request),
        };
        let limbs = lengths.largest / 64.0 + 1.0;
        // Past a few dozen limbs, multiplication is Karatsuba's or better.
        let multiplication = |limbs: f64| LIMB * limbs * limbs.min(8.0 * limbs.sqrt());
        let (step, long_step, bytes_each) = if self.is_modular {
            (OPERATION, OPERATION, 64.0)
        } else {
            (
                OPERATION + LIMB * limbs,
                OPERATION + multiplication(limbs) / 8.0,
                32.0 + 8.0 * limbs,
            )
        };
        let is_relaxed = self.is_modular && (request.grading.is_plain() || self.layout.is_some());
        let (mut seconds, mut bytes) = (0.0, 0.0);
        for (node, kept) in self.program.live() {
            let terms = f64::from(node.degree.min(last).saturating_sub(node.valuation) + 1);
            seconds += terms
                * match &node.op {
                    Op::Product(..) if is_relaxed => RELAXED_TERM * width,
                    Op::Product(..) => terms / 2.0 * pairs * long_step,
                    Op::ShortProduct(..) if terms == 1.0 => long_step * width,
                    Op::Compose { powers, .. } => powers.len() as f64 * long_step * width,
                    _ => step * width,
                };
            bytes += 200.0 + f64::from(kept) * width * bytes_each;
            if is_relaxed && matches!(node.op, Op::Product(..)) {
                bytes += 6.0 * terms * width * bytes_each;
            }
        }
        let wanted = f64::from(last - self.first + 1) * request.targets.len() as f64;
        let is_one_grade = (request.keep)(Grade::of_size(last) + request.grading.limit)
            && !(request.keep)(Grade::of_size(last));
        let spread = if is_one_grade { 1.0 } else { width };
        let mut output_bytes = lengths.total_wanted / 8.0 * spread;
        if self.is_modular {
            let batches = batches_for(lengths.largest_wanted as u64) as f64;
            seconds *= batches;
            bytes *= batches.min(request.control.threads() as f64).max(1.0);
            output_bytes *= 2.5;
        }
        seconds += multiplication(lengths.largest_wanted / 64.0)
            * wanted.min(lengths.total_wanted / lengths.largest_wanted.max(1.0));
        request
            .control
            .reserve(bytes + output_bytes, &format!("counting to size {last}"))?;
        check_seconds(seconds, last)?;
        Ok(seconds)
    }
}

pub fn check_seconds(seconds: f64, last: Size) -> Result<()> {
    if seconds <= limits::COUNT_SECONDS {
        return Ok(());
    }
    let days = seconds / limits::COUNT_SECONDS;
    Err(Error::limit(format!(
        "counting to size {last} would take about {days:.1e} days, past the limit of one day"
    ))
    .help("ask for a smaller size"))
}

/// The number of monomials in a term, and of the pairs that a product of two terms meets, on average.
fn polynomial_cost(request: &Request) -> (f64, f64) {
    let (grading, last) = (request.grading, *request.sizes.end());
    let amounts: Vec<f64> = grading
        .amounts(grading.limit)
        .map(|(_, most)| f64::from(most.min(last.max(16))))
        .collect();
    let width: f64 = amounts.iter().map(|most| most + 1.0).product();
    let pairs: f64 = amounts
        .iter()
        .map(|most| (most + 1.0) * (most + 2.0) / 2.0)
        .product();
    // When the marks count every atom, each monomial belongs to one size only.
    let sizes = f64::from(last + 1);
    if grading.marks_every_atom(request.grammar) && !grading.is_saturating() {
        ((width / sizes).max(1.0), (pairs / sizes / sizes).max(1.0))
    } else {
        (width, pairs)
    }
}

/// Whether a bound pair by pair costs much less than the primes that these bits ask for. The quick
/// bound can be far too high where terms grow unevenly, as those of a high power do.
fn is_worth_tightening(program: &Program, bits: &[Vec<u64>]) -> bool {
    let batches = batches_for(bits.iter().flatten().copied().max().unwrap_or(0));
    program.last >= DIRECT_BOUND
        && 16.0 * f64::from(program.last) * BOUND_PAIR < batches as f64 * RELAXED_TERM
}

/// The bits of each target's counts from size `first` on, and of the largest coefficient of any
/// series. From the size `quick_from` on, it multiplies by transforms.
fn bound(
    request: &Request,
    program: &Program,
    first: Size,
    quick_from: Size,
) -> Result<(Vec<Vec<u64>>, f64)> {
    let last = program.largest_divisor();
    let is_long = last >= quick_from
        && program
            .live()
            .any(|(node, _)| matches!(node.op, Op::Product(..)));
    let moduli = if is_long {
        lanes::batches(request.control.allows(FastPath::Vectors)).next()
    } else {
        None
    };
    let mut ring = Bounds::new(
        request.grammar.labelled,
        program.last,
        moduli.map(|moduli| Transform::new(moduli, last as usize)),
    );
    let mut bits = vec![Vec::new(); program.targets.len()];
    evaluate::run(
        program,
        &mut ring,
        request.control,
        &mut |ring, target, size, term| {
            if size >= first && !term.is_zero() {
                let bits = &mut bits[target as usize];
                bits.resize((size - first) as usize, 0);
                bits.push(ring.count(term, size).log2().max(0.0) as u64 + 1);
            }
        },
    )?;
    let labels = ring.count(&ring.monomial(Grade::ZERO), program.last).log2();
    Ok((bits, ring.largest as f64 + labels))
}

/// Lengths guessed from small sizes, on the low side, so that a hopeless request is refused at once.
fn preview(request: &Request) -> Result<Lengths> {
    let program = compile(
        request.grammar,
        request.grading,
        request.targets,
        PREVIEW,
        request.control,
    )?;
    let (bits, _) = bound(request, &program, 0, DIRECT_BOUND)?;
    let peak = |size: Size| {
        bits.iter()
            .flat_map(|bits| bits.iter().take(size as usize + 1))
            .fold(1, |a, &b| b.max(a)) as f64
    };
    let exponent = (peak(PREVIEW) / peak(PREVIEW / 2)).log2().clamp(0.0, 1.0);
    let largest =
        peak(PREVIEW) * (f64::from(*request.sizes.end()) / f64::from(PREVIEW)).powf(exponent) / 2.0;
    let terms = f64::from(request.sizes.end() - request.sizes.start() + 1);
    Ok(Lengths {
        largest,
        largest_wanted: largest,
        total_wanted: largest * terms / 2.0,
    })
}

/// The batches of primes that a count below 2^`bits` needs, with the spare one.
pub fn batches_for(bits: u64) -> usize {
    if bits == 0 {
        0
    } else {
        ((bits as f64 / PRIME_BITS).ceil() as usize + 1).div_ceil(LANES)
    }
}
