"""Each command of json_keys.txt still prints its keys, with their types."""
import functools
import json
import shutil
import struct
import subprocess
import sys

from PIL import Image

from program import HERE, SCENES, ProgramTest, read_blocks

TYPE_NAMES = {dict: "object", list: "array", str: "string", int: "integer", float: "number",
              bool: "boolean", type(None): "null"}


def values_at(value, path):
    """All that a path leads to. "*" is each member of an array or an object."""
    if not path:
        return [value]
    if path[0] == "*":
        members = value.values() if isinstance(value, dict) else value
    else:
        members = [value[path[0]]]
    return [found for member in members for found in values_at(member, path[1:])]


def write_photographs(folder):
    """Lists and names of images, with each flaw that `info` reports."""
    (folder / "named").mkdir()
    names = [f"named/tl{theta} pl{phi} tv0 pv0.png" for theta, phi in ((0, 0), (40, 0), (40, 90))]
    for name in *names, "named/notes.png", "a.png", "b.png", "c.png":
        Image.new("RGB", (4, 4), "grey").save(folder / name)
    (folder / "named/tl60 pl0 tv0 pv0.png").write_text("no image")
    (folder / "lights.lp").write_text("4\na.png 0 0 1\nb.png 1 0 1\nc.png 0 1 1\nd.png 1 1 1\n")
    (folder / "rig.csv").write_text("file,tl,pl,tv,pv\na.png,0,0,0,0\nb.png,30,0,45,0\n")


def write_containers(folder):
    """One of each kind, one with all of Bonn's labels, and one that does not give its angles."""
    subprocess.run([sys.executable, HERE.parent / "capture/write_containers.py", folder],
                   check=True)
    bonn = bytearray((folder / "pvf.btf").read_bytes())
    struct.pack_into("<80s80s4f", bonn, bonn.index(b"dome") + 80, b"CCD", b"lamp", 1, 2, 2, 2)
    (folder / "labelled.btf").write_bytes(bonn)
    count = 81 * 81
    numbers = {1: 1, 2: 1, 3: 3, 4: count, 5: 4, 8: 2}
    big = b"".join(struct.pack("<3q", chunk, 8, number) for chunk, number in numbers.items())
    pixels = struct.pack("<2q", 6, 12 * count) + bytes(12 * count)
    (folder / "no-angles.big").write_bytes(big + pixels)


class JsonTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        shutil.copytree(SCENES, cls.folder, dirs_exist_ok=True)
        write_photographs(cls.folder)
        write_containers(cls.folder)
        cls.trama("synth", "knit", "-o", "knit.zip", "--resolution", 16, "--lights", 12,
                  "--views", 7)
        for model in "spmm", "pyramid", "relief":
            cls.trama("fit", "knit.zip", "--model", model, "--clusters", 2, "-o", f"{model}.trama")
            cls.trama("edit", f"{model}.trama", "--hue", 20, "-o", f"edited-{model}.trama")

    @classmethod
    @functools.cache
    def printed(cls, line):
        words = line.split()
        start = words.index("trama")
        environment = dict(word.split("=") for word in words[:start])
        return json.loads(cls.trama(*words[start + 1:], **environment))

    def test_each_key_is_there_with_its_type(self):
        for commands, lines in read_blocks("json_keys.txt"):
            for command in commands:
                for line in lines:
                    kind, path = line.split(maxsplit=1)
                    with self.subTest(command=command, key=path):
                        self.check_key(self.printed(command), path, kind)

    def check_key(self, printed, path, kind):
        if path.startswith("gpus/") and not printed["gpus"]:
            self.skipTest("there is no Vulkan driver")
        found = {TYPE_NAMES[type(value)] for value in values_at(printed, path.split("/"))}
        self.assertTrue(found)
        self.assertLessEqual(found, {kind, "integer"} if kind == "number" else {kind})

    def test_the_words_that_scripts_branch_on_are_the_same(self):
        for name, kind in ("knit.zip", "capture"), ("panels.obj", "model"):
            self.assertEqual(self.printed(f"trama info {name} --json")["kind"], kind)
        for model in "spmm", "pyramid", "relief":
            info = self.printed(f"trama info {model}.trama --json")
            self.assertEqual((info["kind"], info["model"]), ("material", model))
        self.assertIn(self.printed("trama devices --json")["auto"], ("cpu", "gpu"))
