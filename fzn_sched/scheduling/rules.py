"""The rules by name, and how a list of them is put on a resource."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any

from fzn_sched.scheduling.resource import RuleSet
from fzn_sched.scheduling.rule import Rule
from fzn_sched.scheduling.tasks import Tasks

UNARY_RULES = {  # each from cheap to dear
    "time-table": "unary.time_table.TimeTable",
    "overload": "unary.overload.Overload",
    "detectable-precedences": "unary.detectable_precedences.DetectablePrecedences",
    "precedence-graph": "unary.precedence_graph.PrecedenceGraph",
    "not-first-last": "unary.not_first_last.NotFirstLast",
    "edge-finding": "unary.edge_finding.EdgeFinding",
    "optional-edge-finding": "unary.optional_edge_finding.OptionalEdgeFinding",
}
CUMULATIVE_RULES = {
    "cumulative-time-table": "cumulative.time_table.CumulativeTimeTable",
    "cumulative-overload": "cumulative.overload.CumulativeOverload",
    "max-energy": "cumulative.max_energy.MaxEnergy",
    "cumulative-edge-finding": "cumulative.edge_finding.CumulativeEdgeFinding",
}
RULES = UNARY_RULES | CUMULATIVE_RULES
SYMMETRIC = {"overload", "cumulative-overload", "max-energy"}  # these find nothing more in the mirror
MODERATE, DEAR = 1, 2


def known_rules(names: Iterable[str]) -> list[str]:
    """The named rules from cheap to dear. "all" names every one."""
    wanted = list(names)
    for name in wanted:
        if name not in RULES and name != "all":
            raise ValueError(f"unknown rule '{name}'; the rules are: {', '.join(RULES)}, or all")
    return [name for name in RULES if name in wanted or "all" in wanted]


def rule_class(name: str) -> Callable[..., Any]:
    """A rule's module is loaded only when it is used, because every solve is a new process."""
    module, _, attribute = RULES[name].rpartition(".")
    found: Callable[..., Any] = getattr(import_module(f"fzn_sched.scheduling.{module}"), attribute)
    return found


def post_rules(tasks: Tasks, names: list[str], backs_off: bool = False) -> list[Rule]:
    """Put rules on a resource, in both directions of time, and return them."""
    always: list[Rule] = []
    others: list[Rule] = []
    for name in names:
        forward = rule_class(name)(tasks, name)
        if name == "cumulative-time-table":
            always += [forward, rule_class(name)(tasks.mirror, name, forward)]
        elif name == "time-table":
            always += [forward, rule_class(name)(tasks.mirror, name)]
        elif name == "precedence-graph":
            others += [forward, rule_class(name)(tasks.mirror, name, forward)]
        else:
            others += [forward] if name in SYMMETRIC else [forward, rule_class(name)(tasks.mirror, name)]
    if always:
        RuleSet(tasks, always, MODERATE, False, False)
    if others:
        RuleSet(tasks, others, DEAR, backs_off, "precedence-graph" in names)
    return always + others


def post_instants(tasks: Tasks) -> None:
    """For a strict unary resource without order literals, on which a task may take no time."""
    from fzn_sched.scheduling.unary.instants import Instants

    RuleSet(tasks, [Instants(tasks, "instants"), Instants(tasks.mirror, "instants")], MODERATE, False, False)


def post_capacity_check(tasks: Tasks) -> None:
    """For a resource whose rules might accept an overloaded schedule: reject one, and prune no start."""
    RuleSet(tasks, [rule_class("cumulative-time-table")(tasks, "capacity", None, True)], MODERATE, False, False)
