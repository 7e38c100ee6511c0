//! `parapara card list`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::card::{Catalogue, Condition, Record, SortKey};
use crate::{Inputs, Workspace};

use super::card_report;
use super::filter_flags::FilterFlags;
use super::flags::InputFlags;
use super::listing::{ErrorLine, Line, fields_of, print_json};
use super::table::{print_csv, print_table, to_the_minute};
use super::terminal::counted;
use super::{Failure, Outcome};

/// List the notes in a folder, save or card image
#[derive(clap::Args)]
#[group(id = "list")]
#[command(after_help = "\
Examples:
  parapara card list CARD --author mika --sort date
  parapara card list CARD --verify                     With signatures and hashes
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

    /// Read each note whole, to show its signature's state and its SHA-256; JSON and CSV always have them
    #[arg(long)]
    verify: bool,

    /// Order by author, id, date, length, folder or path; several, such as author,date, break ties
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    sort: Vec<SortKey>,

    /// Turn the order round
    #[arg(long)]
    reverse: bool,

    #[command(flatten)]
    filter: FilterFlags,
}

const CSV_COLUMNS: [&str; 25] = [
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
    "root_author",
    "root_id",
    "parent_author",
    "parent_id",
    "sha256",
    "signature",
    "differs_from",
    "condition",
];

impl Args {
    /// Reads the notes, and puts them in order.
    pub(super) fn list(self, workspace: &Workspace) -> Result<(Inputs, Catalogue), Failure> {
        let (inputs, filter) = (Inputs::from(self.inputs), self.filter.load()?);
        let is_verified = self.json || self.csv || self.verify;
        let catalogue = if is_verified { Workspace::verified_catalogue } else { Workspace::catalogue };
        let mut found = catalogue(workspace, &inputs, &filter);
        found.sort(&self.sort);
        if self.reverse {
            found.notes.reverse();
        }
        // A GIF has no author or date to filter by, so lone GIFs are listed only if there is no filter.
        found.lone_gifs.retain(|_| filter.is_empty());
        Ok((inputs, found))
    }
}

pub fn run(args: Args) -> Outcome {
    let Args { json, csv, verify, .. } = args;
    let (inputs, found) = args.list(&Workspace::on_disk())?;
    let (is_table, gifs) = (!(json || csv), &found.lone_gifs);
    let mut gif_lines = gifs.iter().map(|path| Line::new(path, "gif", Default::default()));
    let mut out = BufWriter::new(io::stdout().lock());
    if json {
        found.notes.iter().try_for_each(|note| print_json(&mut out, note))?;
        gif_lines.try_for_each(|line| print_json(&mut out, &line))?;
        found.failures.iter().try_for_each(|(path, error)| print_json(&mut out, &ErrorLine::new(path, error)))?;
    } else if csv {
        print_csv(
            &mut out,
            &CSV_COLUMNS,
            found.notes.iter().map(fields_of).chain(gif_lines.map(|line| fields_of(&line))),
        )?;
    } else if !found.notes.is_empty() || !gifs.is_empty() {
        let headings =
            ["Author", "ID", "Saved", "Length", "Folder", "Stickers", "Also", "Signature", "SHA-256", "File"];
        let rows = found.notes.iter().map(|note| row(note, verify));
        print_table(&mut out, headings, &[3], rows.chain(gifs.iter().map(gif_row)))?;
    }
    out.flush()?;
    card_report::conclude(&found, &inputs, is_table.then(|| summary(&found)))
}

fn row(note: &Record, is_verified: bool) -> [String; 10] {
    let author = &note.metadata.authors.current;
    let remarks = [
        note.duplicate_of.as_ref().map(|_| "duplicate"),
        note.condition.map(|_| "differs"),
        note.condition.map(Condition::name),
        note.gifs.first().map(|_| "gif"),
    ];
    [
        author.display_name(),
        author.id.clone(),
        to_the_minute(&note.modified()),
        format!("{:.1} s", note.metadata.seconds()),
        note.folder.clone(),
        note.stickers.iter().map(|sticker| sticker.name()).collect::<Vec<_>>().join(","),
        remarks.into_iter().flatten().collect::<Vec<_>>().join(","),
        note.signature.filter(|_| is_verified).map_or("", |signature| signature.name()).into(),
        note.sha256.clone().filter(|_| is_verified).unwrap_or_default(),
        note.path.display().to_string(),
    ]
}

#[expect(clippy::ptr_arg, reason = "it is mapped over paths")]
fn gif_row(path: &PathBuf) -> [String; 10] {
    ["", "", "", "", "gif", "", "no note", "", "", &path.to_string_lossy()].map(Into::into)
}

fn summary(found: &Catalogue) -> String {
    let count = |test: fn(&Record) -> bool| found.notes.iter().filter(|note| test(note)).count();
    let extras = [
        (count(|note| note.duplicate_of.is_some()), "marked as duplicate"),
        (count(|note| !note.differs_from.is_empty()), "differing from another copy"),
        (found.left_out, "left out by the filters"),
    ];
    let extras = extras.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!(", {count} {what}"));
    counted(found.notes.len(), "note") + &extras.collect::<String>()
}
