# From the project's root: docker build -f docker/Dockerfile -t derigraph .

FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/derigraph
COPY . /source
RUN /opt/derigraph/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --create-home derigraph && install -d -o derigraph /store
COPY --from=build /opt/derigraph /opt/derigraph
# Inside a container, the service must listen on every address; publishing the port decides who gets in.
ENV PATH=/opt/derigraph/bin:$PATH \
    DERIGRAPH_DB=/store \
    DERIGRAPH_HOST=0.0.0.0 \
    DERIGRAPH_PORT=8000 \
    DERIGRAPH_PUBLIC_HOSTS=localhost
USER 10001
WORKDIR /home/derigraph
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=20s \
    CMD ["python", "-c", "import os, urllib.request as u; u.build_opener(u.ProxyHandler({})).open(f\"http://127.0.0.1:{os.environ['DERIGRAPH_PORT']}/health\", timeout=8)"]
ENTRYPOINT ["derigraph"]
CMD ["serve"]
