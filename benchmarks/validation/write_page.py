"""Fills page.md.in with what emnet computes, as docs/validation.md. Run it through scripts/validate."""

import subprocess
import sys
from pathlib import Path
from string import Template

import bsrm
import linear_motor
import magnet_pairs
import pitch_magnet
import solenoid
import u_magnet
from markdown import Fields
from runs import ROOT


def main() -> None:
    fields: Fields = {}
    for system in (bsrm, linear_motor, u_magnet, pitch_magnet, magnet_pairs, solenoid):
        print(f"emnet: validating {system.__name__}", file=sys.stderr)
        try:
            fields |= system.validate()
        except subprocess.CalledProcessError as error:
            sys.exit(f"emnet: this failed, so the page is not rewritten: {' '.join(error.cmd)}")
    template = Template(Path(__file__).with_name("page.md.in").read_text(encoding="utf-8"))
    (ROOT / "docs/validation.md").write_text(template.substitute(fields), encoding="utf-8")


if __name__ == "__main__":
    main()
