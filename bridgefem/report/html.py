"""The report: one HTML file that holds its own pictures and loads nothing."""

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path

import jinja2

from bridgefem.postproc.results import Results, record_of
from bridgefem.report import tables


def _data_url(path: Path) -> str:
    return "data:image/png;base64," + base64.b64encode(path.read_bytes()).decode()


def write_html(
    results: Results,
    notices: Sequence[str],
    pictures: Mapping[str, Sequence[Path]],
    hand_pictures: Mapping[str, Path],
    path: Path,
) -> None:
    """`pictures` are keyed by case, and by "" for those of the model."""
    record = record_of(results)
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("bridgefem.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["data_url"] = _data_url
    reactions, cases = tables.reaction_table(results), record.solution.loading.cases
    page = environment.get_template("report.html.jinja").render(
        record=record,
        dofs=results.dofs,
        warnings=[*record.warnings, *notices],
        pictures=pictures,
        hand_pictures=hand_pictures,
        hand_table=tables.hand_table,
        probes=tables.probe_table(record),
        equilibrium=tables.equilibrium_table(results, record),
        reactions={
            name: tables.Table(
                reactions.header[1:], [row[1:] for row in reactions.rows if row[0] == name]
            )
            for name in record.names
        },
        recipes={
            name: " + ".join(f"{f:g} × {case}" for f, case in zip(column, cases, strict=True) if f)
            for name, column in zip(record.names, record.factors.T, strict=True)
            if name not in cases
        },
    )
    path.write_text(page, encoding="utf-8")
