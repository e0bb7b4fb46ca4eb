"""What there is to weigh: new sheets, open ones, and the oven list."""

from collections.abc import Sequence
from datetime import datetime

from textual.content import Content

from acquire.tui.widgets.rows import Rows
from core.text.display import local_time
from core.worksheets import WORKSHEETS, oven
from core.worksheets.stored import StoredSheet
from core.worksheets.tins import OVEN

_USUAL_KINDS = 2
_OVEN_HEADING = f" {'In oven':<10} {'Sample':<18} {'°C':>4}  {'Went in':<16} Due"


class Menu(Rows):
    """Each row's id is a verb, and what it acts on."""

    offers_new = True
    every_kind = False
    """Whether to list them all even though that pushes the oven list down."""

    @property
    def current(self) -> str:
        return super().current or ""

    def list_work(self, sheets: Sequence[StoredSheet], now: datetime) -> None:
        lines = {f"new {kind}": each.new for kind, each in WORKSHEETS.items() if each.weighed}
        if sheets and not self.every_kind:
            lines = dict(list(lines.items())[:_USUAL_KINDS])
            lines["kinds"] = "New liquid limit, plastic limit, density, or any other test…"
        lines = lines if self.offers_new else {}
        lines["tins"] = "Register of tins"
        rows = {}
        if sheets:
            rows["heading sheets"] = Content.styled(" Open sheets", "bold underline")
            rows |= {f"open {each.id}": _sheet(each) for each in sheets}
            if complete := sum(each.complete for each in sheets):
                many = f"s ({complete})" * (complete > 1)
                rows["finish"] = Content(f" Finish the complete sheet{many}")
            rows["heading new"] = Content.styled(" Begin something new", "bold underline")
        rows |= {at: Content(f" {text}") for at, text in lines.items()}
        if drying := oven.in_oven(sheets):
            rows["heading oven"] = Content.styled(_OVEN_HEADING, "bold underline")
            rows |= {f"tin {each.tin.id}": _drying(each, now) for each in drying}
        unfolding = self.current == "kinds" and "kinds" not in rows
        self.show(rows)
        if unfolding:
            self.point_at(list(lines)[_USUAL_KINDS])
        elif self.current.startswith("heading"):
            self.move("down")

    def move(self, key: str) -> bool:
        moved = super().move(key)
        if self.current.startswith("heading"):
            super().move("up" if key.endswith("up") and self.highlighted else "down")
        return moved


def _sheet(stored: StoredSheet) -> Content:
    step = stored.next_step
    state = f"next: {stored.name_of(step)}" if step else "drying"
    return Content(f" {stored.title} · {'complete' if stored.complete else state}")


def _drying(each: oven.Drying, now: datetime) -> Content:
    return Content(
        f" {_fit(each.tin.id, 10)} {_fit(each.stored.record.sample.name, 18)} "
        f"{each.stored.sheet.text(OVEN.name):>4}  {_when(each.since, now):<16} "
        f"{'DUE' if each.due <= now else _when(each.due, now)}{' again' * bool(each.tin.dryings)}"
    )


def _fit(text: str, width: int) -> str:
    return f"{text:<{width}}" if len(text) <= width else f"{text[: width - 1]}…"


def _when(when: datetime, now: datetime) -> str:
    return local_time(when, now)[:-3]
