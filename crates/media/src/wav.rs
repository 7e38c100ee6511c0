//! 16-bit WAV files.
//!
//! The length is known beforehand, so the output need not seek and can be a pipe. `hound` requires seeking.

use std::io::Write;

use parapara_core::{Error, Pcm, Result};

use crate::Tags;
use crate::sound::{Mix, Piece, to_16_bits};

const BLOCK: usize = 8192;
/// The bytes of the header that the RIFF size counts.
const COUNTED_HEADER: u32 = 36;
const FORMAT_CHUNK_BYTES: u32 = 16;
const FORMAT_PCM: u16 = 1;
const SAMPLE_BITS: u16 = 16;

/// Writes sound exactly as it is.
pub fn write_pcm(mut out: impl Write, pcm: &Pcm) -> Result<()> {
    out.write_all(&header(pcm.rate, pcm.channels, pcm.samples.len() as u64, 0)?)?;
    for block in pcm.samples.chunks(BLOCK) {
        write_samples(&mut out, block)?;
    }
    Ok(out.flush()?)
}

/// Writes what has not yet been read of a mix.
pub fn write_mix(mut out: impl Write, mix: &mut Mix) -> Result<()> {
    out.write_all(&header(mix.rate(), 1, mix.remaining(), 0)?)?;
    let mut block = [0.0; BLOCK];
    while let count @ 1.. = mix.read(&mut block) {
        write_samples(&mut out, &rounded(&block[..count]))?;
    }
    Ok(out.flush()?)
}

/// Writes `piece`, with its tags, and its loop in a `smpl` chunk. `read` appends more of its samples, and tells
/// whether there were any.
pub fn write(mut out: impl Write, piece: &Piece, mut read: impl FnMut(&mut Vec<i16>) -> bool) -> Result<()> {
    let (tags, mut samples) = (tags(piece), Vec::new());
    out.write_all(&header(piece.rate, piece.channels, piece.length * u64::from(piece.channels), tags.len() as u32)?)?;
    while read(&mut samples) {
        write_samples(&mut out, &samples)?;
        samples.clear();
    }
    out.write_all(&tags)?;
    Ok(out.flush()?)
}

fn tags(piece: &Piece) -> Vec<u8> {
    const MIDDLE_C: u32 = 60;
    let chunk =
        |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat();
    let sampler = piece.repeat.iter().flat_map(|repeat| {
        let (period, last) = (1_000_000_000 / piece.rate.max(1), repeat.end.saturating_sub(1) as u32);
        // One loop, forwards and for ever. Its end is its last sample.
        let words = [0, 0, period, MIDDLE_C, 0, 0, 0, 1, 0, 0, 0, repeat.start as u32, last, 0, 0];
        chunk(b"smpl", words.map(u32::to_le_bytes).as_flattened())
    });
    let tags = piece.all_tags().without_time();
    let texts = || tags.named([b"INAM", b"IART", b"ICRD", b"ICMT"]);
    let text = |(name, text): (&[u8; 4], &str)| chunk(name, format!("{text}\0").as_bytes());
    let described = if texts().next().is_none() {
        Vec::new()
    } else if texts().all(|(_, text)| text.is_ascii()) {
        chunk(b"LIST", &b"INFO".iter().copied().chain(texts().flat_map(text)).collect::<Vec<_>>())
    } else {
        chunk(b"id3 ", &id3(&tags))
    };
    sampler.chain(described).collect()
}

/// The tags as ID3v2.4. The usual `INFO` does not state its encoding, so programs garble all but ASCII in it.
fn id3(tags: &Tags) -> Vec<u8> {
    const UTF_8: u8 = 3;
    let size = |bytes: &[u8]| [21, 14, 7, 0].map(|shift| (bytes.len() >> shift) as u8 & 0x7F);
    // A comment starts with its language, which is unknown, and an empty description.
    let texts = tags.named([("TIT2", ""), ("TPE1", ""), ("TDRC", ""), ("COMM", "XXX\0")]);
    let frame = |((name, start), text): ((&str, &str), &str)| {
        let body = [&[UTF_8], start.as_bytes(), text.as_bytes()].concat();
        [name.as_bytes(), &size(&body), &[0, 0], &body].concat()
    };
    let frames: Vec<u8> = texts.flat_map(frame).collect();
    [&b"ID3\x04\0\0"[..], &size(&frames), &frames].concat()
}

fn rounded(samples: &[f32]) -> Vec<i16> {
    samples.iter().copied().map(to_16_bits).collect()
}

fn write_samples(out: &mut dyn Write, samples: &[i16]) -> Result<()> {
    Ok(out.write_all(samples.iter().map(|sample| sample.to_le_bytes()).collect::<Vec<_>>().as_flattened())?)
}

/// `after` is the size of the chunks behind the samples.
fn header(rate: u32, channels: u16, samples: u64, after: u32) -> Result<Vec<u8>> {
    let sizes = channels.checked_mul(2).and_then(|frame| Some((frame, rate.checked_mul(frame.into())?)));
    let Some((frame_bytes, bytes_per_second @ 1..)) = sizes else {
        return Err(Error::request(format!("a WAV file cannot hold {channels} channels at {rate} Hz")));
    };
    if !samples.is_multiple_of(channels.into()) {
        return Err(Error::request("the channels differ in length")
            .expected(format_args!("a multiple of {channels} samples"), samples));
    }
    let most = u64::from(u32::MAX - COUNTED_HEADER - after) / 2;
    if samples > most {
        return Err(
            Error::over_limit("too many samples for a WAV file").expected(format_args!("at most {most}"), samples)
        );
    }
    let data_bytes = samples as u32 * 2;
    let fields: [&[u8]; 12] = [
        b"RIFF",
        &(COUNTED_HEADER + data_bytes + after).to_le_bytes(),
        b"WAVEfmt ",
        &FORMAT_CHUNK_BYTES.to_le_bytes(),
        &FORMAT_PCM.to_le_bytes(),
        &channels.to_le_bytes(),
        &rate.to_le_bytes(),
        &bytes_per_second.to_le_bytes(),
        &frame_bytes.to_le_bytes(),
        &SAMPLE_BITS.to_le_bytes(),
        b"data",
        &data_bytes.to_le_bytes(),
    ];
    Ok(fields.concat())
}
