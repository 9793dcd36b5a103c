//! Counts, ranks, draws and generating functions of words without the search, against "generate all words, filter,
//! canonicalise".

use std::collections::BTreeMap;

use polya::{BigUint, ErrorKind, Session};
use proptest::prelude::*;

use crate::support::words::{Case, name};
use crate::support::{command, laws, lines, run, seeded, stdout};

const ATOMS: &str = "atoms a, b, c, d, e";

/// Runs and factors may be longer than the words, and several letters often have the same rules.
fn case() -> impl Strategy<Value = Case> {
    let alphabets = prop::sample::select(vec![
        (1, vec![]),
        (2, vec![]),
        (2, vec![vec![0, 1]]),
        (3, vec![]),
        (3, vec![vec![0, 2]]),
        (3, vec![vec![0, 1, 2]]),
        (4, vec![]),
        (4, vec![vec![0, 3], vec![1, 2]]),
        (4, vec![vec![0, 1, 2, 3]]),
        (5, vec![vec![0, 1, 3], vec![2, 4]]),
    ]);
    let kinds = prop::sample::select(vec!["Seq", "Cycle", "Lyndon", "Bracelet"]);
    let least = prop::sample::select(vec![1, 1, 1, 2, 2, 3, 5]);
    let runs = prop::collection::vec((least, prop::sample::select(vec![0, 1, 2, 20])), 1..4);
    let amount = (0..4usize, prop::sample::select(vec![0, 0, 1, 2, 20]));
    let amounts = prop::collection::vec(prop::option::weighted(0.8, amount), 1..4);
    let factors = prop::collection::vec(prop::collection::vec(0..5u8, 1..7), 0..3);
    let rules = (prop::option::of(runs), prop::option::of(amounts), factors);
    (kinds, alphabets, rules).prop_map(|(kind, (letters, groups), (runs, amounts, factors))| {
        let leader = |letter: u8| {
            let group = groups
                .iter()
                .find(|group: &&Vec<u8>| group.contains(&letter));
            usize::from(group.map_or(letter, |group| group[0]))
        };
        let runs = runs.map(|runs| {
            let of_letter = |letter| runs[leader(letter) % runs.len()];
            (0..letters)
                .map(of_letter)
                .map(|(least, more)| (least, least + more))
                .collect()
        });
        let mut content = Vec::new();
        for letter in 0..letters {
            if let Some(amounts) = &amounts
                && let Some((least, more)) = amounts[leader(letter) % amounts.len()]
            {
                content.push((letter, least, least + more));
            }
        }
        let mut case = Case {
            kind,
            letters,
            length: [8, 10, 7, 6, 5][usize::from(letters) - 1],
            groups: groups.clone(),
            runs,
            factors: Vec::new(),
            columns: Vec::new(),
            content,
            wraps: true,
        };
        factors.iter().for_each(|factor| case.avoid(factor));
        case
    })
}

/// The words of each length from 1 to the case's own.
fn all_lengths(case: &Case) -> Vec<Vec<String>> {
    let of_length = |length| {
        Case {
            length,
            ..case.clone()
        }
        .expected()
    };
    (1..=case.length).map(of_length).collect()
}

fn session() -> Session {
    let mut session = Session::new();
    session.define(ATOMS).unwrap();
    session
}

/// The coefficients of a polynomial as `gf` prints it.
fn coefficients(text: &str) -> BTreeMap<usize, i128> {
    let text = text.trim_matches(['(', ')']).replace(" - ", " + -");
    let term = |term: &str| {
        let Some((factor, power)) = term.split_once('z') else {
            return (0, term.parse().unwrap());
        };
        let factor = match factor.trim_end_matches('*') {
            "" => 1,
            "-" => -1,
            digits => digits.parse().unwrap(),
        };
        (
            power
                .strip_prefix('^')
                .map_or(1, |power| power.parse().unwrap()),
            factor,
        )
    };
    text.split(" + ").map(term).collect()
}

/// The first terms of a printed rational function, modulo 2¹²⁸.
fn expansion(equation: &str, length: usize) -> Vec<i128> {
    let (_, function) = equation.split_once(" = ").unwrap();
    let (numerator, denominator) = function.split_once('/').unwrap_or((function, "1"));
    let (numerator, denominator) = (coefficients(numerator), coefficients(denominator));
    let mut terms: Vec<i128> = Vec::new();
    for size in 0..length {
        let mut term = numerator.get(&size).copied().unwrap_or(0);
        for (power, factor) in denominator.range(1..size + 1) {
            term = term.wrapping_sub(factor.wrapping_mul(terms[size - power]));
        }
        terms.push(term);
    }
    terms
}

fn check_generating_function(class: &str) {
    let counts = run(&format!("{ATOMS}; count {class} size 0..50 format seq"));
    let counts: Vec<i128> = counts
        .split(", ")
        .map(|count| count.parse().unwrap())
        .collect();
    assert_eq!(
        expansion(&run(&format!("{ATOMS}; gf {class}")), 51),
        counts,
        "{class}"
    );
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn every_length_is_counted_alone_in_a_range_and_by_letters(case in case()) {
        let (class, expected) = (case.class(), all_lengths(&case));
        let table: Vec<String> = (1..).zip(&expected).map(|(size, words)| format!("{size} {}", words.len())).collect();
        prop_assert_eq!(lines(&format!("{ATOMS}; count {class} size 1..{}", case.length)), table, "{}", class);
        let subject = session().class(&class).unwrap();
        for (size, words) in (1..).zip(&expected) {
            prop_assert_eq!(subject.count(size).unwrap(), words.len().into(), "{} size {}", class, size);
        }

        let free = (0..case.letters).filter(|letter| !case.groups.concat().contains(letter));
        let by: Vec<String> = free.rev().take(2).map(|letter| name(letter).to_string()).collect();
        if !by.is_empty() {
            let mut shares: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
            for word in expected.concat() {
                let amounts = by.iter().map(|letter| word.matches(letter).count());
                *shares.entry([word.len()].into_iter().chain(amounts).collect()).or_default() += 1;
            }
            let row = |(key, count): (Vec<usize>, usize)| key.iter().map(|number| format!("{number} ")).collect::<String>() + &count.to_string();
            let query = format!("{ATOMS}; count {class} size 1..{} by {}", case.length, by.join(", "));
            prop_assert_eq!(lines(&query), shares.into_iter().map(row).collect::<Vec<_>>(), "{}", query);
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn ranks_shards_and_draws_agree_with_the_listing(case in case(), shorter in 0..6usize) {
        let case = Case { length: case.length.saturating_sub(shorter).max(1), ..case };
        prop_assert_eq!(lines(&(case.query("list") + " format word")), case.expected(), "{}", case.query("list"));
        let mut session = session();
        let words = laws::check(&mut session, &case.class(), case.length as u32);
        if (2..60).contains(&words.len()) {
            laws::check_uniform(&session, &case.class(), case.length as u32);
        }
    }

    #[test]
    fn a_generating_function_expands_to_the_counts(case in case()) {
        let content = case.content.iter().copied().filter(|&(_, _, most)| most < 4 && case.letters < 4);
        let case = Case { kind: "Seq", content: content.collect(), ..case.clone() };
        let class = case.class().replace(" order lex", "");
        if !class.ends_with(')') {
            check_generating_function(&class);
        }
    }
}

#[test]
fn a_generating_function_is_in_lowest_terms_and_keeps_conditions() {
    assert_eq!(
        run("atoms a, b; W = Seq(a + b); gf W avoid a a"),
        "W(z) = (1 + z)/(1 - z - z^2)"
    );
    assert_eq!(
        run("atoms a, b; gf Seq(a + b) runs 1..1"),
        "F(z) = (1 + z)/(1 - z)"
    );
    for class in [
        "Seq(a + b, card mod 3 = 1 and card > 9) avoid a b a",
        "Restrict(Seq(a + b, card even), size mod 3 != 0) runs 2..3",
        "Seq(a + b + c, card <= 20 and card prime) avoid c c",
        "Seq(a + b + c) content a>=3, b<=2",
    ] {
        check_generating_function(class);
    }
}

#[test]
fn symmetric_and_constant_cycles_are_drawn_as_often_as_others() {
    for (class, size) in [
        ("Cycle(a + b) runs 1..6", 6),
        ("Cycle(a + b) runs a=7..20, b=1..3", 8),
        ("Cycle(a + b + c) runs a=5..20, b=1..4", 4),
        ("Lyndon(a + b + c) swap a, b, c", 6),
        ("Bracelet(a + b + c + d) swap a, b, c, d runs 1..2", 6),
        ("Bracelet(a + b + c) content a=2, b=2 avoid c c", 7),
    ] {
        laws::check_uniform(&session(), class, size);
    }
}

#[test]
fn necklaces_in_dictionary_order_obey_the_laws() {
    for (class, longest) in [
        ("Cycle(a + b)", 12),
        ("Lyndon(a + b)", 12),
        ("Cycle(a + b + c + d + e)", 5),
        ("Lyndon(a)", 3),
    ] {
        for size in 1..=longest {
            laws::check(&mut session(), &format!("{class} order lex"), size);
        }
    }
}

#[test]
fn large_counts_of_words_have_their_closed_forms() {
    let (mut fibonacci, mut next) = (BigUint::ONE, BigUint::from(2u32));
    for _ in 0..3000 {
        (fibonacci, next) = (next.clone(), fibonacci + next);
    }
    assert_eq!(
        run("atoms a, b; count Seq(a + b) size 3000 avoid a a"),
        fibonacci.to_string()
    );
    // At a prime length, the proper colourings of a ring fall into whole orbits.
    let colourings = BigUint::from(3u32).pow(101) - 3u32;
    assert_eq!(
        run("atoms a, b, c, d; count Cycle(a + b + c + d) size 101 runs 1..1"),
        (colourings / 101u32).to_string()
    );
    assert_eq!(
        run(&format!(
            "{ATOMS}; count Bracelet(a + b + c + d) size 60 swap a, b, c, d runs 1..60"
        )),
        run(&format!(
            "{ATOMS}; count Bracelet(a + b + c + d) size 60 swap a, b, c, d"
        ))
    );
    // A pack of cards with no two equal ranks in a row, where suits do not count.
    assert_eq!(
        run("atoms x[1..13]; count Seq(Union(x[1..13])) content x[1..13]=4 runs 1..1"),
        "4184920420968817245135211427730337964623328025600"
    );
}

#[test]
fn large_counts_of_words_have_far_ranks() {
    for (class, size) in [
        ("Seq(a + b + c) avoid a b a runs 1..4", 300),
        (
            "Seq(a + b + c + d) swap a, b, c content d=5..9 runs 1..2",
            60,
        ),
        (
            "Seq(a + b + c + d) content a=9, b=9, c=9, d=9 runs 1..1",
            36,
        ),
        ("Seq(a + b + c) content a=400, b=300, c=200 order lex", 900),
        ("Cycle(a + b + c) order lex", 90),
        ("Lyndon(a + b) order lex", 120),
    ] {
        let subject = session().class(class).unwrap();
        let rank = subject.count(size).unwrap() * 3u32 / 7u32;
        for (step, word) in subject
            .list_ranks(size, &rank..)
            .unwrap()
            .take(3)
            .enumerate()
        {
            assert_eq!(
                subject.rank(&word.unwrap().to_string()).unwrap(),
                &rank + step,
                "{class}"
            );
        }
    }
}

#[test]
fn shortcuts_do_not_change_counts_or_listings() {
    let queries = format!(
        "{ATOMS}; count Bracelet(a + b + c + d) content a=3, b=3, c=3, d=3 runs 1..2 avoid a b a
         count Cycle(a + b + c + d) size 1..12 content a>=2, b>=2, c>=2 runs 1..2 swap a, b, c by d
         list Cycle(a + b) size 22 avoid b b a a a b a a, b b b b format word
         list Lyndon(a + b + c) size 15 runs 1..2 content a<=5, b=5 format word
         list Seq(a + b + c) size 13 swap a, b content c>=6 runs 1..3 from 999"
    );
    let answer = |off| {
        stdout(
            command(&["-e", &queries])
                .env("POLYA_OFF", off)
                .output()
                .unwrap(),
        )
    };
    let usual = answer("");
    assert!(answer("alike") == usual);
    assert!(answer("paths,tails") == usual);
}

#[test]
fn large_counts_say_when_the_search_stands_in_or_nothing_can() {
    let mut session = Session::new();
    session
        .define("atoms x[1..30]; W = Seq(Union(x[1..30]))")
        .unwrap();
    let amounts = |relation: &str, factor: u32| {
        let amount = |letter: u32| format!("x[{letter}]{relation}{}", letter * factor);
        (1..=30).map(amount).collect::<Vec<_>>().join(", ")
    };
    let error = session
        .run(
            &format!("count W content {} runs 1..1", amounts("=", 1)),
            std::io::sink(),
        )
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");

    // Each letter but the last must be followed by the next, so there are few words.
    let banned = (1..30).flat_map(|a| {
        (1..=30)
            .filter(move |&b| b != a + 1)
            .map(move |b| format!("x[{a}] x[{b}]"))
    });
    let banned = banned.collect::<Vec<_>>().join(", ");
    let mut out = Vec::new();
    session
        .run(
            &format!(
                "count W size 31 content {} avoid {banned}, x[30] x[30]",
                amounts("<=", 1)
            ),
            &mut out,
        )
        .unwrap();
    assert!(
        String::from_utf8(out)
            .unwrap()
            .trim()
            .parse::<u64>()
            .unwrap()
            > 0
    );
    let warnings = session.take_warnings();
    assert!(
        warnings
            .iter()
            .any(|warning| warning.to_string().contains("searched")),
        "{warnings:?}"
    );
}

#[test]
fn only_a_search_leaves_verify_without_a_count_or_a_draw_refused() {
    let mut session = session();
    let mut warnings = |query: &str| {
        session.run(query, std::io::sink()).unwrap();
        session.take_warnings().len()
    };
    assert_eq!(warnings("verify Cycle(a + b) size 9 avoid a a"), 0);
    assert_eq!(warnings("verify Seq(a + b) size 9 avoid a a nowrap"), 0);
    assert_eq!(warnings("verify Cycle(a + b) size 9 avoid a a nowrap"), 1);
    assert_eq!(warnings("verify Cycle(a + b) size 9 columns 3: a=1"), 1);
    let roster = "random Cycle(a + b + c + d) columns 7: a=3, b=3, c=3, d=9 runs 2..7";
    assert_eq!(
        session.run(roster, std::io::sink()).unwrap_err().kind(),
        ErrorKind::Limit
    );
}
