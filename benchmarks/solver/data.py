"""Seeded data for the models in this folder and in `examples/`."""

from collections.abc import Iterable
from random import Random


def matrix(rows: Iterable[list[int]]) -> str:
    return "[|" + "\n |".join(", ".join(map(str, row)) for row in rows) + "|]"


def job_shop(jobs: int, machines: int) -> str:
    """Each job visits the machines in a random order, for 1 to 99 units."""
    rng = Random(0)
    routes = matrix(rng.sample(range(1, machines + 1), machines) for _ in range(jobs))
    durations = matrix([rng.randint(1, 99) for _ in range(machines)] for _ in range(jobs))
    return f"jobs = {jobs}; machines = {machines};\nmachine = {routes};\nduration = {durations};\n"


def project(tasks: int) -> str:
    """Four resources of capacity 30. A task needs up to 10 of each, and has two successors among the next 100."""
    rng = Random(0)
    later = [range(task + 1, min(task + 100, tasks) + 1) for task in range(1, tasks + 1)]
    successors = ", ".join("{" + ", ".join(map(str, rng.sample(some, min(2, len(some))))) + "}" for some in later)
    demands = matrix([rng.randint(0, 10) for _ in range(tasks)] for _ in range(4))
    return (
        f"tasks = {tasks}; resources = 4; capacity = [30, 30, 30, 30];\n"
        f"duration = {[rng.randint(1, 10) for _ in range(tasks)]};\ndemand = {demands};\nsuccessors = [{successors}];\n"
    )


def one_machine(tasks: int) -> str:
    rng = Random(0)
    durations = [rng.randint(1, 20) for _ in range(tasks)]
    return f"duration = {durations};\nrelease = {[rng.randint(0, 5 * tasks) for _ in durations]};\n"


def orders(count: int) -> str:
    """Five lines and eight families. The due dates spread over the time that the work takes."""
    rng = Random(0)
    durations = [rng.randint(20, 120) for _ in range(count)]
    cleaning = matrix([rng.randint(10, 60) * (i != j) for j in range(8)] for i in range(8))
    return (
        f"lines = 5; duration = {durations};\ndue = {[rng.randint(120, sum(durations) // 5) for _ in durations]};\n"
        f"family = {[rng.randint(1, 8) for _ in durations]};\ncleaning = {cleaning};\n"
    )


def flexible_shop(tasks: int) -> str:
    """Jobs of ten steps. Three of the fifteen machines can do each."""
    rng = Random(0)
    able = [rng.sample(range(15), 3) for _ in range(tasks)]
    return (
        f"steps = 10;\nduration = {matrix([rng.randint(5, 20) * (m in some) for m in range(15)] for some in able)};\n"
    )
