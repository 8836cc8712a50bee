#!/usr/bin/env python3
"""Parses standard input with the tables of `lr-lsp generate --to json`, and prints the tree.

usage: driver.py TABLES.json < INPUT

It follows docs/generating.md. Patterns must be ones that Python's `re` reads as Rust's `regex` does.
"""

import json
import re
import sys
from typing import Any

END = 0
Tables = dict[str, Any]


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


def read(tables: Tables, stack: list[tuple[int, str]], ahead: list[int], text: str) -> list[tuple[int, str]] | None:
    """The stack after reading `ahead[0]`, or None where it cannot be read. On accepting, only the root is left."""
    stack = stack.copy()
    while True:
        state = tables["states"][stack[-1][0]]
        action = state["actions"].get(str(ahead[0]), state["default"])
        for token in ahead[1:]:
            if action[0] == "peek":
                node, fallback = tables["peeks"][action[1]], tables["tokens"][token]["fallback"]
                action = node["actions"].get(str(token)) or node["actions"].get(str(fallback), node["default"])
        if action[0] == "reduce":
            production = tables["productions"][action[1]]
            kept = len(stack) - len(production["rhs"])
            words = [tables["nonterminals"][production["lhs"]]["name"], *(tree for _, tree in stack[kept:])]
            target = tables["states"][stack[kept - 1][0]]["gotos"][str(production["lhs"])]
            stack[kept:] = [(target, f"({' '.join(words)})")]
        elif action[0] == "shift":
            stack.append((action[1], text))
            if ahead[0] != END:
                return stack
        else:
            return stack[-1:] if action[0] == "accept" else None


def parse(tables: Tables, text: str) -> str:
    found = scan(tables, text) + [(END, "")]
    stack = [(0, "")]
    for index, (token, spelling) in enumerate(found):
        further = [kind for kind, _ in found[index + 1 : index + 16]] + [END] * 16
        fallback = tables["tokens"][token]["fallback"]
        after = read(tables, stack, [token, *further], spelling)
        if after is None and fallback is not None:
            after = read(tables, stack, [fallback, *further], spelling)
        if after is None:
            sys.exit(f"unexpected {tables['tokens'][token]['name']}, token {index + 1}")
        stack = after
    return stack[0][1]


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        loaded = json.load(file)
    if loaded["version"] != 1:
        sys.exit("this driver reads version 1")
    print(parse(loaded, sys.stdin.read()))
