"""libcoverup as it is shipped: its symbols, its headers and the manual's example."""
import re
import resource
import subprocess
import sys
from xml.etree import ElementTree

from building import HEADERS, STRICT, BuildingTest, example
from harness import COVERUP, ROOT, SANITIZED

BUILD = COVERUP.parent
MACOS = sys.platform == "darwin"

PRINT_JSON = """
    #include <coverup.h>
    #include <stdio.h>
    int main(int argc, char **argv)
    {
        CoverupError error;
        CoverupOptions options = {.progress = argv[argc - 1], .max_steps = 1000000000};
        CoverupCandidate *candidate = coverup_load(argv[1], NULL, &error);
        CoverupReport *report = coverup_attack(candidate, &options, &error);
        puts(report ? coverup_draw(report, COVERUP_REPORT_JSON, NULL, &error) : error.message);
        fflush(stdout);
        _Exit(report ? 0 : (int)error.failure);
    }
    """


class Library(BuildingTest):
    def link(self, text, *flags):
        sanitizers = ["-fsanitize=address,undefined"] if SANITIZED else []
        self.compile(text, "program", *flags, *sanitizers, f"-L{BUILD}", f"-Wl,-rpath,{BUILD}",
                     "-lcoverup")

    def program(self, *arguments, status=0, **options):
        result = subprocess.run(["./program", *arguments], cwd=self.folder, capture_output=True,
                                encoding="utf-8", timeout=600, **options)
        self.assertEqual(result.returncode, status, result.stdout[:500] + result.stderr)
        return result

    def test_the_example(self):
        self.link(example("library.md"), "-std=c99", *STRICT)
        result = self.program()
        labels = [text.text for text in ElementTree.fromstring(result.stdout).iter()]
        self.assertIn("r3", labels)
        self.assertEqual(result.stderr.count("\n"), 1, "the library printed")
        self.program("greedy")
        self.assertIn("catalogue", self.program("absent", status=2).stderr)

    def test_a_plugins_fault_is_an_error_of_the_call(self):
        self.link(example("library.md"))
        for fault, message in (("abort();", "crashed"), ("exit(0);", "exited"),
                               ('puts("stray");', "must not print")):
            result = self.program(self.build({"my->done =": f"{fault} my->done ="}), status=2)
            self.assertIn(message, result.stderr)
            self.assertEqual(result.stdout, "")

    def test_reports_are_the_programs(self):
        self.link(PRINT_JSON, "-include", "stdlib.h")
        for name, progress in (("lock-free", "of:2"), ("by-id", "of:2"), ("k-lock-free", "of:3")):
            own = self.coverup("attack", name, "--progress", progress, "--json",
                               "--max-steps", 10**9)
            self.assertEqual(self.program(name, progress).stdout, own.stdout + "\n")

    def test_running_out_of_memory_is_an_error_of_the_call(self):
        if SANITIZED or MACOS:
            self.skipTest("needs a limit on the address space")
        self.link(PRINT_JSON, "-include", "stdlib.h")
        self.file("hoard.alg", """
            def write(v):
                update(0, [list(range(i, i + 1000000)) for i in range(90)])
            def collect():
                return []
            """)
        result = self.program("hoard.alg", "none", status=3, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_AS, (200 << 20, 200 << 20)))
        self.assertEqual((result.stdout, result.stderr), ("out of memory\n", ""))

    def test_only_the_headers_functions_are_exported(self):
        declared = set(re.findall(r"(coverup_\w+)\(", (ROOT / "library/coverup.h").read_text()))
        shared = ["libcoverup.dylib"] if MACOS else ["-D", "libcoverup.so"]
        for library in (shared, ["libcoverup.a"]):
            listing = subprocess.check_output(["nm", "-g", *library], cwd=BUILD, text=True)
            defined = re.findall(r"^[0-9a-f]+ [A-Z] _?([^_\s]\S*)$", listing, re.M)
            self.assertEqual(set(defined), declared)

    def test_the_headers_go_together_in_c_and_cpp(self):
        both = self.file("both.c", "#include <coverup.h>\n#include <coverup_plugin.h>\n" * 2)
        for language in (["-std=c99"], ["-x", "c++", "-std=c++11"]):
            subprocess.run(["cc", *language, *STRICT, *HEADERS, "-fsyntax-only", both], check=True)
