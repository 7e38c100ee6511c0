//! The pictures of a folder, in natural order: `2.png` before `10.png`.

use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within};

use super::{PictureSource, head_of, is_drawable};
use crate::model::Workspace;
use crate::text::{is_junk, natural_key};

/// A file with one of these extensions is meant as a frame. If it cannot be read, that is an error, since skipping it
/// would lose a frame unnoticed.
const PICTURE_EXTENSIONS: [&str; 7] = ["apng", "bmp", "gif", "jpeg", "jpg", "png", "webp"];

/// The pictures directly in `folder`. Junk and subfolders are skipped silently, and other files with a warning.
pub(crate) fn pictures_in(workspace: &Workspace, folder: &Path, warn: &dyn Fn(&Error)) -> Result<Vec<PictureSource>> {
    let entries = workspace.files.list(folder).within(folder.display())?;
    let mut paths: Vec<PathBuf> = entries.into_iter().map(|entry| folder.join(entry.name)).collect();
    paths.retain(|path| !path.file_name().is_some_and(is_junk));
    paths.sort_by_cached_key(|path| (natural_key(path.file_stem().unwrap_or_default()), path.clone()));
    let mut pictures = Vec::new();
    for path in paths.into_iter().filter(|path| !workspace.files.is_folder(path)) {
        let extension = path.extension().unwrap_or_default();
        let named_as_picture = PICTURE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
        match head_of(workspace, &path) {
            Ok(head) if is_drawable(&head) => pictures.push(PictureSource::picture(workspace, path, &head)),
            _ if !named_as_picture => warn(
                &Error::unsupported("passed over: not a PNG, JPEG, BMP, GIF or WebP picture").within(path.display()),
            ),
            Ok(_) => return Err(Error::malformed("named like a picture, but it is none")).within(path.display()),
            Err(error) => return Err(error).within(path.display()),
        }
    }
    if pictures.is_empty() {
        return Err(Error::request("the folder holds no PNG, JPEG, BMP, GIF or WebP picture")).within(folder.display());
    }
    Ok(pictures)
}
