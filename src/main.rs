//! The `polya` program.

fn main() -> std::process::ExitCode {
    polya::__main()
}
