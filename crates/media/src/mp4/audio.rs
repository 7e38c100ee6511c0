//! The sound track.

use mp4_atom::{
    AnySampleGroupEntry, Codec, Esds, FixedPoint, FourCC, Hdlr, Mp4a, Sbgp, SbgpEntry, Sgpd, SgpdEntry, Smhd, Trak,
    esds::{DecoderConfig, DecoderSpecific, EsDescriptor},
};
use parapara_core::{Result, limits};

use super::track::{Source, Track};
use crate::{
    aac::{DELAY, Encoder, FRAME_SAMPLES, MOST_PACKET_BYTES},
    sound::Mix,
};

const MPEG4_AUDIO: u8 = 0x40;
const AUDIO_STREAM: u8 = 5;
const LOW_COMPLEXITY: u8 = 2;

pub(super) struct Audio<'a, 'track> {
    mix: &'a mut Mix<'track>,
    encoder: Encoder,
    track: Track,
}

impl<'a, 'track> Audio<'a, 'track> {
    pub fn new(mix: &'a mut Mix<'track>) -> Result<Self> {
        let encoder = Encoder::new(mix.rate())?;
        limits::OUTPUT_SECONDS.check(mix.remaining().div_ceil(mix.rate().into()))?;
        let (frame, end) = (FRAME_SAMPLES as u64, DELAY as u64 + mix.remaining());
        let durations = (0..end).step_by(FRAME_SAMPLES).map(|start| frame.min(end - start) as u32).collect();
        let track = Track::new(mix.rate(), durations, DELAY as u64..end);
        Ok(Self { mix, encoder, track })
    }

    fn decoder_config(&self) -> DecoderConfig {
        let Track { sizes, timescale, played, .. } = &self.track;
        let bits = |sizes: &[u32]| 8 * sizes.iter().copied().map(u64::from).sum::<u64>();
        let average = bits(sizes) * u64::from(*timescale) / played.end;
        let highest = sizes.windows((*timescale as usize).div_ceil(FRAME_SAMPLES)).map(bits).fold(average, u64::max);
        let [_, buffer_bytes @ ..] = (MOST_PACKET_BYTES as u32).to_be_bytes();
        DecoderConfig {
            object_type_indication: MPEG4_AUDIO,
            stream_type: AUDIO_STREAM,
            up_stream: 0,
            buffer_size_db: buffer_bytes.into(),
            max_bitrate: highest as u32,
            avg_bitrate: average as u32,
            dec_specific: Some(DecoderSpecific {
                profile: LOW_COMPLEXITY,
                freq_index: self.encoder.frequency_index(),
                chan_conf: 1,
                raw: Vec::new(),
            }),
        }
    }
}

impl Source for Audio<'_, '_> {
    fn track(&self) -> &Track {
        &self.track
    }

    fn track_mut(&mut self) -> &mut Track {
        &mut self.track
    }

    fn encode_next(&mut self, sample: &mut Vec<u8>) -> Result<()> {
        let mut frame = [0.0; FRAME_SAMPLES];
        self.mix.read(&mut frame);
        self.encoder.encode(&frame, sample);
        Ok(())
    }

    fn describe(&self, trak: &mut Trak) -> Result<()> {
        trak.tkhd.volume = FixedPoint::new(1, 0);
        trak.mdia.hdlr = Hdlr { handler: FourCC::new(b"soun"), name: "Sound".into() };
        trak.mdia.minf.smhd = Some(Smhd::default());

        let tables = &mut trak.mdia.minf.stbl;
        let sample_rate = FixedPoint::new(self.track.timescale as u16, 0);
        tables.stsd.codecs.push(Codec::Mp4a(Mp4a {
            audio: mp4_atom::Audio { data_reference_index: 1, channel_count: 1, sample_size: 16, sample_rate },
            esds: Esds { es_desc: EsDescriptor { dec_config: self.decoder_config(), ..EsDescriptor::default() } },
            btrt: None,
            taic: None,
        }));

        // Each packet needs the one before. Without this group, Apple's players ignore the edit list's delay.
        let roll = FourCC::new(b"roll");
        let entry = AnySampleGroupEntry::UnknownGroupingType(roll, (-1i16).to_be_bytes().to_vec());
        tables.sgpd.push(Sgpd {
            grouping_type: roll,
            default_length: Some(2),
            default_group_description_index: None,
            static_group_description: false,
            static_mapping: false,
            essential: false,
            entries: vec![SgpdEntry { description_length: None, entry }],
        });
        let all = SbgpEntry { sample_count: self.track.durations.len() as u32, group_description_index: 1 };
        tables.sbgp.push(Sbgp { grouping_type: roll, grouping_type_parameter: None, entries: vec![all] });
        Ok(())
    }
}
