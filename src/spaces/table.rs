//! Many short texts in one buffer, laid out for copies of fixed width.

use crate::base::text::{Line, Padded};

#[derive(Clone)]
pub struct Table {
    text: Line,
    /// Where each entry starts, and where the last ends.
    starts: Vec<u32>,
    widest: usize,
}

impl Default for Table {
    fn default() -> Self {
        Self {
            text: Line::default(),
            starts: vec![0],
            widest: 0,
        }
    }
}

impl Table {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn entry(&self, index: usize) -> Padded<'_> {
        self.text
            .part(self.starts[index] as usize, self.starts[index + 1] as usize)
    }

    /// All the text, where the entries start, and the length of the longest.
    #[inline(always)]
    pub fn layout(&self) -> (&[u8], &[u32], usize) {
        (self.text.whole().bytes, &self.starts, self.widest)
    }

    pub fn clear(&mut self) {
        self.text.set_len(0);
        self.starts.truncate(1);
        self.widest = 0;
    }

    /// The text of all the entries, with its slack, to be changed in place.
    pub fn text_mut(&mut self) -> &mut [u8] {
        self.text.room(0)
    }

    pub fn push(&mut self, text: &[u8]) {
        self.text.push_bytes(text);
        self.end_entry();
    }

    #[inline]
    pub fn push_parts<'a>(&mut self, parts: impl IntoIterator<Item = Padded<'a>>) {
        for part in parts {
            self.text.push(part);
        }
        self.end_entry();
    }

    /// Adds the entry that `write` appends to the line.
    pub fn push_written(&mut self, write: impl FnOnce(&mut Line)) {
        write(&mut self.text);
        self.end_entry();
    }

    /// The length of all the entries together.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn widest(&self) -> usize {
        self.widest
    }

    /// Gives back spare memory, and returns how much is held.
    pub fn shrink(&mut self) -> usize {
        self.text.shrink() + size_of::<u32>() * self.starts.capacity() + 2 * size_of::<Self>()
    }

    #[inline]
    fn end_entry(&mut self) {
        self.widest = self
            .widest
            .max(self.text.len() - self.starts[self.len()] as usize);
        self.starts.push(self.text.len() as u32);
    }
}
