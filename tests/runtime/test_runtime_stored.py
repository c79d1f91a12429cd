import json
import shutil
from pathlib import Path

import pytest
from children import stored

import planarcount as pc
from planarcount._planner import Planner

FOLDER = Path(__file__).with_name("checkpoints")


@pytest.mark.parametrize("case", json.loads((FOLDER / "index.json").read_text()), ids=lambda case: case["file"])
def test_a_stored_checkpoint_resumes_with_its_own_plan_and_results(case, tmp_path, monkeypatch):
    path = Path(shutil.copy(FOLDER / case["file"], tmp_path))
    assert 0 < stored(path) < case["tasks"]
    monkeypatch.chdir(FOLDER)
    monkeypatch.setattr(Planner, "choose", None)
    assert pc.count(case["host"], case["pattern"], checkpoint=path, **case["options"]) == int(case["count"])
    assert stored(path) == case["tasks"]  # no task was run again under another key
