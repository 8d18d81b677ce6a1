"""What all commands share: help, the catalogue, and refusals of bad options."""
import re

from harness import CATALOG, CoverupTest


class Usage(CoverupTest):
    def test_every_command_has_help_with_examples(self):
        overview = self.coverup("--help").stdout
        commands = re.findall(r"^  (\w+)  ", overview.split("Examples:")[0], re.MULTILINE)
        self.assertEqual(commands,
                         "attack check explain grade graph list play show sweep verify".split())
        for command in commands:
            text = self.coverup(command, "--help").stdout
            self.assertRegex(text, rf"(?s)^usage: coverup {command}.*Examples:.*coverup {command}")
            self.assertEqual(self.coverup("help", command).stdout, text)

    def test_version(self):
        self.assertRegex(self.coverup("--version").stdout, r"^coverup \d+\.\d+\.\d+\n$")

    def test_the_catalogue_is_listed_and_shown(self):
        names = [line.split()[0] for line in self.coverup("list").stdout.splitlines()]
        self.assertEqual(sorted(names), sorted(path.stem for path in CATALOG.glob("*.alg")))
        for name in names:
            self.assertEqual(self.coverup("show", name).stdout,
                             (CATALOG / f"{name}.alg").read_text())

    def test_bad_usage_names_the_cause(self):
        for arguments, cause in {
            "atack": "'atack' is no command",
            "attack": "needs ALGORITHM",
            "attack nothing": "neither a file nor in the catalogue",
            "attack missing.alg": "cannot read missing.alg",
            "attack hasty greedy": "unexpected argument 'greedy'",
            "attack hasty --fast": "unknown option --fast",
            "attack hasty -x": "unknown option -x",
            "attack hasty -n": "needs a value",
            "attack hasty --json=1": "takes no value",
            "attack hasty -n three": "not 'three'",
            "attack hasty -n 1": "2 to 1024",
            "attack hasty -m 0": "1 to 4096",
            "attack hasty -D k": "NAME=INTEGER",
            "attack hasty -D k=1": "hasty has no parameter `k`",
            "attack hasty --ids 1,1": "two processes have the id 1",
            "attack hasty --ids 1,,2": "--ids takes positive numbers",
            "attack hasty --ids 1,2 -n 3": "2 ids",
            "attack hasty --progress of:0": "no progress condition",
            "attack hasty --timeout nan": "positive number of seconds, not 'nan'",
            "attack hasty --max-memory 4X": "a size such as 512M or 4G, not '4X'",
            "attack hasty --max-steps 0": "--max-steps 0 is out of range",
            "attack hasty --progress deadlock-free": "'deadlock-free' does not fit this memory",
            "attack hasty --progress 0-lock-free": "no progress condition",
            "check hasty --no-reduce sym": "not 'sym'",
            "show nothing": "not in the catalogue",
        }.items():
            with self.subTest(arguments):
                result = self.coverup(*arguments.split(), status=2)
                self.assertIn(cause, result.stderr)
                self.assertEqual(result.stdout, "")

    def test_the_last_of_a_repeated_option_counts(self):
        report = self.report("attack", "restless", "-n", 9, "-n", 2, "-D", "a=5", "-D", "a=7")
        self.assertEqual((report["processes"], report["algorithm"]["params"]["a"]), (2, 7))

    def test_an_equals_sign_after_a_letter_is_not_part_of_the_value(self):
        self.coverup("attack", "k-lock-free", "-n=4", "-D=k=1", "-o=out")
        self.assertEqual([path.name for path in self.folder.iterdir()], ["out"])
        self.assertIn("4 processes, 4 registers, k = 1",
                      self.coverup("verify", "out/report.json").stdout)
        self.coverup("attack", "lock-free", "-o", "=mine")
        self.assertTrue((self.folder / "=mine" / "report.json").exists())

    def test_progress_takes_the_names_that_are_printed(self):
        for name, expected in {
            "wait-free": [4, 4], "Wait-Freedom": [4, 4], "obstruction-free": [1, 1],
            "2-obstruction-free": [2, 2], "lock-free": [1, 4], "3-lock-free": [3, 4],
            "(2,3)-free": [2, 3], "safe": [0, 0], "OF:3": [3, 3],
        }.items():
            with self.subTest(name):
                report = self.report("attack", "hasty", "-n", 4, "--progress", name)
                self.assertEqual(report["progress"], expected)
