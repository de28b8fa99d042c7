import itertools
import os
from unittest.mock import Mock

import pytest

from lscbm import InputError
from lscbm._support.files import ANY_FILE, marked, staged, write_file


def test_files_appear_together_and_others_stay(tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    with staged(tmp_path) as scratch:
        (scratch / "result.txt").write_text("new")
        assert not (tmp_path / "result.txt").exists()
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {
        "mine.txt": "mine",
        "result.txt": "new",
    }


def test_a_failure_changes_nothing(tmp_path):
    (tmp_path / "result.txt").write_text("old")
    for folder in (tmp_path, tmp_path / "new" / "deeper"):
        with pytest.raises(KeyboardInterrupt), staged(folder) as scratch:
            (scratch / "result.txt").write_text("half")
            raise KeyboardInterrupt
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"result.txt": "old"}


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(InputError, match="is a file"), staged(tmp_path / "out"):
        pass


def test_nothing_moves_if_one_file_cannot_be_replaced(tmp_path):
    (tmp_path / "a").write_text("old")
    (tmp_path / "b").mkdir()
    with pytest.raises(InputError, match="b exists"), staged(tmp_path, ANY_FILE) as scratch:
        for name in "ab":
            (scratch / name).write_text("new")
    assert (tmp_path / "a").read_text() == "old"


def fail_at(monkeypatch, calls, error):
    """Make these calls of `os.replace` fail, counted from 1."""
    real, numbers = os.replace, itertools.count(1)

    def replace(source, target):
        if next(numbers) in calls:
            raise error
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("error", [PermissionError, KeyboardInterrupt])
@pytest.mark.parametrize("failing", [1, 2, 3, 4])
def test_a_failure_half_way_through_the_moves_leaves_the_old_set_whole(
    tmp_path, monkeypatch, failing, error, has_links
):
    for name in "acd":
        (tmp_path / name).write_text("old")
    fail_at(monkeypatch, {failing}, error)
    if not has_links:
        monkeypatch.setattr(os, "link", Mock(side_effect=OSError))
    with pytest.raises(error), staged(tmp_path, ANY_FILE) as scratch:
        (scratch / "b").mkdir()
        for name in ("a", "b/new", "c", "d"):
            (scratch / name).write_text("new")
    left = {file.name: file.read_text() for file in tmp_path.iterdir()}
    assert left == dict.fromkeys("acd", "old")


def test_an_old_file_that_cannot_be_put_back_is_kept_and_named(tmp_path, monkeypatch):
    (tmp_path / "a").write_text("old")
    fail_at(monkeypatch, {2, 3}, PermissionError)
    with pytest.raises(OSError, match="put back") as failure, staged(tmp_path, ANY_FILE) as scratch:
        for name in "ab":
            (scratch / name).write_text("new")
    (kept,) = tmp_path.glob("earlier-*")
    assert kept.read_text() == "old" and kept.name in str(failure.value)


def test_a_file_that_appears_during_the_work_is_not_replaced(tmp_path):
    earlier = marked("ours", {"a": "mark"})
    with pytest.raises(InputError, match="not ours"), staged(tmp_path, earlier) as scratch:
        (scratch / "a").write_text("mark")
        (tmp_path / "a").write_text("mine")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"a": "mine"}


def test_a_foreign_file_is_refused_before_the_work(tmp_path):
    (tmp_path / "a").write_text("a late mark")
    with pytest.raises(InputError), staged(tmp_path, marked("ours", {"a": "mark"}, within=5)):
        pytest.fail("the work began")


def test_files_of_any_known_version_are_replaced(tmp_path):
    earlier = marked("ours", {"a": ("format 1", "format 2")})
    for text in ("format 1", "format 2", "format 3"):
        write_file(tmp_path / "a", text, earlier)
    with pytest.raises(InputError):
        write_file(tmp_path / "a", "format 2", earlier)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"a": "format 3"}


def test_subfolders_are_merged_under_the_same_rule(tmp_path):
    def write(name):
        with staged(tmp_path) as scratch:
            (scratch / "sub").mkdir()
            (scratch / "sub" / name).write_text(name)

    write("a")
    write("b")
    with pytest.raises(InputError, match="a exists"):
        write("a")
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a", "b", "sub"]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
def test_a_private_file_stays_private(tmp_path):
    (tmp_path / "a").touch(mode=0o600)
    write_file(tmp_path / "a", "new", ANY_FILE)
    assert (tmp_path / "a").stat().st_mode & 0o777 == 0o600


@pytest.mark.skipif(os.name == "nt", reason="Windows takes ~draft for a user's folder")
def test_a_tilde_that_names_no_user_is_part_of_the_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_file("~draft of mine/a", "new")
    assert (tmp_path / "~draft of mine" / "a").read_text() == "new"
