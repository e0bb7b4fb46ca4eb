"""What Soilbench changes in the way that Textual runs an application."""

import asyncio
from contextlib import suppress

from textual import events
from textual.app import App

from acquire import faults

_ONE_LINE_END_S = 0.1
_ON_LIGHT = {"text-warning": "#6b4000", "text-success": "#14602e"}  # its own are too faint


class BaseApp(App[None]):
    CLOSE_WITHIN_S = 10.0

    def __init__(self) -> None:
        super().__init__()
        self.fault = ""
        """Why the application had to end, if it did not want to."""
        self._last_key: events.Key | None = None
        self._parsed_theme = self.theme

    def get_css_variables(self) -> dict[str, str]:
        self.theme_variables = super().get_css_variables()
        self.theme_variables.update({} if self.current_theme.dark else _ON_LIGHT)
        return self.theme_variables

    def refresh_css(self, animate: bool = True) -> None:
        """Textual parses every style again for each new tab, but only a new theme changes them."""
        if self.theme != self._parsed_theme:
            self._parsed_theme = self.theme
            super().refresh_css(animate)
        else:  # at launch, the first page would inherit no colour for its text
            self.stylesheet.apply(self)

    def on_load(self) -> None:
        # From Python 3.12 Textual starts tasks eagerly. A page then mounts before it is on the
        # stack, and an Input on it raises.
        asyncio.get_running_loop().set_task_factory(None)

    def _handle_exception(self, error: Exception) -> None:
        """Textual ends the application on any other error. `keep_open` then starts it again."""
        self.fault = self.fault or faults.report(error)
        self.panic()  # with no traceback

    async def _close_all(self) -> None:
        """Textual waits for each page without limit, and the terminal is given back before that.

        A page that waits for something that will never come would keep the process alive unseen.
        """
        with suppress(TimeoutError):
            await asyncio.wait_for(super()._close_all(), self.CLOSE_WITHIN_S)

    def as_enter(self, event: events.Key) -> events.Key:
        """Some keypads and scanners end a line with LF. Ignored, it would join two numbers."""
        last, self._last_key = self._last_key, event
        after_cr = last and last.key == "enter" and event.time - last.time < _ONE_LINE_END_S
        return events.Key("enter", "\r") if event.key == "ctrl+j" and not after_cr else event
