"""Where a cluster's head is, and which of this machine's addresses faces it."""

import ipaddress
import socket
from typing import NamedTuple

from islands.errors import InputError, IslandsError

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 6379
CONNECT_SECONDS = 5


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class Route(NamedTuple):
    head: Address  # with the host name resolved
    own_host: str


def parse_address(text: str) -> Address:
    example = f"such as 10.0.0.1:{DEFAULT_PORT}"
    if "://" in text:
        raise InputError(
            f'"{text}" is a URL, as used by Ray Client, Ray jobs and the dashboard. '
            f"Give the head's own HOST:PORT, {example}."
        )
    host, _, port = text.strip().rpartition(":")
    host = host.removeprefix("[").removesuffix("]")
    if not (host and port.isdecimal() and 0 < int(port) < 65536):
        raise InputError(f'"{text}" is not a cluster address. Give HOST:PORT, {example}.')
    return Address(host, int(port))


def find_route(address: Address) -> Route:
    """Connect once, since Ray would retry a dead address for minutes."""
    try:
        with socket.create_connection(address, CONNECT_SECONDS) as connection:
            head = Address(connection.getpeername()[0], address.port)
            return Route(head, connection.getsockname()[0])
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise IslandsError(
            f"Cannot reach a cluster at {address}: {reason}. Check the address, that "
            "`islands cluster up` is running there, and that no firewall is in between."
        ) from None


def own_host(name: str) -> str:
    """The IP address that `name` stands for, which must be one of this machine's."""
    try:
        # Ray's own default is IPv4, so prefer it where a name has both kinds.
        *_, where = min(socket.getaddrinfo(name, 0), key=lambda found: found[0])
    except (OSError, UnicodeError):
        raise InputError(f'No host is called "{name}". Give this machine\'s address.') from None
    host = str(where[0])
    if ipaddress.ip_address(host).is_unspecified:
        raise InputError(f"Other machines cannot reach {name}. Give this machine's own address.")
    if not is_own(host):
        raise InputError(f"{name} is not an address of this machine.")
    if is_loopback(host) and not _means_loopback(name):
        raise InputError(
            f'Here "{name}" stands for {host}, a loopback address that other machines cannot reach '
            "(see /etc/hosts). Give --host this machine's address on the network, which "
            "`hostname -I` shows, or 127.0.0.1 for this machine alone."
        )
    # Given any other name for loopback, such as 127.0.1.1, Ray listens on every interface.
    return LOOPBACK if is_loopback(host) else host


def is_own(host: str) -> bool:
    try:
        with socket.socket(_family(host), socket.SOCK_DGRAM) as probe:
            probe.bind((host, 0))
    except OSError:
        return False
    return True


def free_address(host: str, port: int) -> Address:
    """An address that a head can listen on. Port 0 picks any free port."""
    if port and not 1024 <= port < 65536:
        raise InputError(f"Ray needs a port from 1024 to 65535, not {port}.")
    try:
        with socket.create_server((host, port), family=_family(host)) as server:
            return Address(host, server.getsockname()[1])
    except OSError:
        raise IslandsError(
            f"Port {port} is in use on {host}. Choose another with --port."
        ) from None


def is_loopback(host: str) -> bool:
    return ipaddress.ip_address(host).is_loopback


def _means_loopback(name: str) -> bool:
    """Debian and Ubuntu resolve a machine's own name to 127.0.1.1, which nobody means by it."""
    try:
        return is_loopback(name)
    except ValueError:
        return "localhost" in name.lower() or "loopback" in name.lower()


def _family(host: str) -> socket.AddressFamily:
    return socket.AF_INET6 if ":" in host else socket.AF_INET
