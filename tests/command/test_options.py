"""What the options choose, pool and write."""

import io
import sys
import threading

import pytest

from mnds._command import progress

TABLE = "name,kind,cost,gain,over\nA,x,3,1,0\nB,x,1,2,5\nC,y,4,9,-1\nD,y,5,8,0\n"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--minimize cost", "1023"),
        ("--minimize cost --maximize gain", "1001"),
        ("--minimize cost --group-by kind", "1001"),
        ("--minimize cost --group-by kind,name", "0000"),
        ("--maximize gain --violation over", "0201"),
        ("--minimize cost --maximize gain --epsilon 10", "1101"),
        ("--minimize cost --maximize gain --epsilon 1,10", "1011"),
        ("--minimize cost --maximize gain --epsilon 10,1", "1101"),
        ("--minimize cost --epsilon 10 --group-by kind", "1001"),
    ],
)
def test_ranking(ranks, options, expected):
    assert ranks(TABLE, *options.split()) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--minimize cost --maximize cost", "keep one"),
        ("--objectives cost --minimize gain", "gain is not an objective"),
        ("--epsilon 1,2", "one for each of cost, gain, over"),
        ("--epsilon 0", "positive numbers"),
        ("--epsilon 1e-320", "larger epsilon"),
        ("--epsilon 1 --max-fronts 2", "one front"),
        ("--violation kind", "row 2, column 2 (kind)"),
        ("--group-by size", "--group-by: there is no column"),
        ("--front", "leave out --front"),
    ],
)
def test_refusals(ranks, options, message):
    assert message in ranks(TABLE, *options.split())


@pytest.mark.parametrize(("option", "names"), [("--front", "BC"), ("--sort", "BCAD")])
def test_rows_written(run, option, names):
    out = run(TABLE, "--minimize", "cost", "--maximize", "gain", option)[1]
    assert "".join(line[0] for line in out.splitlines()[1:]) == names


def test_files_are_pooled_by_column_name_each_in_its_own_dialect(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "2").write_text("Mass;note;cost\n1,5 kg;new;1.200,5\n")
    first = "cost,mass\n1200.25,1400 g\n"
    assert run(first, "2", "--minimize", "cost,mass")[1].replace(
        str(tmp_path / "table"), "1"
    ).splitlines() == [
        "cost,mass,note,file,rank",
        "1200.25,1400 g,,1,0",
        '"1.200,5","1,5 kg",new,2,1',
    ]
    assert (
        run(first, "2", "--minimize", "cost,mass", "--group-by", "file", "--ranks-only")[1]
        == "0\n0\n"
    )
    assert (
        "row 2 of 2, column 2 (time): the value is missing"
        in run("cost,time\n1,2\n", "2", "--minimize", "time")[2]
    )
    assert "different columns" in run("1,2\n", "2")[2]
    (tmp_path / "2").write_text("2 2\n")
    assert run("3,3\n", "2", "--front")[1] == "2,2,2,0\n"


def test_the_guard_spares_amounts_and_raw_turns_it_off(run):
    table = "flag,change\n-O2,-5%\n=x,+3%\n"
    assert run(table)[1] == "flag,change,rank\n'-O2,-5%,0\n'=x,+3%,1\n"
    assert run(table, "--raw")[1] == "flag,change,rank\n-O2,-5%,0\n=x,+3%,1\n"


@pytest.mark.parametrize("option", ["--ranks-only", "--front"])
def test_the_input_is_not_replaced_under_another_spelling(run, tmp_path, option):
    assert "overwrite the input" in run(TABLE, option, "-o", tmp_path / "." / "table")[2]
    assert (tmp_path / "table").read_text() == TABLE


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_only_on_a_terminal_and_is_erased(monkeypatch, terminal):
    shown = threading.Event()

    class Screen(io.StringIO):
        def isatty(self):
            return terminal

        def flush(self):
            shown.set()

    monkeypatch.setattr(sys, "stderr", screen := Screen())
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", 0)
    with progress.Progress("ranking"):
        assert shown.wait(60 if terminal else 0.05) == terminal
    assert ("ranking" in screen.getvalue()) == screen.getvalue().endswith(" \r") == terminal
