"""What a run writes."""

import json
import re
import unicodedata
from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from bridgefem.assembly.probes.cuts import SECTION_FORCES
from bridgefem.errors import InputError, SetupError
from bridgefem.postproc.fields import JOINT_QUANTITIES, Fields
from bridgefem.postproc.pictures import MODEL, Picture
from bridgefem.postproc.record import Record
from bridgefem.postproc.rendering import render
from bridgefem.postproc.results import Results, record_of
from bridgefem.postproc.storage import FILE_NAME, FORMAT, save_record
from bridgefem.postproc.vtu import write_vtu
from bridgefem.report import tables
from bridgefem.report.folder import GENERATOR, INDEX, files_in, replacing

REPORT = "report.html"
FULL_OUTPUT = (INDEX, FILE_NAME, REPORT, "tables/reactions.csv", "pictures/model.png")
# Stored results of another run must never stand beside a new index.
SHORT_OUTPUT = (INDEX, FILE_NAME)
_MOST_PICTURED = 40


def _stems(record: Record) -> dict[str, str]:
    """A safe, unique file name for each case."""

    def slug(name: str) -> str:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        return re.sub(r"[^A-Za-z0-9]+", "-", plain).strip("-")[:40] or "case"

    return {name: f"{i:02d}-{slug(name)}" for i, name in enumerate(record.names, 1)}


def _pictures(record: Record, case: str) -> dict[str, Picture]:
    pictures = {"loads": Picture(MODEL, case)} if case in record.solution.loading.cases else {}
    pictures["deformed"] = Picture("uz", case)
    # Slab and girders get scales of their own: beside steel, a slab would look blank.
    transverse = len(record.solution.structure.joints) > 1
    for stress in ("sxx", "syy") if transverse else ("sxx",):
        pictures |= {
            f"{stress}-slab-{v}": Picture(stress, case, v, "slab") for v in ("top", "soffit")
        }
    pictures |= {f"sxx-girders-{v}": Picture("sxx", case, v, "girders") for v in ("soffit", "side")}
    return pictures | {"shear-flow": Picture("shear_flow", case)}


def _write_tables(results: Results, record: Record, folder: Path) -> dict[str, dict[str, Any]]:
    """Returns the diagrams that went into the tables, by girder or joint and then by quantity."""
    structure = record.solution.structure
    lines = {
        part.name: {q: results.along(q, on=part.name) for q in ("uz", *SECTION_FORCES)}
        for part in structure.parts_named("girders")
    }
    lines |= {
        joint.name: {q: results.along(q, on=joint.name) for q in JOINT_QUANTITIES}
        for joint in structure.joints
    }
    files = {name: tables.diagram_table(diagrams) for name, diagrams in lines.items()}
    files["reactions"] = tables.reaction_table(results)
    files["equilibrium"] = tables.equilibrium_table(results, record)
    if record.probes:
        files["probes"] = tables.probe_table(record)
    if record.hand.cases:
        files["hand-methods"] = tables.hand_tables_joined(record)
    folder.mkdir()
    for name, table in files.items():
        tables.write_csv(table, folder / f"{name}.csv")
    return lines


def _write_fields(record: Record, folder: Path) -> None:
    folder.mkdir()
    fields = Fields(record.solution)
    for stem, factors in zip(_stems(record).values(), record.factors.T, strict=True):
        write_vtu(fields.parts, factors, folder / f"{stem}-parts.vtu")
        write_vtu(fields.joints, factors, folder / f"{stem}-joints.vtu")


def write_index(results: Results, draft: Path, notices: Sequence[str] = ()) -> None:
    index = {
        "format": FORMAT,
        "generator": f"{GENERATOR} {record_of(results).version}",
        "title": results.title,
        "dofs": results.dofs,
        "probes": results.probes,
        "equilibrium": results.equilibrium,
        "checks": [],
        "warnings": [*results.warnings, *notices],
        "files": files_in(draft),
    }
    (draft / INDEX).write_text(
        json.dumps(index, indent=2, allow_nan=False) + "\n", encoding="utf-8"
    )


def write_everything(results: Results, draft: Path, progress: Callable[[str], None]) -> list[str]:
    """Fill a draft folder. Returns a notice for each thing that had to be left out."""
    from bridgefem.postproc.diagrams import cross_section, girder_diagrams, hand_diagram
    from bridgefem.report.html import write_html

    record, notices = record_of(results), []
    progress("Writing results and tables")
    save_record(record, draft / FILE_NAME)
    lines = _write_tables(results, record, draft / "tables")
    _write_fields(record, draft / "vtu")

    progress("Drawing pictures")
    folder = draft / "pictures"
    folder.mkdir()
    # Combinations come last, and are what a design is read from.
    stems = dict(list(_stems(record).items())[-_MOST_PICTURED:])
    if len(stems) < len(record.names):
        notices.append(
            f"Only the last {_MOST_PICTURED} cases have pictures. Draw others with Results.plot."
        )
    jobs = {folder / "model.png": Picture(MODEL)}
    for case, stem in stems.items():
        jobs |= {folder / f"{stem}-{name}.png": p for name, p in _pictures(record, case).items()}
    try:
        render(draft / FILE_NAME, jobs)
    except SetupError as error:
        notices.append(f"{error} All results and diagrams are saved.")
    shown: dict[str, list[Path]] = {case: [] for case in ("", *stems)}
    for path, picture in jobs.items():
        shown[picture.case] += [path] if path.exists() else []

    progress("Drawing diagrams")
    shown[""].append(folder / "cross-section.png")
    cross_section(record.title, record.solution.structure, shown[""][-1])
    curves = {
        quantity: {name: line[quantity] for name, line in lines.items() if quantity in line}
        for quantity in ("uz", "N", "My", "Vz", "shear_flow")
    }
    for case, stem in stems.items():
        shown[case].append(folder / f"{stem}-diagrams.png")
        girder_diagrams(record.title, case, curves, shown[case][-1])
    compared = {}
    for hand in record.hand.cases:
        if hand.case in stems:
            compared[hand.case] = folder / f"{stems[hand.case]}-hand-methods.png"
            hand_diagram(record.title, hand, compared[hand.case])

    write_html(results, notices, shown, compared, draft / REPORT)
    write_index(results, draft, notices)
    return notices


def write_report(results: Results, folder: str | PathLike[str]) -> list[str]:
    """Write all that `bridgefem run` writes. Returns a notice for each thing left out."""
    if not isinstance(results, Results):
        raise InputError("write_report needs results. Get them from solve or load_results.")
    with replacing(Path(folder), FULL_OUTPUT) as draft:
        return write_everything(results, draft, lambda _step: None)
