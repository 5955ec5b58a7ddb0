# From the top of the repository: docker build -f deploy/Dockerfile -t sectord .
FROM python:3.11-slim AS build
WORKDIR /src
COPY pyproject.toml README.md ./
COPY daemon daemon
COPY simulation simulation
COPY migrations migrations
RUN python -m venv /opt/sectord && /opt/sectord/bin/pip install --no-cache-dir .
# The image may run on another processor than this one, so on x86 it gets code that any with AVX2 can run.
RUN if [ "$(uname -m)" = x86_64 ]; then export NUMBA_CPU_NAME=x86-64-v3 NUMBA_CPU_FEATURES=; fi \
    && /opt/sectord/bin/python -m sectord.compiling

FROM python:3.11-slim
RUN useradd --uid 10001 --no-create-home sectord \
    && install -d -o sectord -g sectord /var/lib/sectord /var/cache/sectord
COPY --from=build /opt/sectord /opt/sectord
ENV PATH=/opt/sectord/bin:$PATH NUMBA_CACHE_DIR=/var/cache/sectord
USER 10001
WORKDIR /var/lib/sectord
VOLUME ["/var/lib/sectord", "/var/cache/sectord"]
EXPOSE 8080
HEALTHCHECK --start-period=60s \
    CMD ["python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:8080/readyz', timeout=5)"]
ENTRYPOINT ["sectord"]
CMD ["serve", "--airspace", "/etc/sectord/airspace.geojson", "--host", "0.0.0.0"]
