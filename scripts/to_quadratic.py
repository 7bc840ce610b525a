"""Reduces a polynomial or a SAT formula to a model of pairs, which coolx reads.

It takes Chook's text and JSON, a printed dict or BinaryPolynomial, cnf and wcnf, and needs dimod.
The model has further variables, and the same minimum. That of a formula is the least weight of
unsatisfied clauses; a hard clause weighs more than all soft ones together.
"""

import argparse
import ast
import itertools
import json
import re
import sys
from collections.abc import Hashable, Iterator
from pathlib import Path

import dimod
from dimod.higherorder.polynomial import BinaryPolynomial
from dimod.higherorder.utils import make_quadratic
from dimod.vartypes import Vartype

Term = tuple[tuple[Hashable, ...], float]

VARTYPES = {"qubo": Vartype.BINARY, "ising": Vartype.SPIN, "ising-plus": Vartype.SPIN}


def clause_terms(literals: list[int], weight: float) -> Iterator[Term]:
    """The weight times 1 − x for each plain literal and x for each negated one, multiplied out."""
    plain = sorted({k for k in literals if k > 0})
    negated = {-k for k in literals if k < 0}
    for size in range(len(plain) + 1):
        for chosen in itertools.combinations(plain, size):
            yield tuple(sorted(negated.union(chosen))), weight * (-1) ** size


def formula_terms(rows: list[list[str]]) -> list[Term]:
    header = rows.pop(0) if rows[0][0] == "p" else ["p", "wcnf"]
    words = itertools.takewhile(lambda word: word != "%", itertools.chain(*rows))
    clauses: list[tuple[str, list[int]]] = []
    for first in words:
        weight, rest = (
            (first, words) if header[1] == "wcnf" else ("1", itertools.chain([first], words))
        )
        clauses.append((weight, [int(k) for k in itertools.takewhile(lambda k: k != "0", rest)]))
    if len(header) > 3 and int(header[3]) != len(clauses):
        raise ValueError(
            f"the header promises {header[3]} clauses, but the file has {len(clauses)}"
        )
    hard = 1 + sum(float(weight) for weight, _ in clauses if weight != "h")
    return [
        term
        for weight, literals in clauses
        for term in clause_terms(literals, hard if weight == "h" else float(weight))
    ]


def read_terms(text: str) -> tuple[list[Term], str | None]:
    """Returns the terms, and their meaning if the file states it."""
    text = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text).strip()
    if text.startswith("BinaryPolynomial"):
        found = re.findall(r"frozenset\(\{?(.*?)\}?\): ([^,}]+)", text)
        terms = [(tuple(ast.literal_eval(f"[{key}]")), float(weight)) for key, weight in found]
        return terms, "ising-plus" if text.endswith("'SPIN')") else "qubo"
    if re.match(r'\{\s*"', text):
        problem = json.loads(text)["problem"]
        meaning = {"ising": "ising-plus", "hobo": "qubo"}[problem["type"]]
        return [(tuple(term["ids"]), term["w"]) for term in problem["terms"]], meaning
    if text.startswith(("{", "[")):
        printed = ast.literal_eval(text)
        return list(printed.items() if isinstance(printed, dict) else printed), None
    rows = [row for line in text.splitlines() if (row := line.replace(",", " ").split())]
    rows = [row for row in rows if row[0] != "c" and not row[0].startswith("#")]
    if rows[0][0] == "p" or all(row[-1] == "0" for row in rows):
        return formula_terms(rows), "qubo"
    if all(word.isidentifier() for word in rows[0]):
        del rows[0]  # the names of the columns
    return [(tuple(int(k) for k in row[:-1]), float(row[-1])) for row in rows], None


def reduce_to_pairs(terms: list[Term], meaning: str) -> dimod.BQM:
    sign = -1 if meaning == "ising" else 1
    polynomial = BinaryPolynomial([(key, sign * w) for key, w in terms], VARTYPES[meaning])
    # No state can gain more than this by setting a new variable against the product it stands for.
    gain = 2 * sum(abs(weight) for key, weight in polynomial.items() if len(key) > 2)
    return make_quadratic(polynomial, 1.1 * gain or 1, VARTYPES[meaning])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("model", type=Path, help="the JSON file to write, which must be new")
    parser.add_argument("meaning", nargs="?", choices=VARTYPES, help="as for coolx's --as")
    arguments = parser.parse_args()
    try:
        terms, stated = read_terms(arguments.file.read_text(encoding="utf-8-sig"))
        if not (meaning := stated or arguments.meaning):
            parser.error(f"the file does not say what it means: add one of {', '.join(VARTYPES)}")
        if arguments.meaning not in (None, meaning):
            parser.error(f"the file's own meaning is {meaning}")
        model = json.dumps(reduce_to_pairs(terms, meaning).to_serializable())
        with arguments.model.open("x") as file:
            file.write(model)
    except (OSError, ValueError, LookupError, SyntaxError, TypeError) as error:
        sys.exit(f"{arguments.file}: {error}")


if __name__ == "__main__":
    main()
