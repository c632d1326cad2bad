"""Recover the machines that a model states only pair by pair.

A node is a task under one choice of machine, and a rule for a pair joins two nodes. Each clique of that
graph is a unary resource. A rule with conditions that the resources fully state is dropped.
"""

from collections import defaultdict
from functools import cached_property
from itertools import product
from typing import NamedTuple

from fzn_sched.presolve.cliques import exclusive, grown
from fzn_sched.presolve.conditions import Choice, Conditions
from fzn_sched.presolve.disjunctions import least_gaps
from fzn_sched.presolve.problem import Difference, Disjunction, Problem, Resource, Task
from fzn_sched.presolve.removal import remove_rules
from fzn_sched.terms import Bound, View, is_constant

Shape = tuple[int, int, int]
"""A task's start, the variable that its end is measured from, and the variable part of its length."""


class Node(NamedTuple):
    shape: Shape
    choice: Choice


def shapes_of(rule: Disjunction) -> tuple[Shape, Shape]:
    first, second = rule.first, rule.second
    return (second.after, first.before, first.length), (first.after, second.before, second.length)


class Graph:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.conditions = Conditions(problem)
        self.numbers: dict[Node, int] = {}
        self.neighbours: list[int] = []  # as bit sets
        self.weights: dict[int, dict[int, int]] = defaultdict(dict)  # of the precedence from one node to another
        self.indexed: dict[tuple[Shape, int], int] = {}  # the least weight of a task whose machine is an index
        self.shortest: dict[Shape, int] = {}  # the least weight that a recovered resource gives a task
        self.lengths = {(start, end.var): View(length, -end.offset) for (start, length), end in problem.ends.items()}
        self.stated: dict[tuple[int, Choice], dict[int, Task]] = defaultdict(dict)
        for index, resource in enumerate(problem.resources):
            for task in resource.tasks:
                if (choices := self.conditions.choices([task.present])) is not None:
                    self.stated[task.start.var, choices[0] if choices else Choice()][index] = task

    def number(self, node: Node) -> int:
        if node not in self.numbers:
            self.numbers[node] = len(self.neighbours)
            self.neighbours.append(0)
        return self.numbers[node]

    def join_by_index(self, rules: list[tuple[Disjunction, tuple[int, int]]]) -> list[Disjunction]:
        """Join all values at once: the nodes of one value are numbered as the tasks are, from some offset."""
        places: dict[tuple[Shape, int], int] = {}
        rivals: dict[int, list[int]] = defaultdict(list)
        joined = []
        for rule, (u, v) in rules:
            if (in_order := self.conditions.are_in_order(rule, u, v)) is not None:
                a, b = zip(shapes_of(rule), (u, v) if in_order else (v, u), strict=True)
                i, j = places.setdefault(a, len(places)), places.setdefault(b, len(places))
                rivals[i].append(j)
                rivals[j].append(i)
                self.indexed[a] = min(rule.first.weight, self.indexed.get(a, rule.first.weight))
                self.indexed[b] = min(rule.second.weight, self.indexed.get(b, rule.second.weight))
                joined.append(rule)

        masks = [sum(1 << j for j in set(rivals[i])) for i in range(len(places))]
        domains = [self.conditions.values(var) for _, var in places]
        for value in sorted({value for domain in domains for value in domain}):
            offset = len(self.neighbours)
            eligible = sum(1 << i for i, domain in enumerate(domains) if value in domain)
            for (shape, var), i in places.items():
                self.numbers[Node(shape, Choice(var, value))] = offset + i
                self.neighbours.append((masks[i] & eligible) << offset if value in domains[i] else 0)
        return joined

    def join(self, rule: Disjunction, choices: list[Choice]) -> bool:
        """False if the rule adds no edge."""
        one, other = [*choices, Choice(), Choice()][:2]
        if (in_order := self.conditions.are_in_order(rule, one.var, other.var)) is None:
            return False
        a, b = map(Node, shapes_of(rule), (one, other) if in_order else (other, one))
        if not self.are_apart(a, b):
            i, j = self.number(a), self.number(b)
            self.neighbours[i] |= 1 << j
            self.neighbours[j] |= 1 << i
            for source, target, weight in ((i, j, rule.first.weight), (j, i, rule.second.weight)):
                self.weights[source][target] = max(weight, self.weights[source].get(target, weight))
            return True
        return False

    def are_apart(self, a: Node, b: Node) -> bool:
        """Does a stated resource already keep them apart?"""
        mine, theirs = self.stated.get((a.shape[0], a.choice)), self.stated.get((b.shape[0], b.choice))
        if not (mine and theirs):
            return False
        return any(exclusive(self.problem, self.problem.resources[r], mine[r], theirs[r]) for r in mine.keys() & theirs)

    def join_ordered(self) -> None:
        """MiniZinc leaves out the rule for two tasks that a precedence keeps apart. They may share a machine too."""
        starting: dict[int, list[tuple[Node, int]]] = defaultdict(list)
        ending: dict[tuple[int, int], list[tuple[Node, int]]] = defaultdict(list)
        for node, i in self.numbers.items():
            if self.neighbours[i]:
                starting[node.shape[0]].append((node, i))
                ending[node.shape[1:]].append((node, i))
        for before, after, weight, length, guard, _ in self.problem.differences:
            if is_constant(guard.var) and after in starting and (before, length) in ending:
                for (a, i), (b, j) in product(ending[before, length], starting[after]):
                    is_near = a.shape[0] != after and self.neighbours[i] & self.neighbours[j]
                    if is_near and weight >= min(self.weights_of(a, i, -1)):
                        self.neighbours[i] |= 1 << j
                        self.neighbours[j] |= 1 << i
                        self.weights[i].setdefault(j, weight)

    def cover(self) -> tuple[list[list[tuple[Node, int]]], bool]:
        """Cliques, with the weight of each node, and whether they cover every edge."""
        uncovered, nodes = list(self.neighbours), list(self.numbers)
        self.join_ordered()
        room = 4 * len(nodes)  # a tangled graph has more cliques than are worth having
        found = []
        for seed in range(len(nodes)):
            while uncovered[seed] and room > 0:
                clique = sorted(grown([seed], self.neighbours, uncovered[seed]))
                bits = sum(1 << node for node in clique)
                for node in clique:
                    uncovered[node] &= ~bits
                if len(clique) > 2 or any(nodes[i].choice.var for i in clique):
                    room -= len(clique)
                    found.append([(nodes[i], self.weight(nodes[i], i, bits)) for i in clique])
        return found, not any(uncovered)

    def weights_of(self, node: Node, i: int, others: int) -> list[int]:
        weights = [weight for j, weight in self.weights[i].items() if others >> j & 1]
        if (node.shape, node.choice.var) in self.indexed:
            weights.append(self.indexed[node.shape, node.choice.var])
        return weights

    def weight(self, node: Node, i: int, clique: int) -> int:
        weight = min(self.weights_of(node, i, clique) or self.weights_of(node, i, -1))
        self.shortest[node.shape] = min(weight, self.shortest.get(node.shape, weight))
        return weight

    def states(self, difference: Difference, shape: Shape) -> bool:
        return difference.weight <= self.shortest.get(shape, difference.weight - 1)

    @cached_property
    def gaps(self) -> dict[tuple[int, int], Bound]:
        return least_gaps(self.problem)

    def task(self, node: Node, weight: int) -> Task:
        problem = self.problem
        start, end, length = node.shape
        if end != start:
            if (start, end) not in self.lengths:
                least, most = self.gaps[start, end], problem.high(View(end)) - problem.bounds[start]
                self.lengths[start, end] = View(problem.new_var(least, max(least, most)))
                problem.ends[start, self.lengths[start, end].var] = View(end)
            length, weight = self.lengths[start, end].var, weight + self.lengths[start, end].offset
        return Task(View(start), View(length, weight), present=self.conditions.literal(node.choice))


def recover_machines(problem: Problem) -> None:
    graph = Graph(problem)
    conditions = graph.conditions
    by_index: list[tuple[Disjunction, tuple[int, int]]] = []
    singly: list[tuple[Disjunction, list[Choice]]] = []
    for rule in problem.disjunctions:
        if not rule.unless:
            singly += [(rule, [])] * rule.take_time
        elif indices := conditions.indices(rule):
            by_index.append((rule, indices))
            conditions.note_owners(rule, list(indices))
        elif choices := conditions.selectors(rule):
            singly.append((rule, choices))
            conditions.note_owners(rule, [choice.var for choice in choices])
    indexed = graph.join_by_index(by_index)
    conditional = indexed + [rule for rule, choices in singly if graph.join(rule, choices) and choices]
    cliques, is_covered = graph.cover()
    for rule in indexed:
        rule.by_index = True
    if is_covered:
        remove_rules(
            problem,
            [rule for rule in conditional if all(map(graph.states, (rule.first, rule.second), shapes_of(rule)))],
        )
    problem.resources += [Resource([graph.task(*member) for member in clique]) for clique in cliques]
