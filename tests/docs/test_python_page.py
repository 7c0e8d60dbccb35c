"""The examples of the manual's Python page run, each after those before it."""

import warnings

import emnet
from docs.test_manual import DOCS, blocks
from program import ROOT


def test_the_page_can_be_followed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "benchmarks").symlink_to(ROOT / "benchmarks")
    names = {}
    with warnings.catch_warnings():
        warnings.simplefilter("error", emnet.ModelWarning)
        for language, words, text in blocks((DOCS / "python.md").read_text()):
            if language == "python" and words != "cluster":
                exec(text, names)

    assert names["torque_map"].shape == (91, 10)
    assert 0.9 < names["now"]["coils.main.current"] < 1
    assert names["linear"].poles[0].real > 0  # Earnshaw
    assert all((tmp_path / f"solenoid.{kind}").stat().st_size for kind in ("html", "svg", "csv"))
