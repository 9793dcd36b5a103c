//! The clauses on words against "generate all words, filter, canonicalise", and the figures of Flener and Pearson.

use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::support::words::Case;
use crate::support::{command, laws, lines, run, seeded, stdout};

/// Clauses that respect each other: they are made for the first letter of each group, and copied to the others.
pub fn case() -> impl Strategy<Value = Case> {
    let alphabets = vec![
        (2, vec![]),
        (2, vec![vec![0, 1]]),
        (3, vec![]),
        (3, vec![vec![0, 2]]),
        (3, vec![vec![0, 1, 2]]),
        (4, vec![vec![0, 3], vec![1, 2]]),
        (4, vec![vec![1, 2, 3]]),
        (5, vec![vec![0, 1, 2, 3, 4]]),
    ];
    let kinds = prop::sample::select(vec!["Seq", "Cycle", "Cycle", "Lyndon", "Bracelet"]);
    let runs = prop::option::weighted(0.35, prop::collection::vec((1..3usize, 0..4usize), 5));
    let factors = prop::collection::vec(prop::collection::vec(0..5u8, 2..5), 0..2);
    let numbers = (
        prop::option::weighted(0.4, prop::collection::vec(0..3usize, 1..5)),
        prop::option::weighted(0.4, (0..4usize, prop::sample::select(vec![0, 0, 1, 2, 9]))),
    );
    (
        kinds,
        prop::sample::select(alphabets),
        1..13usize,
        runs,
        factors,
        numbers,
        prop::bool::weighted(0.7),
    )
        .prop_map(
            |(kind, (letters, groups), length, runs, factors, (row, amount), wraps)| {
                let width = row.as_ref().map_or(1, Vec::len);
                let length =
                    (length.min([12, 8, 6, 5][usize::from(letters) - 2]) / width).max(1) * width;
                let group_of = |letter: u8| {
                    groups
                        .iter()
                        .find(|group: &&Vec<u8>| group.contains(&letter))
                        .cloned()
                        .unwrap_or(vec![letter])
                };
                let runs = runs.map(|runs| {
                    (0..letters)
                        .map(|letter| runs[usize::from(group_of(letter)[0])])
                        .map(|(least, more)| (least, least + more))
                        .collect()
                });
                let most = length / width / group_of(0).len();
                let columns = row
                    .iter()
                    .flat_map(|row| {
                        group_of(0).into_iter().map(|letter| {
                            (letter, row.iter().map(|&number| number.min(most)).collect())
                        })
                    })
                    .collect();
                let content = amount
                    .iter()
                    .flat_map(|&(least, more)| {
                        group_of(1)
                            .into_iter()
                            .map(move |letter| (letter, least, least + more))
                    })
                    .collect();
                let mut case = Case {
                    kind,
                    letters,
                    length,
                    groups: groups.clone(),
                    runs,
                    factors: Vec::new(),
                    columns,
                    content,
                    wraps,
                };
                factors.iter().for_each(|factor| case.avoid(factor));
                case
            },
        )
}

/// Whether the clauses fit together; columns may still contradict the content, the size or a reversal.
pub fn is_consistent(case: &Case) -> bool {
    let outcome = polya::Session::new().run(&case.query("count"), std::io::sink());
    outcome
        .inspect_err(|error| {
            assert!(
                error.to_string().contains("columns"),
                "{}: {error}",
                case.query("count")
            )
        })
        .is_ok()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_search_finds_the_least_word_of_each_class(case in case().prop_filter("consistent", is_consistent)) {
        prop_assert_eq!(lines(&(case.query("list") + " format word")), case.expected(), "{}", case.query("list"));
        let mut session = polya::Session::new();
        session.define("atoms a, b, c, d, e").unwrap();
        laws::check(&mut session, &case.class(), case.length as u32);
    }
}

#[test]
fn table_one_of_the_paper() {
    let column = |class: &str| {
        run(&format!(
            "atoms a, b, c; count {class} size 1..15 format seq"
        ))
    };
    let necklaces = "1, 2, 3, 6, 9, 26, 53, 146, 369, 1002, 2685, 7434, 20441, 57046, 159451";
    assert_eq!(column("Cycle(a + b + c) swap a, b, c"), necklaces);
    assert_eq!(
        column("Cycle(a + b + c) swap a, b, c runs 1..15"),
        necklaces,
        "by paths"
    );
    assert_eq!(
        column("Cycle(a + b + c) order lex"),
        "3, 6, 11, 24, 51, 130, 315, 834, 2195, 5934, 16107, 44368, 122643, 341802, 956635"
    );
    assert_eq!(
        column("Seq(a + b + c) swap a, b, c"),
        "1, 2, 5, 14, 41, 122, 365, 1094, 3281, 9842, 29525, 88574, 265721, 797162, 2391485"
    );
    assert_eq!(
        run("atoms a, b, c; count Bracelet(a + b + c) size 1000 swap a, b, c").len(),
        474
    );
}

const ROSTER: &str =
    "Cycle(d + e + n + x) runs 2..7 avoid d e, d n, e d, e n, n d, n e columns 7: x=2,";

#[test]
fn the_rosters_of_the_paper() {
    let instances = [
        "d=1,e=1,n=1",
        "d=2,e=1,n=1",
        "d=2,e=2,n=1",
        "d=2,e=2,n=2",
        "d=1,e=1,n=1 swap d,e,n",
        "d=2,e=2,n=2 swap d,e,n",
    ];
    let counts = |wrap: &str| {
        instances
            .map(|instance| {
                run(&format!(
                    "atoms d, e, n, x; count {ROSTER} {instance} {wrap}"
                ))
            })
            .join(" ")
    };
    assert_eq!(counts("nowrap"), "2274 4115 4950 3444 402 274");
    assert_eq!(counts(""), "846 1400 1136 354 141 62");
}

#[test]
fn threads_and_lookahead_do_not_change_the_words() {
    for query in [
        format!("list {ROSTER} d=1,e=1,n=1 nowrap"),
        "list Bracelet(d + e + n) size 14 swap d, e".to_owned(),
        "list Seq(d + e) size 19 order lex from 9 take 400000".to_owned(),
    ] {
        let query = format!("atoms d, e, n, x; {query}");
        let list = |off, threads| {
            stdout(
                command(&["-e", &query, "--threads", threads])
                    .env("POLYA_OFF", off)
                    .output()
                    .unwrap(),
            )
        };
        assert!(
            list("lookahead,tails,paths", "1") == list("", "3"),
            "{query}"
        );
    }
}

#[test]
fn a_word_is_ranked_in_any_of_its_forms() {
    let rank = |word: &str| {
        run(&format!(
            "atoms a, b, c; rank Bracelet(a + b + c) swap a, b of {word}"
        ))
    };
    assert_eq!(rank("<a,a,b,c>"), rank("<b,c,a,b>"));
    assert_eq!(
        run("atoms a, b; count Seq(a + b) size 4 avoid bb by b"),
        "4 0 1 4 1 4 4 2 3"
    );
}

/// Needs MiniZinc with Gecode; `.ci/run` runs it.
#[test]
#[ignore = "needs minizinc"]
fn gecode_finds_the_same_words() {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::new(seeded(1));
    let random = (0..)
        .map(|_| case().new_tree(&mut runner).unwrap().current())
        .filter(is_consistent)
        .take(40)
        .map(|case| case.query("VERB"));
    let fixed = [
        format!("atoms d, e, n, x; VERB {ROSTER} d=1,e=1,n=1 swap d,e,n"),
        r#"a = Atom("\"); b\\("); b = Atom; VERB Cycle(a + b) size 4"#.to_owned(),
    ];
    let folder = tempfile::tempdir().unwrap();
    for query in random.chain(fixed) {
        let path = folder.path().join("model.mzn");
        std::fs::write(&path, lines(&query.replace("VERB", "model")).join("\n")).unwrap();
        let solved = stdout(
            std::process::Command::new("minizinc")
                .args(["--solver", "gecode", "-a"])
                .arg(&path)
                .output()
                .unwrap(),
        );
        let found: BTreeSet<String> = solved
            .lines()
            .filter(|line| !line.starts_with(['-', '=']))
            .map(str::to_owned)
            .collect();
        let order = if query.contains("order") {
            ""
        } else {
            " order lex"
        };
        assert_eq!(
            found,
            lines(&(query.replace("VERB", "list") + order + " format word"))
                .into_iter()
                .collect(),
            "{query}"
        );
    }
}

#[test]
fn an_atom_may_be_named_like_a_clause() {
    assert_eq!(
        run("atoms on, at, by; count Seq(on + at + by) size 3 avoid on at"),
        "21"
    );
    assert_eq!(
        run("atoms on, at, by; count Seq(on + at + by) avoid on by size 3"),
        "21"
    );
}
