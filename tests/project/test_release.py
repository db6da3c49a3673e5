"""The step that prepares a checkout for PyPI."""

import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import mnds

ROOT = Path(__file__).parents[2]
ADDRESS = "https://example.org/owner/repository"
TAG = f"v{mnds.__version__}"


@pytest.fixture
def checkout(tmp_path):
    for name in ("README.md", "pyproject.toml", ".ci/release.py", "src/mnds/_version.py"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    return tmp_path


def prepare(checkout, ref):
    command = [sys.executable, checkout / ".ci/release.py", ADDRESS, ref, "0123abc"]
    return subprocess.run(command, capture_output=True, text=True)


def project_and_page(checkout, ref):
    assert prepare(checkout, ref).stderr == ""
    project = tomllib.loads((checkout / "pyproject.toml").read_text("utf-8"))["project"]
    return project, (checkout / project["readme"]).read_text("utf-8")


@pytest.mark.parametrize(
    ("ref", "revision"), [(f"refs/tags/{TAG}", TAG), ("refs/heads/main", "0123abc")]
)
def test_every_link_names_a_file_of_that_revision(checkout, ref, revision):
    project, page = project_and_page(checkout, ref)
    links = [link for link in re.findall(r"\]\(([^)#]*)", page) if "arxiv.org" not in link]
    assert len(links) > 10
    for link in [*links, project["urls"]["Documentation"]]:
        start = f"{ADDRESS}/{'raw' if link.endswith('.png') else 'blob'}/{revision}/"
        assert link.startswith(start)
        assert (ROOT / link.removeprefix(start)).is_file()
    assert project["urls"]["Source"] == ADDRESS


def test_only_the_tests_need_a_clone(checkout):
    _, page = project_and_page(checkout, f"refs/tags/{TAG}")
    plain, bench, tests = [line for line in page.splitlines() if "pip install" in line]
    assert plain == "pip install mnds"
    assert bench.startswith('pip install "mnds[bench]" && python -m mnds.bench')
    assert tests.startswith(f'git clone {ADDRESS} mnds && cd mnds && pip install ".[dev]"')


def test_a_tag_that_is_not_the_version_is_refused(checkout):
    result = prepare(checkout, "refs/tags/v99.0")
    assert result.returncode == 1
    assert f"the tag is v99.0, but src/mnds/_version.py has {mnds.__version__}" in result.stderr


def test_a_reworded_install_line_is_noticed(checkout):
    (checkout / "README.md").write_text("python -m pip install .")
    result = prepare(checkout, f"refs/tags/{TAG}")
    assert result.returncode == 1
    assert "matches 0 times" in result.stderr


def test_the_author_holds_the_licence():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert project["authors"][0]["name"] in (ROOT / "LICENSE").read_text("utf-8")
