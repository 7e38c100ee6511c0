//! `edit`.

use parapara::flipnote::Track;
use parapara::flipnote::ppm::{Draft, Paper, Pen};

use crate::create::{drawing, open, png, samples, shown, starts, wav};
use crate::support::*;

fn edited(desk: &Desk, flags: &str) -> Draft {
    desk.run(&format!("edit a.ppm {flags} -fo b.ppm"));
    open(desk, "b.ppm")
}

/// Which of [`draft`]'s frames these are.
fn numbers(draft: &Draft) -> Vec<usize> {
    draft.frames().iter().map(|frame| (0..256).find(|&x| frame.layers[0].get(x, 100)).unwrap()).collect()
}

#[test]
fn only_a_real_change_drops_the_signature_and_counts_as_an_edit() {
    let (desk, mut signed) = (Desk::new(), note(3));
    let signature = signed.len() - 144..signed.len() - 16;
    signed[signature].fill(7);
    desk.put("a.ppm", &signed);
    for flags in ["", "--speed 6 --loop --unlock --paper white --trim 0- --remove-track se1"] {
        edited(&desk, flags);
        assert!(desk.read("b.ppm") == signed, "{flags}");
    }
    let changed = edited(&desk, "--fps 4");
    assert_eq!((changed.speed().fps(), changed.bgm_speed().fps()), (4.0, 12.0));
    assert!(changed.authors().current.filename.ends_with("_001") && changed.modified() != SAVED);
    assert!(changed.frames() == draft(3).frames() && changed.track(Track::Bgm) == draft(3).track(Track::Bgm));
    assert_eq!(desk.run("info b.ppm --json").json()["signature"], "absent");
}

#[test]
fn another_author_makes_the_last_one_the_parent() {
    let desk = Desk::new();
    let authors = edited(desk.put("a.ppm", note(1)), "--author Bo --id 9000000000123456").authors();
    assert_eq!([authors.root.name, authors.parent.name, authors.current.name], ["Tester", "Tester", "Bo"]);
}

#[test]
fn a_lock_warns_and_stays() {
    let (desk, mut locked) = (Desk::new(), draft(2));
    locked.set_locked(true);
    desk.put("a.ppm", locked.to_bytes().unwrap()).run("edit a.ppm --reverse -o b.ppm").says("Tester, locked");
    assert!(open(&desk, "b.ppm").locked() && !edited(&desk, "--unlock").locked());
}

#[test]
fn frames_are_counted_as_in_the_original() {
    let desk = Desk::new();
    desk.put("a.ppm", note(12)).put("two.ppm", note(2)).put("p.png", png(&drawing(4), 2));
    let made = edited(&desk, "--trim 3-8 --delete 4,6-7,7,11 --insert 5=two.ppm --append two.ppm");
    assert_eq!((numbers(&made), samples(&made, Track::Bgm).len()), (vec![3, 0, 1, 5, 8, 0, 1], 4090));
    let made = edited(&desk, "--delete 2- --append p.png --reverse --thumbnail-frame 1");
    assert!(shown(made.frames()) == shown(&[drawing(4), draft(2).frames()[1].clone(), draft(1).frames()[0].clone()]));
    assert_eq!(made.thumbnail_frame(), 1);
}

#[test]
fn colours_change_on_the_chosen_frames() {
    let desk = Desk::new();
    let made = edited(desk.put("a.ppm", note(3)), "--paper black --pen 2=blue --frames 1- --hide-layer 1");
    let colours: Vec<_> = made.frames().iter().map(|frame| (frame.paper, frame.pens[1])).collect();
    assert_eq!(colours, [(Paper::White, Pen::Red), (Paper::Black, Pen::Blue), (Paper::Black, Pen::Blue)]);
    assert_eq!((made.layers_visible(), numbers(&made)), ([false, true], vec![0, 1, 2]));
}

#[test]
fn tracks_are_set_and_removed() {
    let desk = Desk::new();
    desk.put("a.ppm", note(4)).put("s.wav", wav(0.0, 1.5));
    desk.run("edit a.ppm --fps 4 --audio s.wav --effect se3=s.wav --trigger se3=1,3 --in-place");
    let made = open(&desk, "a.ppm");
    assert_eq!((samples(&made, Track::Bgm).len(), made.bgm_speed().fps(), starts(&made, 2)), (8180, 4.0, vec![1, 3]));
    assert_eq!(starts(&edited(&desk, "--trigger se3=0"), 2), [0]);
    let made = edited(&desk, "--no-audio --remove-track se3");
    assert_eq!((made.track(Track::Bgm), made.track(Track::Se3), starts(&made, 2)), (None, None, vec![]));
}

#[test]
fn a_failed_edit_leaves_the_original() {
    let desk = Desk::new();
    desk.put("a.ppm", note(3)).put("long.ppm", note(998));
    let cases = [
        ("--delete 0-", "no frame would be left"),
        ("--trim 1-3", "--trim: the note has no such frame"),
        ("--insert 4=a.ppm", "--insert: the note has no such place"),
        ("--pen 3=red", "no such layer"),
        ("--append long.ppm", "999, found 1001); add fewer frames"),
        ("--audio gone.wav", "gone.wav"),
    ];
    for (flags, words) in cases {
        desk.exits(1, &format!("edit a.ppm {flags} --in-place")).says(words);
    }
    desk.exits(1, "edit a.ppm --reverse -o a.ppm").says("--force");
    desk.exits(2, "edit a.ppm --frames 1 --in-place");
    assert!(desk.read("a.ppm") == note(3));
    desk.run("edit a.ppm --reverse -o a.ppm --force");
    assert_eq!(numbers(&open(&desk, "a.ppm")), [2, 1, 0]);
    assert_eq!(desk.files(""), ["a.ppm", "long.ppm"]);
}

#[test]
fn surprises_are_explained() {
    let desk = Desk::new();
    desk.put("a.ppm", note(3)).put("s.wav", wav(0.0, 5.0));
    desk.run("edit a.ppm --fps 4 --append a.ppm -o b.ppm").says("a.ppm: its pace changes from 12 to the note's 4");
    assert!(!desk.run("edit a.ppm --append a.ppm -fo b.ppm").messages().contains("pace"));
    desk.run("edit a.ppm --audio s.wav -fo b.ppm").says("s.wav: the music is cut");
    desk.exits(1, "edit a.ppm --effect se2=s.wav -fo b.ppm").says("s.wav: the se2 track is too long");
    desk.exits(1, "edit a.ppm --reverse").says("--in-place");
}
