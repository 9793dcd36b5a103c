//! Ordinary questions that need a method of their own, and what a second thread adds to long jobs.

use crate::measure::{Words, best, megabytes, polya, table};

const PRELUDE: &str = "atoms a, b, c, leaf, x[1..12]; m = Epsilon; P = Set(Z, card >= 1); T = Z * Set(T); \
                       R = leaf + Z * Set(R, card >= 1); L = Z + Z * L; X = Union(x[1..12])";

fn query(text: &str, threads: u32) -> Words {
    polya(&format!("{PRELUDE}; {text}"), threads)
}

const QUESTIONS: [&str; 17] = [
    "count Set(P, card <= 500) size 1000",
    "count Set(T, card <= 100) size 1000",
    "count Set(Cycle(Z), card = 500) size 1000 labelled",
    "list PowerSet(P, card = 60) size 1833",
    "unrank Set(P, card <= 100) size 1000 at 10^30",
    "unrank Set(P) size 3000 at 10^55",
    "count Subst(Z + Z^2, Seq(Z)) size 4000",
    "count Subst(P, Set(P)) size 4000",
    "count Cycle(a + b) size 1000000",
    "count Bracelet(P) size 1000000",
    "random Permutation(100000) seed 1",
    "random Partition(10000) seed 1",
    "count Set(m * Cycle(Z)) size 500 by m labelled",
    "count R size 500 by leaf",
    "count X * Seq(X) content x[1..12]=2",
    "list L size 1000000",
    "unrank Cycle(a + b + c) size 104 at 2 * 10^47",
];

const LONG_JOBS: [&str; 9] = [
    "list Set(P) size 101",
    "list Cycle(P) size 33",
    "list Cycle(T) size 20",
    "list Cycle(a + b + c) content a=8, b=8, c=8",
    "list Bracelet(a + b + c) content a=8, b=8, c=8",
    "list Cycle(a + b + c) size 23 avoid a a",
    "list Combination(34) size 14 sum 245",
    "count T size 12000",
    "count Set(P) size 0..80000",
];

pub fn questions() {
    table(&["query", "seconds", "MB"]);
    for text in QUESTIONS {
        let command = query(text, 1);
        let [seconds] = best([command.clone()], 2);
        println!("| `{text}` | {seconds:.2} | {} |", megabytes(&command));
    }
    let rank = "rank Set(P) of {60, 50, 50, 40, 40, 40, 30, 30, 20, 20, 10, 5, 3, 1, 1}; ";
    let [one, many] = best([1, 30].map(|ranks| query(&rank.repeat(ranks), 1)), 5);
    println!(
        "\nOne rank among the partitions of 400 takes {:.0} ms, and 30 take {:.0} ms.",
        1e3 * one,
        1e3 * many
    );
}

pub fn threads() {
    table(&["job", "1 thread, s", "speed-up"]);
    for text in LONG_JOBS {
        let [one, two] = best([1, 2].map(|threads| query(text, threads)), 2);
        println!("| `{text}` | {one:.2} | {:.2} |", one / two);
    }
}
