import pytest

from tests.support.r import ROOT, run

OPENING = """
library(fertifit)
quietly <- suppressWarnings
refusal <- \\(call) tryCatch({ call; stop("It was not refused.") }, fertifit_error = identity)
says <- \\(call, words) {
  said <- conditionMessage(refusal(call))
  if (!grepl(words, said, fixed = TRUE)) stop("It said: ", said)
}
"""


@pytest.fixture
def r(r_library, live_server, tmp_path):
    """Runs R code in examples/, with the package attached. `out` is a folder to write in."""

    def run_code(code, **variables):
        script = tmp_path / "script.R"
        script.write_text(f"{OPENING}out <- '{tmp_path}'\n{code}", encoding="utf-8")
        settings = {"R_LIBS": r_library, "FERTIFIT_URL": live_server.url} | variables
        return run("Rscript", script, cwd=ROOT / "examples", **settings)

    return run_code
