"""A near-shortest way round land, by Lazy Theta* (Nash, Koenig and Tovey 2010).

The lattice is implicit, and finer the nearer the coast, so that one search spans an ocean and a strait.
"""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.geo.arcs import Vector, apart_nm, short_way_deg, vector_at
from routing.geo.open_water import LEAST_MARGIN_NM, OpenWater, clearance_nm, is_open
from routing.geo.sphere import NM_PER_DEG
from routing.inlining import inlined
from routing.units import Floats, Ints

FOUND, SHUT_IN, OUT_OF_ROOM = range(3)
_UNITS_PER_DEG = 2048
_COARSEST_UNITS = 2048
_FINEST_IN_NARROWS_NM = 0.05
_NARROWS_COST = 3.0
_STRAIT_COST = 6.0  # so that a strait is used to spare a long way round, and no cape is cut
_LAT, _LON, _X, _Y, _Z, _COST, _LOCAL_COST = range(7)
_PARENT, _LOCAL_PARENT, _STATE = range(3)
_ASSUMED, _CHECKED, _CLOSED = range(3)
_START, _GOAL = range(2)


class Trial(NamedTuple):
    """One search. Ends are (lat, lon)."""

    start: tuple[float, float]
    goal: tuple[float, float]
    narrows_nm: tuple[float, float]
    """How far from the start and from the goal the margin may be broken, at a price."""
    finest_nm: float


class _Room(NamedTuple):
    nodes: Floats
    links: Ints
    slots: Ints
    """A hash table of lattice points: rows of the point's number plus one, and its node."""
    queue_cost: Floats
    queue_node: Ints


def find_way(water: OpenWater, trial: Trial, most_nodes: int) -> tuple[int, Floats]:
    """How the search ended, and rows of (lat, lon): the way, or else the point nearest the goal."""
    room = _Room(
        np.empty((most_nodes, 7)),
        np.empty((most_nodes, 3), dtype=np.int32),
        np.zeros((2 * most_nodes + 1, 2), dtype=np.int64),
        np.empty(3 * most_nodes),
        np.empty(3 * most_nodes, dtype=np.int32),
    )
    ending, last = _search(water, trial, room)
    way = [last]
    while ending == FOUND and way[-1] != _START:
        way.append(int(room.links[way[-1], _PARENT]))
    return ending, room.nodes[way[::-1], :2]


@kernel
def _search(water: OpenWater, trial: Trial, room: _Room) -> tuple[int, int]:
    nodes, links = room.nodes, room.links
    _place(room, _START, trial.start[0], trial.start[1])
    _place(room, _GOAL, trial.goal[0], trial.goal[1])
    start, goal = _vector(nodes, _START), _vector(nodes, _GOAL)
    nodes[_START, _COST], links[_START, _PARENT], links[_START, _STATE] = 0.0, _START, _CHECKED
    count, queued, nearest, nearest_nm = 2, _push(room, 0, 0.0, _START), _START, math.inf
    while queued:
        node, queued = _pop(room, queued)
        if links[node, _STATE] == _CLOSED:
            continue
        if count > len(nodes) - 12 or queued > len(room.queue_node) - 12:
            return OUT_OF_ROOM, nearest
        here = _vector(nodes, node)
        left_nm = apart_nm(here, goal)
        if links[node, _STATE] == _ASSUMED:
            links[node, _STATE] = _CHECKED
            if not is_open(water, here, _vector(nodes, links[node, _PARENT]), water.margin_nm):
                nodes[node, _COST], links[node, _PARENT] = (
                    nodes[node, _LOCAL_COST],
                    links[node, _LOCAL_PARENT],
                )
                queued = _push(room, queued, nodes[node, _COST] + left_nm, node)
                continue
        if node == _GOAL:
            return FOUND, node
        links[node, _STATE] = _CLOSED
        if left_nm < nearest_nm:
            nearest, nearest_nm = node, left_nm
        in_narrows = left_nm < trial.narrows_nm[1] or apart_nm(here, start) < trial.narrows_nm[0]
        lat, lon = nodes[node, _LAT], nodes[node, _LON]
        off_nm = clearance_nm(water.coast, lat, lon, water.margin_nm + 4)
        free_nm = min(off_nm - water.margin_nm, clearance_nm(water.fences, lat, lon, 16.0))
        step_nm = max(free_nm, trial.finest_nm)
        least_nm = LEAST_MARGIN_NM if in_narrows else water.strait_nm
        if least_nm < math.inf:
            step_nm = min(step_nm, max(0.7 * off_nm, _FINEST_IN_NARROWS_NM))
        units = min(2 ** int(math.log2(max(step_nm / NM_PER_DEG * _UNITS_PER_DEG, 1))), _COARSEST_UNITS)
        price = math.sqrt(max(water.margin_nm / max(off_nm, LEAST_MARGIN_NM), 1.0))
        price *= _NARROWS_COST if in_narrows else _STRAIT_COST
        row, column = round(lat * _UNITS_PER_DEG / units), round(lon * _UNITS_PER_DEG / units)
        for turn in range(10 if left_nm < 3 * step_nm else 9):
            other = _GOAL
            if turn < 9:
                other = _node_at(room, (row + turn // 3 - 1) * units, (column + turn % 3 - 1) * units, count)
                count += other == count
            if links[other, _STATE] != _CLOSED and _offer(water, room, node, other, least_nm, price):
                rest_nm = apart_nm(_vector(nodes, other), goal)
                queued = _push(room, queued, nodes[other, _COST] + rest_nm, other)
    return SHUT_IN, nearest


@kernel
def _offer(water: OpenWater, room: _Room, node: int, other: int, least_nm: float, price: float) -> bool:
    """Reach `other` by way of `node`, if that is better. A line from the node's parent is taken on trust.

    A step may keep as little as `least_nm` off the coast, for `price` times its length.
    """
    nodes, links = room.nodes, room.links
    here, there, parent = _vector(nodes, node), _vector(nodes, other), links[node, _PARENT]
    step_nm = apart_nm(here, there)
    straight = nodes[parent, _COST] + apart_nm(_vector(nodes, parent), there)
    if straight >= nodes[other, _COST] - 1e-9:
        return False
    if is_open(water, here, there, water.margin_nm):
        nodes[other, _COST], links[other, _PARENT], links[other, _STATE] = straight, parent, _ASSUMED
        if nodes[node, _COST] + step_nm < nodes[other, _LOCAL_COST]:
            nodes[other, _LOCAL_COST], links[other, _LOCAL_PARENT] = nodes[node, _COST] + step_nm, node
        return True
    cost = nodes[node, _COST] + step_nm * price
    if not (least_nm < math.inf and cost < nodes[other, _COST] and is_open(water, here, there, least_nm)):
        return False
    nodes[other, _COST], links[other, _PARENT], links[other, _STATE] = cost, node, _CHECKED
    return True


@kernel
def _node_at(room: _Room, row: int, column: int, new_node: int) -> int:
    """The node of a lattice point, which becomes `new_node` if it has none."""
    round_the_globe = 360 * _UNITS_PER_DEG
    column %= round_the_globe
    number = (row + round_the_globe) * round_the_globe + column + 1
    slot = (number * 2_654_435 + row * 40_503) % len(room.slots)
    while room.slots[slot, 0] and room.slots[slot, 0] != number:
        slot = (slot + 1) % len(room.slots)
    if not room.slots[slot, 0]:
        room.slots[slot, 0], room.slots[slot, 1] = number, new_node
        _place(room, new_node, row / _UNITS_PER_DEG, short_way_deg(column / _UNITS_PER_DEG))
    return int(room.slots[slot, 1])


@kernel
def _place(room: _Room, node: int, lat: float, lon: float) -> None:
    row = room.nodes[node]
    row[_LAT], row[_LON], row[_COST], row[_LOCAL_COST] = lat, lon, math.inf, math.inf
    row[_X], row[_Y], row[_Z] = vector_at(lat, lon)
    room.links[node, _STATE] = _CHECKED


@inlined
@kernel
def _vector(nodes: Floats, node: int) -> Vector:
    return nodes[node, _X], nodes[node, _Y], nodes[node, _Z]


@kernel
def _push(room: _Room, size: int, cost: float, node: int) -> int:
    costs, queue, at = room.queue_cost, room.queue_node, size
    while at and costs[(at - 1) // 2] > cost:
        costs[at], queue[at] = costs[(at - 1) // 2], queue[(at - 1) // 2]
        at = (at - 1) // 2
    costs[at], queue[at] = cost, node
    return size + 1


@kernel
def _pop(room: _Room, size: int) -> tuple[int, int]:
    costs, queue, at, last = room.queue_cost, room.queue_node, 0, size - 1
    first = int(queue[0])
    while 2 * at + 1 < last:
        child = 2 * at + 1
        child += child + 1 < last and costs[child + 1] < costs[child]
        if costs[child] >= costs[last]:
            break
        costs[at], queue[at] = costs[child], queue[child]
        at = child
    costs[at], queue[at] = costs[last], queue[last]
    return first, last
