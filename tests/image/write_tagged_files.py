"""Writes the images that the tests of profiles and tags read: write_tagged_files.py FOLDER."""
import struct
import sys
import zlib
from pathlib import Path

import numpy as np
import tagged_files as make
from PIL import Image

PIXELS = make.marked().astype(np.uint8)
PICTURE = Image.fromarray(PIXELS)
GREY = Image.new("L", (4, 4), 180)
ADOBE = make.matrix_profile(make.ADOBE, make.power(2.2), b"Adobe RGB")
SRGB = make.matrix_profile(make.SRGB, make.srgb_table())
LINEAR = make.matrix_profile(make.SRGB, make.power(1))
BEST = {"quality": 100, "subsampling": 0}


def write(name: str, content: bytes) -> None:
    (Path(sys.argv[1]) / name).write_bytes(content)


def with_profile(stem: str, icc: bytes) -> None:
    write(f"{stem}.jpg", make.saved(PICTURE, "JPEG", icc_profile=icc, **BEST))
    write(f"{stem}.png", make.saved(PICTURE, "PNG", icc_profile=icc))
    write(f"{stem}.tif", make.tiff(PIXELS.astype("<u2") * 257, {34675: (7, icc)}))
    write(f"{stem}.webp", make.saved(PICTURE, "WEBP", icc_profile=icc, lossless=True))
    write(f"{stem}.heic", make.heic(make.box(b"colr", b"prof", icc)))


def profiles() -> None:
    with_profile("adobe", ADOBE)
    with_profile("srgb", SRGB)
    with_profile("linear", LINEAR)
    with_profile("damaged", ADOBE[:200])
    cube = np.moveaxis(np.indices((2, 2, 2)), 0, -1)
    with_profile("tables", make.table_profile(b"RGB ", cube @ make.ADOBE, 2.2))
    write("pieces.jpg", make.saved(PICTURE, "JPEG", icc_profile=ADOBE + bytes(70000), **BEST))
    write("alpha.png", make.saved(Image.new("RGBA", (300, 300), (180, 90, 60, 51)), "PNG",
                                  icc_profile=ADOBE))
    grey = make.profile(b"GRAY", {b"kTRC": make.power(1.5)})
    write("grey.jpg", make.saved(GREY, "JPEG", icc_profile=grey))
    write("grey.png", make.saved(GREY, "PNG", icc_profile=make.matrix_profile(
        make.ADOBE, make.power(1.5))))
    # Each ink takes away its own primary, in linear light.
    clear = np.stack([1 - cube, 0 * cube], axis=3)
    inks = make.table_profile(b"CMYK", clear @ make.SRGB, 1)
    printed = Image.new("CMYK", (8, 8), (51, 102, 204, 0))
    for kind, name in ("JPEG", "inks.jpg"), ("TIFF", "inks.tif"):
        write(name, make.saved(printed, kind, icc_profile=inks))


def png_chunks() -> None:
    gamma = struct.pack(">I", 100000)
    adobe = struct.pack(">8I", 31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000)
    icc = b"a\0\0" + zlib.compress(ADOBE)
    write("gama.png", make.png(PICTURE, gAMA=gamma))
    write("gama22.png", make.png(PICTURE, gAMA=struct.pack(">I", 45455)))
    write("chrm.png", make.png(PICTURE, gAMA=struct.pack(">I", 45455), cHRM=adobe))
    write("srgb-over-gama.png", make.png(PICTURE, gAMA=gamma, cHRM=adobe, sRGB=b"\0"))
    write("icc-over-srgb.png", make.png(PICTURE, gAMA=gamma, sRGB=b"\0", iCCP=icc))
    write("cicp-over-icc.png", make.png(PICTURE, iCCP=icc, cICP=bytes([1, 8, 0, 1])))
    write("p3.png", make.png(PICTURE, cICP=bytes([12, 13, 0, 1])))
    write("p3.heic", make.heic(make.box(b"colr", b"nclx", struct.pack(">HHHB", 12, 13, 6, 128))))


def tags() -> None:
    heif_turns = {2: "m1", 3: "r2", 4: "m0", 5: "r1m0", 6: "r3", 7: "r1m1", 8: "r1"}
    for turn in range(1, 9):
        own: make.Tags = {274: (3, [turn])}
        exif = make.exif_block(own, make.exposure_tags(50))
        write(f"turn{turn}.jpg", make.saved(PICTURE, "JPEG", exif=exif, **BEST))
        write(f"turn{turn}.png", make.png(PICTURE, eXIf=exif[6:]))
        write(f"turn{turn}.webp", make.saved(PICTURE, "WEBP", exif=exif, lossless=True))
        write(f"turn{turn}.tif", make.tiff(PIXELS, own, make.exposure_tags(50)))
        write(f"turn{turn}.dng", make.dng(make.marked(0.02, (0.45, 0.1, 0.05)), turn=turn))
        steps = heif_turns.get(turn, "")
        boxes = [make.box(b"irot" if kind == "r" else b"imir", bytes([int(value)]))
                 for kind, value in zip(steps[::2], steps[1::2])]
        write(f"turn{turn}.heic", make.heic(*boxes, exif=exif))
    write("other-balance.dng", make.dng(make.marked(0.02, (0.45, 0.1, 0.05)), (0.9, 1, 0.4)))
    write("bright.dng", make.dng(make.marked(0.85, 0.85)))
    write("preview.tif", make.tiff(PIXELS, {}, preview=True))
    write("unknown-raw.tif", make.tiff(PIXELS[:8, :8, :1], {262: (3, [32803])}, preview=True))
    for kind, extension in ("JPEG", "jpg"), ("PNG", "png"), ("TIFF", "tif"), ("BMP", "bmp"):
        for dpi in 72, 300, 600:
            write(f"dpi{dpi}.{extension}", make.saved(PICTURE, kind, dpi=(dpi, dpi)))
    scanner: make.Tags = {271: (2, b"Scanner\0"), 282: (5, [300, 1]), 283: (5, [300, 1])}
    write("scanner.tif", make.tiff(PIXELS, scanner))
    write("camera.tif", make.tiff(PIXELS, scanner, make.exposure_tags(100)))
    write("12-bit.tif", make.tiff(PIXELS.astype("<u2") * 16, {}))


def damage() -> None:
    noise = Image.fromarray(np.random.default_rng(1).integers(0, 256, (16, 24, 3), np.uint8))
    write("baseline.jpg", make.saved(noise, "JPEG"))
    write("progressive.jpg", make.saved(noise, "JPEG", progressive=True))
    whole = make.saved(noise, "TIFF", compression="jpeg")
    write("jpeg.tif", whole)
    middle = whole.index(b"\xff\xda") + 60
    write("broken-jpeg.tif", whole[:middle] + b"\xff\xd9" + whole[middle + 2:])


profiles()
png_chunks()
tags()
damage()
