"""The doubts that would change the answer."""

import shlex

import pytest

CRASHED = "name,time,loss,status / a,9,9,crash / b,0,0,crash / c,2,3,ok"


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
        ("loss,State / 1.2,COMPLETED / 0,NODE_FAIL", "", "--require 'State!=NODE_FAIL'"),
        ("loss,State / 1.2,COMPLETED / 0,OUT_OF_MEMORY", "", "--require 'State!=OUT_OF_MEMORY'"),
        ("loss,result / 1.2,no error / 0,RuntimeError", "", "--require 'result!=RuntimeError'"),
        ("loss,status / 1.2,converged / 0,not converged", "", "--require 'status!=not converged'"),
        ("loss,exit_code / 1.2,0 / 0,137 / 2,0", "", "--require exit_code=0"),
        ("loss,returncode / 1.2,0 / 0,-9 / 2,0", "", "--require returncode=0"),
        ("loss,error / 1.2, / 0,no space left / 2,", "", "--require error="),
        ("x,exit_status / 9,0 / 1,crash / 5,0", "--minimize x", "--require 'exit_status!=crash'"),
        ("x,exit_code / 9,0 / 1,crash / 5,0", "--minimize x", "--require 'exit_code!=crash'"),
        ("x,failure / 9, / 5,no / 1,yes", "", "--require 'failure!=yes'"),
        ("x,error / 9,fine / 1,no space left", "--missing fine", "--require error="),
        ("loss,error / 1.2, / 0,killed by signal 9", "", "--require error="),
        ("loss,success / 1.2,True / 0,False", "", "--require 'success!=False'"),
        (CRASHED, "--pick", "--require 'status!=crash'"),
        ("x,status / 1,ok / 2,crash / 3,ok", "--keep 2", "--require 'status!=crash'"),
        (
            "x,status / 0,timeout / 1,oom / 2,ok",
            "--require status!=timeout",
            "--require 'status!=oom'",
        ),
        (
            "x,status / 0,timeout / 1,oom / 2,ok",
            "",
            "--require 'status!=oom' --require 'status!=timeout'",
        ),
        ("cost,feasible / 5,True / 1,False", "--pick", "--require 'feasible!=False'"),
        ("cost,feasible / 5,1 / 1,0", "", "--require 'feasible!=0'"),
        ("cost,converged / 5,yes / 1,no", "", "--require 'converged!=no'"),
        ("cost,is_oom / 5,0 / 1,1", "", "--require 'is_oom!=1'"),
        ("x,constraint_violation / 5,0 / 1,0.2", "", "--require 'constraint_violation<=0'"),
        ("name,x / a,1 / b,3 / Mean of all seeds,2", "", "--require 'name!=Mean of all seeds'"),
        ("name,x / a,1 / Average (2 runs),2 / b,3", "", "--require 'name!=Average (2 runs)'"),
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
        ("method,loss / mean,3 / knn,1 / forest,2", ""),
        ("name,x / a,1 / Mean shift,2", ""),
        ("here,there / 1,OOM / 2,7", "--minimize here"),
        ("x,status / 1,0 / 2,0", ""),
        ("x,status / 1,finished without error / 2,error", ""),
        ("x,exit_code / 1,0 / 2,1", ""),
        ("x,error / 1,0.5 / 2,", "--nan-policy worst"),
        ("x,error / 1,tensor(0.5) / 2,", "--minimize x,error --nan-policy worst"),
        ("x,error / 1,OK / 2, / 3,boom", ""),
        ("x,error / 1,fine / 2, / 3,boom", "--missing fine"),
        ("x,failure / 9, / 1,no / 5,yes", ""),
        ("x,error / 1,small / 2,large", ""),
        ("x,success / 1,0 / 2,0.5", ""),
        ("top_k,top_p,heap / 1,2,3", ""),
        (CRASHED, "--require status=crash"),
        ("g,x / a,1 / a,", "--nan-policy worst"),
    ],
)
def test_no_doubt_gives_no_warning(run, table, options):
    assert warnings(run, table, *options.split()) == []


@pytest.mark.parametrize(
    "name", ["BERTScore", "F1Score", "top1", "Top-5", "IoU", "mIoU", "AP", "mAP50", "pass@1"]
)
def test_a_name_that_sounds_like_a_gain(run, name):
    (warning,) = warnings(run, f"{name},ms / 1,2")
    assert f"--maximize {name} " in warning
    assert warnings(run, f"{name}_error,ms / 1,2") == []


@pytest.mark.parametrize("word", ["crashed", "crash,oom"])
def test_a_word_that_is_in_no_cell_settles_nothing(run, word):
    absent, failed = warnings(run, CRASHED, "--pick", "--require", f"status!={word}")
    assert f"no cell of status is {word!r}; it has crash, ok" in absent
    assert "--require 'status!=crash'" in failed
    assert "it has crash, ok" in run(CRASHED.replace(" / ", "\n"), "--require", "status=okay")[2]


@pytest.mark.parametrize(("good", "bad"), [("True", "False"), ("1", "0")])
def test_feasible_as_a_violation_is_backwards(run, good, bad):
    table = f"n,cost,feasible / a,5,{good} / b,1,{bad}"
    (warning,) = warnings(run, table, "--pick", "--violation", "feasible")
    advice = shlex.split(warning.partition("replace it with ")[2])
    assert "backwards" in warning
    assert warnings(run, table, "--pick", *advice) == []
    assert run(table.replace(" / ", "\n"), "--pick", *advice)[1].endswith(f"a,5,{good},0\n")


@pytest.mark.parametrize("labels", [("coco", "COCO"), ("1", "1.0")])
def test_groups_that_look_alike_stay_apart_with_a_warning(run, ranks, labels):
    table = "g,x / {},1 / {},2".format(*labels)
    (warning,) = warnings(run, table, "--group-by", "g")
    assert all(repr(label) in warning for label in labels)
    assert ranks(table, "--group-by", "g") == "00"
