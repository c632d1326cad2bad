from fzn_sched.model.cells cimport Meaning

cdef Meaning meaning_at(int place) noexcept
