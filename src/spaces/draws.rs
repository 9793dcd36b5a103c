//! Independent objects, uniform over all those of a range of sizes.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;

use super::cursor::Cursor;
use super::space::{Drawer, Random, Space};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::Size;
use crate::base::object::Object;
use crate::math::numbers::{falls_in, uniform_below};

pub struct Draws {
    space: Arc<dyn Space>,
    method: DrawMethod,
    first: Size,
    /// The weight of each size from the first on.
    counts: Vec<BigUint>,
    total: BigUint,
    random: Random,
    control: Control,
}

enum DrawMethod {
    Own(Box<dyn Drawer>),
    Unranking(Box<dyn Cursor>),
}

impl Draws {
    /// Fails if these sizes have no objects.
    pub fn new(
        space: &Arc<dyn Space>,
        sizes: RangeInclusive<Size>,
        random: Random,
        control: &Control,
    ) -> Result<Self> {
        let (first, last) = (*sizes.start(), *sizes.end());
        let mut method = match Arc::clone(space).drawer(last, control) {
            Some(mut drawer) => {
                drawer.prepare(sizes.clone())?;
                DrawMethod::Own(drawer)
            }
            None => DrawMethod::Unranking(space.objects(control)),
        };
        let counts = match &mut method {
            DrawMethod::Own(drawer) if drawer.chooses_sizes() => vec![BigUint::ONE],
            // For one size it is enough to know that there is an object.
            DrawMethod::Own(drawer) if first == last => {
                vec![u32::from(drawer.has_objects(first)?).into()]
            }
            _ => space.counts(sizes, control)?,
        };
        let total: BigUint = counts.iter().sum();
        if total == BigUint::ZERO {
            let sizes = if first == last {
                format!("size {first}")
            } else {
                format!("sizes {first}..{last}")
            };
            return Err(
                Error::input(format!("there is no object of {sizes} to draw"))
                    .help("count a range of sizes to see which have objects"),
            );
        }
        Ok(Self {
            space: Arc::clone(space),
            method,
            first,
            counts,
            total,
            random,
            control: control.clone(),
        })
    }

    pub fn draw(&mut self) -> Result<Object> {
        let mut rank = uniform_below(&self.total, &mut self.random);
        let mut size = self.first;
        while !falls_in(&mut rank, &self.counts[(size - self.first) as usize]) {
            size += 1;
        }
        match &mut self.method {
            DrawMethod::Own(drawer) => drawer.draw(size, &mut self.random),
            DrawMethod::Unranking(cursor) => {
                self.space.prepare_seeks(size, &self.control)?;
                cursor.seek(size, &rank, &self.control)?;
                let object = cursor.next_object()?;
                object.ok_or_else(|| Error::internal("a rank below the count has no object"))
            }
        }
    }
}
