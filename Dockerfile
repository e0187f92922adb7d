FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml README.md NOTICE ./
COPY schemas schemas
COPY service service
RUN python -m venv /opt/fertifit && /opt/fertifit/bin/pip install --no-cache-dir .

FROM python:3.11-slim
# For PNG and PDF charts: their usual face, most of the world's scripts, and those of East Asia.
# Debian keeps only the latest version of a package, so a pinned one would break the build.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        fonts-liberation fonts-noto-core fonts-wqy-microhei \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/fertifit /opt/fertifit
# /tmp is the only folder that the service writes to.
ENV PATH=/opt/fertifit/bin:$PATH \
    MPLCONFIGDIR=/tmp/matplotlib \
    FERTIFIT_HOST=0.0.0.0 \
    FERTIFIT_PORT=8000
USER 10001:10001
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['FERTIFIT_PORT']), timeout=4); c.request('GET', '/health'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["fertifit", "serve"]
