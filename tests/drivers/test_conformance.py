"""What every protocol must do, against the simulator of each of its models."""

import random
from decimal import Decimal
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from core.errors import Refused
from drivers.every_protocol import MODELS, PROTOCOLS
from drivers.protocols import protocol_named
from drivers.units import to_base_unit
from simulators.dialects import BALANCES, THERMOMETERS
from tests.drivers.rig import EVERY_MODEL, Far, Rig, presses, taken, troubles


def over(models):
    return pytest.mark.parametrize("which", models, ids=lambda which: "-".join(which).strip("-"))


def having(command):
    return [which for which in BALANCES if getattr(protocol_named(*which), command)]


def grams(value):
    """The simulated pan trembles by a count."""
    return approx(value, abs=0.011)


def test_every_model_has_a_simulator():
    assert {(each.name, each.model) for make in MODELS.values() for each in make} == {*EVERY_MODEL}


@over(EVERY_MODEL)
@pytest.mark.parametrize("value", [23.4, -12.5, 0.1, 104.6])
def test_it_reads_the_value(which, value):
    assert float(Rig(*which, value).settled().value) == grams(value)


@over([which for which in EVERY_MODEL if protocol_named(*which).identify])
def test_it_identifies(which):
    rig = Rig(*which, 20)
    rig.settled()
    assert any(word in rig.talk.identity for word in ("SIM", "RTD,2.11", "SR 1.21"))


@over(BALANCES)
def test_a_swinging_pan_is_not_taken(which):
    rig = Rig(*which, 10)
    rig.settled()
    rig.pan.put(2000)
    assert float(rig.settled().value) == grams(2000)


@over(having("poll_stable"))
@pytest.mark.parametrize("instead", [b"", b"XX\r\n"], ids=["unanswered", "unknown"])
def test_the_stable_value_is_asked_for_when_the_immediate_one_fails(which, instead):
    rig = Rig(*which, 10)
    poll, hear = rig.connection.protocol.poll, rig.dialect.hear
    rig.dialect.hear = lambda data: hear(instead if data == poll else data)
    rig.pan.put(2000)
    assert float(rig.settled().value) == grams(2000)


@over(having("poll_stable"))
def test_the_live_value_never_waits_for_the_pan(which):
    rig = Rig(*which, 10)
    rig.run(2)
    for load_g in range(100, 2100, 100):
        rig.pan.put(load_g)
        assert rig.run(0.5)


@over(BALANCES)
@pytest.mark.parametrize("load_g", [9000, -900])
def test_out_of_range_is_no_reading(which, load_g):
    assert Rig(*which, load_g).settled(6) is None


@pytest.mark.parametrize(
    ("which", "command"), [(which, name) for name in ("tare", "zero") for which in having(name)]
)
def test_tare_and_zero(which, command):
    rig = Rig(*which, 31.2)
    rig.settled()
    protocol = rig.connection.protocol
    assert rig.order(getattr(protocol, command)) == protocol.confirms
    rig.pan.put(50)
    assert float(rig.settled().value) == grams(18.8)
    assert rig.dialect.upsets == []


@over(having("confirms"))
def test_a_refused_tare_says_why(which):
    rig = Rig(*which, 9000)
    with pytest.raises(Refused, match="overloaded"):
        rig.order(rig.connection.protocol.tare)


@over(having("stream_on"))
def test_a_stream_is_started_once_and_is_no_press_of_print(which):
    rig = Rig(*which, 7.5, mode="stream")
    news = rig.run(10)
    protocol = rig.connection.protocol
    assert (rig.heard.count(protocol.stream_on), presses(news)) == (1, [])
    assert float(taken(news)[-1].value) == grams(7.5)
    rig.step(protocol.stream_off, 1)
    assert not rig.dialect.streaming


@over(BALANCES)
@pytest.mark.parametrize("mode", ["ask", "listen"])
def test_each_press_of_print_gives_its_net_mass_once(which, mode):
    rig = Rig(*which, 20, mode=mode)
    rig.dialect.streaming = False
    rig.pan.tare()
    for wait_s, load_g in enumerate([70, 70, 15, 432.1]):
        rig.pan.put(load_g)
        assert presses(rig.run(5 + wait_s / 16)) == []
        rig.dialect.press_print()
        assert presses(rig.run(2)) == [grams(load_g - 20)]
    assert mode == "ask" or rig.heard == b""


@over(BALANCES)
@pytest.mark.parametrize("mode", ["ask", "listen"])
@pytest.mark.parametrize("every_s", [0.1, 0.25, 0.5, 1])
def test_a_balance_set_to_continuous_presses_nothing(which, mode, every_s):
    rig = Rig(*which, 20, mode=mode)
    rig.dialect.streaming, rig.line.speaks_every_s = True, every_s
    news = rig.run(5)
    rig.pan.put(60)
    assert presses(news + rig.run(8)) == []


@over(THERMOMETERS)
def test_an_open_probe_is_no_reading(which):
    rig = Rig(*which, 20)
    rig.probe.connected = False
    assert rig.settled(6) is None


def frames(protocol, chunks):
    cutter = protocol.cutter()
    return [protocol.parse(line.decode("latin-1")) for data in chunks for line in cutter.feed(data)]


def recording(which):
    far, protocol = Far(*which, -21.5), protocol_named(*which)
    far.line.fault, far.line.share = "echo", 0.5
    far.dialect.streaming = which != ("ezo-rtd", "")
    return b"".join(far.step(protocol.poll, 1) for _ in range(4))


@over(EVERY_MODEL)
@settings(max_examples=30)
@given(cuts=st.lists(st.integers(0, 400)), noise=st.binary(max_size=20))
def test_any_chunks_give_the_same_readings(which, cuts, noise):
    protocol, stream = protocol_named(*which), recording(which) + noise + recording(which)
    edges = [0, *sorted(cuts), None]
    whole = frames(protocol, [stream])
    assert any(frame.value for frame in whole)
    assert frames(protocol, [stream[a:b] for a, b in pairwise(edges)]) == whole


@over(EVERY_MODEL)
def test_arbitrary_bytes_never_raise(which):
    dice, rig, sample = random.Random(1), Rig(*which, 20), recording(which)
    for _ in range(1500):
        mutant = bytearray(sample[: dice.randrange(1, 90)])
        for _ in range(dice.randrange(4)):
            mutant[dice.randrange(len(mutant))] = dice.choice(b" .,-+[]/?09\r\0\xb2")
        for data in (dice.randbytes(dice.randrange(1, 40)) + b"\n", bytes(mutant) + b"\n"):
            assert all(Decimal(each.value).is_finite() for each in taken(rig.run(0.07, data)))


@pytest.mark.parametrize("name", PROTOCOLS)
@given(line=st.text(st.characters(max_codepoint=255)) | st.text(" .,+-[]/?0189SGNgk"))
def test_any_line_parses_to_a_number_or_to_none(name, line):
    frame = PROTOCOLS[name].parse(line)
    assert frame.value is None or (Decimal(frame.value).is_finite() and not frame.error)


@over(BALANCES)
@pytest.mark.parametrize("load_g", [1234.56, -123.45])
def test_a_line_that_lost_its_front_or_its_end_never_parses_to_another_mass(which, load_g):
    far, protocol = Far(*which, load_g), protocol_named(*which)
    line = next(
        each.decode()
        for each in protocol.cutter().feed(far.dialect.weight(far.pan.display()))
        if protocol.parse(each.decode()).value
    )
    pieces = [line[:at] + rest for at in range(1, len(line)) for rest in ("", line)]
    if which[0] not in ("text-balance", "ohaus", "adam"):  # these have no fixed front to miss
        pieces += [line[at:] for at in range(1, len(line))]
    for frame in map(protocol.parse, pieces):
        if mass := frame.value and to_base_unit("mass", frame.value, frame.unit or ""):
            assert float(mass) == grams(load_g), frame


def test_ten_thousand_weighings_on_a_bad_line_give_no_wrong_mass():
    dice, weighed, missed = random.Random(3), 0, 0
    for seed, which in enumerate(BALANCES):
        rig = Rig(*which, seed=seed)
        rig.step_s = 0.125
        for _ in range(600):
            rig.line.fault = dice.choice(["", "late", "silence", "cut", "cut", "dribble"])
            rig.line.share = dice.choice([0.1, 0.3])
            rig.run(dice.choice([0, 0.25]))
            load_g = dice.randrange(-15000, 400000) / 100
            rig.pan.put(load_g)
            if dice.random() < 0.1:  # unplugged, and back in the middle of a line
                rig.step(b"", dice.random())
                rig.replug()
                rig.run(0.125, rig.dialect.weight(rig.pan.display())[dice.randrange(9) :])
            if mass := rig.settled(12):
                assert float(mass.value) == approx(load_g, abs=0.021), (which, mass)
            weighed, missed = weighed + bool(mass), missed + (not mass)
    print(f"{weighed} weighed, {missed} timed out")
    assert weighed >= 10_000


@over(EVERY_MODEL)
def test_it_recovers_from_a_long_silence(which):
    rig = Rig(*which, 20)
    rig.settled()
    rig.line.fault = "silence"
    rig.run(0.5)
    assert rig.settled(60) is None
    rig.line.fault = ""
    assert float(rig.settled(8).value) == grams(20)
    assert troubles(rig.run(3)) == {}
