"""Rewrites the figures and pictures of validation.md from the results of `pvtherm verify`.

Usage: python docs/update_validation.py QUICK_RESULTS FULL_RESULTS
"""

import re
import sys
from pathlib import Path

from PIL import Image

from pvtherm.results import Results, load_results
from pvtherm.runtime.console import format_value

DOCS = Path(__file__).parent
PICTURES = {
    "verified": ("manufactured-flow-1", "lid-cavity-2", "graetz-1", "shedding-1"),
    "measured": ("elenbaas-1", "tall-cavity-1"),
    "correlations": ("churchill-chu-correlations-1", "inclined-channel-correlations-5"),
}
_TILE = (560, 370)  # pixels
_TABLE = re.compile(r"(<!-- figures: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)


def table(names: list[str], quick: Results, full: Results) -> str:
    """The full tier's checks of the named benchmarks, beside the quick tier's errors."""
    coarse = {
        (entry["name"], check["quantity"]): check["error_text"]
        for entry in quick["benchmarks"]
        for check in entry["checks"]
    }
    entries = {entry["name"]: entry for entry in full["benchmarks"]}
    rows = [
        ["Name", "Quantity", "Reference", "Result", "Error", "Quick tier", "Tolerance", "Verdict"],
        ["---", "---", *["---:"] * 5, "---"],
    ]
    for name in names:
        if entries[name]["failure"]:
            raise SystemExit(f"{name} did not converge.")
        for index, check in enumerate(entries[name]["checks"]):
            values = [format_value(check[key]) for key in ("reference", "result")]
            errors = [check["error_text"], coarse.get((name, check["quantity"]), "-")]
            label = [f"`{name}`" if index == 0 else "", check["quantity"].replace("*", r"\*")]
            rows.append([*label, *values, *errors, check["tolerance_text"], check["verdict"]])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def montage(pictures: list[Path]) -> Image.Image:
    """The pictures, two to a row, in few colours."""
    width, height = _TILE
    sheet = Image.new("RGB", (2 * width, len(pictures) // 2 * height), "white")
    for index, path in enumerate(pictures):
        with Image.open(path) as picture:
            picture.thumbnail(_TILE)
            sheet.paste(picture, (index % 2 * width, index // 2 * height))
    return sheet.quantize(128, Image.Quantize.FASTOCTREE)


def main(quick: Results, full: Results) -> None:
    """Fill each marked table, and save the pictures."""
    page = DOCS / "validation.md"
    text = _TABLE.sub(
        lambda match: match[1] + table(match[2].split(), quick, full) + match[3],
        page.read_text(encoding="utf-8"),
    )
    page.write_text(text, encoding="utf-8")
    for name, stems in PICTURES.items():
        sheet = montage([full.folder / "pictures" / f"{stem}.png" for stem in stems])
        sheet.save(DOCS / "images" / f"validation-{name}.png", optimize=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        raise SystemExit(__doc__)
    main(*map(load_results, sys.argv[1:]))
