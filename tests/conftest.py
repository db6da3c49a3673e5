import kernels
import pytest
from hypothesis import HealthCheck, settings

from mnds._dispatch import USABLE

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=USABLE)
def kernel(request):
    """Repeat the test on every instruction set that this machine has."""
    with kernels.using(request.param) as module:
        yield module
        assert module.chunks_held() == 0


@pytest.fixture(params=[name for name in kernels.PATHS if name != "cells-tiny"])
def path(request, kernel):
    """Repeat it on every route as well."""
    with kernels.forcing(kernel, request.param):
        yield request.param
