//! Making and changing Flipnotes.

mod authorship;
mod create;
mod edit;
mod output_name;
mod repair;
mod settings;
mod sound;
mod splice;

use std::path::Path;

use parapara_core::{Error, Result, Within, limits};
use parapara_flipnote::{AnyDraft, PrivateKey, PublicKey, kwz, ppm};

use crate::model::Workspace;
pub use authorship::{Authorship, parse_date};
pub use create::{CreateOptions, Created};
pub use edit::EditOptions;
pub use repair::{RepairOptions, Repaired};
pub use settings::{Music, Settings};

impl Workspace {
    /// Reads a key that can sign a note from a PEM or DER file.
    pub fn read_private_key(&self, path: &Path) -> Result<PrivateKey> {
        self.read_key(path, |file| {
            let key = PrivateKey::from_bytes(file)?;
            let bits = key.public_key().bits();
            let wrong = |_| {
                Error::request("the key has the wrong size").expected("1024 bits for a DSi or 2048 for a 3DS", bits)
            };
            ppm::Draft::check_key(&key).or_else(|_| kwz::Draft::check_key(&key)).map_err(wrong).map(|()| key)
        })
    }

    /// Reads a verifying key from a PEM or DER file, which may hold the private key too.
    pub fn read_public_key(&self, path: &Path) -> Result<PublicKey> {
        self.read_key(path, PublicKey::from_bytes)
    }

    fn read_key<T>(&self, path: &Path, parse: fn(&[u8]) -> Result<T>) -> Result<T> {
        self.files.open(path).and_then(|blob| parse(&blob.bytes(limits::TEXT_BYTES)?)).within(path.display())
    }
}
