//! Which sizes the components of a set have. Where they are sparse, as primes or squares are, this
//! saves each state from searching the gaps again, and from trying sets that cannot be filled.

use super::store::{ComponentSizes, Plan};
use crate::base::error::Result;
use crate::base::limits::{Size, deep};
use crate::language::spec::{ClassId, Grade};

impl Plan {
    fn sizes_of(&mut self, component: ClassId) -> &mut ComponentSizes {
        self.component_sizes.entry(component).or_default()
    }

    fn capped_at(&mut self, component: ClassId, size: Size) -> Result<u32> {
        let state = deep(|| self.class(component, Grade::of_size(size)))?;
        self.capped(state)
    }

    /// The greatest size up to `most` that has objects, or else 0. The plan has no marks.
    pub(super) fn floor(&mut self, component: ClassId, most: Size) -> Result<Size> {
        let mut size = most;
        while size > 0 {
            if let Some(&floor) = self.sizes_of(component).floors.get(&size) {
                if size == most {
                    return Ok(floor);
                }
                size = floor;
                break;
            }
            if self.capped_at(component, size)? > 0 {
                break;
            }
            size -= 1;
        }
        self.sizes_of(component).floors.insert(most, size);
        Ok(size)
    }

    /// Counts the sizes in turn, up to `most` or until the number and the size of all their objects
    /// are enough. Returns the size reached, with those two. The plan has no marks.
    ///
    /// A capped count is more than any number or total that is asked for.
    fn gather(
        &mut self,
        component: ClassId,
        most: Size,
        is_enough: impl Fn(u64, u64) -> bool,
    ) -> Result<(Size, u64, u64)> {
        loop {
            let masses = &self.sizes_of(component).masses;
            let known = &masses[..masses.len().min(most as usize + 1)];
            let enough = known.partition_point(|&(objects, mass)| !is_enough(objects, mass));
            if let Some(&(objects, mass)) = known.get(enough.min(most as usize)) {
                return Ok((most.min(enough as Size), objects, mass));
            }
            let (size, (objects, mass)) =
                (masses.len(), masses.last().copied().unwrap_or_default());
            let more = match size {
                0 => 0,
                _ => u64::from(self.capped_at(component, size as Size)?),
            };
            // Counting may have come here again, for smaller sizes only.
            let masses = &mut self.sizes_of(component).masses;
            if masses.len() == size {
                masses.push((objects + more, mass + more * size as u64));
            }
        }
    }

    /// Whether up to so many distinct objects of sizes up to `most` may add up to `total`.
    pub(super) fn can_fill(
        &mut self,
        component: ClassId,
        objects: u32,
        mut most: Size,
        total: Size,
    ) -> Result<bool> {
        let total = u64::from(total);
        if u64::from(objects) >= total {
            return Ok(self.gather(component, most, |_, mass| mass >= total)?.2 >= total);
        }
        let (mut left, mut mass) = (u64::from(objects), 0);
        while most > 0 && mass < total && mass + left * u64::from(most) >= total {
            let taken = left.min(self.capped_at(component, most)?.into());
            (left, mass) = (left - taken, mass + taken * u64::from(most));
            most = self.floor(component, most - 1)?;
        }
        Ok(mass >= total)
    }

    /// The least size of so many distinct objects together, if it is below `total`.
    pub(super) fn least_total(
        &mut self,
        component: ClassId,
        objects: u32,
        total: Size,
    ) -> Result<Option<Size>> {
        let wanted = u64::from(objects.saturating_sub(self.grammar.facts(component).nulls));
        let is_enough = |objects, mass| objects >= wanted || mass >= total.into();
        let (size, found, mass) = self.gather(component, total - 1, is_enough)?;
        let least = found
            .checked_sub(wanted)
            .map(|spare| mass - spare * u64::from(size));
        Ok(least
            .filter(|&least| least < total.into())
            .map(|least| least as Size))
    }
}
