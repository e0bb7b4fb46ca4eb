"""The faults that serial instruments show in the field, and what each must lead to."""

import errno
import tracemalloc
from contextlib import closing

import pytest
import serial
from pytest import approx

from drivers import adapters
from drivers.adapters import Adapter
from drivers.connection import Connection
from drivers.every_protocol import PROTOCOLS
from drivers.link import Link
from drivers.port import Port
from drivers.port_errors import PortError
from simulators.dialects.mt_sics import MtSics
from simulators.pan import Pan
from simulators.server import LoopbackWire, PtyWire, Server
from tests.drivers.rig import Rig, presses, taken, troubles
from tests.support import wait_until

OLD = b"S S      11.11 g\r\n"


def values(news):
    return {round(float(each.value), 1) for each in taken(news)}


def test_lines_that_waited_in_the_adapter_are_not_taken():
    assert values(Rig("mt-sics", value=50).run(3, OLD * 5)) == {50}


def test_lines_that_waited_while_the_computer_slept_are_not_taken():
    rig = Rig("mt-sics", value=50, mode="listen")
    rig.run(1)
    rig.step(b"", 600)
    assert taken(rig.run(3, OLD * 5)) == []


def test_a_stream_that_was_held_up_is_not_taken_for_new():
    rig = Rig("kern", "ew", 50)
    rig.run(3)
    rig.line.fault = "late"
    rig.run(2.5)
    rig.pan.put(70)
    rig.line.fault = ""
    assert float(rig.settled().value) == approx(70, abs=0.011)


def test_late_replies_are_neither_readings_nor_presses():
    rig = Rig("mt-sics", value=50)
    rig.run(2)
    rig.line.fault = "late"
    news = rig.run(30)
    assert (taken(news), "late" in troubles(news)) == ([], True)
    rig.line.fault = ""
    rig.pan.put(70)
    news = rig.run(8)
    assert (values(news), presses(news)) == ({70}, [])


def test_a_line_that_lost_a_digit_is_not_taken():
    rig = Rig("mt-sics", value=111.11)
    rig.run(4)
    assert values(rig.run(3, OLD)) == {111.1}


def test_half_a_line_is_never_finished_by_a_timeout():
    rig = Rig("text-thermometer", value=20)
    rig.line.fault = "silence"
    rig.run(1)
    assert taken(rig.run(5, b"Temp: 2") + rig.run(1, b"1.5 C\r\n")) == []


def test_a_temperature_that_lost_a_digit_is_not_taken_but_a_real_jump_is():
    rig = Rig("text-thermometer", value=21.5)
    rig.run(2)
    assert values(rig.run(2, b"1.5\r\n")) == {21.5}
    rig.probe.temperature_c = 60
    assert values(rig.run(1.5)) == {60}


@pytest.mark.parametrize(
    ("which", "fault"),
    [
        (("radwag",), "dribble"),
        (("and",), "control"),
        (("text-thermometer",), "restart"),
        (("fluke", "1502"), "restart"),
        (("modbus", "xy-md02"), "echo"),
    ],
)
def test_faults_that_are_ridden_out(which, fault):
    rig = Rig(*which, value=-0.1)
    rig.line.fault = fault
    assert values(rig.run(12)) == {-0.1}


def test_a_control_byte_in_place_of_a_digit_spoils_the_line():
    protocol = PROTOCOLS["mt-sics"]
    (line,) = protocol.cutter().feed(b"S S     1\x003.45 g\r\n")
    assert protocol.parse(line.decode()).error == "garbled"


@pytest.mark.parametrize("which", [("and",), ("kern", "ew"), ("ezo-rtd",)])
@pytest.mark.parametrize(
    ("fault", "advice"),
    [("7e1", "framing to 7E1"), ("7o1", "framing to 7O1"), ("baud", "baud rate is wrong, or the")],
)
def test_wrong_line_settings_are_named(which, fault, advice):
    rig = Rig(*which, value=50)
    rig.line.fault = fault
    news = rig.run(8)
    assert taken(news) == []
    assert advice in troubles(news)["garbled"]


def test_silence_says_whether_the_name_was_answered():
    rig = Rig("and", value=50)
    rig.dialect.standby = True
    assert "standby" in troubles(rig.run(6))["silent"]
    rig.line.fault = "silence"
    assert "no reply" in troubles(rig.run(8))["silent"]


def test_rejection_is_shown_and_retried_only_now_and_then():
    rig = Rig("ohaus", "current", 50)
    rig.line.fault = "reject"
    assert "another protocol" in troubles(rig.run(20))["syntax"]
    assert rig.heard.count(b"IP") <= 7


def test_endless_bytes_take_bounded_memory():
    rig = Rig("text-balance", value=50)
    rig.line.fault = "flood"
    tracemalloc.start()
    for _ in range(300):
        assert taken(rig.run(0.25, b"8" * 10_000)) == []
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 300_000  # a tenth of what was sent
    rig.line.fault = ""
    assert values(rig.run(3)) == {50}


def test_pieces_are_refused_as_a_mass():
    rig = Rig("and", mode="listen")
    rig.run(1)
    news = rig.run(3, b"QT,+00012345 PC\r\n")
    assert (taken(news), troubles(news)) == (
        [],
        {"unsupported": "shows 'PC', which is no mass: set it to g"},
    )


def test_a_printout_whose_net_line_is_lost_gives_nothing():
    rig = Rig("sbi", "current", mode="listen")
    rig.run(5)
    assert taken(rig.run(3, b"G#    +    70.00 g  \r\nT     +    20.00 g  \r\n")) == []


@pytest.mark.parametrize("scale", "cfk")
def test_the_ezo_is_asked_for_its_scale(scale):
    rig = Rig("ezo-rtd", value=21.5)
    rig.dialect.scale = scale
    assert values(rig.run(5)) == {21.5}


def test_the_ezo_gives_its_scale_though_its_first_command_is_spoilt():
    rig = Rig("ezo-rtd", value=21.5)
    rig.dialect.scale = "f"
    rig.dialect.hear(b"\xff")
    assert values(rig.run(5)) == {21.5}


def test_an_unplugged_link_comes_back(clock):
    wire = LoopbackWire()
    with (
        Server(MtSics(Pan(clock, 50)), wire),
        Link(Connection("fine", wire.port, PROTOCOLS["mt-sics"]), clock) as link,
    ):
        link.next_settled(20)
        wire.plugged_in = False
        wait_until(lambda: link.status().state == "unplugged")
        wire.plugged_in = True
        wait_until(lambda: link.status().state == "stable")


def test_an_adapter_is_followed_to_its_new_name(clock, monkeypatch):
    usb = "0403:6001:A1"
    with (
        Server(MtSics(Pan(clock, 11)), PtyWire()) as other,
        Server(MtSics(Pan(clock, 50)), PtyWire()) as ours,
    ):
        plugged = [Adapter(other.port, usb="0403:6001:B2")]
        monkeypatch.setattr(adapters, "adapters", lambda: plugged)
        with Link(Connection("fine", other.port, PROTOCOLS["mt-sics"], usb=usb), clock) as link:
            wait_until(lambda: "is not there" in link.status().detail)
            plugged.append(Adapter(ours.port, usb=usb))
            wait_until(lambda: link.status().state == "stable")
            mass = link.next_settled(20)
    assert float(mass.value) == approx(50, abs=0.011)
    assert ours.port in mass.source.instrument


@pytest.mark.needs_pty
def test_a_busy_port_names_its_likely_holder_and_a_pty_needs_no_parity():
    with closing(PtyWire()) as wire:
        connection = Connection("p", wire.port, PROTOCOLS["and"])
        for _ in range(2):
            with closing(Port(connection)), pytest.raises(PortError, match=r"in use.*ModemManager"):
                Port(connection)


@pytest.mark.parametrize(
    ("error", "advice"),
    [
        (Exception(errno.EINVAL, "as termios.error has it"), "cannot do this baud rate or parity"),
        (serial.SerialException(errno.EACCES, "could not open port"), "dialout"),
        (serial.SerialException("could not open port 'COM3': PermissionError(13)"), "in use"),
    ],
)
def test_a_port_that_will_not_open_is_explained(monkeypatch, error, advice):
    def refuse(*_, **__):
        raise error

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    with pytest.raises(PortError, match=advice):
        Port(Connection("p", "none", PROTOCOLS["and"]))


def listening(protocol, model):
    rig = Rig(protocol, model, mode="listen")
    rig.dialect.streaming = False
    rig.run(5)
    return rig


def press(rig, printout):
    return presses(rig.run(5, printout)), rig.talk.take_refusal(rig.now_s)


@pytest.mark.parametrize(
    ("protocol", "model", "whole", "damaged", "why"),
    [
        ("ohaus", "current", b"      12.50 g  ", b"      7.25 g  ", "lost"),  # its minus sign
        ("ohaus", "current", b"      12.50 g    N", b"       7.25 g    ", "lost"),  # its T
        ("adam", "highland", b"NET     12.50 g ", b"NET     1112.50 g ", "lost"),
        ("adam", "pgl", b"Net: 12.50 g", b"Net: 725 g", "lost"),
        ("adam", "cpwplus", b"SNG/W+ 0.0125  kg", b"SNG/W+ 0.0072  g", "lost"),
        ("text-balance", "", b"Weight: 12.50 g", b"7.25 g", "lost"),
        ("sbi", "current", b"N     +    12.50 g  ", b"G#    +    32.50 g  ", "lost"),
        ("adam", "highland", b"+    12.50 g", b"     7.25 g", "lost"),
        ("text-balance", "", b"NET    12.50 g", b"     7.25 g", "lost"),  # its T
        ("text-balance", "", b"12.50 g", b"G 19.75 g\r\n7.25 g", "lost"),
        ("ohaus", "current", b"      12.50 g  ", b"       7.25 g ?", "still moving"),
    ],
)
def test_a_doubtful_press_is_refused_with_its_reason(protocol, model, whole, damaged, why):
    rig = listening(protocol, model)
    assert press(rig, whole + b"\r\n") == ([12.5], "")
    masses, refusal = press(rig, damaged + b"\r\n")
    assert (masses, why in refusal) == ([], True)
    assert press(rig, whole + b"\r\n") == ([12.5], "")


def test_a_new_layout_is_taken_at_its_second_press_and_a_refusal_does_not_blunt_the_guard():
    rig = listening("ohaus", "current")
    lines = [b"      12.50 g  ", b"Err 8.3", b"      7.25 g  ", b"    0.008 kg ", b"    0.008 kg "]
    assert [press(rig, line + b"\r\n")[0] for line in lines] == [[12.5], [], [], [], [8]]


@pytest.mark.parametrize(
    ("protocol", "model", "lines"),
    [
        ("adam", "pgl", [b"Net: 123.45 g", b"Net: -7.25 g", b"Net: 1234.50 g"]),
        ("adam", "highland", [b"GROSS   123.45 g ", b"NET      -7.25 g ", b"NET    1234.50 g "]),
        ("ohaus", "current", [b"   123.45 g  N", b"-    7.25 g   ", b"  1234.50 g  N"]),
    ],
)
def test_a_change_of_sign_size_or_tare_is_no_damage(protocol, model, lines):
    rig = listening(protocol, model)
    assert [press(rig, line + b"\r\n")[0] for line in lines] == [[123.45], [-7.25], [1234.5]]


def test_a_printout_that_stops_in_its_tare_line_does_not_give_its_gross():
    masses, refusal = press(listening("sbi", "current"), b"G#    +    70.00 g  \r\nT     +   ")
    assert (masses, "lost" in refusal) == ([], True)


@pytest.mark.parametrize("every_s", [0.1, 0.5, 1])
def test_a_stream_is_not_a_refused_press(every_s):
    rig = Rig("ohaus", "current", 20, mode="listen")
    rig.line.speaks_every_s = every_s
    for step in range(150):
        rig.dialect.streaming = step < 100
        rig.run(0.125)
        assert rig.talk.take_refusal(rig.now_s) == ""


def confirmed(rig, printout):
    (printed,) = [each for each in taken(rig.run(5, printout + b"\r\n")) if each.printed]
    return not printed.verdict.note.endswith("not confirmed by a second line")


def test_a_printed_mass_that_nothing_bears_out_says_so():
    rig = listening("adam", "highland")
    lines = [b"GROSS    12.50 g ", b"GROSS   130.25 g ", b"NET       7.25 g ", b"NET    7.25 kg"]
    assert [confirmed(rig, line) for line in lines[:2]] == [False, True]
    assert confirmed(rig, b"NET      7.25 g ") is False  # a new label, and a column short
    assert press(rig, lines[3] + b"\r\n")[0] == []
    assert confirmed(rig, lines[3]) is True  # pressed again, as the refusal asks


def test_a_poll_bears_out_the_first_printed_mass():
    rig = Rig("mt-sics", value=50)
    rig.run(5)
    rig.dialect.press_print()
    assert confirmed(rig, b"")


def test_a_printout_that_repeats_its_net_line_is_one_mass():
    lines = [b"    11.11 kg     NET", b"    12.34 kg     G", b"", b"     1.23 kg     T", b""]
    printout = b"\r\n".join(lines).replace(b"\r\n\r\n", b"\r\n%s\r\n")  # Ranger 3000, p. 7
    assert press(listening("ohaus", "current"), printout % lines[0]) == ([11110], "")
    assert press(listening("ohaus", "current"), printout % b"    11.51 kg     NET")[0] == []


@pytest.mark.parametrize("mode", ["ask", "listen"])
@pytest.mark.parametrize(
    ("line", "advice"),
    [
        (b"\x02   12.50KN \r\n", "'12.50KN', which mt-sics cannot read. Set its protocol to rice"),
        (b"\x02,0 001250000000\r", "Set its protocol to toledo"),
        (b"ST,+00123.45  g\r\n", "Set its protocol to and"),
        (b"#07|M=12.5|ok\r\n", "point at the number"),
    ],
)
def test_lines_that_are_not_understood_are_shown_with_who_reads_them(mode, line, advice):
    rig = Rig("mt-sics", mode=mode)
    rig.line.fault = "silence"
    rig.run(1)
    news = rig.run(8, line)
    assert advice in news[-1].advice
    rig.line.fault, rig.dialect.streaming = "", True
    assert troubles(rig.run(12)[-3:]) == {}


def test_the_heading_of_a_printout_is_no_line_that_is_not_understood():
    rig = listening("sbi", "current")
    rig.dialect.press_print()
    assert troubles(rig.run(5) + rig.run(5, b"14.01.2026    09:43\r\n")) == {}
