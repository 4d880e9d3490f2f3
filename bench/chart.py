"""Draws the times of two programs on a logarithmic axis."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

LEFT, WIDTH, TOP, ROW = 230, 480, 44, 24
OURS, THEIRS = "#0b6e99", "#b8541b"


@dataclass(frozen=True)
class Pair:
    """The seconds that each took for one task. If Konclude did not finish, its time is the limit."""

    title: str
    ours: float
    theirs: float
    finished: bool


def marks(pairs: Sequence[Pair]) -> Iterator[str]:
    """The grid, then a line with two dots for each task."""
    times = [time for pair in pairs for time in (pair.ours, pair.theirs)]
    low, high = math.floor(math.log10(min(times))), math.floor(math.log10(max(times))) + 1
    bottom = TOP + ROW * len(pairs)

    def x(seconds: float) -> str:
        return f"{LEFT + WIDTH * (math.log10(seconds) - low) / (high - low):.0f}"

    for tick in (10.0**power for power in range(low, high + 1)):
        yield f'<path d="M{x(tick)} {TOP - 10}V{bottom - 8}" stroke="#ddd"/>'
        yield f'<text x="{x(tick)}" y="{bottom + 8}" text-anchor="middle">{tick:g} s</text>'
    for y, pair in zip(range(TOP, bottom, ROW), pairs, strict=True):
        fill = THEIRS if pair.finished else "white"
        yield f'<text x="{LEFT - 14}" y="{y + 4}" text-anchor="end">{escape(pair.title)}</text>'
        yield f'<path d="M{x(pair.ours)} {y}H{x(pair.theirs)}" stroke="#999"/>'
        yield f'<circle cx="{x(pair.ours)}" cy="{y}" r="5" fill="{OURS}"/>'
        yield f'<circle cx="{x(pair.theirs)}" cy="{y}" r="5" fill="{fill}" stroke="{THEIRS}" stroke-width="2"/>'


def svg(pairs: Sequence[Pair]) -> str:
    """A whole SVG document."""
    width, height = LEFT + WIDTH + 30, TOP + ROW * len(pairs) + 20
    legend = f'<tspan fill="{OURS}">● abox</tspan> <tspan dx="12" fill="{THEIRS}">● Konclude (○ stopped)</tspan>'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-size="13"',
            '  font-family="sans-serif">',
            f'<rect width="{width}" height="{height}" fill="white"/>',
            f'<text x="{LEFT}" y="20">{legend}</text>',
            *marks(pairs),
            "</svg>\n",
        ]
    )
