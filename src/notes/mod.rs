//! Making and changing Flipnotes.

mod authorship;
mod create;
mod drawing;
mod edit;
mod finish;
mod parts;
mod repair;
mod settings;
mod sound;
mod source;
mod splice;

use std::path::Path;

use parapara_core::{Result, Within, limits};
use parapara_flipnote::ppm::Draft;
use parapara_flipnote::{PrivateKey, PublicKey};

use crate::input::Blob;
pub use authorship::{Authorship, parse_date};
pub use create::{CreateOptions, create};
pub use drawing::{Colours, Look};
pub use edit::{EditOptions, edit};
pub(crate) use edit::{Edited, edit_ppm};
pub use finish::Finish;
pub use repair::{RepairOptions, Repaired, repair};
pub use settings::{Music, Settings};
pub(crate) use source::{Sampler, pictures_in};

/// Reads a key that can sign a note from a PEM or DER file.
pub fn read_private_key(path: &Path) -> Result<PrivateKey> {
    read_key(path, |file| PrivateKey::from_bytes(file).and_then(|key| Draft::check_key(&key).map(|()| key)))
}

/// Reads a verifying key from a PEM or DER file, which may hold the private key too.
pub fn read_public_key(path: &Path) -> Result<PublicKey> {
    read_key(path, PublicKey::from_bytes)
}

fn read_key<T>(path: &Path, parse: fn(&[u8]) -> Result<T>) -> Result<T> {
    Blob::open(path).and_then(|blob| parse(&blob.bytes(limits::TEXT_BYTES)?)).within(path.display())
}
