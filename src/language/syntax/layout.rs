//! Where statements end: one pass over brackets, comments and line breaks before the grammar runs.
//!
//! It returns a copy of the text with the same offsets, in which comments and the line breaks inside a statement are
//! blank. It also bounds the nesting, which the parser's recursion relies on.

use std::sync::Arc;

use super::words::{Clause, Verb};
use crate::base::error::{Error, Result, Source, Span};
use crate::base::limits;

struct Scanner<'a> {
    source: &'a Arc<Source>,
    text: Vec<u8>,
    /// The places of the open brackets.
    open: Vec<usize>,
    /// Whether the error is one that more input could mend.
    unfinished: bool,
}

pub fn flatten(source: &Arc<Source>) -> Result<String> {
    let mut scanner = Scanner::new(source);
    scanner.run()?;
    String::from_utf8(scanner.text).map_err(Error::internal)
}

/// Fails if the brackets of a text that is no statement, such as a flag, nest too deeply.
#[cfg(feature = "cli")]
pub fn check_depth(source: &Arc<Source>) -> Result<()> {
    let mut depth = 0usize;
    for (at, byte) in source.text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' if depth == limits::NESTING => {
                return Err(too_deep(&Span::new(source, at..at + 1)));
            }
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// Whether the last statement goes on: a bracket or a comment is open, or an operator waits for its operand.
#[cfg(feature = "cli")]
pub fn is_unfinished(source: &Arc<Source>) -> bool {
    let mut scanner = Scanner::new(source);
    match scanner.run() {
        Ok(()) => ["+", "-", "*", "×", "^", "="]
            .iter()
            .any(|end| scanner.text.trim_ascii_end().ends_with(end.as_bytes())),
        Err(_) => scanner.unfinished,
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80
}

pub(super) fn too_deep(span: &Span) -> Error {
    Error::limit(format!(
        "brackets nest past the limit of {} levels",
        limits::NESTING
    ))
    .at(span, "this one is too deep")
    .help("give the inner parts names of their own")
}

impl<'a> Scanner<'a> {
    fn new(source: &'a Arc<Source>) -> Self {
        Self {
            source,
            text: source.text.clone().into_bytes(),
            open: Vec::new(),
            unfinished: false,
        }
    }

    fn span(&self, at: usize) -> Span {
        Span::new(self.source, at..at + 1)
    }

    fn run(&mut self) -> Result<()> {
        self.blank_comments()?;
        // The verb of the statement in hand, the number of tokens read of it, and the last of their bytes.
        let (mut verb, mut tokens, mut last) = (None, 0, b' ');
        let mut at = 0;
        while let Some(&byte) = self.text.get(at) {
            let mut end = at + 1;
            match byte {
                b'"' | b'\'' => end = self.end_of_text(at)?,
                b'(' | b'[' | b'{' if self.open.len() == limits::NESTING => {
                    return Err(too_deep(&self.span(at)));
                }
                b'(' | b'[' | b'{' => self.open.push(at),
                b')' | b']' | b'}' => self.close(at)?,
                b'\n' if self.is_inside_a_term() => self.text[at] = b' ',
                b'\n' if verb.is_some() && self.query_goes_on(at, last) => {
                    end += self.text[at..]
                        .iter()
                        .take_while(|byte| byte.is_ascii_whitespace())
                        .count()
                        - 1;
                    self.text[at..end].fill(b' ');
                }
                b'\n' if b"+-*^=".contains(&last) => self.text[at] = b' ',
                b'\n' | b';' => (verb, tokens) = (None, 0),
                b'\x0c' | b'\x0b' => self.text[at] = b' ',
                _ if is_word_byte(byte) => {
                    let word = self.word_at(at);
                    end = at + word.len();
                    if tokens == 0 && !self.is_defined_at(end) {
                        verb = Verb::ALL
                            .into_iter()
                            .find(|verb| word.eq_ignore_ascii_case(verb.name().as_bytes()));
                    } else if verb.is_some()
                        && word.eq_ignore_ascii_case(b"of")
                        && self.open.is_empty()
                    {
                        let follows_class = tokens > 1 && !b"+*=,".contains(&last);
                        end = if follows_class {
                            self.mask_object(end)?
                        } else {
                            end
                        };
                    }
                }
                _ => {}
            }
            if !self.text[at].is_ascii_whitespace() && byte != b';' {
                (tokens, last) = (tokens + 1, self.text[end - 1]);
            }
            at = end;
        }
        self.open
            .last()
            .copied()
            .map_or(Ok(()), |open| Err(self.unclosed(open)))
    }

    fn unclosed(&mut self, open: usize) -> Error {
        self.unfinished = true;
        let opener = char::from(self.source.text.as_bytes()[open]);
        Error::input(format!("the bracket {opener} is never closed"))
            .at(&self.span(open), "opened here")
            .help(format!("add the missing {}", closer_of(opener)))
    }

    fn word_at(&self, at: usize) -> &[u8] {
        &self.text[at..at
            + self.text[at..]
                .iter()
                .take_while(|&&byte| is_word_byte(byte))
                .count()]
    }

    /// Whether a bracket is open, other than braces around statements.
    fn is_inside_a_term(&self) -> bool {
        match self.open[..] {
            [] => false,
            [only] => self.text[only] != b'{',
            _ => true,
        }
    }

    /// Whether what follows a word makes it the name in a definition. `size = 10` is a clause.
    fn is_defined_at(&self, after: usize) -> bool {
        let Some(value) = self.text[after..].trim_ascii_start().strip_prefix(b"=") else {
            return false;
        };
        let value = value.trim_ascii_start();
        let rest = value[value
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()..]
            .trim_ascii_start();
        rest.len() == value.len() || rest.first().is_some_and(|byte| b"+*".contains(byte))
    }

    /// Whether the next line with text on it is indented, and starts with a clause or continues a clause's list.
    fn query_goes_on(&self, newline: usize, last: u8) -> bool {
        let start = newline
            + self.text[newline..]
                .iter()
                .take_while(|byte| byte.is_ascii_whitespace())
                .count();
        let word = self.word_at(start);
        let after = start + word.len();
        let is_clause = match str::from_utf8(word).ok().and_then(Clause::named) {
            // It takes no value, so with any of these it starts a statement.
            Some(Clause::Total) => self.text[after..]
                .trim_ascii_start()
                .first()
                .is_none_or(|next| !b"=([*".contains(next)),
            // A class of this name may stand alone, or before any sign.
            Some(Clause::Sum) => self.text[after..]
                .iter()
                .find(|byte| !b" \t".contains(byte))
                .is_some_and(u8::is_ascii_alphanumeric),
            other => other.is_some(),
        };
        let is_indented = self.text[start - 1] != b'\n';
        is_indented && (b",:".contains(&last) || (is_clause && !self.is_defined_at(after)))
    }

    fn close(&mut self, at: usize) -> Result<()> {
        let closer = char::from(self.text[at]);
        let Some(open) = self.open.pop() else {
            return Err(Error::input(format!("the bracket {closer} closes nothing"))
                .at(&self.span(at), "nothing is open here")
                .help("remove it, or add the bracket that it should close"));
        };
        let expected = closer_of(char::from(self.text[open]));
        if closer == expected {
            return Ok(());
        }
        Err(
            Error::input(format!("expected {expected} but found {closer}"))
                .at(&self.span(open), "this is still open")
                .at(&self.span(at), "so this does not match")
                .help(format!("add the missing {expected}")),
        )
    }

    /// The end of the quoted text that starts here.
    fn end_of_text(&self, start: usize) -> Result<usize> {
        let (quote, mut at) = (self.text[start], start + 1);
        while let Some(&byte) = self.text.get(at).filter(|&&byte| byte != b'\n') {
            at += if byte == b'\\' && quote == b'"' { 2 } else { 1 };
            if byte == quote {
                return Ok(at);
            }
        }
        Err(Error::input("a quoted text is never closed")
            .at(&self.span(start), "it starts here")
            .help(format!(
                "add {} before the end of the line",
                char::from(quote)
            )))
    }

    fn blank_comments(&mut self) -> Result<()> {
        let mut at = 0;
        while at < self.text.len() {
            let rest = &self.text[at..];
            let length = match rest {
                [b'"' | b'\'', ..] => {
                    at = self.end_of_text(at)?;
                    continue;
                }
                [b'#', ..] | [b'/', b'/', ..] => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
                [b'/', b'*', body @ ..] => {
                    let Some(end) = memchr::memmem::find(body, b"*/") else {
                        self.unfinished = true;
                        return Err(Error::input("a comment is never closed")
                            .at(&self.span(at), "it starts here")
                            .help("end it with */"));
                    };
                    end + 4
                }
                _ => 0,
            };
            for byte in &mut self.text[at..at + length] {
                if *byte != b'\n' {
                    *byte = b' ';
                }
            }
            at += length.max(1);
        }
        Ok(())
    }

    /// Hides the object that follows `of`, since it may nest deeper than an expression, and returns its end.
    fn mask_object(&mut self, after: usize) -> Result<usize> {
        let skip_blanks = |at: usize| {
            at + self.text[at..]
                .iter()
                .take_while(|byte| b" \t=".contains(byte))
                .count()
        };
        let start = skip_blanks(after);
        let (mut end, mut depth) = (start, 0usize);
        while let Some(&byte) = self.text.get(end) {
            match byte {
                b'(' | b'[' | b'{' | b'<' => depth += 1,
                b')' | b']' | b'}' | b'>' => depth = depth.saturating_sub(1),
                b';' => break,
                b'\n' if depth == 0 => break,
                b' ' | b'\t' if depth == 0 => {
                    let next = skip_blanks(end);
                    if self.text[end - 1] != b':'
                        && !self.text.get(next).is_some_and(|next| b"(:".contains(next))
                    {
                        break;
                    }
                    end = next - 1;
                }
                _ => {}
            }
            end += 1;
        }
        if depth > 0 && end == self.text.len() {
            let open = self.text[start..]
                .iter()
                .position(|byte| b"([{<".contains(byte));
            return Err(self.unclosed(start + open.unwrap_or(0)));
        }
        self.text[start..end].fill(b'@');
        Ok(end)
    }
}

pub(super) fn closer_of(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        _ => '>',
    }
}
