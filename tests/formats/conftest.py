import pytest

import mlift


@pytest.fixture
def read(tmp_path):
    def read(name, content, problem="maxcut", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return mlift.read(tmp_path / name, problem, **options)

    return read
