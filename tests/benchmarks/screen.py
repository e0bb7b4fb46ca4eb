"""The real program on a terminal, timed from outside."""

import re
import time
from itertools import count
from statistics import median

from acquire.bench.hydrometer import readings
from core.journal.records import Value
from tests.benchmarks import bare
from tests.benchmarks.rack import MINUTES, bench_as_of, instruments, p99, percentiles_ms, verdict
from tests.support import COMMAND, begin
from tests.terminal import Terminal, resident_mb

CURVE = re.compile("[⠁-⣿]")  # only the curve is drawn in Braille dots
LAUNCHES, SAVES = 31, 200


def launch_s(*texts, command=COMMAND, **environment):
    """Until each text in turn is drawn."""
    with Terminal(*command, **environment) as terminal:
        return [terminal.sees(text) - terminal.began_s for text in texts]


def launch(folder):
    settled_rack(folder, 1)
    with instruments(folder):
        rounds = [
            launch_s("2:00:00", CURVE) + launch_s(bare.READY, command=bare.LAUNCH)
            for _ in range(LAUNCHES)
        ]
    readings_s, curve_s, bare_s = map(median, zip(*rounds[1:], strict=True))
    for words, ours_s, most in (("the readings", readings_s, 1.3), ("the curve", curve_s, 1.5)):
        ratio = verdict(ours_s / bare_s, most, "x")
        yield f"to {words}: {ours_s:.3f} s beside {bare_s:.3f} s: {ratio}"


def settled_rack(folder, cylinders):
    """Three hours in, with every reading but the last."""
    with bench_as_of(folder, 180) as bench:
        runs = [begin(bench, f"S{number}") for number in range(cylinders)]
        bench.clock.advance(121 * 60)
        for run in runs:
            for minutes in MINUTES:
                draft = readings.Draft(str(minutes), minutes * 60, "20", Value("22"))
                run = readings.save(bench, run, draft)


def enter(folder):
    for size in (80, 24), (160, 50):
        (place := folder / str(size[0])).mkdir()
        settled_rack(place, 12)
        files = {"SOILBENCH_DB": place / "lab.db", "SOILBENCH_CONFIG": place / "settings.toml"}
        with (
            instruments(place),
            Terminal(*COMMAND, size=size, **files) as ours,
            Terminal(*bare.SAVE, size=size, **files) as least,
        ):
            ours.sees("Probe 22")
            least.sees(bare.READY)
            ours.watch(15)
            rounds = [(*told_and_drawn_s(ours), bare_save_s(least)) for _ in range(SAVES)]
        for words, pick, most in (("median", median, 1.5), ("p99", p99, 2)):
            told_s, ours_s, bare_s = map(pick, zip(*rounds, strict=True))
            both = f"told in {1000 * told_s:.1f} ms and plotted in {1000 * ours_s:.1f} ms"
            both += f", beside {1000 * bare_s:.1f} ms"
            yield f"{size[0]}x{size[1]}, {words}: {both}: {verdict(ours_s / bare_s, most, 'x')}"


def told_and_drawn_s(terminal):
    """For an extra reading: from Enter until it is told, and until it is plotted."""
    for keys in "+", "20":
        terminal.send(keys)
        terminal.watch(0.15)
    sent_s = terminal.send("\r")
    told_s = terminal.sees("Saved, cylinder")
    drawn_s = max(told_s, terminal.sees(CURVE))
    terminal.watch(0.15)
    return told_s - sent_s, drawn_s - sent_s


def bare_save_s(terminal):
    sent_s = terminal.send("\r")
    drawn_s = terminal.sees("Saved, row")
    terminal.watch(0.05)
    return drawn_s - sent_s


def cues(folder):
    # A reading every 15 s is missed before it is overdue, so each bell belongs to one cue: to read,
    # or to lower as the reading before it lapses.
    schedule = " ".join(str(quarter / 4) for quarter in range(1, 14))
    settled_rack(folder, 1)
    with bench_as_of(folder, 0) as bench:
        bench.end(next(iter(bench.runs.values())).record, "finished")
        zeros = []
        for number in range(12):
            zeros.append(bench.now().utc.timestamp())
            begin(bench, f"R{number}", schedule_min=schedule)
            bench.clock.advance(0.6173)
    due = sorted(zero + 7.5 * step for zero in zeros for step in range(2, 25))
    with instruments(folder), Terminal(*COMMAND) as terminal:
        terminal.sees("Cylinder")
        terminal.watch(zeros[0] + 20 - time.time())
        for words, work in (("under load", idle), ("while reports render", render_reports)):
            began = time.time()
            work(terminal, folder, 75)
            within = [at for at in due if began < at < time.time() - 1]
            late_s = [next(bell for bell in terminal.bells_at if bell >= at) - at for at in within]
            yield f"{words}: {percentiles_ms(late_s, 100)}"


def idle(terminal, folder, seconds):
    terminal.watch(seconds)


def render_reports(terminal, folder, seconds):
    terminal.send("\x1b[18~")  # F7
    terminal.sees("A PDF to sign")
    until_s, reports = time.time() + seconds, count()
    while time.time() < until_s:
        terminal.send("\r")
        terminal.watch(0.5)
        terminal.send(f"S0\r\r{folder}/{next(reports)}.pdf\r\r")
        terminal.sees("Wrote", 60)
        terminal.watch(0.3)
        if "with warnings" in terminal.text:
            terminal.send("q")
            terminal.watch(0.3)


def waiting(folder):
    settled_rack(folder, 1)
    with (
        instruments(folder, balance=False),
        Terminal(*COMMAND) as ours,
        Terminal(*bare.CLOCK) as clock,
    ):
        ours.sees("Probe 22")
        clock.sees(bare.READY)
        ours.watch(3)
        before = ours.cpu_s(), clock.cpu_s()
        for _ in range(60):
            ours.watch(0.5)
            clock.watch(0.5)
        ours_s, bare_s = ours.cpu_s() - before[0], clock.cpu_s() - before[1]
        ratio = verdict(ours_s / bare_s, 2, "x")
        yield f"{ours_s:.3f} s of CPU a minute beside {bare_s:.3f} s: {ratio}"
        yield f"memory {verdict(resident_mb(ours.child.pid), 120, ' MB')}"
