//! Zip, tar and 7z archives, which every command treats as folders that cannot be changed.

use parapara_core::{Error, Result};
use serde::Serialize;

use crate::bundle::Layout;
use crate::model::{CheckOptions, Description, FormatEntry, Handler, Input, Kind, Member, Packing, Report};
use crate::storage::{Blob, Sink};

/// The extensions of documents and programs that are zips inside.
const OTHER_ZIPS: [&str; 14] =
    ["aab", "apk", "docx", "epub", "ipa", "jar", "kra", "odg", "odp", "ods", "odt", "ora", "pptx", "xlsx"];

pub(super) const ZIP: FormatEntry = FormatEntry {
    name: "zip",
    title: "zip archive",
    extensions: &["zip"],
    kind: Kind::Bundle(Layout::Zip),
    recognises: |probe| Layout::Zip.recognises(probe.head, probe.blob) && !OTHER_ZIPS.contains(&probe.extension),
    handler: &Bundles,
};

pub(super) const TAR: FormatEntry = FormatEntry {
    name: "tar",
    title: "tar archive",
    extensions: &["tar", "tgz", "txz", "tzst", "tbz2"],
    kind: Kind::Bundle(Layout::Tar),
    recognises: |probe| Layout::Tar.recognises(probe.head, probe.blob),
    handler: &Bundles,
};

pub(super) const SEVEN_ZIP: FormatEntry = FormatEntry {
    name: "7z",
    title: "7z archive",
    extensions: &["7z"],
    kind: Kind::Bundle(Layout::SevenZip),
    recognises: |probe| Layout::SevenZip.recognises(probe.head, probe.blob),
    handler: &Bundles,
};

#[derive(Default, Serialize)]
struct Fields {
    /// For a compressed tar. Its members are not counted, because that would take a pass of its own.
    tar_compression: Option<&'static str>,
    files: Option<usize>,
    content_size: Option<u64>,
    guessed_name_encoding: Option<&'static str>,
}

struct Bundles;

impl Handler for Bundles {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        if let Some(name) = input.format().layout().and_then(|layout| layout.compression(&input.blob)) {
            let mut description = Description::new(&Fields { tar_compression: Some(name), ..Fields::default() });
            description.line("Compression", name);
            return Ok(description);
        }
        // The walk that follows reports why the members cannot be listed.
        let Some(Ok(index)) = input.index() else { return Ok(Description::new(&Fields::default())) };
        let size = index.listing().fold(0, |sum, (_, size)| size.saturating_add(sum));
        let mut description = Description::new(&Fields {
            tar_compression: None,
            files: Some(index.len()),
            content_size: Some(size),
            guessed_name_encoding: index.guessed_encoding,
        });
        description.line("Files", format_args!("{}, with {size} bytes", index.len()));
        index.guessed_encoding.inspect(|name| description.line("Names", format_args!("guessed to be in {name}")));
        Ok(description)
    }

    /// The walk that follows reads each member, and reports damage where it meets it.
    fn check(&self, _: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Report::default())
    }

    fn has_members(&self) -> bool {
        true
    }

    fn replace_members(
        &self,
        input: &Input,
        _: &[(Member, Blob)],
        _: &mut dyn Sink,
        _: &dyn Fn(&Error),
    ) -> Result<bool> {
        Err(read_only(input.format().title()))
    }

    fn pack(&self, folder: &Packing<'_>, _: &mut dyn Sink) -> Result<()> {
        Err(read_only(folder.format().title()))
    }
}

fn read_only(title: &str) -> Error {
    Error::unsupported(format!("parapara reads a {title}, and never writes one"))
        .advising("name an output with the extension of the file that is inside")
}
