# Replicas behind nginx, on http://127.0.0.1:8000:
#   docker compose up --build --detach --scale fertifit=4
# nginx looks the replicas up when it starts. After changing their number:
#   docker compose exec proxy nginx -s reload
services:
  fertifit:
    build: .
    image: fertifit
    pull_policy: build
    deploy:
      # More than the two that nginx may try with one request.
      replicas: 3
      resources:
        limits:
          # 1 GiB for the worker, and 1 GiB for /tmp: a tmpfs counts as memory.
          memory: 2g
    environment:
      FERTIFIT_API_KEY: ${FERTIFIT_API_KEY:-}
      FERTIFIT_CORS_ORIGINS: ${FERTIFIT_CORS_ORIGINS:-}
    read_only: true
    tmpfs: ["/tmp:size=1g"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # Longer than FERTIFIT_DEADLINE_SECONDS, so that running requests finish.
    stop_grace_period: 11m

  proxy:
    image: nginxinc/nginx-unprivileged:stable-alpine
    deploy:
      resources:
        limits:
          # 256 MiB for nginx, and 1 GiB for the bodies and answers that wait in /tmp.
          memory: 1280m
    ports: ["${FERTIFIT_PUBLISH:-127.0.0.1:8000}:8080"]
    volumes: ["./deploy/nginx.conf:/etc/nginx/nginx.conf:ro"]
    depends_on:
      fertifit:
        condition: service_healthy
        restart: true
    read_only: true
    tmpfs: ["/tmp:size=1g"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    stop_grace_period: 11m
