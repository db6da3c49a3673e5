import fuzz_reader
import pytest


@pytest.mark.slow
def test_a_file_is_ranked_or_refused_in_one_line():
    assert 150 < fuzz_reader.fuzz(0, 1500) < 1200
