//! What `info` says of a sound file.

use parapara_core::Source;
use parapara_nitro::sound::{Bank, Named, Program, SAMPLE_RATE, Sdat, Song, Timing, Wave};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::Sound;
use super::members::used;
use crate::model::Description;
use crate::text::counted;

pub(super) fn archive(archive: &Sdat, source: &dyn Source) -> Description {
    fn names<T>(list: &[Named<T>]) -> Value {
        used(list).map(|(number, ..)| json!({ "number": number, "name": list[number].name })).collect()
    }
    let mut description = Description::new(json!({
        "sequences": [], "sequence_archives": names(&archive.sequence_archives), "banks": names(&archive.banks),
        "wave_archives": names(&archive.wave_archives), "players": names(&archive.players), "groups": names(&archive.groups),
        "stream_players": names(&archive.stream_players), "streams": names(&archive.streams),
    }));
    let songs: Vec<_> = used(&archive.sequences).collect();
    let timings: Vec<_> = songs
        .par_iter()
        .map(|&(number, ..)| Song::of_sequence(archive, source, number).map(|song| song.timing()))
        .collect();
    description.line("Sequences", songs.len());
    let mut listed = Vec::new();
    for ((number, name, record), timing) in songs.into_iter().zip(timings) {
        let bank = record.playing.bank;
        let bank_name = archive.banks.get(usize::from(bank)).and_then(|slot| slot.name.clone());
        let (mut fields, length) = timing.map_or_else(
            |error| (json!({ "error": error.to_string() }), format!("error: {error}")),
            |timing| of_timing(&timing),
        );
        description.line(
            format_args!("  {number:>4} {name}"),
            format_args!("{length}; {}", bank_name.clone().unwrap_or(format!("bank {bank}"))),
        );
        for (key, value) in [
            ("number", json!(number)),
            ("name", json!(archive.sequences[number].name)),
            ("bank", json!(bank)),
            ("bank_name", json!(bank_name)),
        ] {
            fields[key] = value;
        }
        listed.push(fields);
    }
    description.fields["sequences"] = listed.into();
    description
}

fn clock(seconds: f64) -> String {
    let tenths = (seconds * 10.0).round() as u64;
    format!("{}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10)
}

fn of_timing(timing: &Timing) -> (Value, String) {
    let start = timing.repeat.as_ref().map(|repeat| repeat.samples.start as f64 / f64::from(SAMPLE_RATE));
    let fields = json!({ "seconds": timing.seconds(), "loop_start": start, "ticks": timing.ticks });
    (fields, clock(timing.seconds()) + &start.map(|start| format!(", loops from {}", clock(start))).unwrap_or_default())
}

fn of_wave(wave: &Wave) -> (Value, String) {
    let fields = json!({ "encoding": wave.encoding, "rate": wave.rate, "samples": wave.sample_count(), "loop_start": wave.loop_start() });
    let line = recording_line(&fields);
    (fields, line)
}

fn recording_line(fields: &Value) -> String {
    let repeat = fields["loop_start"].as_u64().map(|start| format!(", loops from {start}")).unwrap_or_default();
    format!(
        "{} samples at {} Hz, {}{repeat}",
        fields["samples"],
        fields["rate"],
        fields["encoding"].as_str().unwrap_or_default()
    )
}

pub(super) fn sound(sound: &Sound) -> Description {
    let one = |label: &str, (fields, line): (Value, String)| {
        let mut description = Description::new(fields);
        description.line(label, line);
        description
    };
    let many = |key: &str, label: &str, items: Vec<Option<(Value, String)>>| {
        let mut description = Description::new(
            json!({ key: items.iter().map(|item| item.as_ref().map(|item| &item.0)).collect::<Vec<_>>() }),
        );
        for (number, (_, line)) in items.iter().enumerate().filter_map(|(number, item)| Some((number, item.as_ref()?)))
        {
            description.line(format_args!("{label} {number}"), line);
        }
        description
    };
    match sound {
        // With no bank, notes that wait for their samples take no time.
        Sound::Sequence(sequence) => {
            one("Length", of_timing(&Song::new(&sequence.commands, Bank::default(), Vec::new()).timing()))
        }
        Sound::Wave(wave) => one("Sound", of_wave(wave)),
        Sound::Stream(stream) => {
            let fields = json!({
                "encoding": stream.encoding, "rate": stream.rate, "channels": stream.channels, "samples": stream.sample_count,
                "loop_start": stream.looping.then_some(stream.loop_start),
            });
            let line = format!("{} of {}", counted(stream.channels.into(), "channel"), recording_line(&fields));
            one("Sound", (fields, line))
        }
        Sound::Waves(waves) => {
            let failed =
                |error: &parapara_core::Error| (json!({ "error": error.to_string() }), format!("error: {error}"));
            many("waves", "Wave", waves.iter().map(|wave| Some(wave.as_ref().map_or_else(failed, of_wave))).collect())
        }
        Sound::Effects(archive) => {
            let effects = archive
                .effects
                .iter()
                .map(|effect| effect.start.map(|_| (json!(effect.playing), format!("bank {}", effect.playing.bank))));
            many("effects", "Effect", effects.collect())
        }
        Sound::Bank(bank) => {
            let line = |program: &Program| match program {
                Program::Single(instrument) => json!(instrument.tone).as_str().unwrap_or_default().to_owned(),
                Program::Drums { keys, .. } => format!("drum set of {}", counted(keys.len(), "key")),
                Program::Split(regions) => format!("split into {}", counted(regions.len(), "region")),
            };
            many(
                "programs",
                "Program",
                bank.programs
                    .iter()
                    .map(|program| program.as_ref().map(|program| (json!(program), line(program))))
                    .collect(),
            )
        }
    }
}
