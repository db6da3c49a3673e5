"""Every kind of input is ranked exactly, or refused with a cause and a mend."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import oracle
import pytest
from calls import FUNCTIONS
from numpy.testing import assert_array_equal
from populations import PAPER, PAPER_RANKS

import mnds

BIG = 2**53


@pytest.mark.parametrize("code", "bBhHiIlLqQefdgO")
@pytest.mark.parametrize("byte_order", "<>")
def test_every_real_dtype(code, byte_order):
    F = np.array(PAPER, np.dtype(code).newbyteorder(byte_order))
    assert mnds.rank(F).tolist() == PAPER_RANKS


def test_bools():
    assert mnds.rank([[True, True], [False, True], [True, False]]).tolist() == [1, 0, 0]


def test_any_layout_is_read_and_left_alone(kernel):
    F = np.random.default_rng(0).integers(-4, 5, (600, 8)) * -1.0
    unaligned = np.frombuffer(b"\0" + F.tobytes(), offset=1).reshape(F.shape)
    views = [
        np.asfortranarray(F),
        F[::-2, ::-3],
        F.T,
        unaligned,
        np.broadcast_to(F[:, :1], F.shape),
    ]
    for view in views:
        before = view.tobytes()
        assert_array_equal(mnds.rank(view, maximize=True), oracle.rank(view, True))
        assert view.tobytes() == before


@pytest.mark.parametrize(
    "ascending",
    [
        np.array([-(2**63), -(2**63) + 1, BIG, BIG + 1, 2**63 - 1], np.int64),
        np.array([0, 2**63, 2**63 + 1, 2**64 - 2, 2**64 - 1], np.uint64),
        np.array([1, np.nextafter(np.longdouble(1), 2), np.finfo(np.longdouble).max, np.inf]),
        np.array(
            [-np.inf, -(10**400), Decimal("0.1"), 0.1, 1 / 3, Fraction(1, 3), 10**400], object
        ),
        np.array([np.float32(BIG), np.int64(BIG + 1), np.float64(BIG + 2)], object),
        np.array([-np.inf, -5e-324, 0, 5e-324, 1e-323, np.inf]),
    ],
)
def test_no_two_values_are_confused(ascending):
    F = ascending[:, None]
    assert mnds.rank(F).tolist() == list(range(len(F)))
    assert mnds.rank(F, maximize=True).tolist() == list(range(len(F)))[::-1]


def test_a_list_keeps_large_integers_beside_floats():
    assert mnds.rank([[BIG + 1, 0.5], [BIG, 0.5]]).tolist() == [1, 0]
    assert mnds.rank([[2**63 + 1, -1], [2**63, -1]]).tolist() == [1, 0]
    assert mnds.rank([np.array([BIG + 1]), np.array([float(BIG)])]).tolist() == [1, 0]


def test_the_two_zeros_are_equal():
    assert mnds.rank([[0.0, -0.0], [-0.0, 0.0], [0.0, 0.0]]).tolist() == [0, 0, 0]


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_frames(library):
    frame = pytest.importorskip(library).DataFrame
    assert mnds.rank(frame({"a": [BIG + 1, BIG], "b": [0.5, 0.5]})).tolist() == [1, 0]
    assert mnds.rank(frame({"a": [2.0, 1.0], "b": [1.0, 1.0]})).tolist() == [1, 0]
    assert mnds.rank(frame({"a": [Decimal(2), Decimal(1)], "b": [True, True]})).tolist() == [1, 0]
    assert mnds.rank(frame({"a": [], "b": []})).shape == (0,)
    with pytest.raises(TypeError, match="column 'b'"):
        mnds.rank(frame({"a": [1, 2], "b": ["1", "2"]}))


def nullable_pandas():
    pd = pytest.importorskip("pandas")
    return pd.DataFrame({"a": [1.0, 1.0, 0.0], "b": pd.array([BIG + 1, BIG, None], "Int64")})


def nullable_polars():
    return pytest.importorskip("polars").DataFrame(
        {"a": [1.0, 1.0, 0.0], "b": [BIG + 1, BIG, None]}
    )


def masked():
    return np.ma.masked_equal([[1, BIG + 1], [1, BIG], [0, -7]], -7)


@pytest.mark.parametrize(
    "make",
    [
        nullable_pandas,
        nullable_polars,
        masked,
        lambda: list(masked()),
        lambda: [[1, BIG + 1], [1, BIG], [0, None]],
        lambda: np.array([[1, 2], [1, 1], [0, -np.nan]], np.float32),
    ],
)
def test_missing_values(make):
    assert mnds.rank(make(), nan_policy="worst").tolist() == [1, 0, 2]
    assert mnds.rank(make(), nan_policy="worst", max_fronts=1).tolist() == [1, 0, 1]
    assert len(mnds.fronts(make(), nan_policy="worst", min_ranked=2)) == 2
    for function in FUNCTIONS:
        with pytest.raises(ValueError, match=r"row 2, column (1|'b')"):
            function(make())


@pytest.mark.parametrize("column", range(3))
def test_nan_is_found_wherever_it_hides(path, column):
    F = np.random.default_rng(0).random((3000, 3))
    F[[2999, 2500]] = 2
    F[[2999, 2500], column] = np.nan
    for function in FUNCTIONS:
        with pytest.raises(ValueError, match=f"row 2500, column {column}"):
            function(F)


def test_rows_that_are_all_missing_are_one_front():
    F = np.full((3, 2), np.nan)
    assert mnds.rank(F, nan_policy="worst").tolist() == [0, 0, 0]
    assert not mnds.is_nondominated(F, nan_policy="worst", keep_duplicates=False).any()


@pytest.mark.parametrize("F", [[], np.empty((0, 3)), np.empty((0, 3), int), np.empty((0, 0))])
def test_no_rows(F):
    assert [len(function(F)) for function in FUNCTIONS] == [0] * len(FUNCTIONS)
    assert mnds.rank(F, maximize=[True, False, True], violation=[]).dtype == np.intp
    assert mnds.dominance_sets(F).shape == (0, 0)
    assert len(mnds.select(F, 0).indices) == 0


@pytest.mark.parametrize(
    ("F", "error", "message"),
    [
        ([1.0, 2.0], ValueError, r"reshape\(-1, 1\)"),
        ([[1, 2], [3]], ValueError, "ragged.*same length"),
        (np.zeros((3, 0)), ValueError, "no columns"),
        ([["1", "2"]], TypeError, "text.*convert"),
        (np.array([[1, "2"]], object), TypeError, "'2' at row 0, column 1"),
        ([[1j, 2]], TypeError, "complex.*real parts"),
        ([[1, 2], [3, "x"]], TypeError, "'x' at row 1, column 1"),
        (np.zeros((2, 2), "f8,f8"), TypeError, "each field"),
        (np.zeros(2, "f8,2f8"), TypeError, "column 'f1' of F holds several"),
        (None, TypeError, "list of rows"),
        (iter([[1, 2]]), TypeError, "list of rows"),
    ],
)
def test_bad_tables(F, error, message):
    for function in FUNCTIONS:
        with pytest.raises(error, match=message):
            function(F)


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("maximize", ["min", "max", "min"], TypeError),
        ("maximize", [1, -1, 1], TypeError),
        ("maximize", "max", TypeError),
        ("maximize", None, TypeError),
        ("maximize", [[True, False, True]], TypeError),
        ("maximize", [True], ValueError),
        ("nan_policy", "omit", ValueError),
        ("method", "fast", ValueError),
        ("max_fronts", 0, ValueError),
        ("max_fronts", 1.5, TypeError),
        ("min_ranked", -1, ValueError),
        ("min_ranked", True, TypeError),
        ("workers", 0, ValueError),
        ("workers", -2, ValueError),
        ("workers", 1.0, TypeError),
        ("violation", [0, 1], ValueError),
        ("violation", ["a"] * 14, TypeError),
    ],
)
def test_bad_options(name, value, error):
    with pytest.raises(error, match=name):
        mnds.rank(np.array(PAPER, float), **{name: value})


def test_too_large_is_refused_with_the_size():
    with pytest.raises(ValueError, match=r"GB.*2,000,000,000 rows"):
        mnds.rank(np.broadcast_to(np.int8(1), (2**31, 2)))
    with pytest.raises(MemoryError, match=r"needs [\d,.]+ GB"):
        mnds.rank(np.broadcast_to(1.0, (10**9, 10**4)))
    with pytest.raises(MemoryError, match=r"needs 50,000\.0 GB"):
        mnds.dominance_sets(np.broadcast_to(1.0, (2 * 10**7, 2)))


class OnlyDLPack:
    def __init__(self, values, device=1):
        self.array, self.device = np.array(values), device

    def __dlpack__(self, **options):
        return self.array.__dlpack__(**options)

    def __dlpack_device__(self):
        return self.device, 0


def test_an_array_that_offers_only_dlpack_serves_as_any_argument():
    F = [[1, 4], [2, 2], [3, 3]]
    options = {"violation": OnlyDLPack([1.0, 0, 0]), "maximize": OnlyDLPack([False, False])}
    assert mnds.rank(OnlyDLPack(F), **options).tolist() == [2, 0, 1]
    assert mnds.rank(list(map(OnlyDLPack, F)), groups=OnlyDLPack([0, 0, 1])).tolist() == [0, 0, 0]
    assert mnds.Archive().add(OnlyDLPack([1.0, 2]))


def test_an_array_on_a_gpu_is_told_to_come_to_the_cpu():
    with pytest.raises(TypeError, match="F is on a GPU or another device; copy it to the CPU"):
        mnds.rank(OnlyDLPack([[1]], device=2))


def test_an_open_file_is_no_tensor():
    with open(__file__) as file, pytest.raises(TypeError, match="pass an array"):
        mnds.rank(file)
