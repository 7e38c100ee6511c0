//! `parapara generate`

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::{Cli, Outcome};

/// Print the man page, or the completions for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara generate man > parapara.1
  parapara generate bash > parapara.bash    Then load it from ~/.bashrc")]
pub struct Args {
    /// What to print
    #[arg(value_parser = ["man", "bash", "elvish", "fish", "powershell", "zsh"], ignore_case = true)]
    what: String,
}

pub fn run(args: Args) -> Outcome {
    let (mut program, mut text) = (Cli::command().disable_help_subcommand(true), Vec::new());
    match args.what.to_lowercase().parse::<Shell>() {
        Ok(shell) => clap_complete::generate(shell, &mut program, "parapara", &mut text),
        Err(_) => {
            program.build();
            let page = Man::new(program.clone());
            page.render_title(&mut text)?;
            page.render_name_section(&mut text)?;
            page.render_synopsis_section(&mut text)?;
            write_examples(&program, &mut text)?;
            program.get_subcommands().try_for_each(|command| write_section(command, &mut text))?;
        }
    }
    Ok(io::stdout().write_all(&text)?)
}

/// One page holds every command, so that one search finds any flag.
fn write_section(command: &Command, out: &mut Vec<u8>) -> io::Result<()> {
    let (page, mut section) = (Man::new(command.clone()), Vec::new());
    page.render_description_section(&mut section)?;
    page.render_synopsis_section(&mut section)?;
    page.render_options_section(&mut section)?;
    writeln!(out, ".SH \"{}\"", command.get_bin_name().unwrap_or_default().to_uppercase())?;
    out.extend(String::from_utf8_lossy(&section).replace("\n.SH ", "\n.SS ").replace(".SH DESCRIPTION\n", "").bytes());
    write_examples(command, out)?;
    command.get_subcommands().try_for_each(|inner| write_section(inner, out))
}

fn write_examples(command: &Command, out: &mut Vec<u8>) -> io::Result<()> {
    writeln!(out, ".PP")?;
    for line in command.get_after_help().map(ToString::to_string).unwrap_or_default().lines() {
        // Roff keeps an indented line as it is. `\&` stops a leading dot from being a request.
        let start = if line.starts_with(' ') || line.is_empty() { "" } else { r"\&" };
        writeln!(out, "{start}{}", line.replace('\\', r"\e").replace('-', r"\-"))?;
    }
    Ok(())
}
