//! The clause `sum` against the whole family, filtered.

use polya::{BigUint, Session};
use proptest::prelude::*;

use crate::support::{command, laws, lines, run, seeded, stdout};

fn sum_of(line: &str) -> u64 {
    let items = line.split(|c: char| !c.is_ascii_digit());
    items.filter_map(|item| item.parse::<u64>().ok()).sum()
}

/// Evenly spaced, with gaps, or with repetitions and zeros.
fn items() -> impl Strategy<Value = Vec<u64>> {
    prop_oneof![
        (0..9u64, 1..4u64, 0..10u64).prop_map(|(first, step, items)| (0..items)
            .map(|place| first + step * place)
            .collect()),
        prop::collection::vec(0..40u64, 8..11),
        prop::collection::vec(0..5u64, 0..10),
        prop::collection::vec(
            (0..4u64, 0..3u64).prop_map(|(high, low)| high * 1_000_000_000 + low),
            4..10
        ),
    ]
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn a_sum_keeps_its_members_in_the_family_order(
        items in items(),
        is_arranged: bool,
        size in 0..7usize,
        near in any::<prop::sample::Index>(),
        below in 0..2u64,
        width in prop::sample::select(vec![0, 0, 0, 1, 3, 12, 1000]),
    ) {
        let family = format!("{}({items:?})", if is_arranged { "Permutation" } else { "Combination" });
        let size = if is_arranged && items.len() > 7 { size.min(4) } else { size };
        let mut members = lines(&format!("list {family} size {size}"));
        let low = if members.is_empty() { 3 } else { sum_of(near.get::<String>(&members)).saturating_sub(below) };
        let window = low..=low + width;
        members.retain(|line| window.contains(&sum_of(line)));
        let class = format!("{family} sum {low}..{}", low + width);
        prop_assert_eq!(&lines(&format!("list {class} size {size}")), &members, "{} size {}", class, size);
        let mut session = Session::new();
        laws::check(&mut session, &class, size as u32);
        if (2..30).contains(&members.len()) {
            laws::check_uniform(&session, &class, size as u32);
        }
        let counted = |size| {
            let all = lines(&format!("list {family} size {size}"));
            format!("{size} {}", all.iter().filter(|line| window.contains(&sum_of(line))).count())
        };
        prop_assert_eq!(lines(&format!("count {class} size 0..{size}")), (0..=size).map(counted).collect::<Vec<_>>(), "{}", class);
    }
}

#[test]
fn sums_of_all_sizes_are_partitions_into_distinct_parts() {
    let partitions = run("count PowerSet(Set(Z, card >= 1)) size 150");
    assert_eq!(run("count Combination(150) sum 150"), partitions);
    assert_eq!(run("count Combination(10^18) sum 150"), partitions);
    assert_eq!(run("count Combination([1..150, 1000]) sum 150"), partitions);
    assert_eq!(run("gf Combination(9) sum 9"), "F(z) = z + 4*z^2 + 3*z^3");
    assert_eq!(run("count Combination(9) sum -5..10^30"), "512");
}

#[test]
fn far_ranks_under_a_sum() {
    for (class, size) in [
        ("Combination(120) sum 700..705", 15),
        ("Combination(120) sum 1500", 15),
        ("Combination([i for i in 1..200 if i prime]) sum 1001", 12),
        ("Combination([i div 3 for i in 1..60]) sum 200", 20),
        ("Permutation(25) sum 200", 12),
        ("Permutation([i^2 div 40 for i in 1..30]) sum 90..91", 12),
    ] {
        let subject = Session::new().class(class).unwrap();
        let count = subject.count(size).unwrap();
        for rank in [&count * 3u32 / 7u32, count - 3u32, BigUint::ZERO] {
            for (step, member) in subject
                .list_ranks(size, &rank..)
                .unwrap()
                .take(3)
                .enumerate()
            {
                assert_eq!(
                    subject.rank(&member.unwrap().to_string()).unwrap(),
                    &rank + step,
                    "{class}"
                );
            }
        }
    }
}

#[test]
fn remembered_ways_and_threads_do_not_change_a_listing() {
    let queries = "list Combination([i^2 div 3 for i in 1..30]) size 9 sum 900..901
                   list Permutation([i^2 div 5 for i in 1..20]) size 6 sum 150";
    let answer = |off, threads| {
        stdout(
            command(&["-e", queries, "--threads", threads])
                .env("POLYA_OFF", off)
                .output()
                .unwrap(),
        )
    };
    assert!(answer("tails", "1") == answer("", "3"));
}

#[test]
fn sum_is_no_reserved_word() {
    assert_eq!(
        run("let sum = 6; count Combination(5) size sum - 4 sum sum"),
        "2"
    );
    assert_eq!(
        run("atoms sum, b; count Seq(sum + b) size 3 avoid b sum"),
        "4"
    );
    assert_eq!(
        run("count Combination(5)\n  sum 6\n  sum = Z + Z\ncount sum"),
        "3 2"
    );
}
