//! The boxes that come before the samples.

use std::ops::Range;

use mp4_atom::{
    Dinf, Dref, DrefEntry, Edts, Elst, ElstEntry, Encode, FixedPoint, FourCC, Ftyp, Mdhd, Mdia, Minf, Moov, Mvhd, Tkhd,
    Trak, Url,
};
use parapara_core::{Error, Result};

use super::{track::Source, video::TIMESCALE};

const SECONDS_FROM_1904_TO_1970: i64 = 2_082_844_800;
const BOX_HEADER_BYTES: usize = 8;

/// All that precedes the first sample. Once `samples` is known, the result is padded to end where they start.
pub(super) fn head(
    sources: &[&mut dyn Source],
    created: Option<i64>,
    samples: Option<Range<usize>>,
) -> Result<Vec<u8>> {
    let time = created.and_then(|unix| unix.checked_add(SECONDS_FROM_1904_TO_1970)?.try_into().ok()).unwrap_or(0);
    let trak = (1..).zip(sources).map(|(id, source)| track_box(*source, id, time)).collect::<Result<Vec<_>>>()?;
    let mvhd = Mvhd {
        creation_time: time,
        modification_time: time,
        timescale: TIMESCALE,
        duration: trak.iter().map(|trak| trak.tkhd.duration).max().unwrap_or(0),
        rate: FixedPoint::new(1, 0),
        volume: FixedPoint::new(1, 0),
        next_track_id: trak.len() as u32 + 1,
        ..Mvhd::default()
    };
    let brands = [b"isom", b"iso2", b"avc1", b"mp41"].map(FourCC::new);
    let mut head = Vec::new();
    let ftyp = Ftyp { major_brand: brands[0], minor_version: 0x200, compatible_brands: brands.to_vec() };
    ftyp.encode(&mut head).map_err(box_error)?;
    Moov { mvhd, trak, ..Moov::default() }.encode(&mut head).map_err(box_error)?;

    let spare = samples.as_ref().map_or(0, |samples| samples.start - head.len() - 2 * BOX_HEADER_BYTES);
    head.extend(box_header(b"free", spare));
    head.resize(head.len() + spare, 0);
    head.extend(box_header(b"mdat", samples.map_or(0, |samples| samples.len())));
    Ok(head)
}

fn box_header(kind: &[u8; 4], content_bytes: usize) -> impl Iterator<Item = u8> {
    ((BOX_HEADER_BYTES + content_bytes) as u32).to_be_bytes().into_iter().chain(*kind)
}

fn track_box(source: &dyn Source, track_id: u32, time: u64) -> Result<Trak> {
    let track = source.track();
    let timescale = u64::from(track.timescale);
    let duration = ((track.played.end - track.played.start) * u64::from(TIMESCALE) + timescale / 2) / timescale;
    let edit = ElstEntry {
        segment_duration: duration,
        media_time: Some(track.played.start),
        media_rate: FixedPoint::new(1, 0),
    };
    let mut trak = Trak {
        tkhd: Tkhd {
            creation_time: time,
            modification_time: time,
            track_id,
            duration,
            enabled: true,
            in_movie: true,
            ..Tkhd::default()
        },
        edts: (track.played.start > 0).then(|| Edts { elst: Some(Elst { entries: vec![edit] }) }),
        mdia: Mdia {
            mdhd: Mdhd {
                creation_time: time,
                modification_time: time,
                timescale: track.timescale,
                duration: track.played.end,
                language: "und".into(),
            },
            minf: Minf {
                // An empty location means this same file.
                dinf: Dinf { dref: Dref { entries: vec![DrefEntry::Url(Url::default())] } },
                stbl: track.tables(),
                ..Minf::default()
            },
            ..Mdia::default()
        },
        ..Trak::default()
    };
    source.describe(&mut trak)?;
    Ok(trak)
}

pub(super) fn box_error(error: mp4_atom::Error) -> Error {
    Error::unsupported(format!("the MP4 index cannot be written: {error}"))
}
