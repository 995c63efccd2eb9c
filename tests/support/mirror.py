"""A server on loopback that stands in for the hosts of the catalogue, with the real files."""

import threading
from contextlib import contextmanager
from http.server import HTTPServer, SimpleHTTPRequestHandler

from derigraph.formats.fetch.catalogue import BUILT_IN
from support.data import DATA


class _Handler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        name = path.rpartition("/")[2]
        return str(next(DATA.glob(f"*/{name}"), DATA / name))

    def log_message(self, *_):
        pass


@contextmanager
def mirror():
    """Serve each file of the real data by its name, whatever the path before it. Gives the port."""
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()


def catalogue_at(port, folder, names=None):
    """The built-in catalogue, or its entries with these names, with only their server changed."""
    blocks = BUILT_IN.read_text("utf-8").split("\n\n")
    if names:
        blocks = [block for block in blocks if any(f".{name}]" in block for name in names)]
    text = "\n".join(blocks).replace('url = "https://', f'url = "http://127.0.0.1:{port}/')
    path = folder / "catalogue.toml"
    path.write_text(text, "utf-8")
    return path
