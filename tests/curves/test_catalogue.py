from fertifit.core.curves import CURVES
from scripts import make_catalogue


def test_the_catalogue_is_current():
    """If this fails, run `python -m scripts.make_catalogue`."""
    assert make_catalogue.PAGE.read_text(encoding="utf-8") == make_catalogue.page()
    pictures = make_catalogue.DOCS / "images" / "models"
    assert {picture.stem for picture in pictures.iterdir()} == set(CURVES)
