"""Reading and replacing members. ndspy reads what is saved."""

import shutil
import zipfile
from pathlib import Path

import ndspy.lz10
import ndspy.narc
import ndspy.rom
import parapara
import pytest
from conftest import SAMPLES, files_in, program

NEW = b"new content " * 50


def narc_of(rom):
    return ndspy.narc.NARC(
        ndspy.rom.NintendoDSRom.fromFile(rom).getFileByName("data/a.narc")
    ).files


def test_members_are_found_by_path_and_number():
    rom = parapara.open("game.nds")
    assert rom.members() == [member["path"] for member in rom.info()["members"]]
    assert (
        "data/a.narc" in rom and "data/a.narc/2/0" in rom and "data/b.narc" not in rom
    )
    assert (
        rom["data/a.narc"][0].read()
        == rom["/DATA/A.narc/0"].read()
        == narc_of("game.nds")[0]
    )
    assert rom["data/a.narc/2"].path == Path("game.nds/data/a.narc/2").absolute()
    for missing in ["nothing", "", "..", 9999, -1]:
        with pytest.raises(KeyError) as caught:
            rom[missing]
        assert isinstance(caught.value, parapara.Error)
        with pytest.raises(KeyError):
            rom[missing] = NEW


@pytest.mark.parametrize("as_bytes", [False, True])
def test_a_replacement_is_the_programs(as_bytes):
    Path("new").write_bytes(NEW)
    expected = program("replace", "game.nds", "data/a.narc/1", "new", "-o", "-")
    rom = parapara.open(Path("game.nds").read_bytes() if as_bytes else "game.nds")
    rom["data/a.narc/1"] = NEW
    assert rom.save("hack.nds").read_bytes() == rom.read() == expected
    assert Path("game.nds").read_bytes() == (SAMPLES / "game.nds").read_bytes()


def test_an_unchanged_game_is_saved_as_it_was():
    assert (
        parapara.open("game.nds").save("b.nds").read_bytes()
        == Path("game.nds").read_bytes()
    )


def test_changes_at_any_depth_show_everywhere():
    rom = parapara.open("game.nds")
    outer, inner = rom["data/a.narc"], rom["data/a.narc/2"]
    inner[1] = b"first"
    outer[0] = b"gone"
    outer[0] = b"second"
    assert rom["data/a.narc/2/1"].read() == b"first"
    rom["data/a.narc/1"] = NEW
    rom["readme.txt"] = outer[0]
    assert outer[1].read(decompressed=True) == NEW != outer[1].read()
    rom.save("hack.nds")
    files = narc_of("hack.nds")
    assert files[0] == b"second" and parapara.decompress(files[1]) == NEW
    assert ndspy.narc.NARC(ndspy.lz10.decompress(files[2])).files[1] == b"first"
    assert (
        ndspy.rom.NintendoDSRom.fromFile("hack.nds").getFileByName("readme.txt")
        == b"second"
    )


def test_the_later_of_two_overlapping_changes_wins():
    rom = parapara.open("game.nds")
    original = rom["data/a.narc"].read()
    rom["data/a.narc/0"] = b"undone"
    rom["data/a.narc"] = original
    assert rom["data/a.narc"].read() == original
    rom["data/a.narc"] = (SAMPLES / "named.carc").read_bytes()
    rom["data/a.narc/hero/hero.nclr"] = (SAMPLES / "other/red.nclr").read_bytes()
    assert (
        rom["data/a.narc/hero/hero.nclr"].read()
        == (SAMPLES / "other/red.nclr").read_bytes()
    )


@pytest.mark.filterwarnings("ignore::parapara.Warning")
def test_a_picture_is_drawn_with_a_replaced_palette():
    archive = parapara.open(SAMPLES / "named.carc")
    tiles, red = archive["hero/hero.ncgr"], (SAMPLES / "other/red.nclr").read_bytes()
    before = tiles.convert()
    archive["hero/hero.nclr"] = red
    assert before != tiles.convert()
    assert (
        tiles.convert()
        == parapara.open(archive.save("b.carc"))["hero/hero.ncgr"].convert()
    )


def test_a_patch_starts_from_the_file_as_it_was_opened():
    rom = parapara.open("game.nds")
    rom["readme.txt"] = b"one"
    rom.info()
    rom["data/a.narc/0"] = b"two"
    for name in ["a.xdelta", "a.bps"]:
        patched = parapara.patch_apply("game.nds", rom.save(name), "b.nds", force=True)
        assert patched.read_bytes() == rom.read()
    parapara.patch_make("game.nds", "b.nds", "made.bps")
    assert (
        parapara.patch_apply("game.nds", "made.bps", "c.nds").read_bytes() == rom.read()
    )


def test_a_game_is_saved_over_itself_only_with_force_and_then_again():
    rom = parapara.open("game.nds")
    for content in [b"one", b"two"]:
        rom["data/a.narc/0"] = content
        with pytest.raises(FileExistsError):
            rom.save("game.nds")
        rom.save("game.nds", force=True)
        assert narc_of("game.nds")[0] == content


def test_another_programs_change_is_not_lost():
    rom = parapara.open("game.nds")
    rom["readme.txt"] = b"mine"
    Path("game.nds").write_bytes(b"theirs")
    with pytest.raises(parapara.Error, match="changed by another program"):
        rom.save("game.nds", force=True)
    assert Path("game.nds").read_bytes() == b"theirs"


def test_a_member_is_saved_alone_or_in_its_game():
    archive = parapara.open("game.nds/data/a.narc")
    archive[0] = b"changed"
    assert ndspy.narc.NARC.fromFile(archive.save("a.narc")).files[0] == b"changed"
    assert ndspy.narc.NARC.fromFile(archive[0].save("b.narc")).files[0] == b"changed"
    assert narc_of(archive.save("hack.nds"))[0] == b"changed"
    assert archive[2].save("c.narc").read_bytes() == archive[2].read()
    assert archive[0].save("0.bin").read_bytes() == b"changed"


def test_a_game_in_a_zip_is_changed_by_itself():
    with zipfile.ZipFile("games.zip", "w") as archive:
        archive.write("game.nds")
    games = parapara.open("games.zip")
    for member in ["game.nds", "game.nds/readme.txt"]:
        with pytest.raises(parapara.Error, match="only read"):
            games[member] = NEW
    with pytest.raises(parapara.Error, match="only read"):
        games.save("b.zip")
    rom = games["game.nds"]
    rom["data/a.narc/0"] = NEW
    assert narc_of(rom.save("hack.nds"))[0] == NEW
    with pytest.raises(parapara.Error, match="would replace the input"):
        rom["readme.txt"].save("games.zip", force=True)


@pytest.mark.parametrize(
    "codec", ["lz10", "lz11", "lz77", "rle", "huff4", "huff8", "blz", "lzss", "yaz0"]
)
def test_compression_is_the_programs(codec):
    Path("new").write_bytes(NEW)
    packed = parapara.compress(NEW, codec, pad=codec == "lz10")
    assert packed == program(
        "compress", "new", "--codec", codec, *["--pad"] * (codec == "lz10"), "-o", "-"
    )
    assert parapara.decompress(packed, codec) == NEW


def test_ndspy_reads_our_lz10_and_we_read_its():
    assert ndspy.lz10.decompress(parapara.compress(bytearray(NEW), "lz10")) == NEW
    assert parapara.decompress(ndspy.lz10.compress(NEW)) == NEW
    with pytest.raises(parapara.Error, match="`codec`"):
        parapara.decompress(b"plain text")
    for wrong in [5, "text", Path("game.nds")]:
        with pytest.raises(TypeError):
            parapara.compress(wrong, "lz10")


def test_an_edited_picture_is_imported():
    from PIL import Image

    for extension in ["nscr", "ncgr", "nclr"]:
        shutil.copy(SAMPLES / f"title.{extension}", ".")
    parapara.convert("title.nscr", "title.png")
    flipped = Image.open("title.png").transpose(Image.Transpose.FLIP_TOP_BOTTOM)
    flipped.save("title.png")
    planned = parapara.import_(
        "title.png", "new/title.nscr", into="title.nscr", dry_run=True
    )
    assert planned.files and not Path("new").exists()
    done = parapara.import_("title.png", "new/title.nscr", into="title.nscr")
    assert sorted(path.name for path in done.files) == files_in("new")
    for path in done.files:
        shutil.copy(path, ".")
    parapara.convert("title.nscr", "again.png")
    assert (
        Image.open("again.png").convert("RGBA").tobytes()
        == flipped.convert("RGBA").tobytes()
    )


def test_a_path_is_not_taken_for_content():
    with pytest.raises(TypeError, match="read_bytes"):
        parapara.open("game.nds")["readme.txt"] = Path("note.ppm")


def test_a_replaced_member_keeps_its_old_content():
    rom = parapara.open("game.nds")
    one, other = "readme.txt", "data/a.narc/0"
    before = rom[one].read(), rom[other].read()
    rom[one], rom[other] = rom[other], rom[one]
    assert (rom[other].read(), rom[one].read()) == before and before[0] != before[1]

    archive, first = rom["data/a.narc"], rom[other]
    rom["data/a.narc"] = (SAMPLES / "named.carc").read_bytes()
    assert first.read() == archive[0].read() == before[0]
    assert archive.save("old.narc").read_bytes() == archive.read()
    with pytest.raises(ValueError, match="has been replaced"):
        archive[0] = b"lost"
    rom["data/a.narc"] = archive
    assert rom[other].read() == before[0]


def test_closing_a_member_leaves_its_game_open():
    with parapara.open("game.nds") as rom:
        with rom["readme.txt"] as member:
            member.read()
        assert rom.members()
    with pytest.raises(ValueError, match="closed"):
        member.read()


def test_a_patch_still_starts_from_the_original_after_saving_in_place():
    rom = parapara.open("game.nds")
    rom["readme.txt"] = b"one"
    rom.save("game.nds", force=True)
    patched = parapara.patch_apply(SAMPLES / "game.nds", rom.save("a.bps"), "b.nds")
    assert patched.read_bytes() == Path("game.nds").read_bytes()
