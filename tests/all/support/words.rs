//! A query on words, and its answer by "generate all words, filter, canonicalise".

use std::collections::BTreeSet;

#[derive(Clone, Debug)]
pub struct Case {
    pub kind: &'static str,
    pub letters: u8,
    pub length: usize,
    pub groups: Vec<Vec<u8>>,
    /// For each letter, the least and the greatest run.
    pub runs: Option<Vec<(usize, usize)>>,
    pub factors: Vec<Vec<u8>>,
    /// For some letters, the number in each column.
    pub columns: Vec<(u8, Vec<usize>)>,
    /// For some letters, the least and the greatest number.
    pub content: Vec<(u8, usize, usize)>,
    pub wraps: bool,
}

pub fn name(letter: u8) -> char {
    char::from(b'a' + letter)
}

fn joined<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    text: impl Fn(T) -> String,
) -> String {
    items
        .into_iter()
        .map(text)
        .collect::<Vec<_>>()
        .join(separator)
}

impl Case {
    pub fn class(&self) -> String {
        let word =
            |word: &Vec<u8>, separator| joined(word, separator, |&letter| name(letter).to_string());
        let clause = |word: &str, value: String| {
            if value.is_empty() {
                value
            } else {
                format!(" {word} {value}")
            }
        };
        let width = self.columns.first().map_or(0, |(_, numbers)| numbers.len());
        [
            format!(
                "{}({}) order lex",
                self.kind,
                word(&(0..self.letters).collect(), " + ")
            ),
            joined(&self.groups, "", |group| clause("swap", word(group, ", "))),
            clause(
                "runs",
                joined(
                    (0..).zip(self.runs.iter().flatten()),
                    ", ",
                    |(letter, (least, most))| format!("{}={least}..{most}", name(letter)),
                ),
            ),
            clause(
                "avoid",
                joined(&self.factors, ", ", |factor| word(factor, " ")),
            ),
            clause(
                &format!("columns {width}:"),
                joined(&self.columns, ", ", |(letter, numbers)| {
                    format!("{}={numbers:?}", name(*letter))
                }),
            ),
            clause(
                "content",
                joined(&self.content, ", ", |&(letter, least, most)| {
                    if least == most {
                        format!("{}={least}", name(letter))
                    } else {
                        format!("{}={least}..{most}", name(letter))
                    }
                }),
            ),
            (if self.wraps { "" } else { " nowrap" }).to_owned(),
        ]
        .concat()
    }

    pub fn query(&self, verb: &str) -> String {
        format!(
            "atoms a, b, c, d, e; {verb} {} size {}",
            self.class(),
            self.length
        )
    }

    pub fn renamings(&self) -> Vec<Vec<u8>> {
        let keeps_groups = |image: &Vec<u8>| {
            (0..).zip(image).all(|(from, to)| {
                from == *to
                    || self
                        .groups
                        .iter()
                        .any(|group| group.contains(&from) && group.contains(to))
            })
        };
        all_words(self.letters, self.letters.into())
            .filter(|image| image.iter().collect::<BTreeSet<_>>().len() == image.len())
            .filter(keeps_groups)
            .collect()
    }

    /// Avoids a factor, and all its images under the symmetries.
    pub fn avoid(&mut self, factor: &[u8]) {
        for renaming in self.renamings() {
            let image: Vec<u8> = factor
                .iter()
                .map(|letter| renaming[usize::from(letter % self.letters)])
                .collect();
            if self.kind == "Bracelet" {
                self.factors.push(image.iter().rev().copied().collect());
            }
            self.factors.push(image);
        }
    }

    fn has_numbers(&self, word: &[u8]) -> bool {
        let count = |letter: u8, start, step| {
            word.iter()
                .skip(start)
                .step_by(step)
                .filter(|&&other| other == letter)
                .count()
        };
        self.content
            .iter()
            .all(|&(letter, least, most)| (least..=most).contains(&count(letter, 0, 1)))
            && self.columns.iter().all(|(letter, numbers)| {
                (0..numbers.len())
                    .all(|column| count(*letter, column, numbers.len()) == numbers[column])
            })
    }

    fn has_patterns(&self, word: &[u8]) -> bool {
        let wraps = self.wraps && self.kind != "Seq";
        let start = (0..word.len())
            .find(|&place| wraps && word[place] != word[(place + word.len() - 1) % word.len()])
            .unwrap_or(0);
        let (turned, text) = (
            [&word[start..], &word[..start]].concat(),
            word.repeat(if wraps { 8 } else { 1 }),
        );
        let is_allowed = |run: &[u8]| {
            self.runs.as_ref().is_none_or(|runs| {
                (runs[run[0] as usize].0..=runs[run[0] as usize].1).contains(&run.len())
            })
        };
        turned.chunk_by(|a, b| a == b).all(is_allowed)
            && !self
                .factors
                .iter()
                .any(|factor| text.windows(factor.len()).any(|part| part == factor))
    }

    pub fn expected(&self) -> Vec<String> {
        let renamings = self.renamings();
        let rotations = |word: &[u8]| {
            (0..if self.kind == "Seq" { 1 } else { word.len() })
                .map(|start| [&word[start..], &word[..start]].concat())
                .collect::<Vec<_>>()
        };
        let is_least = |word: &Vec<u8>| {
            let mirror: Vec<u8> = word.iter().rev().copied().collect();
            let images = [
                rotations(word),
                if self.kind == "Bracelet" {
                    rotations(&mirror)
                } else {
                    Vec::new()
                },
            ]
            .concat();
            let mut kept = images.iter().filter(|image| self.has_numbers(image));
            kept.all(|image| {
                renamings.iter().all(|renaming| {
                    image
                        .iter()
                        .map(|&letter| renaming[letter as usize])
                        .ge(word.iter().copied())
                })
            })
        };
        let words = all_words(self.letters, self.length)
            .filter(|word| self.has_numbers(word) && self.has_patterns(word) && is_least(word));
        words
            .filter(|word| self.kind != "Lyndon" || !rotations(word)[1..].contains(word))
            .map(|word| word.into_iter().map(name).collect())
            .collect()
    }
}

fn all_words(letters: u8, length: usize) -> impl Iterator<Item = Vec<u8>> {
    let base = usize::from(letters);
    (0..base.pow(length as u32)).map(move |code| {
        (0..length as u32)
            .rev()
            .map(|place| (code / base.pow(place) % base) as u8)
            .collect()
    })
}
