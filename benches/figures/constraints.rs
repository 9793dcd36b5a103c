//! What the clauses on words and `sum` cost.

use crate::measure::{Words, best, per_byte, polya, table};

const PRELUDE: &str = "atoms a, b, c, d, x[1..13]; Card = Union(x[1..13])";

fn query(text: &str) -> Words {
    polya(&format!("{PRELUDE}; {text}"), 1)
}

const QUERIES: [&str; 12] = [
    "count Seq(a + b) size 5000 avoid b b b",
    "count Seq(a + b + c + d) size 5000 avoid a c d c a b",
    "count Bracelet(a + b) size 5000 avoid b b b",
    "count Seq(a + b + c + d) content a=10, b=10, c=10, d=10 runs 1..1",
    "count Seq(Card) content x[1..13]=4 runs 1..1",
    "random Cycle(a + b + c) size 300 runs 2..4 take 1000 seed 1",
    "unrank Seq(a + b) size 5000 avoid b b b at 10^1000",
    "unrank Cycle(a + b) size 300 order lex at 10^80",
    "count Combination(200) size 20 sum 2000",
    "unrank Combination(200) size 20 sum 2000 at 10^24",
    "unrank Derangement(300) at 10^600",
    "unrank Combination(10^18) size 300 at 10^4000",
];

/// A listing under a clause, and the quickest spelling of one like it without.
const LISTINGS: [[&str; 2]; 11] = [
    ["Seq(a + b) size 34 avoid a a", "Seq(a + b) size 25"],
    ["Seq(a + b + c) size 31 runs 2..4", "Seq(a + b + c) size 16"],
    [
        "Seq(a + b + c + d) content a=5, b=5, c=5, d=5 runs 1..1",
        "Seq(a + b + c + d) content a=4, b=4, c=4, d=4",
    ],
    [
        "Cycle(a + b + c) size 20 avoid a a",
        "Cycle(a + b + c) size 18",
    ],
    [
        "Cycle(a + b + c) size 35 runs 2..4",
        "Cycle(a + b + c) size 18",
    ],
    [
        "Bracelet(a + b + c) size 19 avoid a a",
        "Bracelet(a + b + c) size 17",
    ],
    ["Combination(34) size 14 sum 245", "Combination(28) size 12"],
    [
        "Combination([i for i in 1..250 if i prime]) size 9 sum 1001",
        "Combination([i for i in 1..130 if i prime]) size 9",
    ],
    [
        "Combination([i^2 for i in 1..46]) size 12 sum 8700",
        "Combination([i^2 for i in 1..27]) size 12",
    ],
    ["Permutation(30) size 6 sum 90", "Permutation(18) size 6"],
    [
        "Permutation([i^2 for i in 1..60]) size 6 sum 7000",
        "Permutation([i^2 for i in 1..18]) size 6",
    ],
];

pub fn answers() {
    table(&["query", "ms"]);
    for (text, seconds) in QUERIES.iter().zip(best(QUERIES.map(query), 5)) {
        println!("| `{text}` | {:.0} |", 1e3 * seconds);
    }
}

pub fn listing() {
    table(&[
        "listing",
        "MB",
        "MB without",
        "time a byte, over that without",
    ]);
    for classes in LISTINGS {
        let commands = classes.map(|class| query(&format!("list {class}")));
        println!("| `{}` | {} |", classes[0], per_byte(commands));
    }
}
