//! Random specifications against the naive enumerator and the laws.

use std::collections::BTreeMap;

use polya::{BigUint, Format, Object, Session};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::conditions::holey;
use crate::support::depth::{Verdict, verdict};
use crate::support::naive::{Tree, Trouble, enumerate};
use crate::support::specs::{KINDS, Spec, spec};
use crate::support::{command, laws, seeded, stdout};

/// A session with the specification, or none if it is rightly refused.
fn defined(spec: &Spec) -> Option<Session> {
    let mut session = Session::new();
    let Err(error) = session.define(&format!("{spec:?}")) else {
        return Some(session);
    };
    assert!(error.to_string().contains("infinitely many"), "{error}");
    // A recursion through Restrict that adds no atom may be refused, whatever the sizes.
    let mut judged = vec![spec.clone()];
    if error.to_string().contains("circular") {
        judged.push(spec.without_restrictions());
    }
    // The trouble may start at a large size.
    let is_finite = judged.iter().all(|spec| {
        [3, 24]
            .into_iter()
            .all(|last| verdict(spec, last) == Verdict::Finite)
    });
    assert!(
        !is_finite,
        "refused, but every size has an end: {spec:?}: {error}"
    );
    None
}

/// The properties below hold for want of cases if the generator or the enumerator gives up often.
#[test]
fn most_specifications_are_compared_and_most_refusals_confirmed() {
    let mut runner = TestRunner::deterministic();
    let (mut compared, mut refused, mut confirmed) = (0, 0, 0);
    for _ in 0..200 {
        let spec = spec().new_tree(&mut runner).unwrap().current();
        if defined(&spec).is_none() {
            refused += 1;
            confirmed += u32::from(verdict(&spec, 8) == Verdict::Endless);
        } else if let Ok(levels) = expected(&spec, false) {
            compared += u32::from(levels.iter().any(|level| level.len() > 1));
        }
    }
    assert!(
        compared >= 70 && refused >= 20 && 10 * confirmed >= 9 * refused,
        "{compared} compared; {confirmed} of {refused} refusals confirmed"
    );
}

fn universe(labelled: bool) -> &'static str {
    if labelled { "labelled" } else { "unlabelled" }
}

/// The objects for as many sizes as are cheap.
fn expected(spec: &Spec, labelled: bool) -> Result<Vec<Vec<Tree>>, Trouble> {
    let mut attempts = (if labelled {
        &[4, 3, 2][..]
    } else {
        &[7, 5, 3][..]
    })
    .iter()
    .map(|&last| enumerate(spec, labelled, last));
    let levels = attempts
        .find(|outcome| !matches!(outcome, Err(Trouble::TooMany)))
        .unwrap_or(Err(Trouble::TooMany))?;
    Ok(levels
        .into_iter()
        .map(|level| level.iter().map(Tree::visible).collect())
        .collect())
}

fn assert_same(objects: &[Object], mut expected: Vec<Tree>) {
    let mut listed: Vec<Tree> = objects
        .iter()
        .map(|object| Tree::parse(&object.to_text(Format::Term)))
        .collect();
    listed.sort();
    expected.sort();
    assert_eq!(listed, expected);
}

/// `count … by` gives the numbers of these objects.
fn assert_tallies(session: &mut Session, class: &str, size: u32, names: &[&str], all: &[Tree]) {
    let mut tallies = BTreeMap::new();
    for object in all {
        let amounts: Vec<usize> = names.iter().map(|name| object.occurrences(name)).collect();
        *tallies.entry(amounts).or_insert(0) += 1;
    }
    let mut expected = String::new();
    for (amounts, count) in tallies {
        let amounts: Vec<String> = amounts.iter().map(usize::to_string).collect();
        expected += &format!("{size} {} {count}\n", amounts.join(" "));
    }
    let (query, mut out) = (
        format!("count {class} size {size} by {}", names.join(", ")),
        Vec::new(),
    );
    session.run(&query, &mut out).unwrap();
    assert_eq!(String::from_utf8(out).unwrap(), expected, "{query}");
}

struct Bound {
    name: &'static str,
    least: usize,
    most: Option<usize>,
}

impl Bound {
    fn text(&self) -> String {
        match (self.least, self.most) {
            (least, None) => format!("{}>={least}", self.name),
            (0, Some(most)) => format!("{}<={most}", self.name),
            (least, Some(most)) => format!("{}={least}..{most}", self.name),
        }
    }

    fn holds_in(&self, object: &Tree) -> bool {
        (self.least..=self.most.unwrap_or(usize::MAX)).contains(&object.occurrences(self.name))
    }
}

/// The largest size up to `last` that has at least two objects and at most so many.
fn size_with(session: &Session, class: &str, last: u32, most: &BigUint) -> Option<u32> {
    let counts = session.class(class).unwrap().counts(0..=last).unwrap();
    counts
        .iter()
        .rposition(|count| *count > BigUint::ONE && count <= most)
        .map(|size| size as u32)
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn the_objects_are_those_of_the_definitions(spec in spec(), labelled in prop::bool::weighted(0.35)) {
        let Some(mut session) = defined(&spec) else { return Ok(()) };
        let expected = expected(&spec, labelled);
        prop_assert!(!matches!(expected, Err(Trouble::Endless)), "accepted, but some size has no end");
        for (size, expected) in (0..).zip(expected.unwrap_or_default()) {
            assert_same(&laws::check(&mut session, &format!("C0 {}", universe(labelled)), size), expected);
        }
    }

    #[test]
    fn a_content_keeps_just_the_objects_that_have_it(
        spec in spec(),
        labelled in prop::bool::weighted(0.25),
        names in prop::sample::subsequence(vec!["Z", "a", "b", "m"], 1..4),
        choice: prop::sample::Index,
    ) {
        let Some(mut session) = defined(&spec) else { return Ok(()) };
        for (size, all) in (0..).zip(expected(&spec, labelled).unwrap_or_default()).filter(|(_, all)| !all.is_empty()) {
            let amounts = |object: &Tree| names.iter().map(|name| format!("{name}={}", object.occurrences(name))).collect::<Vec<_>>().join(",");
            let content = amounts(choice.get(&all));
            let objects = laws::check(&mut session, &format!("C0 {} content {content}", universe(labelled)), size);
            assert_same(&objects, all.iter().filter(|object| amounts(object) == content).cloned().collect());

            assert_tallies(&mut session, &format!("C0 {}", universe(labelled)), size, &names, &all);
        }
    }

    #[test]
    fn bounds_keep_just_the_objects_within_them(
        spec in spec(),
        labelled in prop::bool::weighted(0.25),
        names in prop::sample::subsequence(vec!["Z", "a", "b", "m"], 1..4),
        bounds in prop::collection::vec((0..3usize, prop::option::weighted(0.6, 0..3usize)), 3),
    ) {
        let Some(mut session) = defined(&spec) else { return Ok(()) };
        let bounds: Vec<Bound> = names
            .iter()
            .zip(bounds)
            .map(|(name, (least, more))| Bound { name, least, most: more.map(|more| least + more) })
            .collect();
        let content: Vec<String> = bounds.iter().map(Bound::text).collect();
        let class = format!("C0 {} content {}", universe(labelled), content.join(", "));
        for (size, mut kept) in (0..).zip(expected(&spec, labelled).unwrap_or_default()) {
            kept.retain(|object| bounds.iter().all(|bound| bound.holds_in(object)));
            assert_tallies(&mut session, &class, size, &["a", "Z"], &kept);
            assert_same(&laws::check(&mut session, &class, size), kept);
        }
    }

    #[test]
    fn a_condition_leaves_the_order_as_it_was(
        spec in spec(),
        kind in prop::sample::select(&KINDS[..]),
        condition in holey(),
        labelled in prop::bool::weighted(0.3),
    ) {
        let Some(session) = defined(&spec) else { return Ok(()) };
        // Labelled bracelets of at most two components are listed as cycles.
        prop_assume!(!(labelled && kind == "Bracelet" && condition.most().is_some_and(|most| most <= 2)));
        let (component, universe) = ("Restrict(C0, size > 0)", universe(labelled));
        let free = format!("{kind}({component}) {universe}");
        let Some(size) = size_with(&session, &free, 9, &3000u32.into()) else { return Ok(()) };
        let list = |class: &str| -> Vec<String> {
            let objects = session.class(class).unwrap().list(size).unwrap();
            objects.map(|object| object.unwrap().to_text(Format::Term)).collect()
        };
        let mut expected = list(&free);
        expected.retain(|object| matches!(Tree::parse(object), Tree::Node(_, items) if condition.allows(items.len())));
        prop_assert_eq!(list(&format!("{kind}({component}, {}) {universe}", condition.text("card"))), expected);
    }

    #[test]
    fn a_finite_class_needs_no_size(spec in spec(), most in 0..4usize, labelled in prop::bool::weighted(0.3)) {
        let Some(mut session) = defined(&spec) else { return Ok(()) };
        let Ok(levels) = expected(&spec, labelled) else { return Ok(()) };
        let most = most.min(levels.len() - 1);
        let total: usize = levels[..=most].iter().map(Vec::len).sum();
        let (mut out, universe) = (Vec::new(), universe(labelled));
        let queries = format!("count Restrict(C0, size <= {most}) {universe}; count C0 size 0..{most} total {universe}");
        session.run(&queries, &mut out).unwrap();
        prop_assert_eq!(String::from_utf8(out).unwrap(), format!("{total}\n{total}\n"));
    }

    #[test]
    fn a_refusal_means_that_some_size_has_no_end_and_no_other_has(spec in spec()) {
        if defined(&spec).is_some() {
            prop_assert_ne!(verdict(&spec, 8), Verdict::Endless);
        }
    }

    #[test]
    fn ranks_far_out_are_read_back(spec in spec(), labelled in prop::bool::weighted(0.25), fraction in 1..97u32) {
        let (Some(session), class) = (defined(&spec), format!("C0 {}", universe(labelled))) else { return Ok(()) };
        let Some(size) = size_with(&session, &class, 15, &(BigUint::ONE << 70)) else { return Ok(()) };
        let subject = session.class(&class).unwrap();
        let rank = subject.count(size).unwrap() * fraction / 97u32;
        let read_back = || {
            for (step, object) in subject.list_ranks(size, &rank..)?.take(3).enumerate() {
                assert_eq!(subject.rank(&object?.to_string())?, &rank + step);
            }
            let drawn = subject.random(size, 1)?.next().unwrap()?;
            assert_eq!(subject.unrank(size, &subject.rank(&drawn.to_text(Format::Term))?)?, drawn);
            polya::Result::Ok(())
        };
        // The only ranks that may be refused are those of some arrangements of cycles.
        if let Err(error) = read_back() {
            let is_of_cycle = ["ranking a cycle", "ranking a bracelet"].iter().any(|start| error.to_string().starts_with(start));
            prop_assert!(error.kind() == polya::ErrorKind::Limit && is_of_cycle, "{error}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn draws_are_uniform(spec in spec(), labelled in prop::bool::weighted(0.3), content in prop::sample::select(vec!["", "", "content a=1", "content m=2", "content a>=1, Z<=3", "content m=1..2"])) {
        let (Some(session), class) = (defined(&spec), format!("C0 {} {content}", universe(labelled))) else { return Ok(()) };
        size_with(&session, &class, 8, &120u32.into()).into_iter().for_each(|size| laws::check_uniform(&session, &class, size));
    }

    #[test]
    fn threads_and_fast_paths_never_change_the_bytes(spec in spec(), labelled in prop::bool::weighted(0.3), format in prop::sample::select(vec!["short", "word", "json"])) {
        let (Some(session), class) = (defined(&spec), format!("C0 {}", universe(labelled))) else { return Ok(()) };
        let Some(size) = size_with(&session, &class, 18, &40_000u32.into()) else { return Ok(()) };
        let query = format!("{spec:?}; list {class} size {size} format {format}");
        let list = |off, threads| stdout(command(&["-e", &query, "--threads", threads]).env("POLYA_OFF", off).output().unwrap());
        let plain = list("tables,fusion,templates,runs,tails,formulas", "1");
        for (off, threads) in [("", "1"), ("", "3"), ("tables", "2"), ("fusion,runs", "1"), ("templates", "1")] {
            prop_assert!(list(off, threads) == plain, "without [{off}] on {threads} threads");
        }
    }

    #[test]
    fn modular_counts_agree_with_big_integers(spec in spec(), labelled in prop::bool::weighted(0.3), is_by in prop::bool::weighted(0.2)) {
        prop_assume!(defined(&spec).is_some());
        // A substitution takes a cubic time in big integers, and so does a condition with no period.
        let last = if is_by { 14 } else if ["Subst", "prime", "square"].iter().any(|word| format!("{spec:?}").contains(word)) { 60 } else { 300 };
        let query = format!("{spec:?}; count C0 size 0..{last} {} {}", universe(labelled), if is_by { "by m" } else { "" });
        let count = |off| stdout(command(&["-e", &query]).env("POLYA_OFF", off).output().unwrap());
        let plain = count("modular");
        prop_assert!(count("plain") == plain && count("plain,vectors") == plain);
    }
}
