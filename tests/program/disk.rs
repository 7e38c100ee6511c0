//! Saves and card images as folders.

use std::fs;

use crate::images::{Image, long_note, partitioned, tool};
use crate::support::{Desk, note};

const NOTE: &str = "ugo/001/G35B20_0909841CDBEB1_002.ppm";

#[test]
fn every_kind_of_volume_works_as_a_folder() {
    for (bits, scheme) in [(12, "none"), (16, "mbr"), (16, "gpt"), (32, "none")] {
        let (desk, volume) = (Desk::new(), Image::new(bits).with(NOTE, note(3)).with("a うごメモ.txt", "hi").0);
        desk.put("card.img", if scheme == "none" { volume } else { partitioned(scheme == "gpt", &[&volume]) });
        let info = desk.run("info card.img --json").json_lines();
        assert_eq!(info[0]["partition_table"], scheme);
        assert_eq!(info[0]["volumes"][0]["file_system"], format!("FAT{bits}"));
        assert_eq!(info[0]["members"][0]["path"], "a うごメモ.txt");
        assert_eq!(desk.run(&format!("info card.img/{NOTE} --json")).json()["frame_count"], 3);
        desk.run("check card.img");
        desk.run("convert card.img --to gif -o out");
        assert_eq!(desk.files("out"), [NOTE.replace("ppm", "gif")]);
    }
}

#[test]
fn a_save_with_a_sparse_boot_sector_packs_back_and_takes_changes() {
    let mut save =
        Image::new(12).with(NOTE, note(3)).with("old/x", "x").with("parapara.json", "mine").set_word(510, 0).0;
    save[..11].fill(0);
    save[0x24..510].fill(0);
    let desk = Desk::new();
    desk.put("public.sav", &save).run("unpack public.sav -o d");
    assert_eq!(desk.run("info public.sav --json").json_lines()[0]["format"], "sav");
    desk.run("pack d -o same.sav");
    assert!(desk.read("same.sav") == save);

    fs::remove_dir_all(desk.path("d/old")).unwrap();
    desk.put(format!("d/{NOTE}"), long_note(1)).put("d/new/deep/b.txt", "b").put("d/parapara (2).json", "edited");
    fs::rename(desk.path("public.sav"), desk.path("moved.sav")).unwrap();
    desk.exits(1, "pack d -o new.sav").says("--base");
    desk.run("pack d -o new.sav --base moved.sav");
    desk.exits(1, "pack d -o other.sav --base new.sav").says("not the image that was unpacked");
    assert_eq!(desk.read("new.sav")[..512], save[..512]);
    desk.run("unpack new.sav -o e");
    assert_eq!(desk.files("e"), ["new/deep/b.txt", "parapara (2).json", "parapara.json", NOTE]);
    assert!(desk.read(format!("e/{NOTE}")) == long_note(1) && desk.text("e/parapara (2).json") == "edited");

    desk.put("e/big", vec![1; 2 << 20]).exits(1, "pack e -o full.sav").says("cannot put big in the image");
    assert!(!desk.path("full.sav").exists());
}

#[test]
fn each_of_several_partitions_has_a_folder() {
    let (desk, volume) = (Desk::new(), Image::new(12).with("a", "1").0);
    desk.put("card.img", partitioned(false, &[&volume, &volume])).run("unpack card.img -o d");
    desk.put("d/partition2/a", "2").run("pack d -o new.img");
    desk.run("unpack new.img -o e");
    assert_eq!([desk.text("e/partition1/a"), desk.text("e/partition2/a")], ["1", "2"]);
    desk.put("d/stray", "").exits(1, "pack d -o stray.img").says("in no partition");
}

#[test]
fn check_names_each_fault_and_pack_changes_no_faulty_volume() {
    // The files have clusters 2 to 5 and 6 to 9, and the folder has 10.
    let sound = || Image::new(16).with("a", [1; 2048]).with("b", [2; 2048]).with("f/c", "c");
    let inner = sound().find(b"C          ");
    let mut parent_loop = sound().set_word(inner + 26, 10);
    parent_loop.0[inner + 11] = 0x10;
    let cases = [
        (sound().link(3, 2), "a: its chain loops back to cluster 2"),
        (sound().link(10, 10), "f: its chain loops back to cluster 10"),
        (sound().link(7, 4), "b: it is cross-linked"),
        (parent_loop, "c: it is cross-linked"),
        (sound().link(3, 0xFFFF), "a: its chain ends early"),
        (sound().link(3, 0xF000), "which does not exist"),
        (sound().wipe_tables(1), "its copy is used"),
        (sound().wipe_tables(2), "the table is empty"),
        (Image(sound().0[..1 << 20].to_vec()), "the image is cut short"),
    ];
    for (image, words) in cases {
        let desk = Desk::new();
        desk.put("card.img", &image.0).exits(1, "check card.img").says(words);
        desk.run("unpack card.img -o d").says(words);
        desk.run("pack d -o same.img");
        assert!(desk.read("same.img") == image.0);
        desk.put("d/new", "").exits(1, "pack d -o new.img").says("the original is damaged");
    }
    let desk = Desk::new();
    desk.put("card.img", sound().set_word(0xB, 0).0).exits(1, "check card.img").says("sector size at 0xB: impossible");
    desk.put("card.img", sound().link(99, 0xFFFF).0).run("check card.img").says("belong to no file");
}

#[test]
fn no_stored_name_leads_outside() {
    let (desk, mut image) = (Desk::new(), Image::new(12).with("xxxup", "1"));
    let at = image.find(b"x\0x\0x\0");
    image.0[at..][..6].copy_from_slice(b".\0.\0/\0");
    desk.put("card.img", image.0).run("unpack card.img -o d");
    assert_eq!(desk.files(""), ["card.img", "d/.._up", "d/parapara.json"]);
}

#[test]
fn changed_bytes_in_the_structures_get_an_answer() {
    let (desk, sound) = (Desk::new(), Image::new(12).with(NOTE, note(2)));
    let (table, root) = (512 * sound.word(0xE), sound.find(b"UGO        "));
    for offset in (0xB..0x28).chain(table..table + 12).chain(root + 26..root + 28) {
        for value in [0, 0xFF] {
            let mut image = sound.0.clone();
            image[offset] = value;
            for line in ["check card.img", "recover card.img -o out"] {
                let status = desk.put("card.img", &image).command(line).output().unwrap().status;
                assert!(matches!(status.code(), Some(0 | 1)), "{line} with {value} at {offset}");
            }
        }
    }
}

#[test]
#[ignore = "needs dosfstools and mtools"]
fn fsck_accepts_what_pack_writes() {
    for (bits, kib) in [(12, 8000), (16, 20_000), (32, 40_000)] {
        let desk = Desk::new();
        desk.put(format!("in/{NOTE}"), note(3)).put("in/ugo/002/x", "x").put("in/option.bin", [3; 256]);
        tool(&desk, &format!("mkfs.fat -C -n CARD -F {bits} card.img {kib}"));
        tool(&desk, "mcopy -s -i card.img in/ugo in/option.bin ::");
        desk.run("unpack card.img -o d");
        assert_eq!(desk.files("d"), ["option.bin", "parapara.json", NOTE, "ugo/002/x"]);
        fs::remove_dir_all(desk.path("d/ugo/002")).unwrap();
        desk.put(format!("d/{NOTE}"), long_note(1)).put("d/option.bin", "");
        (0..40).for_each(|number| _ = desk.put(format!("d/new/deep/a long name {number}.txt"), "text"));
        desk.run("pack d -o new.img");
        assert_eq!(tool(&desk, "fsck.fat -n new.img").text().lines().count(), 2);
        assert!(tool(&desk, &format!("mtype -i new.img ::{NOTE}")).0.stdout == long_note(1));
        let listed = tool(&desk, "mdir -/ -b -i new.img ::").text();
        assert!(listed.contains("new/deep/a long name 39.txt") && !listed.contains("ugo/002"), "{listed}");

        // Only deletions: of long names, of a long chain, and in the root.
        desk.run("unpack new.img -o e");
        let names = (0..20).map(|half| format!("new/deep/a long name {}.txt", 2 * half));
        names
            .chain([NOTE.into(), "option.bin".into()])
            .for_each(|name| fs::remove_file(desk.path("e").join(name)).unwrap());
        desk.run("pack e -o less.img");
        assert_eq!(tool(&desk, "fsck.fat -n less.img").text().lines().count(), 2);
        let listed = tool(&desk, "mdir -/ -b -i less.img ::").text();
        assert_eq!(listed.lines().filter(|line| !line.ends_with('/')).count(), 20, "{listed}");
    }
}

#[test]
fn deleting_one_of_two_entries_of_one_name_never_loses_the_other() {
    let twins = |mut image: Image| {
        let second = image.find(b"B          ");
        image.0[second] = b'A';
        let desk = Desk::new();
        desk.put("card.img", image.0).run("unpack card.img -o parts");
        desk
    };
    for content in ["", "text"] {
        let desk = twins(Image::new(12).with("A", content).with("B", content));
        let [first, second] = &desk.files("parts")[..2] else { unreachable!() };
        fs::remove_file(desk.path("parts").join(second)).unwrap();
        desk.exits(1, "pack parts -o less.img").says("FAT takes its name for another's");
        fs::remove_file(desk.path("parts").join(first)).unwrap();
        desk.run("pack parts -o less.img");
        assert_eq!(desk.run("info less.img --json").json()["volumes"][0]["files"], 0);
    }
    for (gone, kept) in [("x", "y"), ("y", "x")] {
        let desk = twins(Image::new(12).with("A/x", "x").with("B/y", "y"));
        let file = desk.files("parts").into_iter().find(|name| name.ends_with(gone)).unwrap();
        fs::remove_dir_all(desk.path("parts").join(file).parent().unwrap()).unwrap();
        desk.run("pack parts -o less.img");
        desk.run("unpack less.img -o less");
        assert_eq!(desk.files("less"), [&format!("A/{kept}"), "parapara.json"]);
    }
}
