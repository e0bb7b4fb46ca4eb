import sys
from datetime import UTC, datetime, timedelta

import pytest
from pytest import approx

from acquire.bench.alert_command import Alerts
from acquire.bench.hydrometer import calibrate, cylinders, defaults, readings
from acquire.bench.hydrometer.cells import TIME
from acquire.bench.hydrometer.paper_sheet import PaperSheet
from acquire.bench.hydrometer.probe import log_temperature
from acquire.bench.hydrometer.reading_entry import ReadingEntry
from acquire.bench.instruments.connected import Instruments
from acquire.exporting.calendar import write_calendar
from acquire.settings import Settings
from core.errors import Refused
from core.hydrometer import start_plan
from core.hydrometer.cues import Call
from core.hydrometer.methods import METHODS
from core.hydrometer.run import READING, TEMPERATURE
from core.journal.history import history_lines
from core.journal.records import Value
from drivers.connection import Connection
from drivers.every_protocol import PROTOCOLS
from simulators.dialects.text_thermometer import TextThermometer
from simulators.probe import Probe
from simulators.server import PtyWire, Server
from tests.support import MONDAY, begin, enter_cells, go_to, take, wait_until

MEASURED = {
    "name": "H7",
    "type": "152h",
    "meniscus": "0.5",
    "blanks": "18=7 26=5",
    "marks": "0=10.5 50=2.3",
    "bulb_length_cm": "14",
    "bulb_volume_cm3": "67",
    "cylinder_area_cm2": "27.8",
    "left_in_cm": "",
}


def begin_by(bench, method, hydrometer="", cylinder="", **details):
    procedure, named = defaults.procedure_for(bench, method, hydrometer)
    given = named | {name: Value(text) for name, text in ({"dry_mass_g": "50"} | details).items()}
    return cylinders.begin(
        bench, "S", procedure, given, cylinder=cylinder, started_at=bench.now().utc
    )


def register(bench, **changes):
    defaults.hydrometers(bench).put(
        "H7", calibrate.hydrometer_facts(bench, MEASURED | changes)[0], "AB"
    )


def test_a_test_keeps_the_calibration_it_began_with(bench, soilbench, tmp_path):
    register(bench)
    calibrate.save_cylinder(bench, {"name": "wide", "marks_apart_cm": "", "diameter_cm": "6.531"})
    usual, wide = begin_by(bench, "d422", "h7"), begin_by(bench, "d422", "h7", "wide")
    register(bench, bulb_volume_cm3="50")
    # The standard bulb gives the standard line; in 33.5 cm² the surface lifts 1 cm.
    assert [bench.runs[run.id].setup.depth_cm.at_zero for run in (usual, wide)] == approx(
        [16.295, 16.5], abs=0.001
    )
    assert take(bench, usual, 2, 36, 22).results.rows[0].corrected_reading == approx(30)

    (tmp_path / "s.csv").write_text("minutes,reading,temperature_c\n2,36,22")
    [row] = soilbench(
        "compute", "hydrometer", tmp_path / "s.csv", "--hydrometer=H7", "--dry-mass=50", "--json"
    )["readings"]
    assert row["depth_cm"] == approx(17.5 - 25 / 27.8 - 0.164 * 36.5)


def test_each_method_remembers_its_own_corrections(bench):
    defaults.remember(bench, begin_by(bench, "textbook", zero_correction="7"))
    defaults.remember(bench, begin_by(bench, "d422", composite="18=7 26=5"))
    bench.settings = Settings.load(bench.settings.path)
    assert begin_by(bench, "textbook").setup.zero_correction == 7
    assert begin_by(bench, "d422").setup.composite == ((18, 7), (26, 5))
    assert begin_by(bench, "d422", zero_correction="4").setup.route == "zero_correction"
    assert begin_by(bench, "d422", "151H").setup.needs_blanks


def test_one_control_cylinder_serves_the_rack_until_the_temperature_moves(bench):
    def offered(run, temperature):
        enter_cells(entry := ReadingEntry(bench, run), "30", temperature)
        assert entry.cursor == "blank_reading"
        return entry.cells["blank_reading"].text

    first, second = begin_by(bench, "d7928"), begin_by(bench, "d7928")
    go_to(bench, first, 60)
    assert offered(first, "21") == ""
    enter_cells(ReadingEntry(bench, first), "30", "21", "5.5", "")  # the other is due too
    assert (offered(second, "23"), offered(second, "21")) == ("", "5.5")
    run, slot = enter_cells(ReadingEntry(bench, second), "30", "21", ""), "1"
    assert (
        run.results.rows[0].corrected_reading,
        run.record.get("blank_reading", slot).source.kind,
    ) == (24.5, "control")


def test_a_hydrometer_that_stays_in_is_not_lowered_again(bench):
    run, calls = begin_by(bench, "iso17892", "151H"), []
    for elapsed_s in (20, 55, 110, 230):
        go_to(bench, run, elapsed_s)
        calls.append(bench.cues()[0].call)
    assert calls == [Call.LOWER, Call.STAND_BY, Call.STAND_BY, Call.LOWER]


def test_of_two_readings_together_the_younger_test_goes_first(bench):
    old = begin(bench, "old")
    go_to(bench, old, 1745)
    begin(bench, "young")
    go_to(bench, old, 1800)
    assert [(cue.run.record.sample.name, cue.call) for cue in bench.cues()] == [
        ("young", Call.LOWER),
        ("old", Call.READ),
    ]


def test_a_reading_moves_with_its_moment_and_leaves_a_trace(bench):
    first = begin(bench, "A")
    bench.clock.advance(178)
    second = begin(bench, "B")
    readings.move(bench, take(bench, first, 4, 41, 21), "4", second, "wrong cylinder")
    first, second = bench.runs.values()
    assert first.readings == {}
    assert (second.readings["1"].minutes * 60, second.readings["1"].temperature_c) == approx(
        (62, 21)
    )
    assert "41 g/L VOIDED · moved to Cylinder 2 · B" in "\n".join(history_lines(first.record))
    assert "moved from Cylinder 1 · A" in "\n".join(history_lines(second.record))


def test_a_move_that_is_refused_changes_neither_test(bench):
    first = take(bench, begin(bench, "A"), 1, 41)
    bench.clock.advance(10)
    with pytest.raises(Refused, match="after time zero"):
        readings.move(bench, first, "1", begin(bench, "B"), "slip")
    assert bench.journal.record(first.id) == first.record


def test_a_start_that_slips_is_planned_again(bench, clock):
    begin(bench, "A")
    waiting = begin(bench, "B", started=False)

    def turn():
        return next(cue for cue in bench.cues() if cue.run.id == waiting.id)

    assert turn().call is Call.QUEUED
    assert start_plan.would_clash(bench.cues(), waiting, bench.now())
    clock.advance(turn().seconds)
    assert turn().call is Call.TURN
    assert not start_plan.would_clash(bench.cues(), waiting, bench.now())
    for _ in range(60):
        clock.advance(6)
        if turn().call is Call.QUEUED:
            break
    assert turn().call is Call.QUEUED
    clock.advance(turn().seconds)
    assert not start_plan.would_clash(bench.cues(), waiting, bench.now())


@pytest.mark.parametrize(
    ("now", "offered"),
    [
        (MONDAY, None),
        (datetime(2026, 3, 9, 16, tzinfo=UTC), datetime(2026, 3, 10, 8, tzinfo=UTC)),
        (datetime(2026, 3, 13, 9, tzinfo=UTC), datetime(2026, 3, 16, 8, tzinfo=UTC)),  # a Friday
    ],
)
def test_a_start_within_working_hours_is_offered(bench, now, offered):
    test = (60, start_plan.busy_of(begin(bench)))
    warning, better = start_plan.hours_warning(
        bench.settings.hydrometer.working_hours, [test], [], now
    )
    assert (bool(warning), better) == (bool(offered), offered)


def test_plan_from_the_command_line(soilbench):
    plan = soilbench("hydrometer", "plan", "--lead=20", "--from=2999-01-04 16:00", "--json")
    assert [plan["starts"][0][key] for key in ("mix_at", "time_zero")] == [
        "2999-01-04T16:00:00+00:00",
        "2999-01-04T16:01:00+00:00",
    ]
    assert len(plan["starts"]) == 12
    assert plan["starts"][-1]["after_first_min"] <= 128
    assert "outside working hours" in plan["warnings"][0]


def test_the_mass_can_be_given_after_the_test_has_ended(soilbench):
    soilbench(
        "hydrometer",
        "start",
        "S",
        "--method=d7928",
        "--dry-mass=later",
        "--gs=2.65",
        "--started-at=2025-01-01T09:00Z",
    )
    soilbench(
        "hydrometer", "record", "S", "30", "--blank=5", "--temperature=20", "--at=2025-01-01T09:04Z"
    )
    soilbench("hydrometer", "finish", "S")
    test = soilbench("hydrometer", "amend", "S", "--dried-residue=55", "--dispersant=5", "--json")
    assert test["readings"][0]["percent_finer"] == approx(50)
    assert "reason" in soilbench("hydrometer", "amend", "S", "--gs=2.7", fails=True)


def test_the_alert_gets_the_name_as_text_once_and_its_failure_is_shown(bench, tmp_path):
    script = "import sys; open(sys.argv[1], 'a').write(sys.argv[2]); sys.exit(3)"
    settings = bench.settings.hydrometer
    settings.alert_command = (sys.executable, "-c", script, str(tmp_path / "said"), "{message}")
    alerts, run = Alerts(settings), begin(bench, "$(x); y", schedule_min="10")
    assert alerts.send(bench.cues(), bench.now()) == []
    go_to(bench, run, 480)
    [trouble] = wait_until(lambda: alerts.send(bench.cues(), bench.now()))
    assert "status 3" in trouble
    assert (
        tmp_path / "said"
    ).read_text() == "Cylinder 1 · $(x); y: the 10 min reading is due at 09:10:00."
    settings.alert_command = (str(tmp_path / "missing"),)
    assert "No such file" in Alerts(settings).send(bench.cues(), bench.now())[0]


def test_the_calendar_holds_what_is_still_to_come(bench, tmp_path):
    run = take(bench, begin(bench, "A, B; C"), 60, 30)
    path = tmp_path / "readings.ics"
    assert write_calendar(path, [run], bench.now()) == 2
    lines = path.read_bytes().decode().split("\r\n")
    assert [line for line in lines if line.startswith("DTSTART")] == [
        "DTSTART:20260309T110000Z",
        "DTSTART:20260310T090000Z",
    ]
    assert r"SUMMARY:Cylinder 1 · A\, B\; C: 120 min reading" in lines
    with pytest.raises(Refused, match="exists"):
        write_calendar(path, [run], bench.now())


def test_the_probe_is_logged_every_quarter_of_an_hour(bench, clock):
    with Server(TextThermometer(Probe(21, noise_c=0)), PtyWire()) as probe:
        connection = Connection("probe", probe.port, PROTOCOLS["text-thermometer"])
        with Instruments([connection], clock) as bench.instruments:
            run = begin(bench)
            for elapsed_s in (10, 600, 910):
                go_to(bench, run, elapsed_s)
                wait_until(lambda: bench.instruments.temperature_near(clock.now(), 0))
                log_temperature(bench)
    assert bench.runs[run.id].logged == [(approx(10 / 60), 21), (approx(910 / 60), 21)]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_starts_from_its_own_defaults(bench, method):
    run = begin_by(
        bench,
        method,
        METHODS[method].hydrometers[-1],
        stem_cm="1.000=18 1.030=8" * (len(METHODS[method].hydrometers) > 1),
    )
    assert run.setup.needs_blanks is (method not in ("textbook", "bouyoucos"))


def test_two_swapped_readings_can_be_put_right(bench):
    first = begin(bench, "A")
    bench.clock.advance(5)
    second = begin(bench, "B")
    first, second = take(bench, first, 1, 41), take(bench, second, 1, 32)
    readings.move(bench, first, "1", second, "swapped")
    readings.move(bench, bench.runs[second.id], "1", bench.runs[first.id], "swapped")
    assert [[each.reading for each in run.readings.values()] for run in bench.runs.values()] == [
        [32],
        [41],
    ]
    assert [cue.line.slot for cue in bench.cues()] == ["2", "2"]


def test_amend_changes_what_is_given_and_voids_the_way_it_replaces(soilbench):
    start = [
        "--dry-mass=40",
        "--gs=2.65",
        "--uncertainty=reading_g_l=1",
        "--started-at=2025-01-01T09:00Z",
    ]
    soilbench("hydrometer", "start", "S", *start)
    record = ["hydrometer", "record", "S", "30", "--temperature=25", "--json"]
    assert (
        soilbench(*record, "--blank=5", "--at=2025-01-01T09:01Z")["readings"][0][
            "corrected_reading"
        ]
        == 25
    )
    amend = [
        "--dried-residue=55",
        "--dispersant=5",
        "--zero-correction=control",
        "--uncertainty=gs=0.01",
    ]
    test = soilbench("hydrometer", "amend", "S", *amend, "--reason=dried", "--json")
    assert (test["dry_mass_g"], test["uncertainty"]["stated"]["reading_g_l"]) == (50, 1)


def test_a_calibration_queries_a_long_bulb_and_gives_examples_on_its_own_scale(bench):
    doubts = calibrate.hydrometer_facts(bench, MEASURED | {"bulb_length_cm": "27.8"})[1]
    assert "The bulb length, 27.8 cm, is outside the usual 10 to 20 cm." in doubts
    with pytest.raises(Refused, match=r"such as 1\.000=10\.5"):
        calibrate.refuse_measurement("marks", {"type": "density", "marks": "1.030 10.5"})


def test_the_stem_mark_that_is_off_the_line_is_named():
    marks = {"type": "density", "length_unit": "mm"}
    with pytest.raises(Refused, match=r"The mark 1\.000 lies off"):  # the others are 38 mm apart
        calibrate.refuse_measurement(
            "marks", marks | {"marks": "1.030=20 1.020=58 1.010=96 1.000=143"}
        )


@pytest.mark.parametrize("over", [True, False])
def test_a_paper_sheet_does_not_take_the_area_of_whichever_cylinder_is_free(bench, over):
    defaults.hydrometers(bench).put("H7", calibrate.hydrometer_facts(bench, MEASURED)[0], "AB")
    calibrate.save_cylinder(bench, {"name": "1", "marks_apart_cm": "25", "diameter_cm": ""})
    procedure, given = defaults.procedure_for(bench, "textbook", "H7")
    zero = bench.now().utc - timedelta(minutes=5)
    sheet = PaperSheet(bench, "S", procedure, given | {"dry_mass_g": Value("50")}, zero, [])
    run = sheet.store([{TIME: "1", READING: "30", TEMPERATURE: "20"}], [], over=over)
    assert (run.details["cylinder_area_cm2"], run.cylinder) == ("27.8", "" if over else "1")
