"""Sparse assembly of the parts' stiffness."""

import numpy as np
from scipy import sparse

from bridgefem.arrays import chunks
from bridgefem.assembly.structure import Structure


def assemble(structure: Structure) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The nodal forces of all elements: from displacements, and from the imposed strains.

    The pattern is found for pairs of nodes and not for single unknowns, which is 36 times
    less to sort.
    """
    count, parts = len(structure.nodes), structure.parts
    pairs = [(part.cells[:, :, None] * count + part.cells[:, None, :]) for part in parts]
    keys, slots = np.unique(np.concatenate([p.ravel() for p in pairs]), return_inverse=True)
    blocks = np.zeros((len(keys), 36))
    strained = [sparse.csr_array((structure.unknowns, structure.unknowns))]
    done = 0
    for part in parts:
        nodes = part.cells.shape[1]
        from_strain = np.empty((len(part.cells), 2, 6 * nodes))
        for chunk in chunks(len(part.cells), 256):
            forces = part.stiffness(chunk)
            from_strain[chunk] = forces[..., -2:].mT
            values = forces[..., :-2].reshape(-1, nodes, 6, nodes, 6).swapaxes(2, 3).reshape(-1, 36)
            targets, rows = np.unique(slots[done : done + len(values)], return_inverse=True)
            adder = sparse.csc_array((np.ones(len(rows)), rows, np.arange(len(rows) + 1)))
            blocks[targets] += adder @ values
            done += len(values)
        unknowns = structure.columns(part, np.arange(len(part.cells)))[:, :-2].repeat(2, axis=0)
        starts = np.arange(0, from_strain.size + 1, 6 * nodes)
        shape = (len(unknowns), structure.unknowns)
        strained.append(sparse.csr_array((from_strain.ravel(), unknowns.ravel(), starts), shape))

    index = np.int32 if blocks.size < 2**31 else np.int64
    starts = np.searchsorted(keys, np.arange(count + 1) * count).astype(index)
    matrix = sparse.bsr_array(
        (blocks.reshape(-1, 6, 6), (keys % count).astype(index), starts),
        shape=(structure.unknowns, structure.unknowns),
    ).tocsr()
    # A level slab of one thickness does not couple bending and stretching. Without those
    # zeros the solver sees two small systems instead of one large one.
    matrix.eliminate_zeros()
    by_strain = sparse.vstack(strained, format="csr")
    by_strain.resize(structure.size, structure.unknowns)
    return matrix, by_strain.T
