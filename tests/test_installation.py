"""The package as a user gets it: built, and installed far from the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig

import pytest
from decks import ROOT

pytestmark = pytest.mark.slow


def call(*arguments, cwd):
    run = subprocess.run([*map(str, arguments)], cwd=cwd, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_package_runs_the_example_to_a_report(tmp_path, route):
    if route == "git" and not shutil.which("git") and not os.environ.get("CI"):
        pytest.skip("git is not installed")
    source, work, scripts = tmp_path / "source", tmp_path / "work", tmp_path / "venv" / "bin"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "*-results"))
    work.mkdir()
    if route == "wheel":
        call(sys.executable, "-m", "build", "--outdir", tmp_path, source, cwd=work)
        (requirement,) = tmp_path.glob("*.whl")
    else:
        call("git", "init", cwd=source)
        call("git", "add", ".", cwd=source)
        call(
            "git",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.org",
            "commit",
            "-m",
            "all",
            cwd=source,
        )
        requirement = f"git+{source.as_uri()}"
    call(sys.executable, "-m", "venv", scripts.parent, cwd=work)
    call(scripts / "pip", "install", "--no-deps", requirement, cwd=work)
    shutil.rmtree(source)
    # The dependencies are borrowed. A folder added this way does not bring the checkout along.
    (site,) = scripts.parent.glob("lib/*/site-packages")
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    assert call(
        scripts / "python", "-c", "import bridgefem; print(bridgefem.__file__)", cwd=work
    ).startswith(str(site))
    call(scripts / "bridgefem", "example", "rigiaa", cwd=work)
    call(scripts / "bridgefem", "run", "rigiaa.toml", cwd=work)
    assert (work / "rigiaa-results" / "pictures" / "07-ULS-traffic-sxx-slab-soffit.png").is_file()
    assert "Rigiaa" in (work / "rigiaa-results" / "report.html").read_text(encoding="utf-8")
