//! What a binding needs of the Rust API: threads, cancelling, warnings, trees and errors.

use std::error::Error as _;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use polya::{CancelHandle, Class, Constructor, Error, ErrorKind, Object, Part, Session, Tree};

fn session() -> Session {
    let mut session = Session::new();
    session.define("atoms a, b; T = Z * Set(T)").unwrap();
    session
}

const ONE_OF_EACH_KIND: [&str; 3] = ["T", "Cycle(a + b) avoid a a", "Partition(20)"];

#[test]
fn the_types_keep_their_auto_traits() {
    fn is_plain<T: Send + Sync + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn is_shared<T: Send + Sync + 'static>() {}
    is_plain::<Error>();
    is_plain::<Object>();
    is_plain::<Session>();
    is_shared::<Class>();
}

#[test]
fn a_listing_and_draws_go_on_in_another_thread() {
    for text in ONE_OF_EACH_KIND {
        let class = session().class(text).unwrap();
        for start in [
            |class: &Class| class.list(9),
            |class: &Class| class.random(9, 1),
        ] {
            let expected: Vec<Object> =
                start(&class).unwrap().take(8).map(Result::unwrap).collect();
            let mut objects = start(&class).unwrap();
            let mut found = vec![objects.next().unwrap().unwrap()];
            let rest =
                std::thread::spawn(move || objects.take(7).map(Result::unwrap).collect::<Vec<_>>());
            found.extend(rest.join().unwrap());
            assert_eq!(found, expected, "{text}");
        }
    }
}

#[test]
fn a_handle_stops_a_running_query_and_no_other() {
    let handle = CancelHandle::default();
    let free = session().class("T").unwrap();
    let class = free.clone().with_cancel(&handle);
    // There are 10^16 trees: the fold ends only because it is cancelled.
    let seen = AtomicU64::new(0);
    let step = |(): &mut (), _: &Object| {
        if seen.fetch_add(1, Relaxed) == 100_000 {
            handle.cancel();
        }
    };
    let outcome = class.fold(40, || (), step, |(), ()| ());
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Interrupted);
    assert_eq!(class.count(50).unwrap_err().kind(), ErrorKind::Interrupted);
    assert_eq!(free.count(10).unwrap(), 719u32.into());
    handle.reset();
    assert_eq!(class.count(11).unwrap(), 1842u32.into());
}

#[test]
fn a_handle_of_the_session_reaches_its_iterators() {
    for text in ONE_OF_EACH_KIND {
        let handle = CancelHandle::default();
        let class = session().with_cancel(&handle).class(text).unwrap();
        for mut objects in [class.list(9).unwrap(), class.random(9, 1).unwrap()] {
            handle.reset();
            objects.next().unwrap().unwrap();
            handle.cancel();
            assert_eq!(
                objects.next().unwrap().unwrap_err().kind(),
                ErrorKind::Interrupted,
                "{text}"
            );
            assert!(objects.next().is_none());
        }
    }
}

#[test]
fn warnings_can_be_read_once() {
    let mut session = session();
    session.define("A = Z * A").unwrap();
    session
        .run(
            "verify Seq(a + b) size 3 avoid a a; verify Seq(a + b) columns 3: a=1, b=0",
            std::io::sink(),
        )
        .unwrap();
    let warnings: Vec<String> = session
        .take_warnings()
        .iter()
        .map(Error::to_string)
        .collect();
    assert_eq!(
        warnings,
        [
            "A has no objects at all",
            "verify has no independent count of these words"
        ]
    );
    assert!(session.take_warnings().is_empty());
}

#[test]
fn an_object_is_ranked_and_walked_as_a_tree() {
    fn text(tree: Tree) -> String {
        let inside = tree.children().map(text).collect::<Vec<_>>().join(" ");
        match tree.part() {
            Part::Open(Constructor::Prod) => format!("prod({inside})"),
            Part::Open(Constructor::Set) => format!("set({inside})"),
            Part::Branch(number) => format!("branch{number}({inside})"),
            leaf => format!("{leaf:?}{inside}"),
        }
    }
    let class = session()
        .class("((Z + Z) + (Z + Z)) * (Set(a) + Set(a)) * Seq(Z) * 1")
        .unwrap();
    let object = class.unrank(3, &7u32.into()).unwrap();
    assert_eq!(object.to_string(), "(1:2:Z,2:{},2,())");
    assert_eq!(
        text(object.tree()),
        r#"prod(branch1(branch2(Atom("Z"))) branch2(set()) Number(2) Epsilon)"#
    );
    assert_eq!(class.rank_of(&object).unwrap(), 7u32.into());
    assert_eq!(
        session()
            .class("T")
            .unwrap()
            .rank_of(&object)
            .unwrap_err()
            .kind(),
        ErrorKind::Input
    );
}

#[test]
fn an_error_keeps_its_source_and_gives_its_help() {
    let missing = session()
        .run_file("no such file", std::io::sink())
        .unwrap_err();
    let cause = missing
        .source()
        .and_then(|cause| cause.downcast_ref::<std::io::Error>());
    assert_eq!(
        cause.map(std::io::Error::kind),
        Some(std::io::ErrorKind::NotFound)
    );
    let misspelt = session().class("Sett(Z)").unwrap_err();
    assert_eq!(
        (misspelt.help_text(), misspelt.source().is_none()),
        (Some("did you mean Set?"), true)
    );
}
