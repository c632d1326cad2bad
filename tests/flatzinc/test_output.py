from fzn_sched.flatzinc.output import format_solution, format_statistics
from fzn_sched.flatzinc.reader import parse_model
from tests.flatzinc.samples import ORDINARY


def test_a_solution():
    assert format_solution(parse_model(ORDINARY), [2, 4, -(10**12), 1]).splitlines() == [
        "x = 2;",
        "b = true;",
        "alias = 2;",
        "grid = array2d(0..1, 1..2, [2, 4, -7, -1000000000000]);",
        "none = array1d(1..0, []);",
        "----------",
    ]


def test_statistics():
    assert format_statistics({"nodes": 3, "solveTime": 2e-5}).splitlines() == [
        "%%%mzn-stat: nodes=3",
        "%%%mzn-stat: solveTime=0.000020",
        "%%%mzn-stat-end",
    ]
