"""The program still takes each command, flag and word of flags.txt."""
import re
from collections import defaultdict

from program import SCENES, ProgramTest, read_blocks


def frozen_commands():
    """The values of each name, for each command."""
    commands = defaultdict(dict)
    for headings, lines in read_blocks("flags.txt"):
        for command in " ".join(headings).split():
            for aliases, *values in map(str.split, lines):
                commands[command][aliases] = values
    return commands


def spelled(aliases, values, turn):
    """The words for a command line. Each turn takes the next alias and the next value."""
    names = aliases.split(",") if aliases.startswith("-") else []
    return [choices[turn % len(choices)] for choices in (names, values) if choices]


class FlagsTest(ProgramTest):
    def test_each_flag_has_its_aliases_and_takes_a_value_or_none_as_before(self):
        # The completions come from the same table as the parser, and their syntax is the shell's.
        offered = defaultdict(dict)
        pattern = r"__fish_seen_subcommand_from (\S+)'((?: -[sl] \S+)+)( -r)?"
        for command, names, takes_value in re.findall(pattern, self.trama("reference", "fish")):
            aliases = names.replace("-l ", "--").replace("-s ", "-").split()
            offered[command] |= {alias: (aliases, bool(takes_value)) for alias in aliases}
        for command, flags in frozen_commands().items():
            for aliases, values in flags.items():
                if aliases.startswith("-"):
                    with self.subTest(command=command, flag=aliases):
                        names = aliases.split(",")
                        self.assertIn(names[0], offered[command])
                        found, takes_value = offered[command][names[0]]
                        self.assertLessEqual(set(names), set(found))
                        self.assertEqual(takes_value, bool(values))

    def test_each_value_is_accepted(self):
        # Values are checked before --help is answered, as the next test shows.
        for command, flags in frozen_commands().items():
            for turn in range(max(map(len, flags.values()))):
                words = [word for flag in flags.items() for word in spelled(*flag, turn)]
                with self.subTest(command=command, turn=turn):
                    self.assertIn(f"trama {command}", self.trama(command, *words, "--help"))

    def test_a_wrong_value_is_wrong_usage(self):
        tried = set()
        for command, flags in frozen_commands().items():
            for aliases, values in flags.items():
                if values in ([], ["TEXT"]) or (aliases, *values) in tried:
                    continue
                tried.add((aliases, *values))
                with self.subTest(command=command, flag=aliases):
                    result = self.attempt(command, *spelled(aliases, ["nonsense"], 0), "--help")
                    self.assertEqual(result.returncode, 2)
                    self.assertIn("nonsense", result.stderr)

    def test_words_that_stand_in_for_a_file_are_still_known(self):
        quick = "--resolution", 4, "--spp", 1, "--device", "cpu", "-o", "a.png"
        for shape in "cloth", "cushion", "sphere", "plane", "box", "cylinder", "torus":
            self.trama("render", shape, "--environment", "#808080", *quick)
        for floor, environment in ("shadow", "studio"), ("none", "none"), ("#c0392b", "none"):
            self.trama("render", SCENES / "panels.obj", "--material", "left=#c0392b",
                       "--floor", floor, "--environment", environment, *quick)
        self.assertEqual(len(self.trama("environment", "studio", "--lights", 3).splitlines()), 4)
        self.assertEqual(self.attempt("render", "nonsense", *quick).returncode, 1)

    def test_the_program_gives_its_version_and_its_commands(self):
        self.assertRegex(self.trama("--version"), r"^trama \d+\.\d+")
        for flag in "-h", "--help":
            self.assertLessEqual(set(frozen_commands()), set(self.trama(flag).split()))
