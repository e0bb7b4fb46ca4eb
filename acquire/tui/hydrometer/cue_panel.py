"""The large countdown, what to do, and the cells of the reading."""

import math

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Digits

from acquire.tui.widgets.text import Text
from core.hydrometer.cues import Call, Cue, stays_in
from core.text.display import span_in_words, stopwatch

_HINTS = {
    Call.COMPLETE: "Enter finishes the test.",
    Call.SOAKING: "To mix early, press Space twice.",
    Call.QUEUED: "A sound will call you.",
    Call.TURN: "At 0:00, press Space and start mixing.",
    Call.STAND_BY: "At 0:00, read the stem and press Space.",
    Call.READY: "Space starts the mixing.",
    Call.SOAKED: "Space starts the mixing.",
    Call.MIXING: "At 0:00, set it down and press Space.",
    Call.SET_DOWN: "Press Space as it touches the bench.",
    Call.WAIT: "Keep the hydrometer out, and rinsed.",
    Call.LOWER: "At 0:00, read the stem and press Space.",
    Call.READ: "Press Space, then type the number.",
    Call.OVERDUE: "Press Space, then type the number.",
    Call.MARKED: "Then press Enter. Esc drops the mark.",
}
_LONGEST_S, _LONG_LATE_S, _TO_LIFT_OUT_S = 100 * 3600, 3600, 60


class CuePanel(Vertical):
    visiting = False
    """Its Bench lies over another page, to which Esc goes back."""

    def __init__(self) -> None:
        super().__init__(classes="titled")
        self._cylinder, self._digits = Digits(id="cylinder"), Digits(id="countdown")
        self._call, self._cells = Text(id="call"), Text(id="cells")

    def compose(self) -> ComposeResult:
        yield self._call
        yield Horizontal(self._cylinder, self._digits, self._cells)

    def hint(self, cue: Cue) -> str:
        stays = cue.call is Call.WAIT and cue.line and stays_in(cue.run, cue.line)
        if stays:
            return "Leave the hydrometer in."
        if cue.call is Call.WAIT and _just_read(cue):
            return "Take the hydrometer out, and rinse it."
        if cue.call is Call.MARKED and self.visiting:
            return "Then press Enter."
        return _HINTS[cue.call]

    def show(
        self,
        cue: Cue,
        other: str,
        cells: Content | None = None,
        *,
        hinting: bool = True,
        headline: str = "",
    ) -> None:
        """A `headline` takes the place of the cue's own words."""
        title = Content(f"{cue.run.title} · {cue.line.title}" if cue.line else cue.run.title)
        if self.border_title != title.markup:
            self.border_title = title
        if (self.border_subtitle or "") != Content(other).markup:
            self.border_subtitle = Content(other)
        if (digits := _countdown(cue)) != self._digits.value:
            self._digits.update(digits)
        hint = self.hint(cue)
        long_late = cue.seconds is not None and cue.seconds <= -_LONG_LATE_S
        late = f", {span_in_words(cue.seconds or 0)} late" * (
            long_late and cue.call is Call.OVERDUE
        )
        self._call.show(
            Content.assemble(
                (headline or f"{cue.call.value}{late}.", "bold"),
                (f" {hint}" * hinting, "$foreground"),
            )
        )
        self._cells.show(cells or "")
        self._cylinder.display = bool(other)  # on a rack, so that no number goes to the wrong one
        if (name := cue.run.cylinder.upper()[-3:]) != self._cylinder.value:
            self._cylinder.update(name)
        self.set_class(cue.call.pressing, "pressing")
        self.set_class(cue.call is Call.OVERDUE, "overdue")


def _just_read(cue: Cue) -> bool:
    if not (cue.line and cue.line.due_s and cue.run.readings):
        return False
    last_s = 60 * max(each.minutes for each in cue.run.readings.values())
    return cue.line.due_s - (cue.seconds or 0) - last_s < _TO_LIFT_OUT_S


def _countdown(cue: Cue) -> str:
    if cue.call is Call.MARKED and cue.line:  # its seconds are those of the next reading
        return stopwatch(cue.line.at_s or 0)
    if cue.seconds is None or abs(cue.seconds) >= _LONGEST_S:  # it would push the cells aside
        return ""
    # Rounded up, so that 0:00 shows at the cue and not a second before it.
    whole = math.ceil(cue.seconds)
    return f"+{stopwatch(whole)}" if whole < 0 else stopwatch(whole)
