"""Features that must work together: what is exported, drawn and warned of agrees with what was analysed."""

import numpy as np
import pytest

import lifebounds
from lifebounds.inputs.export import structure_at
from tests.aeroelastic.shedding_cases import in_wind, pole, span, tube


@pytest.mark.parametrize("structure", [pole(tube(0.9, 0.01), 25), span(tube(0.1143, 0.004))], ids=["beam", "truss"])
def test_the_worst_case_written_out_holds_the_damping_and_the_level_of_shedding(structure):
    uncertain = [{"property": "damping", "deviation": 0.3}, {"property": "load", "deviation": 0.2}]
    loaded = lifebounds.load_case(in_wind(structure, {"decrement": 0.03}, uncertain))
    result = lifebounds.run(loaded, "vertex")
    member = result.members["1"]
    written = structure_at(loaded, member.bounds["vertex"].worst_case, result.size.rayleigh)
    damage = lifebounds.run(written, "nominal").members["1"].damage_rate
    assert damage == pytest.approx(member.bounds["vertex"].damage_rate[1], rel=1e-6)
    assert damage > 0.99 * (1.2 / 0.7) ** 3 * member.damage_rate
