//! Stand-ins for labels, whose digits are bytes that no text has, and putting real digits for them.
//!
//! A state's texts differ from one set of labels to another only in those digits, as long as equally
//! many of the labels have one digit. So one table on stand-ins serves all such sets.

use crate::base::text::{Notation, SLACK, Style};
use crate::base::token::{AtomId, Token};

/// The most labels of one state.
pub const MOST_LABELS: u32 = 16;
/// Real labels are below this, so they have at most two digits, and one byte of code. Then come the
/// stand-ins with one digit, and those with two.
pub const FIRST_STAND_IN: u32 = 64;
/// The byte for the units of the first label. Those of the others follow, and then their tens.
const FIRST_DIGIT: u8 = 0x80;

/// The byte for each stand-in digit.
pub type Digits = [u8; 2 * MOST_LABELS as usize];

pub fn is_narrow(label: u32) -> bool {
    label < 10 || (FIRST_STAND_IN..FIRST_STAND_IN + MOST_LABELS).contains(&label)
}

/// As many stand-ins as these ascending labels, each as wide as its own.
pub fn stand_ins(labels: &[u32]) -> Vec<u32> {
    let stand_in =
        |(place, &label)| FIRST_STAND_IN + place + if is_narrow(label) { 0 } else { MOST_LABELS };
    (0..).zip(labels).map(stand_in).collect()
}

/// The units and the tens of a label, or of a stand-in.
#[inline]
fn digits_of(label: u32, style: Style) -> [u8; 2] {
    match label.checked_sub(FIRST_STAND_IN) {
        Some(place) => {
            [0, MOST_LABELS].map(|offset| FIRST_DIGIT + (place % MOST_LABELS + offset) as u8)
        }
        None if style == Style::Code => [label as u8, 0],
        None => [label % 10, label / 10].map(|digit| b'0' + digit as u8),
    }
}

#[inline]
pub fn digits(labels: &[u32], style: Style) -> Digits {
    let mut digits = Digits::default();
    for (place, &label) in labels.iter().enumerate() {
        [digits[place], digits[place + MOST_LABELS as usize]] = digits_of(label, style);
    }
    digits
}

/// An atom with a stand-in. Its digits are where the texts of two labels differ.
pub fn text_of_stand_in(notation: &Notation, atom: AtomId, stand_in: u32) -> Vec<u8> {
    let labels = if is_narrow(stand_in) {
        [1, 2]
    } else {
        [11, 22]
    };
    let [mut text, other] = labels.map(|label| notation.text(Token::Labelled(atom, label)));
    let places = text
        .iter_mut()
        .zip(other)
        .rev()
        .filter(|(own, other)| **own != *other);
    for ((byte, _), digit) in places.zip(digits_of(stand_in, notation.style)) {
        *byte = digit;
    }
    text
}

/// Copies so many bytes, with these digits for the stand-ins. Both texts go on for their slack.
#[inline]
pub fn relabel(template: &[u8], copy: &mut [u8], length: usize, digits: &Digits) {
    const WIDTH: usize = 32;
    const _: () = assert!(WIDTH <= SLACK);
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V3::try_new() {
        let length = length.next_multiple_of(WIDTH);
        let (chunks, copies) = (
            template[..length].as_chunks::<WIDTH>().0,
            copy[..length].as_chunks_mut::<WIDTH>().0,
        );
        return simd.vectorize(
            #[inline(always)]
            || {
                let avx2 = simd.avx2;
                let [units, tens]: [[u8; 16]; 2] = pulp::cast(*digits);
                let [units, tens] = [units, tens].map(|half| pulp::cast([half, half]));
                let splat = |byte: u8| pulp::cast([byte; WIDTH]);
                for (chunk, copy) in chunks.iter().zip(copies) {
                    // As signed bytes, the stand-ins are the least: first the units, then the tens.
                    let bytes = pulp::cast(*chunk);
                    let places = avx2._mm256_and_si256(bytes, splat(15));
                    let mut text = bytes;
                    for (digits, end) in [(tens, FIRST_DIGIT + 32), (units, FIRST_DIGIT + 16)] {
                        let is_digit = avx2._mm256_cmpgt_epi8(splat(end), bytes);
                        text = avx2._mm256_blendv_epi8(
                            text,
                            avx2._mm256_shuffle_epi8(digits, places),
                            is_digit,
                        );
                    }
                    *copy = pulp::cast(text);
                }
            },
        );
    }
    relabel_bytes(&template[..length], copy, digits);
}

fn relabel_bytes(template: &[u8], copy: &mut [u8], digits: &Digits) {
    for (copy, &byte) in copy.iter_mut().zip(template) {
        *copy = *digits
            .get(usize::from(byte.wrapping_sub(FIRST_DIGIT)))
            .unwrap_or(&byte);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vectors_change_the_same_bytes() {
        let template: Vec<u8> = (0..=255).chain([0; SLACK]).collect();
        let digits = std::array::from_fn(|place| b'A' + place as u8);
        let (mut quick, mut plain) = (template.clone(), template.clone());
        relabel(&template, &mut quick, 256, &digits);
        relabel_bytes(&template, &mut plain, &digits);
        assert_eq!(quick, plain);
        assert_eq!(
            (plain[0x7F], plain[0x80], plain[0x9F], plain[0xA0]),
            (0x7F, b'A', b'A' + 31, 0xA0)
        );
    }
}
