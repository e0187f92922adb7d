"""One httr call and read.csv, against a live server."""

import os
import shutil
import subprocess

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")


def run_r(code, *arguments):
    result = subprocess.run(
        ["Rscript", "-", *arguments],
        input=f"library(httr)\narguments <- commandArgs(trailingOnly = TRUE)\n{code}",
        env=os.environ | {"LC_ALL": "C.UTF-8"},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.split()


def test_every_swedish_county_and_year_merges_back(real_data, live_server):
    code = """
    answer <- POST(arguments[1], body = upload_file(arguments[2]), accept("text/csv"))
    fitted <- read.csv(text = content(stop_for_status(answer), "text"))
    counties <- read.csv(arguments[2])
    merged <- merge(counties, fitted, by = c("population", "year", "age"))
    stopifnot(merged$births.x == merged$births.y, merged$exposure.x == merged$exposure.y)
    expected <- with(merged, tapply(fitted * exposure.x, schedule, sum))
    counted <- with(merged, tapply(births.x, schedule, sum))
    cat(nrow(counties), nrow(fitted), nrow(merged), max(abs(expected / counted - 1)))
    """
    address = f"{live_server.url}/fit-batch?age_definition=reached"
    *counts, worst_total = run_r(code, address, real_data / "tidy/sweden_counties.csv")
    assert counts == [str(987 * 34)] * 3
    assert float(worst_total) < 0.01


@pytest.mark.parametrize("body", ["upload_file(file)", "list(file = upload_file(file))"])
def test_accents_quotes_and_gaps_come_back_intact_with_httrs_defaults(live_server, body):
    code = f"""
    areas <- c("Västra Götaland", "서울", 'Côte d\\'Ivoire, "#1"', NA)
    sent <- expand.grid(age = seq(15, 45, 5), area = areas, stringsAsFactors = FALSE)
    sent$rate <- c(0.021, 0.067, 0.104, 0.096, 0.047, 0.011, 0.0007)
    sent$rate[3] <- NA
    write.csv(sent, file <- tempfile(fileext = ".csv"), row.names = FALSE)
    answer <- POST(arguments[1], body = {body}, query = list(model = "gamma", bootstrap = 0))
    fitted <- read.csv(text = content(stop_for_status(answer), "text"))
    merged <- merge(sent, fitted, by = c("area", "age"))
    stopifnot(merged$rate == merged$observed, is.numeric(merged$fitted), is.na(merged$births))
    cat(nrow(merged), grepl("figures_missing", fitted$warnings[1]))
    """
    assert run_r(code, f"{live_server.url}/fit-batch") == ["27", "TRUE"]
