"""The assembled structure: what resists a state, and the solution for a correction."""

from functools import cached_property

import numpy as np
from scipy import sparse

from bridgefem.arrays import Array
from bridgefem.assembly.constraints import Constraints
from bridgefem.assembly.matrix import assemble
from bridgefem.assembly.mechanisms import refuse_mechanisms, rigid_motions
from bridgefem.assembly.solvers import Solve, factorise
from bridgefem.assembly.structure import Structure


class System:
    """One stiffness, factorised once for any number of load cases and steps."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        stiffness = np.concatenate([link.springs.ravel() for link in structure.links])
        self.stretch = sparse.vstack([structure.stretch(link) for link in structure.links], "csr")
        self._nodal_stretch = self.stretch[:, : structure.unknowns]
        self.motions = rigid_motions(structure)
        refuse_mechanisms(structure, self.motions, self._nodal_stretch[stiffness > 0])

        self.rigid = np.isinf(stiffness)
        self.springs = np.where(self.rigid, 0.0, stiffness)
        self.constraints = Constraints(self._nodal_stretch[self.rigid])
        self._elements, self._strained = assemble(structure)

    def element_forces(self, state: Array) -> Array:
        return self._elements @ state[: self.structure.unknowns] + self._strained @ state

    def link_forces(self, state: Array) -> Array:
        """The nodal forces that it takes to hold the links' forces."""
        return self._nodal_stretch.T @ state[self.structure.link_forces]

    def magnitude(self, state: Array) -> Array:
        """Per case, the size of the largest terms that are summed into a nodal force."""
        terms = self._diagonal[:, None] * np.abs(state[: self.structure.unknowns])
        return terms.max(axis=0)

    @cached_property
    def _diagonal(self) -> Array:
        return self._elements.diagonal() + self._nodal_stretch.power(2).T @ self.springs

    @cached_property
    def _solve(self) -> Solve:
        basis, stretch = self.constraints.basis, self._nodal_stretch
        matrix = self._elements
        if self.springs.any():
            matrix = matrix + stretch.T.tocsr() @ (sparse.diags_array(self.springs) @ stretch)
        return factorise(basis.T.tocsr() @ (matrix @ basis))

    def correction(self, residual: Array) -> Array:
        """Displacements within the constraints that remove a residual of the free unknowns."""
        return self.constraints.basis @ self._solve(residual)
