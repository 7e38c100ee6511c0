//! The RSA signatures that consoles put on notes.

use base64ct::{Base64, Encoding};
use parapara_core::{Error, Result};
use rsa::BoxedUint;
use rsa::pkcs1::{DecodeRsaPrivateKey, DecodeRsaPublicKey};
use rsa::pkcs8::{DecodePrivateKey, DecodePublicKey};
use rsa::traits::PublicKeyParts;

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
    /// Reads a key file: PEM or DER, holding an RSA public key (SPKI or PKCS #1) or a private key.
    pub fn from_bytes(file: &[u8]) -> Result<Self> {
        let der = to_der(file)?;
        let key = public_from_der(&der).or_else(|| private_from_der(&der).map(|key| key.to_public_key()));
        key.map(Self).ok_or_else(|| not_a_key("SPKI, PKCS #1 or PKCS #8"))
    }

    /// The size of the key. A DSi's has 1024 bits, and a 3DS's 2048.
    pub fn bits(&self) -> usize {
        self.0.n().bit_width() as usize
    }

    pub(crate) fn from_modulus(modulus: &[u8]) -> Result<Self> {
        rsa::PublicKey::new(BoxedUint::from_be_slice_vartime(modulus), BoxedUint::from(65537_u32))
            .map(Self)
            .map_err(|error| Error::malformed(format!("not an RSA public key: {error}")))
    }
}

/// A key that signs notes. parapara comes with none.
#[derive(Debug, Clone)]
pub struct PrivateKey(pub(crate) rsa::PrivateKey);

impl PrivateKey {
    /// Reads a key file: PEM or DER, holding an RSA private key (PKCS #1 or PKCS #8) with no passphrase.
    pub fn from_bytes(file: &[u8]) -> Result<Self> {
        let der = to_der(file)?;
        private_from_der(&der).map(Self).ok_or_else(|| match public_from_der(&der) {
            Some(_) => Error::request("this is a public key, and signing needs the private one"),
            None => not_a_key("PKCS #1 or PKCS #8"),
        })
    }

    /// The key that verifies this one's signatures.
    pub fn public_key(&self) -> PublicKey {
        PublicKey(self.0.to_public_key())
    }

    /// Fails unless its signatures have the `size` in bytes of those of `console`.
    pub(crate) fn check_size(&self, size: usize, console: &str) -> Result<()> {
        let bits = self.public_key().bits();
        let wrong = || Error::request(format!("the key has the wrong size for a {console} note"));
        (bits == 8 * size).then_some(()).ok_or_else(|| wrong().expected(format_args!("{} bits", 8 * size), bits))
    }
}

fn not_a_key(forms: &str) -> Error {
    Error::malformed(format!("not an RSA key in PEM or DER form ({forms})"))
}

fn private_from_der(der: &[u8]) -> Option<rsa::PrivateKey> {
    rsa::PrivateKey::from_pkcs8_der(der).ok().or_else(|| rsa::PrivateKey::from_pkcs1_der(der).ok())
}

fn public_from_der(der: &[u8]) -> Option<rsa::PublicKey> {
    rsa::PublicKey::from_public_key_der(der).ok().or_else(|| rsa::PublicKey::from_pkcs1_der(der).ok())
}

/// The first key of a PEM file, however an editor has wrapped or encoded it; any other file as it is.
fn to_der(file: &[u8]) -> Result<Vec<u8>> {
    // PEM is ASCII, so this undoes UTF-16 of either order and drops byte-order marks.
    let text: String = file.iter().filter(|byte| byte.is_ascii_graphic()).map(|&byte| char::from(byte)).collect();
    let mut blocks = text.split("-----BEGIN").filter_map(|block| block.split_once("-----"));
    let Some((label, rest)) = blocks.find(|(label, _)| label.ends_with("KEY")) else { return Ok(file.to_vec()) };
    if label.starts_with("ENCRYPTED") || rest.starts_with("Proc-Type") {
        return Err(Error::unsupported("the key has a passphrase; `openssl rsa -in KEY -out PLAIN` removes it"));
    }
    let damaged = || Error::malformed("the PEM text is damaged or cut short");
    let (base64, _) = rest.split_once("-----END").ok_or_else(damaged)?;
    Base64::decode_vec(base64).map_err(|_| damaged())
}
