import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from bridgefem.elements import quad_shell
from bridgefem.elements.rigid import lever
from bridgefem.verification.shell_rig import (
    ALL,
    edge_force,
    hold,
    lattice,
    shell,
    solve_shell,
    surface_force,
)

SEEDS = st.integers(0, 2**31)


def distorted(seed):
    """One warped element, anywhere in space."""
    rng = np.random.default_rng(seed)
    square = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]) + rng.uniform(-1, 1, (4, 3)) * (
        0.2,
        0.2,
        0.03,
    )
    return Rotation.random(rng=rng).apply(square) + rng.uniform(-5, 5, 3)


def block(corners):
    return quad_shell.Block(corners[None], np.array([0.1]), np.array([0.03]), 3e10, 0.2)


@given(SEEDS)
def test_only_the_six_rigid_motions_are_free_of_energy(seed):
    corners = distorted(seed)
    k = quad_shell.stiffness(block(corners))[0, :, :24]
    values = np.linalg.eigvalsh(k)
    assert np.abs(k - k.T).max() < 1e-12 * values[-1]
    assert np.abs(k @ lever(corners).reshape(24, 6)).max() < 1e-12 * values[-1]
    assert values[6] > 1e-8 * values[-1]


@given(SEEDS)
def test_free_expansion_of_a_warped_element_is_stress_free(seed):
    corners = distorted(seed)
    state = np.append(np.hstack([1e-3 * corners, np.zeros((4, 3))]), (1e-3, 0.0))
    assert np.abs(quad_shell.resultants(block(corners)) @ state).max() < 1e-9 * 3e10 * 0.1 * 1e-3


@given(SEEDS, st.integers(0, 3), st.booleans())
def test_stiffness_does_not_depend_on_the_node_order(seed, shift, reverse):
    corners, order = distorted(seed), np.roll(np.arange(4), shift)[:: -1 if reverse else 1]
    unknowns = (6 * order[:, None] + np.arange(6)).ravel()
    k = quad_shell.stiffness(block(corners))[0]
    expected = k[unknowns][:, [*unknowns, 24, 25]]
    assert np.abs(quad_shell.stiffness(block(corners[order]))[0] - expected).max() < 1e-11 * k.max()


def _curved_plate(nodes, cells, grid):
    part = shell(nodes, cells, thickness=0.05, modulus=3e10, nu=0.2)
    loads = surface_force(part, (1e3, 0, -5e3)), edge_force(part, grid[-1], (0, 4e3, 0))
    solved = solve_shell(part, [hold(part, "root", grid[0], ALL)], *loads)
    points = np.vstack([grid[2, 1], grid[-1, -1], grid[1:3, 1:3].mean(axis=(0, 1))])
    return [solved(q, points) for q in ("ux", "uz", "ry", "sxx", "sxy", "mx", "mxy", "vx")]


@given(SEEDS)
def test_results_do_not_depend_on_numbering_or_node_order(seed):
    rng = np.random.default_rng(seed)
    grid, cells = lattice(5, 3, lambda u, v: (2 * u + 0.4 * u * v, v + 0.3 * u**2, 0.2 * u * v))
    nodes = grid.reshape(-1, 3)
    new_number = rng.permutation(len(nodes))
    turns = (
        rng.integers(0, 4, (len(cells), 1)) + rng.choice([-1, 1], (len(cells), 1)) * np.arange(4)
    ) % 4
    shuffled = rng.permutation(new_number[np.take_along_axis(cells, turns, axis=1)])
    before = _curved_plate(nodes, cells, grid)
    for a, b in zip(
        before, _curved_plate(nodes[np.argsort(new_number)], shuffled, grid), strict=True
    ):
        assert b == pytest.approx(a, abs=1e-8 * np.abs(a).max())


def _navier_plate(divisions, thickness):
    nodes, cells = lattice(divisions, divisions, lambda u, v: (4 * u, 4 * v, 0 * u))
    part = shell(nodes, cells, thickness=thickness, modulus=3e10, nu=0.3)
    supports = [
        hold(part, "ends", np.vstack([nodes[0], nodes[-1]]), "ux uy uz rx"),
        hold(part, "sides", np.vstack([nodes[:, 0], nodes[:, -1]]), "uz ry"),
    ]
    return solve_shell(part, supports, surface_force(part, (0, 0, -1)))


@pytest.mark.parametrize("thickness", [0.004, 0.25])
def test_moments_and_shear_forces_match_naviers_series_thick_or_thin(thickness):
    m = np.arange(1, 1200, 2)[:, None] * np.pi / 4
    n = m.T
    w = 1 / (m * n * (m**2 + n**2) ** 2)  # times the plate's rigidity, for q = 1 and a = 4
    solved, (x, y) = _navier_plate(24, thickness), (0.7, 1.1)
    series = {
        "mx": w * (m**2 + 0.3 * n**2) * np.sin(m * x) * np.sin(n * y),
        "my": w * (n**2 + 0.3 * m**2) * np.sin(m * x) * np.sin(n * y),
        "mxy": -0.7 * w * m * n * np.cos(m * x) * np.cos(n * y),
        "vx": w * m * (m**2 + n**2) * np.cos(m * x) * np.sin(n * y),
        "vy": w * n * (m**2 + n**2) * np.sin(m * x) * np.cos(n * y),
    }
    for quantity, terms in series.items():
        assert solved(quantity, (x, y, 0))[0] == pytest.approx(terms.sum(), rel=0.01), quantity
    assert solved("sxz", (x, y, 0))[0] == pytest.approx(
        -1.5 * series["vx"].sum() / thickness, rel=0.01
    )
    # Timoshenko and Woinowsky-Krieger's 0.338 q a, at the edge, where recovery is hardest.
    assert solved("vx", (0, 2, 0))[0] == pytest.approx(0.338 * 4, rel=0.01)


def test_deflection_converges_with_the_square_of_the_mesh_size():
    exact = -0.00406235 * 4**4 * 12 * 0.91 / (3e10 * 0.004**3)  # Navier's series
    errors = [_navier_plate(n, 0.004)("uz", (2, 2, 0))[0] / exact - 1 for n in (8, 16, 32)]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx([2, 2], abs=0.05)
