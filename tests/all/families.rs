//! The finite families against their definitions, and Tymofiyeva's table.

use std::collections::BTreeSet;

use crate::support::{laws, lines, run};

/// All the words of this length over some letters.
fn words(letters: &str, length: usize) -> Vec<String> {
    (0..length).fold(vec![String::new()], |words, _| {
        words
            .iter()
            .flat_map(|word| letters.chars().map(move |letter| format!("{word}{letter}")))
            .collect()
    })
}

fn digits(line: &str) -> String {
    line.chars().filter(|c| c.is_alphanumeric()).collect()
}

#[test]
fn every_family_obeys_the_laws() {
    let families = [
        "Combination(6)",
        "Subset([b,a,a,c,a,b])",
        "Permutation(4)",
        "Permutation([a,b,b,c,c])",
        "Partition(11)",
        "Composition(6)",
        "SetPartition(6)",
        "SetPartition([x,y,z,7])",
    ];
    let mut session = polya::Session::new();
    for family in families.into_iter().chain([
        "Combination(0)",
        "Permutation(0)",
        "Partition(0)",
        "Composition(0)",
        "SetPartition(0)",
        "Composition(1)",
    ]) {
        (0..8).for_each(|size| drop(laws::check(&mut session, family, size)));
    }
    (0..7).for_each(|items| {
        drop(laws::check(
            &mut session,
            &format!("Permutation({items}) order periodic"),
            items,
        ))
    });
}

#[test]
fn choices_and_arrangements_of_a_multiset_are_lexicographic() {
    let fits = |word: &String| {
        [('a', 3), ('b', 1), ('c', 2)]
            .iter()
            .all(|&(letter, most)| word.matches(letter).count() <= most)
    };
    for size in 0..=6 {
        let listed = |family: &str| {
            lines(&format!("list {family}([c,a,b,a,c,a]) size {size}"))
                .iter()
                .map(|line| digits(line))
                .collect::<Vec<_>>()
        };
        let all: Vec<String> = words("abc", size).into_iter().filter(fits).collect();
        assert_eq!(listed("Permutation"), all);
        assert_eq!(
            listed("Combination"),
            all.into_iter()
                .filter(|word| word.as_bytes().is_sorted())
                .collect::<Vec<_>>()
        );
    }
}

#[test]
fn partitions_are_those_of_their_specifications() {
    let set = |query: &str| lines(query).into_iter().collect::<BTreeSet<_>>();
    assert_eq!(
        set("list Partition(17)"),
        set("list Set(Set(Z, card >= 1)) size 17")
    );
    assert_eq!(
        set("list Composition(9)"),
        set("list Seq(Set(Z, card >= 1)) size 9")
    );
    assert_eq!(
        set("list SetPartition(8)"),
        set("list Set(Set(Z, card >= 1)) size 8 labelled")
    );
    assert_eq!(
        run(
            "count Partition(100); count SetPartition(30); count Composition(70); count Subset([a,a,b])"
        ),
        "190569292 846749014511809332450147 590295810358705651712 6"
    );
    let by_size: polya::BigUint = lines("count SetPartition(120) size 1..120")
        .iter()
        .map(|line| {
            line.split(' ')
                .nth(1)
                .unwrap()
                .parse::<polya::BigUint>()
                .unwrap()
        })
        .sum();
    assert_eq!(by_size.to_string(), run("count SetPartition(120)"));
}

#[test]
fn the_periodic_orders_of_the_paper() {
    assert_eq!(
        run("list Combination(3) order periodic format word"),
        "000 100 010 001 110 101 011 111"
    );
    assert_eq!(
        run("list Partition(9) size 3..4 order periodic format word"),
        "711 621 531 441 522 432 333 6111 5211 4311 4221 3321 3222"
    );
    assert_eq!(
        run("list Permutation(4) order periodic format word"),
        "1234 2134 2314 3214 3124 1324 1342 3142 3412 4312 4132 1432 1423 4123 4213 2413 2143 1243 3241 2341 2431 4231 4321 3421"
    );
    let blocks = |query: &str, length: usize| {
        let of_line = |line: &String| {
            line.split("},{")
                .map(digits)
                .filter(|block| block.len() == length)
                .collect::<String>()
        };
        lines(&format!("list SetPartition(5) order periodic {query}"))
            .iter()
            .map(of_line)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(blocks("from 1 take 5", 1), "5 1 2 3 4");
    assert_eq!(blocks("from 6 take 10", 2), "45 15 25 35 34 14 24 23 13 12");
    assert_eq!(
        blocks("from 16 take 10", 3),
        "123 234 134 124 125 235 135 145 245 345"
    );
    assert_eq!(
        blocks("from 41 take 10", 2),
        "12 23 13 14 24 34 15 25 35 45"
    );
}

#[test]
fn periodic_permutations_move_by_one_transposition() {
    let all = lines("list Permutation(8) order periodic format word");
    assert_eq!(all.iter().collect::<BTreeSet<_>>().len(), 40320);
    assert!(all.windows(2).all(|pair| {
        pair[0]
            .bytes()
            .zip(pair[1].bytes())
            .filter(|(a, b)| a != b)
            .count()
            == 2
    }));
}

#[test]
fn far_ranks_in_large_families() {
    for family in [
        "Combination(200)",
        "Permutation(40)",
        "Permutation(30) order periodic",
        "Derangement(80)",
        "Derangement([i div 4 for i in 0..51])",
        "Partition(300)",
        "Composition(150)",
        "SetPartition(60)",
    ] {
        let rank = run(&format!("count {family}"))
            .parse::<polya::BigUint>()
            .unwrap()
            * 3u32
            / 7u32;
        for (step, object) in lines(&format!("list {family} from {rank} take 2"))
            .iter()
            .enumerate()
        {
            assert_eq!(
                run(&format!("rank {family} of {object}")),
                (&rank + step).to_string()
            );
        }
    }
}

#[test]
fn derangements_are_the_permutations_that_move_every_item() {
    let mut session = polya::Session::new();
    for sorted in [
        "", "a", "ab", "abcdef", "aab", "aabb", "aabbc", "abbbccd", "abcdddd", "aaabbbcc",
        "abccccde", "aabbccdd",
    ] {
        let items = sorted
            .chars()
            .map(String::from)
            .collect::<Vec<_>>()
            .join(",");
        let mut expected = lines(&format!("list Permutation([{items}])"));
        expected.retain(|line| {
            digits(line)
                .chars()
                .zip(sorted.chars())
                .all(|(a, b)| a != b)
        });
        let (class, size) = (format!("Derangement([{items}])"), sorted.len() as u32);
        assert_eq!(lines(&format!("list {class}")), expected);
        laws::check(&mut session, &class, size);
        laws::check(&mut session, &class, size + 1);
        if (2..100).contains(&expected.len()) {
            laws::check_uniform(&session, &class, size);
        }
    }
    assert_eq!(
        run("count Derangement(60)"),
        run("count Set(Cycle(Z, card >= 2)) size 60 labelled")
    );
    // Hardly any shuffle of these is a derangement, so the draw takes a rank.
    let halves = run("random Derangement([i div 30 for i in 0..59]) format word");
    assert_eq!(halves, "1".repeat(30) + &"0".repeat(30));
    assert_eq!(run("Derangement(k) = Z^k + Z; count Derangement(3)"), "2");
}

#[test]
fn a_family_with_no_table_of_items_has_the_same_order() {
    // One more item than a table holds changes nothing before the last place reaches it.
    for family in ["Combination", "Permutation"] {
        for format in ["short", "term", "json"] {
            let list = |items| {
                lines(&format!(
                    "list {family}({items}) size 0..1 take 50 format {format}; list {family}({items}) size 3 take 50 format {format}"
                ))
            };
            assert_eq!(list(100_001), list(100_000));
        }
    }
    assert_eq!(
        run(
            "list Permutation(100001) size 3 from 99998 take 3; list Combination(100001) size 3 from 99998 take 2"
        ),
        "[1,2,100001] [1,3,2] [1,3,4] {1,2,100001} {1,3,4}"
    );
    assert_eq!(
        run(
            "list Permutation(100001) size 2 from 100001 * 100000 - 2; list Combination(100001) size 2 from 100001 * 50000 - 2"
        ),
        "[100001,99999] [100001,100000] {99999,100001} {100000,100001}"
    );
    assert_eq!(
        run("count Combination(10^18) size 2"),
        "499999999999999999500000000000000000"
    );
}

#[test]
fn far_ranks_among_very_many_items() {
    for (class, size) in [
        ("Combination(10^18)", 40),
        ("Permutation(10^18)", 40),
        ("Combination(200000)", 900),
        ("Permutation(200000)", 900),
    ] {
        let subject = polya::Session::new().class(class).unwrap();
        let rank = subject.count(size).unwrap() * 3u32 / 7u32;
        for (step, object) in subject
            .list_ranks(size, &rank..)
            .unwrap()
            .take(3)
            .enumerate()
        {
            assert_eq!(
                subject.rank(&object.unwrap().to_string()).unwrap(),
                &rank + step,
                "{class}"
            );
        }
        let drawn = subject.random(size, 1).unwrap().next().unwrap().unwrap();
        assert_eq!(
            subject
                .unrank(size, &subject.rank(&drawn.to_string()).unwrap())
                .unwrap(),
            drawn
        );
    }
    let subject = polya::Session::new().class("Combination(10^18)").unwrap();
    let last = subject.unrank(1, &(10u64.pow(18) - 1).into()).unwrap();
    assert!(
        last.parts()
            .any(|part| part == polya::Part::LargeNumber(10u64.pow(18)))
    );
}
