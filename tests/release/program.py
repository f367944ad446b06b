"""Runs the program that $TRAMA_PROGRAM names, and reads the frozen lists."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
SCENES = HERE / "scenes"


def read_blocks(name):
    """Each block of a list, as its lines that begin with "$" and its other lines."""
    for block in (HERE / name).read_text().split("\n\n"):
        lines = [line for line in block.splitlines() if not line.startswith("#")]
        if lines:
            yield ([line[2:] for line in lines if line.startswith("$ ")],
                   [line for line in lines if not line.startswith("$ ")])


class ProgramTest(unittest.TestCase):
    """The tests of one class run the program in one scratch folder."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)

    @classmethod
    def attempt(cls, *words, **environment):
        return subprocess.run([os.environ["TRAMA_PROGRAM"], *map(str, words)], cwd=cls.folder,
                              env=os.environ | environment, capture_output=True, text=True)

    @classmethod
    def trama(cls, *words, **environment):
        """The output of a command that must succeed."""
        result = cls.attempt(*words, **environment)
        if result.returncode != 0:
            raise AssertionError(f"trama {' '.join(map(str, words))}: {result.stderr}")
        return result.stdout
