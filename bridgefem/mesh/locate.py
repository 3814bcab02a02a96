"""Find the elements that may hold a point."""

import numpy as np

from bridgefem.arrays import Array


class BoxIndex:
    """A search tree over the bounding boxes of elements."""

    def __init__(self, low: Array, high: Array) -> None:
        import shapely

        self._low, self._high = low, high
        # The tree is flat, so it takes the two axes along which the elements spread most.
        self._axes = np.sort(np.argsort(np.ptp(low, axis=0))[1:])
        self._tree = shapely.STRtree(shapely.box(*low[:, self._axes].T, *high[:, self._axes].T))

    def candidates(self, points: Array) -> tuple[Array, Array]:
        """Pairs (point, element) where the element's box holds the point."""
        import shapely

        which, elements = self._tree.query(shapely.points(points[:, self._axes]))
        at = points[which]
        inside = ((at >= self._low[elements]) & (at <= self._high[elements])).all(axis=1)
        return which[inside], elements[inside]
