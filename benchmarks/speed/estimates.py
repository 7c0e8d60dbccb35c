"""How honest the error estimate is along a sweep, where much of it is carried over from other points."""

import statistics

from accuracy import error_scale

from .cases import LIMIT, Case, Row
from .programs import Emnet, emnet_rows
from .report import percent, rounded, table

FINE = 0.002


def estimates(emnet: Emnet, cases: list[Case]) -> str:
    rows = []
    for case in cases:
        paths = [column for column in case.table()[0] if "." in column]
        fine: list[Row] = [{path: row[path] for path in paths} for row in emnet_rows(emnet, case, FINE)[0]]
        swept = emnet_rows(emnet, case, LIMIT)[0]
        errors = [
            max(abs(own[path] - better[path]) / error_scale(path, better, fine) for path in paths)
            for own, better in zip(swept, fine, strict=True)
        ]
        shares = [error / own["accuracy.estimate"] for error, own in zip(errors, swept, strict=True)]
        within = f"{sum(share <= 1 for share in shares)} of {len(shares)}"
        rows.append(
            [f"`{case.name}`", percent(max(errors)), within, *map(rounded, (statistics.median(shares), max(shares)))]
        )
    return table(["case", "worst difference", "within the estimate", "median over the estimate", "greatest"], rows)
