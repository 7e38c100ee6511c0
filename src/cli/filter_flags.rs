//! The flags that choose notes.

use std::ops::RangeInclusive;

use crate::Error;
use crate::card::Filter;
use crate::flipnote::Timestamp;
use crate::flipnote::card::Sticker;

use super::Failure;
use super::note_flags::parse_id;

/// What to try when the filters took no note.
pub const FILTER_ADVICE: &str = "`parapara card list` and `parapara card authors` without them show what there is, and --started-by finds notes that others saved last";

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing notes")]
pub struct FilterFlags {
    /// Those whose author's name holds this text, whatever its case and accents
    #[arg(long, value_name = "TEXT")]
    author: Vec<String>,

    /// Those whose author has this Flipnote Studio ID
    #[arg(value_parser = parse_id, long, value_name = "ID", value_delimiter = ',')]
    id: Vec<String>,

    /// Those started by someone whose name holds this text
    #[arg(long, value_name = "TEXT", alias = "root-author")]
    started_by: Vec<String>,

    /// Those started by someone with this ID
    #[arg(value_parser = parse_id, long, value_name = "ID", value_delimiter = ',')]
    root_id: Vec<String>,

    /// Those based on a version by someone whose name holds this text
    #[arg(long, value_name = "TEXT")]
    parent_author: Vec<String>,

    /// Those based on a version by someone with this ID
    #[arg(value_parser = parse_id, long, value_name = "ID", value_delimiter = ',')]
    parent_id: Vec<String>,

    /// Those saved in or after 2010, 2010-05, 2010-05-31 or 2010-05-31T20:00
    #[arg(long, value_name = "DATE", value_parser = Filter::period)]
    since: Option<RangeInclusive<Timestamp>>,

    /// Those saved in or before such a year, month, day or time
    #[arg(long, value_name = "DATE", value_parser = Filter::period)]
    until: Option<RangeInclusive<Timestamp>>,

    /// Those with a heart, crown, music or skull
    #[arg(long, value_name = "STICKER", value_delimiter = ',')]
    sticker: Vec<Sticker>,

    /// Those in this folder, such as 001, or in any that is numbered, user or backup
    #[arg(long, value_name = "NAME")]
    folder: Vec<String>,
}

impl FilterFlags {
    pub fn load(self) -> Result<Filter, Failure> {
        let mut filter = Filter::default();
        filter.authors = self.author;
        filter.ids = self.id;
        (filter.root_authors, filter.root_ids) = (self.started_by, self.root_id);
        (filter.parent_authors, filter.parent_ids) = (self.parent_author, self.parent_id);
        filter.since = self.since.map(|period| *period.start());
        filter.until = self.until.map(|period| *period.end());
        filter.stickers = self.sticker;
        filter.folders = self.folder;
        if filter.since.zip(filter.until).is_some_and(|(since, until)| since > until) {
            return Err(Failure::Usage(Error::request("--until is before --since")));
        }
        Ok(filter)
    }
}
