from unittest import mock

import frameworks
import kernels
import pytest
from hypothesis import HealthCheck, settings

from mnds.integrations._guard.judging import Step

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=kernels.TESTED)
def kernel(request):
    """Repeat the test on every instruction set that is tested."""
    with kernels.using(request.param) as module:
        yield module
        assert module.chunks_held() == 0


@pytest.fixture(params=[name for name in kernels.PATHS if name != "cells-tiny"])
def path(request, kernel):
    """Repeat it on every route as well."""
    with kernels.forcing(kernel, request.param):
        yield request.param


@pytest.fixture(autouse=True, scope="session")
def _skip_withheld_steps():
    """A test that reaches a step which a newer framework has changed can show nothing of it."""
    holds = Step.holds

    def holds_or_skips(step, *instances):
        reason = frameworks.reason_withheld(step)
        if reason is not None and frameworks.is_pinned(step.package):
            pytest.fail(reason)
        if reason is not None:
            pytest.skip(reason)
        return holds(step, *instances)

    with mock.patch.object(Step, "holds", holds_or_skips):
        yield
