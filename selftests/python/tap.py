# SPDX-License-Identifier: GPL-2.0-only
"""Runs the unittest modules that are named, and prints TAP."""
import faulthandler
import sys
import unittest

HANG_S = 120


class Result(unittest.TestResult):
    def startTest(self, test: unittest.TestCase) -> None:
        super().startTest(test)
        self.errors.clear()
        self.failures.clear()
        faulthandler.dump_traceback_later(HANG_S, exit=True)

    def stopTest(self, test: unittest.TestCase) -> None:
        problems = [text for _, text in self.errors + self.failures]
        print("not ok" if problems else "ok", self.testsRun, test.id())
        for line in "".join(problems).splitlines():
            print("#", line)
        sys.stdout.flush()


suite = unittest.defaultTestLoader.loadTestsFromNames(sys.argv[1:])
print(f"1..{suite.countTestCases()}")
suite.run(Result())
