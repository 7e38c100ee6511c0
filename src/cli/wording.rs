//! The library's settings and operations, as flags and commands.

use std::collections::HashSet;
use std::sync::OnceLock;

use crate::Error;
use crate::core::wording::{Operation, Setting, Vocabulary};

/// The flags of the command that is running.
static FLAGS: OnceLock<HashSet<String>> = OnceLock::new();

pub fn set_command(command: &clap::Command) {
    FLAGS.get_or_init(|| flags_of(command).collect());
}

fn flags_of(command: &clap::Command) -> impl Iterator<Item = String> {
    let long = command.get_arguments().filter_map(|flag| Some(format!("--{}", flag.get_long()?)));
    long.chain(command.get_arguments().filter_map(|flag| Some(format!("-{}", flag.get_short()?))))
}

struct CommandLine;

impl Vocabulary for CommandLine {
    /// Whether the running command has a flag for `setting`. Commands share code and so share errors, whose hints may
    /// name a flag that only another command has.
    fn offers(&self, setting: Setting) -> bool {
        FLAGS.get().is_none_or(|flags| flags.contains(&self.setting(setting)))
    }

    fn setting(&self, setting: Setting) -> String {
        match setting {
            Setting::Output => "-o".into(),
            _ => format!("--{}", setting.name().replace('_', "-")),
        }
    }

    fn operation(&self, operation: Operation, arguments: Option<&str>) -> String {
        let arguments = arguments.map(|arguments| format!(" {arguments}")).unwrap_or_default();
        format!("`parapara {}{arguments}`", operation.name())
    }
}

pub fn worded(error: &Error) -> String {
    error.worded(&CommandLine)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_setting_is_a_flag_and_every_operation_a_command() {
        let program = super::super::Cli::command();
        let commands = program.get_subcommands().flat_map(|command| command.get_subcommands().chain([command]));
        let flags: HashSet<_> = commands.flat_map(flags_of).collect();
        for &setting in Setting::ALL {
            assert!(flags.contains(&CommandLine.setting(setting)), "{setting:?}");
        }
        for operation in Operation::ALL {
            let found = operation.name().split(' ').try_fold(&program, |command, name| command.find_subcommand(name));
            assert!(found.is_some(), "{operation:?}");
        }
    }
}
