"""Which variables are times: as early as the precedences allow, once the decisions have said which of those hold.

Anything that is passed on in that way counts, such as a vehicle's load along its route.
"""

from collections import defaultdict

from fzn_sched.presolve.derivation.pieces import Piece
from fzn_sched.presolve.problem import Call, Problem
from fzn_sched.terms import is_negative, pair_of


def find_times(problem: Problem, pieces: list[Piece], calls: list[Call], known: set[int]) -> list[int]:
    """Variable pairs. They spread along precedences, from the tasks and from the precedences that a decision changes."""
    tasks = [task for resource in problem.resources for task in resource.tasks]
    lengths = {pair_of(length) for _, length in problem.ends} | {pair_of(d.length) for d in problem.differences}
    seeds = [pair_of(task.start.var) for task in tasks if not is_negative(task.start.var)]
    barred = {pair_of(task.duration.var) for task in tasks}
    linked: dict[int, list[int]] = defaultdict(list)

    def link(pairs: list[int]) -> None:
        for pair in pairs[1:]:
            linked[pair].append(pairs[0])
            linked[pairs[0]].append(pair)

    for name, args, _ in calls:
        if name.endswith("maximum"):
            link([pair_of(view.var) for view in (args[0], *args[1])])
        elif name.endswith("element") and pair_of(args[0].var) in known:
            link(pairs := [pair_of(view.var) for view in (args[2], *args[1])])
            seeds += pairs * any(pair not in known for pair in pairs[1:])
        elif name.startswith("int_") or name.endswith(("element", "minimum")):
            barred.add(pair_of(args[0 if name.endswith("minimum") else -1].var))
    for piece in pieces:
        guards, terms, differs = piece.guards, piece.terms, piece.differs
        unknown = [(factor, var) for factor, var in terms if pair_of(var) not in known]
        if len(unknown) == 3:
            unknown = [(factor, var) for factor, var in unknown if pair_of(var) not in lengths]
        if differs or len(unknown) != 2 or unknown[0][0] != 1 or unknown[1][0] != 1:
            continue
        if is_negative(unknown[0][1]) != is_negative(unknown[1][1]) and all(pair_of(g.var) in known for g in guards):
            link(pairs := [pair_of(var) for _, var in unknown])
            seeds += pairs * bool(guards or any(pair_of(var) in known for _, var in terms))
    barred.difference_update(pair_of(task.start.var) for task in tasks)
    times: dict[int, None] = {}
    while seeds:
        if (pair := seeds.pop()) not in times and pair not in known and pair not in barred:
            times[pair] = None
            seeds += linked[pair]
    return sorted(times)
