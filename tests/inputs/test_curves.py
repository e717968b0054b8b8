import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from lifebounds.errors import InputError
from lifebounds.fatigue.codes import code_curve
from lifebounds.inputs.curves import CurveSpec, parse_curve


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
