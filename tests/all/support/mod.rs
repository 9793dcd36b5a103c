//! What the tests share. Nothing here uses more of polya than its public API and its program.

pub mod conditions;
pub mod depth;
pub mod formulas;
pub mod laws;
pub mod naive;
pub mod specs;
pub mod words;

use std::io::Write;
use std::process::{Output, Stdio};

use proptest::test_runner::{Config, RngSeed};

/// The lines that some statements print.
pub fn lines(statements: &str) -> Vec<String> {
    let mut out = Vec::new();
    polya::Session::new()
        .run(statements, &mut out)
        .unwrap_or_else(|error| panic!("{statements}: {error}"));
    String::from_utf8(out)
        .unwrap()
        .lines()
        .map(str::to_owned)
        .collect()
}

/// The same, joined by spaces.
pub fn run(statements: &str) -> String {
    lines(statements).join(" ")
}

pub fn command(arguments: &[&str]) -> std::process::Command {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_polya"));
    command
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

pub fn polya(arguments: &[&str]) -> Output {
    command(arguments).output().unwrap()
}

/// Runs the program with this on its standard input.
pub fn piped(arguments: &[&str], input: &[u8]) -> Output {
    let mut child = command(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

/// The standard output of a run that must succeed.
pub fn stdout(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// A fixed seed, so that every run tries the same cases. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` try others.
pub fn seeded(cases: u32) -> Config {
    let mut config = Config {
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if std::env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(1937);
    }
    config
}
