"""One comparison of a computed value with a published or closed-form one."""

from collections.abc import Callable
from dataclasses import dataclass

from bridgefem.quantities import in_unit

_DRIFT = 0.005


@dataclass(frozen=True)
class KnownDeviation:
    """Why a case misses its reference, and by how much. Any other miss is a failure."""

    reason: str
    size: float  # relative


@dataclass(frozen=True)
class Case:
    """Values are in SI base units, and `unit` is how a table shows them."""

    id: str
    source: str
    expected: float
    compute: Callable[[], float]
    tolerance: float  # relative
    unit: str = ""
    known: KnownDeviation | None = None

    def run(self) -> "Outcome":
        return Outcome(self, float(self.compute()))


@dataclass(frozen=True)
class Outcome:
    case: Case
    computed: float

    @property
    def deviation(self) -> float:
        return self.computed / self.case.expected - 1

    @property
    def passed(self) -> bool:
        return abs(self.deviation) <= self.case.tolerance

    @property
    def verdict(self) -> str:
        if self.case.known is None:
            return "passed" if self.passed else "FAILED"
        steady = abs(self.deviation - self.case.known.size) <= _DRIFT
        return "known deviation" if steady and not self.passed else "FAILED"

    def as_json(self) -> dict[str, object]:
        case = self.case
        entry = {
            "id": case.id,
            "source": case.source,
            "expected": case.expected,
            "computed": self.computed,
            "tolerance": case.tolerance,
            "passed": self.passed,
        }
        if case.known and self.verdict == "known deviation":
            entry["known_deviation"] = case.known.reason
        return entry

    def cells(self) -> tuple[str, str, str, str, str, str, str]:
        """Id, reference, computed value, unit, deviation, tolerance and verdict, for a table."""
        case = self.case
        size = in_unit(case.unit)
        return (
            case.id,
            f"{case.expected / size:.7g}",
            f"{float(f'{self.computed / size:.5g}'):.7g}",
            case.unit,
            f"{round(100 * self.deviation, 2) + 0.0:+.2f} %",
            f"{100 * case.tolerance:g} %",
            self.verdict,
        )
