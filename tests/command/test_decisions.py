"""One row or a few, and the doubts that would change the answer."""

import shlex
from itertools import pairwise

import pytest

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
    assert kept[::4] == [0, 100]
    assert min(later - earlier for earlier, later in pairwise(kept)) > 10
    assert len(lines(run, GROUPED, "--keep", 99, "--require", "g!=c")) == 6
    assert len(lines(run, GROUPED, "--keep", 99, "--front")) == 4
    by_group = lines(run, GROUPED, "--keep", 2, "--group-by", "g", "--sort")
    assert by_group == ["a,0,10,0", "a,10,0,0", "b,7,7,0", "c,9,9,0", "b,8,8,1"]


@pytest.mark.parametrize(
    "options",
    [["--keep", 0], ["--pick", "--keep", 2], ["--weights", "1"], ["--pick", "--ranks-only"]],
)
def test_options_that_contradict(run, options):
    assert run(GROUPED, *options)[0] == 2


def warnings(run, table, *options):
    status, _, error = run(table.replace(" / ", "\n"), *options)
    assert status == 0, error
    kinds = [line.startswith("mnds: warning: ") for line in error.splitlines()]
    assert kinds == sorted(kinds)  # after the notes
    return error.splitlines()[kinds.count(False) :]


@pytest.mark.parametrize(
    ("table", "options", "mend"),
    [
        ("model,accuracy,ms / a,0.9,3 / b,0.5,3", "", "--maximize accuracy"),
        ("val_F1,ms / 0.9,3 / 0.5,3", "", "--maximize val_F1"),
        ("Test Score,ms / 0.9,3 / 0.5,3", "", "--maximize 'Test Score'"),
        ("acc,throughput / 0.9,3 / 0.5,3", "--maximize acc", "--maximize throughput"),
        ("loss,gb,status / 1.2,20,ok / 0,0,crash", "", "--require 'status!=crash'"),
        ("loss,gb,note / 1.2,20, / 0,0,OOM", "", "--require 'note!=OOM'"),
        ("loss,state / 1.2,done / 0,ERROR: no disk", "", "--require 'state!=ERROR: no disk'"),
        ("loss,success / 1.2,True / 0,False", "", "--require 'success!=False'"),
        ("g,x / a,1 / b,", "--group-by g --nan-policy worst", "--require 'x!='"),
        ("type,name,x,y / GET,a,10,200 / ,Total,30,280", "", "--require 'name!=Total'"),
        ("name,x / Total,3 / a,1 / b,2", "", "--require 'name!=Total'"),
        ("type,name,x / GET,a,1 / ,Aggregated,3", "", "--require 'name!=Aggregated'"),
        ("name,x / a,1 / **Geometric mean**,3", "", "--require 'name!=Geometric mean'"),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(run, table, options, mend):
    (warning,) = warnings(run, table, *options.split())
    assert mend in warning
    assert warnings(run, table, *options.split(), *shlex.split(mend)) == []


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("model,accuracy,ms / a,0.9,3 / b,0.5,3", "--minimize accuracy,ms"),
        ("accuracy_drop,score_time / 1,2 / 2,1", ""),
        ("loss,status / 1,ok / 9,crash", ""),
        ("method,loss / pruned,1 / dense,2", ""),
        ("name,pooling,loss / a,max,1 / b,mean,2", ""),
        ("pooling,loss / mean,1 / max,3 / mean,2", ""),
        ("g,x / a,1 / a,", "--nan-policy worst"),
    ],
)
def test_no_doubt_gives_no_warning(run, table, options):
    assert warnings(run, table, *options.split()) == []


def test_an_apostrophe_is_told_of_once(run):
    table = "flag,x\n-O2,1\n-O3,2\n"
    assert run(table)[2].count("--raw") == 1
    assert "--raw" not in run(table, "--raw")[2] + run(table, "--ranks-only")[2]


@pytest.mark.parametrize("cell", ["word", "run{}a", "{} ± 1"])
def test_the_notes_on_a_wide_table_are_short(run, cell):
    names = ",".join(f"c{number}" for number in range(200))
    row = ",".join(cell.format(number) for number in range(200))
    error = run(f"x,{names}\n1,{row}\n2,{row}\n")[2]
    assert len(error) < 900
    assert " more" in error


@pytest.mark.parametrize("objectives", ["x,y", "x,y,z", "x,y,z,w"])
def test_a_plot_of_groups_and_conditions(run, tmp_path, objectives):
    matplotlib = pytest.importorskip("matplotlib")
    table = "g,name,x,y,z,w\na,$ore$,1,2,1,1\na,tin,2,1,1,1\n_b,zinc,3,3,1,1\n_b,lead,0,0,0,0\n"
    options = ["--objectives", objectives, "--group-by", "g", "--require", "x>0"]
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        assert run(table, *options, "--plot", tmp_path / "p.svg")[0] == 0
    picture = (tmp_path / "p.svg").read_text("utf-8")
    assert all(f">{text}<" in picture for text in ("$ore$", "tin", "zinc", "_b", "infeasible"))
    assert "lead" not in picture
