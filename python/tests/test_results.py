import inspect
import os
import pathlib
import pickle
import subprocess

import numpy as np
import pytest

import xcavity
from xcavity._worker import program

ROOT = pathlib.Path(__file__).parents[2]
EIT = ROOT / "examples" / "eit.yaml"
CAVITY = "Pt 2.2 | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si"


def half_space(delta, beta):
    return {"stack": "X", "materials": {"X": {"delta": delta, "beta": beta}}}


def fresnel(delta, beta, mrad):
    outside = np.sin(1e-3 * mrad)
    inside = np.sqrt(outside**2 + (1 - delta + 1j * beta) ** 2 - 1)
    return (outside - inside) / (outside + inside)


def test_a_dict_and_an_array_give_fresnels_amplitude():
    angles = np.geomspace(0.5, 20, 300)
    result = xcavity.rocking(half_space(np.float64(1e-5), 1e-7), angle=angles)
    assert np.array_equal(result.axes["angle_mrad"], angles)
    np.testing.assert_allclose(result["r"], fresnel(1e-5, 1e-7, angles), rtol=1e-8)


def test_two_long_arrays_each_keep_their_own_values():
    angles, depths = np.linspace(2, 9, 30), np.linspace(-20, -1, 20)
    result = xcavity.field(half_space(1e-5, 1e-7), angle=angles, depth=depths, energy=10)
    assert np.array_equal(result.axes["angle_mrad"], angles) and np.array_equal(result.axes["depth_nm"], depths)
    incident = np.exp(1j * 10 / 0.1973269804593025 * np.outer(np.sin(1e-3 * angles), depths))
    np.testing.assert_allclose(result["E"], incident + fresnel(1e-5, 1e-7, angles)[:, None] / incident, atol=1e-8)


def test_columns_are_shaped_by_the_axes_that_were_arrays():
    detunings = np.linspace(-5, 5, 41)
    assert xcavity.spectrum(CAVITY, angle=2.5, detuning=detunings)["R"].shape == (41,)
    assert xcavity.spectrum(CAVITY, angle=[2.5], detuning=detunings)["R"].shape == (1, 41)
    both = xcavity.spectrum(CAVITY, angle=[2, 3], detuning=(detunings, "mm/s")).to_xarray()
    assert both["R"].dims == ("angle_mrad", "detuning_gamma")
    # ⁵⁷Fe's natural linewidth is 0.097 mm/s.
    assert both["detuning_gamma"][-1] == pytest.approx(5 / 0.097, rel=0.01)
    swept = xcavity.sweep(
        "Pt $top | $guide 16 | 57Fe 1 | C 16 | Pt", vary={"guide": ["C", "B4C"], "top": np.linspace(1, 3, 20)}
    )
    assert swept["K"].shape == (2, 20, 1, 1) and list(swept.axes["guide"]) == ["C", "B4C"]
    assert len(swept.to_pandas()) == 40


def test_the_matrix_k_is_the_papers_and_gives_the_spectrum():
    scheme = xcavity.scheme(EIT, angle="min3")
    assert scheme["K"][0, 1] == pytest.approx(6.21 + 2.84j, abs=0.03)
    spectrum = xcavity.spectrum(EIT, angle="min3", detuning=3.0, method="green", ensembles=1)
    drive = scheme["drive"]
    assert scheme["r0"] - 1j * drive @ np.linalg.solve((3 + 0.5j) * np.eye(2) - scheme["K"], drive) == pytest.approx(
        complex(spectrum["r"])
    )


def test_qutips_operators_hold_the_same_matrix():
    scheme = xcavity.scheme(ROOT / "examples" / "magnetic.yaml", angle=2.5)
    operators = scheme.to_qutip()
    effective = operators.hamiltonian - 0.5j * sum(jump.dag() * jump for jump in operators.jumps)
    np.testing.assert_allclose(effective.full()[1:, 1:], scheme["K"] - 0.5j * np.eye(6), atol=1e-9)


def test_measured_arrays_are_fitted_and_read():
    angles = np.linspace(0.1, 0.6, 80)
    counts = 1e6 * abs(fresnel(1.2e-5, 2e-7, 1e3 * np.radians(angles))) ** 2
    data = {"angle (deg)": angles, "counts": counts}
    sample = {
        **half_space("$delta", 2e-7),
        "parameters": {"delta": {"value": 2e-5, "min": 5e-6, "max": 3e-5}},
        "measurements": [{"kind": "rocking", "data": data, "cost": "log"}],
    }
    assert xcavity.fit(sample)["delta"] == pytest.approx(1.2e-5, rel=1e-6)
    assert np.array_equal(xcavity.data(data)["counts"], counts)
    x = np.linspace(-30, 30, 61)
    assert xcavity.fano((x, ((x - 2) / 4 + 0.5) ** 2 / (1 + ((x - 2) / 4) ** 2)))["width"] == pytest.approx(8, rel=1e-5)


def test_the_axis_is_found_in_an_index_or_by_its_title():
    import pandas

    x = np.linspace(-30, 30, 61)
    y = ((x - 2) / 4 + 0.5) ** 2 / (1 + ((x - 2) / 4) ** 2)
    for data in (
        pandas.Series(y, index=x),
        pandas.DataFrame({"R": y}, index=pandas.Index(x, name="d")),
        {"R": y, "detuning_gamma": x},
    ):
        assert round(xcavity.fano(data)["width"], 3) == 8
    with pytest.raises(ValueError, match="two or more"):
        xcavity.fano({"R": y})


def test_one_value_takes_a_unit_as_an_axis_does():
    assert xcavity.rocking(CAVITY, angle=2.4, divergence=(100, "urad")).settings["divergence"] == "0.1 mrad"


def test_an_array_with_units_of_its_own_is_given_as_numbers_and_a_unit():
    class Quantity(list):
        unit = "deg"

    with pytest.raises(ValueError, match='numbers, "unit"'):
        xcavity.rocking(CAVITY, angle=Quantity([0.1, 0.2]))
    assert xcavity.rocking(CAVITY, angle=([0.1, 0.2], "deg"))["angle_mrad"] == pytest.approx(np.radians([100, 200]))


@pytest.mark.parametrize(
    "keywords, words",
    [
        ({"angle": -1}, "angle"),
        ({"angle": np.full(40, np.nan)}, "number"),
        ({"angle": np.ones((2, 2))}, "one dimension"),
        ({"angle": 1j}, "real"),
        ({"title": "x"}, "without a figure"),
    ],
)
def test_bad_input_is_a_value_error_and_the_next_call_works(keywords, words):
    with pytest.raises(ValueError, match=words):
        xcavity.rocking(CAVITY, **keywords)
    assert xcavity.rocking(CAVITY, angle=0)["R"] == 1


def test_every_function_gives_the_table_of_its_name():
    examples = ROOT / "examples"
    family = "Pt $top | C 16 | 57Fe 0.6 | C 16 | Pt"
    calls = {
        "material": ("Fe", {}),
        "excite": (CAVITY, {"pulse_area": 0.5, "time": [0, 1]}),
        "time": (CAVITY, {"time": [1.0, 2.0], "reference": "57SS 500 | vacuum", "doppler": 3}),
        "data": (examples / "rocking.dat", {}),
        "fano": (examples / "spectrum.dat", {}),
        "fit": (examples / "grown.yaml", {}),
        "posterior": (examples / "grown.yaml", {"ess": 100}),
        "design": (examples / "design.yaml", {"angle": (2, 3), "maximize": "decay_1_1"}),
        "sweep": (family, {"vary": {"top": [1, 2]}}),
    }
    for name in set(xcavity._commands.__all__) - {"merge"}:
        operand, keywords = calls.get(name, (CAVITY, {}))
        assert getattr(xcavity, name)(operand, **keywords).kind == name


def test_a_fit_has_its_assumptions():
    taken = xcavity.fit(ROOT / "examples" / "grown.yaml").assumptions[0]
    assert taken["cost"] == xcavity.Assumption("poisson", "file")
    assert taken["energy"].origin == "file" and taken["energy"].value.startswith("8.04")


def test_a_range_has_two_ends():
    assert xcavity.time(CAVITY, angle=2.5, window=([0.01, 0.05], "us")).settings["window"] == "10:50"
    with pytest.raises(ValueError, match="two ends"):
        xcavity.design(CAVITY, angle=[2, 3, 3], maximize="R0")


def test_warnings_point_at_the_call():
    with pytest.warns(xcavity.XCavityWarning, match="coarse") as caught:
        xcavity.spectrum(CAVITY, angle="min1", detuning="-50:50:3")
    assert caught[0].filename == __file__


def test_files_and_figures_are_written_where_python_stands():
    result = xcavity.rocking(CAVITY, angle="0.1:0.5:50deg", out=["a.csv"])
    result.save("b.svg", title="Mine", size=(86, 60))
    assert "Mine" in pathlib.Path("b.svg").read_text() and "Angle θ (°)" in pathlib.Path("b.svg").read_text()
    assert pickle.loads(pickle.dumps(result))._repr_png_()[0].startswith(b"\x89PNG")
    assert len(np.genfromtxt("a.csv", delimiter=",")) == 51
    with pytest.raises(ValueError, match="does not exist"):
        result.save("absent/c.csv")


def test_shards_merge():
    for shard in (1, 2):
        xcavity.sweep(
            "Pt $top | C 16 | 57Fe 1 | C 16 | Pt", vary={"top": "1:4:4"}, shard=f"{shard}/2", out=f"{shard}.csv"
        )
    assert list(xcavity.merge(["1.csv", "2.csv"])["top"]) == [1, 2, 3, 4]


def test_the_functions_are_those_of_the_table_of_commands():
    written = subprocess.run([program(), "bindings"], check=True, capture_output=True).stdout.decode()
    assert inspect.getsource(xcavity._commands).splitlines() == written.splitlines(), "run `xcavity bindings` anew"


def test_the_public_surface_is_the_recorded_one():
    surface = set(xcavity.__all__) | {f"Operators.{name}" for name in xcavity.Operators._fields}
    result = xcavity.minima(CAVITY)
    members = {f"Result.{name}": getattr(result, name) for name in dir(result) if name[0] != "_"}
    surface |= set(members)
    for name, member in {**{name: getattr(xcavity, name) for name in xcavity._commands.__all__}, **members}.items():
        if callable(member):
            surface |= {f"{name}({parameter})" for parameter in inspect.signature(member).parameters}
    record = ROOT / "tests" / "api" / "python.txt"
    recorded = set(record.read_text().split())
    assert recorded <= surface, "a released name is gone"
    if "XCAVITY_RECORD_API" in os.environ:
        record.write_text("".join(line + "\n" for line in sorted(surface)))
    else:
        assert surface <= recorded, "record the additions with XCAVITY_RECORD_API=1"
