"""Reads an expression into a list of operations. Nothing in it ever reaches Python's own parser."""

import difflib
import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from echolith.arrays import Floats
from echolith.methods.formulas.functions import CONSTANTS, FUNCTIONS, applied

# Several lines of text: a longer expression reads better as several formulas.
MOST_CHARACTERS = 2000
# Numbers, curves and operations. Each costs one pass over the well.
MOST_TERMS = 400
# Far inside Python's limit on recursion.
MOST_NESTING = 50
# Characters quoted either side of a fault.
_EXCERPT = 30

PLAIN_NAME = re.compile(r"[^\W\d]\w*")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>{PLAIN_NAME.pattern})"
    r"""|(?P<quoted>"[^"]+"|'[^']+'|`[^`]+`)"""
    r"|(?P<sign>\*\*|[<>=!]=|[-+*/%^<>(),&|~])"
    r"|(?P<blank>\s+)"
)
_SPELLINGS = {"^": "**", "&": "and", "|": "or", "~": "not", "and": "and", "or": "or", "not": "not"}
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
# How tightly each operator binds, as in Python.
_NOT, _COMPARISON, _SIGN = 3, 4, 7
_BINDING = {"or": 1, "and": 2, "+": 5, "-": 5, "*": 6, "/": 6, "%": 6, "**": 8}
_BINDING |= dict.fromkeys(_COMPARISONS, _COMPARISON)


@dataclass(frozen=True)
class Term:
    """A token, or an operation on the last `count` values. It stands from `start` to `stop` in the text."""

    kind: str
    text: str
    start: int
    stop: int
    count: int = 0


class ExpressionError(ValueError):
    """The message quotes the expression, with a mark before the place."""

    def __init__(self, cause: str, text: str, start: int, stop: int) -> None:
        excerpt = f"{text[max(start - _EXCERPT, 0) : start]}>>>{text[start : start + _EXCERPT]}"
        super().__init__(f"{cause}, at character {start + 1}: {' '.join(excerpt.split())}")
        self.cause, self.start, self.stop = cause, start, stop


def suggestion(name: str, known: Iterable[str]) -> str:
    by_capitals = {other.upper(): other for other in known}
    close = difflib.get_close_matches(name.upper(), by_capitals, n=1)
    return f" (did you mean {by_capitals[close[0]]}?)" if close else ""


def is_reserved(name: str) -> bool:
    return name.lower() in _SPELLINGS or name in CONSTANTS


def quoted(name: str) -> str:
    """A curve's name as an expression must spell it."""
    if PLAIN_NAME.fullmatch(name) and not is_reserved(name):
        return name
    mark = next((mark for mark in "\"'" if mark not in name), "`")
    return f"{mark}{name}{mark}"


def _tokens(text: str) -> Iterator[Term]:
    place = 0
    while place < len(text):
        if (match := _TOKEN.match(text, place)) is None:
            hints = {"=": "write == to compare", **dict.fromkeys("\"'`", "this quote holds no name")}
            cause = hints.get(text[place], f"{text[place]!r} has no meaning here")
            raise ExpressionError(cause, text, place, place + 1)
        word, place = match[0], match.end()
        if word.lower() in _SPELLINGS:
            yield Term("sign", _SPELLINGS[word.lower()], *match.span())
        elif match.lastgroup != "blank":
            yield Term(match.lastgroup or "", word, *match.span())
    yield Term("end", "", place, place)


class _Parser:
    """Precedence climbing. The operands of an operation come before it in `terms`."""

    def __init__(self, text: str) -> None:
        self._text, self._waiting = text, list(_tokens(text))[::-1]
        self.terms: list[Term] = []
        self._expression(0, 0)
        if self._next.kind != "end":
            unopened = self._next.text == ")"
            raise self._fault("this bracket closes nothing" if unopened else "expected an operator")

    @property
    def _next(self) -> Term:
        return self._waiting[-1]

    def _fault(self, cause: str, token: Term | None = None) -> ExpressionError:
        token = token or self._next
        return ExpressionError(cause, self._text, token.start, token.stop)

    def _add(self, kind: str, text: str, token: Term, count: int = 0) -> None:
        if len(self.terms) >= MOST_TERMS:
            raise self._fault(f"there are more than {MOST_TERMS} terms", token)
        self.terms.append(Term(kind, text, token.start, token.stop, count))

    def _expression(self, binding: int, nesting: int) -> None:
        if nesting > MOST_NESTING:
            raise self._fault(f"this is nested more than {MOST_NESTING} deep")
        self._operand(nesting + 1)
        compared: list[Term] = []
        while (own := _BINDING.get(self._next.text, 0)) > binding:
            token = self._waiting.pop()
            # a < b < c is a < b and b < c.
            chained = compared if own == _COMPARISON else []
            self.terms += chained
            first = len(self.terms)
            self._expression(_SIGN if token.text == "**" else own, nesting + 1)
            compared = self.terms[first:] if own == _COMPARISON else []
            self._add("operation", token.text, token, 2)
            if chained:
                self._add("operation", "and", token, 2)

    def _operand(self, nesting: int) -> None:
        token = self._waiting.pop()
        if token.kind == "number":
            if not math.isfinite(float(token.text)):
                raise self._fault("this number is too large", token)
            self._add("number", token.text, token)
        elif token.kind == "quoted":
            self._add("curve", token.text[1:-1], token)
        elif token.kind == "name" and self._next.text == "(":
            self._call(token, nesting)
        elif token.kind == "name":
            self._add("constant" if token.text in CONSTANTS else "curve", token.text, token)
        elif token.text == "(":
            self._expression(0, nesting)
            self._close(token)
        elif token.text in ("+", "-", "not"):
            self._expression(_NOT if token.text == "not" else _SIGN, nesting)
            if token.text != "+":
                self._add("operation", "not" if token.text == "not" else "negative", token, 1)
        else:
            raise self._fault("expected a number, a curve or a bracket", token)

    def _close(self, opening: Term) -> None:
        if self._next.kind == "end":
            raise self._fault("this bracket is never closed", opening)
        if self._next.text != ")":
            raise self._fault("expected an operator or a closing bracket")
        self._waiting.pop()

    def _call(self, token: Term, nesting: int) -> None:
        name = token.text.lower()
        if (function := FUNCTIONS.get(name)) is None:
            raise self._fault(f"there is no function {token.text}{suggestion(name, FUNCTIONS)}", token)
        opening, count = self._waiting.pop(), 1
        self._expression(0, nesting)
        while self._next.text == ",":
            self._waiting.pop()
            self._expression(0, nesting)
            count += 1
        self._close(opening)
        if not function.least <= count <= function.most:
            raise self._fault(f"this is written {name}({function.arguments})", token)
        self._add("operation", name, token, count)


@lru_cache(maxsize=1024)
def parse(text: str) -> tuple[Term, ...]:
    """Raises ExpressionError."""
    if len(text) > MOST_CHARACTERS:
        cause = f"this is longer than {MOST_CHARACTERS} characters"
        raise ExpressionError(cause, text, MOST_CHARACTERS, len(text))
    return tuple(_Parser(text).terms)


def curves_in(text: str) -> list[str]:
    return list(dict.fromkeys(term.text for term in parse(text) if term.kind == "curve"))


def evaluate(text: str, depth: Floats, read: Callable[[str], Floats]) -> Floats:
    """`read` gives a curve on `depth`, or raises LookupError with the cause."""
    stack: list[Floats] = []
    for term in parse(text):
        if term.kind == "operation":
            stack[-term.count :] = [applied(term.text, stack[-term.count :], depth)]
        elif term.kind == "curve":
            try:
                stack.append(read(term.text))
            except LookupError as cause:
                raise ExpressionError(str(cause), text, term.start, term.stop) from None
        else:
            number = CONSTANTS[term.text] if term.kind == "constant" else float(term.text)
            stack.append(np.broadcast_to(number, depth.shape))
    return np.where(np.isfinite(stack[0]), stack[0], np.nan)
