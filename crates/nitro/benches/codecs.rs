//! Times the codecs on the `.bin` files of a folder: `cargo bench -p parapara-nitro --bench codecs -- FOLDER`.
//!
//! Each line is a codec, an effort, the bytes written, and the least seconds of several runs to write and to read them.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use parapara_nitro::compression::{Codec, Effort};

fn least_seconds<T>(mut run: impl FnMut() -> T) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        black_box(run());
        start.elapsed().as_secs_f64()
    };
    (0..9).map(timed).fold(f64::MAX, f64::min)
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(folder) = std::env::args().skip(1).find(|word| !word.starts_with('-')) else {
        eprintln!("name a folder of .bin files after --");
        return Ok(());
    };
    let paths = std::fs::read_dir(folder)?.flatten().map(|entry| entry.path());
    let files: Vec<_> =
        paths.filter(|path| path.extension() == Some("bin".as_ref())).map(std::fs::read).collect::<Result<_, _>>()?;
    let shortest =
        [Codec::Lz10, Codec::Lz11, Codec::Rle, Codec::Huff4, Codec::Huff8].map(|codec| (codec, Effort::Shortest));
    for (codec, effort) in shortest.into_iter().chain([(Codec::Lz11, Effort::Fast)]) {
        let compress = || files.iter().map(|file| codec.compress(file, effort)).collect::<Result<Vec<_>, _>>();
        let streams = compress()?;
        for (stream, file) in streams.iter().zip(&files) {
            assert!(codec.decompress(stream)? == *file, "{codec} does not give a file back");
        }
        let reading = least_seconds(|| streams.iter().for_each(|stream| drop(black_box(codec.decompress(stream)))));
        println!(
            "{codec} {effort:?} {} {} {reading}",
            streams.iter().map(Vec::len).sum::<usize>(),
            least_seconds(compress)
        );
    }
    Ok(())
}
