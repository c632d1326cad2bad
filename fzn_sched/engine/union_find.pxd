# Union-find over 0..n-1 where only neighbours merge. Each set is a run of indices, named by its
# greatest. `parent[k] = k` starts a set, and `parent[k] = k + 1` merges the set named k with the next.

cdef inline int find_greatest(int* parent, int k) noexcept:
    while parent[k] != k:
        parent[k] = parent[parent[k]]
        k = parent[k]
    return k
