"""`fertifit serve`: the REST service and its page."""

import click


@click.command()
@click.option(
    "--host",
    default="127.0.0.1",
    envvar="FERTIFIT_HOST",
    show_default=True,
    show_envvar=True,
    help="The address to listen on.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    envvar="FERTIFIT_PORT",
    show_default=True,
    show_envvar=True,
    help="The port to listen on.",
)
@click.option(
    "--workers",
    type=click.IntRange(min=1),
    default=1,
    envvar="FERTIFIT_WORKERS",
    show_default=True,
    show_envvar=True,
    help="The number of processes; one a core serves the most requests.",
)
def serve(host: str, port: int, workers: int) -> None:
    """Start the REST service, with the web page at / and the API's docs at /docs."""
    from fertifit.api import server

    server.serve(host, port, workers)
