import errno
from pathlib import Path

import pytest

from station import InputError
from station.files.writing import whole_file, write_file


@pytest.fixture(params=["links", "no links"])
def path(request, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    if request.param == "no links":
        monkeypatch.setattr(Path, "hardlink_to", refuse)
    return tmp_path / "out.txt"


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_a_file_is_written_and_replaced_only_when_asked(path):
    write_file(path, "Ø")
    with pytest.raises(InputError, match="already exists"):
        write_file(path, "other")
    assert contents(path.parent) == {"out.txt": b"\xc3\x98"}
    write_file(path, b"new", overwrite=True)
    assert contents(path.parent) == {"out.txt": b"new"}


def test_a_full_disk_leaves_the_old_file(path):
    def fill():
        with whole_file(path, overwrite=True) as file:
            file.write(b"half")
            raise OSError(errno.ENOSPC, "No space left")

    path.write_bytes(b"old")
    with pytest.raises(InputError, match="cannot be written: No space left"):
        fill()
    assert contents(path.parent) == {"out.txt": b"old"}


def test_a_file_that_appears_meanwhile_is_kept(path):
    with pytest.raises(InputError, match="already exists"), whole_file(path):
        path.write_bytes(b"theirs")
    assert contents(path.parent) == {"out.txt": b"theirs"}


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        write_file(tmp_path / "gone" / "out.txt", "")
