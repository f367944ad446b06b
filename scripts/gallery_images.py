"""Draws the images that the example scenes use."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

Floats = NDArray[np.float64]

CREAM, TEAL, RUST, GOLD = "#efe6d2", "#16505c", "#c8552f", "#e0ac3f"


def card() -> Image.Image:
    """A tile with no symmetry, so that every flip and turn shows."""
    image = Image.new("RGB", (1024, 1024), CREAM)
    draw = ImageDraw.Draw(image)
    draw.rectangle((512, 0, 1024, 512), TEAL)
    draw.rectangle((0, 512, 512, 1024), GOLD)
    draw.pieslice((0, 0, 1024, 1024), 180, 270, RUST)
    draw.ellipse((640, 128, 896, 384), CREAM)
    draw.polygon([(0, 1024), (512, 512), (512, 1024)], TEAL)
    for x in range(576, 1024, 128):
        draw.rectangle((x, 512, x + 64, 1024), RUST)
    return image.reduce(4)


def logo() -> Image.Image:
    """A plain weave above the word "trama", white on nothing."""
    alpha = Image.new("L", (2048, 1900))
    draw = ImageDraw.Draw(alpha)
    pitch, thread, gap = 250, 150, 36
    for row in range(4):
        for column in range(4):
            x, y = 649 + column * pitch, 260 + row * pitch
            long, short = pitch - thread // 2 - gap, thread // 2
            dx, dy = (long, short) if (row + column) % 2 else (short, long)
            draw.rounded_rectangle((x - dx, y - dy, x + dx, y + dy), 40, 255)

    top, foot, pen = 1440, 1760, 64

    def stem(left: int, start: int = top) -> None:
        draw.rectangle((left, start, left + pen, foot), 255)

    stem(130, top - 110)
    draw.rectangle((60, top, 280, top + pen), 255)
    stem(370)
    draw.arc((370, top, 690, foot), 180, 285, 255, pen)
    for left in (630, 1640):
        draw.ellipse((left, top, left + 320, foot), None, 255, pen)
        stem(left + 320 - pen)
    stem(1050)
    for left in (1050, 1270):
        draw.arc((left, top, left + 284, top + 284), 180, 360, 255, pen)
        stem(left + 220, top + 142)
    image = Image.new("RGBA", (512, 475), "white")
    image.putalpha(alpha.reduce(4))
    return image


def stud_normals() -> Image.Image:
    """The normal map of one round stud."""
    x, y = np.meshgrid(np.linspace(-1, 1, 128), np.linspace(1, -1, 128))
    slope = 2.4 * np.maximum(1 - (x * x + y * y) / 0.8, 0)
    normals = np.stack([slope * x, slope * y, np.ones_like(x)], -1)
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    return Image.fromarray(np.round(127.5 * normals + 127.5).astype(np.uint8))


def sky() -> Floats:
    """An afternoon over dunes, as a latitude-longitude map in linear light."""
    longitude, latitude = np.meshgrid(
        np.linspace(np.pi, -np.pi, 1536), np.linspace(np.pi / 2, -np.pi / 2, 768)
    )
    up = np.sin(latitude)

    def through(stops: list[float], colors: list[tuple[float, float, float]]) -> Floats:
        return np.stack([np.interp(up, stops, channel) for channel in zip(*colors)], -1)

    light = through(
        [0, 0.08, 0.3, 1], [(1.1, 0.8, 0.55), (0.7, 0.7, 0.72), (0.25, 0.42, 0.75), (0.1, 0.2, 0.5)]
    )
    to_sun = np.arccos(up * np.sin(0.55) + np.cos(latitude) * np.cos(0.55) * np.cos(longitude + 1))
    glow = 1.2 * np.exp(-to_sun / 0.25) + 420 * (to_sun < 0.05)
    light += glow[..., None] * (1, 0.85, 0.62)
    sand = through([-1, -0.1, 0], [(0.3, 0.21, 0.14), (0.5, 0.36, 0.24), (0.6, 0.45, 0.33)])
    for height, waves, haze in [(0.06, 5, 0.55), (0.025, 8, 0.25), (-0.01, 3, 0.0)]:
        crest = height + 0.02 * np.sin(waves * longitude + 2 * np.sin(3 * longitude + waves))
        cover = np.clip((crest - latitude) * 250, 0, 1)[..., None]
        light += cover * (sand + haze * ((0.62, 0.56, 0.58) - sand) - light)
    return np.asarray(light, np.float64)


def save_radiance(light: Floats, path: Path) -> None:
    """Writes a Radiance .hdr file, without compression."""
    _, exponent = np.frexp(light.max(-1, keepdims=True))
    pixels = np.concatenate([np.ldexp(light, 8 - exponent), exponent + 128], -1).astype(np.uint8)
    header = f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {light.shape[0]} +X {light.shape[1]}\n"
    path.write_bytes(header.encode() + pixels.tobytes())


def save_all(folder: Path) -> None:
    card().save(folder / "card.png")
    logo().save(folder / "logo.png")
    stud_normals().save(folder / "stud-normals.png")
    save_radiance(sky(), folder / "sky.hdr")
