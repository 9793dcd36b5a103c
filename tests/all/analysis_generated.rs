//! The four verbs of analysis on random specifications, against their counts.

use num_traits::ToPrimitive;
use polya::{BigInt, BigRational, Class, Dialect, ErrorKind, Session};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::support::formulas::{Laurent, expand};
use crate::support::seeded;
use crate::support::specs::spec;

/// Runs a check on infinite classes, in both universes. It says whether polya gave an answer, which
/// it has to do for so many in a hundred.
fn on_generated_classes(
    cases: u32,
    percent: u32,
    check: impl Fn(&mut Session, &str, &Class) -> polya::Result<()>,
) {
    let config = seeded(cases);
    let (cases, mut runner) = (config.cases, TestRunner::new(config));
    let (mut tried, mut answered) = (0, 0);
    while tried < cases {
        let spec = spec().new_tree(&mut runner).unwrap().current();
        let (mut session, text) = (
            Session::new(),
            ["C0 unlabelled", "C0 labelled"][tried as usize % 2],
        );
        let Ok(class) = session
            .define(&format!("{spec:?}"))
            .and_then(|()| session.class(text))
        else {
            continue;
        };
        if !class
            .counts(30..=36)
            .is_ok_and(|counts| counts.iter().any(|count| count.bits() > 0))
        {
            continue;
        }
        println!("{spec:?}; {text}");
        tried += 1;
        match check(&mut session, text, &class) {
            Ok(()) => answered += 1,
            Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
        }
    }
    assert!(100 * answered >= percent * tried, "{answered} of {tried}");
}

#[test]
fn an_asymptotic_formula_approaches_the_counts() {
    on_generated_classes(24, 50, |_, _, class| {
        let (formula, counts) = (class.asymptotic(10)?, class.counts(0..=720)?);
        for residue in 0..formula.period().min(12) {
            let [near, far] =
                [90, 600].map(|size: u32| size.next_multiple_of(formula.period()) + residue);
            let Some(count) = counts.get(far as usize) else {
                continue;
            };
            let Some(growth) = formula.growth(residue) else {
                assert_eq!(count.bits(), 0, "{formula}");
                continue;
            };
            let [before, after] = [near, far].map(|size| {
                let (count, shift) = (
                    &counts[size as usize],
                    counts[size as usize].bits().saturating_sub(60),
                );
                let ln = (count >> shift).to_f64().unwrap().ln() + shift as f64 * 2f64.ln();
                (growth.ln_at(size) - ln).abs()
            });
            assert!(
                after < 0.03 || after < 0.8 * before,
                "{formula}: {before}, then {after}"
            );
        }
        Ok(())
    });
}

#[test]
fn a_recurrence_holds_far_past_its_start() {
    on_generated_classes(40, 25, |_, _, class| {
        // The search for a recurrence that is not there is slow in a build for tests.
        class.solve()?;
        let recurrence = class.recurrence()?;
        let (rows, start) = (recurrence.coefficients(), recurrence.start() as usize);
        let counts = class.counts(0..=start as u32 + 400)?;
        assert_eq!(recurrence.initial_terms(), &counts[..start]);
        for n in start..counts.len() {
            let at = |row: &Vec<BigInt>| {
                row.iter()
                    .rev()
                    .fold(BigInt::ZERO, |sum, term| sum * n + term)
            };
            let terms = rows
                .iter()
                .enumerate()
                .map(|(shift, row)| at(row) * BigInt::from(counts[n - shift].clone()));
            assert_eq!(terms.sum::<BigInt>(), BigInt::ZERO, "{recurrence} at {n}");
            assert_ne!(at(&rows[0]), BigInt::ZERO);
        }
        Ok(())
    });
}

#[test]
fn a_solution_expands_to_the_counts() {
    on_generated_classes(60, 30, |_, text, class| {
        let (solution, mut terms, mut labellings) = (class.solve()?, Vec::new(), 1.0);
        for (size, count) in class.counts(0..=12)?.iter().enumerate() {
            labellings *= if text == "C0 labelled" {
                size.max(1) as f64
            } else {
                1.0
            };
            terms.push(count.to_f64().unwrap() / labellings);
        }
        let found = expand(
            &solution.formula(Dialect::Json),
            &Laurent::new(0, terms.clone()),
        );
        let mut largest = 1f64;
        for (size, term) in (0..9).zip(terms) {
            largest = largest.max(term);
            let miss = found.term(size) - if solution.is_closed_form() { term } else { 0.0 };
            assert!(
                miss.abs() < 1e-5 * largest,
                "{solution} misses z^{size} by {miss}"
            );
        }
        Ok(())
    });
}

#[test]
fn moments_are_those_of_the_distribution() {
    on_generated_classes(80, 90, |session, text, _| {
        for name in ["a", "m"] {
            let mut print = |verb: &str| {
                let mut out = Vec::new();
                session
                    .run(&format!("{verb} {text} size 0..9 by {name}"), &mut out)
                    .map(|()| String::from_utf8(out).unwrap())
            };
            let mut sums = vec![[BigInt::ZERO; 3]; 10];
            for line in print("count")?.lines() {
                let row: Vec<BigInt> = line
                    .split(' ')
                    .map(|number| number.parse().unwrap())
                    .collect();
                for (power, sum) in (0..).zip(&mut sums[row[0].to_usize().unwrap()]) {
                    *sum += row[1].pow(power) * &row[2];
                }
            }
            let mut expected = String::new();
            for (size, [count, first, second]) in sums
                .into_iter()
                .enumerate()
                .filter(|(_, sums)| sums[0].bits() > 0)
            {
                let mean = BigRational::new(first, count.clone());
                expected += &format!(
                    "{size} {mean} {}\n",
                    BigRational::new(second, count) - &mean * &mean
                );
            }
            assert_eq!(print("moments")?, expected);
        }
        Ok(())
    });
}

#[test]
fn values_are_the_sums_of_the_counts() {
    on_generated_classes(24, 60, |_, text, class| {
        let radius = class.radius(6)?.map_or(1.0, |radius| radius.to_f64());
        let (z, mut sums, mut power) = (radius.min(1.0) / 4.0, [0.0; 2], 1.0);
        for (size, count) in class.counts(0..=60)?.iter().enumerate() {
            let term = count.to_f64().unwrap() * power;
            sums = [sums[0] + term, sums[1] + term * size as f64 / z];
            power *= z / if text == "C0 labelled" {
                size as f64 + 1.0
            } else {
                1.0
            };
        }
        let precise = class.values(&BigRational::from_float(z).unwrap(), 1, 20)?;
        for ((sum, precise), rough) in sums.into_iter().zip(precise).zip(class.values_f64(z, 1)?) {
            assert!(
                (precise.to_f64() / sum - 1.0).abs() < 1e-10,
                "{precise} against {sum}"
            );
            assert!(
                (rough - sum).abs() < 1e-8 * (1.0 + sum),
                "{rough} against {sum}"
            );
        }
        Ok(())
    });
}
