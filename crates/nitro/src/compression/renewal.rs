//! New content in a stream's place, with all that the game stored around the old one.

use parapara_core::{Reader, Result, limits};

use super::detection::without_padding;
use super::{Codec, Decoded, Effort, header, lz, splice};

/// A smaller stream is simply written anew, since all of it is a small patch too.
const MIN_SPLICED: usize = 2048;
/// Less after a stream only fills up a word or a cache line.
const MIN_PADDING: usize = 32;
/// Where a Yaz0 header has an alignment, and a word that is not in use.
const YAZ0_EXTRAS: std::ops::Range<usize> = 8..16;

/// `content` as `codec` stores it behind `tag`. `old` is what was stored before, with that tag; it is given back if it holds
/// the same.
pub fn renew(content: &[u8], codec: Codec, tag: &[u8], old: Option<&[u8]>) -> Result<Vec<u8>> {
    let opened = old.and_then(|old| {
        let stream = old.strip_prefix(tag)?;
        let unpadded = Some(without_padding(stream)).filter(|own| codec == Codec::Blz && super::blz::has_footer(own));
        Some((old, stream, codec.decode(unpadded.unwrap_or(stream)).ok()?))
    });
    let Some((old, stream, Decoded { content: held, end, .. })) = opened else {
        return Ok([tag, &codec.compress(content, Effort::default())?].concat());
    };
    if held == content {
        return Ok(old.into());
    }
    let mut new = spliced(content, codec, &stream[..end], &held)?
        .map_or_else(|| codec.compress(content, Effort::default()), Ok)?;
    if codec == Codec::Yaz0 {
        new[YAZ0_EXTRAS].copy_from_slice(&stream[YAZ0_EXTRAS]);
    }
    let (rest, new_end) = (&stream[end..], new.len());
    match rest.first().filter(|&&first| rest.iter().all(|&byte| byte == first)) {
        Some(&fill) if rest.len() >= MIN_PADDING => {
            let alignment = 1 << old.len().trailing_zeros().min(9);
            new.resize((tag.len() + new_end).next_multiple_of(alignment).max(old.len()) - tag.len(), fill);
        }
        // Data of the game's own, which keeps its place within a word.
        None if rest.len() >= 4 => {
            new.resize(new_end + end.wrapping_sub(new_end) % 4, 0);
            new.extend(rest);
        }
        _ => {}
    }
    let sizes = |content: &[u8], end: usize, all: usize| {
        [content.len(), end, all, tag.len() + all].map(|size| (size as u32).to_le_bytes())
    };
    let (old_sizes, new_sizes, mut tag) =
        (sizes(&held, end, stream.len()), sizes(content, new_end, new.len()), tag.to_vec());
    for word in tag.as_chunks_mut::<4>().0 {
        old_sizes.iter().position(|size| size == word).inspect(|&at| *word = new_sizes[at]);
    }
    Ok([tag, new].concat())
}

fn spliced(content: &[u8], codec: Codec, stream: &[u8], held: &[u8]) -> Result<Option<Vec<u8>>> {
    let rules = match codec {
        _ if stream.len() < MIN_SPLICED => return Ok(None),
        Codec::Lz10 | Codec::Lz77 => &lz::LZ10,
        Codec::Lz11 => &lz::LZ11,
        _ => return Ok(None),
    };
    limits::STREAM_BYTES.check(content.len() as u64)?;
    let (reader, mut out) = (&mut Reader::new(stream), Vec::new());
    header::read(codec, reader, stream.len() as u64)?;
    if codec == Codec::Lz77 {
        out.extend(super::PREFIX);
    }
    header::write(codec, content.len(), &mut out)?;
    Ok(splice::encode(content, (stream, reader.position(), held), rules, &mut out).then_some(out))
}
