"""The sizes and PSNRs that README.md claims for trama on the whole wool are those that one gets.

The SVD beside them depends on nothing in this tree, and takes 5.5 GB and up to three minutes, so
`bench/run fits` measures it.
"""
import hashlib
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("TRAMA_SHARED", ROOT.parent / "shared"))
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "trama/readme"
FACTORS = SHARED / "data/bonn-factors/wool"
EXPAND = SHARED / "tools/expand-capture"

PSNR_TOLERANCE_DB = 0.3
SIZE_TOLERANCE = 0.03


def output_of(*words):
    return subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE).stdout


def expanded_wool():
    """The archive of photographs, cached by the content of its data and of the tool."""
    sources = [EXPAND, *sorted(FACTORS.iterdir())]
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    path = CACHE / f"{digest[:16]}-wool.zip"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            output_of(EXPAND, FACTORS, Path(scratch) / path.name)
            (Path(scratch) / path.name).rename(path)
    return path


def claims():
    """Each "2 MB at 30 dB" of the README but an SVD's, as bytes and decibels."""
    found = re.findall(r"(SVD:\s)?([\d.]+)\sMB\sat\s([\d.]+)\sdB", (ROOT / "README.md").read_text())
    return [(1e6 * float(size), float(psnr)) for of_svd, size, psnr in found if not of_svd]


class ReadmeTest(unittest.TestCase):
    def setUp(self):
        self.assertEqual(len(claims()), 2, "each claim of the README needs a test here")
        self.mixture, self.pyramid = claims()
        if not FACTORS.is_dir():
            self.skipTest(f"there is no real data in {FACTORS}")

    def check_fit(self, claim, *flags):
        trama, wool = os.environ["TRAMA_PROGRAM"], expanded_wool()
        with tempfile.TemporaryDirectory() as scratch:
            material = Path(scratch) / "wool.trama"
            output_of(trama, "fit", wool, "-o", material, *flags)
            size = material.stat().st_size
            psnr = json.loads(output_of(trama, "compare", wool, material, "--json"))["psnr_db"]
        print(f"{size / 1e6:.3f} MB at {psnr:.2f} dB", flush=True)
        self.assertAlmostEqual(size, claim[0], delta=SIZE_TOLERANCE * claim[0])
        self.assertAlmostEqual(psnr, claim[1], delta=PSNR_TOLERANCE_DB)

    def test_the_default_fit(self):
        self.check_fit(self.mixture)

    def test_the_pyramid_in_its_budget(self):
        self.check_fit(self.pyramid, "--model", "pyramid", "--size", round(self.pyramid[0]))
