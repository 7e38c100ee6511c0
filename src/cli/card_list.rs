//! `parapara card list`, and the flags that choose notes.

use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use parapara::card::{self, Catalogue, Filter, Record, SortKey};
use parapara::flipnote::Timestamp;
use parapara::flipnote::card::Sticker;
use parapara::{Error, Inputs};
use serde_json::Value;

use crate::flags::InputFlags;
use crate::listing::{ErrorLine, Line, fields_of, print_json};
use crate::table::{print_csv_row, print_table};
use crate::terminal::say;
use crate::{Failure, Outcome};

/// List the notes in a folder, save or card image
#[derive(clap::Args)]
#[group(id = "list")]
#[command(after_help = "\
Examples:
  parapara card list CARD --author mika --sort date
  parapara card list card.img --csv > notes.csv        For a spreadsheet")]
pub struct Args {
    #[command(flatten)]
    inputs: InputFlags,

    /// One line of JSON for each note
    #[arg(long)]
    json: bool,

    /// A table for a spreadsheet
    #[arg(long, conflicts_with = "json")]
    csv: bool,

    /// Order by author, id, date, length, folder or path; several, such as author,date, break ties
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    sort: Vec<SortKey>,

    /// Turn the order round
    #[arg(long)]
    reverse: bool,

    #[command(flatten)]
    filter: FilterFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing notes")]
pub struct FilterFlags {
    /// Those whose author's name holds this text, in any letter case
    #[arg(long, value_name = "TEXT")]
    author: Vec<String>,

    /// Those whose author has this Flipnote Studio ID
    #[arg(value_parser = crate::note_flags::parse_id, long, value_name = "ID", value_delimiter = ',')]
    id: Vec<String>,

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
    pub(crate) fn load(self) -> Result<Filter, Failure> {
        let mut filter = Filter::default();
        filter.authors = self.author;
        filter.ids = self.id;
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

const CSV_COLUMNS: [&str; 17] = [
    "path",
    "format",
    "author",
    "id",
    "modified",
    "frame_count",
    "fps",
    "seconds",
    "locked",
    "filename",
    "bytes",
    "region",
    "folder",
    "folder_kind",
    "stickers",
    "duplicate_of",
    "gifs",
];

pub fn run(args: Args) -> Outcome {
    let (inputs, filter) = (Inputs::from(args.inputs), args.filter.load()?);
    let mut found = card::catalogue(&inputs, &filter);
    found.sort(&args.sort);
    if args.reverse {
        found.notes.reverse();
    }
    // A GIF has no author or date to filter by, so lone GIFs are listed only if there is no filter.
    let gifs = if filter.is_empty() { &found.lone_gifs[..] } else { &[] };
    let mut gif_lines = gifs.iter().map(|path| Line::new(path, "gif", Default::default()));
    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        found.notes.iter().try_for_each(|note| print_json(&mut out, note))?;
        gif_lines.try_for_each(|line| print_json(&mut out, &line))?;
        found.failures.iter().try_for_each(|(path, error)| print_json(&mut out, &ErrorLine::new(path, error)))?;
    } else if args.csv {
        print_csv_row(&mut out, CSV_COLUMNS.into_iter().map(Value::from))?;
        for mut fields in found.notes.iter().map(fields_of).chain(gif_lines.map(|line| fields_of(&line))) {
            print_csv_row(
                &mut out,
                CSV_COLUMNS.iter().map(|&key| fields.get_mut(key).map(Value::take).unwrap_or_default()),
            )?;
        }
    } else if !found.notes.is_empty() || !gifs.is_empty() {
        let headings = ["Author", "ID", "Saved", "Length", "Folder", "Stickers", "Also", "File"];
        print_table(&mut out, headings, &[3], found.notes.iter().map(row).chain(gifs.iter().map(gif_row)))?;
    }
    out.flush()?;
    let outcome = report_failures(&found);
    if found.notes.is_empty() || !(args.json || args.csv) {
        say(summary(&found, &inputs));
    }
    outcome
}

pub fn report_failures(found: &Catalogue) -> Outcome {
    found.failures.iter().for_each(|(path, error)| crate::terminal::failed(path, error));
    if found.failures.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

fn row(note: &Record) -> [String; 8] {
    let author = &note.metadata.authors.current;
    let remarks = [(note.duplicate_of.is_some(), "duplicate"), (!note.gifs.is_empty(), "gif")];
    [
        author.display_name(),
        author.id.clone(),
        note.modified()[..16].replace('T', " "),
        format!("{:.1} s", note.metadata.seconds()),
        note.folder.clone(),
        note.stickers.iter().map(|sticker| sticker.name()).collect::<Vec<_>>().join(","),
        remarks.iter().filter(|(applies, _)| *applies).map(|(_, remark)| *remark).collect::<Vec<_>>().join(","),
        note.path.display().to_string(),
    ]
}

#[expect(clippy::ptr_arg, reason = "it is mapped over paths")]
fn gif_row(path: &PathBuf) -> [String; 8] {
    ["", "", "", "", "gif", "", "no note", &path.to_string_lossy()].map(Into::into)
}

fn summary(found: &Catalogue, inputs: &Inputs) -> String {
    if found.notes.is_empty() && found.left_out == 0 {
        let places: Vec<_> = inputs.paths.iter().chain(&inputs.list).map(|path| path.to_string_lossy()).collect();
        return format!(
            "no notes were found in {}, at any depth (other files seen: {}); a card keeps them under \
             private/ds/app/4B47554A, 4B475545 or 4B475556, and a save under ugo; `parapara recover` finds deleted ones",
            places.join(", "),
            found.other_files
        );
    }
    let duplicates = found.notes.iter().filter(|note| note.duplicate_of.is_some()).count();
    let extras = [(duplicates, "marked as duplicate"), (found.left_out, "left out by the filters")];
    let extras = extras.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!(", {count} {what}"));
    let count = found.notes.len();
    format!("{count} note{}{}", if count == 1 { "" } else { "s" }, extras.collect::<String>())
}
