"""A network namespace with a veth pair in it, from wall0 to panels0."""

import os
import subprocess
from contextlib import contextmanager

import pytest

from tests.helpers import program


@contextmanager
def namespace():
    """Move this thread into a new namespace. The threads that it starts from now on follow."""
    executable = program("ip")
    home = os.open("/proc/thread-self/ns/net", os.O_RDONLY)
    try:
        try:
            os.unshare(os.CLONE_NEWNET)
        except OSError as error:
            pytest.skip(f"Making a network namespace needs root with CAP_SYS_ADMIN: {error}")

        def ip(command):
            subprocess.run([executable, *command.split()], check=True)

        try:
            ip("link add wall0 type veth peer name panels0")
            for name in ("lo", "wall0", "panels0"):
                ip(f"link set {name} up")
            yield ip
        finally:
            os.setns(home, os.CLONE_NEWNET)
    finally:
        os.close(home)
