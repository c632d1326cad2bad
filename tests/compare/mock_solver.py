"""A FlatZinc solver for the model in conftest.py that does as its `--do` flag says, step by step."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

LINES = {
    "proof": "==========",
    "unsat": "=====UNSATISFIABLE=====",
    "unbounded": "=====UNBOUNDED=====",
    "garbage": "not FlatZinc output\n----------",
}
DEAF = "import signal, time; [signal.signal(s, signal.SIG_IGN) for s in (2, 15)]; time.sleep(60)"


def note(pid):
    with Path(sys.argv[0]).with_name("pids").open("a") as file:
        print(pid, file=file)


note(os.getpid())
for step in sys.argv[sys.argv.index("--do") + 1].split(","):
    if step.isdigit():
        print(f"x = {step};\ny = {99 - int(step)};\n----------", flush=True)
    elif step in LINES:
        print(LINES[step], flush=True)
    elif step == "crash":
        sys.exit("out of cheese")
    elif step == "stray":
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        note(subprocess.Popen([sys.executable, "-S", "-c", DEAF], process_group=0, **quiet).pid)
    elif step == "freeze":  # MiniZinc then cannot enforce its own limit
        os.kill(os.getppid(), signal.SIGSTOP)
    elif step == "hang":  # unless the test has made the file `go`
        if not Path(sys.argv[0]).with_name("go").exists():
            exec(DEAF)  # noqa: S102
    else:
        time.sleep(float(step))
