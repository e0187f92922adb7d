"""How often the names of places in a short table are read rightly, when it is not in Unicode.

python -m benchmarks.code_pages
"""

from fertifit.tables import read_table
from tests.tables.encoded import tables

if __name__ == "__main__":
    print("header   places  tables  right")
    for own_header, places_each in ((True, 6), (True, 2), (False, 6), (False, 2)):
        right = [
            [schedule.label for schedule in read_table(data).schedules] == places
            for _, data, places in tables(places_each, own_header)
        ]
        header = "own" if own_header else "English"
        print(f"{header:<9}{places_each:>6}{len(right):>8}{sum(right):>7}")
