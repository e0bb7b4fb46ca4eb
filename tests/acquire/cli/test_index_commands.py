import pytest
from pytest import approx

from acquire.importing.cells.cell_file import CellFile
from core.worksheets import WORKSHEETS
from tests.sheets import read_worksheet
from tests.support import ROOT

EXAMPLES = ROOT / "examples"


@pytest.fixture
def compute(soilbench, tmp_path):
    def run(kind, text, *flags, fails=False):
        (tmp_path / "sheet.csv").write_text(text.replace(" / ", "\n"), "utf-8")
        return soilbench("compute", kind, tmp_path / "sheet.csv", *flags, "--json", fails=fails)

    return run


@pytest.mark.parametrize("kind", WORKSHEETS)
def test_each_value_of_an_example_has_a_line_on_its_sheet(kind):
    worksheet = WORKSHEETS[kind]
    flags = (
        {"dry_mass": "20", "blank": "0", "volume": "500", "draw": "10"} if kind == "pipette" else {}
    )
    sheet = read_worksheet(CellFile(EXAMPLES / f"{kind}.csv"), worksheet, flags).sheet
    lines = {step.place for step in worksheet.steps(sheet)}
    assert sheet.values.keys() - lines == {(each.name, "") for each in worksheet.details}


@pytest.mark.parametrize(
    ("text", "method", "limit"),
    [
        ("blows,tare_g,wet_g,dry_g / 26,7.162,13.462,12.078", "one-point", 28.29),
        ("No. of blows,Water content (%) / 25,40 / 25,41", "one-point", 40.5),
        ("blows,w / 50,40 / 12.0,46.198 / 5,50", "multipoint", 43.01),
        (
            "penetration_mm,tare_g,wet_g,dry_g / 24,0,158,100 / 16,0,142,100 / 18,0,146,100",
            "cone",
            50,
        ),
        ("penetration_1_mm,penetration_2_mm,w / 15.8,16.2,42 / 24,24,58", "cone", 50),
    ],
)
def test_the_rows_tell_the_method(compute, text, method, limit):
    found = compute("liquid-limit", text)
    assert (found["method"], found["liquid_limit"]) == (method, approx(limit, abs=0.01))


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("water_content_pct,dry_density / 20,1.5 / 0,1.5 / 10,1.8", []),
        ("w (%),Dry density (kg/m³) / 0,1500 / 10,1800 / 20,1500", []),
        ("w,dry unit weight kN/m3 / 0,14.715 / 10,17.658 / 20,14.715", []),
        ("w,bulk_density / 0,1.5 / 10,1.98 / 20,1.8", []),
        ("w,soil_g,volume_cm3 / 0,1500,1000 / 10,1980,1000 / 20,1800,1000", []),
        (
            "Mold + soil (kg),tare_g,wet_g,dry_g / 3.5,0,50,50 / 3.98,0,55,50 / 3.8,0,60,50",
            ["--mould-g", 2000, "--volume-cm3", 1000],
        ),
    ],
)
def test_proctor_in_any_form(compute, text, flags):
    found = compute("proctor", text, *flags)
    assert (found["max_dry_density"], found["optimum_water_content_pct"]) == approx((1.8, 10))


@pytest.mark.parametrize(
    ("kind", "text", "why"),
    [
        ("liquid-limit", "blows,tare_g,wet_g,dry_g / 25,10,20,18 / 20,10,20,21", "row 3: Tin 2"),
        ("liquid-limit", "blows,wet_g,dry_g / 25,20,18", "row 2: give tare_g"),
        ("proctor", "w,dry_density / 10,1800", "row 2: The dry density, 1800 Mg/m³"),
        ("proctor", "w,mould_and_soil_g / 10,4000", "--volume-cm3"),
        ("proctor", "w,mould_and_soil_g,volume_cm3 / 10,4000,944", "--mould-g"),
        ("density", "full_g,volume_cm3 / 180,100 / 190,100", "row 3: full_g is 190"),
        ("specific-gravity", "m1,m2,m3,m4 / 30,55,145.6,130", "give temperature_c"),
        ("relative-density", "e_max,e / 0.9,0.6", "give min_void_ratio"),
        ("typed-results", "pH / 15", "row 2: pH 15 is impossible"),
    ],
)
def test_a_bad_file_names_its_fault(compute, kind, text, why):
    assert why in compute(kind, text, fails=True)


def test_phase_says_what_is_missing(soilbench):
    found = soilbench("compute", "phase", "--gs", "2,7", "--porosity", 40, "--json")
    assert (found["dry_density"], found["bulk_density"]) == (approx(1.62), None)
    assert "water_content_pct" in found["needs"]
