"""Clauses over bound literals, propagated through two watched literals.

A clause watches its first two literals, and a deduction is always its first.
"""

import cython
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.clauses import Clause, ClauseRef, Watch, literals
from cython.cimports.fzn_sched.engine.literal import Lit, i64, literal_of, negation
from cython.cimports.fzn_sched.engine.trail import Explainer, Trail
from cython.cimports.fzn_sched.terms import Literal
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.libcpp.algorithm import sort, unique
from cython.cimports.libcpp.vector import vector

GLUE = cython.declare(cython.int, 2)  # clauses over this few levels are kept for good
MIDDLE = cython.declare(cython.int, 6)  # and these count as if they were used more recently


class Clauses(Explainer):
    def __init__(self, trail: Trail) -> None:
        super().__init__(trail, "clause")
        self.trail = trail
        self.watches = vector[vector[Watch]]()
        self.permanent = vector[ClauseRef]()
        self.learnt = vector[ClauseRef]()
        self.local = vector[ClauseRef]()  # learnt in a neighbourhood, and valid only there
        self.clock = 0  # conflicts so far
        self.limit = 4000

    def __dealloc__(self) -> None:
        for clause in self.permanent:
            free(clause)
        for clause in self.learnt:
            free(clause)
        for clause in self.local:
            free(clause)

    def attach(self, lits: vector[Lit], lbd: cython.int) -> ClauseRef:
        size: cython.int = lits.size()
        clause = cython.cast(ClauseRef, malloc(cython.sizeof(Clause) + size * cython.sizeof(Lit)))
        if not clause:
            raise MemoryError
        clause[0] = Clause(size, lbd, self.clock)
        k: cython.int
        for k in range(size):
            literals(clause)[k] = lits[k]
        self.watch(clause, 0)
        self.watch(clause, 1)
        return clause

    def watch(self, clause: ClauseRef, position: cython.int) -> cython.int:
        trigger: Lit = negation(literals(clause)[position])
        self.watches[trigger.var].push_back(Watch(trigger.value, clause, literals(clause)[1 - position]))
        return 0

    def propagate(self, var: cython.int, old: i64) -> cython.bint:
        """Visit the clauses whose watched literal became false when `var` rose from `old`."""
        trail: Trail = self.trail
        bound: i64 = trail.lb(var)
        size: cython.int = self.watches[var].size()
        index: cython.int = 0
        k: cython.int
        watches = self.watches[var].data()
        rise: cython.ulonglong = bound - old
        trail.work += size >> 2
        while index < size:
            watch = cython.address(watches[index])
            index += 1
            # One unsigned comparison tests `old < threshold <= bound`.
            if cython.cast(cython.ulonglong, bound - watch.threshold) >= rise or trail.is_true(watch.blocker):
                continue
            clause = watch.clause
            lits = literals(clause)
            trail.work += 3
            if lits[0].var == opposite(var):
                lits[0], lits[1] = lits[1], lits[0]
            watch.blocker = lits[0]
            if trail.is_true(lits[0]):
                continue
            for k in range(2, clause.size):
                if not trail.is_false(lits[k]):
                    # A clause has one literal per signed variable, so the new watch is in another list.
                    lits[1], lits[k] = lits[k], lits[1]
                    self.watch(clause, 1)
                    size -= 1
                    index -= 1
                    watch[0] = watches[size]
                    self.watches[var].pop_back()
                    break
            else:
                if not trail.is_false(lits[0]):
                    trail.set(lits[0], self.id, cython.cast(i64, clause))
                    continue
                clause.last_used = self.clock
                for k in range(clause.size):
                    trail.because(negation(lits[k]))
                return trail.fail(self.id)
        return True

    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        clause = cython.cast(ClauseRef, hint)
        clause.last_used = self.clock
        k: cython.int
        for k in range(1, clause.size):
            self.trail.reason.push_back(negation(literals(clause)[k]))
        return 0

    def reduce(self) -> cython.int:
        """Delete the half of the learnt clauses that has been of least use."""
        scores = vector[i64]()
        for clause in self.learnt:
            scores.push_back(worth(clause, self.limit))
        sort(scores.begin(), scores.end())
        median: i64 = scores[scores.size() // 2]
        for clause in self.learnt:
            index: cython.int = self.trail.latest[literals(clause)[0].var]
            while index >= 0 and self.trail.events[index].hint != cython.cast(i64, clause):
                index = self.trail.events[index].previous
            if index < 0 and clause.lbd > GLUE and worth(clause, self.limit) <= median:
                clause.lbd = 0
        self.sweep(self.learnt)
        self.limit = max(self.limit + 100, cython.cast(cython.int, self.learnt.size()) * 3 // 2)
        return 0

    def drop_local(self) -> cython.int:
        for clause in self.local:
            clause.lbd = 0
        return self.sweep(self.local)

    def sweep(self, clauses: vector[ClauseRef]) -> cython.int:
        """Unwatch and free those of `clauses` that are marked."""
        lists = vector[cython.int]()
        for clause in clauses:
            if clause.lbd == 0:
                lists.push_back(opposite(literals(clause)[0].var))
                lists.push_back(opposite(literals(clause)[1].var))
        sort(lists.begin(), lists.end())
        lists.erase(unique(lists.begin(), lists.end()), lists.end())
        kept: cython.int
        for var in lists:
            kept = 0
            for watch in self.watches[var]:
                if watch.clause.lbd != 0:
                    self.watches[var][kept] = watch
                    kept += 1
            self.watches[var].resize(kept)
        kept = 0
        for clause in clauses:
            if clause.lbd == 0:
                free(clause)
            else:
                clauses[kept] = clause
                kept += 1
        clauses.resize(kept)
        return 0

    def learnt_clauses(self) -> list[list[Literal]]:
        return [[literal_of(literals(clause)[k]) for k in range(clause.size)] for clause in self.learnt]


@cython.cfunc
@cython.exceptval(check=False)
def worth(clause: ClauseRef, span: cython.int) -> i64:
    return clause.last_used + (span if clause.lbd <= MIDDLE else 0)
