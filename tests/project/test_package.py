"""What importing mnds does, and how it chooses a kernel."""

import importlib
import os
import runpy
import subprocess
import sys
import sysconfig
import types
from importlib.metadata import distribution, version
from pathlib import Path

import pytest

import mnds
from mnds import _dispatch
from mnds._extras import needing


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


@pytest.mark.parametrize("simd", ["", *_dispatch.USABLE])
def test_the_best_kernel_is_chosen_unless_another_is_named(simd):
    result = python("import mnds; mnds.show_config()", MNDS_SIMD=simd)
    assert f"instruction set: {simd or _dispatch.USABLE[0]}\n" in result.stdout


@pytest.mark.parametrize(
    ("simd", "cause"), [("avx512", "CPU lacks"), ("neon", "no kernel"), ("sse9", "not the name")]
)
def test_an_impossible_choice_is_an_error(monkeypatch, simd, cause):
    monkeypatch.setattr(_dispatch, "BUILT", ["avx512", "baseline"])
    monkeypatch.setattr(_dispatch, "USABLE", ["baseline"])
    monkeypatch.setenv("MNDS_SIMD", simd)
    with pytest.raises(ImportError, match=f"{cause}.*use one of baseline"):
        _dispatch._choose()


def test_a_build_with_no_kernel_for_this_cpu_is_an_error(monkeypatch):
    monkeypatch.setattr(_dispatch, "USABLE", [])
    with pytest.raises(ImportError, match="no kernel that this CPU can run"):
        _dispatch._choose()


@pytest.mark.parametrize(
    ("machine", "built", "left_out"),
    [
        ("x86_64", ["baseline"], ["avx2"]),
        ("AMD64", ["avx2", "baseline"], []),
        ("arm64", ["baseline"], ["neon"]),
        ("aarch64", ["neon", "baseline"], []),
    ],
)
def test_a_build_that_fell_back_says_so(monkeypatch, capsys, machine, built, left_out):
    monkeypatch.setattr("platform.machine", lambda: machine)
    monkeypatch.setattr(_dispatch, "runs", lambda name: name != "avx512")
    monkeypatch.setattr(_dispatch, "BUILT", built)
    mnds.show_config()
    lines = capsys.readouterr().out.splitlines()
    assert [line.split(": ")[1] for line in lines if line.startswith("left out")] == left_out


def test_import_loads_nothing_optional():
    modules = python("import sys, mnds; mnds.rank([[1]]); print(*sys.modules)").stdout.split()
    assert "mnds" in modules
    optional = ("pandas", "polars", "matplotlib", "pymoo", "mnds.bench", "mnds.integrations")
    assert not [name for name in modules if name.startswith(optional)]


def test_a_missing_extra_gives_the_install_command():
    result = python("import sys; sys.modules['deap'] = None; import mnds.integrations.deap")
    assert 'pip install "mnds[deap]"' in result.stderr


def test_the_version_is_the_distributions():
    assert mnds.__version__ == version("mnds")


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="has a GIL anyway")
@pytest.mark.parametrize("simd", _dispatch.USABLE)
def test_no_module_turns_the_gil_on(simd):
    result = python("import sys, mnds.bench._main; print(sys._is_gil_enabled())", MNDS_SIMD=simd)
    assert (result.stdout, result.stderr) == ("False\n", "")


def test_a_package_that_lacks_a_module_is_not_said_to_be_missing():
    with pytest.raises(ImportError, match="this version of numpy has no"), needing("plot"):
        importlib.import_module("numpy.absent")


def test_pyinstaller_is_told_of_every_kernel_and_record(monkeypatch):
    hooks = types.SimpleNamespace(copy_metadata=lambda distribution: [])
    monkeypatch.setitem(sys.modules, "PyInstaller.utils.hooks", hooks)
    (entry,) = distribution("mnds").entry_points.select(group="pyinstaller40")
    (folder,) = entry.load()()
    hook = runpy.run_path(str(Path(folder, "hook-mnds.py")))
    assert hook["hiddenimports"] == [f"mnds._core_{simd}" for simd in _dispatch.BUILT]
    package = Path(folder).parent
    copied = {package.parent / target / Path(file).name for file, target in hook["datas"]}
    assert copied == set(package.rglob("*.json"))
