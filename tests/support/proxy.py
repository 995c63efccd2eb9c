"""A proxy on loopback that cuts a connection to Neo4j at a chosen moment."""

import socket
import threading
from contextlib import suppress

COMMIT = b"\x00\x02\xb0\x12\x00\x00"
"""Bolt's COMMIT message."""


class CuttingProxy:
    """Stands between a client and a server on loopback. Connect to ``address``."""

    def __init__(self, port):
        self._port, self._listener = port, socket.create_server(("127.0.0.1", 0))
        self.address = f"bolt://127.0.0.1:{self._listener.getsockname()[1]}"
        self.cuts = 0
        self.refusals = 0
        """How many of the next connections are closed at once, as by a server that is away."""
        self._sockets, self._marks = [], []
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        _shut([self._listener, *self._sockets])

    def cut_at(self, *marks, delivered=False, everyone=False, then=lambda: None):
        """Cut the connection that sends these bytes in turn, at the last of them.

        With ``delivered`` the server acts on them, and only its answer is lost. With ``everyone``
        all other connections are cut too. ``then`` is called before the client learns of it.
        """
        self._marks, self._manner = marks, (delivered, everyone, then)

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                if self.refusals:
                    self.refusals -= 1
                    _shut([client])
                    continue
                server = socket.create_connection(("127.0.0.1", self._port))
                self._sockets += [client, server]
                muted, answered = threading.Event(), threading.Event()
                for relay in (self._requests, self._answers):
                    arguments = (client, server, muted, answered)
                    threading.Thread(target=relay, args=arguments, daemon=True).start()

    def _requests(self, client, server, muted, answered):
        seen = 0
        with suppress(OSError):
            while data := client.recv(1 << 16):
                marks = self._marks
                if seen < len(marks) and marks[seen] in data:
                    seen += 1
                if marks and seen == len(marks):
                    self._cut(data, client, server, muted, answered)
                    break
                server.sendall(data)
        _shut([client, server])

    def _cut(self, data, client, server, muted, answered):
        delivered, everyone, then = self._manner
        self._marks, self.cuts = (), self.cuts + 1
        muted.set()
        if delivered:
            server.sendall(data)
            answered.wait()
        _shut([each for each in self._sockets if each is not client] if everyone else [server])
        then()

    def _answers(self, client, server, muted, answered):
        with suppress(OSError):
            while (data := server.recv(1 << 16)) and not muted.is_set():
                client.sendall(data)
        answered.set()


def _shut(sockets):
    for each in sockets:
        with suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)
        each.close()
