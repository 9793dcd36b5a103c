//! The rest of a set with a bound on its number of components, where evenly spaced sizes have one
//! component each, as for partitions. Its count is a coefficient of a Gaussian binomial, where the
//! states would be one for each size, largest component and number.

use num_bigint::BigUint;

use super::store::{EvenSizes, Plan};
use crate::base::error::{Error, Result};
use crate::base::limits::Size;
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grade};
use crate::math::gaussian::{GaussianBinomial, evenly_spaced};
use crate::series::Target;

impl Plan {
    fn find_even_sizes(&self, component: ClassId) -> Result<Option<EvenSizes>> {
        let count = |size| {
            self.counts.get(
                Target::Class(component),
                Grade::of_size(size),
                &self.control,
            )
        };
        let counts: Vec<BigUint> = (0..=self.counts.last).map(count).collect::<Result<_>>()?;
        Ok(
            evenly_spaced(&counts).map(|[least, step, sizes]| EvenSizes {
                least,
                step,
                sizes,
                binomials: std::array::from_fn(|_| GaussianBinomial::new(counts.len() / step + 1)),
            }),
        )
    }

    /// The sets of a size with no component above `largest`, if they are of this kind. There are no
    /// marks, no component has size 0, and the card has no holes.
    pub(super) fn even_bags(
        &mut self,
        class: ClassId,
        card: Card,
        [size, largest]: [Size; 2],
    ) -> Result<Option<BigUint>> {
        let (component, is_distinct) = (self.component(class), self.is_distinct(class));
        if !self.even_sizes.contains_key(&component) {
            let found = self.find_even_sizes(component)?;
            self.even_sizes.insert(component, found);
        }
        let Some(Some(even)) = self.even_sizes.get_mut(&component) else {
            return Ok(None);
        };
        let (least, step, whole) = (even.least, even.step, size as usize);
        let sizes = even.sizes.min((largest as usize - least) / step + 1);
        // The subsets whose sum is so many units of size above the least.
        let mut subsets =
            |binomial: usize, values: usize, chosen: usize, excess: Option<usize>| match excess
                .filter(|excess| excess.is_multiple_of(step) && chosen <= values)
            {
                Some(excess) => Ok(even.binomials[binomial].of(values, chosen, &self.control)?
                    [excess / step]
                    .clone()),
                None => Ok::<_, Error>(BigUint::ZERO),
            };
        if card.min == card.max {
            let count = card.min as usize;
            let (values, spread) = match is_distinct {
                true => (sizes, step * (count * count.saturating_sub(1) / 2)),
                false => (sizes + count - 1, 0),
            };
            return subsets(0, values, count, whole.checked_sub(count * least + spread)).map(Some);
        }
        if is_distinct || least != step {
            return Ok(None);
        }
        // Up to k components are just k, if size 0 is allowed too.
        let mut up_to = |binomial, count: u32| {
            subsets(
                binomial,
                sizes + count as usize,
                count as usize,
                Some(whole),
            )
        };
        let too_few = match card.min.checked_sub(1) {
            Some(count) => up_to(1, count)?,
            None => BigUint::ZERO,
        };
        let all = match card.is_bounded() {
            true => up_to(0, card.max)?,
            false => self
                .counts
                .bags(component, false, [size, largest], &self.control)?,
        };
        Ok(Some(all - too_few))
    }
}
