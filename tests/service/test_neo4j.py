import socket
import threading
from contextlib import contextmanager, suppress

import httpx
import pytest

import derigraph
from derigraph.service import Settings, create_app
from local_neo4j import free_port
from support.stores import add
from support.web import serving

pytestmark = pytest.mark.parametrize("store", ["neo4j"], indirect=True)


@contextmanager
def relay(port, server):
    """Inside the block, ``port`` leads to the server. Afterwards its connections are cut."""
    sockets = [socket.create_server(("127.0.0.1", port))]

    def copy(source, target):
        with suppress(OSError):
            while data := source.recv(65536):
                target.sendall(data)

    def accept():
        with suppress(OSError):
            while True:
                ends = sockets[0].accept()[0], socket.create_connection(("127.0.0.1", server.port))
                sockets.extend(ends)
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=copy, args=pair, daemon=True).start()

    threading.Thread(target=accept, daemon=True).start()
    yield
    for each in sockets:
        with each, suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)


@contextmanager
def service(address):
    with (
        derigraph.open(address) as db,
        serving(create_app(db, Settings())) as site,
        httpx.Client(base_url=site, timeout=60, trust_env=False) as client,
    ):
        yield client


@pytest.fixture
def loaded(store):
    with derigraph.open(store) as db:
        add(db, "tiny", 'sing VERB\n  singer NOUN\n  "}) X')
    return store


def test_a_lost_database_gives_503_and_recovers(loaded, neo4j_server):
    port = free_port()
    with service(f"bolt://127.0.0.1:{port}") as client:
        for _ in range(2):
            for path in ("/health", "/api/query?q=sing", "/api/query/export?q=sing"):
                response = client.get(path)
                assert (response.status_code, list(response.json())) == (503, ["error"])
            assert client.get("/").status_code == 200
            with relay(port, neo4j_server):
                assert client.get("/health").status_code == 200
                assert client.get("/api/query?q=sing").json()["total"] == 1


def test_a_routing_address_is_served(loaded):
    with service(loaded.replace("bolt://", "neo4j://")) as client:
        request = {"q": '[] [lemma=="\\"})"]', "families": True}
        page = client.post("/api/query", json=request).json()
    assert [word["lemma"] for word in page["results"][0]["witness"]] == ["sing", '"})']
    assert len(page["families"][0]["lexemes"]) == 3
