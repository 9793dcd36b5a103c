//! Line editing: completion, highlighting, and input that goes on over several lines.

use std::borrow::Cow;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::help::{CLAUSES, COMMANDS, CONDITION_WORDS, VERBS, topics};
use crate::base::constructor::Constructor;
use crate::language::syntax::maple::{is_maple, still_open};
use crate::language::syntax::{self, Clause, Verb, family_named};
use crate::math::group::Solid;

#[derive(Default)]
pub struct Assistant {
    /// The names that the user has defined.
    pub names: Vec<String>,
    /// Whether Maple's blocks may span lines.
    pub expects_maple: bool,
    files: FilenameCompleter,
}

/// Whether a text needs more lines.
pub fn is_unfinished(text: &str, expects_maple: bool) -> bool {
    let source = syntax::source("input", text);
    let is_open_maple = || {
        still_open(&source).is_ok_and(|open| !open.is_empty())
            || [":=", "->", ","]
                .iter()
                .any(|end| text.trim_end().ends_with(end))
    };
    !text.trim_start().starts_with(':')
        && (syntax::is_unfinished(&source)
            || ((expects_maple || is_maple(&source)) && is_open_maple()))
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Assistant {
    /// The words that can follow the start of a statement.
    fn candidates(&self, before: &str) -> Vec<&str> {
        let words: Vec<String> = before.split_whitespace().map(str::to_lowercase).collect();
        let verb = Verb::ALL
            .into_iter()
            .find(|verb| words.iter().take(3).any(|word| word == verb.name()));
        let names = self.names.iter().map(String::as_str);
        let classes = names
            .clone()
            .chain(syntax::constructor_names().map(|name| -> &str { name }))
            .chain(syntax::GROUPS.map(|(name, _)| -> &str { name }))
            .chain(Solid::ALL.map(|(name, _)| -> &str { name }))
            .chain(["Z", "Epsilon", "degree", "mirror", "rotations"]);
        let follows_class = before
            .trim_end()
            .ends_with(|c: char| is_word_character(c) || ")]}>".contains(c))
            && words.len() > 1;
        let is_in_brackets = before.matches('(').count() > before.matches(')').count();
        let is_connective = |words: &[String]| {
            words.last().is_some_and(|last| {
                ["and", "or", "not", "if", "in", "div", "mod"].contains(&last.as_str())
            })
        };
        match (words.last().map(String::as_str), verb) {
            (None, _) => VERBS
                .iter()
                .map(|verb| verb.name)
                .chain(["help", "more", "atoms", "let", "labelled", "unlabelled"])
                .chain(classes)
                .collect(),
            (Some("help"), _) => topics().map(|topic| topic.name).collect(),
            (Some("format"), Some(verb)) => verb.formats().collect(),
            (Some("order"), Some(_)) => vec!["lex", "periodic", "gray"],
            (
                Some("by" | "swap" | "content" | "avoid" | "size" | "take" | "from" | "at" | "sum"),
                Some(_),
            ) if !is_in_brackets => names.collect(),
            _ if is_in_brackets
                && before
                    .trim_end()
                    .ends_with(|c: char| is_word_character(c) || ")]}".contains(c))
                && !is_connective(&words) =>
            {
                CONDITION_WORDS
                    .into_iter()
                    .chain(["for", "if", "div", "mod"])
                    .collect()
            }
            _ if is_in_brackets => classes.chain(["card", "size", "not"]).collect(),
            (_, Some(verb)) if follows_class => {
                let taken = Clause::ALL.into_iter().filter(|&clause| verb.takes(clause));
                taken.map(Clause::name).collect()
            }
            _ => classes.collect(),
        }
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        context: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        if [":load ", ":save ", ":write "].iter().any(|command| {
            typed
                .strip_prefix(command)
                .is_some_and(|rest| !rest.contains(' '))
        }) {
            return self.files.complete(line, cursor, context);
        }
        let is_command = typed.starts_with(':') && !typed.contains(' ');
        let start = if is_command {
            0
        } else {
            typed.trim_end_matches(is_word_character).len()
        };
        let before = typed[..start]
            .rsplit([';', '\n'])
            .next()
            .unwrap_or_default();
        let mut words = if is_command {
            COMMANDS.iter().map(|(name, _)| *name).collect()
        } else {
            self.candidates(before)
        };
        let has_exact = words.iter().any(|word| word.starts_with(&typed[start..]));
        words.retain(|word| {
            if has_exact {
                word.starts_with(&typed[start..])
            } else {
                word.to_lowercase()
                    .starts_with(&typed[start..].to_lowercase())
            }
        });
        words.sort_unstable();
        words.dedup();
        Ok((
            start,
            words
                .into_iter()
                .map(|word| Pair {
                    display: word.to_owned(),
                    replacement: word.to_owned(),
                })
                .collect(),
        ))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let (mut coloured, mut rest) = (String::new(), line);
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '#' => rest.find('\n').unwrap_or(rest.len()),
                '"' => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
                _ => rest
                    .find(|c| !is_word_character(c))
                    .unwrap_or(rest.len())
                    .max(first.len_utf8()),
            };
            let (token, later) = rest.split_at(length);
            let colour = match first {
                '#' => "2",
                '"' | '0'..='9' => "33",
                _ if self.names.iter().any(|name| name == token) => "1",
                _ if VERBS
                    .iter()
                    .any(|verb| verb.name.eq_ignore_ascii_case(token)) =>
                {
                    "1;35"
                }
                _ if CLAUSES
                    .iter()
                    .any(|clause| clause.name.eq_ignore_ascii_case(token)) =>
                {
                    "32"
                }
                _ if Constructor::named(token).is_some()
                    || family_named(token).is_some()
                    || syntax::group_named(token).is_some()
                    || topics().any(|topic| topic.name == token) =>
                {
                    "36"
                }
                _ => "",
            };
            coloured += &if colour.is_empty() {
                token.to_owned()
            } else {
                format!("\x1b[{colour}m{token}\x1b[0m")
            };
            rest = later;
        }
        Cow::Owned(coloured)
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        // Colouring redraws the whole input, which is too slow for each character of a long paste.
        kind != CmdKind::MoveCursor && line.len() < 1000
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        // Two empty lines give up, and show what is wrong.
        let goes_on = is_unfinished(context.input(), self.expects_maple)
            && !context.input().ends_with("\n\n");
        Ok(if goes_on {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Helper for Assistant {}
