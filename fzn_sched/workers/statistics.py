"""The figures that `-s` prints."""

from collections import Counter

from fzn_sched.search.searcher import Searcher

LARGEST = {"peakDepth", "variables", "propagators"}  # over workers; the others add up


def rule_counts(searcher: Searcher) -> Counter[str]:
    """Keys such as "edge-finding calls"."""
    counts: Counter[str] = Counter()
    for each in searcher.posted.resources:
        for rule in each.rules:
            counts[f"{rule.name} calls"] += rule.calls
            counts[f"{rule.name} prunings"] += rule.prunings
            counts[f"{rule.name} conflicts"] += rule.conflicts
    return counts


def search_counts(searcher: Searcher) -> dict[str, int]:
    engine, loop = searcher.engine, searcher.loop
    return {
        "variables": engine.variable_count() // 2 - 1,
        "propagators": engine.propagator_count(),
        "nodes": loop.nodes,
        "failures": engine.conflicts,
        "restarts": loop.restarts,
        "peakDepth": loop.peak_depth,
        "propagations": engine.propagations,
        "nogoods": engine.nogoods,
        "work": engine.work,
        **rule_counts(searcher),
    }


def combined(workers: list[dict[str, int]]) -> dict[str, int]:
    total: dict[str, int] = {}
    for counts in workers:
        for name, count in counts.items():
            total[name] = max(total.get(name, 0), count) if name in LARGEST else total.get(name, 0) + count
    return total


def printed_name(name: str) -> str:
    """An identifier. MiniZinc's Python binding reads any statistic with "time" in its name as seconds."""
    first, *others = name.replace("time-table", "tt").replace("-", " ").split()
    return first + "".join(word.capitalize() for word in others)
