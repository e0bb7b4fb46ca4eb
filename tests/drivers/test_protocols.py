"""Lines built by hand from the layouts in each maker's manual."""

from decimal import Decimal

import pytest

from acquire.settings.instruments import read_instrument
from core.errors import Refused
from drivers.every_protocol import PROTOCOLS
from drivers.protocols import MAKES, modbus, text_balance
from drivers.units import to_base_unit

NONE = "no reading"
LINES = {
    "mt-sics": {
        "S S     100.00 g": "100.00 g stable",
        "S D    -0.6800 g": "-0.6800 g moving",
        "S S     100.0  g": "100.0 g stable",
        "S S   100.0[5] g": "100.05 g stable",
        "     N       0.3746 g   ": "0.3746 g",
        "S I": "busy",
        "S -": "underload",
        "T +": "overload",
        "EL": "syntax",
        "TA L": "syntax",
        "S S  Error 10b": "device",
        "S D 12:07.50 lb:oz": "unsupported",
        "S S     10S S     100.00 g": "garbled",
        "T S     100.00 g": NONE,
        "TA A     100.00 g": NONE,
    },
    "sbi": {
        "+    48.20 g  ": "48.20 g stable",
        "      0.00 g  ": "0.00 g stable",
        "-    48.2  g  ": "-48.2 g stable",
        "+1501.1173 mg ": "1501.1173 mg stable",
        "-   48.2[7]ozt": "-48.27 ozt stable",
        "G     -     4,20    ": "-4.20 moving",
        "+      253 pcs": "253 pcs stable",
        "PT2   +    48.20 g  ": NONE,
        "Qnt   +      253 pcs": NONE,
        "--------------------": NONE,
        "+    48.2 g  ": "garbled",
        "N1    +   123.56 g  ": "123.56 g stable",
        "T1    +    23.56 g  ": NONE,
        "Stat     Cal.Ext.   ": "busy",
        "              ": "busy",
        "Stat       High     ": "overload",
        "   Err  54    ": "device",
        "Stat     APP.ERR    ": "device",
        "      OFF     ": "device",
    },
    "ohaus": {
        "      -8.14     g ?  N": "-8.14 g moving",
        "       -8.14 g    ?": "-8.14 g moving",
        "      -8.14     g?": "-8.14 g moving",
        "-    8.145 kg   B/G": "-8.145 kg stable",
        "-  8.145 lb   ?G": "-8.145 lb moving",
        "      -8.14 g   00:01:15": "-8.14 g stable",
        "       8.14          G": "8.14 stable",
        "         12   PCS     ": "12 PCS stable",
        "N               -1.250 kg ?": "-1.250 kg moving",
        "       8.14     g    T": NONE,
        "       8.14     g   TOTAL": NONE,
        ".360 kg    G": "garbled",
        "1.640 kg    N": "garbled",
        "-  1.340 LB   ?N": "-1.340 LB moving",
        "PT               0.850 kg": NONE,
        "Err 8.4": "device",
    },
    "and": {
        "US,-0012.345 kg": "-12.345 kg moving",
        "ST;-000,1278;  g": "-0.1278 g stable",
        "US    -12.345  g": "-12.345 g moving",
        "WT      0.000  g": "0.000 g stable",
        "-   12.345 g  ": "-12.345 g stable",
        "+   12.345    ": "12.345 moving",
        "SD   -12.345 g": "-12.345 g moving",
        "-0012.345": "-12.345",
        "LAB-1,No,012,2026/01/14,12:34:56,US,-000.1278,  g": "-0.1278 g moving",
        "LAB-1;12:34:56;OL;+9999999E+19;  g": "overload",
        "+99999999": "overload",
        "OL,+999999.9  g": "overload",
        "EC,E01": "syntax",
        "ST,+0012.45  g": "garbled",
        "+00123.45  g": "garbled",
        "TIME  12:34:56": NONE,
    },
    "kern": {
        "S D     -18.40 g": "-18.40 g moving",
        "M-     18.40 kg ": "-18.40 kg stable",
        " -     18.40 ": "-18.40 moving",
        "-0018.40 G U": "-18.40 g moving",
        "-018.4/0CT  ": "-18.40 CT",
        "-0018.40 G E": "device",
        "=Overload=": "overload",
        "SI ? -    18.40 g  ": "-18.40 g moving",
        "^      0.000 kg ": "overload",
        "T S      18.40 g": NONE,
    },
    "adam": {
        "NET     -8.14 g ": "-8.14 g",
        "GS        8.14kg ": "8.14 kg",
        "-        8.14ozt": "-8.14 ozt",
        "US,NT,-    8.14 g": "-8.14 g moving",
        "SNG/W-   8.1  lb": "-8.1 lb stable",
        "Net: 123.456 g": "123.456 g",
        "Tare: 23.456 g": NONE,
        "ID No: 1234": NONE,
        "3.45 g ": "garbled",
        "ST,NT-          123.45 g ": "garbled",
        "!EK": "syntax",
        "Gross Wt   1.234 Kg": "1.234 Kg",
        "Net Wt.   -0.234 Kg": "-0.234 Kg",
        "Tare Wt    1.000 Kg": NONE,
        "Unit Wt     1.23 g": NONE,
    },
    # Dini Argeo DGT4X p. 52 and LTP p. 43; CAS CI-400 p. 103; Kern KFB p. 49.
    "indicator": {
        "ST,GS,   12.50,kg": "12.50 kg stable",
        "01US,NT,  -12.50, g": "-12.50 g moving",
        "ST,GS,     125,kg": "125 kg stable",
        "ST,GS,   12,50,kg": "12.50 kg stable",
        "ST,GS   1.000KG": "1.000 KG stable",
        "ST,NT-  1.000KG": "-1.000 KG stable",
        "ST,GS,+0012.50lb": "12.50 lb stable",
        "ST,GS,1\xe4,000013.5 kg": "13.5 kg stable",
        "US,NT,\x01\xa2,-   13.55kg": "-13.5 kg moving",  # the last 5 is its byte of relays
        "OL,GS,1\xa4,999999.9 kg": "overload",
        "UL,GS,   -9.99,kg": "underload",
        "TL,GS,   12.50,kg": "device",
        "ST,TR,+0012.50kg": NONE,
        "ST,RZ,  125000,vv": NONE,
        "ST,GS,  12 .50,kg": "garbled",
        "ERR04": "syntax",
    },
    # Shimadzu UP p. 95 and UX p. 81; CAS CBL p. 31.
    "shimadzu": {
        "-  186.65g ": "-186.65 g",
        "S   186.65g ": "186.65 g stable",
        "U-  186.65mg": "-186.65 mg moving",
        "S   186.6[5]g ": "186.65 g stable",
        "    6.001ozt": "6.001 ozt",
        "U     oL    ": "overload",
        "U-    oL    ": "underload",
        "  186.65g ": "garbled",
    },
    # Rice Lake 482 p. 37, 682 p. 110, Tracer AV p. 34.
    "rice-lake": {
        "   500.0GN ": "500.0 g stable",
        "-  12.50KNM": "-12.50 kg moving",
        "    0.00LGZ": "0.00 lb stable",
        "   12.50LBG ": "12.50 lb stable",
        "   12.50OG ": "12.50 oz stable",
        "   12.50KGI": "device",
        "  999.99KGO": "overload",
        "]]]]]]]]KGO": "underload",
        "  OVERFLKG ": "overload",
        "  12.50KN ": "garbled",
    },
    # The tables of status bits in the Mettler Toledo Wildcat manual, p. 6-5.
    "toledo": {
        ",0 001250000000": "12.50 kg stable",
        "5; 001250000100": "-1.250 kg moving",
        "+     125     0": "12.5 lb stable",
        "*0!001250000000": "1250 g stable",
        ",0(001250000000": "12.50 kg stable",
        ",4 999999000000": "overload",
        ",6 000000000000": "underload",
        ",p 001250000000": "busy",
        ")0 001250000000": "unsupported",
        ',0"001250000000': "unsupported",
        ",0 01250000000": "garbled",
        ",0 001 50000000": "garbled",
    },
    # Lutron TM-946 p. 20.
    "lutron": {
        "41010100000235": "23.5 C",
        "42021200001234": "-12.34 F",
        "41010000000023": "23 C",
        "41040100000452": NONE,
        "410101": "sensor",
        "1010100000235": "garbled",
    },
    "radwag": {
        "SUI? -    58.23 kg ": "-58.23 kg moving",
        "SU        58.23 ct ": "58.23 ct stable",
        "  -   18.32[0] g  ": "-18.320 g stable",
        "  -     18.320 g  ": "-18.320 g stable",
        "SI ^      58.23 g  ": "overload",
        "T v": "underload",
        "S E": "busy",
        "OT        58.23 g  ": NONE,
        "C1 A": NONE,
    },
    "text-balance": {
        "-  1.640 kg": "-1.640 kg",
        "   0.360 kg    G": "0.360 kg",
        "Weight: 12,5g": "12.5 g",
        "US,NT, -12.5 g": "-12.5 g moving",
        "Net Wt. -12.5 g": "-12.5 g",
        "12.5": "12.5",
        "+ ~~~~~~~~GN": "overload",
        ".360 kg    G": "garbled",
        "Tare 12.5 g": NONE,
        "12.5 g T": NONE,
        "12.5 gr": "unsupported",
        "   500.0GN ": "unsupported",
    },
    "fluke": {
        "t:  -38.834 F 14:02:11": "-38.834 F",
        "t: 25.587 C 01-14-2026 09:43:00": "25.587 C",
        "t: 25.587 \xf8C": "25.587 C",
        "t: 25,587 \xc2\xb0F": "25.587 F",
        "t: 2\xb0.587 C": "garbled",
        "max: 26.553 C": NONE,
        "FETC?": NONE,
        "t:   21.4": "garbled",
    },
    "ezo-rtd": {
        "-12.250": "-12.250",
        "-1024": "sensor",
        "-126.001": "sensor",
        "22.3": "garbled",
        "*UV": "device",
        "?S,c": NONE,
    },
    "text-thermometer": {
        "Temperature for the device 1 (index 0) is: 21.56": "21.56",
        "25.5\xf8C": "25.5 C",
        "1500,21.56": "21.56",
        "21,56": "21.56",
        "Bath: 21.5 *C": "21.5 C",
        "70.7 degrees Fahrenheit": "70.7 F",
        "Temp: 22 C": "22 C",
        "Temp C: 21.50 Temp F: 70.70": "70.70 F",
        "Humidity: 45.2 % Temp: 21.5 C": "21.5 C",
        "Temp: 22": "22",
        "Temp: -  5.5 c": "-5.5 C",
        "-  5.5": "-5.5",
        "Bath - 21.5 C": "garbled",
        "tempF=71.50": "71.50 F",
        "temp_f: 71.50": "71.50 F",
        "Fahrenheit temperature: 71.50": "71.50 F",
        "Temperature in Kelvin: 295.15": "295.15 K",
        "70.7 Fahrenheit, 21.5": "70.7 F",
        "RTD NTC: 21.5": "21.5",
        "Temperature of: 21.5": "21.5",
        "-0.0625": "-0.0625",
        "Temp: -127.00 C": "sensor",
        "-196.60": "sensor",
        "85.00": "sensor",
        "185.00 F": "sensor",
        "Error: Could not read temperature data": "sensor",
        "Found 1 devices": NONE,
        "Devices found: 1": NONE,
        "Device 0 Address: 28 FF 1C": NONE,
        "Temperature library 3.9": NONE,
        "Humidity: 45.20": NONE,
        "T: 21.5 H: 45.2": "21.5",
        "Temp: 21.5 C Dew point: 9.1 C": "21.5 C",
        "Temperature 1": NONE,
        "Ratio = 0.25265503": NONE,
        "Resistance = 108.64166259": NONE,
        "24.48 [C]40.19 [%RH]1": "24.48 C",
        "40.19 [%RH] -4.5 [C]": "-4.5 C",
        "C 21.5 F 70.7": "70.7 F",
        "Type K: 21.5 C": "21.5 C",
        "12:00:01.250 -> Temp: 21.5": "21.5",
        "1,21,56": NONE,
        "3.3,21": NONE,
        "21.5.3": NONE,
        "4.98 V": NONE,
        "Temp: nan": "sensor",
    },
}


@pytest.mark.parametrize(
    ("protocol", "line", "meaning"),
    [(name, *case) for name, cases in LINES.items() for case in cases.items()],
)
def test_frames(protocol, line, meaning):
    assert PROTOCOLS[protocol].parse(line).in_words() == meaning


@pytest.mark.parametrize(
    ("model", "request_hex", "reply_hex", "meaning"),
    [
        # The XY-MD02 examples of e-tinkers/Modbus-RTU; the other CRCs are minimalmodbus's.
        ("xy-md02", "01 04 00 01 00 01 60 0A", "01 04 02 01 07 F9 62", "26.3"),
        ("xy-md02", "01 04 00 01 00 01 60 0A", "01 04 02 FF 33 B8 D5", "-20.5"),
        ("xy-md02", "01 04 00 01 00 01 60 0A", "01 04 02 01 06 F9 62", "garbled"),
        ("xy-md02", "01 04 00 01 00 01 60 0A", "01 84 02 C2 C1", "syntax"),
        ("xy-md02-x100", "01 04 00 01 00 01 60 0A", "01 04 02 0B EA 3F 8F", "30.50"),
        ("pta8d08", "01 03 00 00 00 01 84 0A", "01 03 02 00 DB F8 1F", "21.9"),
    ],
)
def test_modbus(model, request_hex, reply_hex, meaning):
    protocol = modbus.PRESETS[model].protocol(model)
    assert protocol.poll == bytes.fromhex(request_hex)
    (reply,) = protocol.cutter().feed(b"\0" + protocol.poll + bytes.fromhex(reply_hex))
    assert protocol.parse(reply.decode("latin-1")).in_words() == meaning


def test_a_modbus_register_can_be_set():
    given = {"port": "p", "protocol": "modbus", "address": 17, "function": 3, "register": 300}
    assert read_instrument("p", given).protocol.poll[:6] == bytes([17, 3, 1, 44, 0, 1])


def test_a_users_pattern():
    parse = text_balance.with_pattern(
        r"(?:(?P<stable>OK)|..) (?P<sign>.) *(?P<value>[\d.]+)(?P<unit>\w+)"
    ).parse
    lines = ["OK -  12.50kg", "~? +  12.50kg", "OK +  1.2.5kg", "hello"]
    meanings = ["-12.50 kg stable", "12.50 kg moving", "garbled", NONE]
    assert [parse(line).in_words() for line in lines] == meanings
    for bad in ("(", r"\d+", r"(?P<value>\d+)(?P<units>g)"):
        with pytest.raises(Refused, match="pattern"):
            text_balance.with_pattern(bad)


@pytest.mark.parametrize(
    ("pattern", "line", "meaning"),
    [
        (r".*?(?P<value>[\d.]+) g", "W -  12.50 g", "garbled"),
        (r".*?(?P<value>[\d.]+).*", "12.50- g", "garbled"),
        (r".*(?P<value>[\d.]+) g", "W 123.45 g", "garbled"),
        (r".*?(?P<value>[\d.]+) g", "W 12,50 g", "garbled"),
        (r"W (?P<value>\d+).*", "W 12.50 g", "garbled"),
        (r"\d+,(?P<value>[\d.]+),\d+", "007,12.50,1", "12.50"),
        (r"(?P<value>[\d.]+) (?P<unit>\w+)", "12.50 gr", "unsupported"),
    ],
)
def test_a_pattern_never_gives_part_of_a_number(pattern, line, meaning):
    assert text_balance.with_pattern(pattern).parse(line).in_words() == meaning


@pytest.mark.parametrize(
    ("quantity", "value", "unit", "converted"),
    [
        ("mass", "50.10", "g", "50.10"),
        ("mass", "1.205", "kg", "1205"),
        ("mass", "-12.5", "mg", "-0.0125"),
        ("mass", "5", "ct", "1.0"),
        ("mass", "12", "pcs", None),
        ("mass", "12", "%", None),
        ("temperature", "68.0", "F", "20.000"),
        ("temperature", "293.15", "K", "20.00"),
        ("temperature", "107.794", "O", None),
    ],
)
def test_units(quantity, value, unit, converted):
    assert to_base_unit(quantity, value, unit) == converted


@pytest.mark.parametrize(("value", "unit"), [("1", "lb"), ("16", "oz"), ("7000", "GN")])
def test_a_pound_is_exact(value, unit):
    assert Decimal(to_base_unit("mass", value, unit)) == Decimal("453.59237")


@pytest.mark.parametrize("line", ["   500.0GN ", "-  500.0GN ", " 1234.56GNM", "     500GNZ"])
def test_no_protocol_takes_grams_net_for_grains(line):
    by_pattern = text_balance.with_pattern(r"(?P<value>[- \d.]+)(?P<unit>\w\w).?")
    for protocol in [*PROTOCOLS.values(), by_pattern]:
        unit = protocol.parse(line).unit or ""
        assert to_base_unit("mass", "1", unit) in (None, "1"), protocol.name


@pytest.mark.parametrize("checksum", [b"", b"\x02", b"\r", b"\x11", b"7", b","])
def test_any_checksum_leaves_toledo_frames_whole(checksum):
    cutter = PROTOCOLS["toledo"].cutter()
    assert cutter.feed((b"\x02,0 001250000000\r" + checksum) * 2) == [b",0 001250000000"] * 2
    assert not cutter.holding


def test_every_protocol_has_the_name_of_its_make():
    assert list(MAKES) == list(PROTOCOLS)
