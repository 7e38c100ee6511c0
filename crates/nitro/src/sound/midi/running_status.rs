//! The standard lets a meta or system exclusive event end the running status. Many programs write on as if it did not,
//! and players follow them, but `midly` ends the track there.

use parapara_core::{Reader, Result};

const STATUS: u8 = 0x80;
const META: u8 = 0xFF;

/// The chunks of `file` with every status byte written out. What cannot be read stays as it is.
pub(super) fn expand(mut file: &[u8]) -> Vec<u8> {
    let mut out = Vec::with_capacity(file.len());
    while let Some((&[a, b, c, d, size @ ..], rest)) = file.split_first_chunk::<8>() {
        let stated = u32::from_be_bytes(size);
        let body;
        (body, file) = rest.split_at(rest.len().min(stated as usize));
        let new = if [a, b, c, d] == *b"MTrk" { track(body) } else { body.to_vec() };
        out.extend([a, b, c, d]);
        out.extend(stated.saturating_add((new.len() - body.len()) as u32).to_be_bytes());
        out.extend(new);
    }
    out.extend(file);
    out
}

fn track(body: &[u8]) -> Vec<u8> {
    let (mut reader, mut out, mut copied, mut running) = (Reader::new(body), Vec::new(), 0, None);
    while number(&mut reader).is_ok() {
        let start = reader.position();
        let status = match (reader.rest().first(), running) {
            (Some(&status @ STATUS..), _) => reader.u8("status").unwrap_or(status),
            (Some(_), Some(status)) => {
                out.extend(&body[copied..start]);
                out.push(status);
                copied = start;
                status
            }
            _ => break,
        };
        running = Some(status).filter(|&status| status < 0xF0).or(running);
        if skip_event(status, &mut reader).is_err() {
            break;
        }
    }
    out.extend(&body[copied..]);
    out
}

fn skip_event(status: u8, reader: &mut Reader<'_>) -> Result<()> {
    let length = match status {
        META => reader.u8("type").and_then(|_| number(reader))?,
        0xF0.. => number(reader)?,
        0xC0..0xE0 => 1,
        _ => 2,
    };
    reader.bytes(length, "event").map(drop)
}

/// Seven bits in each of up to four bytes.
fn number(reader: &mut Reader<'_>) -> Result<usize> {
    let mut value = 0;
    for _ in 0..4 {
        let byte = reader.u8("number")?;
        value = value << 7 | usize::from(byte & !STATUS);
        if byte < STATUS {
            break;
        }
    }
    Ok(value)
}
