"""The names that the laboratory already uses, for forms to complete."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal

from acquire.bench.bench import Bench
from acquire.projects import project
from acquire.tui.form import Ask
from acquire.tui.options import Options
from core.errors import Refused
from core.journal.records import Sample
from core.journal.samples import Listed, search
from core.sample.shared_values import SharedValue

_OFFERED, _SORTED, _COMPARED = 8, 40, 200


def _parts(name: str) -> list[str]:
    """Its words and numbers, so that `BH 01-3.0 m` and `bh1-3` come out the same."""
    parts = re.findall(r"[0-9]+(?:[.,][0-9]+)?|[^\W\d_]+", name.casefold())
    parts = parts[:-1] if parts[-1:] == ["m"] else parts
    return [
        f"{Decimal(part.replace(',', '.')).normalize():f}" if part[0] in "0123456789" else part
        for part in parts
    ]


def alike_among(names: Iterable[str], text: str) -> str:
    """A name that differs only in spaces, signs or zeros. A different number is another name."""
    names = list(names)
    if not _parts(text) or " ".join(text.split()).casefold() in map(str.casefold, names):
        return ""
    return next((name for name in names if _parts(name) == _parts(text)), "")


class Names(Options):
    def alike(self, text: str) -> str:
        return alike_among(self.explained, text)


class _People(Names):
    def alike(self, text: str) -> str:
        """Also the one whose name begins so, since Enter does not take a name from the list."""
        if text.casefold() in map(str.casefold, self.explained):
            return ""
        begun = [name for name in self.explained if name.casefold().startswith(text.casefold())]
        return super().alike(text) or (begun[0] if len(begun) == 1 else "")


def operators(bench: Bench) -> Names:
    names = (*bench.settings.laboratory.operators, bench.settings.operator)
    return _People(dict.fromkeys(filter(None, names), ""))


def operator_ask(bench: Bench) -> Ask:
    hint = "your name or initials"
    names = operators(bench)
    only = "".join(names.explained) if len(names.explained) == 1 else ""
    return Ask("operator", "Operator", bench.settings.operator or only, hint, options=names)


def project_names(bench: Bench) -> dict[str, str]:
    return {each.name: each.client for each in project.every(bench.journal)}


def where_from(sample: Sample) -> str:
    depth = f"{sample.top_depth_m} m" if sample.top_depth_m else ""
    return " · ".join(filter(None, (sample.project, sample.location, depth)))


def kind_in_words(kind: str) -> str:
    """As the Weigh page calls it, and short enough for a column."""
    return "water content" if kind == "moisture" else kind.replace("-", " ")


def origin_in_words(shared: SharedValue) -> str:
    """The stored origin names a test as the commands do."""
    return shared.origin.replace("moisture", kind_in_words("moisture"))


def tests_in_words(listed: Listed) -> str:
    """Such as: `unfinished: 2 × hydrometer · finished: water content, sieve`."""
    groups = []
    for status in sorted({status for _, status in listed.tests}, reverse=True):
        kinds = Counter(kind_in_words(kind) for kind, own in listed.tests if own == status)
        names = ", ".join(f"{count} × " * (count > 1) + kind for kind, count in kinds.items())
        groups.append(f"{'unfinished' if status == 'running' else status}: {names}")
    return " · ".join(groups)


class SampleNames(Options):
    def __init__(self, bench: Bench, kind: str = "") -> None:
        """Samples that have no test of this `kind` yet are offered first."""
        super().__init__({})
        self._journal, self._kind = bench.journal, kind

    def matching(self, text: str) -> Mapping[str, str]:
        try:
            found = search(self._journal, text, _SORTED if self._kind else _OFFERED)
        except Refused:
            return {}
        found = sorted(found, key=lambda each: self._kind in dict(each.tests))[:_OFFERED]
        return {each.sample.name: where_from(each.sample) or tests_in_words(each) for each in found}

    def question_about(self, text: str) -> str:
        if not re.fullmatch(r"[0-9]+[.,][0-9]+", text) or self._journal.find_sample(text):
            return ""
        return f"{text} looks like a mass. Type the sample's name, or press Enter to keep it."

    def alike(self, text: str) -> str:
        if not _parts(text) or text.casefold() in map(str.casefold, self.matching(text)):
            return ""
        # The index finds a part of three letters anywhere, and a shorter one at a word's end.
        searches = (" ".join(_parts(text)), max(_parts(text), key=len), "")
        found = [e.sample for words in searches for e in search(self._journal, words, _COMPARED)]
        # Half of a name from a schedule would put the test outside its project.
        begun = re.compile(rf"{re.escape(text.strip())}\W", re.IGNORECASE)
        halves = (each.name for each in found if each.project and begun.match(each.name))
        return alike_among((each.name for each in found), text) or next(halves, "")
