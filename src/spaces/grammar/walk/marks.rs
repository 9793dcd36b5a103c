//! Bytes that no format writes. They stand in the line until a basis is arranged or slots are filled.

use std::ops::Range;

/// A new component starts here.
pub const NEW: u8 = 0xFE;
/// The last component stands once more.
pub const REPEAT: u8 = 0xFD;
/// A slot of an outer object.
pub const SLOT: u8 = 0xFC;

/// The place of a table's entry, in lines that are made once for all its entries.
pub const HOLE: u8 = 0xFB;

/// Where the text of each distinct component is in a basis that starts at `at`, and how often it stands.
#[inline]
pub fn components(text: &[u8], mut at: usize) -> impl Iterator<Item = (Range<usize>, u32)> {
    std::iter::from_fn(move || {
        let start = at + 1;
        let rest = text.get(start..)?;
        let end = start + memchr::memchr2(NEW, REPEAT, rest).unwrap_or(rest.len());
        let repeats = text[end..]
            .iter()
            .take_while(|&&byte| byte == REPEAT)
            .count();
        at = end + repeats;
        Some((start..end, repeats as u32 + 1))
    })
}
