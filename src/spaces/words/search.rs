//! The depth-first search for least representatives, from left to right: through all the words,
//! those with one prefix, or the prefixes of one length.

use std::sync::Arc;

use super::problem::Problem;
use super::rules::Letter;
use super::stack::Stack;
use crate::base::control::Control;
use crate::base::error::Result;

pub struct Search {
    problem: Arc<Problem>,
    stack: Stack,
}

impl Search {
    pub fn new(problem: &Arc<Problem>) -> Self {
        Self::within(problem, &[])
    }

    /// A search for the words that start with `prefix`.
    pub fn within(problem: &Arc<Problem>, prefix: &[Letter]) -> Self {
        let mut stack = Stack::new(problem);
        stack.confine(problem, prefix);
        Self {
            problem: Arc::clone(problem),
            stack,
        }
    }

    /// Lets the search go on past the prefix that it was made for.
    pub fn release(&mut self) {
        self.stack.replace_floor(0);
    }

    pub fn word(&self) -> &[Letter] {
        self.stack.word()
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Goes to the next word, and returns the first place that changed.
    #[inline]
    pub fn next_word(&mut self, control: &Control) -> Result<Option<usize>> {
        if self.problem.is_constrained {
            self.stack.next_word::<true>(&self.problem, control)
        } else {
            self.stack.next_word::<false>(&self.problem, control)
        }
    }

    /// Goes to the next prefix of this length; false if there is none.
    pub fn next_prefix(&mut self, depth: usize, control: &Control) -> Result<bool> {
        Ok(self.next_stem(depth, control)?.is_some())
    }

    /// The same, but returns the first place that changed. The search is not past that length, unless
    /// it is kept there.
    #[inline]
    pub fn next_stem(&mut self, depth: usize, control: &Control) -> Result<Option<usize>> {
        if self.stack.floor() > depth {
            return Ok(None);
        }
        self.stack.advance::<true>(&self.problem, depth, control)
    }

    pub fn is_past(&self, depth: usize) -> bool {
        self.stack.filled() > depth
    }

    /// Gives `visit` the rest of each word that is still to come with the first so many letters in
    /// hand. If the search is not past them, it has just stopped there.
    pub fn finish_stem(
        &mut self,
        depth: usize,
        control: &Control,
        mut visit: impl FnMut(&[Letter]),
    ) -> Result<()> {
        if !self.is_past(depth) {
            self.stack.reopen();
        }
        let floor = self.stack.replace_floor(depth.max(self.stack.floor()));
        while self.next_word(control)?.is_some() {
            visit(&self.word()[depth..]);
        }
        self.stack.replace_floor(floor);
        Ok(())
    }

    /// Writes a key that is equal only for prefixes with the same endings.
    pub fn describe_stem(&self, key: &mut Vec<u32>) {
        self.stack.describe_prefix(&self.problem, key);
    }

    /// Passes over up to so many words, and returns how many there were.
    pub fn skip(&mut self, most: u64, control: &Control) -> Result<u64> {
        let mut passed = 0;
        while passed < most && self.next_word(control)?.is_some() {
            passed += 1;
        }
        Ok(passed)
    }
}
