from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Result:
    """What a solve found, and what it cost. `result[key]` gives any key of the JSON result."""

    status: str
    message: str
    objective: float
    iterations: int
    rounds: int
    numbers_sent: int
    x: list[float] = field(repr=False)
    values: dict[str, Any] = field(repr=False)
    """The vectors of a model by name, under "shared" and "agents"."""
    trace: list[dict[str, float]] = field(repr=False)
    """A row for each iteration, if that was asked for."""
    json: dict[str, Any] = field(repr=False)

    @classmethod
    def of(cls, reply: dict[str, Any]) -> Result:
        return cls(
            reply["status"],
            reply["message"],
            _number(reply["objective"]),
            reply["iterations"],
            reply["rounds"],
            reply["numbersSent"],
            [_number(value) for value in reply["x"]],
            reply.get("values", {}),
            reply.get("trace", []),
            reply,
        )

    def __getitem__(self, key: str) -> Any:
        return self.json[key]


def _number(value: float | None) -> float:
    return math.nan if value is None else value
