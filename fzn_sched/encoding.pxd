# The one place that knows how variables are numbered. They come in signed pairs, `x` and `-x`, so
# that an upper bound is a lower bound of the opposite. Pair 0 is the constant 0.
# Code that is not compiled gets the same operations from `terms`.

cdef inline int opposite(int var) noexcept:
    return var ^ 1

cdef inline int positive(int var) noexcept:
    return var & ~1

cdef inline bint is_negative(int var) noexcept:
    return var & 1

cdef inline bint is_constant(int var) noexcept:
    return var <= 1

cdef inline int pair_of(int var) noexcept:
    return var >> 1

cdef inline int var_of(int pair) noexcept:
    return pair << 1
