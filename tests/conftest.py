import os
import sys

import pytest

sys.set_int_max_str_digits(0)


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """One cache for the whole run, shared by parallel workers, and not the user's."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RPC_CACHE_DIR", str(base / "cache"))
        patch.setenv("OMP_WAIT_POLICY", "passive")  # the workers share the cores
        yield
