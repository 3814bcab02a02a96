import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import gmsh
import pytest
from decks import ROOT, beam

import bridgefem as bf


def test_a_users_own_gmsh_session_survives_and_changes_nothing():
    alone = bf.solve(beam()).dofs
    gmsh.initialize(interruptible=False)
    try:
        gmsh.model.add("mine")
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        assert bf.solve(beam()).dofs == alone
        assert gmsh.model.getCurrent() == "mine"
        assert gmsh.option.getNumber("Mesh.ElementOrder") == 2
    finally:
        gmsh.finalize()


def test_models_can_be_solved_from_threads():
    with ThreadPoolExecutor(2) as pool:
        found = list(
            pool.map(lambda _: bf.solve(beam()).probe("uz", on="girder-1", at=7.7), range(4))
        )
    assert found == [found[0]] * 4


def test_missing_libraries_are_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "gmsh", None)
    with pytest.raises(bf.SetupError, match="libglu1-mesa"):
        bf.solve(beam())


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_the_hosts_signal_handlers_survive_meshing():
    host = """
import os, signal, decks, bridgefem
signal.signal(signal.SIGTERM, lambda *_: print("handled"))
bridgefem.solve(decks.beam())
os.kill(os.getpid(), signal.SIGPIPE)
os.kill(os.getpid(), signal.SIGTERM)
"""
    run = subprocess.run([sys.executable, "-c", host], cwd=ROOT / "tests", capture_output=True)
    assert (run.returncode, run.stdout) == (0, b"handled\n")
