"""A far value that decides --pick or --keep draws a warning, whose advice leaves it out."""

import re
import shlex

import numpy as np
import pytest

NEAR = "n,t,e\na,10,0.90\nb,12,0.30\nc,20,0.25\n"


def names_in(out):
    return "".join(line[0] for line in out.splitlines()[1:])


def advice_in(error):
    return shlex.split(re.search(r"if that is a penalty, pass (.*)", error)[1])


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (NEAR + "d,9.9,1000000\n", []),
        (NEAR + "d,9.9,1e6\ne,9.8,1e9\n", []),
        (NEAR + "d,9.9,1e6\ne,1e5,0.2\n", []),
        (NEAR.replace(",0.", ",-0.") + "d,9.9,-1e300\n", ["--maximize", "e"]),
        ("n,t,e\nd,9.9,2 h\nc,20,250 ms\nb,12,0.3 s\na,10,0.9 s\n", []),
    ],
)
def test_the_pick_stays_and_the_advice_mends_it(run, table, options):
    _, out, error = run(table, "--pick", *options)
    assert names_in(out) != "b"
    _, mended, error = run(table, "--pick", *options, *advice_in(error))
    assert (names_in(mended), "warning" in error) == ("b", False)


@pytest.mark.parametrize("penalty", ["1e6", "inf"])
def test_keep_writes_such_a_row_and_says_so(run, penalty):
    table = NEAR + f"d,9.9,{penalty}\n"
    _, out, error = run(table, "--keep", 2)
    assert (names_in(out), "warning: row 5 changes what is chosen" in error) == ("cd", True)
    assert names_in(run(table, "--keep", 2, *advice_in(error))[1]) == "ac"


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (NEAR + "d,9.9,1e6\n", ["--front"]),
        (NEAR + "d,99,1e6\n", ["--pick"]),  # it is dominated
        (NEAR + "d,9.9,1e6\n", ["--pick", "--weights", "t=50"]),  # which picks a either way
        ("n,t,u,e\na,1,3,0\nb,2,2,0\nc,3,1,0\nd,0,0,1\n", ["--keep", 2]),
        ("t,e\n" + "".join(f"{9 - power},1e{power}\n" for power in range(9)), ["--keep", 3]),
        ("t,e\n5,1e-9\n4,1\n3,2\n2,3\n1,4\n", ["--keep", 2]),  # the gap is in the better half
    ],
)
def test_no_warning_without_a_far_value_that_matters(run, table, options):
    status, _, error = run(table, *options)
    assert (status, "warning" in error) == (0, False), error


def test_no_condition_is_advised_that_would_drop_another_group(run):
    rows = [f"{line},x" for line in (NEAR + "d,9.9,1e6").splitlines()[1:]]
    table = "\n".join(["n,t,e,g", *rows, "p,1,3e6,y", "q,2,2e6,y"])
    assert "take it out of the file" in run(table, "--pick", "--group-by", "g")[2]


@pytest.mark.parametrize("seed", range(20))
def test_the_advice_changes_what_is_written_whenever_it_is_given(run, seed):
    rng = np.random.default_rng(seed)
    F = rng.uniform(1, 2, (12, 3))
    F[0] = [0.5, 0.5, 1e6]
    table = "a,b,c\n" + "\n".join(",".join(map(str, row)) for row in rng.permutation(F))
    for option in (["--pick"], ["--keep", 3]):
        _, out, error = run(table, *option)
        without = run(table, *option, "--require", "c<1e6")[1]
        cells = [[line.rpartition(",")[0] for line in each.splitlines()] for each in (out, without)]
        if "warning" in error:
            assert run(table, *option, *advice_in(error))[1] == without
        assert ("warning" in error) == (cells[0] != cells[1])
