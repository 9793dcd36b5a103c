//! The cycles of blocks with a content, from the sequences of blocks with each content below it.
//!
//! A row of the table has every amount of symbol 0. Each block ends in a greater symbol, so a row is
//! a sum of earlier rows, shifted. Numbers are digits with room to spare, so that a whole row is
//! added in vectors and carried once.

use num_bigint::BigUint;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::math::numbers::{log2, multinomial};

const DIGIT_BITS: u32 = 48;
/// So many digits can be added before a carry is due.
const ADDENDS: usize = 1 << (u64::BITS - DIGIT_BITS - 1);
/// A step of the sum over prefixes costs about this many of the digits that might be added.
const DIGITS_IN_A_STEP: f64 = 2000.0;

/// A way to start a block with symbol 0.
pub struct BlockPrefix {
    pub length: usize,
    /// The letter that the block's last one must exceed.
    pub bar: usize,
    pub content: Vec<u32>,
}

struct WholeBlock {
    length: usize,
    content: Vec<u32>,
    /// How many rows back it leads.
    rows: usize,
}

pub struct BlockTable {
    content: Vec<u32>,
    digits: usize,
}

pub fn fits(part: &[u32], whole: &[u32]) -> bool {
    part.iter().zip(whole).all(|(part, whole)| part <= whole)
}

impl BlockTable {
    pub fn new(content: &[u32]) -> Self {
        let bits = log2(&multinomial(content.iter().copied())) + 1.0;
        Self {
            content: content.to_vec(),
            digits: bits as usize / DIGIT_BITS as usize + 1,
        }
    }

    fn all_digits(&self) -> f64 {
        let cells: f64 = self
            .content
            .iter()
            .map(|&count| f64::from(count) + 1.0)
            .product();
        cells * self.digits as f64
    }

    pub fn bytes(&self) -> f64 {
        8.0 * self.all_digits()
    }

    /// The work for so many prefixes, in steps of the sum over prefixes.
    pub fn steps(&self, prefixes: usize) -> u64 {
        let blocks = (prefixes + 2) * self.content.len() / 2;
        (self.all_digits() * blocks as f64 / DIGITS_IN_A_STEP) as u64 + 1
    }

    fn blocks(&self, prefixes: &[BlockPrefix]) -> Vec<WholeBlock> {
        let empty = BlockPrefix {
            length: 0,
            bar: 0,
            content: vec![0; self.content.len()],
        };
        let mut blocks = Vec::new();
        for prefix in prefixes.iter().chain([&empty]) {
            for last in prefix.bar + 1..self.content.len() {
                let mut content = prefix.content.clone();
                content[last] += 1;
                if fits(&content, &self.content) {
                    let amounts = content[1..].iter().zip(&self.content[1..]).rev();
                    blocks.push(WholeBlock {
                        length: prefix.length + 1,
                        rows: amounts.fold(0, |rows, (&amount, &most)| {
                            rows * (most as usize + 1) + amount as usize
                        }),
                        content,
                    });
                }
            }
        }
        blocks
    }

    fn carry(&self, row: &mut [u64]) {
        for number in row.chunks_exact_mut(self.digits) {
            let mut carried = 0;
            for digit in number {
                let sum = *digit + carried;
                (*digit, carried) = (sum & ((1 << DIGIT_BITS) - 1), sum >> DIGIT_BITS);
            }
        }
    }

    /// The words of the content that are cycles of blocks, by the block that holds place 0.
    pub fn cycles(&self, prefixes: &[BlockPrefix], control: &Control) -> Result<BigUint> {
        let blocks = self.blocks(prefixes);
        let width = (self.content[0] as usize + 1) * self.digits;
        let mut table = vec![0u64; self.all_digits() as usize];
        let rows = table.len() / width;
        table[0] = 1;
        let mut here = vec![0; self.content.len() - 1];
        let vectors = pulp::Arch::new();
        for row in 1..rows {
            control.check()?;
            for (amount, most) in here.iter_mut().zip(&self.content[1..]) {
                *amount = if *amount == *most { 0 } else { *amount + 1 };
                if *amount > 0 {
                    break;
                }
            }
            let (earlier, rest) = table.split_at_mut(row * width);
            let sums = &mut rest[..width];
            for blocks in blocks.chunks(ADDENDS) {
                vectors.dispatch(|| {
                    for block in blocks
                        .iter()
                        .filter(|block| fits(&block.content[1..], &here))
                    {
                        let sequences = &earlier[(row - block.rows) * width..];
                        for (sum, digit) in sums[block.content[0] as usize * self.digits..]
                            .iter_mut()
                            .zip(sequences)
                        {
                            *sum += digit;
                        }
                    }
                });
                self.carry(sums);
            }
        }
        let mut cycles = BigUint::ZERO;
        for block in &blocks {
            let zeros = (self.content[0] - block.content[0]) as usize;
            let digits =
                &table[(rows - 1 - block.rows) * width + zeros * self.digits..][..self.digits];
            let sequences = digits
                .iter()
                .rev()
                .fold(BigUint::ZERO, |high, &digit| (high << DIGIT_BITS) + digit);
            cycles += sequences * block.length;
        }
        Ok(cycles)
    }
}
