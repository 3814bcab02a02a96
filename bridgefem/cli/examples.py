"""`bridgefem example`."""

import tomllib
from pathlib import Path

from bridgefem.errors import InputError, unknown, writing


def _shipped() -> dict[str, Path]:
    # A wheel holds the models inside the package; a checkout has them beside it.
    package = Path(__file__).parents[1]
    files = sorted(package.glob("models/*.toml")) or sorted(package.parent.glob("models/*.toml"))
    return {path.stem: path for path in files}


def list_examples() -> str:
    return "\n".join(
        f"{name:<16}{tomllib.loads(path.read_text(encoding='utf-8'))['title']}"
        for name, path in _shipped().items()
    )


def copy_example(name: str, suffix: str) -> str:
    shipped = _shipped()
    if name not in shipped:
        raise unknown("example", name, shipped)
    content, target = shipped[name].with_suffix(suffix).read_bytes(), Path(name + suffix)
    with writing(target):
        if target.exists() and target.read_bytes() != content:
            raise InputError(
                "this file exists and differs from the example. Move it first.", file=str(target)
            )
        target.write_bytes(content)
    return f"Wrote {target}. Solve it with: bridgefem run {target}"
