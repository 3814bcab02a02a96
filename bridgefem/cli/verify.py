"""`bridgefem verify`."""

import json
from collections import Counter
from fnmatch import fnmatchcase

from bridgefem.errors import InputError
from bridgefem.verification.catalogue import CASES


def run_verification(pattern: str, *, as_json: bool) -> int:
    """Returns the exit status."""
    cases = [case for case in CASES if fnmatchcase(case.id.lower(), f"*{pattern.lower()}*")]
    if not cases:
        groups = ", ".join(dict.fromkeys(case.id.split("/")[0] for case in CASES))
        raise InputError(f'no verification case matches "{pattern}". Try one of: {groups}.')
    outcomes = [case.run() for case in cases]
    verdicts = Counter(outcome.verdict for outcome in outcomes)
    if as_json:
        print(json.dumps([outcome.as_json() for outcome in outcomes], indent=2))
    else:
        rows = [("case", "reference", "computed", "unit", "deviation", "tolerance", "verdict")]
        rows += [outcome.cells() for outcome in outcomes]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            cells = zip(row, "<>><>><", widths, strict=True)
            print("  ".join(f"{text:{side}{width}}" for text, side, width in cells).rstrip())
        reasons: dict[str, list[str]] = {}
        for case in cases:
            if case.known:
                reasons.setdefault(case.known.reason, []).append(case.id)
        for reason, ids in reasons.items():
            print(f"\nKnown deviation of {', '.join(ids)}:\n  {reason}")
        print("\n" + ", ".join(f"{verdict}: {count}" for verdict, count in verdicts.items()))
    return int("FAILED" in verdicts)
