//! Pictures in Hatena's formats.

use parapara_core::{Result, Within, limits};
use parapara_flipnote::hatena::{Image, ImageKind};
use parapara_media::import;

use super::{Imported, Job};

pub(super) fn picture(job: &Job<'_>, kind: ImageKind) -> Result<Imported> {
    let path = job.only_input()?;
    let picture = job
        .workspace
        .open_blob(path)
        .and_then(|blob| import::picture(&blob.bytes(limits::IMPORTED_BYTES)?))
        .within(path.display())?;
    let encoded = limits::GRAPHICS_BYTES
        .check(picture.pixels.len() as u64)
        .and_then(|()| Image::encode(kind, picture.width, &picture.pixels));
    let bytes = encoded.within(path.display())?;
    Ok(Imported {
        files: vec![job.write(&bytes)?],
        remarks: vec![format!(
            "the file does not state its size; the page must give {}x{}",
            picture.width, picture.height
        )],
    })
}
