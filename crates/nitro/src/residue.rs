//! The bytes of a file that its fields do not account for.

use std::collections::BTreeMap;

use parapara_core::{Error, Result};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// Bytes that are written in hexadecimal where they are text.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Hex(pub Vec<u8>);

impl Hex {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Serialize for Hex {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&base16ct::lower::encode_string(&self.0))
    }
}

impl<'de> Deserialize<'de> for Hex {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let digits = String::deserialize(deserializer)?.replace(char::is_whitespace, "");
        base16ct::mixed::decode_vec(digits)
            .map(Self)
            .map_err(|_| de::Error::custom("expected pairs of hexadecimal digits"))
    }
}

/// Where a file differs from what its fields give: a stale checksum, dirty padding, a tool's own order. It is empty
/// for an ordinary file, and counts only while the fields are unchanged, since it could otherwise undo an edit.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Residue {
    /// The fingerprint of what the fields gave.
    of: Hex,
    size: usize,
    bytes: BTreeMap<usize, Hex>,
}

impl Residue {
    /// Whether the fields account for every byte.
    pub fn is_empty(&self) -> bool {
        self.of.is_empty()
    }

    /// What turns `rebuilt` into `original`.
    pub(crate) fn between(rebuilt: &[u8], original: &[u8]) -> Self {
        /// Runs that are nearer than this take less room as one.
        const JOINED: usize = 8;
        if rebuilt == original {
            return Self::default();
        }
        let mut runs: Vec<std::ops::Range<usize>> = Vec::new();
        for offset in (0..original.len()).filter(|&offset| rebuilt.get(offset) != original.get(offset)) {
            match runs.last_mut() {
                Some(run) if offset < run.end + JOINED => run.end = offset + 1,
                _ => runs.push(offset..offset + 1),
            }
        }
        let bytes = runs.into_iter().map(|run| (run.start, Hex(original[run].to_vec()))).collect();
        Self { of: fingerprint(rebuilt), size: original.len(), bytes }
    }

    pub(crate) fn apply(&self, mut rebuilt: Vec<u8>) -> Result<Vec<u8>> {
        if self.is_empty() || self.of != fingerprint(&rebuilt) {
            return Ok(rebuilt);
        }
        for (&offset, Hex(run)) in &self.bytes {
            if offset > rebuilt.len() {
                return Err(Error::request("residue: a run of bytes lies past the end"));
            }
            rebuilt.splice(offset..rebuilt.len().min(offset + run.len()), run.iter().copied());
        }
        rebuilt.truncate(self.size);
        Ok(rebuilt)
    }
}

/// FNV-1a. Unpacked folders hold it, so it can never change.
pub(crate) fn fingerprint(bytes: &[u8]) -> Hex {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    Hex(bytes.iter().fold(0xCBF2_9CE4_8422_2325, mix).to_be_bytes().into())
}

#[test]
fn it_restores_the_original_only_while_nothing_is_edited() {
    for original in [&b"aXc"[..], b"abcdefg", b"", b"abcd"] {
        let residue = Residue::between(b"abcd", original);
        assert_eq!(residue.apply(b"abcd".into()).unwrap(), original);
        assert_eq!(residue.apply(b"abce".into()).unwrap(), b"abce");
    }
}
