//! Applying a patch on the page.

use std::path::Path;

use parapara_core::{Error, Result, Within};
use serde::Serialize;

use super::entries::FileEntry;
use super::reply::Reply;
use super::request::Request;
use super::tree::Tree;
use crate::delta;
use crate::model::{Found, Inputs};
use crate::ops::patch::{patched, patched_name};
use crate::storage::locked;

/// The most files that are offered.
const MAX_BASES: usize = 100;

#[derive(Serialize)]
pub(super) struct Bases {
    entries: Vec<FileEntry>,
}

/// The files that `patch` may be for: those of the size that it states, and every ROM.
pub(super) fn bases(tree: &Tree, request: &Request<'_>, patch: &Path) -> Result<Bases> {
    let size = delta::inspect(&tree.workspace.open_blob(patch)?)?.map(|ends| ends.base.size);
    let mut entries = Vec::new();
    for found in tree.workspace.walk(&Inputs::new(tree.roots())) {
        request.cancel.check()?;
        let (path, is_a_game) =
            (found.path(), matches!(&found, Found::Input(input) if input.format().handler().is_whole_game()));
        let own_size = if let Found::Input(input) = &found {
            Some(input.size())
        } else {
            tree.status(path).map(|status| status.size)
        };
        if (is_a_game || (own_size == size && size.is_some())) && path != patch && tree.holds(path) {
            entries.push((own_size != size, FileEntry::new(tree, path, own_size, Some(&found))));
        }
    }
    entries.sort_by_key(|(has_other_size, _)| *has_other_size);
    Ok(Bases { entries: entries.into_iter().take(MAX_BASES).map(|(_, entry)| entry).collect() })
}

/// What the request's `patch` makes of `base`.
pub(super) fn apply(tree: &Tree, request: &Request<'_>, base: &Path) -> Result<Reply> {
    let (patch, warnings) = (tree.resolve(request.required("patch")?)?, std::sync::Mutex::new(Vec::new()));
    let warn = |warning: &Error| locked(&warnings).push(tree.worded(warning));
    let result = patched(&tree.workspace.open_blob(base)?, &tree.workspace.open_blob(&patch)?, &warn);
    let result = result.within(base.file_name().unwrap_or_default().display())?;
    let name = patched_name(base, &patch).to_string_lossy().into_owned();
    Ok(match request.route {
        "/api/patched" => {
            let mut reply = Reply::file("", result).saved_as(&name);
            reply.warnings = locked(&warnings).clone();
            reply
        }
        _ => Reply::json(&Outcome { name, size: result.size(), warnings: locked(&warnings).clone() }),
    })
}

#[derive(Serialize)]
struct Outcome {
    name: String,
    size: u64,
    warnings: Vec<String>,
}
