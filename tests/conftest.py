import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def mirror():
    """The folder of real data. Without it, the tests that need it are skipped."""
    folder = os.environ.get("SMONG_MIRROR")
    if folder:
        return Path(folder).resolve()
    pytest.skip("needs real data: set SMONG_MIRROR to a mirror folder")
