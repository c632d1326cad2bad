"""Solve a FlatZinc text, in this process or through the command."""

import subprocess
import sys

from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.model.check import Checker
from fzn_sched.model.data import Var
from fzn_sched.model.polarity import half_reify
from fzn_sched.options import Options
from fzn_sched.workers.solve import solve

COMMAND = [sys.executable, "-m", "fzn_sched"]


def value_of(term, values):
    return values[term.index] if isinstance(term, Var) else term


def printed(model, values):
    return tuple(value_of(term, values) for output in model.outputs for term in output.terms)


class Enough(Exception):
    pass


class Run:
    """One solve, stopped after `work` or once the objective is `target`. Every solution is checked."""

    def __init__(self, text, options=None, role=0, work=10**10, target=None):
        self.model = parse_model(text)
        half_reify(self.model)
        self.checker = Checker(self.model)
        self.options = options or Options()
        self.work, self.target = work, target
        self.solutions, self.objectives, self.finders, self.warnings, self.logs = [], [], [], [], []
        self.strategies, self.bounds = set(), []
        try:
            self.proved = solve(self.model, self.options, self, role)
        except Enough:
            self.proved = False

    def warn(self, message):
        self.warnings.append(message)

    def log(self, message):
        self.logs.append(message)

    def begin(self, searcher):
        self.searcher = searcher

    def solution(self, values):
        assert (violation := self.checker.violated(values)) is None, violation
        self.solutions.append(printed(self.model, values))
        self.objectives.append(value_of(self.model.objective, values))
        self.finders.append(self.searcher.finder)
        if self.objectives[-1] == self.target or len(self.solutions) == self.wanted():
            raise Enough

    def wanted(self):
        return self.options.solutions if self.model.goal == "satisfy" else None

    def progress(self, searcher):
        self.strategies.add(searcher.finder)
        if self.model.goal != "satisfy" and searcher.engine.level == 0:
            self.bounds.append(searcher.bound() if searcher.best is None else min(searcher.bound(), searcher.best))
        if searcher.engine.work > self.work:
            raise Enough

    def news(self, searcher):
        return None, None


def command(text, *flags):
    return subprocess.run([*COMMAND, *flags, "-"], input=text, capture_output=True, text=True, timeout=60, check=False)


def solutions_in(stream):
    """The values of the scalar outputs, for each solution."""
    words = {"true": "1", "false": "0"}
    blocks = [[line.split(" = ")[1][:-1] for line in block.splitlines()] for block in stream.split("----------\n")[:-1]]
    return [tuple(int(words.get(word, word)) for word in block) for block in blocks]
