"""How the R package treats a service that is busy, locked, elsewhere or absent."""

import json
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import httpx

BUSY = 503, {"Retry-After": "0"}, json.dumps({"detail": "The queue is full.", "errors": []})


@contextmanager
def answering(answers):
    """A mock that gives these answers in turn, and the headers and bodies that it was sent."""
    sent, answers = [], iter(answers)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            sent.append((self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
            status, headers, text = next(answers)
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(text.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", sent
        server.shutdown()


def test_a_busy_service_is_tried_again_with_the_same_files_and_key(r, live_server):
    rows = "age,rate\n" + "".join(f"{age},0.05\n" for age in range(15, 50))
    real = httpx.post(f"{live_server.url}/fit?format=tables", content=rows, timeout=60).text
    with answering([BUSY, BUSY, (200, {}, real)]) as (url, sent):
        code = 'cat(nrow(quietly(fit("rates.csv"))$rates))'
        assert r(code, FERTIFIT_URL=f"{url}/", FERTIFIT_API_KEY="secret") == "35"
    assert [(head["X-API-Key"], b"\n49," in body) for head, body in sent] == [("secret", True)] * 3


def test_other_answers_are_explained_and_not_followed(r):
    answers = [
        *[BUSY] * 6,
        (401, {}, json.dumps({"detail": "Send the key.", "errors": []})),
        (502, {}, "<html>Bad gateway</html>"),
        (200, {}, "<html>Please log in</html>"),
        (307, {"Location": "/elsewhere"}, ""),
    ]
    code = """
    said <- c("queue is full", "FERTIFIT_API_KEY", "status 502", "not fertifit's", "status 307")
    for (words in said) says(fit("rates.csv"), words)
    """
    with answering(answers) as (url, sent):
        r(code, FERTIFIT_URL=url)
    assert len(sent) == len(answers)
    # The mock has gone, and so nothing listens there.
    code = 'stopifnot(!fertifit_running()); cat(conditionMessage(refusal(fit("rates.csv"))))'
    said = r(code, FERTIFIT_URL=url.replace("//", "//me:password@"))
    assert "`fertifit serve`" in said
    assert "password" not in said
