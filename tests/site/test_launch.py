import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from tools.site.__main__ import main
from tools.site.build import ROOT
from tools.site.launch import COLAB_BRANCH, parse_repository, write_colab_copy
from tools.site.pages import notebook_page


@pytest.fixture
def lesson(tmp_path):
    text = "# 1. One\n\n[next](02_b.ipynb), [doc](../docs/a.md#b), [paper](https://arxiv.org/a.b)"
    nbformat.write(new_notebook(cells=[new_markdown_cell(text)]), tmp_path / "01_a.ipynb")
    return tmp_path / "01_a.ipynb"


@pytest.mark.parametrize(
    "address",
    ["https://github.com/O/N", "https://github.com/O/N/", "git@github.com:O/N.git"],
)
def test_the_spellings_of_a_github_address_give_the_same_buttons(address):
    repository = parse_repository(address, "course/2")
    assert repository.binder("a.ipynb") == (
        "https://mybinder.org/v2/gh/O/N/course%2F2?urlpath=lab%2Ftree%2Fnotebooks%2Fa.ipynb"
    )
    assert repository.colab("a.ipynb") == (
        "https://colab.research.google.com/github/O/N/blob/colab-notebooks/a.ipynb"
    )


@pytest.mark.parametrize(
    ("address", "services"),
    [
        (None, []),
        ("file:///courses/lscbm", []),
        ("https://git.example.org/a/b.git", ["Binder"]),
        ("https://github.com/O/N", ["Binder", "Colab"]),
    ],
)
def test_there_are_only_the_buttons_that_can_work(lesson, address, services):
    source = (
        notebook_page(lesson, address and parse_repository(address, "main"), {}).cells[0].source
    )
    assert [name for name in ("Binder", "Colab") if name in source] == services


@pytest.mark.parametrize(
    "arguments",
    [
        ["--repository", ""],
        ["--repository", "OWNER/NAME"],
        ["--repository", "https://me:secret@github.com/O/N"],
        ["--repository", "https://github.com/O/N/tree/main"],
        ["--repository", "https://github.com/O/$N"],
        ["--repository", "https://github.com/O/N", "--branch", 'a" b'],
    ],
)
def test_a_bad_address_gets_one_message(arguments, tmp_path, capsys):
    assert main([*arguments, "--out", str(tmp_path / "site")]) == 2
    message = capsys.readouterr().err
    assert arguments[-2] in message and "secret" not in message
    assert not (tmp_path / "site").exists()


def test_a_colab_copy_installs_the_kit_and_links_to_the_other_copies(lesson, tmp_path):
    repository = parse_repository("https://github.com/O/N", "v1")
    write_colab_copy(lesson, tmp_path / "colab", repository)
    copy = nbformat.read(tmp_path / "colab" / lesson.name, 4)
    nbformat.validate(copy)
    install, words = (cell.source for cell in copy.cells)
    assert install.endswith('\n%pip install --quiet "lscbm @ git+https://github.com/O/N@v1"')
    assert f"({repository.colab('02_b.ipynb')})" in words
    assert "(https://github.com/O/N/tree/v1/docs/a.md#b)" in words
    assert "(https://arxiv.org/a.b)" in words


def test_the_workflow_pushes_the_branch_that_the_buttons_open():
    assert f"origin {COLAB_BRANCH}\n" in (ROOT / ".github/workflows/pages.yml").read_text()
