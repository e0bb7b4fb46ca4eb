"""The application as a page sees it. No page imports the application itself."""

from typing import TYPE_CHECKING, Protocol

from acquire.bench.bell import Alarm
from acquire.bench.bench import Bench
from acquire.bench.stay_awake import StayAwake
from acquire.practice.simulation import Simulation
from acquire.records.sync_timer import BackgroundSync
from acquire.tui.bench_switcher import BenchSwitcher
from acquire.tui.sounder import Sounder
from core.hydrometer.cues import Cue

if TYPE_CHECKING:
    from acquire.bench.doubts import OpenDoubts
    from acquire.practice.demo.demo import Demo
    from acquire.practice.training.course import Course


class Host(Protocol):
    cues: list[Cue]
    """As of the last tick, the most pressing first."""
    laboratory_cues: list[Cue]
    """Of real tests, while training or a replay is in the laboratory's place."""
    alarm: Alarm
    awake: StayAwake
    switcher: BenchSwitcher
    sounder: Sounder
    sync: BackgroundSync

    @property
    def bench(self) -> Bench: ...

    @property
    def simulation(self) -> Simulation | None: ...

    @property
    def demo(self) -> "Demo | None": ...

    @property
    def course(self) -> "Course": ...

    @property
    def open_doubts(self) -> "OpenDoubts": ...

    @property
    def doubt_count(self) -> int:
        """As of the last quiet moment."""

    @property
    def tabs(self) -> dict[str, str]:
        """The mode of each tab that is on offer."""

    @property
    def shown_mode(self) -> str:
        """That of the tab which the user sees."""

    def tick(self, *, after_key: bool = False) -> None:
        """Bring the cues and the page up to date now."""

    def follow_theme(self) -> None: ...

    async def act_on(self, tab: str, action: str, *values: str) -> None: ...

    async def action_go(self, tab: str) -> None: ...

    async def action_help(self) -> None: ...
