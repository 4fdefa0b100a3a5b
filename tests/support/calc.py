"""Real LibreOffice, edited as a person would edit it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from rcxl.inputs.ranges import CellError
from support import SOFFICE

UNO_PYTHON = "/usr/bin/python3"


_LOCALE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/L10N"><prop oor:name="ooSetupSystemLocale" oor:op="fuse">
<value>{}</value></prop></item></oor:items>"""


def driven(jobs, profile, locale=""):
    """For each job of `calc_driver`, the cells of each sheet after each step."""
    if locale:
        (profile / "user").mkdir(parents=True)
        (profile / "user" / "registrymodifications.xcu").write_text(_LOCALE.format(locale))
    if not SOFFICE or subprocess.run([UNO_PYTHON, "-c", "import uno"], check=False).returncode:
        pytest.skip("LibreOffice and python3-uno are not installed")
    done = subprocess.run(
        [UNO_PYTHON, "-B", Path(__file__).with_name("calc_driver.py"), SOFFICE, profile.as_uri()],
        input=json.dumps(jobs).encode(),
        stdout=subprocess.PIPE,
        cwd=profile.parent,
        env=os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"},
        timeout=900,
        check=True,
    )
    return json.loads(
        done.stdout, object_hook=lambda d: CellError(d["error"]) if "error" in d else d
    )
