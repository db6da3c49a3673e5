"""The user names the objectives, and the names find the table."""

import numpy as np
import pytest

RUNS = "m,lr,batch,loss,acc\nbad,.001,8,2.3,.10\ngood,.1,64,.1,.95\n"


def test_with_none_named_the_columns_of_numbers_are_listed(run_once):
    status, out, error = run_once(RUNS, "--pick")
    assert (status, out) == (1, "")
    assert error.endswith("--minimize lr,batch,loss,acc\n")


def test_only_the_named_columns_count(run_once):
    assert run_once(RUNS, "--minimize", "loss", "--maximize", "acc", "--pick") == (
        0,
        "m,lr,batch,loss,acc,rank\ngood,.1,64,.1,.95,0\n",
        "mnds: minimised: loss; maximised: acc\n",
    )


@pytest.mark.parametrize("content", ["2,2\n1,1\n", "2 2\n1 1\n", np.array([[2, 2], [1, 1]])])
def test_a_bare_matrix_is_minimised_in_every_column(run_once, content):
    assert run_once(content, "--ranks-only")[:2] == (0, "1\n0\n")


def test_maximize_alone_is_refused_if_other_columns_hold_numbers(run_once):
    status, _, error = run_once(RUNS, "--maximize", "acc")
    assert status == 1
    assert "pass --minimize lr,batch,loss," in error
    assert "pass --objectives acc" in error
    assert run_once(RUNS, "--maximize=acc", "--objectives=acc", "--ranks-only")[1] == "1\n0\n"
    assert run_once("m,acc\na,1\nb,2\n", "--maximize=acc", "--ranks-only")[1] == "1\n0\n"


@pytest.mark.parametrize(
    "heading",
    [
        "name,Latency,Latency / ,Avg,Max",
        ",Latency, / name,Avg,Max",
        "Avg and Max latency / name,Avg,Max",
        "Sorted by,Avg /  / name,Avg,Max",
        "Avg / name,Avg,Max",
    ],
)
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_a_name_finds_its_row_of_the_header(ranks, heading, delimiter):
    table = f"{heading} / a,2,1 / b,1,9".replace(",", delimiter)
    assert ranks(table, "--minimize", "avg") == "10"


def test_a_list_of_names_is_not_one_name(ranks):
    assert ranks("0,1 / 5,9 / 3,8", "--header", "--minimize", "0,1") == "10"
    assert ranks("a,b / 1,2 / 1,15", "--minimize", "a,b") == "01"


def test_a_title_that_could_be_a_header_gets_both_readings(run_once):
    table = "Pareto front\n3 2 2\n7 1 1\n"
    assert "pass --skip 1; or else name the objectives" in run_once(table)[2]
    assert run_once(table, "--skip", 1, "--ranks-only")[1] == "0\n0\n"
