"""Print results as Markdown."""

from collections.abc import Iterable


def print_table(title: str, header: list[str], rows: Iterable[list[object]]) -> None:
    print(f"### {title}\n")
    print_row(header)
    print_row(["---"] * len(header))
    for row in rows:
        print_row(row)
    print()


def print_row(cells: Iterable[object]) -> None:
    print("|", " | ".join(f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells), "|", flush=True)
