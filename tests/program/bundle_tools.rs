//! Archives made by the programs that people use.

use std::process::Command;

use crate::bundles::sample;
use crate::support::{Desk, Ran, draft, note};

const LONG: &str =
    "a folder whose name is longer than the hundred bytes that fit in the header of a tar archive, by some way";

fn shell(desk: &Desk, line: &str) {
    Ran::expecting(
        0,
        Command::new("bash").args(["-eo", "pipefail", "-c", line]).current_dir(desk.path("")).env("LC_ALL", "C.UTF-8"),
    );
}

fn python(desk: &Desk, program: &str) {
    Ran::expecting(0, Command::new("python3").args(["-c", program]).current_dir(desk.path("")));
}

/// A desk with a folder `card`, and its results in `plain`.
fn desk_with_card() -> Desk {
    let desk = Desk::new();
    desk.put("card/a.ppm", note(1)).put("card/empty", "").put("card/うご/Café.ppm", note(9));
    desk.put(format!("card/{LONG}/b.kwz"), sample("note.kwz")).put("card/c.sav", sample("public.sav"));
    desk.run("convert card --to apng --scale 1 -o plain");
    desk
}

/// A desk with a folder `card` of notes that hardly shrink, and have about 50 kB each.
fn noisy_card(count: usize) -> Desk {
    let (desk, mut noise) = (Desk::new(), 1u32);
    for number in 0..count {
        let (mut draft, mut sample) = (draft(1), || {
            noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (noise >> 16) as i16
        });
        draft.set_track(parapara::flipnote::Track::Bgm, &[(); 100_000].map(|()| sample())).unwrap();
        desk.put(format!("card/{number}.ppm"), draft.to_bytes().unwrap());
    }
    desk
}

#[track_caller]
fn assert_same_results(desk: &Desk, archive: &str) {
    desk.run(&format!("convert {archive} --to apng --scale 1 -o out"));
    assert_eq!(desk.files("out/card"), desk.files("plain"), "{archive}");
    for file in desk.files("plain") {
        assert_eq!(desk.read(format!("out/card/{file}")), desk.read(format!("plain/{file}")), "{archive}: {file}");
    }
    shell(desk, &format!("rm -r out {archive}"));
}

#[test]
#[ignore = "needs zip, GNU tar, 7z, xz, zstd and bzip2"]
fn every_way_of_packing_gives_the_results_of_the_folder() {
    let desk = desk_with_card();
    // Holes, for `tar --sparse`.
    shell(&desk, "fallocate --dig-holes card/c.sav");
    let lines = [
        "zip -qr a card && mv a.zip a",
        "zip -qr0 a card && mv a.zip a",
        "zip -qr -fz a card && mv a.zip a",
        "zip -qr -Z bzip2 a card && mv a.zip a",
        "zip -qr - card | cat > a",
        "7z a -tzip a.zip card && mv a.zip a",
        "7z a -tzip -mm=deflate64 a.zip card && mv a.zip a",
        "7z a -tzip -mm=lzma a.zip card && mv a.zip a",
        "7z a -tzip -mm=xz a.zip card && mv a.zip a",
        "7z a a.7z card && mv a.7z a",
        "7z a -ms=off a.7z card && mv a.7z a",
        "7z a -mx=0 a.7z card && mv a.7z a",
        "7z a -m0=lzma a.7z card && mv a.7z a",
        "7z a -m0=bzip2 a.7z card && mv a.7z a",
        "7z a -m0=deflate a.7z card && mv a.7z a",
        "7z a -mf=BCJ2 a.7z card && mv a.7z a",
        "7z a -mf=ARM a.7z card && mv a.7z a",
        "tar cf a card",
        "tar cf a --format=pax ./card",
        "tar cf a --sparse card",
        "tar czf a --sparse card",
        "tar czf a card && head -c 700 /dev/zero >> a",
        "tar cJf a card",
        "tar cjf a card",
        "tar c --zstd -f a card",
        "tar c card | zstd -q --long=27 > a",
        "tar c card | pzstd -q > a",
        "tar c card | split -b 9999 --filter=gzip > a",
        "tar c card | split -b 9999 --filter=xz > a",
        "tar c card | split -b 9999 --filter='zstd -q' > a",
        "(tar c card/a.ppm; tar c --exclude=a.ppm card) > a",
    ];
    for line in lines {
        println!("{line}");
        shell(&desk, line);
        assert_same_results(&desk, "a");
    }
}

#[test]
#[ignore = "needs Python"]
fn pythons_archives_open_with_any_method_and_with_more_than_65535_members() {
    let desk = desk_with_card();
    for (method, filler) in [("STORED", 0), ("DEFLATED", 70_000), ("BZIP2", 0), ("LZMA", 0)] {
        let program = format!(
            "import zipfile, pathlib
with zipfile.ZipFile('a.zip', 'w', zipfile.ZIP_{method}) as archive:
    for number in range({filler}): archive.writestr(f'filler/{{number}}', 'x')
    for path in pathlib.Path('card').rglob('*'): archive.write(path)"
        );
        python(&desk, &program);
        assert_same_results(&desk, "a.zip");
    }
    python(&desk, "import shutil; shutil.make_archive('a', 'gztar', '.', 'card')");
    assert_same_results(&desk, "a.tar.gz");
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs zip and GNU tar"]
fn names_in_old_encodings_are_read_and_the_guess_is_told() {
    let desk = Desk::new();
    let cases = [
        ("zip -q a.zip *.ppm", r"\x82\xa4\x82\xb2\x83\x5c", "うごソ", "Shift JIS"),
        ("zip -q a.zip *.ppm", r"L\x82a", "Léa", "code page 437"),
        ("tar cf a.zip *.ppm", r"L\xe9a", "Léa", "Windows-1252"),
    ];
    for (line, stored, name, encoding) in cases {
        shell(desk.put("note", note(1)), &format!("rm -rf a.zip out *.ppm; mv note $'{stored}.ppm'; LC_ALL=C {line}"));
        desk.run("convert a.zip --to wav -o out");
        assert_eq!(desk.files("out"), [format!("{name}.wav")]);
        desk.run("info a.zip").says(&format!("guessed to be in {encoding}"));
    }
}

#[test]
#[ignore = "needs zip and 7z"]
fn encryption_is_named_once_and_links_are_passed_over() {
    let desk = desk_with_card();
    for line in
        ["zip -qr -P secret a.zip", "7z a -psecret -mem=AES256 a.zip", "7z a -psecret a.7z", "7z a -psecret -mhe a.7z"]
    {
        shell(&desk, &format!("rm -f a.*; {line} card"));
        let ran = desk.exits(1, &format!("convert {} -o out", line.rsplit(' ').next().unwrap()));
        assert_eq!(ran.messages().matches("encrypted with a password").count(), 1, "{line}: {}", ran.messages());
    }
    shell(&desk, "rm a.*; ln -s a.ppm card/link.ppm; zip -qry a.zip card; 7z a -snl a.7z card");
    for archive in ["a.zip", "a.7z"] {
        desk.run(&format!("convert {archive} --to wav -o out --force")).says("1 link");
    }
}

#[test]
#[ignore = "needs zip, GNU tar, 7z, xz, zstd and bzip2"]
fn half_an_archive_gives_nearly_half_of_its_notes() {
    let desk = noisy_card(60);
    let halve = "head -c $(($(wc -c < whole) / 2)) whole > a; rm -rf whole out";
    let lines = ["zip -qr - card | cat", "zip -qr a.zip card; cat a.zip", "tar c card", "tar cz card", "tar cJ card"];
    for line in lines.into_iter().chain(["tar c card | zstd -q", "tar c card | bzip2 -1"]) {
        shell(&desk, &format!("({line}) > whole; {halve}"));
        desk.exits(1, "convert a --to apng --scale 1 -o out").says("cut short");
        assert!((26..=30).contains(&desk.files("out").len()), "{line}: {}", desk.files("out").len());
    }
    shell(&desk, &format!("7z a a.7z card; mv a.7z whole; {halve}"));
    desk.exits(1, "convert a -o out").says("the list of its members is lost");
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs strace, zip and GNU tar"]
fn a_compressed_tar_is_read_once_and_one_member_of_a_zip_alone() {
    let desk = noisy_card(200);
    shell(&desk, "tar czf a.tgz card; zip -qr a.zip card");
    let share_read = |archive: &str, line: &str| {
        let program = env!("CARGO_BIN_EXE_parapara");
        shell(
            &desk,
            &format!(
                "rm -rf trace.* out; strace -ff -P {archive} -e read,pread64 -o trace {program} {line}; cat trace.* > calls"
            ),
        );
        let calls = desk.text("calls");
        let bytes: usize = calls.lines().filter_map(|call| call.rsplit_once(" = ")?.1.parse::<usize>().ok()).sum();
        bytes as f64 / desk.read(archive).len() as f64
    };
    for line in
        ["convert a.tgz --to wav -o out", "convert a.tgz --tidy --to wav -o out", "card list a.tgz", "check a.tgz"]
    {
        let share = share_read("a.tgz", line);
        assert!((1.0..1.1).contains(&share), "{line}: {share}");
    }
    let share = share_read("a.zip", "convert a.zip/card/100.ppm -o out.wav");
    assert!((0.001..0.1).contains(&share), "{share}");
}
