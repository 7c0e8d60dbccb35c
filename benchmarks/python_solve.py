"""Python's side of python.cpp: prints the seconds of the fastest of several ramps of current, and a ramp's sum."""

import sys
import time

import emnet


def main(name: str, parameter: str, result: str, points: str, ramps: str, *only: str) -> None:
    model = emnet.load_shipped(name).with_options(only=only)
    settings = [{parameter: 1 + 4 * k / int(points)} for k in range(int(points))]
    times = []
    for _ in range(int(ramps)):
        total = 0.0
        start = time.thread_time()
        for setting in settings:
            total += model.solve(**setting)[result]
        times.append(time.thread_time() - start)
    print(min(times), total)


if __name__ == "__main__":
    main(*sys.argv[1:])
