//! `m3g completions`: a completion script for a shell.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::console;
use crate::failure::Result;

pub const EXAMPLES: &str = "\
Examples:
  m3g completions bash > ~/.local/share/bash-completion/completions/m3g
  m3g completions fish > ~/.config/fish/completions/m3g.fish";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The shell to write the script for
    shell: Shell,
}

pub fn run(args: &Args) -> Result {
    // The generator panics if its writer fails, so it gets one that cannot.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "m3g", &mut script);
    Ok(console::print(|out| out.write_all(&script))?)
}
