"""The time and memory that reading takes: python -m benchmarks.reading

The files are simulated, in the layouts of the UN's downloads, at about 2 MB and a tenth of that.
"""

import time
import tracemalloc

import numpy as np

from fertifit.read import read_table
from fertifit_schemas.read_table import ReadOptions

YEARS, GROUPS = range(1950, 2024), range(0, 100, 5)


def country(number):
    return "".join(chr(97 + number // 26**place % 26) for place in range(3)).title() + "land"


def women_across(size):
    generator = np.random.default_rng(0)
    lines = ["\t".join(["country_code", "name", "age", *map(str, YEARS)])]
    for number in range(16 * size):
        for age in GROUPS:
            women = map("{:.3f}".format, generator.uniform(100, 900, len(YEARS)))
            lines.append("\t".join([str(number + 4), country(number), f"{age}-{age + 4}", *women]))
    return lines, ReadOptions(as_population=True)


def women_down(size):
    generator = np.random.default_rng(0)
    lines = ["LocID,Location,Variant,Time,AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal"]
    for number in range(2 * size):
        for year in YEARS:
            for age, (men, women) in zip(GROUPS, generator.uniform(100, 900, (20, 2)), strict=True):
                lines.append(
                    f"{number + 4},{country(number)},Medium,{year},{age}-{age + 4},{age},5,"
                    f"{men:.3f},{women:.3f},{men + women:.3f}"
                )
    return lines, ReadOptions(as_population=True)


def rates_down(size):
    generator, lines = np.random.default_rng(0), ["country,year,age,rate"]
    usual = np.array([0.03, 0.1, 0.13, 0.1, 0.05, 0.01, 0.001])
    for number in range(14 * size):
        for year in YEARS:
            rates = zip(range(15, 50, 5), usual * generator.uniform(0.8, 1.2, 7), strict=True)
            lines += [f"{country(number)},{year},{a}-{a + 4},{rate:.6f}" for a, rate in rates]
    return lines, ReadOptions()


FILES = {
    "women, years across": women_across,
    "women and men, a row an age": women_down,
    "rates, a row an age": rates_down,
}


def seconds(data, options):
    began = time.perf_counter()
    read_table(data, options)
    return time.perf_counter() - began


def main():
    print(f"{'':30}{'MB':>6}{'seconds':>9}{'peak MB':>9}  times as long as a tenth")
    for title, made in FILES.items():
        (few, options), (many, _) = made(1), made(10)
        small, large = ("\n".join(lines).encode() for lines in (few, many))
        short, long = (min(seconds(data, options) for _ in range(3)) for data in (small, large))
        tracemalloc.start()
        read_table(large, options)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        print(f"{title:30}{len(large) / 1e6:6.1f}{long:9.2f}{peak:9.0f}{long / short:7.1f}")


if __name__ == "__main__":
    main()
