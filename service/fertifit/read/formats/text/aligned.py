"""Text whose columns are kept apart by spaces.

Four ways to split a line are tried on a sample, from the simplest on: at any space, at wide gaps,
between phrases, and at fixed positions. The first that gives nearly as many rows of one length as
the best (90%) is used. That share and the sample sizes were set by judgement.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator

from fertifit.read.cells import age_in, figure_in, is_value, year_in
from fertifit.tables import MOST_COLUMNS, TableLimits, check_columns

_TOKEN = re.compile(r'"([^"]{0,500})"|(\S+)')
_WIDE_GAP = re.compile(r"\s{2,}|\t")
LONGEST_AGE_LABEL = 6
"""In words. By judgement: `15 years to under 20 years` has six."""

Splitter = Callable[[str], list[str]]


def split_aligned(text: str, limits: TableLimits) -> Iterator[list[str]]:
    """Split in the plainest way that gives the rows of figures one length."""
    lines = text.split("\n")
    data = [line for line in lines[:: len(lines) // 2000 + 1] if _ends_in_value(line)]
    sample = [line[:2000] for line in data[:: len(data) // 200 + 1]]
    splitters = [_by_spaces, _by_wide_gaps, _by_phrases, _by_position(sample)]
    shapes = [_shape(sample, split) for split in splitters]
    is_padded = any("  " in line.strip() for line in sample)
    # Where nothing is padded, a cell's place in the line says nothing of its column.
    shapes = shapes if is_padded else shapes[:-1]
    best = next(i for i, (times, _) in enumerate(shapes) if times >= 0.9 * max(shapes)[0])
    count = shapes[best][1]
    in_line = splitters[-1] if is_padded else _by_spaces

    def cells_of(line: str) -> list[str]:
        if len(line) > MOST_COLUMNS:
            check_columns(len(line.split(None, MOST_COLUMNS)))
        row = splitters[best](line)
        if len(row) != count or (best == len(splitters) - 1 and not _ends_in_value(line)):
            fitting = (cells for split in splitters[:3] if len(cells := split(line)) == count)
            row = next(fitting, []) or _misfit(line, row, count, in_line)
        return row

    # The longest line is likely to be the widest row, so a table too large is refused at once.
    limits.check_cells(len(cells_of(max(lines, key=len))) * len(lines))
    return map(cells_of, lines)


def _misfit(line: str, row: list[str], count: int, by_position: Splitter) -> list[str]:
    """A row with a cell too few or too many: an empty cell, a short header, or a line of prose."""
    if len(placed := by_position(line)) == count and all(
        len(cell.split()) < 2 or not _is_two_cells(cell) for cell in placed
    ):
        return [cell.strip('"') for cell in placed]
    tokens, has_figures = _by_spaces(line), _ends_in_value(line)
    if len(tokens) == count - 1 and (not has_figures or all(map(year_in, tokens))):
        return tokens
    figures = sum(bool(figure_in(token) or age_in(token)) for token in tokens)
    is_row = has_figures and figures > 1 and figures >= len(tokens) - 3
    return row if is_row and row and (age_in(row[0]) or len(row) <= count + 1) else [line.strip()]


def _ends_in_value(line: str) -> bool:
    """Whether one of the last two words is a figure, or a dot or colon in place of one."""
    tokens = line.rsplit(None, 3)
    return len(tokens) > 1 and any(t[-1].isdigit() or t in ".:" for t in tokens[1:][-2:])


def _shape(sample: list[str], split: Splitter) -> tuple[int, int]:
    """How many rows have the commonest length, and that length."""
    rows = [row for row in map(split, sample) if len(row) > 1 and not any(map(_is_two_cells, row))]
    lengths = Counter(len(row) for row in rows if not _breaks_age(row))
    length, times = lengths.most_common(1)[0] if lengths else (0, 0)
    return times, length


def _is_two_cells(cell: str) -> bool:
    """Whether a piece with a space in it is a figure or an age run together with more."""
    if not re.search(r"\s", cell) or figure_in(cell):
        return False
    age = age_in(cell)
    return bool(age.rest) if age else any(map(figure_in, cell.split()))


def _breaks_age(row: list[str]) -> bool:
    """Whether a label such as `15 to 19` was cut into pieces."""
    return any(_age_phrase(row, start) > 1 for start in range(min(len(row), 8)))


def _by_spaces(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [inside.strip() or bare for inside, bare in _TOKEN.findall(line)]


def _by_wide_gaps(line: str) -> list[str]:
    return [cell.strip('"') for cell in _WIDE_GAP.split(line.strip())]


def _by_phrases(line: str) -> list[str]:
    """Single spaces, but `15 to 19` and `New South Wales` stay whole."""
    tokens, start, in_name = _by_spaces(line), 0, False
    cells: list[str] = []
    while start < len(tokens):
        length = _age_phrase(tokens, start)
        cell = " ".join(tokens[start : start + length])
        is_word = not any(map(str.isdigit, cell)) and not is_value(cell)
        if is_word and in_name and len(cells[-1]) < 200:
            cells[-1] += f" {cell}"
        else:
            cells.append(cell)
        start, in_name = start + length, is_word
    return cells


def _age_phrase(tokens: list[str], start: int) -> int:
    """How many tokens from `start` make one age label; 1 if none do."""
    for length in range(min(LONGEST_AGE_LABEL, len(tokens) - start), 1, -1):
        part = tokens[start : start + length]
        if any(t.isalpha() or t in "-–<+" for t in part):
            age = age_in(" ".join(part))
            # In "15 - 3" and "15 . 20" the sign is a missing value.
            if age and not age.rest and "." not in part and part[-1] not in "-–":
                return length
    return 1


def _by_position(sample: list[str]) -> Splitter:
    """Cut where nearly every row of figures has a space."""
    filled = Counter(i for line in sample for i, letter in enumerate(line) if letter != " ")
    used = {i for i, times in filled.items() if times > len(sample) // 20}
    cuts = sorted(i + 1 for i in used if i + 1 not in used)[:-1]

    def split(line: str) -> list[str]:
        # A cell that is longer than most runs on to its own end.
        ends = [space if (space := line.find(" ", cut)) >= 0 else len(line) for cut in cuts]
        return [line[a:b].strip() for a, b in zip([0, *ends], [*ends, None], strict=True)]

    return split
