import os
from typing import Any

T = {k: eval(v) for k, v in (kv.split("=") for kv in os.environ.get("TUNE", "").split(";") if kv)}


def tune(name: str, default: Any) -> Any:
    return T.get(name, default)
