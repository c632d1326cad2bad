"""Stop bounds that creep round a cycle through sums, maxima, quotients or resources, a step for each lap.

Take a window of the latest events, in which each variable gained something. Each deduction's source says at
what pace its bound would rise if those of its premises rose at theirs. If the window, started from where it
ended, would give every variable that gain again, then it would do so for ever. That is a conflict, however wide
the domains are. Gains that would not repeat are lowered until they do, or are 0.

Reason: where the variables stood before the window, and the premises that do not move.
"""

import cython
from cython.cimports.fzn_sched.encoding import pair_of
from cython.cimports.fzn_sched.engine.creep import Runner
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, i64
from cython.cimports.fzn_sched.engine.trail import Explainer, Trail
from cython.cimports.libcpp.vector import vector

LAPS = 12  # a variable that has not risen this often is not creeping
SAMPLE = cython.declare(cython.int, 16)
MOST_ROUNDS = cython.declare(cython.int, 24)
FASTEST = cython.declare(i64, 2**40)


class Creep(Explainer):
    def __init__(self, trail: Trail) -> None:
        super().__init__(trail, "cycle")
        self.trail = trail
        self.runners = vector[Runner]()
        self.event_paces = vector[i64]()  # from the window's first event on
        self.first = 0
        self.laps = LAPS

    def check(self, since: cython.int) -> cython.bint:
        """Look at the later half of the events from `since` on. False means a conflict."""
        trail: Trail = self.trail
        if not self.looks_endless(since):
            return True
        self.first = (since + trail.events.size()) // 2
        trail.paces.resize(trail.bounds.size())
        self.runners.clear()
        index: cython.int
        for index in range(self.first, cython.cast(cython.int, trail.events.size())):
            event = trail.events[index]
            if event.previous < self.first:
                self.runners.push_back(Runner(event.var, event.old, min(trail.lb(event.var) - event.old, FASTEST)))
        chosen: cython.int = -1
        if self.repeats():
            for runner in self.runners:
                if runner.gain > 0 and not trail.is_false(trail.presence[pair_of(runner.var)]):
                    chosen = runner.var
                    if trail.is_true(trail.presence[pair_of(runner.var)]):
                        break
        if chosen >= 0:
            self.because_repeats(chosen)
        for runner in self.runners:
            trail.paces[runner.var] = 0
        return chosen < 0 or trail.rule_out(chosen, self.id)

    def looks_endless(self, since: cython.int) -> cython.bint:
        size: cython.int = self.trail.events.size()
        last: cython.int
        for last in range(max(size - SAMPLE, since), size):
            index: cython.int = last
            laps: cython.int = 0
            while index >= since and laps < self.laps:
                index = self.trail.events[index].previous
                laps += 1
            if laps == self.laps:
                return True
        return False

    def repeats(self) -> cython.bint:
        """Lower the gains until the window repeats them. It leaves them in the trail's `paces`."""
        paces = self.trail.paces.data()
        k: cython.size_t
        for _ in range(MOST_ROUNDS):
            for runner in self.runners:
                paces[runner.var] = runner.gain
            self.pace_events()
            stable: cython.bint = True
            for k in range(self.runners.size()):
                stable &= paces[self.runners[k].var] >= self.runners[k].gain
                self.runners[k].gain = min(self.runners[k].gain, paces[self.runners[k].var])
                paces[self.runners[k].var] = self.runners[k].gain
            if stable:
                return True
        return False

    def pace_events(self) -> cython.int:
        trail: Trail = self.trail
        self.event_paces.clear()
        index: cython.int
        for index in range(self.first, cython.cast(cython.int, trail.events.size())):
            event = trail.events[index]
            pace: i64 = 0
            if event.hint >= 0:
                trail.explain(index, event.value)
                pace = min(cython.cast(Explainer, trail.sources[event.source]).pace(event.var, event.hint), FASTEST)
                trail.work += 4 + trail.reason.size()
            trail.paces[event.var] = pace
            self.event_paces.push_back(pace)
        trail.reason.clear()
        return 0

    def because_repeats(self, var: cython.int) -> cython.int:
        """Give what this variable's gain rests on, through those of the others."""
        trail: Trail = self.trail
        premises = vector[Lit]()
        seen = vector[cython.char](self.event_paces.size())
        waiting = vector[cython.int](1, trail.latest[var])
        while not waiting.empty():
            index: cython.int = waiting.back()
            waiting.pop_back()
            if seen[index - self.first]:
                continue
            seen[index - self.first] = True
            trail.explain(index, trail.events[index].value)
            for lit in trail.reason:
                cause: cython.int = trail.latest[lit.var]
                while cause >= index:
                    cause = trail.events[cause].previous
                if cause >= self.first and self.event_paces[cause - self.first] > 0:
                    waiting.push_back(cause)
                elif cause < self.first and trail.paces[lit.var] > 0:
                    premises.push_back(at_least(lit.var, trail.past_lb(lit.var)))
                    waiting.push_back(trail.latest[lit.var])
                else:
                    premises.push_back(lit)
        trail.moment = self.first
        premises.push_back(at_least(var, trail.past_lb(var)))
        trail.reason.swap(premises)
        return 0
