"""A real nginx on a free loopback port, with the configuration that the manual shows."""

import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.contract import ROOT
from tests.support.pages import blocks_of
from tests.support.servers import wait_until

PREFIX = "/ranking"

# What a distribution's nginx.conf would give, with every file in the test's own folder.
_FRAME = """
daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
    access_log off;
    {temporary_folders}
    {site}
}}
"""
_TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


@contextmanager
def behind_nginx(service_url, *, strips=False):
    """Gives the proxy's origin. If it `strips`, the service gets paths without the prefix."""
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    assert program, "These tests need nginx: apt-get install nginx-light"
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "nginx.conf").write_text(_configuration(service_url, port, strips))
        with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as nginx:
            try:
                wait_until(lambda: nginx.poll() is not None or Path(folder, "nginx.pid").exists())
                assert nginx.poll() is None, "nginx did not start."
                yield f"http://127.0.0.1:{port}"
            finally:
                nginx.kill()


def _configuration(service_url, port, strips):
    (block,) = blocks_of((ROOT / "docs" / "deployment.md").read_text(), "nginx")
    site = block.code
    for documented, actual in {
        "server 127.0.0.1:8000;": f"server {service_url.removeprefix('http://')};",
        "listen 80;": f"listen 127.0.0.1:{port};",
        "http://topsis_rad;": "http://topsis_rad/;" if strips else "http://topsis_rad;",
    }.items():
        assert site.count(documented) == 1
        site = site.replace(documented, actual)
    folders = " ".join(f"{name}_temp_path {name};" for name in _TEMPORARY)
    return _FRAME.format(temporary_folders=folders, site=site)
