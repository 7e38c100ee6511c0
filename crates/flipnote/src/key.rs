//! The RSA signatures that consoles put on notes.

use parapara_core::{Error, Result};
use rsa::BoxedUint;

/// What a note's signature says. A valid one proves that the file is intact, not that a console made it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Signature {
    /// It matches the content.
    Valid,
    /// It does not match: the note was changed, or signed with another key.
    Invalid,
    /// There is none, or only zeros.
    Absent,
}

impl Signature {
    /// `valid`, `invalid` or `absent`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Absent => "absent",
        }
    }

    /// Judges `stored`, asking `verify` only if there is something to verify.
    pub(crate) fn of(stored: Option<&[u8]>, verify: impl FnOnce(&[u8]) -> bool) -> Self {
        match stored.filter(|bytes| bytes.iter().any(|&byte| byte != 0)) {
            None => Self::Absent,
            Some(bytes) if verify(bytes) => Self::Valid,
            Some(_) => Self::Invalid,
        }
    }
}

/// A key that verifies signatures.
#[derive(Debug, Clone)]
pub struct PublicKey(pub(crate) rsa::PublicKey);

impl PublicKey {
    pub(crate) fn from_modulus(modulus: &[u8]) -> Result<Self> {
        rsa::PublicKey::new(BoxedUint::from_be_slice_vartime(modulus), BoxedUint::from(65537_u32))
            .map(Self)
            .map_err(|error| Error::malformed(format!("not an RSA public key: {error}")))
    }
}
