"""One row or a few, and the options that choose them."""

from itertools import pairwise

import numpy as np
import pytest

import mnds

LINE = "x,y\n" + "".join(f"{x},{100 - x}\n" for x in range(101))
GROUPED = "g,x,y\na,0,10\na,1,6\na,4,4\na,10,0\nb,7,7\nb,8,8\nc,9,9\n"


def lines(run, table, *options):
    status, out, error = run(table, *options)
    assert status == 0, error
    return out.split()[1:]


def test_pick(run):
    assert lines(run, GROUPED, "--pick") == ["a,4,4,0"]
    assert lines(run, GROUPED, "--pick", "--weights", "3,1") == ["a,1,6,0"]
    assert lines(run, GROUPED, "--pick", "--require", "g!=a") == ["b,7,7,0"]
    assert lines(run, GROUPED, "--pick", "--group-by", "g") == ["a,4,4,0", "b,7,7,0", "c,9,9,0"]
    assert "no row of c" in run(GROUPED, "--pick", "--group-by", "g", "--require", "x!=9")[2]
    assert "feasible" in run("x,v\n1,1\n", "--pick", "--violation", "v")[2]


def test_keep(run):
    kept = [int(line.split(",")[0]) for line in lines(run, LINE, "--keep", 5)]
    front = [[x, 100 - x] for x in range(101)]
    assert kept == sorted(mnds.select(front, 5).indices)
    assert min(later - earlier for earlier, later in pairwise(kept)) > 10
    assert len(lines(run, GROUPED, "--keep", 99, "--require", "g!=c")) == 6
    assert len(lines(run, GROUPED, "--keep", 99, "--front")) == 4
    by_group = lines(run, GROUPED, "--keep", 2, "--group-by", "g", "--sort")
    assert by_group == ["a,1,6,0", "a,4,4,0", "b,7,7,0", "c,9,9,0", "b,8,8,1"]


@pytest.mark.parametrize(
    "options",
    [["--keep", 0], ["--pick", "--keep", 2], ["--weights", "1"], ["--pick", "--ranks-only"]],
)
def test_options_that_contradict(run, options):
    assert run(GROUPED, *options)[0] == 2


def test_an_apostrophe_is_told_of_once(run):
    table = "flag,x\n-O2,1\n-O3,2\n"
    assert run(table)[2].count("--raw") == 1
    assert "--raw" not in run(table, "--raw")[2] + run(table, "--ranks-only")[2]


def test_the_note_on_a_wide_table_is_short(run):
    error = run(np.eye(200))[2]
    assert len(error) < 900
    assert " more" in error


def test_a_tie_is_told_with_weights_that_break_it(run):
    table = "name,cost,acc\na,1,0.5\nb,9,0.9\n"
    note = run(table, "--maximize", "acc", "--pick")[2].splitlines()[-1]
    assert "a tie" in note
    assert note.endswith("to favour cost, pass --weights cost=2,acc=1")
    _, out, error = run(table, "--maximize", "acc", "--pick", "--weights", "cost=2,acc=1")
    assert (out.split()[1], "a tie" in error) == ("a,1,0.5,0", False)
    assert "a tie" not in run(GROUPED, "--pick")[2] + run("x,y\n1,1\n1,1\n", "--pick")[2]


def test_a_run_that_diverged_is_not_picked(run):
    assert lines(run, "x,y\n1,-inf\n2,5\n4,8\n10,9\n", "--maximize", "y", "--pick") == ["4,8,0"]


SPEEDS = "name,mem,ms\nlean,1,90\nmid,4,30\nfast,9,10\n"


@pytest.mark.parametrize(
    "typed", ["--minimize=ms,mem", "--minimize=ms --minimize=mem", "--objectives=3,2"]
)
def test_bare_numbers_go_by_the_order_typed(run, typed):
    typed = typed.split()
    for weights in ("10,1", "ms=10,mem=1", "mem=1,MS = 10", "3=10"):
        assert lines(run, SPEEDS, *typed, "--pick", "--weights", weights) == ["fast,9,10,0"]
    for sizes in ("100,1", "mem=1,ms=100"):
        assert lines(run, SPEEDS, *typed, "--front", "--epsilon", sizes) == ["lean,1,90,0"]


def test_the_typed_order_runs_across_both_directions(run):
    table = "name,mem,speed\nlean,1,10\nfast,9,90\n"
    weights = ["--pick", "--weights", "10,1"]
    assert lines(run, table, "--maximize=speed", "--minimize=mem", *weights) == ["fast,9,90,0"]
    assert lines(run, table, "--minimize=mem", "--maximize=speed", *weights) == ["lean,1,10,0"]


@pytest.mark.parametrize("far", ["1e6", "1e300", "inf"])
@pytest.mark.parametrize("decision", ["--pick", "--keep 2"])
def test_a_far_row_is_passed_over_and_named(run, far, decision):
    table = "n,t,e\na,10,0.90\nb,12,0.30\nc,20,0.25\n"
    _, out, error = run(f"{table}d,9.9,{far}\n", *decision.split())
    assert out == run(table, *decision.split())[1]
    assert "passed over row 5" in error


def test_equal_rows_are_different_designs(run):
    table = "n,x,y\na,1,1\nb,1,1\nc,2,2\n"
    assert lines(run, table, "--keep", 2) == ["a,1,1,0", "b,1,1,0"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--pick --weights name=2", "name is no objective"),
        ("--pick --weights ms=2,ms=3", "twice"),
        ("--pick --weights ms=2,3", "such as"),
        ("--pick --weights ms=0", "positive"),
        ("--epsilon ms=2", "a size for each of mem, ms"),
    ],
)
def test_numbers_by_name_that_cannot_be_followed(run, options, message):
    assert message in run(SPEEDS, *options.split())[2]


@pytest.mark.parametrize("options", ["--keep 1", "--pick", "--front --epsilon 1000"])
def test_a_decision_keeps_to_the_exact_ranks(run, options):
    table = "n,t,c\nlate,1700000000000000001,1\nearly,1700000000000000000,1\n"
    assert lines(run, table, *options.split()) == ["early,1700000000000000000,1,0"]


def test_emphasis_makes_no_group(ranks):
    assert ranks("|g|x| / |--|--| / |coco|1| / |**coco**|2|", "--group-by", "g") == "01"
