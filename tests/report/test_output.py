import csv
import json
import re

import pytest
from decks import LOAD, SPAN, beam, snapshot

import bridgefem as bf

pytestmark = pytest.mark.slow

TITLE, CASE = "<script>alert(1)</script> & $x^$", "=../<b>[red]"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    model = beam(
        title=TITLE,
        loads=[bf.LineLoad(case=CASE, on="girders", fz=-LOAD)],
        probes=[bf.Probe(name="@w", quantity="uz", on="girder-1", at=7.7)],
    )
    folder = tmp_path_factory.mktemp("parent") / "out"
    assert bf.write_report(bf.solve(model), folder) == []
    return folder


def table(folder, name):
    with (folder / "tables" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_index_lists_all_files_and_none_lies_outside(folder):
    listed = json.loads((folder / "results.json").read_text())["files"]
    assert set(snapshot(folder.parent)) == {f"out/{name}" for name in (*listed, "results.json")}
    for kind in (
        "loads",
        "deformed",
        "sxx-slab-top",
        "sxx-girders-soffit",
        "shear-flow",
        "diagrams",
        "hand-methods",
    ):
        assert f"pictures/01-b-red-{kind}.png" in listed


def test_the_report_holds_its_pictures_loads_nothing_and_keeps_text_as_text(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert page.count('src="data:image/png') == len(list(folder.glob("pictures/*.png")))
    assert not re.search(r'(src|href)="(?!data:|#)|<script|<b>|<link', page)
    assert "&lt;script&gt;alert(1)" in page
    assert "-38.47" in page  # exact slip theory


def test_tables_are_in_engineers_units_and_hold_no_formula(folder):
    (probes,) = table(folder, "probes")
    assert probes["case"] == f"'{CASE}"
    assert float(probes["'@w [mm]"]) == pytest.approx(-38.47, rel=0.005)
    reactions = [float(row["reaction_z [kN]"]) for row in table(folder, "reactions")]
    assert reactions == pytest.approx([LOAD * SPAN / 2e3] * 2)
    flow = next(row for row in table(folder, "joint-1") if row["x [m]"] == "2")
    assert float(flow["shear_flow [kN/m]"]) == pytest.approx(562.6, rel=0.005)


def test_the_folder_loads_again(folder):
    assert bf.load_results(folder).title == TITLE
