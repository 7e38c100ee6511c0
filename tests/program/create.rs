//! `create`.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;
use std::process::Command;

use parapara::core::{Pcm, Picture};
use parapara::flipnote::Track;
use parapara::flipnote::ppm::{Draft, Frame, Layer, PALETTE, Paper, Pen};

use crate::support::*;

/// Differs for each `number`, and goes through every choice of paper and pens.
pub fn drawing(number: usize) -> Frame {
    let pens = [[Pen::Inverse, Pen::Red], [Pen::Blue, Pen::Inverse], [Pen::Red, Pen::Blue]][number % 3];
    let layers = [Layer::from_fn(|x, _| x == number % 256), Layer::from_fn(|x, y| y < 40 && (x + y) % 2 == 0)];
    Frame { paper: [Paper::White, Paper::Black][number % 2], pens, layers, ..Frame::default() }
}

pub fn png(frame: &Frame, scale: usize) -> Vec<u8> {
    let picture = Picture { width: 256, height: 192, pixels: frame.compose([true; 2]), palette: PALETTE.to_vec() };
    let mut file = Vec::new();
    parapara::media::png::write(&mut file, &picture, scale).unwrap();
    file
}

/// A tone in stereo at 44.1 kHz, after `silence` seconds.
pub fn wav(silence: f64, seconds: f64) -> Vec<u8> {
    let sample = |n: usize| if (n as f64) < silence * 44_100.0 { 0 } else { ((n as f64 * 0.06).sin() * 9000.0) as i16 };
    let samples = (0..((silence + seconds) * 44_100.0) as usize).flat_map(|n| [sample(n); 2]).collect();
    let mut file = Vec::new();
    parapara::media::wav::write_pcm(&mut file, &Pcm { rate: 44_100, channels: 2, samples }).unwrap();
    file
}

/// Black and white in turn, each for so many hundredths of a second.
fn apng(delays: &[u16]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 256, 192);
    encoder.set_animated(delays.len() as u32, 0).unwrap();
    let mut writer = encoder.write_header().unwrap();
    for (index, &delay) in delays.iter().enumerate() {
        writer.set_frame_delay(delay, 100).unwrap();
        writer.write_image_data(&vec![[0, 255][index % 2]; 256 * 192]).unwrap();
    }
    writer.finish().unwrap();
    file
}

pub fn open(desk: &Desk, name: &str) -> Draft {
    Draft::from_bytes(&desk.read(name)).unwrap()
}

pub fn shown(frames: &[Frame]) -> Vec<Vec<u8>> {
    frames.iter().map(|frame| frame.compose([true; 2])).collect()
}

pub fn starts(draft: &Draft, effect: usize) -> Vec<usize> {
    (0..draft.frames().len()).filter(|&frame| draft.frames()[frame].effects[effect]).collect()
}

pub fn samples(draft: &Draft, track: Track) -> Vec<i16> {
    draft.track(track).map_or(Vec::new(), |pcm| pcm.samples)
}

fn is_loud(samples: &[i16]) -> bool {
    samples.iter().any(|sample| sample.unsigned_abs() > 1000)
}

fn desk_with_drawings(count: usize) -> (Desk, Vec<Frame>) {
    let (desk, frames) = (Desk::new(), (0..count).map(drawing).collect::<Vec<_>>());
    for (number, frame) in frames.iter().enumerate() {
        desk.put(format!("art/page {number}.png"), png(frame, 1 + number % 2));
    }
    (desk, frames)
}

#[test]
fn a_folder_comes_through_exactly_and_in_natural_order() {
    let (desk, frames) = desk_with_drawings(12);
    desk.put("art/.DS_Store", [0; 9])
        .put("art/Thumbs.db", [1; 9])
        .put("art/._page 1.png", [2; 9])
        .put("art/a.txt", "a");
    desk.run("create art --fps 0.5").says("a console will refuse it");
    let made = open(&desk, "art.ppm");
    assert!(shown(made.frames()) == shown(&frames));
    assert_eq!((made.speed().fps(), made.looping(), made.locked()), (0.5, true, false));
    desk.run("check art.ppm");
    desk.exits(1, "create art").says("--force");
}

#[test]
fn timing_is_kept() {
    let (desk, _) = desk_with_drawings(10);
    desk.put("even.png", apng(&[10, 10, 30])).put("odd.png", apng(&[7; 20]));
    let cases = [
        ("even.png", 20.0, 10),
        ("even.png --speed 6", 12.0, 6),
        ("odd.png", 30.0, 42),
        ("art", 12.0, 10),
        ("art --fps 10", 20.0, 20),
    ];
    for (input, fps, count) in cases {
        desk.run(&format!("create {input} -fo n.ppm"));
        let made = open(&desk, "n.ppm");
        assert_eq!((made.speed().fps(), made.frames().len()), (fps, count), "{input}");
    }
}

#[test]
fn colours_can_be_restricted() {
    let (desk, _) = desk_with_drawings(6);
    desk.run("create art --colours black,white");
    assert!(shown(open(&desk, "art.ppm").frames()).concat().iter().all(|&colour| colour < 2));
    desk.exits(1, "create art --colours red,blue -f").says("paper");
}

#[test]
fn sound_is_cut_to_the_picture_and_settings_are_stored() {
    let (desk, _) = desk_with_drawings(6);
    desk.put("song.wav", wav(0.0, 3.0)).put("bang.wav", wav(0.0, 0.25)).put("mine.ppm", note(1));
    desk.run(
        "create art --speed 5 --audio song.wav --effect se2=bang.wav --trigger se2=0,4- --no-loop --lock \
         --thumbnail-frame 3 --author-from mine.ppm --date 2010-01-01T12:00 --console 9000000000123456 -o card/",
    );
    let [name] = &desk.files("card")[..] else { panic!("one note") };
    let made = open(&desk, &format!("card/{name}"));
    assert_eq!(*name, made.name_on_disk("9000000000123456".parse().ok()));
    assert_eq!(samples(&made, Track::Bgm).len(), 8180);
    assert!(samples(&made, Track::Se2).len().abs_diff(2045) <= 2);
    assert_eq!(
        (starts(&made, 1), made.thumbnail_frame(), made.looping(), made.locked()),
        (vec![0, 4, 5], 3, false, true)
    );
    let author = made.authors().root;
    assert_eq!((&*author.name, author.id, made.modified()), ("Tester", ID.to_string(), SAVED));
}

#[test]
fn what_is_too_much_is_refused_or_split() {
    let desk = Desk::new();
    desk.put("long.png", apng(&[3000, 500])).put("song.wav", wav(33.3, 3.0));
    desk.exits(1, "create long.png --fps 30 -o out/n.ppm").says("999").says("--split");
    desk.exits(1, "create long.png --effect se1=song.wav -o out/n.ppm").says("song.wav: the se1 track is too long");
    let split = "create long.png --fps 30 --audio song.wav --trigger se1=1000 --split -o out/n.ppm";
    desk.put("out/n-002.ppm", "mine").exits(1, split).says("n-002.ppm exists");
    assert_eq!(desk.files("out"), ["n-002.ppm"]);

    desk.run(&format!("{split} --force"));
    desk.run("check out");
    let parts = ["out/n-001.ppm", "out/n-002.ppm"].map(|name| open(&desk, name));
    assert_eq!(parts.each_ref().map(|part| part.frames().len()), [999, 51]);
    assert_eq!(parts.each_ref().map(|part| starts(part, 0)), [vec![], vec![1]]);
    assert_ne!(parts[0].name_on_disk(None), parts[1].name_on_disk(None));
    let [first, second] = parts.map(|part| samples(&part, Track::Bgm));
    assert_eq!(first.len() + second.len(), 35 * 8180);
    assert!(!is_loud(&first[..first.len() - 50]) && is_loud(&second[..50]));
}

#[test]
fn parts_of_an_earlier_split_are_named() {
    let desk = Desk::new();
    desk.put("m.png", apng(&[3000, 500])).put("m-002.ppm", "old").put("m-003.ppm", "old");
    let ran = desk.run("create m.png --fps 30 --split -f");
    assert_eq!(ran.says("warning: m-003.ppm: this older file").messages().matches("older").count(), 1);
    desk.run("create m.png --fps 1 --split -o m.ppm").says("warning: m-001.ppm").says("warning: m-003.ppm");
    assert_eq!(desk.text("m-003.ppm"), "old");
    assert!(!desk.run("create m.png --fps 1 --split --console 9000000000123456").messages().contains("older"));
}

#[test]
fn what_is_left_out_gets_a_warning() {
    let (desk, _) = desk_with_drawings(2);
    desk.put("art/3.tif", "II*").put("art/.DS_Store", "x").put("art/Thumbs.db", "x").put("s.wav", wav(0.0, 1.0));
    let ran = desk.run("create art --fps 4 --audio s.wav");
    ran.says("3.tif: passed over").says("s.wav: the music is cut to the picture's 0.50 s");
    assert_eq!(ran.messages().matches("passed over").count(), 1);
    assert!(!desk.run("create art --fps 2 --audio s.wav -f").messages().contains("is cut"));
}

#[test]
fn a_note_is_not_named_as_another_format() {
    let (desk, _) = desk_with_drawings(1);
    desk.put("a.ppm", note(1)).exits(2, "create art -o out.gif").says("convert");
    desk.exits(2, "edit a.ppm -o out.MP4").says("not a .mp4 file");
    desk.run("create art -o out.gif/");
    desk.run("edit a.ppm -o a.bak");
}

#[test]
fn each_limit_has_its_own_advice() {
    let desk = Desk::new();
    desk.put("slow.png", apng(&[3100, 3100])).put("song.wav", wav(61.0, 1.0));
    let music = desk.exits(1, "create slow.png --fps 1 --audio song.wav").says("shorter --audio").messages();
    assert!(music.matches("split").count() == 1 && !music.contains("dither"), "{music}");

    for seed in 0..70 {
        let noise = |layer: u64| {
            Layer::from_fn(|x, y| BuildHasherDefault::<DefaultHasher>::new().hash_one((seed, layer, x, y)) % 2 == 0)
        };
        desk.put(format!("noise/{seed}.png"), png(&Frame { layers: [noise(0), noise(1)], ..Frame::default() }, 1));
    }
    let memory = desk.exits(1, "create noise").says("memory meter").says("--auto-fit").messages();
    assert!(memory.matches("split").count() == 1 && !memory.contains("audio"), "{memory}");
    desk.exits(1, "create noise --auto-fit").says("at every speed and dithering").says("--split");
}

#[test]
fn bad_input_is_named_and_nothing_is_written() {
    let (desk, _) = desk_with_drawings(2);
    desk.put("empty/.DS_Store", "x").put("cut/1.png", &png(&drawing(0), 1)[..90]).put("lost/2.png", "");
    desk.put("song.wav", wav(0.0, 0.1)).put("a.txt", "words").put("a.ppm", note(1)).put("film.mp4", [0; 40]);
    let cases = [
        ("empty", "empty: the folder holds no"),
        ("cut", "1.png: "),
        ("lost", "2.png: "),
        ("gone.png", "gone.png: "),
        ("song.wav", "--audio"),
        ("a.txt", "this is text"),
        ("a.ppm", "edit"),
        ("film.mp4", "need FFmpeg"),
        ("art --author ElevenChars", "too long"),
        ("art --thumbnail-frame 2", "--thumbnail-frame: the note has no such frame"),
        ("art --trigger se1=2", "--trigger: the note has no such frame"),
    ];
    for (input, words) in cases {
        Ran::expecting(1, desk.command(&format!("create {input} -o out/n.ppm")).env("PATH", desk.path("empty")))
            .says(words);
    }
    for flags in ["--fps 0", "--fps NaN", "--speed 9", "--effect bgm=song.wav", "--date 1999-01-01"] {
        desk.exits(2, &format!("create art {flags} -o out/n.ppm"));
    }
    assert!(!desk.path("out").exists());
}

#[test]
#[ignore = "needs Node.js and `npm install --prefix benches/peers`"]
fn flipnote_js_reads_the_same_frames() {
    let (desk, mut frames) = desk_with_drawings(6);
    // A drawing that moves as a whole is stored as shifted frames.
    let scene =
        Layer::from_fn(|x, y| (x * x + 3 * y * y) / 64 % 5 == 0 && (60..200).contains(&x) && (50..140).contains(&y));
    for step in 0..6 {
        let moved = Layer::from_fn(|x, y| scene.get(x.wrapping_sub(8 * step), y + 2 * step));
        frames.push(Frame { layers: [moved, Layer::BLANK], ..Frame::default() });
        desk.put(format!("art/scene {step}.png"), png(&frames[frames.len() - 1], 1));
    }
    desk.put("song.wav", wav(0.0, 1.0)).run("create art --audio song.wav");
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/notes.js");
    Ran::expecting(0, Command::new("node").arg(script).args(["rgba", ".", "art.ppm"]).current_dir(desk.path("")));
    let expected: Vec<u8> = shown(&frames).concat().iter().flat_map(|&colour| PALETTE[usize::from(colour)]).collect();
    assert!(desk.read("art.rgba") == expected);
}

#[test]
#[ignore = "needs FFmpeg"]
fn video_comes_through_ffmpeg() {
    let desk = Desk::new();
    let ffmpeg =
        |line: &str| Ran::expecting(0, Command::new("ffmpeg").args(line.split(' ')).current_dir(desk.path("")));
    // Stored square and shown twice as wide; the second is then turned on its side.
    ffmpeg("-f lavfi -i color=red:s=96x96:r=25:d=2,setsar=2 -f lavfi -i sine=d=3 -c:v mpeg4 wide.mp4");
    let mut turned = desk.read("wide.mp4");
    let matrix = turned.windows(4).position(|tag| tag == b"tkhd").unwrap() + 44;
    turned[matrix..matrix + 20].copy_from_slice([0, 1 << 16, 0, -1 << 16, 0].map(i32::to_be_bytes).as_flattened());
    desk.put("-concat:tall.mp4", turned).put("bad.mp4", [0; 99]);
    let red_area = |draft: &Draft| draft.frames()[0].compose([true; 2]).iter().filter(|&&colour| colour == 2).count();

    desk.put("title.png", png(&drawing(0), 1)).run("create wide.mp4");
    let wide = open(&desk, "wide.ppm");
    assert_eq!((wide.speed().fps(), wide.frames().len(), red_area(&wide)), (30.0, 60, 256 * 128));
    assert_eq!(samples(&wide, Track::Bgm).len(), 2 * 8180);

    desk.run("create --no-audio --fps 6 -o tall.ppm -- -concat:tall.mp4");
    let tall = open(&desk, "tall.ppm");
    assert_eq!((tall.frames().len(), red_area(&tall), tall.track(Track::Bgm)), (12, 96 * 192, None));

    desk.run("create title.png wide.mp4 title.png --fps 1 -o joined.ppm");
    let music = samples(&open(&desk, "joined.ppm"), Track::Bgm);
    assert!(music.len() == 3 * 8180 && !is_loud(&music[..8180]) && is_loud(&music[8180..9000]));
    ffmpeg("-i title.png still.tif");
    for (flags, fps) in [("", 12.0), ("--fps 0.5", 0.5), ("--fps 30", 30.0)] {
        desk.run(&format!("create still.tif title.png still.tif -f {flags}"));
        let made = open(&desk, "still.ppm");
        assert_eq!((made.speed().fps(), made.frames().len()), (fps, 3));
    }
    desk.exits(1, "create bad.mp4").says("bad.mp4: FFmpeg could not read it").says("moov");
}

#[test]
#[ignore = "needs FFmpeg"]
fn a_name_is_no_pattern_or_option_for_ffmpeg() {
    let desk = Desk::new();
    for number in 0..3 {
        desk.put(format!("a{number}.png"), png(&drawing(number), 1));
        crate::images::tool(&desk, &format!("ffmpeg -v error -i a{number}.png a{number}.tiff"));
    }
    let create = |name: &str| {
        desk.put(name, desk.read("a0.tiff")).run(&format!("create --date 2015-05-10 -o n.ppm --force -- {name}"));
        desk.read("n.ppm")
    };
    let plain = create("plain.tiff");
    for name in ["a%d.tiff", "my%20drawing.tiff", "a%*.tiff", "100%d/a.tiff", "-i.tiff", "concat:a1.tiff"] {
        assert!(create(name) == plain, "{name}");
    }
}
