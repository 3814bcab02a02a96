import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from bridgefem import InputError
from bridgefem.assembly.constraints import Constraints


@given(st.integers(0, 2**31))
def test_chained_and_repeated_rows_are_met_exactly(seed):
    rng = np.random.default_rng(seed)
    rows = rng.uniform(0.3, 1, (20, 40)) * rng.choice([-1, 0, 1], (20, 40), p=[0.05, 0.9, 0.05])
    rows = np.vstack([rows, rows[0], rows[1] - 2 * rows[2]])
    constant, unbalanced = rows @ rng.normal(size=(40, 2)), rows.T @ rng.normal(size=(22, 2))
    constraints = Constraints(sparse.csr_array(rows))
    basis = constraints.basis.toarray()
    assert np.abs(rows @ basis).max() < 1e-9
    assert np.linalg.matrix_rank(basis) == basis.shape[1] == 40 - np.linalg.matrix_rank(rows)
    assert rows @ constraints.particular(constant) == pytest.approx(-constant, abs=1e-9)
    assert rows.T @ constraints.forces(unbalanced) == pytest.approx(unbalanced, abs=1e-9)


def test_contradicting_rows_are_refused():
    constraints = Constraints(sparse.csr_array([[1.0, 0.0], [1.0, 0.0]]))
    with pytest.raises(InputError, match="contradict"):
        constraints.particular(np.array([[0.0], [0.01]]))
