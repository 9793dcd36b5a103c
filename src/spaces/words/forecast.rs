//! How long a search would take, from a sample of its prefixes at each depth (after Knuth's
//! estimator).
//!
//! The estimate has no bias, so it is rarely far too high. It is the same on every run.

use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::problem::Problem;
use super::search::Search;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::spaces::space::Random;

/// Rough seconds that the search spends on a prefix.
pub const PREFIX_SECONDS: f64 = 3e-8;
/// The sample is as large as so many letters placed allow, within these bounds.
const LETTERS_PLACED: usize = 1_000_000;
const SAMPLE: (usize, usize) = (8, 256);
/// No search of so many prefixes is ever wanted.
const HOPELESS: f64 = 1e18;

/// About the number of prefixes that the search goes through; past [`HOPELESS`], just more.
pub fn prefixes(problem: &Arc<Problem>, control: &Control) -> Result<f64> {
    let most = (LETTERS_PLACED / problem.length.pow(2).max(1)).clamp(SAMPLE.0, SAMPLE.1);
    let mut random = Random::seed_from_u64(0);
    let mut sample = vec![Vec::new()];
    let (mut at_depth, mut all) = (1.0, 1.0);
    for depth in 1..=problem.length {
        let mut longer = Vec::new();
        for prefix in &sample {
            control.check()?;
            let mut search = Search::within(problem, prefix);
            while search.next_prefix(depth, control)? {
                longer.push(search.word()[..depth].to_vec());
            }
        }
        at_depth *= longer.len() as f64 / sample.len() as f64;
        all += at_depth;
        if longer.is_empty() || all > HOPELESS {
            break;
        }
        longer.shuffle(&mut random);
        longer.truncate(most);
        sample = longer;
    }
    Ok(all)
}
