"""Other people's programs, run by a test on ports and in folders of its own."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
import pytest
from sqlalchemy import make_url

from benchmarks.trials.rig import wait_for

NOBODY = 65534
ORDINARY_USER = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.geteuid() == 0 else {}


def find_program(name):
    path = os.pathsep.join([os.environ["PATH"], "/usr/sbin"])
    return shutil.which(name, path=path) or pytest.skip(f"{name} is not on the PATH")


def check(program, *arguments, text=None):
    """Run a program that has to succeed, and return all that it printed."""
    done = subprocess.run([find_program(program), *arguments], input=text, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def make_certificate(folder):
    """For localhost, signed by itself. Returns the files of the certificate and its key."""
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1"]
    new_key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", key]
    check("openssl", "req", "-x509", *new_key, *subject, "-out", certificate)
    return certificate, key


@contextmanager
def serving(port, program, *arguments, **options):
    """Run a server until the block ends."""

    def is_listening():
        assert process.poll() is None, f"{program} has ended"
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return True

    with subprocess.Popen([find_program(program), *arguments], **options) as process:
        try:
            wait_for(is_listening, f"{program} to listen", 60)
            yield
        finally:
            process.kill()


@contextmanager
def pgbouncer(database):
    """In transaction mode, and offering TLS. Gives the URL to use, and a function to command it with."""
    with psycopg.connect(database) as direct:
        user, target = direct.info.user, psycopg.conninfo.conninfo_to_dict(database)
    with TemporaryDirectory() as name:
        folder, port = Path(name), free_port()
        certificate, key = make_certificate(folder)
        (folder / "users").write_text(f'"{user}" "{target.get("password", "")}"')
        (folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host={target['host']} port={target.get('port', 5432)}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            f"auth_type = trust\nauth_file = {folder}/users\nadmin_users = {user}\n"
            "pool_mode = transaction\nserver_round_robin = 1\n"
            f"client_tls_sslmode = allow\nclient_tls_cert_file = {certificate}\nclient_tls_key_file = {key}\n"
        )
        for path in (folder, *folder.iterdir()):
            path.chmod(0o755)
        url = make_url(database).set(host="127.0.0.1", port=port, username=user)

        def command(words):
            console = url.set(database="pgbouncer").render_as_string(hide_password=False)
            with psycopg.connect(console, autocommit=True) as connection:
                connection.execute(words)

        with serving(port, "pgbouncer", "--quiet", folder / "pgbouncer.ini", **ORDINARY_USER):
            yield url.render_as_string(hide_password=False), command
