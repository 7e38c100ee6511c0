#!/usr/bin/env python3
"""Fills fuzz/corpus with small real files, and with files that parapara, dosfstools, mtools and OpenSSL make.

Usage: fuzz/seed.py PARAPARA CORPUS
"""

import hashlib
import itertools
import json
import os
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

PROGRAM, CORPUS = (Path(argument).resolve() for argument in sys.argv[1:])
SEEDS = Path(__file__).resolve().parent / "corpus"
TEXTS = [
    "{author}/{date}_{name}",
    "{id}/{year}/{month}-{day} {time} {filename}{folder}{region}{hash}",
    'a b.ppm\r\n"c.ppm"\r\n',
    "a\0b\0",
    "51234560-00ABCDEF",
    "0051234560ABCDEF0102",
    "#F8F800*",
]
REQUESTS = [
    "/\n/page.js\n/api/notes\n/api/list?p=game.nds/data\n/api/raw?p=../secret",
    "/api/info?p=sound.sdat&outline=1\n/api/info?p=damaged/cut.ppm",
    "/api/find?q=a*.n+hero\n/api/contents?p=card.img",
    "/api/companions?p=hero.nanr&cells=other/red.ncer",
    "/api/candidates?p=title.nscr&role=palette&tiles=other/red.ncgr",
    "/api/candidates?p=song.sseq&role=waves&bank=bank.sbnk",
    "/api/convert?p=note.ppm&to=png&frame=1&scale=2&hide=1,2&download=1",
    "/api/outcome?p=note.kwz&to=mp4&share=1&canvas=16:9&min_seconds=1&loudness=-16",
    "/api/convert?p=damaged/cut.ppm&to=gif&salvage=1&no_tags=1&crop=1",
    "/api/convert?p=hero.nanr&to=gif&animation=0&palette=other/red.nclr",
    "/api/convert?p=hero.ncer&to=png&cell=0\n/api/convert?p=waves.swar&to=wav&wave=1",
    "/api/outcome?p=effects.ssar&to=wav&sequence=0&seconds=1&bank=bank.sbnk&waves=waves.swar",
    "/api/raw?p=text.lz10&unpacked=1&offset=4&length=4&download=1",
    "/api/drop?name=a.ppm&folder=x/y PARA\n/api/drop?name=b&drop=0 x\n/api/list?p=.dropped",
    '/api/make/drop?name=a.png x\n/api/make?auto_fit=1&paper=black&audio=note.ppm [".dropped/0/a.png"]',
    '/api/make/drop?name=a x\n/api/make/forget [".dropped/0/a","note.ppm"]',
    '/api/damage ["note.ppm","damaged/cut.ppm"]',
    '/api/save?job=a&only=notes&to=gif&salvage=1&name=x ["card","note.kwz"]',
    '/api/save?job=a&join=1&to=mp4 ["note.ppm","note.kwz"]\n/api/save/progress?job=a',
    '/api/save?job=a&stored=1 ["game.nds"]\n/api/save?job=a&only=pictures ["named.carc"]',
]
SONG = """tracks 0b11
open_track 1, bass
tempo 140
tune: loop_start 2
note C4, 100, 4
pan random(32, 96)
set var(1), 5
test_lt var(1), 7
if call part
loop_end
jump tune
part: portamento_key 40
lfo_depth 9
sweep -300
bend var(1)
tie 1
note 70, 90, 3~2
return
bass: program 1
note E2, 127, 6
op_e2 7
end
bytes 1, 2
align
"""


def run(*command: str | Path, check: bool = True) -> None:
    subprocess.run(
        command,
        check=check,
        stdout=subprocess.DEVNULL,
        stderr=None if check else subprocess.DEVNULL,
    )


def small(*patterns: str, count: int = 6, most: int = 16_000) -> list[Path]:
    """The smallest real files for each pattern."""
    groups = (
        sorted(CORPUS.rglob(pattern), key=lambda path: path.stat().st_size)
        for pattern in patterns
    )
    return [
        path
        for group in groups
        for path in group[:count]
        if path.stat().st_size <= most
    ]


def seed(target: str, inputs: Iterable[bytes | Path]) -> None:
    (SEEDS / target).mkdir(parents=True, exist_ok=True)
    for item in inputs:
        data = item if isinstance(item, bytes) else item.read_bytes()
        (SEEDS / target / hashlib.sha1(data).hexdigest()).write_bytes(data)


def bundle(files: Iterable[Path], root: Path | None = None) -> bytes:
    """As fuzz/src/bundle.rs reads it."""
    return b"".join(
        f"\n==> {path.relative_to(root or path.parent).as_posix()}\n".encode()
        + path.read_bytes()
        for path in files
    )


def unpacked(file: Path) -> Path:
    folder = Path(tempfile.mkdtemp(dir=".")) / "unpacked"
    run(PROGRAM, "unpack", file, "-o", folder, check=False)
    return folder


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def packed(name: str, manifest: dict[str, object], folder: Path) -> Path:
    (folder / "parapara.json").write_text(json.dumps(manifest))
    run(PROGRAM, "pack", folder, "-o", name)
    return Path(name)


def shrunk(archive: Path) -> Path:
    """An archive with the same tables, and only the start of each member."""
    folder = unpacked(archive)
    manifest = json.loads((folder / "parapara.json").read_text())
    for path in files_in(folder):
        os.truncate(
            path, min(path.stat().st_size, 0x200 if "header" in path.name else 48)
        )
    for member in [*manifest["members"], *manifest.get("parts", {}).values()]:
        member.pop("at", None)
    manifest["layout"] = {
        "start": 0,
        "size": 0,
        "parts": 0,
        "alignment": 4,
        "fill": 255,
    }
    return packed(f"small-{archive.name}", manifest, folder)


def short_notes() -> list[Path]:
    """Notes of three frames and little sound."""
    notes: list[Path] = []
    for note in small("*.ppm", "*.kwz", count=200, most=200_000)[::4]:
        notes.append(Path(f"short{len(notes)}{note.suffix}"))
        run(PROGRAM, "edit", note, "--trim", "0-2", "-o", notes[-1], check=False)
    return [note for note in notes if note.exists() and note.stat().st_size < 12_000]


def card_files() -> list[Path]:
    folder = Path("list")
    folder.mkdir()
    (folder / "entries.txt").write_text("001/a.ppm\n\\-\nb\\x20c\n")
    Path("option.bin").write_bytes(
        bytes([2, 0, 0, 1, 0, 1, 1, 3, 2, 1, 0, 1, 1, 2, 1]).ljust(256, b"\0")
    )
    return [
        Path("option.bin"),
        packed(
            "recent10.pls",
            {"version": 1, "format": "pls", "entries": "entries.txt", "size": 64},
            folder,
        ),
    ]


def patches() -> list[bytes]:
    """A text with each kind of patch for it, and with a second text."""
    old, new = Path("old"), Path("new")
    old.write_text(SONG)
    new.write_text(SONG[99:] + "x" * 50 + "".join(REQUESTS) + SONG[:150] * 3)
    lines = [["-S", "none"], ["-S", "lzma"], ["-n", "-A", "-S", "none"]]
    for number, flags in enumerate(lines):
        run("xdelta3", *flags, "-e", "-s", old, new, f"{number}.xdelta")
    for name in "ours.xdelta", "ours.bps":
        run(PROGRAM, "patch", "make", old, new, "-o", name)
    others = [new, Path("ours.bps"), *Path().glob("*.xdelta")]
    return [bundle([old, other]) for other in others]


def zips(note: Path) -> list[bytes]:
    """A note and a text in each kind of archive."""
    lines = ["zip -q - *", "zip -q -fz a.zip *; cat a.zip", "tar c --format=pax *"]
    lines += [f"tar c * | {codec}" for codec in ("cat", "gzip", "xz", "zstd", "bzip2")]
    lines += [
        f"7z a {flags} a.7z * >&2; cat a.7z"
        for flags in ("", "-mhc=off -m0=lzma", "-mf=BCJ2", "-tzip -mm=deflate64")
    ]
    archives = []
    for line in lines:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "note.ppm").write_bytes(note.read_bytes())
            Path(folder, "text.txt").write_text("some text " * 9)
            made = subprocess.run(
                line, shell=True, cwd=folder, check=True, capture_output=True
            )
            archives.append(made.stdout)
    return archives


def disks(notes: list[Path]) -> list[bytes]:
    """Each kind of FAT, cut after its last file; and FAT12 whole, behind an MBR, and behind a GPT."""
    images = []
    for bits, kibibytes in [(12, 36), (16, 2100), (32, 33_400)]:
        image = Path(f"fat{bits}.img")
        run(
            "mkfs.fat",
            "-C",
            f"-F{bits}",
            "-s1",
            "-f1",
            "-r16",
            "-R2",
            "-a",
            image,
            str(kibibytes),
        )
        run("mmd", "-i", image, "::A long folder")
        for note, name in zip(
            notes,
            ["gone.ppm", "A long folder/The second note.ppm", "THIRD.KWZ"],
            strict=True,
        ):
            run("mcopy", "-i", image, note, f"::{name}")
        run("mdel", "-i", image, "::gone.ppm")
        images.append(
            image.read_bytes() if bits == 12 else image.read_bytes().rstrip(b"\0")
        )
    mbr = bytes(446) + struct.pack("<4xB3xII48x", 1, 1, 72) + b"\x55\xaa"
    guard = bytes(446) + struct.pack("<4xB3xII48x", 0xEE, 1, 74) + b"\x55\xaa"
    gpt = struct.pack("<8s64xQII424x", b"EFI PART", 2, 4, 128) + struct.pack(
        "<32sQQ464x", b"\xa2" * 16, 3, 74
    )
    return [*images, mbr + images[0], guard + gpt + images[0]]


def keys() -> list[Path]:
    run("openssl", "genrsa", "-out", "private.key", "1024")
    for number, form in enumerate(["-traditional", "-pubout", "-RSAPublicKey_out"]):
        for coding in ["PEM", "DER"]:
            run(
                "openssl",
                "rsa",
                "-in",
                "private.key",
                form,
                "-outform",
                coding,
                "-out",
                f"{number}{coding}.key",
            )
    return list(Path().glob("*.key"))


def sequences() -> list[Path]:
    made = []
    for real in small("*.sseq", "*.ssar", count=1):
        folder = unpacked(real)
        effects = (
            "effect tune, bank 2\neffect none\neffect bass, volume 9\n"
            if real.suffix == ".ssar"
            else ""
        )
        text = next(folder.glob("*.txt"))
        text.write_text(effects + SONG)
        seed("score", [text])
        made += [real, Path(f"song{real.suffix}")]
        run(PROGRAM, "pack", folder, "-o", made[-1])
    run(PROGRAM, "convert", "song.sseq", "-o", "song.mid")
    return made


def recordings() -> list[Path]:
    samples = struct.pack("<200h", *range(0, 20_000, 100))
    header = struct.pack(
        "<4sI8sIHHIIHH4sI",
        b"RIFF",
        436,
        b"WAVEfmt ",
        16,
        1,
        1,
        8000,
        16000,
        2,
        16,
        b"data",
        400,
    )
    Path("ramp.wav").write_bytes(header + samples)
    made = []
    for encoding in ["pcm8", "pcm16", "adpcm"]:
        for extension in ["swav", "strm"]:
            made.append(Path(f"{encoding}.{extension}"))
            run(PROGRAM, "import", "ramp.wav", "--encoding", encoding, "-o", made[-1])
    waves = [path.read_bytes()[24:] for path in made[::2]]
    starts = [72 + sum(map(len, waves[:count])) for count in range(4)]
    size = starts.pop()
    header = struct.pack(
        "<8sIHH4sI32x4I",
        b"SWAR\xff\xfe\0\1",
        size,
        16,
        1,
        b"DATA",
        size - 16,
        3,
        *starts,
    )
    Path("three.swar").write_bytes(header + b"".join(waves))
    return [*made, Path("three.swar")]


def picture_sets() -> list[list[Path]]:
    folder = CORPUS / "nitro/graphics"
    sets = [
        entry.get("files", {}).values()
        for entry in json.loads((folder / "expected.json").read_text())
    ]
    paths = [
        [folder / name for name in names if isinstance(name, str)] for names in sets
    ]
    return [
        files for files in paths if sum(path.stat().st_size for path in files) < 8000
    ]


def seed_assets() -> None:
    """Textures, fonts, messages and multi-cells, alone and with what they are converted to."""
    seed("textures", small("*.nsbtx", "*.nsbmd", count=8))
    fonts, messages = small("*.nftr", count=5), small("*.bmg", count=14)
    for target, files, formats in [
        ("font", fonts, ["bdf"]),
        ("messages", messages, ["json", "po", "csv"]),
    ]:
        seed(target, [bundle([file]) for file in files])
        for file, to in itertools.product(files[::2], formats):
            run(PROGRAM, "convert", file, "-q", "--force", "-o", f"edit.{to}")
            seed(target, [bundle([file, Path(f"edit.{to}")])])
    folder = CORPUS / "nitro/assets"
    entries = json.loads((folder / "expected.json").read_text())
    sets = [entry["files"].values() for entry in entries if "files" in entry]
    seed("figures", [bundle(folder / name for name in names) for names in sets])


def seed_sprites(notes: list[Path]) -> None:
    """Notes as Aseprite files."""
    for note in notes:
        run(PROGRAM, "convert", note, "-q", "--force", "-o", "note.aseprite")
        seed("aseprite", [Path("note.aseprite")])


def seed_everyday() -> None:
    """Small pictures and recordings in each format that is imported, as FFmpeg writes them."""
    sources = {
        "testsrc2=s=32x24:d=0.2:r=10": ["gif", "apng"],
        "testsrc2=s=32x24:d=0.1:r=10": ["png", "jpg", "bmp", "webp"],
        "sine=d=0.1:r=8000": ["wav", "flac", "mp3", "ogg"],
    }
    for source, extensions in sources.items():
        for file in (Path(f"everyday.{extension}") for extension in extensions):
            run("ffmpeg", "-v", "error", "-f", "lavfi", "-i", source, file)
            seed("everyday", [file])


def main() -> None:
    seed_everyday()
    notes = small("*.ppm", "*.kwz", "*.kwc", "*.ico", count=12) + short_notes()
    notes.sort(key=lambda path: path.stat().st_size)
    ppms, kwzs = (
        [note for note in notes if (note.suffix == ".ppm") == wanted]
        for wanted in [True, False]
    )
    seed_sprites(ppms[:3] + kwzs[:3])
    archives = small("*.narc", "*.carc") + [
        shrunk(file) for file in small("*.nds", "*.PAK", count=3, most=300_000)
    ]
    streams = small("*.lz", "*.huff*", "*.rle", "*.lz77", count=4, most=4000)
    for codec in ["lz10", "lz11", "lz77", "rle", "huff4", "huff8", "blz", "lzss"]:
        streams.append(Path(f"text.{codec}"))
        Path("text").write_text(SONG * 2)
        run(PROGRAM, "compress", "text", "--codec", codec, "-o", streams[-1])
    songs, cards, pictures = sequences(), card_files(), picture_sets()
    instruments = small("*.sbnk") + recordings()
    hatena = small("*.ugo", "*.npf", "*.nbf", "*.ntft", "*.tmb", count=4)
    sdats, banners = small("*.sdat", most=30_000), small("*banner*")
    images = disks([ppms[0], ppms[1], kwzs[0]])

    seed_assets()
    seed("ppm", ppms)
    seed("kwz", kwzs)
    seed("card", cards)
    seed("hatena", hatena)
    seed("keys", keys())
    seed("compression", streams)
    seed("archive", archives)
    seed(
        "graphics",
        [bundle(files) for files in pictures + [[banner] for banner in banners]],
    )
    seed("requests", [lines.encode() for lines in REQUESTS])
    seed("sdat", sdats)
    seed("sequence", songs)
    seed("score", [Path("song.mid")])
    seed("instruments", instruments)
    seed("disk", images)
    seed("zip", zips(ppms[0]))
    seed("patch", patches())
    seed(
        "recover",
        [
            *images[:2],
            images[3],
            *ppms[:3],
            *kwzs[:3],
            b"\xff" * 77 + ppms[0].read_bytes() * 2,
        ],
    )
    seed(
        "names",
        [text.encode(coding) for text in TEXTS for coding in ["utf-8", "utf-16"]],
    )

    singles = (
        ppms[::8]
        + kwzs[:3]
        + archives
        + streams[-2:]
        + songs
        + cards
        + instruments
        + hatena
        + sdats
        + banners
    )
    seed(
        "folder",
        [bundle(files) for files in pictures[::4] + [[file] for file in singles]],
    )
    for files in filter(None, pictures[::8]):
        names = {file.suffix: file.name for file in files}
        entry = {"tiles": names.get(".ncgr"), "palette": names.get(".nclr")}
        entry_json = json.dumps(entry | {"palette_at": 1, "first_tile": 2, "width": 16})
        key = json.dumps(files[-1].name)
        pairings = f'{{"version": 1, "pictures": {{{key}: {entry_json}}}}}'
        seed("folder", [bundle(files) + f"\n==> pairings.json\n{pairings}".encode()])
    folders = map(
        unpacked,
        singles
        + small("*.nclr", "*.ncgr", "*.nscr", "*.ncer", "*.nanr", count=4)
        + small("*.nsbtx", "*.nsbmd", "*.nftr", "*.bmg", "*.nmcr", "*.nmar", count=4),
    )
    bundles = (bundle(files_in(path), path) for path in folders)
    seed("manifest", [data for data in bundles if len(data) < 32_000])


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    main()
