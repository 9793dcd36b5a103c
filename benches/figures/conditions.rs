//! What conditions, parameters and bounds on content cost.

use crate::measure::{Words, best, per_byte, polya, table};

const PRELUDE: &str = "I = Set(Z, card >= 1); B(0) = 1; B(h) = 1 + Z * B(h-1)^2; \
                       atoms x[1..26]; atoms a, b, c; Word = Seq(Union(x[1..26]))";

fn query(text: &str) -> Words {
    polya(&format!("{PRELUDE}; {text}"), 1)
}

/// A name, a listing under a condition, and one of about as many bytes without it.
const LISTINGS: [[&str; 3]; 11] = [
    [
        "partitions into primes",
        "Set(Set(Z, card prime)) size 210",
        "Set(I) size 85",
    ],
    [
        "partitions into squares",
        "Set(Set(Z, card square and card > 0)) size 480",
        "Set(I) size 85",
    ],
    [
        "distinct primes",
        "PowerSet(Set(Z, card prime)) size 680",
        "PowerSet(I) size 165",
    ],
    [
        "distinct squares",
        "PowerSet(Restrict(I, size square)) size 5900",
        "PowerSet(I) size 165",
    ],
    [
        "parts 1 or 4 modulo 5",
        "Set(Set(Z, card mod 5 in {1, 4})) size 190",
        "Set(I) size 85",
    ],
    [
        "an odd number of parts",
        "Set(I, card odd) size 88",
        "Set(I) size 85",
    ],
    [
        "compositions into primes",
        "Seq(Restrict(I, size prime)) size 46",
        "Seq(I) size 26",
    ],
    [
        "cycles of even length",
        "Cycle(I, card even) size 31",
        "Cycle(I) size 30",
    ],
    [
        "trees of degrees 0 and 2",
        "T size 49; T = Z * Set(T, card in {0, 2})",
        "T size 20; T = Z * Set(T)",
    ],
    [
        "blocks of odd size",
        "Set(Set(Z, card odd)) size 15 labelled",
        "Set(I) size 13 labelled",
    ],
    [
        "words with every letter",
        "Seq(a + b + c) size 16 content a>=1, b>=1, c>=1",
        "Seq(a + b + c) size 16",
    ],
];

pub fn listing() {
    table(&[
        "condition",
        "MB",
        "MB without",
        "time a byte, over that without",
    ]);
    for [name, with, without] in LISTINGS {
        let commands = [with, without].map(|class| query(&format!("list {class}")));
        println!("| {name} | {} |", per_byte(commands));
    }
}

pub fn counting() {
    let count = |class| query(&format!("count {class} size 0..10000"));
    let [primes, all] = best(["Set(Set(Z, card prime))", "Set(I)"].map(count), 9);
    println!(
        "Partitions into primes, to size 10,000: {:.2} of the time of all partitions.\n",
        primes / all
    );

    table(&["height", "seconds", "ms a definition"]);
    let heights = [250, 500, 1000, 2000, 4000];
    let times = best(
        heights.map(|height| query(&format!("count B({height}) size 0..200"))),
        3,
    );
    for (height, seconds) in heights.into_iter().zip(times) {
        println!(
            "| {height} | {seconds:.2} | {:.2} |",
            1e3 * seconds / f64::from(height)
        );
    }

    let word = |verb| query(&format!("{verb} Word size 64 content x[1..26] <= 3"));
    let [count, draw] = best(["count", "random"].map(word), 9);
    println!(
        "\nWords of 64 letters out of 26, each at most 3 times: count {:.0} ms, random {:.0} ms.",
        1e3 * count,
        1e3 * draw
    );
}
