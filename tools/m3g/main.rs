//! The `m3g` command.

fn main() {}
