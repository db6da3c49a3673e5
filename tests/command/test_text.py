"""Delimited text, in the encodings and dialects that people save."""

import subprocess
import sys

import numpy as np
import pytest

from mnds._command.writing import text as text_output

CLEAN = "name,cost,time\nCafé,1.5,4\nb,2.25,2\nc,3,3.5\nd,1200.5,9\n"
RANKED = "name,cost,time,rank\nCafé,1.5,4,0\nb,2.25,2,0\nc,3,3.5,1\nd,1200.5,9,2\n"
BARE = "1.5,4\n2.25,2\n3,3.5\n1200.5,9\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def test_the_table_comes_back_with_ranks(run):
    assert run(CLEAN) == (0, RANKED, "mnds: minimised: cost, time\n")


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r").rstrip(),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n\n,,\n"),
        'Results of 3 May\n\n# a comment,"with a quote\n' + CLEAN + "# end\n",
        "Results,,\n" + CLEAN,
        "sep=,\n" + CLEAN,
    ],
)
def test_ways_of_saving_give_the_clean_table(run, content):
    assert run(content)[:2] == (0, RANKED)


@pytest.mark.parametrize(
    "content",
    [
        BARE,
        "Results\n" + BARE,
        BARE.replace("\n", "\n  \n", 1),
        BARE.replace(",", " \t ") + "  \n",
        BARE.replace(",", " ").replace(".", ","),
        BARE.replace(",", ";").replace(".", ","),
        BARE.replace(",", " ").replace("\n", " # note\n"),
        EUROPEAN,
        EUROPEAN.replace("1200", "1.200"),
        EUROPEAN.replace("1200", "1\u00a0200"),
        EUROPEAN.replace(";", "\t"),
        CLEAN.replace(",", ", "),
        CLEAN.replace("1200.5", '"1,200.5"'),
        CLEAN.replace("1200.5", "inf").replace("1.5", "\u22121e3"),
        CLEAN.replace("b,", '"two\n# lines; 3",'),
        CLEAN.replace("name", "#"),
        "1,9007199254740992\n0,1e400\n1,9007199254740993\n1,9007199254740994\n",
        np.loadtxt(BARE.splitlines(), delimiter=",", dtype="f4"),
        np.array([[1, 2**53], [0, 2**62], [1, 2**53 + 1], [1, 2**53 + 2]]),
        np.array([("a", 1, 4), ("b", 2, 2), ("c", 3, 3), ("d", 9, 9)], "U1,i4,f8"),
    ],
)
def test_ways_of_writing_give_the_same_ranks(run, content):
    assert run(content, "--ranks-only")[:2] == (0, "0\n0\n1\n2\n")


@pytest.mark.parametrize(
    ("content", "options", "ranks"),
    [
        (CLEAN, ["--objectives", " TIME "], "2013"),
        (CLEAN, ["--objectives", "2, time", "--maximize", "Cost"], "1000"),
        (CLEAN, ["--max-fronts", 1], "0011"),
        (CLEAN.replace("2.25", "N/A"), ["--nan-policy", "worst"], "0201"),
        ("# x y\n1 2\n2 1\n", ["--objectives", "y"], "10"),
        ("name,2020\na,2\nb,1\n", ["--header"], "10"),
        ("id,x\n#1,2\n#2,1\n", ["--no-comments"], "10"),
        ("x,y\n#1,2\n2,1\n", ["--comments"], "0"),
        ("a;x\na;1.234\nb;999\n", ["--decimal", ","], "10"),
        ("cost\n1,5\n1,25\n", ["--decimal", ","], "10"),
        ("two words\nx y\n1 2\n", ["--skip", 1], "0"),
        ("x,y\n", ["--minimize", "x,y"], ""),
        ("x\n2\n1\n".encode("utf-16-le"), ["--encoding", "utf-16"], "10"),
        ("id,x\n1,2\n2*,1\n3,3\n", ["--minimize", "x"], "102"),
    ],
)
def test_options(run, content, options, ranks):
    status, out, _ = run(content, "--ranks-only", *options)
    assert (status, out.split()) == (0, list(ranks))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (CLEAN.replace("2.25", "2..25"), [], "row 3, column 2 (cost): '2..25' is not a number"),
        (CLEAN.replace("2.25", "2_25"), [], "row 3, column 2"),
        (CLEAN.replace("2.25", ""), [], "row 3, column 2 (cost): the value is missing"),
        (CLEAN.replace("2.25", "2,25"), [], "row 3, column 4"),
        (CLEAN.replace("2.25,", ""), [], "row 3, column 3"),
        (CLEAN.replace("b,", '"b,'), [], "row 3: a quoted cell"),
        (BARE.replace("2.25", "#DIV/0!"), [], "row 2, column 1"),
        (BARE.replace("1.5", "1.5x"), [], "cannot be converted"),
        ("x,y\n1,2\n3,oops\n", [], "row 3, column 2"),
        ("0,1\n0.5,0.25\n", [], "--header or --no-header"),
        ("x,y\n#1,2\n2,1\n", [], "--comments or --no-comments"),
        ("a;x\na;1.234\nb;999\n", [], "--decimal"),
        ("a,b\nx,y\n", [], "no column holds numbers"),
        ("", [], "no rows"),
        (b"x\x81,y\n1,2\n", [], "--encoding"),
        (b"PK\x03\x04", [], "save it as CSV"),
        (b"\x93NUMPY\x01", [], ".npy"),
        (np.zeros(3), [], "N rows by M objectives"),
        (CLEAN, ["--objectives", "price"], "one of name, cost, time"),
        (CLEAN, ["--maximize", "name"], "'Café' is not a number"),
        (CLEAN, ["--max-fronts", 0], "at least 1"),
        (CLEAN, ["--output", "no/such/folder.csv"], "folder.csv"),
    ],
)
def test_errors_are_one_line(run, content, options, message):
    status, out, error = run(content, *options)
    assert status
    assert not out
    assert message in error
    assert error.count("\n") == 1


@pytest.mark.parametrize(("name", "encoding"), [("Café", "cp1252"), ("Łódź", "cp1250")])
def test_another_encoding_is_named_and_never_guessed(run, name, encoding):
    content = CLEAN.replace("Café", name).encode(encoding)
    assert "pass --encoding cp1252" in run(content)[2]
    assert run(content, "--encoding", encoding)[1] == RANKED.replace("Café", name)


def test_cells_stay_intact_and_formulas_stay_text(run):
    out = run('=head,rank\n=1+1,-1\n"@a,""b""",+2.50\n-x,-3e0\n')[1]
    assert out == '\'=head,rank,pareto_rank\n\'=1+1,-1,1\n"\'@a,""b""",+2.50,2\n\'-x,-3e0,0\n'


def test_output_is_whole_or_untouched(run, tmp_path, monkeypatch):
    output = tmp_path / "ranked.csv"
    assert run(CLEAN, "--output", output)[:2] == (0, "")
    assert output.read_text("utf-8") == RANKED

    def failing(*_):
        yield "half"
        raise OSError("disk full")

    monkeypatch.setattr(text_output, "_delimited", failing)
    assert run(CLEAN, "--output", output)[0] == 1
    assert output.read_text("utf-8") == RANKED
    assert sorted(path.name for path in tmp_path.iterdir()) == ["ranked.csv", "table"]


def test_plot(run, tmp_path):
    pytest.importorskip("matplotlib")
    assert run(CLEAN, "--plot", tmp_path / "fronts.svg")[:2] == (0, RANKED)
    assert "cost" in (tmp_path / "fronts.svg").read_text("utf-8")
    assert "name a .png" in run(CLEAN, "--plot", tmp_path / "fronts.doc")[2]


@pytest.mark.slow
def test_standard_input_and_a_closed_pipe():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-m", "mnds", "-"], **pipes) as process:
        process.stdin.write(b"1,2\n" * 100_000)
        process.stdin.close()
        assert process.stdout.readline() == b"1,2,0\n"
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize(("filename", "status"), [(None, 141), ("a?b.csv", 1)])
def test_windows_may_report_a_closed_pipe_as_an_invalid_argument(filename, status):
    script = f"""
import errno, sys
from mnds._command.running import run_command
def write(): raise OSError(errno.EINVAL, "Invalid argument", {filename!r})
sys.platform = "win32"
sys.exit(run_command("mnds", write))
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (result.returncode, bool(result.stderr)) == (status, filename is not None)
