"""The `fertifit` command. Heavy imports wait inside the commands, so that --help starts fast."""

import click

from fertifit.cli.serve import serve


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="fertifit", message="fertifit %(version)s")
def main() -> None:
    """Fit curves to age-specific fertility rates and project births from them."""


main.add_command(serve)
