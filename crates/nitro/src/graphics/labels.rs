//! The LBAL and TXEU blocks, which follow cells and animations.

use parapara_core::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::framing::{Block, Put};

/// The names in a file. Those of animations go with them one for one; those of cells do not.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Labels {
    /// Each byte is one character, as in Latin-1, since no encoding is declared.
    pub names: Vec<String>,
    /// The word of the TXEU block. For cells it is 1 with 2D mapping.
    pub extra: Option<u32>,
}

impl Labels {
    pub(super) fn read(names: Option<Block<'_>>, extra: Option<Block<'_>>) -> Option<Self> {
        let body = names?.at(0).rest();
        // The count is not stored: offsets go on while they ascend and point into what would be left.
        let mut offsets: Vec<usize> = Vec::new();
        for offset in body.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word) as usize) {
            if offsets.last().map_or(offset != 0, |&last| offset <= last)
                || offset.saturating_add(4 * (offsets.len() + 1)) >= body.len()
            {
                break;
            }
            offsets.push(offset);
        }
        let text = &body[4 * offsets.len()..];
        let ends = offsets.iter().skip(1).copied().chain([text.len()]);
        let name = |(&start, end): (&usize, usize)| {
            text[start..end].iter().take_while(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect()
        };
        Some(Self {
            names: offsets.iter().zip(ends).map(name).collect(),
            extra: extra.and_then(|block| block.at(0).u32("").ok()),
        })
    }

    /// The bodies of both blocks.
    pub(super) fn write(labels: Option<&Self>) -> Result<[Option<Vec<u8>>; 2]> {
        let Some(labels) = labels else { return Ok([None, None]) };
        let (mut table, mut text) = (Vec::new(), Vec::new());
        for name in &labels.names {
            table.put_size(text.len());
            for glyph in name.chars() {
                let byte = u8::try_from(glyph).ok().filter(|&byte| byte != 0);
                text.push(
                    byte.ok_or_else(|| Error::request(format!("the label {name:?} has a character outside Latin-1")))?,
                );
            }
            text.push(0);
        }
        Ok([Some([table, text].concat()), labels.extra.map(|word| word.to_le_bytes().into())])
    }
}
