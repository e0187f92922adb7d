"""The R package as R's own tools see it."""

import re
import tomllib

import pytest

from fertifit.operations import OPERATIONS
from scripts.make_r_package import RENAMED
from tests.support.r import PACKAGE, ROOT, run


@pytest.fixture
def offline(tmp_path):
    """Settings under which R asks no repository of packages, but an empty one of ours."""
    (index := tmp_path / "src" / "contrib").mkdir(parents=True)
    (index / "PACKAGES").touch()
    (profile := tmp_path / "profile.R").write_text(f"options(repos = '{tmp_path.as_uri()}')\n")
    return {"R_PROFILE_USER": profile, "cwd": tmp_path}


def test_r_cmd_check_runs_every_example_and_complains_of_the_licence_alone(
    live_server, offline, tmp_path
):
    run("R", "CMD", "build", PACKAGE, **offline)
    (built,) = tmp_path.glob("fertifit_*.tar.gz")
    logged = len(live_server.log.read_text())
    said = run("R", "CMD", "check", "--no-manual", built, FERTIFIT_URL=live_server.url, **offline)
    assert "Status: 1 WARNING\n" in said, said
    assert "WARNING\nNon-standard license specification:\n  Not yet chosen\n" in said, said
    called = set(re.findall(r'"/([a-z-]+)"', live_server.log.read_text()[logged:]))
    assert called >= {name.replace("_", "-") for name in OPERATIONS}


def test_it_installs_from_a_git_url(offline, live_server):
    """That takes the last commit, and not the working tree."""
    if not (ROOT / ".git").exists():
        pytest.skip("The project's history is not here")
    code = f"""
    remotes::install_git("{ROOT.as_uri()}", subdir = "clients/r", lib = ".", upgrade = "never")
    library(fertifit, lib.loc = ".")
    cat(nrow(fit(fertifit_example("rates.csv"))$rates))
    """
    assert run("Rscript", "-", code=code, FERTIFIT_URL=live_server.url, **offline).endswith("35")


def test_it_has_the_version_of_the_service_and_a_page_with_an_example_for_each_export():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert f"\nVersion: {version}\n" in (PACKAGE / "DESCRIPTION").read_text()
    pages = [page.read_text(encoding="utf-8") for page in (PACKAGE / "man").glob("*.Rd")]
    exports = re.findall(r"export\((\w+)\)", (PACKAGE / "NAMESPACE").read_text())
    assert {RENAMED.get(name, name) for name in OPERATIONS} <= set(exports)
    for name in exports:
        (page,) = (page for page in pages if f"\\alias{{{name}}}" in page)
        assert f"{name}(" in page.partition("\\examples{")[2], name
