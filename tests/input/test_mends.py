"""Each message about input gives a mend, and following it works.

A case is a call that fails, words of its message, and the call as the message would have it.
"""

import re
import warnings

import numpy as np
import pytest
from libraries import pa, pd, pl

import mnds

NAMES = {"np": np, "pd": pd, "pl": pl, "pa": pa, "rank": mnds.rank, "mnds": mnds}
FRAME = 'frame = pd.DataFrame({"a": [2.0, 1.0], "g": [0, 0]}, index=["x", "y"]); F = frame[["a"]]'
POLARS = 'F = frame = pl.DataFrame({"a": [2.0, 1.0]})'
ARCHIVE = "archive = mnds.Archive(); archive.add([1, 1])"
NAMED = 'archive = mnds.Archive(); archive.add({"a": 1, "b": 1})'

#: Mends that are code to pass as F, after which the second row is the better.
EXPRESSIONS = [
    ("pd.Series([2, 1])", "F.to_frame()"),
    ("pl.Series([2, 1])", "F.to_frame()"),
    ("[2, 1]", "np.asarray(F).reshape(-1, 1)"),
    ("pa.array([2, 1])", "np.asarray(F).reshape(-1, 1)"),
    ("np.array([2, 1])", "F.reshape(-1, 1)"),
    ("np.array([[[2], [1]]])", "F[0]"),
    ("pl.LazyFrame({'a': [2, 1]})", "F.collect()"),
    ("{'x': [2], 'y': [1]}", "list(F.values())"),
    ("pd.Series([[2, 2], [1, 1]])", "F.to_list()"),
    ("pd.Series([np.ones(2), np.zeros(2)])", "F.to_list()"),
    ("pl.Series([[2, 2], [1, 1]])", "F.to_list()"),
    ("pa.array([[2, 2], [1, 1]])", "F.to_pylist()"),
    ("np.fromiter([[2, 2], [1, 1]], object)", "list(F)"),
    ("[pd.Series({'a': 2}), pd.Series({'b': 1})]", "[row.to_numpy() for row in F]"),
]

CALLS = [
    ("F = pd.Series([2, 1])", "rank(F)", "[list(F)] for one row", "rank([list(F)])"),
    ("F = np.ones(2)", "rank(F)", "F.reshape(1, -1) for one row", "rank(F.reshape(1, -1))"),
    ("F = {'a': [1]}", "rank(F)", "a data frame of its columns", "rank(pd.DataFrame(F))"),
    ("F = pd.Series([{'a': 1}])", "rank(F)", "F.to_list()", "rank(F.to_list())"),
    ("F = iter([[1]])", "rank(F)", "a list of rows", "rank(list(F))"),
    ("F = np.array([[1j]])", "rank(F)", "real parts or magnitudes", "rank(F.real), rank(abs(F))"),
    ("", "rank([[1], [1, 2]])", "the same length", "rank([[1, 0], [1, 2]])"),
    ("", "rank([[np.nan]])", 'nan_policy="worst"', 'rank([[np.nan]], nan_policy="worst")'),
    ("F = pd.DataFrame({'a': ['x']})", "rank(F)", "an ordered category",
     "rank(F.astype(pd.CategoricalDtype(['x'], ordered=True)))"),
    ("F = [np.ones((1, 2)), np.ones((2, 2))]", "rank(F)", "stack their rows",
     "rank(np.vstack(F), groups=[0, 1, 1])"),
    (FRAME, "rank(F, groups='g')", "frame['g']", "rank(F, groups=frame['g'])"),
    (FRAME, "rank(F, violation='g')", "frame['g']", "rank(F, violation=frame['g'])"),
    (FRAME, "rank(F, groups=[0])", "one row of labels", "rank(F, groups=[[0, 1], [0, 1]])"),
    (FRAME, "rank(F, groups=[{1}, {2}])", "strings", "rank(F, groups=['{1}', '{2}'])"),
    (FRAME, "rank(F, violation=[0])", "(2, C)", "rank(F, violation=np.zeros((2, 3)))"),
    (FRAME + "; violation = frame.g.rename(str.upper)", "rank(F, violation=violation)",
     "np.asarray(violation)", "rank(F, violation=np.asarray(violation))"),
    (FRAME, "rank(F, maximize=1)", "a list of names or a dict",
     "rank(F, maximize=['a']), rank(F, maximize={'a': True})"),
    (FRAME, "rank(frame, maximize=[True])", "one for all", "rank(frame, maximize=True)"),
    (FRAME, "mnds.is_nondominated(frame, epsilon={'a': 1})", "no value for 'g'",
     "mnds.is_nondominated(frame, epsilon={'a': 1, 'g': 1})"),
    ("", "rank([[1]], maximize={'a': True})", "in order", "rank([[1]], maximize=[True])"),
    (POLARS, "rank(F, maximize=pl.col('a'))", 'maximize=["a"]', 'rank(F, maximize=["a"])'),
    (POLARS, "rank(F, groups=pl.col('a'))", 'frame["a"]', 'rank(F, groups=frame["a"])'),
    (POLARS, "rank(F, violation=pl.col('a') - 1)", "frame.select(expression)",
     "rank(F, violation=frame.select(pl.col('a') - 1))"),
    (POLARS, "mnds.Archive(epsilon=pl.col('a'))", 'epsilon={"a": 0.1}',
     'mnds.Archive(epsilon={"a": 0.1}).update(F)'),
    (POLARS, "mnds.crowding_distance(F, pl.col('a'))", "frame.select(expression)",
     "mnds.crowding_distance(F, frame.select(pl.col('a').cast(int)))"),
    ("", "mnds.select([[1]], 1, directions=[[1]])", 'diversity="reference"',
     'mnds.select([[1]], 1, directions=[[1]], diversity="reference")'),
    (ARCHIVE, "archive.add(np.eye(2))", "use update", "archive.update(np.eye(2))"),
    (ARCHIVE, "archive.dominates(np.eye(2))", "each row of a table in turn",
     "[archive.dominates(row) for row in np.eye(2)]"),
    (ARCHIVE + "; point = {'a': 0, 'b': 0}", "archive.add(point)", "list(point.values())",
     "archive.add(list(point.values()))"),
    (ARCHIVE, "archive.add([0, 2**53 + 1])", "float()", "archive.add([0, float(2**53 + 1)])"),
    (ARCHIVE, "archive.update([[0, 0]], 'a')", "pass a list", "archive.update([[0, 0]], ['a'])"),
    (NAMED, "archive.add({'a': 0, 'c': 0})", "['a', 'b']", "archive.add({'a': 0, 'b': 0})"),
]  # fmt: skip


@pytest.mark.parametrize(("given", "mend"), EXPRESSIONS)
def test_a_mend_that_is_code(given, mend):
    names = {**NAMES, "F": eval(given, NAMES)}
    with pytest.raises((TypeError, ValueError), match=re.escape(mend)):
        mnds.fronts(names["F"])
    assert mnds.rank(eval(mend, names)).tolist() == [1, 0]


@pytest.mark.parametrize(("setting", "mistake", "words", "mended"), CALLS)
def test_a_mend_in_words(setting, mistake, words, mended):
    names = dict(NAMES)
    exec(setting, names)
    with pytest.raises((TypeError, ValueError), match=re.escape(words)):
        eval(mistake, names)
    with warnings.catch_warnings(action="error"):
        assert eval(mended, names) is not None


@pytest.mark.parametrize(
    "call", ["rank(pl.col('a'))", "rank(F, maximize=[pl.col('a')])", "mnds.Archive().add(pl.all())"]
)
def test_an_expression_is_refused_wherever_it_stands(call):
    names = dict(NAMES)
    exec(POLARS, names)
    with pytest.raises(TypeError, match=r"expression|list of names"):
        eval(call, names)
