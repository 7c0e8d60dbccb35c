"""The schema of an entry of `materials`."""

from schema_terms import Schema, exactly_one, keys, none_of, pair, table, value, value_or_pair, word


def material() -> Schema:
    magnet_keys = ("temperature", "temperature_coefficient")
    row = pair("[H in A/m, B in T]")
    return keys(
        "Linear (mu_r), saturating (bh), a magnet (br), or a built-in material with changes (base).",
        {},
        {
            "mu_r": value_or_pair(
                "The relative permeability; of a magnet, on its recoil line. In a drawing, also [along x, along y],"
                " and in a solid [along x, along y, along z]."
            )
            | {"maxItems": 3},
            "bh": table(
                "A B-H table: a file, relative to the model, or [[H, B], ...] in A/m and T. A magnet's H is negative.",
                row,
                {"curve": value("A workbook's sheet, or a library's block, by name or number.")},
            ),
            "br": value("A magnet's remanence at 20 degrees Celsius, in T."),
            "hc": value("A magnet's coercivity of B, in A/m; in place of mu_r."),
            "base": value("A built-in material; `emnet materials` lists them."),
            "interpolation": word("Of H(B); cubic by default.", "cubic", "linear"),
            "stacking_factor": value("The share of the section that is steel, up to 1."),
            "temperature": value("A magnet's, in degrees Celsius."),
            "temperature_coefficient": value("Of br, as a fraction for each kelvin: -0.1 %/K is -0.001."),
        },
    ) | {
        "anyOf": [{"required": [key]} for key in ("mu_r", "bh", "br", "base")],
        "dependencies": {
            "base": none_of("mu_r", "bh", "br"),
            "bh": none_of("mu_r", "br", *magnet_keys),
            "br": exactly_one("mu_r", "hc") | none_of("stacking_factor"),
            "hc": ["br"],
            "interpolation": exactly_one("bh", "base"),
            "temperature": {"anyOf": [{"required": ["base"]}, {"required": ["br", "temperature_coefficient"]}]},
            "temperature_coefficient": ["temperature"],
        },
    }
