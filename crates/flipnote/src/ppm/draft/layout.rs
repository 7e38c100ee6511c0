//! What a file holds beyond its meaning. Each part says what content it belongs to, and is used only for that.

use std::collections::HashMap;

use crate::layout_file::fingerprint;
use crate::ppm::encode::Coding;
use crate::ppm::{Frame, Layer};

pub(super) const BLANK_LAYERS: &[Layer; 2] = &[Layer::BLANK; 2];

#[derive(Debug, Clone, Default)]
pub(super) struct Layout {
    pub frames: Vec<StoredFrame>,
    /// The bytes that no frame uses, each run with its offset.
    pub gaps: Vec<(usize, Vec<u8>)>,
    /// The end of a table that is longer than the note.
    pub spare_table: Vec<u8>,
    pub animation_padding: u32,
    pub flag_padding: Vec<u8>,
    pub sound_padding: [u8; 14],
    /// The sum of the tracks for which the header's sound size holds, though that may differ.
    pub track_total: usize,
    /// If the header's thumbnail is not the one that we make, the fingerprint of the one that it stands in for.
    pub thumbnail_of: Option<u64>,
    /// The SHA-1 of everything before the signature.
    pub signed_digest: [u8; 20],
    /// The signature and all that follows it.
    pub ending: Vec<u8>,
}

#[derive(Debug, Clone)]
pub(super) struct StoredFrame {
    /// The fingerprint of its layers.
    pub content: u64,
    pub coding: Coding,
    pub offset: usize,
    pub size: usize,
    pub unknown_effect_bits: u8,
}

pub(super) fn content_of(layers: &[Layer; 2]) -> u64 {
    fingerprint(layers.iter().map(|layer| fingerprint(layer.rows.as_flattened().iter().copied())))
}

impl Layout {
    /// Encodes frames one by one: as they were stored if they, and what they rest on, are unchanged.
    pub fn encode<'a>(&'a self, frames: &'a [Frame]) -> impl Iterator<Item = Vec<u8>> + 'a {
        // A stored frame's content, and that of the frame before if it rests on one.
        let need = |index: usize| {
            let stored = self.frames.get(index)?;
            let before = index.checked_sub(1).filter(|_| !stored.coding.is_key());
            Some((stored.content, before.map(|before| self.frames[before].content)))
        };
        let movable = (0..self.frames.len()).filter(|&index| index > 0 || self.frames[0].coding.is_key());
        let moved: HashMap<_, _> = movable.filter_map(|index| Some((need(index)?, index))).collect();
        let mut content_before = None;
        frames.iter().enumerate().map(move |(index, frame)| {
            let before = index.checked_sub(1).map(|before| &frames[before].layers);
            let content = if self.frames.is_empty() { 0 } else { content_of(&frame.layers) };
            let offers = [(content, content_before.replace(content)), (content, None)];
            let in_place = need(index).filter(|need| offers.contains(need)).map(|_| index);
            let write = |coding: &Coding| coding.write(frame, before.unwrap_or(BLANK_LAYERS));
            match in_place.or_else(|| offers.iter().find_map(|offer| moved.get(offer).copied())) {
                Some(stored) => write(&self.frames[stored].coding),
                None => write(&Coding::smallest(frame, before)),
            }
        })
    }

    /// The size of the frames as they were stored, gaps included.
    pub fn area_size(&self) -> usize {
        let frames = self.frames.iter().map(|frame| frame.offset.saturating_add(frame.size));
        frames.chain(self.gaps.iter().map(|(offset, gap)| offset.saturating_add(gap.len()))).max().unwrap_or(0)
    }

    /// The frames in their old places among the old gaps, if they all still fit there.
    pub fn arrange(&self, encoded: &[Vec<u8>]) -> Option<Vec<u8>> {
        if !encoded.iter().map(Vec::len).eq(self.frames.iter().map(|frame| frame.size)) {
            return None;
        }
        let frames = || self.frames.iter().map(|frame| frame.offset).zip(encoded);
        let pieces = || self.gaps.iter().map(|(offset, gap)| (*offset, gap)).chain(frames());
        // A layout file could claim any offset.
        if self.area_size() > pieces().map(|(_, bytes)| bytes.len()).sum() {
            return None;
        }
        let mut area = vec![0; self.area_size()];
        pieces().for_each(|(offset, bytes)| area[offset..][..bytes.len()].copy_from_slice(bytes));
        // Frames that shared their bytes may have come to differ.
        frames().all(|(offset, bytes)| area[offset..].starts_with(bytes)).then_some(area)
    }
}
