"""Find an order in which to work out every variable: from decisions, from times, or from those before it.

A variable is defined by a builtin, or as the least value that some pieces allow. Certain definitions come first,
then likely ones. When there is none, one more variable becomes a decision. A wrong guess costs no right answer,
since the engine confirms whatever is proposed.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable

from fzn_sched.presolve.derivation.decisions import Choice, Decision, OneOf, Tour, modes, pairs_of, tours
from fzn_sched.presolve.derivation.definitions import Least, as_gate, by_cases
from fzn_sched.presolve.derivation.pieces import Piece, Pieces, without_slack
from fzn_sched.presolve.derivation.times import find_times
from fzn_sched.presolve.problem import Call, Problem
from fzn_sched.terms import Literal, View, negated, opposite, pair_of, var_of

FEW_VALUES = 1000
FEW_PIECES = 16


def result_of(call: Call) -> View | None:
    is_function = call.name.startswith("int_") or call.name.endswith(("element", "imum"))
    return call.args[0 if call.name.endswith("imum") else -1] if is_function else None


def pairs_in(args: list[View | list[View]]) -> set[int]:
    return {pair_of(view.var) for arg in args for view in (arg if isinstance(arg, list) else [arg])}


def inputs_of(call: Call) -> set[int]:
    return pairs_in(call.args[1:] if call.name.endswith("imum") else call.args[:-1])


class Derivation:
    def __init__(self, problem: Problem, searched: list[int]) -> None:
        """`searched` has the variable pairs of the model's search annotation."""
        self.problem = problem
        self.steps: list[Decision | Call | Least] = []
        self.times: list[int] = []
        self.known: set[int] = set()
        self.learnt: deque[int] = deque()  # known, and not yet passed on
        self.pieces: dict[Piece, int] = {}  # those that no definition stands for, with their numbers of unknowns
        self.uses: dict[int, list[Piece]] = defaultdict(list)
        self.ready: dict[int, list[Piece]] = defaultdict(list)  # those in which the pair is the only unknown
        self.rules: list[Callable[[int], Least | None]] = [self.gate, self.cases, self.unopposed]
        self.unsure: list[dict[int, None]] = [{} for _ in range(4)]  # for each rule, the pairs to try it on
        self.derived: set[Literal] = set()  # the equality literals that follow from their variables
        self.index_calls()
        ends = {pair_of(view.var) for view in (*problem.ends.values(), problem.objective or View(0))}
        for piece in without_slack(problem, Pieces(problem).all(), self.busy | ends):
            self.add(piece)
        for pair in range(len(problem.bounds) // 2):
            if problem.value(View(var_of(pair))) is not None:
                self.learn(pair)
        self.has_times = False
        for decision in *tours(problem), *modes(problem):
            self.decide(decision)
        self.close()
        self.times = find_times(problem, list(self.pieces), problem.calls, self.known)
        self.has_times = True
        for pair in self.times:
            self.learn(pair)
        self.finish(searched)

    def index_calls(self) -> None:
        problem = self.problem
        self.functions = [(call, pair_of(result.var)) for call in problem.calls if (result := result_of(call))]
        self.results = {result for _, result in self.functions}
        self.callers: dict[int, list[int]] = defaultdict(list)
        self.missing: list[int] = []
        for number, (call, _) in enumerate(self.functions):
            self.missing.append(len(inputs := inputs_of(call)))
            for pair in inputs:
                self.callers[pair].append(number)
        self.equalities: dict[int, list[tuple[View, int, Literal]]] = defaultdict(list)
        for equality in problem.equalities:
            self.equalities[pair_of(equality[0].var)].append(equality)
            self.equalities[pair_of(equality[2].var)].append(equality)
        tasks = [
            (task, resource) for resource in problem.resources if not resource.redundant for task in resource.tasks
        ]
        self.durations = {pair_of(task.duration.var) for task, _ in tasks}
        self.busy = set(self.equalities).union(*(pairs_in(call.args) for call in problem.calls))  # beyond the pieces
        for task, resource in tasks:
            sizes = [] if resource.unary else [task.duration, task.demand, resource.capacity]
            self.busy.update(pairs_in([task.start, sizes]), [pair_of(task.present.var)])
        self.groups = {pair_of(literal.var): literals for literals in problem.one_of for literal in literals}

    def add(self, piece: Piece) -> None:
        unknown = piece.pairs() - self.known
        self.pieces[piece] = len(unknown)
        for pair in unknown:
            self.uses[pair].append(piece)
        if len(unknown) == 1:
            self.note_ready(piece, *unknown)

    def note_ready(self, piece: Piece, pair: int) -> None:
        """A rule reads all of a variable's pieces, so where they are many, it waits until there are twice as many."""
        self.ready[pair].append(piece)
        count = len(self.ready[pair])
        if count <= FEW_PIECES or count.bit_count() == 1 or count == len(self.uses[pair]):
            self.reconsider(pair)

    def reconsider(self, pair: int) -> None:
        for pairs in self.unsure:
            pairs[pair] = None

    def learn(self, pair: int) -> None:
        if pair not in self.known:
            self.known.add(pair)
            self.learnt.append(pair)

    def pass_on(self, pair: int) -> None:
        for number in self.callers.get(pair, ()):
            self.missing[number] -= 1
            call, result = self.functions[number]
            if self.missing[number] == 0 and result not in self.known:
                self.steps.append(call)
                self.learn(result)
        for view, value, literal in self.equalities.get(pair, ()):
            differs = Piece((negated(literal),), ((1, view.var),), value - view.offset, True)
            if pair_of(literal.var) not in self.known:
                self.steps.append(Least(literal.var, [differs]))
                self.derived.add(literal)
                self.learn(pair_of(literal.var))
            elif pair == pair_of(literal.var) and literal not in self.derived:
                equal = Piece((literal,), differs.terms, differs.bound)
                for piece in differs, equal, equal.complement():
                    self.add(piece)
        for piece in self.uses.pop(pair, ()):
            if piece in self.pieces:
                self.pieces[piece] -= 1
                if self.pieces[piece] == 1:
                    for other in piece.pairs() - self.known:
                        self.note_ready(piece, other)

    def close(self) -> None:
        """Define all that can be, by the first rule that applies to any variable."""
        while True:
            while self.learnt:
                self.pass_on(self.learnt.popleft())
            place = next((place for place in range(len(self.rules)) if self.unsure[place]), None)
            if place is None:
                return
            pair, _ = self.unsure[place].popitem()
            if pair not in self.known and pair not in self.results and (least := self.rules[place](pair)):
                for piece in *least.pieces, *least.implied:
                    self.pieces.pop(piece, None)
                self.steps.append(least)
                self.learn(pair)

    # The rules.

    def gate(self, pair: int) -> Least | None:
        """An equation, or the truth of a condition."""
        for piece in self.ready[pair]:
            if not piece.guards and (side := piece.side(pair)) and piece.complement() in self.pieces:
                is_exact = (1, opposite(side)) in piece.terms
                if is_exact and not (
                    self.has_times and pair in self.durations and not piece.pairs().isdisjoint(self.times)
                ):
                    return Least(side, [piece], (piece.complement(),), is_equation=True)
        return as_gate(pair, self.ready[pair]) if self.problem.is_binary(var_of(pair)) else None

    def cases(self, pair: int) -> Least | None:
        if self.problem.is_binary(var_of(pair)) and pair not in self.durations:
            return None
        later = (piece for piece in self.uses[pair] if piece.guards and self.pieces.get(piece, 0) > 1)
        are_all_ready = not any(piece.terms and piece.complement() in self.pieces for piece in later)
        return by_cases(self.problem, pair, self.ready[pair], are_all_ready)

    def unopposed(self, pair: int) -> Least | None:
        """If all that push a variable up are ready, its least value is the best for all the other pieces."""
        if (
            pair in self.busy
            or pair in self.groups
            or pair in self.durations
            or not (self.has_times or self.problem.is_binary(var_of(pair)))
        ):
            return None
        sides = Counter(piece.side(pair) for piece in self.uses[pair] if self.pieces.get(piece, 0) > 1)
        for side in var_of(pair), opposite(var_of(pair)):
            is_wanted = self.problem.objective is not None and self.problem.objective.var == opposite(side)
            if not (sides[side] or sides[0] or is_wanted):
                return Least(side, [piece for piece in self.ready[pair] if piece.side(pair) == side])
        return None

    def pushed(self, pair: int) -> Least | None:
        """Once the model's own search has decided all that it would, whatever is pushed is taken to follow."""
        sides = {piece.side(pair) for piece in self.ready[pair] if len(piece.pairs()) > 1}
        if len(sides) != 1 or 0 in sides or pair in self.groups or pair in self.durations:
            return None
        return Least(side := sides.pop(), [piece for piece in self.ready[pair] if piece.side(pair) == side])

    # Decisions.

    def decide(self, decision: Decision) -> None:
        pairs = [pair for pair in pairs_of(decision) if self.problem.value(View(var_of(pair))) is None]
        is_free = self.known.isdisjoint(pairs) and len(set(pairs)) == len(pairs)
        if pairs and is_free and not (isinstance(decision, Tour) and not self.results.isdisjoint(pairs)):
            self.steps.append(decision)
            for pair in pairs:
                self.learn(pair)

    def choose(self, pair: int) -> None:
        if len(self.ready[pair]) > FEW_PIECES:
            self.reconsider(pair)
        self.close()
        if pair in self.groups:
            self.decide(OneOf([literal for literal in self.groups[pair] if not self.problem.is_false(literal)]))
        if pair not in self.known:
            low, high = self.problem.bounds[var_of(pair)], self.problem.high(View(var_of(pair)))
            values = range(int(low), int(high) + 1) if high - low < FEW_VALUES else range(0)
            holes = [
                sorted(piece.guards, key=lambda guard: guard.var)
                for piece in self.ready[pair]
                if piece.pairs() == {pair} and len(piece.guards) == 2 and not piece.side(pair)
            ]
            barred = {value for first, last in holes for value in range(first.value, 1 - last.value) if values}
            self.decide(Choice(var_of(pair), [value for value in values if value not in barred]))

    def finish(self, searched: list[int]) -> None:
        problem = self.problem
        for pair in searched:
            if pair not in self.results:
                self.choose(pair)
        self.close()
        if searched:
            self.rules.append(self.pushed)
        conditions = {pair_of(guard.var) for piece in self.pieces if piece.terms for guard in piece.guards}
        conditions.update(pair_of(literal.var) for _, _, literal in problem.equalities)

        def doubt(pair: int) -> tuple[bool, bool, bool, float]:
            width = problem.high(View(var_of(pair))) - problem.bounds[var_of(pair)]
            return (
                pair in self.results,
                pair in conditions and pair not in self.groups,
                pair not in problem.shown,
                width,
            )

        objective = [pair_of(problem.objective.var)] if problem.objective else []
        for pair in *sorted({*self.uses, *self.busy} - self.known - {*objective}, key=doubt), *objective:
            self.choose(pair)
        self.close()
