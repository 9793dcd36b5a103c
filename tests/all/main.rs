//! The integration tests, in one binary so that they link once.

mod support;

mod command_line;
mod counting;
mod equations;
mod families;
mod generated;
mod manual;
mod ranks;
#[cfg(unix)]
mod repl;
mod transcripts;
mod words;
