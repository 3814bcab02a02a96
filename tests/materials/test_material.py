import pytest

import bridgefem as bf
from bridgefem.materials.grades import GRADES
from bridgefem.materials.material import elastic


@pytest.mark.parametrize("grade", [name for name in GRADES if name.startswith("C")])
def test_concrete_moduli_follow_the_formula_of_en_1992(grade):
    strength = float(grade[1:].split("/")[0]) + 8
    assert elastic(bf.Material(grade=grade)).modulus == round(22 * (strength / 10) ** 0.3) * 1e9


def test_a_key_beside_a_grade_overrides_it():
    concrete = elastic(bf.Material(grade="c 35/45", E=12e9, density=2000))
    assert (concrete.modulus, concrete.poisson, concrete.unit_weight) == pytest.approx(
        (12e9, 0.2, 19620)
    )
    timber = elastic(bf.Material(grade="GL28c", E=7e9, unit_weight=5e3))
    assert (timber.modulus, timber.shear_modulus, timber.unit_weight) == (7e9, 650e6, 5e3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"nu": 0.2}, "E: give a grade"),
        ({"E": 3e10}, "nu: give Poisson"),
        ({"E": 3e10, "nu": 0.5}, "nu: 0.5 is not possible"),
        ({"E": 3e10, "nu": 0.2, "G": 1e9}, "only one"),
        ({"grade": "GL28c", "nu": 0.3}, "timber"),
        ({"grade": "GL28d"}, "Did you mean"),
        ({"grade": "S355", "density": 7850, "unit_weight": 78e3}, "only one"),
    ],
)
def test_an_incomplete_or_contradictory_material_is_refused(keys, message):
    with pytest.raises(bf.InputError, match=message):
        bf.Material(**keys)
