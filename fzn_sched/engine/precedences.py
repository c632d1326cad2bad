"""Difference logic: one propagator for every `guard -> before + length + weight <= after`.

`weight` is a constant and `length` a variable, usually the constant 0. Each precedence is two arcs,
one that raises `after` and its mirror image, which lowers `before`. An arc that cannot hold makes
its guard false. A positive cycle is found within a few laps, so no bound creeps round it.

Between optional variables a precedence holds if both are present. Its guard must then be TRUE or
an order literal, which also means nothing unless both are present.
"""

import cython
from cython.cimports.fzn_sched.encoding import is_constant, opposite, pair_of
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, at_most, i64, negation
from cython.cimports.fzn_sched.engine.precedences import DISABLED, PUSHED, SHORTENED, Arc, Trigger
from cython.cimports.fzn_sched.engine.trail import Explainer, Trail
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def pack(kind: cython.int, arc: cython.int, event: cython.int) -> i64:
    return cython.cast(i64, event + 1) << 32 | cython.cast(i64, arc) << 2 | kind


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def arc_in(hint: i64) -> cython.int:
    return cython.cast(cython.uint, hint) >> 2


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def event_in(hint: i64) -> cython.int:
    return (hint >> 32) - 1


class Precedences(Explainer):
    def __init__(self, trail: Trail) -> None:
        super().__init__(trail, "precedence")
        self.trail = trail
        self.arcs = vector[Arc]()
        self.outgoing = vector[vector[Arc]]()  # copies, so that a scan reads memory in order
        self.triggers = vector[vector[Trigger]]()  # arcs that wait for a guard or a presence
        self.lengthened = vector[vector[cython.int]]()

    def add(self, before: cython.int, after: cython.int, weight: i64, length: cython.int, guard: Lit) -> cython.int:
        self.add_arc(before, after, weight, length, guard)
        return self.add_arc(opposite(after), opposite(before), weight, length, guard)

    def add_arc(
        self, source: cython.int, target: cython.int, weight: i64, length: cython.int, guard: Lit
    ) -> cython.int:
        present: Lit = self.trail.presence[pair_of(source)]
        wanted: Lit = self.trail.presence[pair_of(target)]
        always: cython.bint = is_constant(present.var) and present.value <= 0
        sure: cython.bint = always or (present.var == wanted.var and present.value == wanted.value)
        arc: Arc = Arc(weight, target, length, guard, self.arcs.size(), source, sure)
        self.arcs.push_back(arc)
        self.outgoing[source].push_back(arc)
        if not is_constant(guard.var):
            self.triggers[guard.var].push_back(Trigger(guard.value, arc.id))
        if not is_constant(length):
            self.lengthened[length].push_back(arc.id)
        if not is_constant(present.var) and self.outgoing[source].size() == 1:
            # One trigger, written ~source, serves all the arcs from an optional variable.
            self.triggers[present.var].push_back(Trigger(present.value, ~source))
        return 0

    def truncate(self, count: cython.int) -> cython.int:
        """Remove the newest arcs, which have no guard, so that `count` remain."""
        while cython.cast(cython.int, self.arcs.size()) > count:
            self.outgoing[self.arcs.back().source].pop_back()
            if not is_constant(self.arcs.back().length):
                self.lengthened[self.arcs.back().length].pop_back()
            self.arcs.pop_back()
        return 0

    def drop_disabled(self) -> None:
        """At level 0: stop scanning the arcs whose guard is false."""
        var: cython.size_t
        for var in range(self.outgoing.size()):
            kept: cython.int = 0
            for arc in self.outgoing[var]:
                if not self.trail.is_false(arc.guard):
                    self.outgoing[var][kept] = arc
                    kept += 1
            self.outgoing[var].resize(kept)
        self.trail.work += self.arcs.size()

    def propagate(self, var: cython.int, old: i64) -> cython.bint:
        bound: i64 = self.trail.lb(var)
        for trigger in self.triggers[var]:
            if old < trigger.threshold <= bound:
                arc: cython.int = trigger.arc
                if not (self.relax(cython.address(self.arcs[arc])) if arc >= 0 else self.scan(~arc)):
                    return False
        for index in self.lengthened[var]:
            if not self.relax(cython.address(self.arcs[index])):
                return False
        return self.outgoing[var].empty() or self.scan(var)

    def scan(self, var: cython.int) -> cython.bint:
        """Relax the arcs from a variable. Most have nothing to do, and the tests here see that early."""
        trail: Trail = self.trail
        if trail.is_false(trail.presence[pair_of(var)]):
            return True
        bounds = trail.bounds.data()
        arcs = self.outgoing[var].data()
        size: cython.int = self.outgoing[var].size()
        bound: i64 = bounds[var]
        k: cython.int
        trail.work += size >> 1
        for k in range(size):
            arc = cython.address(arcs[k])
            reach: i64 = bound + arc.weight
            if arc.length == 0 and not (
                (reach > bounds[arc.target])
                & (-bounds[opposite(arc.guard.var)] >= arc.guard.value)
                & ((bounds[arc.guard.var] >= arc.guard.value) | (reach > -bounds[opposite(arc.target)]))
            ):
                continue
            if not self.relax(arc):
                return False
        return True

    def relax(self, arc: cython.pointer[Arc]) -> cython.bint:
        trail: Trail = self.trail
        reach: i64 = trail.lb(arc.source) + arc.weight + trail.lb(arc.length)
        if not trail.is_true(arc.guard):
            if reach > trail.ub(arc.target):
                return trail.set(negation(arc.guard), self.id, pack(DISABLED, arc.id, -1))
            return True
        if not (arc.sure or trail.is_true(trail.presence[pair_of(arc.source)])):
            return True
        if reach > trail.lb(arc.target) and not self.push(arc, reach):
            return False
        if arc.length == 0 or not trail.is_true(trail.presence[pair_of(arc.target)]):
            return True
        room: i64 = trail.ub(arc.target) - trail.lb(arc.source) - arc.weight
        return trail.set(at_most(arc.length, room), self.id, pack(SHORTENED, arc.id, -1))

    def push(self, arc: cython.pointer[Arc], reach: i64) -> cython.bint:
        if self.trail.is_false(self.trail.presence[pair_of(arc.target)]):
            return True
        if self.closes_cycle(arc):
            return self.trail.rule_out(arc.target, self.id)
        return self.trail.set(at_least(arc.target, reach), self.id, pack(PUSHED, arc.id, self.trail.latest[arc.source]))

    def closes_cycle(self, arc: cython.pointer[Arc]) -> cython.bint:
        """Did the target's own bound raise the source? If so, give the cycle's arcs as premises.

        The search goes back to the target's last event. When several waves go round one cycle, each
        comes from an older event than that, so one search in 64, picked by a hash, goes further.
        """
        trail: Trail = self.trail
        goal: cython.int = trail.latest[arc.target]
        if goal < 0 or trail.events[goal].level < trail.level:
            return False
        if (cython.cast(i64, trail.events.size()) * 0x61C88647 >> 26) & 63 == 0:
            goal = trail.marks.back().events if trail.level else 0
        index: cython.int = trail.latest[arc.source]
        while index >= goal and trail.events[index].var != arc.target:
            hint: i64 = trail.events[index].hint
            if trail.events[index].source != self.id or hint < 0 or hint & 3 != PUSHED:
                return False
            index = event_in(hint)
        if index < goal:
            return False
        goal = index
        trail.moment = trail.events.size()
        self.because_active(arc)
        index = trail.latest[arc.source]
        while index > goal:
            self.because_active(cython.address(self.arcs[arc_in(trail.events[index].hint)]))
            index = event_in(trail.events[index].hint)
        return True

    def because_active(self, arc: cython.pointer[Arc]) -> cython.int:
        self.trail.because(arc.guard)
        if arc.length != 0:
            self.trail.because(at_least(arc.length, self.trail.past_lb(arc.length)))
        if not arc.sure:
            self.trail.because(self.trail.presence[pair_of(arc.source)])
        return 0

    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        trail: Trail = self.trail
        arc = cython.address(self.arcs[arc_in(hint)])
        length: i64 = trail.past_lb(arc.length)
        if hint & 3 == PUSHED:
            self.because_active(arc)
            return trail.because(at_least(arc.source, need - arc.weight - length))
        if hint & 3 == DISABLED:
            trail.because(at_least(arc.length, length))
        else:  # the length is at most -need, because one more would not fit
            length = 1 - need
            trail.because(arc.guard)
            trail.because(trail.presence[pair_of(arc.source)])
            trail.because(trail.presence[pair_of(arc.target)])
        latest: i64 = trail.past_ub(arc.target)
        slack: i64 = trail.past_lb(arc.source) + arc.weight + length - latest - 1
        latest += slack // 2
        trail.because(at_most(arc.target, latest))
        return trail.because(at_least(arc.source, latest + 1 - arc.weight - length))

    def pace(self, var: cython.int, hint: i64) -> i64:
        arc = cython.address(self.arcs[arc_in(hint)])
        if hint & 3 == DISABLED:
            return 0
        return (
            self.trail.paces[arc.source] + self.trail.paces[arc.length if hint & 3 == PUSHED else opposite(arc.target)]
        )

    def start(self) -> cython.bint:
        """Relax every arc once, in topological order where there is one, so that a long chain takes one pass."""
        count: cython.int = self.outgoing.size()
        waiting = vector[cython.int](count, 0)
        order = vector[cython.int]()
        var: cython.int
        for arc in self.arcs:
            waiting[arc.target] += self.trail.is_true(arc.guard)
        for var in range(count):
            if waiting[var] == 0:
                order.push_back(var)
        done: cython.size_t = 0
        while done < order.size():
            for arc in self.outgoing[order[done]]:
                if is_constant(arc.guard.var) or self.trail.is_true(arc.guard):
                    waiting[arc.target] -= 1
                    if waiting[arc.target] == 0:
                        order.push_back(arc.target)
            done += 1
        for var in range(count):
            if waiting[var] > 0:
                order.push_back(var)
        for var in order:
            if not self.scan(var):
                return False
        return True
