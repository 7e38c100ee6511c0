//! The syntax of a packet: one `raw_data_block` with a `single_channel_element` or a `channel_pair_element`.

use super::{
    SHORT_WINDOWS,
    bits::{Bits, Writer},
    huffman::{self, BOOKS},
    quantise::{Band, Frame},
    switching::Sequence,
};

const SINGLE_CHANNEL_ELEMENT: u32 = 0;
const CHANNEL_PAIR_ELEMENT: u32 = 1;
const END_ELEMENT: u32 = 7;
const BOOK_BITS: u32 = 4;
/// The most bands of one group, which a long window at 32 kHz has.
const MAX_BANDS: usize = 51;

/// Replaces the content of `bits` with the packet of a frame in one or two channels.
pub fn write<'a>(channels: impl ExactSizeIterator<Item = (Sequence, &'a Frame)>, bits: &mut Bits) {
    bits.fill(|out| {
        let is_pair = channels.len() == 2;
        out.put(if is_pair { CHANNEL_PAIR_ELEMENT } else { SINGLE_CHANNEL_ELEMENT }, 3);
        out.put(0, 4); // element_instance_tag
        if is_pair {
            out.put(0, 1); // No common window.
        }
        for (sequence, frame) in channels {
            write_channel(sequence, frame, out);
        }
        out.put(END_ELEMENT, 3);
    });
}

/// Writes an `individual_channel_stream`. Inlining keeps the writer's state in registers.
#[inline(always)]
fn write_channel(sequence: Sequence, frame: &Frame, out: &mut Writer) {
    let all_groups = frame.bands.chunks_exact(frame.bands.len() / frame.groups.len());
    let last_used = all_groups.clone().filter_map(|bands| bands.iter().rposition(|band| band.largest > 0)).max();
    let band_count = last_used.map_or(0, |last| last + 1);
    let groups = all_groups.map(|bands| &bands[..band_count]);
    let length_bits = if sequence == Sequence::Short { 3 } else { 5 };

    let mut books = [[0; MAX_BANDS]; SHORT_WINDOWS];
    for (bands, books) in groups.clone().zip(&mut books) {
        choose_books(bands, &frame.values, (BOOK_BITS + length_bits) as i16, books);
    }
    let coded = groups.zip(&books).flat_map(|(bands, books)| bands.iter().zip(books)).filter(|(_, book)| **book != 0);
    let mut scale = frame.bands.iter().find(|band| band.largest > 0).map_or(0, |band| band.scale);

    out.put(scale as u32, 8); // global_gain
    write_windows(sequence, &frame.groups, band_count, out);
    for books in &books[..frame.groups.len()] {
        write_sections(&books[..band_count], length_bits, out);
    }
    for (band, _) in coded.clone() {
        let step = if band.largest > 0 { band.scale - scale } else { 0 };
        huffman::write_scale_step(step, out);
        scale += step;
    }
    out.put(0, 3); // No pulses, temporal noise shaping or gain control.
    for (band, &book) in coded {
        huffman::write_values(book.into(), &frame.values[band.lines.clone()], out);
    }
}

/// Writes `ics_info`.
#[inline]
fn write_windows(sequence: Sequence, groups: &[usize], band_count: usize, out: &mut Writer) {
    out.put(0, 1); // Reserved.
    out.put(sequence as u32, 2);
    out.put(0, 1); // Sine windows.
    if sequence == Sequence::Short {
        out.put(band_count as u32, 4);
        // A 1 for each window that joins the one before. The first never does, and is left out.
        out.put(groups.iter().fold(0, |joins, windows| joins << windows | ((1 << (windows - 1)) - 1)), 7);
    } else {
        out.put(band_count as u32, 6);
        out.put(0, 1); // No prediction.
    }
}

#[inline]
fn write_sections(books: &[u8], length_bits: u32, out: &mut Writer) {
    let more = (1 << length_bits) - 1;
    for section in books.chunk_by(|a, b| a == b) {
        out.put(section[0].into(), BOOK_BITS);
        let length = section.len() as u32;
        (0..length / more).for_each(|_| out.put(more, length_bits));
        out.put(length % more, length_bits);
    }
}

/// Finds the cheapest codebooks for a group's bands, where each change of codebook costs `section_bits`.
fn choose_books(bands: &[Band], values: &[i16], section_bits: i16, books: &mut [u8]) {
    // For each band and codebook, how much dearer than the best it is to get this far and end in that codebook.
    let mut excesses = [[0; BOOKS]; MAX_BANDS];
    let mut before = [0; BOOKS];
    for (band, excess) in bands.iter().zip(&mut excesses) {
        let costs = huffman::costs(&values[band.lines.clone()], band.largest);
        let totals: [i16; BOOKS] = std::array::from_fn(|book| before[book].min(section_bits) + costs[book]);
        let best = totals.into_iter().fold(i16::MAX, i16::min);
        before = totals.map(|total| total - best);
        *excess = before;
    }
    let mut following = None;
    for (excess, book) in excesses[..bands.len()].iter().zip(books).rev() {
        let kept = following.filter(|&book: &usize| excess[book] <= section_bits);
        following = kept.or_else(|| excess.iter().position(|&excess| excess == 0));
        *book = following.unwrap_or(BOOKS - 1) as u8;
    }
}
