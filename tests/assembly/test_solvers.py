import pytest
from decks import awkward, beam

import bridgefem as bf
from bridgefem.assembly import system


def test_both_solvers_give_the_same_result(monkeypatch):
    default = bf.solve(awkward()).reactions()["reaction_z"].to_numpy()
    monkeypatch.setenv("BRIDGEFEM_SOLVER", "superlu")
    assert bf.solve(awkward()).reactions()["reaction_z"].to_numpy() == pytest.approx(
        default, rel=1e-8
    )


def test_all_cases_share_one_factorisation(monkeypatch):
    calls, factorise = [], system.factorise
    monkeypatch.setattr(system, "factorise", lambda matrix: calls.append(1) or factorise(matrix))
    assert len(bf.solve(beam()).cases) == 2
    assert calls == [1]


def test_a_wrong_solver_is_caught_by_the_residual(monkeypatch):
    factorise = system.factorise
    monkeypatch.setattr(system, "factorise", lambda matrix: factorise(3 * matrix))
    with pytest.raises(bf.ConvergenceError, match="did not converge"):
        bf.solve(beam())


@pytest.mark.parametrize("solver", ["rslab", "superlu"])
@pytest.mark.parametrize("stiffness", [1e2, 1e15, 1e18, 1e21, 1e24, 1e28])
def test_an_extreme_spring_gives_the_right_answer_or_none(solver, stiffness, monkeypatch):
    monkeypatch.setenv("BRIDGEFEM_SOLVER", solver)
    limit = bf.solve(beam(joint=bf.Joint(stiffness="rigid" if stiffness > 1e9 else "free")))
    try:
        results = bf.solve(beam(joint=bf.Joint(stiffness=stiffness)))
    except bf.ConvergenceError:
        assert stiffness > 1e15
        return
    for quantity, on, least in (
        ("uz", "girder-1", 1e-6),
        ("shear_flow", "joint-1", 1e3),
        ("slip", "joint-1", 1e-5),
    ):
        expected = limit.probe(quantity, on=on, at=4.0)["q"]
        assert results.probe(quantity, on=on, at=4.0)["q"] == pytest.approx(
            expected, rel=0.03, abs=least
        )
