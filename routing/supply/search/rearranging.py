"""Random changes to a tour, most of which bring a stop next to one that lies near it."""

import numpy as np

from routing.compiled import kernel
from routing.units import Floats, Ints

DICE = 4
"""How many random numbers, from 0 to 1, a change takes."""
_REVERSE, _SWAP, _MOVE = 2 / 8, 3 / 8, 6 / 8  # running shares; the rest move a piece and turn it round


def nearest_places(leg_h: Floats) -> Ints:
    """By place: the stops and the end, the nearest first and the place itself last."""
    apart_h = np.minimum(np.minimum(leg_h, leg_h.T), np.finfo(float).max)
    np.fill_diagonal(apart_h, np.inf)
    return np.argsort(apart_h[:, 1:], axis=1, kind="stable") + 1


@kernel
def rearrange(tour: Ints, nearest: Ints, dice: Floats) -> tuple[int, int]:
    """Change `tour` in place. Returns the turns from which and up to which it may differ."""
    size = len(tour)
    turn, other = int(dice[0] * size), 0
    while tour[other] != nearest[tour[turn], int(dice[1] ** 3 * (size - 1))]:
        other += 1
    # Of the two places, either the later is brought forward or the earlier is put back.
    forward, kind = int(dice[2] * 2), dice[2] * 2 % 1
    low, high = min(turn, other) + forward, max(turn, other) + forward
    length = 1 + int(dice[3] ** 3 * (size // 2))
    if kind < _REVERSE:
        _reverse(tour, low, high)
    elif kind < _SWAP:
        tour[low], tour[high - 1] = tour[high - 1], tour[low]
    elif kind < _MOVE:
        if forward:
            middle, high = high - 1, min(high - 1 + length, size)
        else:
            middle, low = low + 1, max(low + 1 - length, 0)
        _reverse(tour, low, middle)
        _reverse(tour, middle, high)
        _reverse(tour, low, high)
    else:
        if forward:
            _reverse(tour, low, high - length)
        else:
            _reverse(tour, low + length, high)
        _reverse(tour, low, high)
    return low, high


@kernel
def _reverse(tour: Ints, low: int, high: int) -> None:
    for offset in range((high - low) // 2):
        tour[low + offset], tour[high - 1 - offset] = tour[high - 1 - offset], tour[low + offset]
