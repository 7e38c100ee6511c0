//! Files that were in a folder before a container was unpacked into it. `pack` cannot tell them from new members, so
//! `unpack` names them and keeps a list.

use std::path::Path;

use parapara_core::{Error, Result, limits};
use serde::{Deserialize, Serialize};

use crate::model::{Input, STORED_FOLDER, Workspace};
use crate::storage::{Folder, Sources, StagedFolder, files_under, writing};
use crate::text::{counted, encoding, is_junk, json, slashed};

/// The list's name in the folder of kept streams. Those end in `.bin`, so none has this name.
const NAME: &str = "leftovers.json";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct List {
    version: u32,
    files: Vec<String>,
}

/// Lists the files of `folder` that `staged` will not replace, and adds that list to `staged`, which is about to be
/// merged into `folder`. Gives a warning if there are any.
pub(super) fn record(
    workspace: &Workspace,
    staged: &dyn StagedFolder,
    folder: &Path,
    input: &Input,
) -> Result<Option<Error>> {
    if !input.format().handler().has_members() || !workspace.files.is_folder(folder) {
        return Ok(None);
    }
    let is_wanted = |path: &Path| path.file_name().is_some_and(|name| !is_junk(name) && name != STORED_FOLDER);
    let files: Vec<_> = files_under(&workspace.files, folder, is_wanted)
        .into_iter()
        .filter_map(|path| Some(path.strip_prefix(folder).ok()?.to_owned()))
        .filter(|name| !staged.has(name))
        .take(limits::LEFTOVER_FILES.most as usize)
        .map(|name| slashed(&name))
        .collect();
    let warning = named(&files).map(|files| {
        Error::request(format!("it also holds {files} from before, which pack may add"))
            .advising("delete what does not belong, or unpack into a new folder")
            .within(folder.display())
    });
    let name = Path::new(STORED_FOLDER).join(NAME);
    if warning.is_some() || workspace.files.exists(&folder.join(&name)) {
        let text = json::readable(&List { version: VERSION, files })?;
        staged.file(&name, writing(text.as_bytes()))?;
    }
    Ok(warning)
}

/// A warning if any listed leftovers were among the `sources` that have been packed. The list is that of `folder`, or
/// of an unpacked folder above it.
pub(super) fn packed(workspace: &Workspace, folder: &Path, sources: &Sources) -> Option<Error> {
    let whole_path = workspace.files.resolved(folder);
    [folder]
        .into_iter()
        .chain(whole_path.ancestors().skip(1))
        .find_map(|folder| packed_from(&*workspace.files, folder, sources))
}

fn packed_from(files: &dyn Folder, folder: &Path, sources: &Sources) -> Option<Error> {
    let path = Some(folder.join(STORED_FOLDER).join(NAME)).filter(|path| files.is_file(path))?;
    let read = || json::parse(&encoding::decode(&files.open(&path)?.bytes(limits::TEXT_BYTES)?)?);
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
