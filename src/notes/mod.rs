//! Making and changing Flipnotes.

mod finish;
mod repair;

use std::path::Path;

use parapara_core::{Result, Within, limits};
use parapara_flipnote::{PrivateKey, PublicKey};

use crate::input::Blob;
pub use finish::Finish;
pub use repair::{RepairOptions, Repaired, repair};

/// Reads a signing key from a PEM or DER file.
pub fn read_private_key(path: &Path) -> Result<PrivateKey> {
    read_key(path, PrivateKey::from_bytes)
}

/// Reads a verifying key from a PEM or DER file, which may hold the private key too.
pub fn read_public_key(path: &Path) -> Result<PublicKey> {
    read_key(path, PublicKey::from_bytes)
}

fn read_key<T>(path: &Path, parse: fn(&[u8]) -> Result<T>) -> Result<T> {
    Blob::open(path).and_then(|blob| parse(&blob.bytes(limits::TEXT_BYTES)?)).within(path.display())
}
