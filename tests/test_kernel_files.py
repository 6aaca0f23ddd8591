"""Compiled kernels are kept between processes, and losing or damaging them loses only time."""

import os
import time

import numba
import pytest

from routing import kernel_files
from routing.compiled import kernel, on_compile


def doubled(value):
    return 2 * value


def answer_and_compiled(value=21):
    """A new dispatcher knows only what is on disk."""
    compiled = []
    with on_compile(lambda: compiled.append(True)):
        return kernel(doubled)(value), bool(compiled)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "kernels"))
    monkeypatch.setattr(kernel_files, "kernel_dir", kernel_files.kernel_dir.__wrapped__)
    yield kernel_files.kernel_dir()
    monkeypatch.undo()
    numba.config.reload_config()


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda old: old[:-99], lambda old: old[:999] + old[999:][::-1]]
)
def test_a_damaged_kernel_is_compiled_anew_and_kept_again(folder, damage):
    assert [answer_and_compiled(), answer_and_compiled()] == [(42, True), (42, False)]
    (path,) = folder.glob("*doubled*")
    path.write_bytes(damage(path.read_bytes()))
    assert [answer_and_compiled(), answer_and_compiled()] == [(42, True), (42, False)]


def test_one_signatures_code_never_serves_another(folder):
    answer_and_compiled(21), answer_and_compiled(0.25)
    first, second = folder.glob("*doubled*")
    first.write_bytes(second.read_bytes())
    assert (answer_and_compiled(21)[0], answer_and_compiled(0.25)[0]) == (42, 0.5)


def test_a_full_disk_costs_only_the_keeping(folder, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert [answer_and_compiled(), answer_and_compiled()] == [(42, True), (42, True)]


def test_without_a_cache_folder_the_data_folder_serves(folder, tmp_path, monkeypatch, data_dir):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "kernels"))
    assert kernel_files.kernel_dir().parent == data_dir


def test_only_kernels_that_were_unused_for_a_month_are_dropped(folder):
    for name, days in (("kernels-" + "a" * 16, 40), ("kernels-" + "b" * 16, 20), ("mine", 40)):
        (folder.parent / name).mkdir()
        os.utime(folder.parent / name, (0, time.time() - days * 86_400))
    kernel_files.kernel_dir()
    assert {path.name for path in folder.parent.iterdir()} == {folder.name, "kernels-" + "b" * 16, "mine"}
