cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64

cdef extern from *:
    int lowest_bit "__builtin_ctzll"(unsigned long long word) noexcept

cdef enum:  # the kinds of cell
    FREE = 0  # a decision or a time
    SUM
    AT_LEAST  # the sum is at least 0
    ZERO  # the sum is 0
    MAXIMUM
    WHEN  # the second operand if the first is not 0, and else less than any value
    TIMES
    DIVIDE
    REMAINDER
    DIVIDE_UP
    ELEMENT  # the first operand is the place of one of the others, from 1
    CLOSED  # how far a task must move to clear a closure: its start, length and presence, then each closure's two ends
    CLASHES  # how many operands repeat another
    OVERLOAD  # the energy above a capacity: that, then each task's start, length and demand

cdef enum:  # which changes of a cell matter to a listener
    ALWAYS = 0
    TO_OR_FROM  # a change to or from the key
    ACROSS  # a change from below the key to at least it, or back
    GATED  # any, while the gate has the key

cdef inline i64 huge() noexcept:
    return <i64>1 << 59

cdef struct Operand:  # `factor * cell + offset`; cell 0 is always 0
    int cell
    i64 factor
    i64 offset

cdef struct Formula:
    int kind
    int first  # of its operands
    int count
    bint is_late  # it depends on a time
    i64 low  # what lies outside these is a violation
    i64 high

cdef struct Listener:
    int cell
    int wake
    int gate
    i64 key

cdef struct Change:
    int cell
    i64 old


@cython.final
cdef class Queue:
    cdef vector[unsigned long long] words
    cdef int cursor
    cdef int last

    cdef inline void push(self, int item) noexcept:
        self.words[item >> 6] |= <unsigned long long>1 << (item & 63)
        self.cursor = min(self.cursor, item >> 6)
        self.last = max(self.last, item >> 6)

    cdef inline void clear(self) noexcept:
        while self.cursor <= self.last:
            self.words[self.cursor] = 0
            self.cursor += 1
        self.pop()

    cdef inline int pop(self) noexcept:
        # The least item, or -1.
        while self.cursor <= self.last:
            if self.words[self.cursor]:
                bit = lowest_bit(self.words[self.cursor])
                self.words[self.cursor] &= self.words[self.cursor] - 1
                return self.cursor << 6 | bit
            self.cursor += 1
        self.cursor = self.words.size()
        self.last = -1
        return -1


@cython.final
cdef class Cells:
    cdef vector[i64] values
    cdef vector[Formula] formulas
    cdef vector[Operand] operands
    cdef vector[vector[Listener]] listeners
    cdef vector[Change] changes
    
    cdef size_t announced
    cdef Queue early
    cdef Queue late
    cdef readonly i64 work

    cdef inline i64 read(self, Operand operand) noexcept:
        return operand.factor * self.values[operand.cell] + operand.offset

    cdef inline i64 excess(self, int cell, i64 value) noexcept:
        return max(0, max(self.formulas[cell].low - value, value - self.formulas[cell].high))

    cdef inline void put(self, int cell, i64 value) noexcept:
        if value != self.values[cell]:
            self.changes.push_back(Change(cell, self.values[cell]))
            self.values[cell] = value

    cdef i64 compute(self, int cell) noexcept
    cdef void announce(self) noexcept
    cdef void update(self, Queue queue) noexcept
    cdef void commit(self) noexcept
    cdef void roll_back(self, size_t count) noexcept
