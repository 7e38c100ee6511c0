//! 16-bit WAV files.
//!
//! The length is known beforehand, so the output need not seek and can be a pipe. `hound` requires seeking.

use std::io::Write;

use parapara_core::{Error, Pcm, Result};

use crate::sound::{FULL_SCALE, Mix};

const BLOCK: usize = 8192;
/// The bytes of the header that the RIFF size counts.
const COUNTED_HEADER: u32 = 36;
const FORMAT_CHUNK_BYTES: u32 = 16;
const FORMAT_PCM: u16 = 1;
const SAMPLE_BITS: u16 = 16;

/// Writes sound exactly as it is.
pub fn write_pcm(mut out: impl Write, pcm: &Pcm) -> Result<()> {
    out.write_all(&header(pcm.rate, pcm.channels, pcm.samples.len() as u64)?)?;
    for block in pcm.samples.chunks(BLOCK) {
        write_samples(&mut out, block.iter().copied())?;
    }
    Ok(out.flush()?)
}

/// Writes what has not yet been read of a mix.
pub fn write_mix(mut out: impl Write, mix: &mut Mix) -> Result<()> {
    out.write_all(&header(mix.rate(), 1, mix.remaining())?)?;
    let mut block = [0.0; BLOCK];
    while let count @ 1.. = mix.read(&mut block) {
        write_samples(&mut out, block[..count].iter().map(|sample| (sample * FULL_SCALE).round() as i16))?;
    }
    Ok(out.flush()?)
}

fn write_samples(out: &mut impl Write, samples: impl Iterator<Item = i16>) -> Result<()> {
    Ok(out.write_all(&samples.flat_map(i16::to_le_bytes).collect::<Vec<_>>())?)
}

fn header(rate: u32, channels: u16, samples: u64) -> Result<Vec<u8>> {
    let sizes = channels.checked_mul(2).and_then(|frame| Some((frame, rate.checked_mul(frame.into())?)));
    let Some((frame_bytes, bytes_per_second @ 1..)) = sizes else {
        return Err(Error::request(format!("a WAV file cannot hold {channels} channels at {rate} Hz")));
    };
    if !samples.is_multiple_of(channels.into()) {
        return Err(Error::request("the channels differ in length")
            .expected(format_args!("a multiple of {channels} samples"), samples));
    }
    let most = u64::from(u32::MAX - COUNTED_HEADER) / 2;
    if samples > most {
        return Err(
            Error::over_limit("too many samples for a WAV file").expected(format_args!("at most {most}"), samples)
        );
    }
    let data_bytes = samples as u32 * 2;
    let fields: [&[u8]; 12] = [
        b"RIFF",
        &(COUNTED_HEADER + data_bytes).to_le_bytes(),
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
