"""From a description to results."""

import numpy as np

from bridgefem.analysis.static import DOUBTFUL, solve_static
from bridgefem.analysis.stepper import ILL_CONDITIONED
from bridgefem.bridges.composite_deck import remarks
from bridgefem.bridges.composite_deck.description import CompositeDeck
from bridgefem.bridges.composite_deck.hand_check import compare_with_hand
from bridgefem.bridges.composite_deck.joints import refuse_load_on_anchor
from bridgefem.bridges.composite_deck.layout import Layout
from bridgefem.bridges.composite_deck.shell_model import build_shell_model
from bridgefem.bridges.model_file import model_text
from bridgefem.errors import ConvergenceError, InputError, located
from bridgefem.loads.cases import combination_factors, place_loads
from bridgefem.postproc.probe import place_of, rows_of
from bridgefem.postproc.record import ProbeValues, Record
from bridgefem.postproc.results import Results
from bridgefem.version import __version__


def solve(model: CompositeDeck, *, idealisation: str | None = None) -> Results:
    """Mesh the model and solve all its load cases on one factorisation.

    `idealisation` replaces that of `model.analysis`. Read `warnings` of the results.
    """
    if not isinstance(model, CompositeDeck):
        raise InputError(
            "solve needs a model, such as a CompositeDeck. For a file, use read_model."
        )
    if idealisation is not None:
        model = model.replace(analysis=model.analysis.replace(idealisation=idealisation))
    layout = Layout(model)
    doubts = list(remarks.input_warnings(layout))
    structure = build_shell_model(layout)
    loading, misses = place_loads(structure, model.loads)
    refuse_load_on_anchor(structure, loading)
    rows = []
    for index, probe in enumerate(model.probes):
        with located(f"probes[{index}]"):
            rows.append(rows_of(probe, structure, loading))

    try:
        solution = solve_static(structure, loading)
    except ConvergenceError as error:
        error.cause = "\n".join([error.cause, *doubts])
        raise
    names, factors = combination_factors(loading.cases, model.combinations)
    warnings = [*doubts, *misses, *remarks.result_warnings(layout, solution, names, factors)]
    if (miss := solution.equilibrium(np.eye(len(loading.cases))).max()) > DOUBTFUL:
        warnings.append(f"Equilibrium holds only to {miss:.1e} of the loads. {ILL_CONDITIONED}")
    probes = (
        ProbeValues(p.name, p.quantity, place_of(p), row.values(solution.state)[0] @ factors)
        for p, row in zip(model.probes, rows, strict=True)
    )
    record = Record(
        title=model.title,
        version=__version__,
        model=model_text(model),
        outline=remarks.outline(layout),
        assumptions=tuple(remarks.assumptions(layout, structure)),
        solution=solution,
        names=names,
        factors=factors,
        probes=tuple(probes),
        hand=compare_with_hand(layout, solution, names, factors),
        warnings=tuple(warnings),
    )
    return Results(record)
