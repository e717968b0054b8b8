import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from lifebounds.errors import InputError
from lifebounds.fatigue.codes import code_curve
from lifebounds.inputs.curves import CurveSpec, ShearCurveSpec, parse_curve


def test_amplitude_and_range_differ_by_two_to_the_k():
    assert parse_curve("k=3,C=1e12,stress=amplitude").cycles(100) == pytest.approx(1e6)
    assert parse_curve("K=3, c=1e12, Stress=RANGE").cycles(100) == pytest.approx(1e6 / 8)


def test_a_code_curve_rebuilt_from_its_numbers():
    rebuilt = parse_curve("k=3,C=715822e6,stress=range,knee=5e6:5,cutoff=1e8")
    amplitudes = [10, 15, 20, 30, 200]
    assert rebuilt.cycles(amplitudes) == pytest.approx(code_curve("EN1993-1-9", 71).cycles(amplitudes))


def test_a_spec_takes_text_and_numbers():
    assert CurveSpec(code="iiw", detail=90).build() == CurveSpec(code="IIW", detail="90").build()
    assert CurveSpec(k="3", C="3.26e12", stress="amplitude").build().cycles(1) == pytest.approx(3.26e12)
    assert CurveSpec(code="EN1993-1-9", detail=71, thickness_exponent=0).build().size_factor(0.1) == 1
    with pytest.raises(ValidationError, match="Add 'stress: amplitude' or 'stress: range'"):
        CurveSpec(k=3, C=1e12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("k=3,C=1e12", "Add 'stress=amplitude'"),
        ("k=3,C=1e12,stress=amplitud", "Did you mean 'amplitude'"),
        ("k=3,C=1e12,stres=range", "Did you mean 'stress'"),
        ("k=3,k=4", "given twice"),
        ("k=3,5,C=1e12,stress=range", "key=value"),
        ("k=-3,C=1e12,stress=range", "k=-3"),
        ("k=3,C=nan,stress=range", "finite"),
        ("k=3,C=1e30,stress=range", "not in Pa"),
        ("k=3,C=1e12,stress=range,knee=1e7:5,cutoff=1e6", "out of order"),
        ("k=3,C=1e12,stress=range,knee=1e7", "knee=5e6:5"),
        ("code=EN1993,detail=71", "Did you mean 'EN1993-1-9'"),
        ("code=IIW", "needs its 'detail'"),
        ("code=IIW,detail=90,k=4", "cannot stand beside"),
        ("code=IIW,detail=90,environment=cathodic", "not an environment of IIW"),
        ("", "incomplete"),
    ],
)
def test_a_wrong_curve_is_refused_with_its_mend(text, message):
    with pytest.raises(InputError, match=message):
        parse_curve(text)


@given(st.floats(0, 31), st.floats(-40, 160), st.floats(0, 16), st.floats(0, 31))
def test_any_accepted_curve_gives_finite_damage(k, log_constant, log_knee, second_k):
    try:
        curve = parse_curve(f"k={k},C={10**log_constant},stress=range,knee={10**log_knee}:{second_k}")
    except InputError:
        return
    assert 0 < curve.rayleigh_damage(1000) < float("inf")


@pytest.mark.parametrize("category", [100, 80])
def test_en_shear_categories(category):
    curve = ShearCurveSpec(code="EN1993-1-9", detail=category).build()
    assert curve.cycles([category / 2, category / 4]) == pytest.approx([2e6, 64e6])
    # The standard rounds its cut-off to 0.457 of the category.
    assert curve.damage(0.458 * category / 2) > 0 == curve.damage(0.457 * category / 2)
    by_numbers = ShearCurveSpec(k=5, C=2e6 * category**5, stress="range", cutoff=1e8).build()
    assert by_numbers.cycles([10, 30, 90]) == pytest.approx(curve.cycles([10, 30, 90]))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"code": "EN1993-1-9", "detail": 71}, "not a shear detail of EN1993-1-9. Choose from: 100, 80"),
        ({"code": "AASHTO", "detail": "E"}, "No curve of AASHTO for shear stress"),
        ({"code": "EN1993-1-9", "detail": 80, "environment": "air"}, "no 'environment'"),
    ],
)
def test_a_curve_for_normal_stress_is_not_taken_for_shear(keys, message):
    with pytest.raises(ValidationError, match=message):
        ShearCurveSpec(**keys)


@pytest.mark.parametrize(
    ("keys", "amplitude"),
    [
        ("stress=range", None),
        ("stress=range,knee=5e6:5", None),
        ("stress=range,cutoff=1e9", 5),
        ("stress=range,constant_amplitude_limit=30", 15),
        ("stress=amplitude,cutoff=1e9,constant-amplitude-limit=30", 30),
    ],
)
def test_the_constant_amplitude_limit_of_a_curve_by_numbers(keys, amplitude):
    assert parse_curve(f"k=3,C=1e12,{keys}").constant_amplitude_limit == (amplitude and pytest.approx(amplitude))
