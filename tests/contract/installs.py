"""Install fertifit outside the checkout in three ways, and try each: `make check-install`.

The wheel and the Dockerfile's commands take the working tree; the git URL takes the last commit.
"""

import json
import re
import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

from tests.contract.recordings import examples, send
from tests.support.server import running_server

ROOT = Path(__file__).parents[2]
DOCKERFILE = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, f"{command}\n{result.stdout}{result.stderr}"


def try_service(server):
    with httpx.Client(base_url=server.url, timeout=120) as client:
        for name, example in examples(client.get("/openapi.json").json()):
            assert send(client, example)["status"] == 200, name
        for page in ("/", "/docs"):
            response = client.get(page).raise_for_status()
            assets = re.findall(r'<(?:script|link)[^>]* (?:src|href)="([^":]+)"', response.text)
            assert assets, page
            for asset in assets:
                client.get(asset).raise_for_status()


def install_and_try(folder, requirement, workers=1):
    run(sys.executable, "-m", "venv", folder / "venv")
    run(folder / "venv/bin/pip", "install", requirement)
    with running_server(workers, [folder / "venv/bin/fertifit", "serve"]) as server:
        try_service(server)


def from_a_wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    wheel = next(folder.glob("*.whl"))
    assert zipfile.Path(wheel, "fertifit/NOTICE").read_bytes() == (ROOT / "NOTICE").read_bytes()
    install_and_try(folder, wheel, workers=2)


def from_a_git_url(folder):
    install_and_try(folder, f"git+{ROOT.as_uri()}")


def by_the_dockerfile(folder):
    """Its COPY, RUN, CMD and HEALTHCHECK, with a temporary folder for /opt and no container."""

    def instructions(word):
        text = DOCKERFILE.replace("/opt/", f"{folder}/opt/")
        return re.findall(rf"^{word} (?!--from)(.*)", text, re.MULTILINE)

    source = folder / "source"
    source.mkdir()
    for *names, target in map(str.split, instructions("COPY")):
        for name in names:
            assert f"!{name}\n" in (ROOT / ".dockerignore").read_text()
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(
                ROOT / name, source / target
            )
    for command in instructions("RUN"):
        # Debian's packages would go into this machine. .ci/run installs the same ones.
        if not command.startswith("apt-get"):
            run("sh", "-c", command.replace("python -m", f"{sys.executable} -m", 1), cwd=source)
    shutil.rmtree(source)

    programs = Path(re.match("PATH=([^:]+)", instructions("ENV")[0])[1])
    program, *arguments = json.loads(instructions("CMD")[0])
    probe = json.loads(instructions("HEALTHCHECK")[0].partition("CMD")[2])
    with running_server(command=[programs / program, *arguments]) as server:
        try_service(server)
        environment = {"PATH": str(programs), "FERTIFIT_PORT": str(server.port)}
        run(*probe, env=environment)
    assert subprocess.run(probe, env=environment, capture_output=True).returncode == 1


def check(install):
    with TemporaryDirectory() as folder:
        install(Path(folder))
    return (
        f"Installed {install.__name__.replace('_', ' ')}: every route, the page and /docs answer."
    )


if __name__ == "__main__":
    with ThreadPoolExecutor() as pool:
        print(*pool.map(check, [from_a_wheel, from_a_git_url, by_the_dockerfile]), sep="\n")
