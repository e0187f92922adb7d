"""Mitra and Romaniuk's Table 6, estimated over actual births: python -m benchmarks.canada_births"""

from tests.support.canada_births import METHODS, PUBLISHED, ratios


def main():
    print("year" + "".join(f"{method:>16}" for method in METHODS) + "\n" + "ours (paper)".rjust(20))
    worst = 0.0
    for year, (_, printed) in PUBLISHED.items():
        ours = ratios(year)
        print(year, *(f"{a:7.3f} ({b:.3f})" for a, b in zip(ours, printed, strict=True)))
        worst = max(worst, *(abs(ratio - 1) for ratio in ours))
    print(f"Largest error: {100 * worst:.2f}%")
    if worst > 0.02:
        raise SystemExit("Missed: every ratio within 2% of 1.")


if __name__ == "__main__":
    main()
