//! A picture to import, with its palette indices if the file has any.

use std::path::Path;

use parapara_core::{Error, Picture, Result, Within, limits};
use parapara_media::import::{self, Bitmap};
use parapara_nitro::graphics::import::{Artwork, Edited};

use crate::model::Workspace;

pub(super) struct Still {
    pub bitmap: Bitmap,
    indexed: Option<Picture>,
}

impl From<Bitmap> for Still {
    fn from(bitmap: Bitmap) -> Self {
        Self { bitmap, indexed: None }
    }
}

impl Still {
    pub fn open(workspace: &Workspace, path: &Path, warn: &dyn Fn(&Error)) -> Result<Self> {
        let read = || {
            let blob = workspace.open_blob(path)?;
            let data = blob.bytes(limits::IMPORTED_BYTES)?;
            let (bitmap, duration) = import::frames(&data)?.next().ok_or_else(|| Error::malformed("no picture"))??;
            if duration.is_some() {
                warn(&Error::request("only the first frame is used").within(path.display()));
            }
            let indexed = import::indexed(&data).filter(|own| (own.width, own.height) == (bitmap.width, bitmap.height));
            Ok::<_, Error>(Self { bitmap, indexed })
        };
        read().within(path.display())
    }

    pub fn artwork(&self) -> Artwork<'_> {
        let Bitmap { width, height, ref pixels } = self.bitmap;
        Artwork { width, height, pixels, indexed: self.indexed.as_ref() }
    }

    pub fn edited(&self) -> Edited<'_> {
        let Bitmap { width, height, ref pixels } = self.bitmap;
        Edited { width, height, pixels, indices: self.indexed.as_ref().map(|own| &own.pixels[..]) }
    }
}
