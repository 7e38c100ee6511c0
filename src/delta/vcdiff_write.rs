//! VCDIFF with xdelta 3's checksums and no secondary compression, which every patcher reads.

use std::io::Write;
use std::ops::Range;

use parapara_core::{Result, Source};

use super::Ends;
use super::addresses::{Addresses, write_number};
use super::difference::{From, Step};
use super::vcdiff_read::{COPIES_BASE, HAS_CHECKSUM, HAS_PROGRAM_HEADER, MAGIC, adler32, program_header};
use crate::storage::Blob;

/// xdelta3's own. It refuses more than twice this.
const WINDOW: u64 = 8 << 20;
/// The codes whose size follows. For the sizes up to about 17, there are codes just after these.
const RUN: u8 = 0;
const ADD: u8 = 1;
const COPY: u8 = 19;

pub(super) fn write(steps: &[Step], ends: Ends, new: &Blob, out: &mut dyn Write) -> Result<()> {
    let (text, mut header) = (program_header(ends), [MAGIC, &[0, HAS_PROGRAM_HEADER]].concat());
    write_number(text.len() as u64, &mut header);
    out.write_all(&[&header, text.as_bytes()].concat())?;
    let (mut steps, mut rest) = (steps.iter().copied(), None);
    for start in (0..new.size().max(1)).step_by(WINDOW as usize) {
        let (range, mut own) = (start..new.size().min(start + WINDOW), Vec::new());
        let mut room = range.end - start;
        while let Some(Step { length, from }) = (room > 0).then(|| rest.take().or_else(|| steps.next())).flatten() {
            let taken = length.min(room);
            let later = if let From::Old(offset) = from { From::Old(offset + taken) } else { from };
            own.push(Step { length: taken, from });
            (rest, room) = ((taken < length).then_some(Step { length: length - taken, from: later }), room - taken);
        }
        write_window(&own, range, new, out)?;
    }
    Ok(())
}

fn write_window(steps: &[Step], range: Range<u64>, new: &Blob, out: &mut dyn Write) -> Result<()> {
    let copied = steps
        .iter()
        .filter_map(|step| if let From::Old(from) = step.from { Some(from..from + step.length) } else { None });
    let segment = copied.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
    let ([mut data, mut codes, mut addresses], mut cache, mut at) =
        (<[Vec<u8>; 3]>::default(), Addresses::new(), range.start);
    for &Step { length, from } in steps {
        let (code, short) = match from {
            From::Run(byte) => {
                data.push(byte);
                (RUN, None)
            }
            From::Patch => {
                data.extend(new.read_range(at..at + length, "data")?);
                (ADD, (length <= 17).then_some(length))
            }
            From::Old(from) => {
                let mode = cache.write(from - segment.as_ref().map_or(0, |segment| segment.start), &mut addresses);
                (COPY + 16 * mode, (4..=18).contains(&length).then(|| length - 3))
            }
        };
        codes.push(code + short.unwrap_or(0) as u8);
        short.is_none().then(|| write_number(length, &mut codes));
        at += length;
    }
    let mut sizes = Vec::new();
    // The 0 says that no section is compressed.
    [range.end - range.start, 0].into_iter().for_each(|number| write_number(number, &mut sizes));
    [&data, &codes, &addresses].iter().for_each(|section| write_number(section.len() as u64, &mut sizes));
    sizes.extend(adler32(new, range)?.to_be_bytes());
    let (body, mut head) =
        ([sizes, data, codes, addresses], vec![HAS_CHECKSUM | (u8::from(segment.is_some()) * COPIES_BASE)]);
    segment
        .into_iter()
        .flat_map(|own| [own.end - own.start, own.start])
        .for_each(|number| write_number(number, &mut head));
    write_number(body.iter().map(|part| part.len() as u64).sum(), &mut head);
    [head].iter().chain(&body).try_for_each(|part| Ok(out.write_all(part)?))
}
