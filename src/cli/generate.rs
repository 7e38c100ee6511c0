//! `parapara generate`

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Cli, Outcome};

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
            // Flags and commands must be neither spread out nor hyphenated.
            writeln!(text, ".ad l\n.nh")?;
            page.render_name_section(&mut text)?;
            page.render_synopsis_section(&mut text)?;
            write_overview(&program, &mut text)?;
            program.get_subcommands().try_for_each(|command| write_section(command, &mut text))?;
        }
    }
    Ok(io::stdout().write_all(&text)?)
}

fn write_overview(program: &Command, out: &mut Vec<u8>) -> io::Result<()> {
    writeln!(out, ".SH DESCRIPTION\n{}.\n.SH COMMANDS", roff(env!("CARGO_PKG_DESCRIPTION")))?;
    for command in program.get_subcommands() {
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        writeln!(out, ".TP 12\n.B {}\n{}", command.get_name(), roff(&about))?;
    }
    write_examples(program, out)?;
    writeln!(out, ".SH \"EXIT STATUS\"\n0 on success, 1 if an input failed, 2 for wrong usage, and 130 after Ctrl-C.")
}

/// One page holds every command, so that one search finds any flag.
fn write_section(command: &Command, out: &mut Vec<u8>) -> io::Result<()> {
    let (about, mut options) = (command.get_about().map(ToString::to_string).unwrap_or_default(), Vec::new());
    let usage = command.clone().render_usage().to_string();
    writeln!(out, ".SH \"{}\"", command.get_bin_name().unwrap_or_default().to_uppercase())?;
    writeln!(out, "{}.\n.PP\n\\fB{}\\fR", roff(&about), roff(usage.trim_start_matches("Usage: ")))?;
    Man::new(command.clone()).render_options_section(&mut options)?;
    out.extend(String::from_utf8_lossy(&options).replace(".SH ", ".SS ").bytes());
    write_examples(command, out)?;
    command.get_subcommands().try_for_each(|inner| write_section(inner, out))
}

fn write_examples(command: &Command, out: &mut Vec<u8>) -> io::Result<()> {
    for line in command.get_after_help().map(ToString::to_string).unwrap_or_default().lines() {
        match line.strip_prefix("  ").map(|example| example.split_once("  ").unwrap_or((example, ""))) {
            Some((example, "")) => writeln!(out, ".PP\n\\fB{}\\fR", roff(example)),
            Some((example, remark)) => writeln!(out, ".TP\n\\fB{}\\fR\n{}", roff(example), roff(remark.trim())),
            None if line == "Examples:" => writeln!(out, ".SS EXAMPLES"),
            None if line.is_empty() => writeln!(out, ".PP"),
            None => writeln!(out, "{}", roff(line)),
        }?;
    }
    Ok(())
}

/// Escapes `text` for roff. The `\&` stops a leading dot from being read as a request.
fn roff(text: &str) -> String {
    format!(r"\&{}", text.replace('\\', r"\e").replace('-', r"\-"))
}
