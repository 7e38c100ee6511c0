//! A codec works if its feature is on, and names the feature if not. Run with `--no-default-features` too.

use std::io::Cursor;

use parapara_core::{AnimationInfo, ErrorKind, Pcm, Picture, Slideshow};
use parapara_media::sound::Piece;
use parapara_media::{flac, gif, import, jpeg, mp4, png, recording, wav};

#[test]
fn a_disabled_codec_names_its_feature() {
    let (pixels, palette) = (vec![0; 16], vec![[0, 0, 0, 255]]);
    let info = AnimationInfo { width: 4, height: 4, palette: palette.clone(), durations: vec![10], looping: false };
    let show = &mut Slideshow { info, frames: vec![pixels.clone()] };
    let (mut picture, mut sound) = (Vec::new(), Vec::new());
    png::write(&mut picture, &Picture { width: 4, height: 4, pixels, palette }, 1).unwrap();
    wav::write_pcm(&mut sound, &Pcm { rate: 8000, channels: 1, samples: vec![0; 8] }).unwrap();
    assert!(import::is_picture(&picture) && recording::is_recording(&sound));

    for (feature, is_on, result) in [
        ("flac", cfg!(feature = "flac"), flac::write(Vec::new(), &Piece::new(8000, 1, 0), |_| false)),
        ("gif", cfg!(feature = "gif"), gif::write(Vec::new(), show, 1)),
        ("mp4", cfg!(feature = "mp4"), mp4::write(Cursor::new(Vec::new()), show, None, &mp4::Options::default())),
        ("pictures", cfg!(feature = "pictures"), import::picture(&picture).map(drop)),
        ("pictures", cfg!(feature = "pictures"), jpeg::encode(1, 1, &[0; 3]).map(drop)),
        ("recordings", cfg!(feature = "recordings"), recording::read(&sound).map(drop)),
    ] {
        let refusal = result.err().map(|error| (error.kind(), error.to_string().contains(&format!("`{feature}`"))));
        assert_eq!(refusal, (!is_on).then_some((ErrorKind::Unsupported, true)), "{feature}");
    }
}
