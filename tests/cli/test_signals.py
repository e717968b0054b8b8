import json
import math
import re

import numpy as np
import pytest

CUBIC = "k=3,C=1e12,stress=amplitude"
PSD = [
    ["f [Hz]", "psd"],
    *([str(f), str(g)] for f, g in zip(range(0, 30, 5), (0, 9, 40, 3, 12, 1), strict=True)),
]
RECORD = [["time", "stress"], *([f"{i / 50}", f"{40 * math.sin(i * i):.3f}"] for i in range(120))]


def save(path, rows):
    path.write_text("".join(",".join(row) + "\n" for row in rows))
    return path


def test_psd_gives_the_fixed_json(cli, tmp_path):
    outcome = cli("psd", save(tmp_path / "flat.csv", [["10.0", "1.0"], ["20.0", "1.0"]]), "--sn", CUBIC, "--json")
    found = json.loads(outcome.out)
    assert (outcome.status, outcome.err, found["format"]) == (0, "", 1)
    exact = {str(n): (2 * np.pi) ** n * (20 ** (n + 1) - 10 ** (n + 1)) / (n + 1) for n in (0, 1, 2, 4)}
    assert found["moments"] == pytest.approx(exact)
    assert {"narrow-band", "tovo-benasciutti", "dirlik", "single-moment"} <= set(found["damage_rate"])


def test_a_simulated_record_has_the_damage_of_its_psd(cli, tmp_path):
    path, source = tmp_path / "record.csv", "rectangle:rms=25"
    options = ["--sn", "code=IIW,detail=71", "--thickness", "40mm", "--gamma-mf", "safe-life:high", "--json"]
    assert cli("simulate", source, path, "--duration", "10min").status == 0
    expected = json.loads(cli("psd", source, *options).out)
    found = json.loads(cli("record", path, *options).out)
    low, high = found["rainflow"]["interval"]
    assert low < 600 * expected["damage_rate"]["tovo-benasciutti"] < high < 1.5 * low
    assert found["rainflow"]["cycles"] == pytest.approx(6000, rel=0.02)
    assert found["strength"]["stress_factor"] == pytest.approx(1.35 * 1.6**0.3)


def test_the_tables_show_what_the_json_holds(cli, tmp_path):
    path = save(tmp_path / "[bold]record.csv", RECORD)
    arguments = ("record", path, "--sn", CUBIC, "--duration", "1h", "--joensson")
    found, shown = json.loads(cli(*arguments, "--json").out), cli(*arguments)
    assert re.search(rf"dirlik .* {found['damage_rate']['dirlik']:.4g}", shown.out)
    assert re.search(rf"madsen .* {found['scatter']['cov']['madsen']:.3g}", shown.out)
    assert "[bold]record.csv" in shown.out
    assert found["cautions"]["narrow-band"] in shown.out
    assert "fft-bartlett" in shown.out
    assert found["warnings"][0] in shown.err


def test_curves_lists_each_code_with_its_edition(cli):
    rows = json.loads(cli("curves", "--json").out)["curves"]
    by_name = {row["name"]: row for row in rows}
    assert len(by_name) == 14 + 45 + 12 + 8
    row = by_name["EN 1993-1-9:2005 detail 71"]
    assert [row["range_at_2e6"], row["knee_range"], row["cutoff_range"]] == pytest.approx([71, 52.313, 28.735], 1e-4)
    assert by_name["DNV-RP-C203 (2016) curve D, cathodic protection"]["range_at_2e6"] == pytest.approx(72.6, 1e-3)
    assert "IIW (2016)" in cli("curves", "iiw").out
    assert cli("curves", "eurocode").status == 2
    assert row["constant_amplitude_range"] == row["knee_range"]
    shear = json.loads(cli("curves", "--json").out)["shear_curves"]
    assert [each["range_at_2e6"] for each in shear] == pytest.approx([100, 80])


@pytest.mark.parametrize(
    ("code", "given", "advice"),
    [("EN1993-1-9", 3, "inverse, 0.333"), ("IIW", 1, "--miner-sum 0.5"), ("IIW", 0.5, None)],
)
def test_a_generous_miner_sum_draws_a_warning(cli, code, given, advice):
    found = cli("psd", "rectangle:rms=20", "--sn", f"code={code},detail=71", "--miner-sum", given, "--json")
    assert [advice in warning for warning in json.loads(found.out)["warnings"]] == [True] * bool(advice)


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--thickness", "40", "40mm"),
        ("--thickness", "4 kg", "wrong dimension"),
        ("--scf", "nan", "--scf"),
        ("--gamma-mf", "0.87", "from 1 to"),
        ("--gamma-mf", "safe:high", "safe-life"),
        ("--segments", "0", "--segments"),
        ("--duration", "-1", "--duration"),
        ("--interpolation", "cubic", "linear or log"),
    ],
)
def test_a_wrong_option_is_named(cli, tmp_path, option, value, message):
    outcome = cli("psd", save(tmp_path / "psd.csv", PSD), "--sn", CUBIC, option, value)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
