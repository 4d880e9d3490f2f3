//! The `abox` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    abox_cli::command(std::env::args_os().collect()).into()
}
