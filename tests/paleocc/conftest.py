import pytest


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working folder. Call it with a name and a text to put a file there."""
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return name

    return write
