"""The lines of a test beside its curve."""

from functools import partial
from typing import TYPE_CHECKING, cast

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content

from acquire.bench.hydrometer.readings import ENTERED
from acquire.tui.hydrometer.stem import draw_stem
from acquire.tui.page import Page
from acquire.tui.widgets.rows import Rows, doubt_line
from acquire.tui.widgets.text import Text
from core.clock import Instant
from core.doubts import OPEN
from core.grading.curve import Point
from core.hydrometer.run import OWN_CORRECTIONS, READING, TEMPERATURE, Line, Run
from core.text.display import local_time, significant, stopwatch

if TYPE_CHECKING:
    from acquire.tui.widgets.curve import GradingCurve

_NEXT_FRAME_S = 0.02
_HEADING = "  min       At {}   °C   Rc L cm       K    D mm Finer"


class ReadingsView(Vertical):
    def __init__(self) -> None:
        super().__init__()
        self.rows = Rows()
        self._curve: GradingCurve | None = None
        self._run_id = ""
        self._listed: object = None
        self._shown: Run | None = None
        self._joined: tuple[object, tuple[list[Point], list[Point]] | None] = None, None
        self._stem = Text(id="stem")
        self._caption = Text(" % finer by size, mm", classes="heading")
        self._side = Vertical(self._caption, self._stem, id="side")
        self._heading = Text(classes="heading")
        self._summary = Text(id="summary")

    def compose(self) -> ComposeResult:
        with Horizontal(classes="fill"):
            yield Vertical(self._heading, self.rows, id="lines")
            yield self._side
        yield self._summary

    def show(self, run: Run, now: Instant, starts_in_s: float = 0.0) -> None:
        """Before time zero, the clock times are those of a start `starts_in_s` from now."""
        shift_s = 0.0 if run.started else run.elapsed_s(now) + starts_in_s
        lines = run.lines(now)
        # A waiting Bench comes here every second. The minute stands for a clock that was set.
        state = run, lines, shift_s, now.utc.timestamp() // 60
        if state != self._listed:
            self._listed = state
            self.rows.show(
                {at.slot: _with_doubts(run, at, _text(run, at, now, shift_s)) for at in lines}
            )
        if lines and self._run_id != run.id:  # e and x should mean its latest reading
            self.rows.point_at(next((line for line in reversed(lines) if line.row), lines[0]).slot)
        elif self._shown and self._shown is not run:  # a reading may have come from another page
            for slot in (slot for slot in run.readings if slot not in self._shown.readings):
                self.rows.point_at(slot)
        self._run_id = run.id
        density = run.setup.hydrometer.is_density
        self.set_class(density, "density")
        self._heading.show(_HEADING.format("R".rjust(6 if density else 4)))
        if self._shown is None:
            # At launch the first refresh is not yet sent to the terminal, and the second is.
            mount = partial(self.call_after_refresh, self._mount_curve)
            self.call_after_refresh(self.set_timer, _NEXT_FRAME_S, mount)
        before, self._shown = self._shown, run
        if before and before is not run and before.id == run.id:
            self.call_after_refresh(self._show_curve)  # "Saved" must not wait for the plot
        else:
            self._show_curve()
        found = run.outlook(now) or run.results.fractions_in_words()
        setup = cast(Page, self.screen).bench.settings.standards.briefly(
            run.results.setup_in_words()
        )
        self._summary.show(f"{found}\n{setup}")

    async def _mount_curve(self) -> None:
        """After the numbers are up, so that the plotting library does not delay the launch."""
        from acquire.tui.widgets.curve import GradingCurve

        await self._side.mount(curve := GradingCurve())
        self._curve = curve
        self._show_curve()

    def _show_curve(self) -> None:
        if not (self._curve and self._shown and self.is_attached):
            return
        bench, run = cast(Page, self.screen).bench, self._shown
        wide = self.screen.has_class("-wide")
        if wide and self._joined[0] != (state := (run.id, bench.version)):
            from acquire.tui.hydrometer.sieve_curve import joined_points

            self._joined = state, joined_points(bench, run)
        own, sieved = (wide and self._joined[1]) or (run.results.points, [])
        whole = ", of the whole sample, with its sieve test" * bool(sieved)
        self._caption.show(f" % finer by size, mm{whole}")
        self._curve.show_points(own, bench.settings.standards, sieved)

    def show_stem(self, reading: float | None, *, pointing: bool = True) -> None:
        """A simulated stem takes the curve's place while the hydrometer is in."""
        self._side.set_class(reading is not None, "stem")
        if reading is not None:
            rows, density = max(self._side.size.height, 7), self.has_class("density")
            self._stem.show(draw_stem(reading, rows, density=density, pointing=pointing))


def _corrected(run: Run, line: Line) -> bool:
    values = (run.record.get(name, line.slot) for name in (READING, TEMPERATURE, *OWN_CORRECTIONS))
    return any(seen and seen.replaces and seen.reason != ENTERED for seen in values)


def _with_doubts(run: Run, line: Line, text: Content) -> Content:
    labels = [d.label for d in run.doubts if d.concern.slot == line.slot and d.state == OPEN]
    return text + doubt_line(labels, indent=6)


def _text(run: Run, line: Line, now: Instant, shift_s: float) -> Content:
    due = "extra" if line.due_s is None else f"{line.due_s / 60:.4g}"
    if row := line.row:
        at = stopwatch(line.at_s or 0)
        size = significant(row.diameter_mm, 3 if row.diameter_mm >= 0.001 else 2)  # seven columns
        reading = format(row.given.reading, "6.4f" if run.setup.hydrometer.is_density else "4.1f")
        lead = f"*{due:>4}" if _corrected(run, line) else due
        corrected = "   ?" if row.given.blank_to_come else f"{row.corrected_reading:4.1f}"
        words = (
            f"{lead:>5}{at:>{14 - max(len(lead), 5)}} {reading} {row.given.temperature_c:4.1f}"
            f" {corrected} {row.depth_cm:4.1f} {row.k:.5f}"
            f" {size:>7} {run.setup.percent_text(row.percent_finer):>5}"
        )
        if line.warnings:
            return Content.styled(f"{words}!", "$text-warning")
        return Content(f"{words}{'L' if line.late else ''}")
    if line.at_s is not None:
        return Content.styled(
            f"{due:>5}{stopwatch(line.at_s):>9}  marked, and not saved yet", "$text-warning"
        )
    if line.state in ("missed", "skipped"):
        return Content.styled(
            f"{due:>5}{line.state:>9}", "$text-error" if line.state == "missed" else "dim"
        )
    when = local_time(run.clock_time((line.due_s or 0) + shift_s, now), now.utc)
    words = f"{due:>5}{'next' if line.state == 'next' else '':>9}  due at {when}"
    return Content(words) if line.state == "next" else Content.styled(words, "dim")
