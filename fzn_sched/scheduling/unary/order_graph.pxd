from libcpp.vector cimport vector

from fzn_sched.engine.engine cimport Engine
from fzn_sched.engine.literal cimport Lit, i64
from fzn_sched.scheduling.tasks cimport Tasks

ctypedef unsigned long long Word

cdef extern from *:
    int lowest_bit "__builtin_ctzll"(Word word) noexcept

cdef struct Item:  # the arc from `tail` to `head`, or a task's presence if they are the same
    Lit lit
    int tail
    int head

cdef struct Batch:
    int known
    i64 note
    i64 serial


cdef class OrderGraph:
    cdef Engine engine
    cdef Tasks tasks
    cdef int words
    cdef vector[Word] predecessors
    cdef vector[Word] successors
    cdef vector[Item] items
    cdef int known
    cdef vector[Batch] batches
    cdef int owner
    cdef i64 serial

    cdef inline Word* before(self, int i) noexcept:
        return self.predecessors.data() + i * self.words

    cdef inline Word* after(self, int i) noexcept:
        return self.successors.data() + i * self.words

    cdef int rewind(self) noexcept
    cdef int read(self) except -1
    cdef int toggle(self, Item item) noexcept
