"""Writes the zip archives that Python's zipfile cannot: write_odd_archives.py FOLDER.

deflate64.zip has members whose content is also written beside it. cp437.zip has a DOS name.
"""
import random
import struct
import sys
import zlib
from pathlib import Path

FOLDER = Path(sys.argv[1])


def archive(members: list[tuple[bytes, int, bytes, bytes]]) -> bytes:
    """Each member is its name, its method, its content and its packed content."""
    body, directory = b"", b""
    for name, method, content, packed in members:
        fields = struct.pack("<HHH4xIIIHH", 21, 0, method, zlib.crc32(content), len(packed),
                             len(content), len(name), 0)
        directory += b"PK\1\2\x15\0" + fields + struct.pack("<10xI", len(body)) + name
        body += b"PK\3\4" + fields + name + packed
    end = struct.pack("<4xHHIIH", len(members), len(members), len(directory), len(body), 0)
    return body + directory + b"PK\5\6" + end


def far_and_long(noise: bytes) -> tuple[bytes, bytes]:
    """A stored block, then fixed codes for matches that only Deflate64 has."""
    content, bits = bytearray(noise), "110"
    for length, code, offset in [(65538, 31, 10000), (300, 30, 5), (3, 31, 0)] * 20:
        bits += "11000101" + f"{length - 3:016b}"[::-1] + f"{code:05b}" + f"{offset:014b}"[::-1]
        distance = (32769 if code == 30 else 49153) + offset
        content += (content[-distance:] * 2)[:length]
    bits += "0" * 7
    stored = struct.pack("<BHH", 0, len(noise), len(noise) ^ 0xFFFF) + noise
    return bytes(content), stored + int(bits[::-1], 2).to_bytes((len(bits) + 7) // 8, "little")


def main() -> None:
    random.seed(1)
    far, packed_far = far_and_long(random.randbytes(60000))
    # Deflate is Deflate64 too, as long as it has no match of 258 bytes.
    words = " ".join(str(random.randrange(3000)) for _ in range(30000)).encode()
    packed_words = zlib.compress(words)[2:-4]
    (FOLDER / "far").write_bytes(far)
    (FOLDER / "words").write_bytes(words)
    (FOLDER / "deflate64.zip").write_bytes(
        archive([(b"far", 9, far, packed_far), (b"words", 9, words, packed_words),
                 (b"cut", 9, words, packed_words[:9000])]))
    image = b"#?RGBE\n\n-Y 1 +X 1\n\x80\x80\x80\x80"
    listed = "1\nGrün é.hdr 0 0 1\n".encode()
    (FOLDER / "cp437.zip").write_bytes(
        archive([("Grün é.hdr".encode("cp437"), 9, image, zlib.compress(image)[2:-4]),
                 (b"a.lp", 0, listed, listed)]))


main()
