"""Writes small containers of every kind that trama reads, without using trama.

    write_containers.py FOLDER

Beside each NAME is NAME.expected: float32 as [view][light][channel][y][x], in linear RGB.
"""
import io
import struct
import sys
import zipfile
from pathlib import Path

import numpy as np

W, H = 5, 4
LIGHTS = [(0, 0), (30, 0), (30, 120), (30, 240)]
VIEWS = [(0, 0), (45, 90), (45, 270)]
PAIRS, TEXELS, EPSILON = len(LIGHTS) * len(VIEWS), W * H, 1e-5
ANGLES = np.array([light + view for view in VIEWS for light in LIGHTS], "<f4")
FROM_YUV = np.array([[1, 0, 1.13983], [1, -0.39465, -0.58060], [1, 2.03211, 0]])
FROM_XYZ = np.array([[3.2404542, -1.5371385, -0.4985314], [-0.9692660, 1.8760108, 0.0415560],
                     [0.0556434, -0.2040259, 1.0572252]])
random = np.random.default_rng(4)


def u32(*values):
    return struct.pack(f"<{len(values)}I", *values)


def noise(*shape, low=0.0, high=0.6):
    """Numbers that every scalar size holds exactly."""
    return random.uniform(low, high, shape).astype("<f2").astype(float)


def save(name, content, rgb):
    """`rgb` is (pair, texel, channel)."""
    path = Path(sys.argv[1]) / name
    path.write_bytes(content)
    np.maximum(rgb, 0).transpose(0, 2, 1).astype("<f4").copy().tofile(f"{path}.expected")


def directions():
    lights = u32(len(LIGHTS)) + np.radians(LIGHTS).astype("<f4").tobytes()
    return u32(len(VIEWS)) + b"".join(np.radians(v).astype("<f4").tobytes() + lights for v in VIEWS)


def header(signature, channels=("R", "G", "B"), xml=b""):
    meta = u32(4) + b"dome".ljust(240, b"\0") + struct.pack("<4f", 0.25, 1, 1, 1)
    meta += u32(0, len(xml)) + xml + u32(len(channels))
    meta += b"".join(u32(len(name)) + name.encode() for name in channels)
    rotations = u32(0) if signature.endswith(b"R") else b""
    return signature + u32(len(meta) + 4) + meta + directions() + u32(W, H) + rotations


def block(size, *factors, counts=None):
    rank = factors[-1].shape[1]
    shape = struct.pack("<B3I", size, rank, *(counts or map(len, factors)))
    return shape + b"".join(f.astype(f"<f{size}").tobytes() for f in (np.ones(rank), *factors))


def decode_colours(model, c, mean, matrix):
    y, u, v = c[..., 0], c[..., 1], c[..., 2]
    log_y = np.exp(y) - EPSILON
    yuv = {1: (y, u, v), 9: (log_y, u, v), 11: (log_y, u * np.exp(y), v * np.exp(y)),
           10: (log_y, *(np.sign(x) * EPSILON * np.exp(abs(x)) for x in (u, v)))}
    if model in yuv:
        return np.stack(yuv[model], -1) @ FROM_YUV.T
    return {0: c, 3: mean + c @ matrix, 4: np.stack([y + u - v, y + v, y - u - v], -1),
            5: np.stack([y * (1 - u - v), y * u, y * v], -1), 12: np.exp(c) - EPSILON}[model]


def dfmf(name, model, signature=b"!DFMF08FCR", transposed=False, xml=b""):
    mean, matrix = noise(3), noise(3, 3)
    content = header(signature, xml=xml) + u32(3, model)
    content += mean.astype("<f4").tobytes() + matrix.astype("<f4").tobytes()
    channels = []
    for size, rank in (2, 3), (4, 2), (8, 1):
        high = 16 if model == 10 and channels else 0.6
        left, right = noise(PAIRS, rank, high=0.6 / rank), noise(TEXELS, rank, low=-0.2, high=high)
        content += block(size, *((right, left) if transposed else (left, right)))
        channels.append(left @ right.T)
    save(name, content, decode_colours(model, np.stack(channels, -1), mean, matrix))


def fmf(name, signature, extension=b"", transposed=False, channels=("R", "G", "B")):
    first, second = (TEXELS, PAIRS) if transposed else (PAIRS, TEXELS)
    left, right = noise(first, 2), noise(second, 2)
    # A flat spectrum is grey. Three channels get colours of their own.
    left = noise(first * 3, 2) if len(channels) == 3 else left.repeat(len(channels), 0)
    values = (left @ right.T).reshape(first, len(channels), second).transpose(0, 2, 1)
    rgb = (values.transpose(1, 0, 2) if transposed else values)[..., np.arange(3) % len(channels)]
    save(name, header(signature, channels) + extension + u32(2) + block(2, left, right),
         np.exp(rgb) - EPSILON if extension[1:2] == b"\1" else rgb)


def pvf(name, transposed=False, legacy=False):
    content = header(b"!PVF06FCR") + u32(2, len(VIEWS))
    if legacy:
        content = b"!PVF06FC" + u32(301074, 2, W, H, len(VIEWS)) + directions()
    first, second = (TEXELS, len(LIGHTS)) if transposed else (len(LIGHTS), TEXELS)
    views = []
    for rank in range(1, len(VIEWS) + 1):
        mean, basis, weights = noise(3 * first, 1), noise(3 * first, rank), noise(second, rank)
        content += block(4, mean, basis, weights, counts=(second, 3 * first))
        values = (mean + basis @ weights.T).reshape(first, 3, second)
        views.append(values.transpose((2, 0, 1) if transposed else (0, 2, 1)))
    save(name, content, np.concatenate(views))


def bdi(name, mask, channels=("R", "G", "B")):
    values = noise(TEXELS, PAIRS, 3 if len(channels) == 3 else 1) * mask.reshape(-1, 1, 1)
    stored = np.broadcast_to(values, (TEXELS, PAIRS, len(channels)))[mask.reshape(-1) > 0]
    content = header(b"!BDIF06R2!", channels) + u32(3) + bytes([0 if mask.all() else 2])
    content += mask.T.astype("u1").tobytes() + u32(0)
    for first in range(0, len(stored), 3 * W):
        chunk = stored[first:first + 3 * W].astype("<f2").tobytes()
        content += u32(len(chunk)) + chunk
    save(name, content, np.broadcast_to(values, (TEXELS, PAIRS, 3)).transpose(1, 0, 2))


def big(name, sizes, space, tiles=1):
    def chunk(number, payload):
        payload = struct.pack("<q", payload) if isinstance(payload, int) else payload
        payload += bytes(0 if number == 6 else -len(payload) % 8)
        return struct.pack("<2q", number, len(payload)) + payload

    values = noise(PAIRS, tiles, TEXELS, 3, high=90 if space == 3 else 1)
    sizes = np.resize(sizes, PAIRS).astype("u1")
    pixels = b"".join(image.astype(f"<f{size}").tobytes() for image, size in zip(values, sizes))
    chunks = [(4, PAIRS), (6, pixels), (7, sizes.tobytes()),
              (5, int(sizes[0]) if len(set(sizes)) == 1 else -1), (1, W), (2, H), (3, 3),
              (8, space), (9, struct.pack("<f", 0.25)), (14, ANGLES.tobytes()), (18, b"felt"),
              (99, b"unknown"), (20, tiles)]
    save(name, b"".join(chunk(*c) for c in chunks),
         values[:, 0] @ FROM_XYZ.T / 100 if space == 3 else values[:, 0])


def npz(name, dtype, angle_type, method):
    order = random.permutation(PAIRS)
    stored = rgb = noise(PAIRS, TEXELS, 3)
    if np.dtype(dtype).kind == "u":
        stored = np.rint(rgb * np.iinfo(dtype).max)
        code = stored / np.iinfo(dtype).max
        rgb = np.where(code <= 0.04045, code / 12.92, ((code + 0.055) / 1.055) ** 2.4)
    arrays = {"images": stored[order].reshape(PAIRS, H, W, 3)[..., ::-1].astype(dtype, order="C"),
              "angles": np.asfortranarray(ANGLES[order].astype(angle_type))}
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for key, array in arrays.items():
            with archive.open(f"{key}.npy", "w", force_zip64=True) as member:
                np.save(member, array)
    save(name, content.getvalue(), rgb)


WAVELENGTHS = [str(nm) for nm in range(420, 700, 40)]
for colour_model in 0, 1, 3, 4, 5, 9, 10, 11, 12:
    dfmf(f"dfmf_model_{colour_model}.btf", colour_model)
dfmf("dfmf_transposed.btf", 11, transposed=True)
dfmf("dfmf_length_like_R.btf", 0, b"!DFMF08FC", xml=b"x" * (0x152 - 291))
fmf("fmf.btf", b"!FMF06FC")
fmf("fmf_transposed.btf", b"!FMF06FCR", transposed=True)
fmf("fmf_log_heights.btf", b"!FMF12FCER", b"\2" + u32(1, 2, 3) + bytes(12))
fmf("fmf_extension_0.btf", b"!FMF12FCE", b"\0")
fmf("fmf_grey.btf", b"!FMF06FCR", channels=["Y"])
fmf("fmf_spectral.btf", b"!FMF06FCR", channels=WAVELENGTHS)
pvf("pvf.btf")
pvf("pvf_transposed.btf", transposed=True)
pvf("pvf_legacy.btf", legacy=True)
bdi("bdi.btf", np.ones((H, W)))
bdi("bdi_sparse.btf", random.integers(0, 2, (H, W)))
bdi("bdi_spectral.btf", np.ones((H, W)), WAVELENGTHS)
big("xyz.big", [2], 3)
big("mixed_tiles.big", [2, 4], 2, tiles=2)
npz("bytes.btf.npz", "u1", "<i8", zipfile.ZIP_DEFLATED)
npz("words.btf.npz", "<u2", "<f8", zipfile.ZIP_STORED)
npz("halves.btf.npz", "<f2", "<f4", zipfile.ZIP_STORED)
npz("floats.btf.npz", "<f4", "<f2", zipfile.ZIP_DEFLATED)
