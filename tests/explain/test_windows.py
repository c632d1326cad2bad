"""The arguments that only resources without order literals need, and that none is given without proof."""

from fzn_sched.explain.windows import Known, crowded_window, narrow_gaps, outside_window, waiting


def task(name, duration, **bounds):
    return Known(name, duration, 1, **bounds).closed()


def test_gaps_that_are_too_narrow():
    parts = [task("a", 2, est=2, lct=4), task("b", 2, est=6, lct=8)]
    assert narrow_gaps(parts, task("c", 3, est=0, lst=7)) == (
        "c needs 3 units in a row, and the resource surely runs a from 2 to 4 and b from 6 to 8"
    )
    assert narrow_gaps(parts, task("c", 3, est=0, lst=8)) is None
    assert narrow_gaps(parts, task("c", 2, est=1, lst=7)) is None


def test_a_precedence_that_the_bounds_show():
    others = [task("a", 3, est=0, lct=8), task("b", 3, est=0, lct=8)]
    assert waiting([], others, task("c", 3, est=3), 6, True) == (
        "it is after a and b, which need 6 units from 0 on (a and b must start by 5, before it can end)"
    )
    assert waiting([], others, task("c", 3, est=3), 7, True) is None
    assert waiting([], others, task("c", 3, est=2), 6, True) is None


def test_edge_finding_whose_push_comes_from_a_smaller_set():
    others = [task("a", 4, est=0, lct=10), task("b", 3, est=6, lct=10)]
    assert outside_window(others, task("c", 4, est=0), 9, True) == (
        "a and b need 7 of the 10 units between 0 and 10, and c would need 4 there; "
        "so it is after b, which needs 3 units from 6 on"
    )
    assert outside_window(others, task("c", 3, est=0), 9, True) is None


def test_a_long_list_of_tasks_is_cut():
    crowd = [task(name, 1, est=0, lct=8) for name in "abcdefghi"]
    assert crowded_window(crowd, None, 1, "") == (
        "a, b, c, d, e and 4 other tasks need 9 units between 0 and 8, where there is room for 8"
    )
    assert crowded_window(crowd[1:], None, 1, "") is None
