"""The dimensions that follow from a deck's description, before anything is meshed."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgefem.arrays import Array
from bridgefem.bridges.composite_deck.description import CompositeDeck, Girders, Slab
from bridgefem.checks import Layer
from bridgefem.description import stiffness_value
from bridgefem.errors import unknown
from bridgefem.loads.actions import PatchLoad
from bridgefem.materials.elastic import Elastic
from bridgefem.materials.material import Material, elastic
from bridgefem.mesh.grid import Grid
from bridgefem.sections.shapes import stack_of
from bridgefem.sections.stack import Stack

SNAP = 1e-3
"""Mesh lines closer than this, in metres, become one, so that no element is a sliver."""

JOINT_KEYS = ("stiffness", "stiffness_y", "stiffness_z", "stiffness_rx")
BEARING_KEYS = ("kx", "ky", "kz", "krx")


def _lines(*groups: Array) -> Array:
    """The sorted values. Of two that nearly coincide, that of the earlier group stays."""
    kept: list[float] = []
    for value in np.concatenate(groups):
        if all(abs(value - other) > 0.99 * SNAP for other in kept):
            kept.append(value)
    return np.sort(kept)


@dataclass(frozen=True)
class Layout:
    """Stations s are measured along x from the first bearing line."""

    deck: CompositeDeck

    def material(self, owner: Slab | Girders) -> Material:
        if isinstance(owner.material, Material):
            return owner.material
        if owner.material not in self.deck.materials:
            raise unknown("material", owner.material, self.deck.materials, key="material")
        return self.deck.materials[owner.material]

    def elastic(self, owner: Slab | Girders) -> Elastic:
        return elastic(self.material(owner))

    @cached_property
    def section(self) -> Stack:
        return stack_of(self.deck.girders.section)

    def girder_layer(self, count: int) -> Layer:
        """So many girders together, as the hand methods take them."""
        return Layer(
            modulus=self.elastic(self.deck.girders).modulus,
            area=count * self.section.area,
            inertia=count * self.section.inertia_y,
            top=float(self.section.levels[0]),
            bottom=float(-self.section.levels[-1]),
        )

    @property
    def part_groups(self) -> dict[str, tuple[str, ...]]:
        girders = tuple(f"girder-{number}" for number in range(1, len(self.deck.girders.y) + 1))
        return {"girders": girders, "deck": ("slab", *girders)}

    def parts_in(self, name: str) -> tuple[str, ...]:
        return self.part_groups.get(name, (name,))

    @property
    def slope(self) -> float:
        return math.tan(self.deck.skew)

    @property
    def bearing_lines(self) -> Array:
        return np.cumsum((0.0, *self.deck.spans))

    def _ends(self, overhang: float | tuple[float, float]) -> Array:
        return self.bearing_lines[[0, -1]] + np.multiply(overhang, (-1, 1))

    @property
    def girder_ends(self) -> Array:
        return self._ends(self.deck.girders.overhang)

    @property
    def slab_ends(self) -> Array:
        return self._ends(self.deck.slab.overhang or self.deck.girders.overhang)

    @property
    def edges(self) -> Array:
        return np.array([-0.5, 0.5]) * self.deck.slab.width

    @property
    def steps(self) -> Array:
        """The y at which the slab's thickness may change."""
        return np.array([y for strip in self.deck.slab.strips for y in strip.y])

    @property
    def rows(self) -> Array:
        """(girders, rows): the y of each row of the joint."""
        return np.add.outer(self.deck.girders.y, self.deck.joint.rows)

    def thickness(self, y: Array | float) -> Array:
        thickness = np.full(np.shape(y), self.deck.slab.thickness)
        for strip in self.deck.slab.strips:
            thickness = np.where((y >= strip.y[0]) & (y < strip.y[1]), strip.thickness, thickness)
        return thickness

    def strips(self, low: float, high: float) -> tuple[Array, Array]:
        """Widths and thicknesses of the slab between two y."""
        lines = _lines(np.array([low, high]), self.steps[(self.steps > low) & (self.steps < high)])
        return np.diff(lines), self.thickness((lines[:-1] + lines[1:]) / 2)

    @cached_property
    def seats(self) -> Array:
        """The depth of each girder's top below that of the slab."""
        half = self.section.widths[0] / 2
        return np.array(
            [self.strips(y - half, y + half)[1].max(initial=0.0) for y in self.deck.girders.y]
        )

    @property
    def local_detail(self) -> float:
        """The largest mesh size that still shows the slab's bending between girders and wheels."""
        bays = np.diff(np.sort(self.deck.girders.y))
        wheels = [min(load.size) for load in self.deck.loads if isinstance(load, PatchLoad)]
        wheel = max(min(wheels, default=math.inf), self.deck.slab.thickness)
        return min([wheel / 2, *bays / 4])

    @property
    def mesh_size(self) -> float:
        deck = self.deck
        fitted = min(max(deck.spans) / 60, min(deck.spans) / 20, deck.slab.width / 6)
        return deck.analysis.mesh_size or float(f"{min(fitted, self.local_detail / 1.5):.2g}")

    @cached_property
    def grid(self) -> Grid:
        zones = np.array([s for zone in self.deck.joint.zones for s in zone.x or ()])
        zones = np.clip(zones, *self.girder_ends)
        stations = _lines(self.bearing_lines, self.girder_ends, self.slab_ends, zones)
        # The slab's in-plane shear peaks at the edges of a girder's top face.
        faces = np.add.outer(self.deck.girders.y, np.array([-0.5, 0.5]) * self.section.widths[0])
        offsets = _lines(self.edges, self.rows.ravel(), self.steps, faces.ravel())
        return Grid(stations, offsets, self.slope, self.mesh_size)

    def station_numbers(self, stations: Array) -> list[int]:
        """The lines of the grid into which these stations were merged."""
        return np.abs(self.grid.stations - stations[:, None]).argmin(axis=1).tolist()

    @cached_property
    def zone_stiffness(self) -> Array:
        """(girders, stretches, 6): of all rows together, between the stations of the grid."""
        middles = (self.grid.stations[:-1] + self.grid.stations[1:]) / 2
        rows = [
            self.joint_stiffness(girder, row, middles)
            for girder, row in np.ndindex(self.rows.shape)
        ]
        return np.reshape(rows, (*self.rows.shape, -1, 6)).sum(axis=1)

    def joint_stiffness(self, girder: int, row: int, stations: Array) -> Array:
        """(stations, 6): the stiffness per length of one row. Both are counted from 0."""
        joint = self.deck.joint
        stiffness = np.zeros((len(stations), 6))
        stiffness[:, :4] = [stiffness_value(getattr(joint, key)) for key in JOINT_KEYS]
        for zone in joint.zones:
            if girder + 1 in (zone.girders or [girder + 1]) and row + 1 in (zone.rows or [row + 1]):
                start, end = zone.x or (-np.inf, np.inf)
                for direction, key in enumerate(JOINT_KEYS):
                    if (value := getattr(zone, key)) is not None:
                        stiffness[(stations > start) & (stations < end), direction] = (
                            stiffness_value(value)
                        )
        return stiffness / (len(joint.rows) if joint.per == "girder" else 1)

    @cached_property
    def bearing_stiffness(self) -> Array:
        """(lines, girders, 6).

        Every bearing holds z and the twist. The first line holds x, and the girder nearest to
        the axis holds y, so that the slab is free to shrink across the deck.
        """
        y = self.deck.girders.y
        stiffness = np.zeros((len(self.bearing_lines), len(y), 6))
        stiffness[..., 2:4] = stiffness[0, :, 0] = np.inf
        stiffness[:, np.round(np.abs(y), 6).argmin(), 1] = np.inf
        for bearing in self.deck.bearings:
            line = slice(None) if bearing.line is None else bearing.line - 1
            girder = slice(None) if bearing.girder is None else bearing.girder - 1
            for direction, key in enumerate(BEARING_KEYS):
                if (value := getattr(bearing, key)) is not None:
                    stiffness[line, girder, direction] = stiffness_value(value)
        return stiffness
