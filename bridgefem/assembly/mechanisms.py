"""Find motions that nothing resists, before anything is solved.

A connected body of sound elements has exactly six such motions, so it is enough to ask which
rigid motions of the bodies stretch no link. The answer is geometric: it does not depend on
the solver, on the loads, or on how ill-conditioned the stiffness is.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from bridgefem.arrays import Array, sum_by
from bridgefem.assembly.links import DIRECTIONS
from bridgefem.assembly.part import spell_point
from bridgefem.assembly.structure import Structure
from bridgefem.elements.rigid import lever
from bridgefem.errors import MechanismError


def rigid_motions(structure: Structure) -> sparse.csr_array:
    """(unknowns, 6 per body): translations and rotations that move each body by about one."""
    count = len(structure.nodes)
    first = np.concatenate([part.cells[:, :-1].ravel() for part in structure.parts])
    second = np.concatenate([part.cells[:, 1:].ravel() for part in structure.parts])
    edges = sparse.coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    bodies, body = connected_components(edges, directed=False)
    centres = sum_by(body, structure.nodes, bodies) / np.bincount(body)[:, None]
    blocks = lever(structure.nodes - centres[body])
    blocks[..., 3:] /= structure.diagonal
    shape = (structure.unknowns, 6 * bodies)
    motions = sparse.bsr_array((blocks, body, np.arange(count + 1)), shape=shape).tocsr()
    motions.eliminate_zeros()
    return motions


def refuse_mechanisms(
    structure: Structure, motions: sparse.csr_array, held: sparse.csr_array
) -> None:
    """`held` has a row of stretch for every direction of a link that is not free."""
    stretch = (held @ motions).toarray()
    padded = np.vstack([stretch, np.zeros((motions.shape[1],) * 2)])
    _, strengths, shapes = np.linalg.svd(np.linalg.qr(padded, mode="r"))
    free = shapes[strengths < 1e-9]
    if len(free):
        raise MechanismError(_describe(structure, motions, free))


def _describe(structure: Structure, motions: sparse.csr_array, free: Array) -> str:
    # Of all free motions, show the one that is nearest to a single slide or turn of one body.
    purity = np.round((free**2).sum(axis=0), 6)
    mode = free.T @ free[:, purity.argmax()]
    nodal = (motions @ mode).reshape(-1, 6)
    turns = np.abs(mode.reshape(-1, 6)[:, 3:]).max() > 1e-6
    group = nodal[:, 3:] if turns else nodal[:, :3]
    axis = int(np.abs(group).max(axis=0).argmax())
    moving = np.abs(group[:, axis]) > 1e-3 * np.abs(group).max()
    names = [part.name for part in structure.parts if moving[part.cells].any()]
    node = np.where(moving, np.linalg.norm(nodal[:, :3], axis=1), -1.0).argmax()
    direction = DIRECTIONS[axis + 3 * turns]
    who = "the whole structure" if len(names) == len(structure.parts) else ", ".join(names)
    return (
        f"The model is a mechanism: {who} can {'turn about' if turns else 'slide along'} "
        f"{'xyz'[axis]} ({direction}, largest at {spell_point(structure.nodes[node])} m). "
        "Give a bearing or a joint a stiffness against this motion."
    )
