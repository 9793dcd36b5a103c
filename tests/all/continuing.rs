//! Listings from a rank: across stretches of the search that hold no object, and where a seek by
//! counts is refused.

use std::time::Duration;

use polya::{BigUint, CancelHandle, Class, Error, ErrorKind, Session};

use crate::support::{lines, run};

fn outcome(mut session: Session, statements: &str) -> Result<Vec<String>, Error> {
    let mut out = Vec::new();
    session.run(statements, &mut out)?;
    Ok(String::from_utf8(out)
        .unwrap()
        .lines()
        .map(str::to_owned)
        .collect())
}

/// Lists up to `take` objects from a rank, and holds each against the object that a seek finds.
/// Returns their number.
fn check_listing(definitions: &str, class: &str, size: u32, from: &BigUint, take: usize) -> usize {
    let listed = lines(&format!(
        "{definitions}; list {class} size {size} from {from} take {take}"
    ));
    let class = class_of(definitions, class);
    for (step, object) in listed.iter().enumerate() {
        // A long listing has passed through tables, where a skipped object would shift its end.
        if step < 4 || step + 4 >= listed.len() {
            assert_eq!(class.rank(object).unwrap(), from + step, "{object}");
        }
    }
    listed.len()
}

fn class_of(definitions: &str, class: &str) -> Class {
    let mut session = Session::new();
    session.define(definitions).unwrap();
    session.class(class).unwrap()
}

const TWELVE_ATOMS: &str = "atoms a, b, c, d, e, f, g, h, i, j, k, l; A = a+b+c+d+e+f+g+h+i+j+k+l";
const EACH_TWICE: &str = "content a=2, b=2, c=2, d=2, e=2, f=2, g=2, h=2, i=2, j=2, k=2, l=2";

#[test]
fn a_listing_from_near_its_end_ends() {
    let classes = [
        (TWELVE_ATOMS, format!("Cycle(A) {EACH_TWICE}"), 24),
        (TWELVE_ATOMS, format!("Lyndon(A) {EACH_TWICE}"), 24),
        (
            "atoms a, b",
            "Cycle(a + b) content a=40, b=40".to_owned(),
            80,
        ),
        (
            "atoms a, b",
            "Lyndon(a + b) content a=40, b=40".to_owned(),
            80,
        ),
        (
            "atoms a, b",
            "Lyndon(a + b) content a=30, b=47".to_owned(),
            77,
        ),
        (
            "atoms a, b, c",
            "Cycle(a + b + c) content a=12, b=12, c=12".to_owned(),
            36,
        ),
        ("labelled", "Bracelet(Z)".to_owned(), 17),
        ("labelled", "Bracelet(Z)".to_owned(), 40),
    ];
    for (definitions, class, size) in classes {
        let count = class_of(definitions, &class).count(size).unwrap();
        for last in [3, 2000] {
            let listed = check_listing(definitions, &class, size, &(&count - last), 5000);
            assert_eq!(listed, last, "{class}");
        }
    }
}

#[test]
fn a_listing_crosses_prefixes_that_start_no_cycle() {
    for constructor in ["Cycle", "Lyndon"] {
        let text = format!("{constructor}(A) {EACH_TWICE}");
        let class = class_of(TWELVE_ATOMS, &text);
        let first = class.unrank(24, &BigUint::ZERO).unwrap().to_string();
        let symbols: Vec<&str> = first
            .trim_matches(['<', '>'])
            .split(',')
            .step_by(2)
            .collect();
        // The first word after the dead prefix 0 10 11 11.
        let mut word = vec![0, 11, 0, 11];
        word.extend((1..=10).flat_map(|symbol| [symbol; 2]));
        let word: Vec<&str> = word.iter().map(|&symbol| symbols[symbol]).collect();
        let rank = class.rank(&format!("<{}>", word.join(","))).unwrap();
        for before in [2, 3000] {
            let listed = check_listing(TWELVE_ATOMS, &text, 24, &(&rank - before), 2 * before);
            assert_eq!(listed, 2 * before);
        }
    }
}

#[test]
fn a_listing_crosses_prefixes_that_start_no_bracelet() {
    // With the second greatest symbol second, only the greatest can be last. So the last 17!
    // bracelets follow a prefix that has taken it too soon, and each run of them ends in another.
    let count = class_of("labelled", "Bracelet(Z)").count(20).unwrap();
    let factorial = |n: u32| (1..=n).map(BigUint::from).product::<BigUint>();
    for from_end in [factorial(17), factorial(16), factorial(17) * 3u32] {
        let from = &count - from_end - 3u32;
        assert_eq!(check_listing("labelled", "Bracelet(Z)", 20, &from, 6), 6);
    }
}

#[test]
fn bracelets_are_continued_past_the_limit_on_ranks() {
    let query = "Bracelet(a + b) content a=20, b=20";
    assert_eq!(
        run(&format!(
            "atoms a, b; list {query} from 49090442 take 1 format word"
        )),
        "aaaaaaaababbababbbababbbaabababababbbbab"
    );
    let unranked = outcome(
        Session::new(),
        &format!("atoms a, b; unrank {query} at 49090442"),
    );
    assert_eq!(unranked.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_listing_is_continued_where_its_counts_do_not_fit_in_memory() {
    let items: Vec<String> = (0..600).map(|item| (item / 2).to_string()).collect();
    let combinations = format!("Combination([{}])", items.join(", "));
    let queries = [
        (format!("{combinations} size 200"), 100_000),
        (format!("{combinations} size 200..201"), 100_000),
        ("Partition(400) size 30".to_owned(), 10_000),
        ("Partition(400) size 30..32".to_owned(), 10_000),
    ];
    let from = 700;
    for (query, bytes) in queries {
        let session = || Session::new().with_max_memory(bytes);
        let list =
            |clauses: String| outcome(session(), &format!("list {query} {clauses}")).unwrap();
        let whole = list(format!("take {}", from + 5));
        assert_eq!(whole.len(), from + 5);
        assert_eq!(
            list(format!("from {from} take 5")),
            whole[from..],
            "{query}"
        );
        let unranked = outcome(session(), &format!("unrank {query} at {from}"));
        assert_eq!(unranked.unwrap_err().kind(), ErrorKind::Limit, "{query}");
    }
}

#[test]
fn a_shard_is_continued_by_walking() {
    // The first shard starts without a seek, and a seek does not fit in this memory.
    let list = |clauses: &str| {
        let session = Session::new().with_max_memory(10_000);
        outcome(
            session,
            &format!("list Partition(400) size 30 shard 1/2 {clauses}"),
        )
        .unwrap()
    };
    assert_eq!(list("from 700 take 5"), list("take 705")[700..]);
}

#[test]
fn words_are_continued_through_a_range_of_sizes_that_nobody_could_count() {
    let list = |clauses: &str| {
        lines(&format!(
            "atoms a, b; list Cycle(a + b) avoid a a {clauses}"
        ))
    };
    assert_eq!(
        list("size 150..151 from 5 take 3"),
        list("size 150 take 8")[5..]
    );
    let all = list("size 1..9");
    for from in 0..=all.len() {
        assert_eq!(list(&format!("size 1..9 from {from}")), all[from..]);
        let second_half = list(&format!("size 1..9 shard 2/2 from {from}"));
        assert_eq!(second_half, all[from.max(all.len() / 2)..]);
    }
}

#[test]
fn a_walk_is_begun_for_any_distance_that_a_listing_can_cover() {
    let queries = [
        "list Bracelet(a + b) content a=40, b=40",
        "verify Bracelet(a + b) content a=40, b=40",
        "list Cycle(a + b) size 80 avoid b b b",
        "list Partition(2000) size 30",
    ];
    for query in queries {
        let handle = CancelHandle::default();
        let session = || Session::new().with_max_memory(100_000).with_cancel(&handle);
        let kind_from = |from: u64| {
            let statements = format!("atoms a, b; {query} from {from} take 1");
            outcome(session(), &statements).unwrap_err().kind()
        };
        assert_eq!(kind_from(10u64.pow(15) + 1), ErrorKind::Limit, "{query}");
        // This walk would take weeks. A refusal would come long before the request to stop.
        std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(Duration::from_millis(300));
                handle.cancel();
            });
            assert_eq!(kind_from(10u64.pow(15)), ErrorKind::Interrupted, "{query}");
        });
    }
}
