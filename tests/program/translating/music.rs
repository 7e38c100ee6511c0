//! What is said of a song that lacks instruments, or that clips.

use parapara::media::recording;
use parapara::nitro::sound::Sequence;

use crate::support::Desk;

fn sseq(text: &str) -> Vec<u8> {
    Sequence::from_text(&format!("{text}\nend\nalign")).unwrap().to_bytes().unwrap()
}

#[test]
fn every_program_that_the_bank_lacks_is_named_on_import() {
    let desk = Desk::new();
    let notes = [0, 4, 5, 6, 9].map(|program| format!("program {program}\nnote C4 100 12\nrest 4000"));
    desk.put("game.sdat", crate::manual::props::desk().read("game.sdat")).put("tune.sseq", sseq(&notes.join("\n")));
    desk.run("convert tune.sseq --to midi");
    let ran = desk.run("import tune.mid --into game.sdat/sequences/SEQ_TITLE.sseq -o new.sdat");
    ran.says("the bank BGM lacks 4 programs, whose notes are silent: 4-6, 9; it has 0,");
}

#[test]
fn a_render_that_clips_names_a_gain_that_does_not() {
    let desk = crate::midi::desk();
    desk.put("loud.sseq", sseq(&format!("note_wait 0\n{}rest 48", "note C4 127 48\n".repeat(6))));
    let said = desk.run("convert loud.sseq --bank bank.sbnk -o loud.wav").says("it clips in").messages();
    let gain = said.split("--gain ").nth(1).unwrap().split(' ').next().unwrap();
    assert!(
        !desk
            .run(&format!("convert loud.sseq --bank bank.sbnk --gain {gain} -o right.wav"))
            .messages()
            .contains("clips")
    );
    desk.run(&format!(
        "convert loud.sseq --bank bank.sbnk --gain {} -o low.wav",
        gain.parse::<f64>().unwrap() - 6.0206
    ));
    let peak = |name: &str| {
        recording::read(&desk.read(name)).unwrap().pcm.samples.iter().map(|sample| sample.unsigned_abs()).max().unwrap()
    };
    assert!((32_000..32_768).contains(&peak("right.wav")) && peak("right.wav").abs_diff(2 * peak("low.wav")) < 50);
}
