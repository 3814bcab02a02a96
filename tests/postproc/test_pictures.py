import numpy as np
import pytest
from decks import beam
from matplotlib.image import imread

import bridgefem as bf

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def results():
    return bf.solve(beam(title=r"$\undefined{$ | Brücke"))


def test_compression_is_blue_and_tension_red(results, tmp_path):
    for case, sign in (("q", -1), ("shrinkage", 1)):
        results.plot("sxx", case=case, view="top", file=tmp_path / "top.png")
        image = imread(tmp_path / "top.png")
        height, width, _ = image.shape
        red, _, blue, _ = image[int(0.38 * height), width // 2]
        assert np.sign(red - blue) == sign
        assert abs(red - blue) > 0.1


def test_the_window_opens_on_the_same_scene(results, monkeypatch):
    import pyvista

    bars = []
    monkeypatch.setattr(pyvista, "OFF_SCREEN", True)
    monkeypatch.setattr(
        pyvista.Plotter,
        "show",
        lambda self, **_: bars.append(
            {k: v.GetLookupTable().GetRange() for k, v in self.scalar_bars.items()}
        ),
    )
    results.plot("uz", case="q")
    assert bars == [{"displacement uz [mm]": (-40.0, 40.0)}]


@pytest.mark.parametrize(
    ("quantity", "keys", "message"),
    [
        ("My", {"case": "q"}, "has no picture"),
        ("sxx", {"case": "Q"}, 'Did you mean "q"'),
        ("sxx", {"case": "q", "view": "below"}, "unknown view"),
        ("sxx", {"case": "q", "file": "a.pdf"}, "PNG"),
    ],
)
def test_an_impossible_picture_is_refused(results, quantity, keys, message):
    with pytest.raises(bf.InputError, match=message):
        results.plot(quantity, **keys)
