"""The benchmark's machinery. No test depends on how fast anything is."""

import contextlib
import io
import json
import os
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import mnds
from bench.workloads import budgets
from bench.workloads.constrained import any_problem
from mnds.bench import _main
from mnds.bench._harness.report import grid
from mnds.bench._harness.results import Measurement, Results
from mnds.bench._harness.session import Case, Session
from mnds.bench._suites import find_suites, paper, sorts, threads
from mnds.bench._workloads.populations import KINDS, evolved, samples

pytestmark = pytest.mark.slow
IN_A_CLONE = find_suites("bench.suites")


@pytest.fixture(autouse=True)
def _own_cache_and_no_peers(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(sorts, "PEERS", ())
    monkeypatch.setattr(paper, "PEERS", ())


def unreliable(name):
    mischief = {
        "right": lambda F: mnds.rank(F),
        "wrong": lambda F: mnds.rank(F) + 1,
        "crashes": lambda F: os._exit(9),
        "raises": lambda F: 1 / 0,
        "hangs": lambda F: time.sleep(600),
        "greedy": lambda F: np.empty(2**45),
    }
    return lambda F: mischief[name](F) if len(F) > 10 else None


def test_a_bad_rival_is_reported_and_the_run_goes_on():
    results = Results(0, quick=True)
    with contextlib.closing(Session(results)) as session:
        session.load_rival = unreliable
        rivals = ["wrong", "crashes", "raises", "hangs", "greedy", "right"]
        session.race(Case("t", "uniform", 50, 3), samples("uniform", 50, 3, 0), rivals, budget=3)
    assert {each.contender: each.status for each in results.measurements} == {
        "mnds": "ok",
        "right": "ok",
        "wrong": "disagrees",
        "crashes": "failed",
        "raises": "failed",
        "hangs": "skipped",
        "greedy": "skipped",
    }


def test_ratios_are_against_the_first_column():
    times = [("a", "mnds", 0.001), ("a", "peer", 0.002), ("b", "mnds", 0.5), ("b", "peer", 4.0)]
    lines = grid([Measurement("t", case, 9, 2, name, median=time) for case, name, time in times])
    assert lines[1:] == [
        ["a 9 x 2", "1 ms", "2.00x"],
        ["b 9 x 2", "500 ms", "8.0x"],
        ["geometric mean", "", "4.0x"],
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_samples_have_their_shape(kind):
    assert {F.shape for F in samples(kind, 40, 3, 0)} == {(40, 3)}


def test_the_paper_suite_on_the_users_data(tmp_path, capsys):
    pytest.importorskip("matplotlib")
    data, stored = tmp_path / "data.txt", tmp_path / "results.json"
    np.savetxt(data, np.random.default_rng(0).random((300, 4)))
    arguments = ["paper", "--quick", "--data", data, "--json", stored, "--plot", tmp_path / "plots"]
    assert _main.main(list(map(str, arguments))) == 0
    assert "No ranks differed" in capsys.readouterr().out
    results = Results.load(stored)
    assert results.complete
    assert len(results.tables()) == len(list((tmp_path / "plots").glob("*.png"))) == 4
    assert {each.contender for each in results.measurements} >= {"mnds", "BOS", "HNDS"}


def test_an_interrupted_run_keeps_what_it_measured(tmp_path, monkeypatch, capsys):
    def interrupt(case):
        raise KeyboardInterrupt

    def suite(session):
        return [threads.threads(session)[0], (Case("t", "", 1, 1), interrupt)]

    monkeypatch.setitem(_main.SUITES, "threads", [suite])
    assert _main.main(["threads", "--quick", "--json", str(tmp_path / "partial.json")]) == 130
    results = Results.load(tmp_path / "partial.json")
    assert not results.complete
    assert results.measurements[0].median > 0
    assert "workers=2" in capsys.readouterr().out


def test_the_answer_of_a_cluster_survives_the_loss_of_a_worker(tmp_path):
    pytest.importorskip("dask.dataframe")
    pytest.importorskip("distributed")
    arguments = ["cluster", "--quick", "--json", str(tmp_path / "results.json")]
    assert _main.main(arguments, suites=IN_A_CLONE) == 0
    last = Results.load(tmp_path / "results.json").measurements[-1]
    assert (last.contender, last.status) == ("losing a worker", "ok")


def test_a_missing_extra_gives_the_install_command(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "pymoo", None)
    assert _main.main(["paper"]) == 1
    assert 'pip install "mnds[bench]"' in capsys.readouterr().err


def test_evolved_populations_are_seeded_and_cached(tmp_path):
    pytest.importorskip("pymoo")
    first = evolved("wfg1", 5, 20, 2, 7)
    (cached,) = (tmp_path / "cache/mnds").iterdir()
    np.save(cached, first + 1)
    assert np.array_equal(evolved("wfg1", 5, 20, 2, 7), first + 1)
    cached.write_bytes(b"damaged")
    assert np.array_equal(evolved("wfg1", 5, 20, 2, 7), first)


def test_format_1_opens_whole_and_a_later_one_is_refused(tmp_path):
    source, copy = (
        Path(__file__).parents[1] / "samples/results_format_1.json",
        tmp_path / "copy.json",
    )
    Results.load(source).save(copy)
    assert json.loads(copy.read_text()) == json.loads(source.read_text())
    copy.write_text('{"format_version": 99}')
    with pytest.raises(ValueError, match="upgrade mnds"):
        Results.load(copy)


def test_names_that_the_output_cannot_encode_and_the_commands_options(tmp_path, monkeypatch):
    (tmp_path / "t.csv").write_text("Δcost,yield\n1,2\n2,1\n3,3\n", "utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert (
        _main.main(
            ["--quick", "--data", str(tmp_path / "t.csv"), "--minimize=1", "--maximize=yield"]
        )
        == 0
    )
    printed = sys.stdout.buffer.getvalue()
    assert rb"minimised: \u0394cost" in printed
    assert b"maximised: yield" in printed


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "suite",
    [
        "calls",
        "reader",
        "survival",
        "archive",
        "boxes",
        "groups",
        "frameworks",
        "quality",
        "recipes",
    ],
)
def test_the_first_case_of_each_table_is_measured(suite):
    pytest.importorskip("pymoo", minversion="0.6.2")  # as in the bench extra
    session = Session(Results(0, quick=True))
    jobs = [job for part in IN_A_CLONE[suite] for job in part(session)]
    firsts = {case.table: (case, measure) for case, measure in jobs[::-1]}
    for case, measure in firsts.values():
        measure(case)
    assert session.results.tables().keys() >= firsts.keys()
    assert all(each.median > 0 for each in session.results.measurements)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("framework", "names"),
    [
        ("pymoo", ["mnds", "NSGA2", "NSGA3", "RVEA", "SMSEMOA"]),
        ("deap", ["mnds", "selNSGA2", "selNSGA3"]),
        ("optuna", ["mnds", "NSGAII", "NSGAIII"]),
    ],
)
def test_every_algorithm_of_a_contest_spends_the_same_budget(framework, names):
    pytest.importorskip("pymoo", minversion="0.6.2")
    pytest.importorskip(framework, minversion="4.3" if framework == "optuna" else None)
    problem = any_problem("dtlz2" if framework == "deap" else "car", 3)
    for name in names:
        search = budgets.Search(problem, size=8, budget=40, seed=0)
        getattr(budgets, f"in_{framework}")(name, search)
        assert search.evaluations == 40
        assert 0 < len(search.population_after(40)) <= 8
        assert len(search.evaluated_after(8)) < len(search.evaluated_after(40))
