import random

from tests.support.fuzz_reader import seeds, try_case


def test_a_damaged_file_is_read_or_refused():
    files = seeds()
    assert {try_case(files, random.Random(case))[0] for case in range(400)} == {"read", "refused"}
