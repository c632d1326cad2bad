"""The fast path is held equal to the grammar, on files with random damage. FZN_SCHED_SEEDS lengthens the run."""

import os
import re
from random import Random

from fzn_sched.flatzinc.builder import Builder
from fzn_sched.flatzinc.grammar import Item
from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.model.data import InputError
from tests.flatzinc.samples import ORDINARY, UNUSUAL, contents

SEEDS = 10 * int(os.environ.get("FZN_SCHED_SEEDS", "100"))
TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|%.*\n|\w+|\.\.|::|\s+|.')
ITEM = re.compile(r"""(?:"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|%.*|[^;"'%])*;?""")
BLANKS = re.compile(r"(?:[ \t\r\n\f]|%.*)*")
ODD_TOKENS = [
    *"\\'\"-+.é\t\f\n\0%e_", "0x1F", "0o8", "007", "1e3", "1.", "2.5", "-0", "1x", "truer", "infinity", "union", "var",
    "9" * 18, "9" * 19, "1" + "0" * 18, "9" * 19 + ".5", "0" * 25 + "1", "[[", "()", "output_var", "% c\n", "float",
]  # fmt: skip


def by_grammar_alone(text):
    builder = Builder()
    at = BLANKS.match(text).end()
    while at < len(text):
        item = ITEM.match(text, at)
        Item(builder, text.count("\n", 0, at) + 1).read(item.group())
        at = BLANKS.match(text, item.end()).end()
    return builder.finish(len(text.removesuffix("\n").split("\n")))


def outcome(read, text):
    try:
        return contents(read(text))
    except InputError as error:
        return str(error), error.line


def damaged(text, rng):
    tokens = TOKEN.findall(text)
    for _ in range(rng.choice((1, 1, 2, 3))):
        at = rng.randrange(len(tokens))
        alike = [token for token in tokens if token[0].isdigit() == tokens[at][0].isdigit() and token.isalnum()]
        new = rng.choice(rng.choice((tokens, ODD_TOKENS, alike, [" ", "\n", "%;\n"])))
        tokens[at : at + 1] = rng.choice(([], [new], [new, tokens[at]]))
    return "".join(tokens)


def test_the_fast_path_agrees_with_the_grammar():
    accepted = 0
    for seed in range(SEEDS):
        text = damaged(UNUSUAL if seed % 5 == 0 else ORDINARY, Random(seed))
        found = outcome(parse_model, text)
        assert found == outcome(by_grammar_alone, text), f"seed {seed}:\n{text}"
        accepted += isinstance(found, dict)
    assert SEEDS / 10 < accepted < SEEDS * 9 / 10
