"""The largest input that is read."""

from fzn_sched.model.data import UNBOUNDED, InputError

DEEPEST_NESTING = 100
LARGEST_FILE = 2**31  # bytes
LONGEST_ARRAY = 10_000_000  # only for an array whose elements are not listed

CUT_OFF = "syntax error: the file ends before this item has its `;`; is it cut off?"
TOO_DEEP = f"brackets are nested more than {DEEPEST_NESTING} deep"
TOO_LARGE = f"the file is larger than {LARGEST_FILE // 2**30} GiB"


def parse_integer(text: str, line: int = 0) -> int:
    """The value of a decimal, `0x` or `0o` literal, if it is within ±(2**63 - 1)."""
    digits = text.removeprefix("-")
    base = {"0x": 16, "0o": 8}.get(digits[:2], 10)
    digits = digits[0 if base == 10 else 2 :].lstrip("0") or "0"
    if len(digits) > 30 or (value := int(digits, base)) >= UNBOUNDED:
        shown = text if len(text) <= 40 else text[:40] + "..."
        raise InputError(f"the number {shown} is out of range: integers must be within ±{UNBOUNDED - 1}", line)
    return -value if text.startswith("-") else value
