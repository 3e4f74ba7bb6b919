import socket

import pytest

from cluster import RayEngine
from cluster.runtime.access import chosen_address
from cluster.runtime.address import Address, free_address, is_own, own_host, parse_address
from islands.errors import InputError, IslandsError


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("10.0.0.1:6379", Address("10.0.0.1", 6379)),
        (" head.example:7000\n", Address("head.example", 7000)),
        ("[::1]:6379", Address("::1", 6379)),
    ],
)
def test_an_address_is_read_and_written_back(text, address):
    assert parse_address(text) == address
    assert str(address) == text.strip()


@pytest.mark.parametrize("text", ["", "head", "head:", ":6379", "head:0", "head:65536", "head:x"])
def test_what_is_no_address_is_refused_with_an_example(text):
    with pytest.raises(InputError, match=r"Give HOST:PORT, such as"):
        parse_address(text)


def test_a_ray_client_url_is_told_apart():
    with pytest.raises(InputError, match="Ray Client"):
        parse_address("ray://head:10001")


@pytest.mark.parametrize(
    ("argument", "variable", "chosen"),
    [
        (None, "", None),
        (None, "a:1", "a:1"),
        ("b:2", "a:1", "b:2"),
        ("local", "a:1", None),
        (None, "local", None),
    ],
)
def test_the_argument_outranks_ray_address(argument, variable, chosen, monkeypatch):
    monkeypatch.setenv("RAY_ADDRESS", variable)
    assert chosen_address(argument) == chosen


def test_an_unreachable_address_is_named_before_ray_starts():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(IslandsError, match=f"Cannot reach a cluster at {address}"):
            RayEngine(address)


def test_a_head_needs_an_address_that_others_can_reach():
    with pytest.raises(InputError, match="Give this machine's own address"):
        own_host("0.0.0.0")


def test_a_name_for_loopback_becomes_the_one_that_ray_knows():
    assert own_host("localhost") == "127.0.0.1"
    if is_own("127.0.1.1"):
        assert own_host("127.0.1.1") == "127.0.0.1"


def test_a_port_in_use_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
        with pytest.raises(IslandsError, match=f"Port {port} is in use"):
            free_address("127.0.0.1", port)


def test_a_machines_name_that_stands_for_loopback_is_refused(monkeypatch):
    """As in Debian's /etc/hosts."""
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_: [(socket.AF_INET, ("127.0.1.1", 0))])
    with pytest.raises(InputError, match=r'"node01" stands for 127.0.1.1, a loopback address'):
        own_host("node01")


@pytest.mark.parametrize(
    "text", ["http://127.0.0.1:8265", "ray://127.0.0.1:10001", "head", "127.0.0.1:{closed}"]
)
def test_a_ray_address_that_does_not_work_is_named_with_the_way_round_it(text, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        text = text.format(closed=closed.getsockname()[1])
        monkeypatch.setenv("RAY_ADDRESS", text)
        with pytest.raises(IslandsError, match=r"variable RAY_ADDRESS.*--address local"):
            RayEngine()
        with pytest.raises(IslandsError) as given:
            RayEngine(text)
    assert "RAY_ADDRESS" not in str(given.value)


def test_a_wait_that_is_no_number_is_refused(monkeypatch):
    monkeypatch.setenv("ISLANDS_CLUSTER_WAIT", "soon")
    with pytest.raises(InputError, match="ISLANDS_CLUSTER_WAIT must be a whole number of seconds"):
        RayEngine()
