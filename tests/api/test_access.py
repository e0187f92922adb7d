import pytest

from tests.api.helpers import FIT, client_with, problem

ORIGIN = "https://office.example"
PREFLIGHT = {
    "Origin": ORIGIN,
    "Access-Control-Request-Method": "POST",
    "Access-Control-Request-Headers": "content-type, x-api-key",
}


@pytest.fixture(scope="module")
def guarded():
    with client_with(api_key="open sesame", cors_origins=f"http://a.example, {ORIGIN}/") as client:
        yield client


@pytest.mark.parametrize(
    "headers", [{"X-API-Key": "open sesame"}, {"Authorization": "bearer open sesame"}]
)
def test_the_key_admits(guarded, headers):
    assert guarded.post("/fit", json=FIT, headers=headers).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [{}, {"X-API-Key": "open"}, {"X-API-Key": b"\xff"}, {"Authorization": "Basic open sesame"}],
)
def test_nothing_else_admits(guarded, headers):
    response = guarded.post("/fit", json=FIT, headers=headers)
    problem(response, 401)
    assert response.headers["www-authenticate"] == "Bearer"


def test_only_health_the_docs_and_the_page_are_open(guarded):
    for path in ("/health", "/", "/docs", "/docs/assets/swagger-ui.css", "/openapi.json"):
        assert guarded.get(path).status_code == 200
    for path in ("/models", "/metrics", "/healthy"):
        problem(guarded.get(path), 401)


def test_cors_is_off_by_default(client):
    assert "access-control-allow-origin" not in client.options("/fit", headers=PREFLIGHT).headers
    assert "access-control-allow-origin" not in client.get("/models", headers=PREFLIGHT).headers


def test_cors_admits_the_origins_named(guarded):
    def allowed(response):
        return response.headers.get("access-control-allow-origin")

    preflight = guarded.options("/fit", headers=PREFLIGHT)
    assert (preflight.status_code, allowed(preflight)) == (200, ORIGIN)
    assert allowed(guarded.post("/fit", json=FIT, headers={"Origin": ORIGIN})) == ORIGIN
    assert allowed(guarded.get("/health", headers={"Origin": "https://other.example"})) is None


def test_a_sound_request_id_is_kept_and_another_replaced(client):
    def answered(given):
        return client.get("/health", headers={"X-Request-ID": given}).headers["x-request-id"]

    assert answered("job-17") == "job-17"
    assert len({answered('a "b"'), answered('a "b"'), 'a "b"'}) == 3


def test_a_key_from_a_file_may_end_in_a_newline():
    with client_with(api_key="open sesame\r\n") as client:
        assert client.get("/models", headers={"X-API-Key": "open sesame"}).status_code == 200
        problem(client.get("/models"), 401)


@pytest.mark.parametrize("key", ["\n", "two\nlines"])
def test_a_key_that_no_header_could_carry_stops_the_start(key):
    with pytest.raises(ValueError, match="one line"), client_with(api_key=key):
        pass


@pytest.mark.parametrize("path", ["/fit/", "/read-table/", "/models/", "/docs/", "/docs/assets"])
def test_a_slash_too_many_or_too_few_is_not_redirected(guarded, path):
    headers = {"X-API-Key": "open sesame"}
    problem(guarded.post(path, json=FIT, headers=headers, follow_redirects=False), 404)
