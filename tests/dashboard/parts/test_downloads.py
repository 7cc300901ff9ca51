from dataclasses import replace

import pytest

from dashboard.parts.downloads import file_stem


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("काठमाडौं उपत्यका", "काठमाडौं-उपत्यका"),
        ("น้ำท่วม", "น้ำท่วม"),
        ("Ri\u0301o's ../Plan_B", "ríos-plan-b"),
        ("?", "network"),
    ],
)
def test_a_file_name_keeps_letters_and_their_marks(paper, name, stem):
    assert file_stem(replace(paper, name=name)) == stem
