//! The REPL, through a real pseudo-terminal.

use std::path::Path;

use rexpect::session::PtySession;

use crate::support::{command, piped, stdout};

struct Terminal(PtySession);

impl Terminal {
    fn open(home: &Path) -> Self {
        let mut polya = command(&[]);
        polya
            .current_dir(home)
            .env("HOME", home)
            .env("XDG_DATA_HOME", home)
            .env("TERM", "xterm")
            .env_remove("NO_COLOR");
        let mut terminal = Self(rexpect::session::spawn_command(polya, Some(60_000)).unwrap());
        terminal.answer();
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
    }

    /// All that appears until the editor starts to read again, which it shows by asking for bracketed paste.
    fn answer(&mut self) -> String {
        self.0.exp_string("\x1b[?2004h").unwrap().replace('\r', "")
    }

    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.0.exp_string("\x1b[?2004l").unwrap();
        self.answer()
    }

    fn expect(&mut self, keys: &str, wanted: &str) {
        let answer = self.enter(keys);
        assert!(
            answer.contains(wanted),
            "{keys:?} gave {answer:?}, without {wanted:?}"
        );
    }
}

#[test]
fn definitions_answer_wait_and_survive_errors() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect("Tree = Z * Forest", "Forest is not defined yet");
    terminal.expect(
        "Forest = Set(\rTree)",
        "Tree: counts for sizes 0..12: 0, 1, 1, 2, 4, 9, 20",
    );
    terminal.expect("Tree = Forest", "infinitely many");
    terminal.expect("Tree = Z; unrank Tree size 1 at 5", "no rank 5");
    terminal.expect("count Tree size 10", "719");
    terminal.expect("Tree", "smallest objects: (Z,{})  (Z,{(Z,{})})");
    terminal.expect(
        "Pell = Seq(2*Z + Z^2); Pell",
        "growth: a(n) ~ 0.853553 * 2.41421^n",
    );
    terminal.expect("Forest = Seq(Tree); count Tree size 10", "4862");
    terminal.expect("help cyc", "<b,a,a>");
    terminal.expect(":time count Tree size 3", "time: ");
    terminal.expect("g := [T, {T = Prod(Z, Set(T))}]:", "");
    terminal.expect("count(g, size = 6);", "20");
    terminal.expect("printf(\"%d, \", 6*9);", "54, \n");
    terminal.expect("count Tree size 6", "42");
}

#[test]
fn completion_highlighting_and_pasting() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect(
        "\x1b[200~count Partitions\n  size 10\n# a comment\nPartitions = Set(Set(Z, card >= 1))\x1b[201~",
        "42",
    );
    terminal.expect("veri\t Partitions si\t 4", "4 5 ok");
    terminal.expect("Mine = Brac\t(Z + Z)", "0, 2, 3, 4, 6, 8, 13");
    terminal.expect("list Min\t size 1 form\t te\t", "Bracelet(1:Z)");
    terminal.expect("Heights(k) = Set(Z, card <= k and card pri\t)", "");
    terminal.expect("count Heig\t(12) size 0..20 tot\t", "5");
    terminal.press("list Cycle(");
    terminal.0.exp_string("\x1b[36mCycle\x1b[0m").unwrap();
}

#[test]
fn a_long_listing_stops_after_a_screen_and_ctrl_c_keeps_the_session() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect(
        "T = Z * Set(T); list T size 7",
        "-- ranks 0 to 20 of 48; type more",
    );
    terminal.expect("more", "-- ranks 21 to 41 of 48");
    let last_page = terminal.enter("more");
    assert!(
        last_page
            .lines()
            .filter(|line| line.contains("(Z,{"))
            .count()
            == 6
            && !last_page.contains("type more")
    );
    for query in ["count T size 0..40000", "verify T size 40"] {
        terminal.press(&format!("{query}\r"));
        terminal.0.exp_regex("left|working").unwrap();
        terminal.press("\x03");
        assert!(terminal.answer().contains("interrupted"));
        terminal.expect(
            "count T size 150",
            "9550651408538850116424040916940356193332141892140610711711231180087",
        );
    }
}

#[test]
fn a_saved_session_loads_back_and_two_histories_merge() {
    let home = tempfile::tempdir().unwrap();
    let (mut first, mut second) = (Terminal::open(home.path()), Terminal::open(home.path()));
    first.enter("atoms a, b; o = Atom(\"(\"); W = Seq(a + o), Open = Later; labelled");
    first.enter("let n = 2*2; B(0) = 1; B(h) = Union(Z * B(h-1) for i in 1..n)");
    second.enter("FromSecond = Z");
    let shown = first.enter(":defs");
    first.expect(":save my file.spec", "saved 8 definitions");
    first.expect(":write out.txt count W size 2", "");
    first.enter(":reset");
    first.expect("count W size 1", "W is not defined");
    second.enter(":reset");
    second.enter(":load my file.spec");
    assert_eq!(
        (
            second.enter(":defs"),
            std::fs::read_to_string(home.path().join("out.txt")).unwrap()
        ),
        (shown, "8\n".to_owned())
    );
    second.expect("count B(3) unlabelled", "64");
    first.press(":quit\r");
    first.0.exp_eof().unwrap();
    let mut third = Terminal::open(home.path());
    third.expect("\x12FromSec", "FromSecond: counts");
    third.expect("\x12Later", "Later is not defined yet");
}

#[test]
fn every_help_topic_has_an_example_that_runs() {
    let help = |topic: &str| stdout(piped(&[], format!("help {topic}").as_bytes()));
    let overview = help("");
    let lists = overview.lines().filter_map(|line| {
        ["Verbs:", "Constructors:", "Clauses:", "Also:"]
            .iter()
            .find_map(|title| line.strip_prefix(title))
    });
    let topics: Vec<&str> = lists
        .flat_map(str::split_whitespace)
        .chain(["Z", "Epsilon"])
        .collect();
    assert!(topics.len() > 40);
    topics
        .into_iter()
        .for_each(|topic| assert!(help(topic).contains("\n    "), "{topic}"));
}
