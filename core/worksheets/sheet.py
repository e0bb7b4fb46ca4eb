"""The values that stand on a worksheet, whether from the record or from a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import cached_property

from core.errors import Refused

Place = tuple[str, str]
"""A name and a slot. A value taken again, as a portion or a drying, has the slot `0.425+2`."""

SKIPPED = "skipped"
"""The value of a step that was passed over."""


class Impossible(Refused):
    """A value that cannot be right beside the others."""

    def __init__(self, place: Place, why: str) -> None:
        super().__init__(why)
        self.place = place


@dataclass(frozen=True)
class Sheet:
    values: Mapping[Place, str]
    limits: Mapping[str, float]
    times: Mapping[Place, datetime] = field(default_factory=dict)
    """When an instrument gave a value. What is typed may have been copied from paper later."""
    typed_at: Mapping[Place, datetime] = field(default_factory=dict)
    """When a value was typed, and so the latest that it can have been weighed."""

    def text(self, name: str, slot: str = "") -> str:
        """Empty if it is missing or skipped."""
        value = self.values.get((name, slot), "")
        return "" if value == SKIPPED else value

    def number(self, name: str, slot: str = "") -> Decimal | None:
        text = self.text(name, slot)
        return Decimal(text) if text else None

    def skipped(self, name: str, slot: str = "") -> bool:
        return self.values.get((name, slot)) == SKIPPED

    def limit(self, name: str) -> Decimal:
        return Decimal(str(self.limits[name]))

    def mass(self, name: str, slot: str, what: str) -> Decimal | None:
        mass_g = self.number(name, slot)
        if mass_g is not None and mass_g < 0:
            raise Impossible((name, slot), f"{what} cannot be negative ({mass_g} g).")
        return mass_g

    def within(
        self, name: str, slot: str, what: str, low: float, high: float, *, unit: str = ""
    ) -> float | None:
        """A number, which is impossible outside this range."""
        text = self.text(name, slot)
        if text and not low <= float(text) <= high:
            unit = f" {unit}".rstrip()
            why = f"{what}, {text}{unit}, is impossible. It must be from {low:g} to {high:g}{unit}."
            raise Impossible((name, slot), why)
        return float(text) if text else None

    def gain(self, lighter: Place, heavier: Place, what: str) -> float | None:
        """The mass of `what`, which is the difference of two weighings and must be something."""
        less_g, more_g = self.mass(*lighter, "A mass"), self.mass(*heavier, "A mass")
        if less_g is None or more_g is None:
            return None
        if more_g <= less_g:
            raise Impossible(heavier, f"That leaves no {what}: {more_g} g is not above {less_g} g.")
        return float(more_g - less_g)

    @cached_property
    def _turns(self) -> dict[Place, list[int]]:
        turns: dict[Place, list[int]] = {}
        for name, slot in self.values:
            first, _, turn = slot.partition("+")
            turns.setdefault((name, first), []).append(int(turn or 1))
        return turns

    def series(self, name: str, slot: str) -> list[str]:
        """The slot itself, filled or not, and then the slots of its further values."""
        later = sorted(turn for turn in self._turns.get((name, slot), []) if turn > 1)
        return [slot, *(f"{slot}+{turn}" for turn in later)]

    def further(self, name: str, slot: str) -> str:
        """The slot for one more of a series."""
        return f"{slot}+{max(self._turns.get((name, slot), [1])) + 1}"

    def trials(self, planned: int = 0) -> list[str]:
        """The slots of numbered trials: those planned, and any begun beyond them."""
        begun = {int(slot) for _, slot in self._turns if slot.isdecimal()}
        return [str(number) for number in sorted(begun | set(range(1, planned + 1)))]

    def next_trial(self, planned: int = 0) -> str:
        """The slot for one more trial."""
        return str(max(map(int, self.trials(planned)), default=0) + 1)
