"""A number typed on a sheet that waits for a second Enter before it is stored."""

import re

from acquire.bench.question import AskedAt
from acquire.bench.weighing import mistyped_mass
from acquire.bench.weighing.cursor import SheetCursor
from core.worksheets import oven

# No stem is read to hundredths, apart from quarters and the densities near 1.
_ONLY_A_MASS = re.compile(r"(?![01][.,])[0-9]+[.,](?![27]5$)[0-9]{2,}")


class HeldNumber:
    def __init__(self, cursor: SheetCursor) -> None:
        self._cursor = cursor
        self._text = ""
        self._place: tuple[str, ...] = ()
        self._words, self._mistyped = "", False
        self._asked: AskedAt | None = None
        """When it was said to look mistyped, or to be out of step."""

    def drop(self) -> str:
        """Returns the number, if there was one."""
        text, self._text, self._asked = self._text, "", None
        return text

    def query(self, text: str, calling_cylinder: str) -> str:
        """Hold it and say why, or return nothing if it may be stored.

        It may be mistyped, or meant for a cylinder, or for the step after one that was not stored.
        """
        cursor = self._cursor
        current, step = cursor.current, cursor.step
        assert current and step
        place, asked = (current.id, *step.place), self._asked
        held = self.drop() * (self._place == place)
        a_mass = cursor.wanted and not oven.find_tin(cursor.sheets.values(), text)
        question = mistyped_mass.question_about(current, step, text) if a_mass else ""
        if held == text:
            if not asked or asked.could_be_read:
                return ""
            self._text, self._asked = text, asked  # an Enter that was typed ahead saw nothing
            return self._words
        lost = held and not (self._mistyped and mistyped_mass.has_the_same_digits(held, text))
        calling_cylinder *= not _ONLY_A_MASS.fullmatch(text)
        if not (lost or question or calling_cylinder):
            return ""
        self._text, self._place = text, place
        self._asked = AskedAt(cursor.bench.clock) if question or lost else None
        self._mistyped = bool(question)
        calling = f"Cylinder {calling_cylinder} is calling: for its reading, press F2."
        words = [f"{held} was not stored." * bool(lost), question, calling * bool(calling_cylinder)]
        words.append(f"If {text} belongs on this line, press Enter again.")
        self._words = " ".join(filter(None, words))
        return self._words
