//! Making and changing Flipnotes.

mod authorship;
mod create;
mod drawing;
mod edit;
mod finish;
mod output_name;
mod parts;
mod port;
mod repair;
mod settings;
mod sound;
mod source;
mod splice;

use std::path::Path;

use parapara_core::{Error, Result, Within, limits};
use parapara_flipnote::{PrivateKey, PublicKey, kwz, ppm};

use crate::input::Blob;
#[doc(hidden)]
pub use authorship::parse_id;
pub use authorship::{Authorship, parse_date};
pub use create::{CreateOptions, create};
pub use drawing::{Colours, Look};
pub use edit::{EditOptions, edit};
pub(crate) use edit::{Edited, edit_note};
pub use finish::Finish;
#[doc(hidden)]
pub use output_name::check_note_name;
pub use parapara_flipnote::Ink;
pub(crate) use parapara_flipnote::{AnyDraft as Editable, AnyFrame as Page};
pub(crate) use port::{to_dsi, to_three_ds};
pub(crate) use repair::pointing_to_repair;
pub(crate) use repair::salvaged;
pub use repair::{RepairOptions, Repaired, open_damaged, repair};
pub use settings::{Music, Settings};
pub(crate) use source::{Sampler, pictures_in};

/// Reads a key that can sign a note from a PEM or DER file.
pub fn read_private_key(path: &Path) -> Result<PrivateKey> {
    read_key(path, |file| {
        let key = PrivateKey::from_bytes(file)?;
        let bits = key.public_key().bits();
        let wrong =
            |_| Error::request("the key has the wrong size").expected("1024 bits for a DSi or 2048 for a 3DS", bits);
        ppm::Draft::check_key(&key).or_else(|_| kwz::Draft::check_key(&key)).map_err(wrong).map(|()| key)
    })
}

/// Reads a verifying key from a PEM or DER file, which may hold the private key too.
pub fn read_public_key(path: &Path) -> Result<PublicKey> {
    read_key(path, PublicKey::from_bytes)
}

fn read_key<T>(path: &Path, parse: fn(&[u8]) -> Result<T>) -> Result<T> {
    Blob::open(path).and_then(|blob| parse(&blob.bytes(limits::TEXT_BYTES)?)).within(path.display())
}
