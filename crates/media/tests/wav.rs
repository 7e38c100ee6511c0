//! WAV files, read back by another reader.

use parapara_core::{ErrorKind, Pcm, Rate, Soundtrack, Voice};
use parapara_media::{
    sound::Mix,
    wav::{write_mix, write_pcm},
};

fn read(file: &[u8]) -> Pcm {
    let reader = hound::WavReader::new(file).unwrap();
    let spec = reader.spec();
    Pcm {
        rate: spec.sample_rate,
        channels: spec.channels,
        samples: reader.into_samples().map(Result::unwrap).collect(),
    }
}

#[test]
fn pcm_comes_back_exactly() {
    let pcm = Pcm { rate: 8180, channels: 2, samples: (i16::MIN..=i16::MAX).collect() };
    let mut file = Vec::new();
    write_pcm(&mut file, &pcm).unwrap();
    assert_eq!(read(&file), pcm);
}

#[test]
fn a_mix_at_its_voice_s_rate_comes_back_exactly() {
    let samples: Vec<_> = (i16::MIN..=i16::MAX).collect();
    let voice = Voice { samples: samples.clone(), rate: Rate::hertz(8192), starts: vec![0] };
    let mut file = Vec::new();
    write_mix(&mut file, &mut Mix::new(&Soundtrack { voices: vec![voice], window: 0..960 }, 8192, 2)).unwrap();
    assert_eq!(read(&file), Pcm { rate: 8192, channels: 1, samples: samples.repeat(2) });
}

#[test]
fn what_a_wav_cannot_hold_is_refused_before_any_output() {
    let mut file = Vec::new();
    for (rate, channels) in [(0, 1), (8180, 0), (8180, 2), (u32::MAX, 1)] {
        let error = write_pcm(&mut file, &Pcm { rate, channels, samples: vec![0; 3] }).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Request);
    }
    let track = Soundtrack { voices: Vec::new(), window: 0..120 };
    assert_eq!(write_mix(&mut file, &mut Mix::new(&track, 48000, 50000)).unwrap_err().kind(), ErrorKind::OverLimit);
    assert!(file.is_empty());
}
