"""Keeping the computer from sleeping while a test runs."""

import logging
import sys
import threading

_log = logging.getLogger(__name__)
_AFTER_S = 1.0  # importing wakepy would hold up the first paint


class StayAwake:
    """Holds the request in a thread of its own: asking the desktop can take seconds."""

    def __init__(self) -> None:
        self.failed = False
        self.told = False
        """The user has been told that it failed."""
        self._release: threading.Event | None = None

    def want(self, awake: bool) -> None:
        if awake and not self._release:
            self._release = threading.Event()
            threading.Thread(
                target=self._hold, args=[self._release], name="awake", daemon=True
            ).start()
        elif not awake and self._release:
            self._release.set()
            self._release = None

    def _hold(self, release: threading.Event) -> None:
        if release.wait(_AFTER_S):
            return
        try:
            from wakepy import keep

            # A Windows laptop with Modern Standby sleeps as soon as its display goes off.
            hold = keep.presenting if sys.platform == "win32" else keep.running
            with hold(on_fail="error"):
                release.wait()
        except Exception:  # whatever the desktop does, the test must go on
            _log.info("Could not hold off sleep", exc_info=True)
            self.failed = True
