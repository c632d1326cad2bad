"""Choose the command. Each is imported only when it is chosen, since every solve is a new process."""

import sys

from fzn_sched import __version__
from fzn_sched.cli.streams import close_output, say


def main(argv: list[str] | None = None) -> int:
    if sys.stdout is None:
        say("standard output is closed")
        return 1
    try:
        status = dispatch(sys.argv[1:] if argv is None else list(argv))
        sys.stdout.flush()
        return status
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            say(f"{error.strerror or error}")
        close_output()  # or Python would complain again at exit
        return 1


def dispatch(argv: list[str]) -> int:
    command = argv[0] if argv else ""
    if command in ("register", "unregister"):
        from fzn_sched.cli import register

        return register.main(command, argv[1:])
    if command == "compare":
        from fzn_sched.compare import command as compare

        return compare.main(argv[1:])
    if command == "why":
        from fzn_sched.cli import why

        return why.main(argv[1:])
    if "--version" in argv:
        print(f"fzn-sched {__version__}")
        return 0
    inputs = [argument for before, argument in zip(["", *argv], argv, strict=False) if before != "--report"]
    if any(argument.lower().endswith((".mzn", ".dzn")) for argument in inputs):
        return redirect_to_minizinc(argv)
    from fzn_sched.cli import solve

    return solve.main(argv)


def redirect_to_minizinc(argv: list[str]) -> int:
    import shlex

    arguments = ["--time-limit" if argument == "-t" else argument for argument in argv]
    if not any(argument.lower().endswith(".mzn") for argument in argv):
        arguments.insert(0, "MODEL.mzn")
    print(
        "fzn-sched: this command reads FlatZinc. Run a MiniZinc model and its data through MiniZinc:\n"
        f"  minizinc --solver fzn-sched {shlex.join(arguments)}\n"
        "If MiniZinc does not know the solver, run `fzn-sched register` first.",
        file=sys.stderr,
    )
    return 2
