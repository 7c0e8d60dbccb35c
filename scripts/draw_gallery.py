"""Draws the pictures of docs/gallery.md with the `emnet` on the PATH. Run it through scripts/figures.

A field as SVG takes up to 500 kB, so each picture is stored as a small PNG with a palette.
"""

import io
import re
import shutil
import subprocess
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

ROOT = Path(__file__).parents[1]
GALLERY = ROOT / "docs" / "gallery"
LARGEST = (900, 560)  # pixels
COLOURS = 64
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


def svg_of(model: Path) -> str:
    is_drawing = re.search(r"^geometry:\n(?!  kind: solid)", model.read_text(encoding="utf-8"), re.MULTILINE)
    layers = ["--field", "--flux-lines"] if is_drawing else ["--field"]
    return subprocess.check_output(["emnet", "draw", model, *layers], encoding="utf-8")


def thumbnail(page: Page, svg: str) -> Image.Image:
    page.set_content(svg)
    picture = Image.open(io.BytesIO(page.locator("svg").first.screenshot())).convert("RGB")
    picture.thumbnail(LARGEST, Image.Resampling.BOX)
    # Median cut would spend the palette on the large areas, and lose the narrow bands of the legend.
    return picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)


def main() -> None:
    GALLERY.mkdir(exist_ok=True)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(device_scale_factor=2)
        for model in sorted(ROOT.glob("models/*.yaml")):
            thumbnail(page, svg_of(model)).save(GALLERY / f"{model.stem}.png", optimize=True)
        browser.close()


if __name__ == "__main__":
    main()
