"""Activity branching (VSIDS): decide the open literal that took part in the most recent conflicts.

A Boolean has one atom. An integer has an atom for each of its bounds that conflicts have used, so
memory follows the conflicts and not the width of a domain. Values come from the best solution,
or while `guided` is off, from the way that each variable last moved.
"""

import cython
from cython.cimports.fzn_sched.encoding import is_constant, is_negative, pair_of
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, lit_of, negation
from cython.cimports.fzn_sched.search.branching.atoms import Atom, Parked, Ranked
from cython.cimports.fzn_sched.search.chance import below
from cython.cimports.fzn_sched.search.loop import Brancher, Loop
from cython.cimports.fzn_sched.terms import Literal
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector

SPLIT = cython.declare(cython.int, -1)  # in `atom_of`: an integer whose bounds become atoms
IGNORED = cython.declare(cython.int, -2)
DECAY = cython.declare(cython.double, 0.95)
HUGE = cython.declare(cython.double, 1e100)
FADED = cython.declare(cython.double, 1e-9)  # a bound that is this much less active than a new one is forgotten


@cython.final
@cython.cclass
class Activity(Brancher):
    atoms: vector[Atom]  # the Booleans, then the bounds
    booleans: cython.int
    atom_of: vector[cython.int]  # by variable pair
    bound_atoms: unordered_map[cython.ulonglong, cython.int]
    heap: vector[Ranked]
    parked: vector[Parked]  # atoms taken from the heap because they were decided, by rising level
    increment: cython.double
    guided = cython.declare(cython.bint, visibility="public")

    def __init__(
        self,
        loop: Loop,
        orders: list[tuple[Literal, int, int]],
        unsplit: set[int],
    ) -> None:
        """`orders` has each order literal with the starts that it orders. Variable pairs in `unsplit` get no atoms."""
        super().__init__(loop)
        self.increment = 1
        self.guided = True
        self.atom_of.assign(self.engine.presence.size(), SPLIT)
        for pair in unsplit:
            self.atom_of[pair] = IGNORED
        for literal, first, second in orders:
            self.add_boolean(lit_of(literal), first, second, 1e-30 * (1 + below(cython.address(loop.seed), 1000)))
        var: cython.int
        for var in range(2, self.engine.bounds.size(), 2):
            if self.engine.lb(var) + 1 == self.engine.ub(var):
                self.add_boolean(at_least(var, self.engine.ub(var)), var, var, 0)
        self.booleans = self.atoms.size()

    @cython.cfunc
    def add_boolean(self, lit: Lit, first: cython.int, second: cython.int, activity: cython.double) -> cython.int:
        if not is_constant(lit.var) and self.atom_of[pair_of(lit.var)] < 0:
            self.atom_of[pair_of(lit.var)] = self.atoms.size()
            self.atoms.push_back(Atom(lit, first, second, -1, activity))
        return 0

    @cython.cfunc
    def choose(self) -> Lit:
        while not self.heap.empty():
            atom = cython.address(self.atoms[self.heap[0].atom])
            if self.is_open(atom):
                return self.decision(atom)
            self.parked.push_back(Parked(self.engine.level, self.heap[0].atom))
            atom.place = -1
            last: Ranked = self.heap.back()
            self.heap.pop_back()
            if not self.heap.empty():
                self.sink(0, last)
            self.engine.work += 10
        return at_least(0, 0)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_open(self, atom: cython.pointer[Atom]) -> cython.bint:
        return not (
            self.engine.is_true(atom.lit)
            or self.engine.is_false(atom.lit)
            or self.engine.is_false(self.engine.presence[pair_of(atom.first)])
            or self.engine.is_false(self.engine.presence[pair_of(atom.second)])
        )

    @cython.cfunc
    def decision(self, atom: cython.pointer[Atom]) -> Lit:
        """A literal on optional tasks means nothing until they are present, so presence comes first."""
        engine = self.engine
        var: cython.int
        for var in (atom.first, atom.second):
            if not engine.is_true(engine.presence[pair_of(var)]):
                return self.loop.preferred(engine.presence[pair_of(var)], True)
        if not self.guided:
            return (
                atom.lit if engine.last_side[pair_of(atom.lit.var)] == is_negative(atom.lit.var) else negation(atom.lit)
            )
        if atom.first != atom.second:
            if (
                self.loop.best_has(engine.presence[pair_of(atom.first)])
                and self.loop.best_has(engine.presence[pair_of(atom.second)])
                and (self.loop.best_has(atom.lit) or self.loop.best_has(negation(atom.lit)))
            ):
                return self.loop.preferred(atom.lit, True)
            if engine.lb(atom.first) - engine.lb(atom.second) <= engine.ub(atom.second) - engine.ub(atom.first):
                return atom.lit
            return negation(atom.lit)
        return self.loop.preferred(atom.lit, not engine.last_side[pair_of(atom.lit.var)])

    @cython.cfunc
    def notice_conflict(self) -> cython.int:
        while not self.parked.empty() and self.parked.back().level > self.engine.level:
            self.promote(self.parked.back().atom)
            self.parked.pop_back()
        self.atom_of.resize(self.engine.presence.size(), SPLIT)
        for lit in self.engine.analysis.involved:
            self.bump(lit)
        self.engine.work += 6 * self.engine.analysis.involved.size()
        self.increment /= DECAY
        if self.increment > HUGE:
            k: cython.size_t
            for k in range(self.atoms.size()):
                self.atoms[k].activity /= HUGE
            for k in range(self.heap.size()):
                self.heap[k].activity /= HUGE
            self.increment /= HUGE
        return 0

    @cython.cfunc
    def bump(self, lit: Lit) -> cython.int:
        index: cython.int = self.atom_of[pair_of(lit.var)]
        if index == IGNORED:
            return 0
        if index == SPLIT:
            if is_negative(lit.var):
                lit = negation(lit)
            slot = cython.address(self.bound_atoms[key_of(lit)])
            if slot[0] == 0:
                self.atoms.push_back(Atom(lit, lit.var, lit.var, -1, 0))
                slot[0] = self.atoms.size()
            index = slot[0] - 1
        atom = cython.address(self.atoms[index])
        is_new: cython.bint = atom.activity <= 1e-20
        atom.activity += self.increment
        if is_new or atom.place >= 0:
            self.promote(index)
        return 0

    @cython.cfunc
    def rewind(self) -> cython.int:
        """Refill the heap. Until there is a solution to follow, atoms that no conflict has used stay out."""
        self.forget()
        self.heap.clear()
        self.parked.clear()
        least: cython.double = 0 if self.loop.has_solution else 1e-20
        index: cython.int
        for index in range(cython.cast(cython.int, self.atoms.size())):
            atom = cython.address(self.atoms[index])
            atom.place = -1
            if atom.activity > least and self.is_open(atom):
                atom.place = self.heap.size()
                self.heap.push_back(Ranked(atom.activity, index))
        for index in range(cython.cast(cython.int, self.heap.size()) // 2 - 1, -1, -1):
            self.sink(index, self.heap[index])
        self.engine.work += 2 * self.atoms.size()
        return 0

    @cython.cfunc
    def forget(self) -> cython.int:
        index: cython.int = self.booleans
        while index < cython.cast(cython.int, self.atoms.size()):
            if self.atoms[index].activity >= self.increment * FADED:
                index += 1
                continue
            self.bound_atoms[key_of(self.atoms.back().lit)] = index + 1
            self.bound_atoms.erase(key_of(self.atoms[index].lit))
            self.atoms[index] = self.atoms.back()
            self.atoms.pop_back()
        return 0

    # A binary heap whose entries can be found again, which the standard one does not offer.

    @cython.cfunc
    def promote(self, index: cython.int) -> cython.int:
        """Put an atom in the heap, or move it up after its activity rose."""
        entry: Ranked = Ranked(self.atoms[index].activity, index)
        place: cython.int = self.atoms[index].place
        if place < 0:
            place = self.heap.size()
            self.heap.push_back(entry)
        while place > 0 and self.heap[(place - 1) >> 1].activity < entry.activity:
            self.put(place, self.heap[(place - 1) >> 1])
            place = (place - 1) >> 1
        self.put(place, entry)
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def sink(self, place: cython.int, entry: Ranked) -> cython.void:
        size: cython.int = self.heap.size()
        while 2 * place + 1 < size:
            child: cython.int = 2 * place + 1
            child += child + 1 < size and self.heap[child + 1].activity > self.heap[child].activity
            if self.heap[child].activity <= entry.activity:
                break
            self.put(place, self.heap[child])
            place = child
        self.put(place, entry)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def put(self, place: cython.int, entry: Ranked) -> cython.void:
        self.heap[place] = entry
        self.atoms[entry.atom].place = place


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def key_of(lit: Lit) -> cython.ulonglong:
    """Two bounds with one key would share an atom, which could only blur the heuristic."""
    return cython.cast(cython.ulonglong, lit.value) * cython.cast(cython.ulonglong, 2654435761) + lit.var
