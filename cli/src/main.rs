//! The `abox` command.

fn main() {}
