//! A picture to import, with its palette indices if the file has any.

use std::path::Path;

use parapara_core::{Error, Picture, Result, Within, limits};
use parapara_media::import::{self, Bitmap};
use parapara_nitro::graphics::import::{Artwork, Edited};

use crate::model::Workspace;

pub(crate) struct Still {
    pub bitmap: Bitmap,
    pub indexed: Option<Picture>,
}

impl From<Bitmap> for Still {
    fn from(bitmap: Bitmap) -> Self {
        Self { bitmap, indexed: None }
    }
}

impl Still {
    pub fn open(workspace: &Workspace, path: &Path, warn: &dyn Fn(&Error)) -> Result<Self> {
        let about_it = |warning: &Error| warn(&warning.clone().within(path.display()));
        let read = || Self::decode(&workspace.open_blob(path)?.bytes(limits::IMPORTED_BYTES)?, &about_it);
        read().within(path.display())
    }

    pub fn decode(data: &[u8], warn: &dyn Fn(&Error)) -> Result<Self> {
        let (bitmap, duration) = import::frames(data)?.next().ok_or_else(|| Error::malformed("no picture"))??;
        if duration.is_some() {
            warn(&Error::request("only the first frame is used"));
        }
        let indexed = import::indexed(data).filter(|own| (own.width, own.height) == (bitmap.width, bitmap.height));
        Ok(Self { bitmap, indexed })
    }

    /// Fails unless it has the size of the picture that was exported.
    pub fn check_size(&self, width: usize, height: usize) -> Result<()> {
        let fits = (self.bitmap.width, self.bitmap.height) == (width, height);
        if fits { Ok(()) } else { Err(self.edited().wrong_size(width, height)) }
    }

    /// The rectangle `area`, at `place` on a clear canvas of this size; `None` if it is not all inside.
    pub fn part(&self, [left, top, width, height]: [usize; 4], place: [usize; 2], size: [usize; 2]) -> Option<Self> {
        (left + width <= self.bitmap.width && top + height <= self.bitmap.height).then_some(())?;
        let rows =
            (0..height).map(|row| ((top + row) * self.bitmap.width + left, (place[1] + row) * size[0] + place[0]));
        let (mut pixels, mut indices) = (vec![[0; 4]; size[0] * size[1]], vec![0; size[0] * size[1]]);
        for (from, to) in rows {
            pixels[to..to + width].copy_from_slice(&self.bitmap.pixels[from..from + width]);
            self.indexed
                .iter()
                .for_each(|own| indices[to..to + width].copy_from_slice(&own.pixels[from..from + width]));
        }
        let [width, height] = size;
        let indexed =
            self.indexed.as_ref().map(|own| Picture { width, height, pixels: indices, palette: own.palette.clone() });
        Some(Self { bitmap: Bitmap { width, height, pixels }, indexed })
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
