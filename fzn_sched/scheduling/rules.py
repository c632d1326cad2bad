"""The rules by name, and how a list of them is put on a resource."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any

from fzn_sched.scheduling.governor import Governor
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
TWINNED = {"cumulative-time-table", "precedence-graph"}  # their mirror image reuses their work
COMPLETE = {"time-table", "cumulative-time-table"}  # either one rejects every overloaded schedule
COSTS = {"optional-edge-finding": 5, "max-energy": 10, "cumulative-edge-finding": 12}  # where not as `Rule` has it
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


def both_ways(tasks: Tasks, name: str) -> Rule:
    rule: Rule = rule_class(name)(tasks, name)
    rule.cost = COSTS.get(name, rule.cost)
    if name not in SYMMETRIC:
        rule.mirror = rule_class(name)(tasks.mirror, name, *([rule] if name in TWINNED else []))
        rule.mirror.cost = rule.cost
    return rule


def post_rules(tasks: Tasks, names: list[str], governor: Governor | None = None, needed: bool = True) -> list[Rule]:
    """Put rules on a resource, in both directions of time, and return them.

    If a rule is `needed` to reject overloaded schedules, time-tabling never rests.
    """
    rules = [both_ways(tasks, name) for name in names]
    if always := [rule for rule in rules if needed and rule.name in COMPLETE]:
        RuleSet(tasks, always, MODERATE)
    if others := [rule for rule in rules if rule not in always]:
        RuleSet(tasks, others, DEAR, governor)
    return [each for rule in rules for each in (rule, rule.mirror) if each]


def post_instants(tasks: Tasks) -> None:
    """For a strict unary resource without order literals, on which a task may take no time."""
    from fzn_sched.scheduling.unary.instants import Instants

    rule = Instants(tasks, "instants")
    rule.mirror = Instants(tasks.mirror, "instants")
    RuleSet(tasks, [rule], MODERATE)


def post_capacity_check(tasks: Tasks) -> None:
    """For a resource whose rules might accept an overloaded schedule: reject one, and prune no start."""
    RuleSet(tasks, [rule_class("cumulative-time-table")(tasks, "capacity", None, True)], MODERATE)
