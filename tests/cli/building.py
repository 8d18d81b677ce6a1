"""For tests that compile C as a user would."""
import os
import re
import shlex
import subprocess

from harness import CATALOG, ROOT, CoverupTest

PRELUDE = "".join(f"#include <{name}.h>\n" for name in "assert stdio stdlib unistd".split())
HEADERS = [f"-I{ROOT}/algorithms/plugin", f"-I{ROOT}/library"]
STRICT = ["-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror"]


def example(page):
    """The C code in a page of the manual."""
    return re.search(r"^```c\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.M | re.S)[1]


class BuildingTest(CoverupTest):
    def compile(self, text, name, *flags):
        compiler = shlex.split(os.environ.get("CC", "cc"))
        subprocess.run([*compiler, *HEADERS, self.file("mine.c", text), "-o", self.folder / name,
                        *flags], check=True)
        return name

    def build(self, changes=None, source="round-robin"):
        """Builds a catalogue plug-in with some of its text replaced."""
        text = (CATALOG / f"{source}.c").read_text()
        for old, new in (changes or {}).items():
            self.assertIn(old, text)
            text = text.replace(old, new)
        return self.compile(PRELUDE + text, "mine.so", "-w", "-shared", "-fPIC")
