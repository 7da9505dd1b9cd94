"""The examples of docs/python.md, run as the one script that they make."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "python.md"


def test_the_examples_run(tmp_path):
    script = "\n".join(re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), flags=re.DOTALL))
    env = os.environ | {"MUSTER_DATA": str(tmp_path / "data")}
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "Incident Command" in done.stdout
    assert (tmp_path / "ics211.pdf").read_bytes().startswith(b"%PDF")
    assert "SHA256SUMS" in zipfile.ZipFile(tmp_path / "everything.zip").namelist()
