//! Finds a stream in a file as games ship it: padded, behind a tag of the game's own, or with its start in the clear.
//!
//! A type byte is weak evidence, so the less tidy a stream is, the more its content has to prove.

use parapara_core::{Reader, Source};

use super::{Codec, Decoded, blz, header};

/// The longest tag that is looked for.
const MAX_TAG: usize = 16;
/// A tag, and the longest header after it.
const HEAD: u64 = MAX_TAG as u64 + 16;
/// How far back the footer of a backwards stream is looked for.
const MAX_BACKWARDS_PADDING: u64 = 64 << 10;
/// Less content of no known format could decode by chance.
const MIN_UNKNOWN_CONTENT: usize = 128;

/// A stream that was found.
#[derive(Debug, Clone)]
pub struct Detected {
    pub codec: Codec,
    pub content: Vec<u8>,
    /// The game's own bytes before the stream.
    pub tag: Vec<u8>,
    /// Whether the file is one of the console's streams and at most a few bytes of padding.
    pub is_plain: bool,
}

/// Whether `content` starts as the DS's standard formats do, with a magic number and then its own size.
fn is_standard_file(content: &[u8]) -> bool {
    let Some(head) = content.first_chunk::<16>() else { return false };
    let has_mark = matches!(head[4..6], [0xFF, 0xFE] | [0xFE, 0xFF]) || head.starts_with(b"MESGbmg1");
    let size = u32::from_le_bytes([head[8], head[9], head[10], head[11]]);
    has_magic(head) && has_mark && u64::from(size).abs_diff(content.len() as u64) <= 32
}

fn has_magic(head: &[u8]) -> bool {
    head.first_chunk::<4>()
        .is_some_and(|magic| magic.iter().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit()))
}

/// The codec whose header is at the start of `head`, and the size that it states.
fn claim(head: &[u8], size: u64) -> Option<(Codec, u64)> {
    let codec = header::codec_of(head)?;
    header::read(codec, &mut Reader::new(head), size).ok().filter(|&held| held > 0).map(|held| (codec, held as u64))
}

/// The lengths of the tags behind which `head` has a header. A tag starts with letters.
fn tags(head: &[u8], size: u64) -> impl Iterator<Item = (usize, Codec)> {
    let letters = head.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let claimed = move |tag: usize| {
        let (codec, held) = claim(head.get(tag..)?, size - tag as u64)?;
        (size <= 2 * held + 540).then_some((tag, codec))
    };
    (2..=MAX_TAG).filter(move |_| letters >= 2).filter_map(claimed)
}

/// `data` without the zeros or 0xFF bytes at its end, but still a multiple of 4 bytes, as a backwards stream is.
pub(super) fn without_padding(data: &[u8]) -> &[u8] {
    let fill = data.last().copied().filter(|fill| [0, 0xFF].contains(fill));
    let padding = data.iter().rev().take_while(|&&byte| Some(byte) == fill).count();
    &data[..(data.len() - padding).next_multiple_of(4).min(data.len())]
}

/// Whether [`find`] is worth reading all of `data` for.
pub fn may_hold_stream(data: &dyn Source) -> bool {
    let size = data.size();
    let Ok(head) = data.read_range(0..size.min(HEAD), "header") else { return false };
    claim(&head, size).is_some()
        || tags(&head, size).next().is_some()
        || may_be_backwards(data, &head)
        || blz::has_footer(data)
}

/// Whether `data` starts with `head` as a standard file does, but is not as long as that says. Backwards LZ leaves the
/// first few bytes as they are.
pub fn may_be_backwards(data: &dyn Source, head: &[u8]) -> bool {
    let stated = head.get(8..).and_then(<[u8]>::first_chunk).map(|&size| u64::from(u32::from_le_bytes(size)));
    let has_footer = || {
        let tail = data.read_range(data.size().saturating_sub(MAX_BACKWARDS_PADDING) & !3..data.size(), "padding");
        let padding = tail.map_or(0, |tail| tail.len() - without_padding(&tail).len());
        blz::has_footer_before(data, data.size() - padding as u64)
    };
    has_magic(head) && stated.is_some_and(|stated| stated > data.size() || stated < 16) && has_footer()
}

/// The standard file that `data` holds as a backwards stream, padded or not.
pub fn find_backwards(data: &[u8]) -> Option<Detected> {
    let stream = Some(without_padding(data)).filter(|stream| blz::has_footer(stream))?;
    let Decoded { content, overshot, .. } = blz::decode(stream).ok()?;
    (!overshot && is_standard_file(&content)).then_some(Detected {
        codec: Codec::Blz,
        content,
        tag: Vec::new(),
        is_plain: false,
    })
}

/// The stream in `data`, if there is one.
pub fn find(data: &[u8]) -> Option<Detected> {
    let attempt = |tag: usize, codec: Codec| {
        let stream = &data[tag..];
        let Decoded { content, end, .. } = codec.decode(stream).ok().filter(|decoded| !decoded.overshot)?;
        let rest = &stream[end..];
        let is_filled_with = |fill: u8| rest.iter().all(|&byte| byte == fill);
        let is_tidy = (rest.len() < 4 && data.len().is_multiple_of(4)) || (rest.len() < 32 && is_filled_with(0));
        // No encoder doubles its input, beyond a Huffman tree.
        let is_plain = tag == 0 && codec != Codec::Yaz0 && is_tidy && data.len() <= 2 * content.len() + 540;
        // Any bytes decode as runs or Huffman codes, but a wrong LZ stream soon refers to before its start.
        let is_lz = matches!(codec, Codec::Lz10 | Codec::Lz11 | Codec::Lz77);
        let has_proved_itself =
            is_lz && content.len() >= MIN_UNKNOWN_CONTENT && end < content.len() && !stream[..end].ends_with(&[0; 8]);
        let is_padding = rest.len() < 32 || is_filled_with(0) || is_filled_with(0xFF);
        let has_own_magic = tag == 0 && matches!(codec, Codec::Lz77 | Codec::Yaz0);
        let counts = is_plain || has_own_magic || is_standard_file(&content) || (has_proved_itself && is_padding);
        counts.then(|| Detected { codec, content, tag: data[..tag].to_vec(), is_plain })
    };
    let size = data.len() as u64;
    // A backwards stream starts with raw bytes, which may look like anything.
    let backwards = || blz::has_footer(&data).then(|| attempt(0, Codec::Blz))?;
    let untagged = claim(data, size).and_then(|(codec, _)| attempt(0, codec)).or_else(backwards);
    untagged.or_else(|| find_backwards(data)).or_else(|| tags(data, size).find_map(|(tag, codec)| attempt(tag, codec)))
}
