"""What --plot draws."""

from xml.etree import ElementTree

import pytest

matplotlib = pytest.importorskip("matplotlib")

FAR = "name,ms,acc,gb,w\na,10,0.5,1,4\nb,20,0.7,1,3\nc,40,0.8,2,1\nd,30000,0.4,99,0\ne,15,0.6,2,2\n"


@pytest.fixture
def texts(run, tmp_path):
    """The texts in the picture, which must be well-formed."""

    def texts(table, *options):
        with matplotlib.rc_context({"svg.fonttype": "none"}):
            assert run(table, *options, "--plot", tmp_path / "p.svg")[0] == 0
        nodes = ElementTree.parse(tmp_path / "p.svg").iter("{http://www.w3.org/2000/svg}text")
        return ["".join(node.itertext()) for node in nodes]

    return texts


@pytest.mark.parametrize("objectives", ["x,y", "x,y,z", "x,y,z,w"])
@pytest.mark.slow
def test_a_plot_of_groups_and_conditions(run, tmp_path, objectives):
    table = "g,name,x,y,z,w\na,$ore$,1,2,1,1\na,tin,2,1,1,1\n_b,zinc,3,3,1,1\n_b,lead,0,0,0,0\n"
    options = ["--objectives", objectives, "--group-by", "g", "--require", "x>0"]
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        assert run(table, *options, "--plot", tmp_path / "p.svg")[0] == 0
    picture = (tmp_path / "p.svg").read_text("utf-8")
    assert all(f">{text}<" in picture for text in ("$ore$", "tin", "zinc", "_b", "infeasible"))
    assert "lead" not in picture


@pytest.mark.parametrize("objectives", ["ms,acc", "ms,acc,gb", "ms,acc,gb,w"])
@pytest.mark.parametrize("far", ["30000", "0"])
@pytest.mark.slow
def test_rows_that_fail_do_not_set_the_axes(texts, objectives, far):
    options = ["--objectives", objectives, "--maximize", "acc", "--require=name!=e"]
    table = FAR.replace("30000", far).replace("c,40,", "c,40e3," if far == "0" else "c,40,")
    with_it = texts(table, *options, "--require", "gb<8")
    with_it.remove("(1 of them outside the axes)")
    assert with_it == texts(table.replace(f"d,{far},0.4,99,0\n", ""), *options)


@pytest.mark.parametrize("objectives", ["ms,acc", "ms,acc,gb,w"])
@pytest.mark.slow
def test_the_decision_is_marked_and_one_front_has_no_colour_bar(texts, objectives):
    options = ["--objectives", objectives, "--maximize", "acc"]
    for decision in (["--pick"], ["--keep", "2"]):
        assert "chosen" in texts(FAR, *options, *decision)
    assert not {"chosen", "rank"} & set(texts(FAR, *options, "--require", "gb<8"))
    assert "rank" in texts(FAR + "f,50,0.1,9,9\n", *options)


def test_a_chosen_row_is_named_in_a_large_front(texts):
    table = "name,x,y\n" + "".join(f"row {'x' * x},{x},{40 - x}\n" for x in range(41))
    assert [text for text in texts(table, "--pick") if "row" in text] == ["row " + "x" * 20]


def test_rows_are_named_as_a_reader_would_name_them(texts):
    linked = "|name|x|y|\n|--|--|--|\n|[**ore**](http://a/b_(c))|1|2|\n|<a href='b'>tin</a>|2|1|\n"
    assert {"ore", "tin"} <= set(texts(linked))
    trials = "number,values_0,values_1,params_kind,state\n7,1,2,a,COMPLETE\n8,2,1,b,COMPLETE\n"
    assert {"trial 7", "trial 8"} <= set(texts(trials))
    assert {"a b", "x 1"} <= set(texts('[{"n": "a\\u0001b", "x\\u00021": 1, "y": 2}]'))


def test_letters_that_the_font_lacks_get_one_note(run, tmp_path):
    table = "name,x,y\n\u6a21\u578b,1,2\n\u0915\u092e,2,1\n"
    error = run(table, "--plot", tmp_path / "p.png")[2]
    assert error.count("font lacks") == 1
    assert "Glyph" not in error


@pytest.mark.parametrize("objectives", ["a,b", "a,b,c", "a,b,c,d"])
@pytest.mark.parametrize("least", ["-1.7e308", "1e308", "5e-324"])
@pytest.mark.slow
def test_values_near_the_largest_float_are_drawn(run, tmp_path, objectives, least):
    table = f"a,b,c,d\n1.7e308,1,1,1\n{least},2,2,2\n"
    status, _, error = run(table, "--objectives", objectives, "--plot", tmp_path / "p.png")
    assert (status, "--plot" in error) == (0, False), error


def test_a_failed_picture_does_not_cost_the_table(run, tmp_path):
    status, _, error = run("a\n1\n", "--plot", tmp_path / "no/p.png", "-o", tmp_path / "x.csv")
    assert (status, "p.png" in error.splitlines()[-1]) == (1, True)
    assert (tmp_path / "x.csv").read_text() == "a,rank\n1,0\n"


@pytest.mark.parametrize("objectives", ["a,b", "a,b,c", "a,b,c,d"])
def test_a_failed_rows_huge_value_rescales_no_axis(run, tmp_path, objectives):
    table = "a,b,c,d,s\n1,4,1,1,ok\n3,1,2,2,ok\n1.7e308,0,0,0,bad\n"
    options = ["--objectives", objectives, "--require", "s=ok", "--plot", tmp_path / "p.svg"]
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        status, _, error = run(table, *options)
    assert (status, "--plot" in error) == (0, False), error
    assert "divided by" not in (tmp_path / "p.svg").read_text("utf-8")
