"""What a library promises, and how it declines an input."""

from collections.abc import Iterable
from typing import TypeAlias

Terms: TypeAlias = str | Iterable[str]


class Refused(Exception):
    """A callable raises this to decline an input. That is neither a wrong answer nor a crash."""


def spelled(terms: Terms) -> str:
    """A contract as the program reads it."""
    return terms if isinstance(terms, str) else ",".join(terms)
