#!/usr/bin/env python3
"""Parses standard input with the tables of `lr-lsp generate --to json`, and prints the tree.

usage: driver.py TABLES.json < INPUT

It follows docs/generating.md. Patterns must be ones that Python's `re` reads as Rust's `regex` does.
"""

import json
import re
import sys
from collections import deque
from typing import Any

END = 0
FIRST_TYPED = 3
MAX_LOOKAHEAD = 16
Tables = dict[str, Any]
# Each state, with the tree of what led to it.
Stack = list[tuple[int, str]]


def scan(tables: Tables, text: str) -> list[tuple[int, str]]:
    """The longest match wins, and on a tie the one listed first."""
    tokens = enumerate(tables["tokens"])
    rules: list[tuple[int | None, re.Pattern[str]]] = [
        (number, re.compile(re.escape(spelling))) for number, token in tokens for spelling in token["texts"]
    ]
    rules += [(entry["token"], re.compile(entry["pattern"])) for entry in tables["patterns"]]
    if all(token is not None for token, _ in rules):
        rules.append((None, re.compile(r"\s")))
    found, start = [], 0
    while start < len(text):
        ends = [(match.end(), token) for token, pattern in rules if (match := pattern.match(text, start))]
        if not ends:
            sys.exit(f"no token matches at offset {start}")
        end, token = max(ends, key=lambda pair: pair[0])
        if token is not None:
            found.append((token, text[start:end]))
        start = end
    return found


def choices(tables: Tables, action: list[Any], further: list[int]) -> list[list[Any]]:
    """The actions that are left by the tokens after the next. Where those are too few to decide, there are several."""
    while action[0] == "peek" and further:
        node, fallback = tables["peeks"][action[1]], tables["tokens"][further[0]]["fallback"]
        action = node["actions"].get(str(further[0])) or node["actions"].get(str(fallback), node["default"])
        further = further[1:]
    pending, seen = [action], [action]
    while pending:
        if (action := pending.pop())[0] == "peek":
            node = tables["peeks"][action[1]]
            for branch in [*node["actions"].values(), node["default"]]:
                if branch not in seen:
                    pending.append(branch)
                    seen.append(branch)
    return [action for action in seen if action[0] != "peek"]


def read(tables: Tables, before: Stack, ahead: list[int], text: str, may_fall_back: bool = True) -> list[Stack]:
    """The stack after each way to read `ahead[0]`. On accepting, only the root is left."""
    pending, is_stuck = [before], False
    after: list[Stack] = []
    while pending:
        stack = pending.pop()
        state = tables["states"][stack[-1][0]]
        for action in choices(tables, state["actions"].get(str(ahead[0]), state["default"]), ahead[1:]):
            if action[0] == "reduce":
                production = tables["productions"][action[1]]
                kept = len(stack) - len(production["rhs"])
                words = [tables["nonterminals"][production["lhs"]]["name"], *(tree for _, tree in stack[kept:])]
                target = tables["states"][stack[kept - 1][0]]["gotos"][str(production["lhs"])]
                pending.append([*stack[:kept], (target, f"({' '.join(words)})")])
            elif action[0] == "shift":
                (pending if ahead[0] == END else after).append([*stack, (action[1], text)])
            elif action[0] == "accept":
                after.append(stack[-1:])
            else:
                is_stuck = True
    fallback = tables["tokens"][ahead[0]]["fallback"]
    if is_stuck and may_fall_back and fallback is not None:
        after += read(tables, before, [fallback, *ahead[1:]], text, False)
    return after


def can_read(tables: Tables, stack: Stack, tokens: list[int], may_fall_back: bool) -> bool:
    """Whether some input can go on with `tokens`. `may_fall_back` is about the last of them."""
    stacks = [stack]
    for index in range(len(tokens)):
        is_free = may_fall_back or index + 1 < len(tokens)
        stacks = [after for before in stacks for after in read(tables, before, tokens[index:], "", is_free)]
    return bool(stacks)


def error(tables: Tables, tokens: list[int], stuck: int, stacks: deque[Stack]) -> str:
    """`stacks` are those in front of the latest tokens, up to the one at `stuck`."""
    start, bad = stuck + 1 - len(stacks), stuck
    while tokens[bad] != END and can_read(tables, stacks[0], tokens[start : bad + 1], True):
        bad += 1
    names = [token["name"] for token in tables["tokens"]]
    typed = [END, *range(FIRST_TYPED, len(names))]
    expected = [names[token] for token in typed if can_read(tables, stacks[0], [*tokens[start:bad], token], False)]
    return f"unexpected {names[tokens[bad]]}, token {bad + 1}; expected {' '.join(expected)}"


def parse(tables: Tables, text: str) -> str:
    found = scan(tables, text) + [(END, "")]
    tokens = [token for token, _ in found] + [END] * MAX_LOOKAHEAD
    stacks = deque([[(0, "")]], maxlen=MAX_LOOKAHEAD)
    for index, (_, spelling) in enumerate(found):
        after = read(tables, stacks[-1], tokens[index : index + MAX_LOOKAHEAD], spelling)
        if not after:
            sys.exit(error(tables, tokens, index, stacks))
        stacks.append(after[0])
    return stacks[-1][0][1]


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        loaded = json.load(file)
    if loaded["version"] != 1:
        sys.exit("this driver reads version 1")
    print(parse(loaded, sys.stdin.read()))
