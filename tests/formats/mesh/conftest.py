import pytest

from lifebounds.formats.mesh import read_mesh


@pytest.fixture
def read(tmp_path):
    """Saves text under a file name and reads it as a mesh."""

    def call(name, text, encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return read_mesh(tmp_path / name)

    return call
