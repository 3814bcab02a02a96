import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bridgefem.elements import beam
from bridgefem.elements.rigid import lever

RIGIDITY = beam.Rigidity(4e9, 3e6, 5e8, 2e7, 1e8, 2e8, shear_centre=-0.2)
ENDS = np.array([[[0.0, 0, 0], [3.0, 0, 0]]])


def tip_state(force):
    k = beam.stiffness(ENDS, RIGIDITY)[0]
    return np.concatenate([np.zeros(6), np.linalg.solve(k[6:, 6:12], force), np.zeros(2)])


@pytest.mark.parametrize("x", [1.1, 3.0])
def test_one_element_gives_timoshenkos_cantilever_along_its_length(x):
    motion = beam.interpolation(ENDS, RIGIDITY, np.array([[x, 0, 0]]))[0] @ tip_state(np.eye(6)[2])
    assert motion[2] == pytest.approx(x**2 * (9 - x) / (6 * 5e8) + x / 2e8, rel=1e-10)
    assert motion[4] == pytest.approx(-x * (6 - x) / (2 * 5e8), rel=1e-10)


def test_a_sideways_force_through_the_shear_centre_does_not_twist():
    state = tip_state(lever(np.array([0, 0, -0.2])).T @ np.eye(6)[1])
    assert state[9] == pytest.approx(0, abs=1e-18)
    assert state[7] == pytest.approx(27 / (3 * 2e7) + 3 / 1e8, rel=1e-10)


@given(st.integers(0, 2**31))
def test_a_rigid_motion_has_no_forces_and_is_interpolated_exactly(seed):
    rng = np.random.default_rng(seed)
    ends, point = rng.uniform(-3, 3, (1, 2, 3)), rng.uniform(-3, 3, (1, 3))
    motions = lever(ends[0]).reshape(12, 6)
    k = beam.stiffness(ends, RIGIDITY)[0, :, :12]
    assert np.abs(k @ motions).max() < 1e-12 * k.max()
    assert np.linalg.matrix_rank(k) == 6
    assert beam.interpolation(ends, RIGIDITY, point)[0, :, :12] @ motions == pytest.approx(
        lever(point[0]), abs=1e-9
    )
