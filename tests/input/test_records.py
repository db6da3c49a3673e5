"""Tables whose rows are dicts or structs, and errors that use a table's names."""

from collections import defaultdict, namedtuple

import numpy as np
import pytest
from calls import FUNCTIONS
from libraries import pa, pd, pl, xr
from numpy import nan

import mnds

TRIALS = [{"cost": 1, "gain": 5.0}, {"gain": 9.0, "cost": 2}, {"gain": 1.0, "cost": 3}]
F = np.array([[1, 5.0], [2, 9], [3, 1]])
FORMS = {
    "list": list,
    "tuple": tuple,
    "polars": lambda rows: pl.Series(rows),
    "arrow": lambda rows: pa.array(rows),
    "arrow chunks": lambda rows: pa.chunked_array([pa.array(rows)[:1], pa.array(rows)[1:]]),
    "pandas": lambda rows: pd.Series(pd.arrays.ArrowExtensionArray(pa.array(rows))),
}


@pytest.fixture(params=FORMS)
def form(request):
    return FORMS[request.param]


def test_records_go_by_their_keys(form):
    table = form(TRIALS)
    assert mnds.rank(table, maximize=["gain"]).tolist() == [0, 0, 1]
    assert mnds.is_nondominated(table, epsilon={"gain": 1, "cost": 9}).tolist() == [0, 0, 1]
    assert mnds.select(table, 2, maximize=["gain"]).indices.tolist() == [0, 1]
    assert mnds.crowding_distance(table).tolist() == mnds.crowding_distance(F).tolist()
    assert mnds.rank([table, table], maximize=["gain"]).tolist() == [[0, 0, 1]] * 2


def test_records_as_other_arguments(form):
    limits = form([{"a": 0, "b": 2}, {"b": 0, "a": 0}, {"b": -1, "a": 1}])
    assert mnds.rank(F, violation=limits).tolist() == [2, 0, 1]
    sites = form([{"a": "x", "b": 1}, {"b": 2, "a": "x"}, {"b": 1, "a": "x"}])
    assert mnds.rank([[1], [2], [3]], groups=sites).tolist() == [0, 0, 1]
    named = mnds.select(TRIALS, 1, diversity="reference", directions=[{"gain": 0, "cost": 1}])
    plain = mnds.select(F, 1, diversity="reference", directions=[[1, 0]])
    assert named.indices == plain.indices


def test_records_in_an_archive(form):
    archive = mnds.Archive(maximize=["gain"])
    archive.add({"gain": 0, "cost": 0})
    assert archive.update(form(TRIALS), items=form(TRIALS)).tolist() == [True, True, False]
    assert archive.update([{"cost": 9, "gain": 10}]).tolist() == [True]
    assert archive.points.tolist() == [[0, 0], [5, 1], [9, 2], [10, 9]]


def test_records_need_an_archive_with_names():
    archive = mnds.Archive()
    archive.add([1, 1])
    with pytest.raises(TypeError, match=r"set archive\.names"):
        archive.update(TRIALS)


def test_a_key_that_is_absent_is_a_missing_value(form):
    table = form([TRIALS[0], {"cost": 0}])
    with pytest.raises(ValueError, match="row 1, column 'gain'"):
        mnds.rank(table)
    assert mnds.rank(table, nan_policy="worst").tolist() == [0, 1]


def test_a_null_struct_is_a_missing_row():
    for table in (pl.Series([None, *TRIALS]), pa.array([None, *TRIALS])):
        assert mnds.rank(table, nan_policy="worst").tolist() == [2, 0, 1, 0]


def test_dicts_are_not_changed_and_their_values_are_exact():
    rows = [defaultdict(int, a=2**53 + 1), defaultdict(int, a=2**53), defaultdict(int)]
    assert mnds.rank(rows, nan_policy="worst").tolist() == [1, 0, 2]
    assert rows[2] == {}


@pytest.mark.parametrize("rows", [[TRIALS[0], [1, 2]], [[1, 2], TRIALS[0]]])
def test_dicts_do_not_mix_with_other_rows(rows):
    with pytest.raises(TypeError, match="make every row a dict"):
        mnds.rank(rows)


def test_named_tuples_go_by_their_fields():
    rows = [namedtuple("A", "x y")(1, 5), namedtuple("B", "y x")(6, 2)]
    assert mnds.rank(rows).tolist() == [0, 1]


def holed(value=nan):
    return pd.DataFrame({"cost": [1, 2], "error": [1, value]}, index=["a", "b"])


@pytest.mark.parametrize(
    "call",
    [
        *FUNCTIONS,
        lambda table: mnds.is_nondominated(table, epsilon=1),
        lambda table: mnds.select(table, 1),
        lambda table: mnds.Archive().update(table),
    ],
)
def test_an_error_gives_the_names(call):
    with pytest.raises(ValueError, match="row 'b', column 'error'"):
        call(holed())
    with pytest.raises(TypeError, match="'oom' at row 'b', column 'error'"):
        call(holed("oom"))
    with pytest.raises(TypeError, match="column 'error' of F holds complex"):
        call(holed(1j))


def test_errors_of_other_arguments_give_the_names():
    table = holed(0)
    with pytest.raises(ValueError, match=r"violation has .* row 'b', column 'error'"):
        mnds.rank(table, violation=-holed()[::-1])
    with pytest.raises(ValueError, match="groups has no value at row 'b'"):
        mnds.rank(table, groups=["x", None])
    with pytest.raises(ValueError, match=r"F\[1\] has .* row 'b', column 'error'"):
        mnds.rank([table, holed()[["error", "cost"]]])
    batch = xr.DataArray([table, holed()], coords={"z": ["cost", "error"]}, dims=["x", "y", "z"])
    with pytest.raises(ValueError, match=r"F\[1\] has .* row 1, column 'error'"):
        mnds.rank(batch)
