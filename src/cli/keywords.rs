//! The program's flags as the keyword arguments of a scripting language, so that both have the same names, defaults and
//! checks. `min_seconds` is `--min-seconds`, and so on.

use std::error::Error as _;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, Args, Command};

use super::{Failure, card_list, check, compress, convert, create, import};
use crate::card::Catalogue;
use crate::inspect::CheckOptions;
use crate::nitro::compression::Codec;
use crate::notes::CreateOptions;
use crate::{Error, Inputs, Output, Result, Workspace};

pub enum Value {
    Switch(bool),
    /// Several words are several values of a flag that can be repeated. For any other they are joined with commas.
    Words(Vec<OsString>),
}

/// The arguments of one call.
pub struct Call {
    /// What stands on a command line without a flag.
    pub paths: Vec<PathBuf>,
    pub keywords: Vec<(String, Value)>,
}

impl Call {
    pub fn convert(&self) -> Result<(Inputs, Output, crate::convert::Options)> {
        plain(self.parse::<convert::Args>()?.load())
    }

    pub fn create(&self) -> Result<(Vec<PathBuf>, Output, CreateOptions)> {
        plain(self.parse::<create::Args>()?.load())
    }

    pub fn import(&self) -> Result<(Vec<PathBuf>, Output, crate::import::Options)> {
        plain(self.parse::<import::Args>()?.load())
    }

    pub fn compress(&self) -> Result<(PathBuf, Codec, Output, crate::compress::Options)> {
        plain(self.parse::<compress::Args>()?.load())
    }

    pub fn check(&self) -> Result<CheckOptions> {
        plain(self.parse::<check::Args>()?.load()).map(|(.., options)| options)
    }

    pub fn card_list(&self, workspace: &Workspace) -> Result<Catalogue> {
        plain(self.parse::<card_list::Args>()?.list(workspace)).map(|(_, found)| found)
    }

    fn parse<A: Args>(&self) -> Result<A> {
        let mut command = A::augment_args(Command::new("").no_binary_name(true).disable_help_flag(true));
        let mut words = Vec::new();
        for (name, value) in &self.keywords {
            words.extend(words_for(&command, name, value)?);
        }
        words.push("--".into());
        words.extend(self.paths.iter().map(Into::into));
        let matches = command.try_get_matches_from_mut(words);
        matches.and_then(|matches| A::from_arg_matches(&matches)).map_err(|error| reworded(&error))
    }
}

/// The keywords of a command such as `card list`, each with whether it is a switch.
pub fn of_command(name: &str) -> Vec<(String, bool)> {
    let program = <super::Cli as clap::CommandFactory>::command();
    let command = name.split(' ').try_fold(&program, |command, name| command.find_subcommand(name));
    let flags = command.into_iter().flat_map(Command::get_arguments);
    flags.filter_map(|flag| Some((keyword_for(flag.get_long()?), is_switch(flag)))).collect()
}

/// The keyword for a flag's name. `from` is a reserved word in most languages.
pub fn keyword_for(flag: &str) -> String {
    if flag == "from" { "format".into() } else { flag.replace('-', "_") }
}

fn is_switch(flag: &Arg) -> bool {
    !flag.get_action().takes_values()
}

fn plain<T>(loaded: Result<T, Failure>) -> Result<T> {
    loaded.map_err(|failure| match failure {
        Failure::Error(error) | Failure::Usage(error) => error,
        Failure::Parsing(error) => reworded(&error),
        Failure::Reported => unreachable!("reading flags reports nothing"),
    })
}

fn words_for(command: &Command, keyword: &str, value: &Value) -> Result<Vec<OsString>> {
    let find = |keyword: &str| {
        command.get_arguments().find_map(|flag| {
            let names = flag.get_long().into_iter().chain(flag.get_all_aliases().unwrap_or_default());
            names.into_iter().find(|name| keyword_for(name) == keyword).map(|name| (format!("--{name}"), flag))
        })
    };
    let (name, flag) = find(keyword).ok_or_else(|| Error::request(format!("there is no option `{keyword}`")))?;
    let with = |value: &OsString| [name.as_ref(), "=".as_ref(), value.as_os_str()].into_iter().collect();
    match (value, is_switch(flag)) {
        (Value::Switch(true), true) => Ok(vec![name.into()]),
        (Value::Switch(false), true) => {
            Ok(find(&format!("no_{keyword}")).map(|(name, _)| name.into()).into_iter().collect())
        }
        (Value::Switch(_), false) => Err(Error::request(format!("`{keyword}` takes a value, not true or false"))),
        (Value::Words(_), true) => Err(Error::request(format!("`{keyword}` is true or false"))),
        // Without the flag there would be no filter at all, which is the opposite of an empty choice.
        (Value::Words(values), _) if values.is_empty() => Err(Error::request(format!("`{keyword}` is empty"))),
        (Value::Words(values), _) if matches!(flag.get_action(), ArgAction::Append) => {
            Ok(values.iter().map(with).collect())
        }
        (Value::Words(values), _) => Ok(vec![with(&values.join(",".as_ref()))]),
    }
}

/// A usage error, with keywords in the place of flags.
fn reworded(error: &clap::Error) -> Error {
    let text = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let keywords = |kind| {
        let shown = text(kind);
        let flags = shown.split([' ', '|', '<', '>', ',']).filter_map(|word| word.strip_prefix("--"));
        flags.map(|flag| format!("`{}`", keyword_for(flag))).collect::<Vec<_>>().join(" or ")
    };
    let (keyword, value) = (keywords(ContextKind::InvalidArg), text(ContextKind::InvalidValue));
    Error::request(match (error.kind(), error.source()) {
        (ErrorKind::ArgumentConflict, _) => format!("{keyword} does not go with {}", keywords(ContextKind::PriorArg)),
        (ErrorKind::MissingRequiredArgument, _) if keyword.is_empty() => "no input was given".into(),
        (ErrorKind::MissingRequiredArgument, _) => format!("these options need {keyword} too"),
        _ if keyword.is_empty() => "a path is empty".into(),
        (_, Some(cause)) => format!("{keyword} cannot be {value:?}: {cause}"),
        (_, None) if value.is_empty() => format!("{keyword} is empty"),
        (_, None) => format!("{keyword} cannot be {value:?}: expected {}", text(ContextKind::ValidValue)),
    })
}
