"""What all commands share: help, the catalogue, and refusals of bad options."""
import re

from harness import CATALOG, CoverupTest


class Usage(CoverupTest):
    def test_every_command_has_help_with_examples(self):
        overview = self.coverup("--help").stdout
        commands = re.findall(r"^  (\w+)  ", overview.split("Examples:")[0], re.MULTILINE)
        self.assertEqual(commands,
                         "attack check explain graph list play show sweep verify".split())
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
            "attack hasty -D k=1": "k",
            "attack hasty --ids 1,1": "two processes have the id 1",
            "attack hasty --ids 1,,2": "--ids",
            "attack hasty --ids 1,2 -n 3": "2 ids",
            "attack hasty --progress of:0": "no progress condition",
            "attack hasty --timeout nan": "--timeout",
            "attack hasty --max-memory 4X": "--max-memory",
            "attack hasty --max-steps 0": "--max-steps",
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
