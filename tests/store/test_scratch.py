"""Folders for unfinished files."""

import os

from app.store import scratch


def test_an_abandoned_folder_is_cleared_but_not_one_in_use_on_a_drive_whose_clock_is_behind(tmp_path):
    abandoned = tmp_path / ".muster-draft-abandoned"
    with scratch.folder(tmp_path) as in_use:
        abandoned.mkdir()
        for folder in (in_use, abandoned):
            os.utime(folder, (0, 0))
        with scratch.folder(tmp_path):
            assert (in_use.exists(), abandoned.exists()) == (True, False)
    assert list(tmp_path.iterdir()) == []
