"""Builds image files with colour profiles and tags, byte by byte where Pillow cannot."""
import io
import struct
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from PIL import Image

# The colorants under D50 that the published profiles hold, as rows of X, Y and Z.
SRGB = [(0.43607, 0.22249, 0.01392), (0.38515, 0.71687, 0.09708), (0.14307, 0.06061, 0.71410)]
ADOBE = [(0.60974, 0.31111, 0.01947), (0.20528, 0.62567, 0.06087), (0.14919, 0.06322, 0.74457)]
Tags = dict[int, tuple[int, Sequence[int]]]


def fixed(*values: float) -> bytes:
    return b"".join(struct.pack(">i", round(value * 65536)) for value in values)


def profile(space: bytes, tags: dict[bytes, bytes], name: bytes = b"Test") -> bytes:
    text = b"desc\0\0\0\0" + struct.pack(">I", len(name) + 1) + name + bytes(79)
    tags = {b"desc": text, **tags}
    table, body = struct.pack(">I", len(tags)), b""
    for tag, data in tags.items():
        table += tag + struct.pack(">II", 132 + 12 * len(tags) + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    head = struct.pack(">I4xI", 128 + len(table + body), 0x2400000) + b"scnr" + space + b"XYZ "
    return (head + bytes(12) + b"acsp" + bytes(28) + fixed(0.9642, 1, 0.8249)).ljust(
        128, b"\0") + table + body


def power(gamma: float) -> bytes:
    return b"curv\0\0\0\0" + struct.pack(">IH", 1, round(gamma * 256))


def srgb_table() -> bytes:
    x = np.linspace(0, 1, 1024)
    y = np.where(x < 0.04045, x / 12.92, ((x + 0.055) / 1.055)**2.4)
    return b"curv\0\0\0\0" + struct.pack(">I", 1024) + np.round(y * 65535).astype(">u2").tobytes()


def matrix_profile(colorants: Any, curve: bytes, name: bytes = b"Test") -> bytes:
    tags = {}
    for channel, xyz in zip((b"r", b"g", b"b"), colorants):
        tags |= {channel + b"XYZ": b"XYZ \0\0\0\0" + fixed(*xyz), channel + b"TRC": curve}
    return profile(b"RGB ", tags, name)


def table_profile(space: bytes, corners: Any, gamma: float) -> bytes:
    """`corners` is the XYZ at each corner of the cube of inputs, after a power curve."""
    inputs = np.ndim(corners) - 1
    curves = np.tile(np.linspace(0, 1, 256)**gamma * 65535, inputs)
    numbers = np.concatenate([curves, np.ravel(corners) * 32768, [0, 65535] * 3])
    head = b"mft2\0\0\0\0" + bytes([inputs, 3, 2, 0]) + fixed(*np.eye(3).ravel())
    table = head + struct.pack(">HH", 256, 2) + np.round(numbers).astype(">u2").tobytes()
    return profile(space, {b"A2B0": table})


def saved(image: Image.Image, kind: str, **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def png(image: Image.Image, **chunks: bytes) -> bytes:
    plain, extra = saved(image, "PNG"), b""
    for tag, data in chunks.items():
        chunk = tag.encode() + data
        extra += struct.pack(">I", len(data)) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return plain[:33] + extra + plain[33:]


def directory(tags: Tags, offset: int) -> bytes:
    """A TIFF directory that is to lie at `offset`. Each tag has its type and its numbers."""
    entries, values = b"", b""
    for tag, (kind, numbers) in sorted(tags.items()):
        data = struct.pack(f"<{len(numbers)}{'?BBHIIbBhii'[kind]}", *numbers)
        entries += struct.pack("<HHI", tag, kind, len(numbers) // (2 if kind in (5, 10) else 1))
        if len(data) > 4:
            entries += struct.pack("<I", offset + 6 + 12 * len(tags) + len(values))
            values += data + bytes(len(data) % 2)
        else:
            entries += data.ljust(4, b"\0")
    return struct.pack("<H", len(tags)) + entries + bytes(4) + values


def tiff(pixels: Any, tags: Tags, exif: Tags | None = None, preview: bool = False) -> bytes:
    """With `preview`, a white picture comes first, and the pixels lie in a directory below it."""
    def strip(array: Any, offset: int) -> Tags:
        height, width, channels = array.shape
        return {
            256: (4, [width]), 257: (4, [height]), 258: (3, [8 * array.itemsize] * channels),
            259: (3, [1]), 262: (3, [2 if channels == 3 else 1]), 273: (4, [offset]),
            277: (3, [channels]), 278: (4, [height]), 279: (4, [array.nbytes])
        }

    small = np.full((8, 12, 3), 255, np.uint8)
    body = small.tobytes() + pixels.tobytes()
    first = {254: (4, [0]), **strip(pixels, 8 + small.nbytes), **tags}
    if preview:
        below = 8 + len(body)
        body += directory(first, below)
        shared = {tag: tags[tag] for tag in tags if tag not in (262, 33421, 33422)}
        first = {**shared, 254: (4, [1]), **strip(small, 8), 330: (4, [below])}
    if exif:
        first[34665] = (4, [8 + len(body)])
        body += directory(exif, 8 + len(body))
    return b"II*\0" + struct.pack("<I", 8 + len(body)) + body + directory(first, 8 + len(body))


def exposure_tags(per_second: int) -> Tags:
    """At f/4 and ISO 200."""
    return {33434: (5, [1, per_second]), 33437: (5, [4, 1]), 34855: (3, [200])}


def exif_block(tags: Tags, exif: Tags | None = None) -> bytes:
    return b"Exif\0\0" + tiff(np.zeros((1, 2, 1), np.uint8), tags, exif)


def dng(light: Any, neutral: Sequence[float] = (0.5, 1, 0.8), turn: int = 1) -> bytes:
    """Linear Rec. 709, as a sensor with those primaries and gains of 0.5, 1 and 0.8 records it."""
    gains = np.array([0.5, 1, 0.8])
    from_xyz = [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]]
    y, x = np.indices(light.shape[:2])
    mosaic = np.round(512 + 15000 * (light * gains)[y, x, y % 2 + x % 2]).astype("<u2")

    def fractions(values: Any) -> list[int]:
        return [part for value in np.ravel(values) for part in (round(value * 10000), 10000)]

    tags: Tags = {
        262: (3, [32803]), 271: (2, b"Test\0"), 272: (2, b"Camera\0"), 274: (3, [turn]),
        33421: (3, [2, 2]), 33422: (1, [0, 1, 1, 2]), 50706: (1, [1, 4, 0, 0]), 50714: (3, [512]),
        50717: (3, [15512]), 50721: (10, fractions(gains[:, None] * from_xyz)),
        50728: (5, fractions(neutral)), 50778: (3, [21])
    }
    return tiff(mosaic[..., None], tags, exposure_tags(50), preview=True)


def marked(background: Any = (40, 40, 40), mark: Any = (180, 90, 60)) -> Any:
    """96 x 64 pixels, of which the top left quarter has another colour."""
    pixels = np.full((64, 96, 3), background)
    pixels[:32, :48] = mark
    return pixels


def box(kind: bytes, *parts: bytes) -> bytes:
    return struct.pack(">I", 8 + sum(map(len, parts))) + kind + b"".join(parts)


# marked(), coded as one HEVC frame: the decoder's configuration, and the frame.
HEVC_SETUP = bytes.fromhex(
    "0103700000000000000000001ef000fcfdf8f800000f03200001001840010c01ffff037000000300900000030000"
    "03001eba0240210001002b42010103700000030090000003000003001ea030810596ea4929ae6e04040c08000003"
    "000800000300084022000100074401c172b02240")
HEVC_FRAME = bytes.fromhex(
    "000000b92801af0ee0e83300c07275fc774ffffce3df21f9a75ba2ada227f80b2da7c729fffbe026a133f1e733e7"
    "c62d3ba4d615a4ef07abb8ca28ce61b1e3f22fb8a1aeabc73a6d054cc2966b3d72e8d71c04b17288eb3b0f8ccff3"
    "2873155bafab4e53f72a4cace139178367394f401ffffa3025e3e6883fff2bc8c78e0dee5bbe7dbba6b2f178a87f"
    "d9a810bd80f1e14fd61e7863038e5b0fddb6ebb7cd4fd34921238ad556922579c0641f22a0c4ee131767206fb377"
    "d4923e5858")


def heic(*properties: bytes, exif: bytes = b"Exif\0\0") -> bytes:
    """marked(), with these boxes among its properties."""
    plain, exif = bytes(4), struct.pack(">I", 6) + exif
    start = box(b"ftyp", b"heic", plain, b"mif1heic")
    boxes = [box(b"hvcC", HEVC_SETUP), box(b"ispe", struct.pack(">4xII", 96, 64)), *properties]
    frame_at = len(start) + 8
    places = [(1, frame_at, len(HEVC_FRAME)), (2, frame_at + len(HEVC_FRAME), len(exif))]
    items = [b"\0\1\0\0hvc1\0", b"\0\2\0\0Exif\0"]
    uses = struct.pack(">4xIHB", 1, 1, len(boxes)) + bytes(range(1, len(boxes) + 1))
    return start + box(b"mdat", HEVC_FRAME, exif) + box(
        b"meta", plain, box(b"hdlr", bytes(8), b"pict", bytes(13)), box(b"pitm", plain, b"\0\1"),
        box(b"iloc", plain, b"\x44\0\0\2",
            *(struct.pack(">H2xHII", item, 1, at, size) for item, at, size in places)),
        box(b"iinf", plain, b"\0\2", *(box(b"infe", b"\2\0\0\0", item) for item in items)),
        box(b"iref", plain, box(b"cdsc", struct.pack(">HHH", 2, 1, 1))),
        box(b"iprp", box(b"ipco", *boxes), box(b"ipma", uses)))
