//! The bytes of a file or member.

use std::path::Path;

use parapara_core::Result;

use super::render::saved_stem;
use super::reply::Reply;
use super::request::Request;
use crate::model::{Input, Workspace, ordinary_picture_extension};

/// Only a PNG, GIF or JPEG picture gets its own media type, so that a browser never runs a user's file as part of our
/// page.
pub(super) fn raw(workspace: &Workspace, request: &Request<'_>, path: &Path) -> Result<Reply> {
    let (input, is_unpacked) = (workspace.open(path).ok(), request.flag("unpacked"));
    let is_plain = |input: &&Input| input.compression().is_none();
    let named_by_content =
        input.as_ref().filter(|input| is_unpacked || (path.extension().is_none() && is_plain(input)));
    let extension = named_by_content.map(|input| input.format().extension());
    let blob = input.filter(|_| is_unpacked).map_or_else(|| workspace.open_blob(path), |input| Ok(input.blob))?;
    let start = request.value("offset")?.unwrap_or(0).min(blob.size());
    let length = request.value("length")?.unwrap_or(u64::MAX).min(blob.size() - start);
    let body = blob.slice(start..start + length, "range")?;
    // Reading fails here, with a message, rather than halfway through the reply.
    if length == blob.size() {
        body.preload()?;
    }
    let reply = Reply::file(ordinary_picture_extension(&body.head(4)?).unwrap_or_default(), body);
    Ok(if request.flag("download") {
        let own = path.extension().map(|extension| extension.to_string_lossy());
        reply.saved_as(&format!("{}.{}", saved_stem(workspace, path), extension.or(own.as_deref()).unwrap_or("bin")))
    } else {
        reply
    })
}
