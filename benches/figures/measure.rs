//! Running and timing whole commands.

use std::process::{Command, Stdio};
use std::time::Instant;

pub type Words = Vec<String>;

pub fn words(parts: &[&str]) -> Words {
    parts.iter().map(|&part| part.to_owned()).collect()
}

pub fn polya(statements: &str, threads: u32) -> Words {
    words(&[
        env!("CARGO_BIN_EXE_polya"),
        "-e",
        statements,
        "--threads",
        &threads.to_string(),
    ])
}

pub fn baseline(name: &str) -> String {
    format!("{}/benches/baselines/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn scratch(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"))
}

fn command(words: &Words) -> Command {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]);
    command
}

/// What a command prints; none if it cannot be run.
pub fn output(words: &Words) -> Option<String> {
    let output = command(words)
        .stderr(Stdio::null())
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}

/// A command whose output goes through a pipe to a filter.
pub fn into_filter(command: &Words, filter: &str) -> Words {
    let shell = words(&[
        "bash",
        "-o",
        "pipefail",
        "-c",
        &format!("\"$@\" | {filter}"),
        "-",
    ]);
    [shell, command.clone()].concat()
}

/// The numbers that a filter such as `wc` prints for a command's output.
pub fn piped(words: &Words, filter: &str) -> Option<Vec<u64>> {
    let printed = output(&into_filter(words, filter))?;
    printed
        .split_whitespace()
        .map(|number| number.parse().ok())
        .collect()
}

pub fn seconds(words: &Words) -> f64 {
    let started = Instant::now();
    assert!(
        command(words)
            .stdout(Stdio::null())
            .status()
            .is_ok_and(|status| status.success()),
        "{words:?} failed"
    );
    started.elapsed().as_secs_f64()
}

/// The best time of each command. They run in turns, so that a slow spell of the machine falls on all alike.
pub fn best<const N: usize>(commands: [Words; N], rounds: u32) -> [f64; N] {
    (0..rounds).fold([f64::INFINITY; N], |best, _| {
        std::array::from_fn(|place| best[place].min(seconds(&commands[place])))
    })
}

/// The peak resident memory of a command in MB, which Python can read on any Unix.
pub fn megabytes(words: &Words) -> String {
    let script = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True); \
                  print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss >> (20 if sys.platform == 'darwin' else 10))";
    output(&[self::words(&["python3", "-S", "-c", script]), words.clone()].concat())
        .map_or("?".to_owned(), |text| text.trim().to_owned())
}

pub fn table(columns: &[&str]) {
    println!(
        "| {} |\n|{}",
        columns.join(" | "),
        " --- |".repeat(columns.len())
    );
}

/// Three cells: the megabytes that two listings print, and the first one's time a byte over the other's.
pub fn per_byte(commands: [Words; 2]) -> String {
    let bytes = commands
        .each_ref()
        .map(|command| piped(command, "wc -c").unwrap_or(vec![0])[0] as f64);
    let seconds = best(commands, 7);
    let ratio = (seconds[0] / bytes[0]) / (seconds[1] / bytes[1]);
    format!("{:.0} | {:.0} | {ratio:.2}", bytes[0] / 1e6, bytes[1] / 1e6)
}
