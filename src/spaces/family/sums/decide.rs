//! Choosing the letters of a member in turn, for a rank or an unrank. `take` is told how many
//! members go on with a letter at a place, and decides on it. The table starts with every item.

use num_bigint::BigUint;

use super::table::SumTable;
use super::window::Addends;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::Size;

/// The table holds the letters that have not been passed. Of the selections that go on with a
/// letter, its later copies are as free as the greater letters.
pub fn decide_selection(
    addends: &Addends,
    size: usize,
    mut table: SumTable,
    control: &Control,
    mut take: impl FnMut(usize, u32, BigUint) -> bool,
) -> Result<Vec<u32>> {
    let mut window = addends.window(size as Size);
    let mut word = Vec::new();
    for (letter, (&value, &copies)) in addends.values.iter().zip(&addends.content).enumerate() {
        let Some(after) = (size - word.len()).checked_sub(1) else {
            break;
        };
        table.keep_up_to(after);
        table.remove(letter, copies, control)?;
        for spare in (0..copies as usize).rev().take(after + 1) {
            let after = size - word.len() - 1;
            let ways =
                |more: usize| table.count(after - more, window.less((more as i64 + 1) * value));
            if !take(
                word.len(),
                letter as u32,
                (0..=spare.min(after)).map(ways).sum(),
            ) {
                break;
            }
            word.push(letter as u32);
            window = window.less(value);
        }
    }
    Ok(word)
}

/// The table holds the items that are not used.
pub fn decide_arrangement(
    addends: &Addends,
    size: usize,
    mut table: SumTable,
    control: &Control,
    mut take: impl FnMut(usize, u32, BigUint) -> bool,
) -> Result<Vec<u32>> {
    let mut window = addends.window(size as Size);
    let mut left = addends.content.clone();
    let mut word = Vec::new();
    for after in (0..size).rev() {
        table.keep_up_to(after);
        let sums = table.accumulated();
        let mut chosen = None;
        for (letter, (&value, &copies)) in addends.values.iter().zip(&left).enumerate() {
            control.check()?;
            let ways = || sums.with_one_less(after, window.less(value), value, copies);
            if copies > 0 && take(word.len(), letter as u32, ways()) {
                chosen = Some(letter);
                break;
            }
        }
        let letter = chosen.ok_or_else(|| Error::internal("no item goes on to this sum"))?;
        table.remove(letter, left[letter], control)?;
        left[letter] -= 1;
        table.add(letter, left[letter], control)?;
        window = window.less(addends.values[letter]);
        word.push(letter as u32);
    }
    Ok(word)
}
