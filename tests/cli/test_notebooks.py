import nbformat

from lscbm._support.files import notebooks_folder
from lscbm.cli import main

NAMES = sorted(path.name for path in notebooks_folder().glob("*.ipynb"))


def test_a_students_work_is_never_overwritten(tmp_path, capsys):
    (tmp_path / NAMES[1]).write_text("my answers")
    assert main(["notebooks", str(tmp_path)]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == NAMES
    assert (tmp_path / NAMES[1]).read_text() == "my answers"
    assert f"Kept your {NAMES[1]}" in capsys.readouterr().out
    assert nbformat.read(tmp_path / NAMES[0], 4) == nbformat.read(notebooks_folder() / NAMES[0], 4)


def test_a_handout_has_the_exercises_and_no_solutions(tmp_path):
    assert main(["notebooks", str(tmp_path / "week 1"), "--no-solutions"]) == 0
    for name in NAMES:
        full = (notebooks_folder() / name).read_text(encoding="utf-8")
        handout = (tmp_path / "week 1" / name).read_text(encoding="utf-8")
        assert "<summary>Solution" not in handout
        assert handout.count('"exercise"') == full.count("<summary>Solution")


def test_a_file_in_place_of_the_folder_is_bad_input(tmp_path, capsys):
    (tmp_path / "course").touch()
    assert main(["notebooks", str(tmp_path / "course")]) == 2
    assert "is a file" in capsys.readouterr().err
