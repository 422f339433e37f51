//! `g2cm completions` and `g2cm man`, both made from the definition of the command line.

use std::io::{self, Write};

use clap::Command;
use clap_mangen::Man;

use crate::failure::Outcome;

/// Prints the script that completes `command` in this shell.
pub fn completions(mut command: Command, shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "g2cm", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

/// Prints the manual of `command` as one page, with a section for each subcommand that has options.
pub fn page(command: Command) -> Outcome {
    let mut page = Vec::new();
    Man::new(command.clone().disable_help_subcommand(true)).render(&mut page)?;
    let has_options = |own: &&Command| own.get_arguments().any(|argument| argument.get_long().is_some());
    for subcommand in command.get_subcommands().filter(has_options) {
        let own = Man::new(subcommand.clone());
        let mut section = Vec::new();
        own.render_description_section(&mut section)?;
        own.render_options_section(&mut section)?;
        own.render_extra_section(&mut section)?;
        writeln!(page, ".SH \"G2CM {}\"", subcommand.get_name().to_uppercase())?;
        page.extend(String::from_utf8_lossy(&section).replace(".SH", ".SS").bytes());
    }
    Ok(io::stdout().write_all(&page)?)
}
