//! Files that were in a folder before a container was unpacked into it. `pack` cannot tell them from new members, so
//! `unpack` names them and keeps a list.

use std::path::Path;

use parapara_core::{Error, Result, limits};
use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

use super::STORED_FOLDER;
use crate::input::{Blob, is_litter, resolved};
use crate::output::{Sources, StagedFolder};
use crate::text::{counted, slashed};
use crate::{Input, json};

/// Kept streams end in `.bin`, so none has this name.
const NAME: &str = "leftovers.json";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct List {
    version: u32,
    files: Vec<String>,
}

/// Adds the list to `staged`, which is to be merged into `folder`, and gives the warning.
pub(super) fn record(staged: &StagedFolder, folder: &Path, input: &Input) -> Result<Option<Error>> {
    if !input.format().handler().has_members() || !folder.is_dir() {
        return Ok(None);
    }
    let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    let entries = entries.filter_entry(|entry| !is_litter(entry.file_name()) && entry.file_name() != STORED_FOLDER);
    let files: Vec<_> = (entries.flatten().filter(|entry| !entry.file_type().is_dir()))
        .filter_map(|entry| Some(entry.path().strip_prefix(folder).ok()?.to_owned()))
        .filter(|name| !staged.stage().join(name).exists())
        .take(limits::LEFTOVER_FILES.most as usize)
        .map(|name| slashed(&name))
        .collect();
    let warning = named(&files).map(|files| {
        Error::request(format!("it also holds {files} from before, which pack may add"))
            .advising("delete what does not belong, or unpack into a new folder")
            .within(folder.display())
    });
    let name = Path::new(STORED_FOLDER).join(NAME);
    if warning.is_some() || folder.join(&name).exists() {
        let text = json::readable(&json::to_value(&List { version: VERSION, files })?);
        staged.file(name, |out| Ok(out.write_all(text.as_bytes())?))?;
    }
    Ok(warning)
}

/// The warning, if files on the list of `folder`, or of the unpacked folder round it, are among those that were packed.
pub(super) fn packed(folder: &Path, sources: &Sources) -> Option<Error> {
    let whole_path = resolved(folder);
    [folder].into_iter().chain(whole_path.ancestors().skip(1)).find_map(|folder| packed_from(folder, sources))
}

fn packed_from(folder: &Path, sources: &Sources) -> Option<Error> {
    let path = Some(folder.join(STORED_FOLDER).join(NAME)).filter(|path| path.is_file())?;
    let read = || json::parse(&crate::text::decode(&Blob::open(&path)?.bytes(limits::TEXT_BYTES)?)?);
    let mut list: List = match read() {
        Ok(list) => list,
        Err(error) => return Some(error.within(path.display())),
    };
    list.files.retain(|name| sources.find(&folder.join(name)).is_some());
    let problem = format!("the result also holds {} from before the folder was unpacked", named(&list.files)?);
    let advice = format!("delete what does not belong, or else {STORED_FOLDER}/{NAME}");
    Some(Error::request(problem).advising(advice).within(folder.display()))
}

fn named(files: &[String]) -> Option<String> {
    let (first, others) = files.split_first()?;
    Some(if others.is_empty() { first.clone() } else { format!("{first} and {}", counted(others.len(), "other file")) })
}
