"""The schema of `simulation`."""

from schema_terms import NAME_PATTERN, SCALAR, Schema, exactly_one, keys, named, none_of, pair, table, value, word

TABLE = {
    "table": table(
        "A file of two columns, relative to the model, or [[argument, value], ...].",
        pair("[argument, value]"),
        {"sheet": value("A workbook's, by name or number.")},
    )
    | {"minItems": 1},
    "over": value("The table's argument, as an expression; time by default."),
}


def source(description: str) -> Schema:
    """An expression of the run's variables, or a table."""
    return keys(description, {}, TABLE) | {"type": [*SCALAR, "object"], "required": ["table"]}


def signal() -> Schema:
    pid = keys(
        "A sampled controller, whose output is held.",
        {"error": source("What it brings to 0."), "frequency": value("Of the samples, in Hz.")},
        {
            "kp": value("The proportional gain; 0 by default."),
            "ki": value("The gain of the error's integral over seconds; 0 by default."),
            "kd": value("The gain of the error's rate in each second; 0 by default."),
            "filter": value("The time constant of the derivative, in s; 0 by default."),
            "offset": source("Added to the output, before the limits."),
            "limits": pair("[low, high] of the output."),
        },
    ) | {"dependencies": {"filter": ["kd"]}}
    return keys("An expression, a table or a controller.", {}, TABLE | {"pid": pid}) | {
        "type": [*SCALAR, "object"],
        "if": {"type": "object"},
        "then": exactly_one("table", "pid"),
        "dependencies": {"over": ["table"]},
    }


def feed() -> Schema:
    bridge = keys(
        "An asymmetric half-bridge with its diodes.",
        {"supply": value("In V.")},
        {
            "enable": source("Both switches are open unless this is positive; by default it is."),
            "current": source("Chops by hysteresis about this current, in A."),
            "band": value("Of the hysteresis, from top to bottom, in A."),
            "duty": source("Chops by PWM with this share of each period, from 0 to 1."),
            "frequency": value("Of the PWM, in Hz."),
            "chopping": word("With both switches (the default), or with one.", "hard", "soft"),
        },
    )
    bridge["dependencies"] = {
        "current": ["band"],
        "band": ["current"],
        "duty": ["frequency"],
        "frequency": {"required": ["duty"]} | none_of("current"),
        "chopping": exactly_one("current", "duty"),
    }
    capacitor = keys(
        "In series with the coil and any voltage.",
        {"capacitance": value("In F.")},
        {"initial_voltage": value("In V, and 0 by default. A positive one drives a positive current.")},
    )
    rectifier = keys(
        "A full-wave rectifier of ideal diodes, into a battery in series with a resistance.",
        {},
        {"voltage": source("The battery's, in V; 0 by default."), "resistance": value("In ohm; 0 by default.")},
    ) | {"minProperties": 1}
    phases = named("The voltage at each coil's terminal, by the coil's name.", source("In V.")) | {"minProperties": 2}
    star = phases | {
        "description": "The voltage at each coil's terminal, by the coil's name; for a diode bridge, a list of coils.",
        "type": ["object", "array"],
        "items": {"type": SCALAR},
        "minItems": 2,
    }
    targets = {"coil": value("The coil, by name."), "star": star, "delta": phases}
    in_series = {
        "voltage": source("In V."),
        "capacitor": capacitor,
        "diode": word("An ideal diode in series; or one in series and one across the coil.", "series", "freewheeling"),
    }
    alone = {"current": source("In A."), "half_bridge": bridge, "diode_bridge": rectifier}
    drives = in_series | alone
    return keys("What drives one coil, or the phases of a star or a delta.", {}, targets | drives) | {
        **exactly_one(*targets),
        "dependencies": {name: none_of(*(other for other in drives if other != name)) for name in alone}
        | {"delta": none_of(*drives), "star": none_of(*in_series, "current", "half_bridge")},
        "allOf": [
            {"if": {"required": ["coil"]}, "then": {"minProperties": 2}},
            {
                "if": {"required": ["diode_bridge"]},
                "then": {"properties": {"star": {"type": "array"}}},
                "else": {"properties": {"star": {"type": "object"}}},
            },
        ],
    }


def motion() -> Schema:
    kinds = {
        "mass": value("Of a length, in kg."),
        "inertia": value("Of an angle, in kg m^2."),
        "speed": source("A given speed, in m/s or rad/s."),
    }
    spring = {"stiffness": value("In N/m or N m/rad."), "rest": value("The parameter's value at which it is slack.")}
    free = {
        "initial_speed": value("In m/s or rad/s; 0 by default."),
        "spring": keys("A linear spring.", spring),
        "damping": value("In N s/m or N m s/rad."),
        "load": source("A force or torque that lowers the parameter, in N or N m."),
        "gravity": value("Its part that raises the parameter, in m/s^2."),
        "stops": pair("[low, high] of the parameter."),
    }
    rules = {"dependencies": {"speed": none_of(*free), "inertia": none_of("gravity")}}
    return keys("How a parameter moves.", {}, kinds | free) | exactly_one(*kinds) | rules


def simulation() -> Schema:
    return keys(
        "What `emnet simulate` runs in time, and `emnet linearize` linearizes.",
        {"duration": value("In s.")},
        {
            "interval": value("The time between rows, in s; a thousandth of the duration by default."),
            "tolerance": value("The relative error of a step; 1e-6, or a hundredth of a drawing's accuracy."),
            "start": named("Parameters that have another value at time 0.", value("A number or an expression.")),
            "signals": named("Values that sources may name, as signals.NAME.", signal())
            | {"propertyNames": {"pattern": NAME_PATTERN}},
            "sources": {"description": "What drives the coils.", "type": "array", "items": feed()},
            "motion": named("The parameters that move bodies, by name.", motion()),
        },
    )
