# A seeded stream of random numbers (SplitMix64), the same on every platform.

ctypedef unsigned long long Seed

cdef inline Seed draw(Seed* seed) noexcept:
    seed[0] += 0x9E3779B97F4A7C15ULL
    cdef Seed z = seed[0]
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL
    return z ^ (z >> 31)

cdef inline long long below(Seed* seed, long long count) noexcept:
    return draw(seed) % <Seed>count
