import socket

import pytest

from local_neo4j import LocalNeo4j


def test_the_container_is_on_loopback_reports_nothing_and_shows_no_password(tmp_path):
    server = LocalNeo4j(tmp_path, 7000)
    command = server._docker_command()
    assert "--publish=127.0.0.1:7000:7687" in command
    assert "--env=NEO4J_dbms_usage__report_enabled=false" in command
    assert server.password not in " ".join(command)


def test_a_taken_port_is_refused(tmp_path):
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(RuntimeError, match="taken"),
    ):
        LocalNeo4j(tmp_path, taken.getsockname()[1]).start()
