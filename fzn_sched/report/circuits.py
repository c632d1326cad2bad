"""The rows of a model in which each task names its successor, or its predecessor, in a `circuit`."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from fzn_sched.presolve.problem import Difference, Task
from fzn_sched.report.links import Links
from fzn_sched.terms import View, constant, is_constant, is_negative, negated, positive


def circuit_rows(links: Links) -> Iterator[list[Task]]:
    """A tour is cut into rows wherever no precedence joins two neighbours, as at a node that stands for a line."""
    circuits = [call.args[0] for call in links.problem.calls if call.name.endswith("circuit")]
    decided = precedences_by_decision(links) if circuits else {}
    for successors in circuits:
        starts = [start_of(links, decided.get(positive(view.var), [])) for view in successors]
        following = [links.solution.value(view) for view in successors]
        ties = [links.tied(start, set(starts)) for start in starts]
        joined = {
            node: after
            for node, after in enumerate(following)
            if links.slack(ties[node], ties[after]) is not None or links.slack(ties[after], ties[node]) is not None
        }
        for node in sorted(set(range(len(starts))) - set(joined.values())):
            if starts[node] and following[node] != node:
                nodes = [node]
                while nodes[-1] in joined:
                    nodes.append(joined[nodes[-1]])
                yield [Task(View(starts[k]), constant(least_length(links, starts[k], ties[k]))) for k in nodes]


def precedences_by_decision(links: Links) -> dict[int, list[Difference]]:
    """For each variable, the precedences that one of its values switches on, or whose task it looks up."""
    problem = links.problem
    subjects = {literal: positive(view.var) for view, _, literal in problem.equalities}
    causes = {}
    for clause in problem.clauses:
        for cause, guard in (clause, clause[::-1]) if len(clause) == 2 else ():
            causes[guard] = subjects.get(negated(cause), positive(cause.var))
    found = defaultdict(list)
    for each in filter(links.is_chosen, problem.differences):
        indices = [links.looked_up[var].var for var in (each.before, each.after) if var in links.looked_up]
        for var in {subjects.get(each.guard, each.guard.var), causes.get(each.guard, 0), *indices}:
            if not is_constant(var):
                found[positive(var)].append(each)
    return found


def start_of(links: Links, differences: list[Difference]) -> int:
    """The variable that a node's precedences share, or 0. If a load is passed on too, time has the wider range."""
    problem = links.problem
    origins = {end.var: start for (start, _), end in problem.ends.items()} if differences else {}
    sides = (origins.get(var, var) for each in differences for var in (each.before, each.after))
    counts = Counter(var for var in sides if var not in links.looked_up and not is_negative(var))
    return max(counts, key=lambda var: (counts[var], problem.high(View(var)) - problem.low(View(var))), default=0)


def least_length(links: Links, start: int, tied: set[int]) -> int:
    """How soon after the start any other task may follow."""
    value, problem = links.solution.value, links.problem
    leads = [
        value(View(var, each.weight)) - value(View(start)) + max(problem.low(View(each.length)), 0)
        for var in tied
        for each in links.stated[var]
        if links.is_chosen(each) and each.after not in tied
    ]
    return max(int(min(leads, default=0)), 0)
