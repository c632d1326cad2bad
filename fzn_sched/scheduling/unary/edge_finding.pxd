from fzn_sched.engine.literal cimport i64
from fzn_sched.scheduling.crowd cimport Crowd
from fzn_sched.scheduling.rivals cimport Rivals
from fzn_sched.scheduling.rule cimport Rule
from fzn_sched.scheduling.theta_lambda_tree cimport ThetaLambdaTree

cdef enum:  # what a note is about; a subclass numbers its own from EDGE_KINDS
    OVERLOAD = 0
    ORDER = 1
    PUSH = 2
    EDGE_KINDS = 3


cdef class EdgeFinding(Rule):
    cdef Rivals rivals
    cdef ThetaLambdaTree tree
    cdef Crowd crowd

    cdef bint filter(self) except *
    cdef bint find_edges(self, int optional) except -1
    cdef bint push(self, int i, int last) except -1
    cdef int explain(self, int var, i64 need, i64 hint) except *
    cdef i64 because_ends_after(self, int i, i64 end) except? -1
