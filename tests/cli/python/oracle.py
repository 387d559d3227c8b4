"""Prints, as JSON, what doctest makes of each example in the files that are named."""

import ast
import doctest
import importlib
import json
import sys
import traceback

results = []


def is_same_literal(want, got):
    try:
        return repr(ast.literal_eval(want.strip())) == got.strip()
    except (SyntaxError, ValueError, TypeError):
        return False


class Recorder(doctest.DocTestRunner):
    def record(self, test, example, got, passed):
        results.append(
            {
                "line": test.lineno + example.lineno + 1,
                "passed": passed,
                "is_set_up": not example.want,
                "is_same_literal": is_same_literal(example.want, got),
                "got": got,
            }
        )

    def report_success(self, out, test, example, got):
        self.record(test, example, got, True)

    def report_failure(self, out, test, example, got):
        self.record(test, example, got, False)

    def report_unexpected_exception(self, out, test, example, exc_info):
        end = "".join(traceback.format_exception_only(*exc_info[:2]))
        self.record(test, example, f"Traceback (most recent call last):\n  ...\n{end}", False)


sys.path.insert(0, "")
for path in sys.argv[1:]:
    if path.endswith(".py"):
        tests = doctest.DocTestFinder().find(importlib.import_module(path[:-3]))
    else:
        with open(path, encoding="utf-8") as file:
            names = {"__name__": "__main__"}
            tests = [doctest.DocTestParser().get_doctest(file.read(), names, path, path, 0)]
    for test in tests:
        if test.examples:
            Recorder(verbose=False).run(test)
print(json.dumps(sorted(results, key=lambda result: result["line"])))
