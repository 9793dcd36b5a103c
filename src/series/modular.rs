//! Counting modulo primes, eight at a time, with the batches spread over threads.
//!
//! Each count is rebuilt from as many primes as its own bound needs, and one more. A wrong residue would make the result
//! about as large as the product of all of them, far above the bound, so the spare prime checks the whole computation.

use super::estimate::{Estimate, batches_for};
use super::request::{Coefficient, Request};
use super::residues::Residues;
use crate::base::control::FastPath;
use crate::base::error::{Error, Result};
use crate::language::spec::Grade;
use crate::math::crt::Remainders;
use crate::math::lanes::{self, Lanes, Moduli};

/// Counts rebuilt by one thread in one go. Speed only.
const CHUNK: usize = 32;

pub fn count(request: &Request, estimate: &Estimate) -> Result<Vec<Coefficient>> {
    let (program, control) = (&estimate.program, request.control);
    let needed = |target, size| batches_for(estimate.bits(target, size));
    let batches: Vec<Moduli> = lanes::batches(control.allows(FastPath::Vectors))
        .take(estimate.batches)
        .collect();
    let residues = {
        let _task = control.task(batches.len() as u64 * (u64::from(program.last) + 1), false);
        control.map(
            &batches.iter().enumerate().collect::<Vec<_>>(),
            estimate.is_large,
            |&(batch, &moduli)| {
                let wanted = |target, size| needed(target, size) > batch;
                let terms = match &estimate.layout {
                    Some(layout) => request.collect_at_points(program, layout, moduli, wanted)?,
                    None => request.collect(
                        program,
                        Residues::new(moduli, program, request.grammar.labelled),
                        wanted,
                    )?,
                };
                let places = terms
                    .iter()
                    .filter(|_| batch == 0)
                    .map(|term| (term.target, term.grade))
                    .collect();
                Ok((
                    places,
                    terms
                        .into_iter()
                        .map(|term| term.count)
                        .collect::<Vec<Lanes>>(),
                ))
            },
        )?
    };
    let Some((places, _)): Option<&(Vec<(u32, Grade)>, _)> = residues.first() else {
        return Ok(Vec::new());
    };

    // For each number of batches, the terms that need just so many, with the place of their residue in each batch.
    let mut tiers = vec![Vec::new(); batches.len() + 1];
    let mut cursors = vec![0u32; batches.len()];
    for (index, &(target, grade)) in places.iter().enumerate() {
        let tier = needed(target, grade.size());
        tiers[tier].push((index, cursors[..tier].to_vec()));
        for cursor in &mut cursors[..tier] {
            *cursor += 1;
        }
    }
    let _task = control.task(places.len() as u64, false);
    let chunks: Vec<_> = tiers
        .iter()
        .flat_map(|tier| tier.chunks(CHUNK * (1 + tier.len() / CHUNK / 8)))
        .collect();
    let rebuilt = control.map(&chunks, estimate.is_large, |chunk| {
        let remainders = Remainders::new(&batches[..chunk[0].1.len()], control)?;
        let rebuild = |(index, cursors): &(usize, Vec<u32>)| {
            control.check()?;
            control.advance(1);
            let (target, grade) = places[*index];
            let count = remainders.rebuild(
                cursors
                    .iter()
                    .zip(&residues)
                    .map(|(&at, (_, batch))| batch[at as usize]),
            );
            if count.bits() > estimate.bits(target, grade.size()) {
                return Err(Error::internal(format_args!(
                    "the spare prime rejects the count of size {}",
                    grade.size()
                )));
            }
            Ok((
                *index,
                Coefficient {
                    target,
                    grade,
                    count,
                },
            ))
        };
        chunk.iter().map(rebuild).collect::<Result<Vec<_>>>()
    })?;
    let mut terms: Vec<(usize, Coefficient)> = rebuilt.into_iter().flatten().collect();
    terms.sort_unstable_by_key(|(index, _)| *index);
    Ok(terms.into_iter().map(|(_, term)| term).collect())
}
