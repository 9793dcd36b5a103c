//! The Gray orders: the same objects as without, each a least change from the last.

use std::collections::BTreeSet;

use polya::Session;

use crate::support::{laws, lines, run};

fn items(line: &str) -> Vec<String> {
    let items = line.split(|c: char| !c.is_alphanumeric());
    items
        .filter(|item| !item.is_empty())
        .map(str::to_owned)
        .collect()
}

fn differences(a: &[String], b: &[String]) -> Vec<usize> {
    (0..a.len()).filter(|&place| a[place] != b[place]).collect()
}

fn check(class: &str, size: u32, is_least_change: impl Fn(&[String], &[String]) -> bool) {
    let list = |order: &str| {
        lines(&format!(
            "atoms a, b, c, d; list {class} size {size} {order}"
        ))
    };
    let (gray, usual) = (list("order gray"), list(""));
    assert_eq!(gray.first(), usual.first());
    assert_eq!(gray.iter().collect::<BTreeSet<_>>(), usual.iter().collect());
    for pair in gray.windows(2) {
        assert!(
            is_least_change(&items(&pair[0]), &items(&pair[1])),
            "{pair:?} in {class}"
        );
    }
    let mut session = Session::new();
    session.define("atoms a, b, c, d").unwrap();
    laws::check(&mut session, &format!("{class} order gray"), size);
}

#[test]
fn permutations_exchange_neighbours() {
    let exchanges = |a: &[String], b: &[String]| matches!(differences(a, b)[..], [left, right] if left + 1 == right);
    (0..=6).for_each(|items| check(&format!("Permutation({items})"), items, exchanges));
    check("Permutation([z, 7, y])", 3, exchanges);
    assert_eq!(
        run("list Permutation(3) order gray format word"),
        "123 132 312 321 231 213"
    );
}

fn changes_one_item(a: &[String], b: &[String]) -> bool {
    a.iter().filter(|item| !b.contains(item)).count() == 1
}

#[test]
fn combinations_change_one_item() {
    for items in [0, 1, 2, 7, 8] {
        (0..=9).for_each(|size| check(&format!("Combination({items})"), size, changes_one_item));
    }
    assert_eq!(
        lines("list Combination(10^18) size 4 order gray take 70"),
        lines("list Combination(8) size 4 order gray")
    );
}

#[test]
fn words_change_one_letter() {
    for class in [
        "Seq(a)",
        "Seq(a + b)",
        "Seq(c + a + b)",
        "Seq(a + b + c + d, card != 3)",
    ] {
        (0..=5).for_each(|size| check(class, size, |a, b| differences(a, b).len() == 1));
    }
}

#[test]
fn far_ranks_in_gray_orders() {
    let mut session = Session::new();
    session.define("atoms a, b, c").unwrap();
    for (class, size) in [
        ("Permutation(50)", 50),
        ("Combination(300)", 140),
        ("Combination(10^18)", 30),
        ("Seq(a + b + c)", 200),
    ] {
        let subject = session.class(&format!("{class} order gray")).unwrap();
        let rank = subject.count(size).unwrap() * 3u32 / 7u32;
        for (step, object) in subject
            .list_ranks(size, &rank..)
            .unwrap()
            .take(60)
            .enumerate()
        {
            assert_eq!(
                subject.rank(&object.unwrap().to_string()).unwrap(),
                &rank + step,
                "{class}"
            );
        }
    }
}
