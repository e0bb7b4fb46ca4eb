"""The settings that the screens can change. Each is checked as the file's own would be."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from acquire.settings import Settings
from acquire.settings.report import paper_named
from acquire.settings.standards import NOT_CHOSEN, STANDARDS
from core.hydrometer.hours import WorkingHours
from core.text import typed

NONE = "none"
_STANDARDS = {
    "astm": "ASTM: D7928, ASTM sieves, the cup, USCS classes",
    "aashto": "AASHTO: T 88, ASTM sieves, the cup, AASHTO groups",
    "bs-iso": "BS and ISO: BS 1377, BS sieves, the cone, BS classes",
    "is": "India: IS 2720, IS sieves, the cup, USCS classes",
    "teaching": "Teaching: the textbook's methods, USCS classes",
    NONE: "No choice: the textbook's methods, USCS classes",
}


@dataclass(frozen=True)
class Editable:
    label: str
    guide: str
    text: Callable[[Settings], str]
    change: Callable[[Settings, str], None]
    """Writes the file first, so that a failure changes nothing."""
    choices: Mapping[str, str] = field(default_factory=dict)


def _set_standards(settings: Settings, name: str) -> None:
    chosen, before = STANDARDS.get(name, NOT_CHOSEN), settings.standards
    if chosen is before:
        return
    method = chosen.hydrometer_method
    settings.save(
        {"laboratory": {"standards": chosen.name or None}, "hydrometer": {"method": method}}
    )
    settings.laboratory = replace(settings.laboratory, standards=chosen.name)
    settings.hydrometer.method = method
    if settings.report.fractions == before.fractions:  # or else they were chosen in the file
        settings.report = replace(settings.report, fractions=chosen.fractions)


def set_laboratory_name(settings: Settings, text: str) -> None:
    name = typed.label(text, "The name")
    settings.save({"report": {"laboratory": name or None}})
    settings.report = replace(settings.report, laboratory=name)


def _set_address(settings: Settings, text: str) -> None:
    address = typed.label(text, "The address")
    settings.save({"report": {"address": address or None}})
    settings.report = replace(settings.report, address=address)


def _set_paper(settings: Settings, text: str) -> None:
    settings.save({"report": {"paper": (paper := paper_named(text))}})
    settings.report = replace(settings.report, paper=paper)


def _set_operators(settings: Settings, text: str) -> None:
    names = (typed.label(each, "An operator") for each in text.replace(";", ",").split(","))
    operators = tuple(dict.fromkeys(filter(None, names)))
    settings.save({"laboratory": {"operators": list(operators) or None}})
    settings.laboratory = replace(settings.laboratory, operators=operators)
    if len(operators) == 1 and not settings.operator:
        _set_operator(settings, operators[0])


def _set_operator(settings: Settings, text: str) -> None:
    settings.save({"operator": (name := typed.label(text, "The operator"))})
    settings.operator = name


def _set_hours(settings: Settings, text: str) -> None:
    hours = WorkingHours.parse(text)
    settings.save({"hydrometer": {"working_hours": text}})
    settings.hydrometer.working_hours = hours


def _set_hands_free(settings: Settings, text: str) -> None:
    settings.save({"weighing": {"hands_free": text == "hands-free"}})
    settings.weighing = replace(settings.weighing, hands_free=text == "hands-free")


def _set_theme(settings: Settings, text: str) -> None:
    settings.save({"laboratory": {"theme": text}})
    settings.laboratory = replace(settings.laboratory, theme=text)


EDITABLE = {
    "standards": Editable(
        "Standards",
        "They set what a new test begins with, and which class comes first. You can still choose "
        "any method for one test. No stored result changes.",
        lambda settings: settings.laboratory.standards or NONE,
        _set_standards,
        _STANDARDS,
    ),
    "name": Editable(
        "Laboratory's name",
        "It stands at the head of each report.",
        lambda settings: settings.report.laboratory,
        set_laboratory_name,
    ),
    "address": Editable(
        "Address",
        "It stands under the laboratory's name in each report.",
        lambda settings: settings.report.address,
        _set_address,
    ),
    "operators": Editable(
        "Operators",
        "The people who work here, with commas between their names. Forms then offer these names.",
        lambda settings: ", ".join(settings.laboratory.operators),
        _set_operators,
    ),
    "operator": Editable(
        "At the bench now",
        "This name is stored with every value from now on. Change it when someone takes over.",
        lambda settings: settings.operator,
        _set_operator,
    ),
    "hours": Editable(
        "Working hours",
        "Such as Mon-Fri 08:00-17:00. You are warned if a reading would fall outside them.",
        lambda settings: settings.hydrometer.working_hours.words,
        _set_hours,
    ),
    "weighing": Editable(
        "Weighing",
        "How a mass is taken from the balance.",
        lambda settings: "hands-free" if settings.weighing.hands_free else "with Enter",
        _set_hands_free,
        {
            "hands-free": "A new load is stored with a beep, once it has settled",
            "with Enter": "A load is stored only when you press Enter, Space or PRINT",
        },
    ),
    "paper": Editable(
        "Paper",
        "The size of a report's pages.",
        lambda settings: settings.report.paper,
        _set_paper,
        {"a4": "210 by 297 mm", "letter": "8.5 by 11 inches"},
    ),
    "theme": Editable(
        "Colours",
        "Light is easier to read in a bright room.",
        lambda settings: settings.laboratory.theme or "dark",
        _set_theme,
        {"dark": "Light letters on a dark ground", "light": "Dark letters on a light ground"},
    ),
}
