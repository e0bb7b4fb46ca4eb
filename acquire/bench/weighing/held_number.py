"""A number typed on a sheet that waits for a second Enter before it is stored."""

from acquire.bench.question import AskedAt
from acquire.bench.weighing import mistyped_mass
from acquire.bench.weighing.cursor import SheetCursor
from core.worksheets import oven


class HeldNumber:
    def __init__(self, cursor: SheetCursor) -> None:
        self._cursor = cursor
        self._text = ""
        self._place: tuple[str, ...] = ()
        self._questioned: AskedAt | None = None
        """When it was said to look mistyped."""

    def drop(self) -> str:
        """Returns the number, if there was one."""
        text, self._text, self._questioned = self._text, "", None
        return text

    def query(self, text: str, calling_cylinder: str) -> str:
        """Hold it and say why, or return nothing if it may be stored.

        It may be mistyped, or meant for a cylinder, or for the step after one that was not stored.
        """
        cursor = self._cursor
        current, step = cursor.current, cursor.step
        assert current and step
        place, questioned = (current.id, *step.place), self._questioned
        held = self.drop() * (self._place == place)
        a_mass = cursor.wanted and not oven.find_tin(cursor.sheets.values(), text)
        question = mistyped_mass.question_about(current, step, text) if a_mass else ""
        # An Enter that was typed ahead has not seen the question.
        if held == text and not (question and questioned and not questioned.could_be_read):
            return ""
        lost = held and not (questioned and mistyped_mass.has_the_same_digits(held, text))
        if not (lost or question or calling_cylinder):
            return ""
        self._text, self._place = text, place
        self._questioned = AskedAt(cursor.bench.clock) if question else None
        if held == text:
            self._questioned = questioned
        calling = f"Cylinder {calling_cylinder} is calling: for its reading, press F2."
        words = [f"{held} was not stored." * bool(lost), question, calling * bool(calling_cylinder)]
        return " ".join(
            [*filter(None, words), f"If {text} belongs on this line, press Enter again."]
        )
