//! A picture or a recording that a user imports. As samples, any bytes come back from our FLAC.

#![no_main]

use std::io::Cursor;

use parapara::media::sound::Piece;
use parapara::media::{flac, recording};
use parapara::notes::CreateOptions;
use parapara::{Output, Workspace};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (workspace, mut options) = (Workspace::in_memory(), CreateOptions::default());
    workspace.write("file", data).unwrap();
    options.duration = Some(0.2);
    let _ = workspace.create(&["file"], &Output::at("note.ppm"), &options, |_| {});
    let _ = recording::read(data);

    let channels = 1 + data.len() % 2;
    let mut samples: Vec<_> = data.as_chunks().0.iter().map(|&bytes| i16::from_le_bytes(bytes)).collect();
    samples.truncate(samples.len() - samples.len() % channels);
    let (piece, mut file) =
        (Piece::new(8000, channels as u16, (samples.len() / channels) as u64), Cursor::new(Vec::new()));
    flac::write_seekable(&mut file, &piece, |out| {
        out.extend(&samples);
        false
    })
    .unwrap();
    let mut reader = claxon::FlacReader::new(&file.get_ref()[..]).unwrap();
    assert!(reader.samples().map(Result::unwrap).eq(samples.into_iter().map(i32::from)));
});
