"""A connection to the broker, with its credentials and certificates."""

import logging
import os
import socket
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import aiomqtt

from station.engine.broker_settings import PASSWORD_VARIABLE, BrokerSettings
from station.files.text import decode_text, read_bytes
from station.model.errors import InputError

PATIENCE_SECONDS = 3.0
"""A broker that takes longer over any one answer is given up and connected to again."""

_KEEPALIVE_SECONDS = 10
_USERNAME_VARIABLE = "STATION_MQTT_USERNAME"

# The station reports a broker's faults itself, once, in its own words.
_SILENT = logging.getLogger("station.mqtt.library")
_SILENT.disabled = True


class Client(aiomqtt.Client):
    """Mends some gaps in aiomqtt 2, by way of its private parts."""

    refusal: str | None = None
    """Why the broker turned a message down, which only MQTT 5 tells and aiomqtt ignores."""

    def _on_publish(
        self, client: Any, userdata: Any, mid: int, reason_code: Any, properties: Any
    ) -> None:
        if reason_code.is_failure:
            self.refusal = str(reason_code)
        super()._on_publish(client, userdata, mid, reason_code, properties)

    def require_connection(self) -> None:
        """Raise if the broker has gone, which an idle publisher would not notice otherwise."""
        if self._disconnected.done():
            raise aiomqtt.MqttError("the connection was lost")

    def hang_up(self) -> None:
        """Close the socket, which aiomqtt leaves open when a frozen broker never answers."""
        self._client._sock_close()  # noqa: SLF001
        if self._disconnected.done() and not self._disconnected.cancelled():
            self._disconnected.exception()


class Connector:
    """Reads passwords and certificates once, so that a wrong file shows before the first part."""

    def __init__(self, settings: BrokerSettings) -> None:
        self.settings = settings
        self._username = settings.username or os.environ.get(_USERNAME_VARIABLE)
        self._password = _password(settings)
        self._tls = _tls_context(settings) if settings.uses_tls else None

    @asynccontextmanager
    async def connect(self, identifier: str, will: aiomqtt.Will | None) -> AsyncIterator[Client]:
        """Connect. Only a block that ends without an error says goodbye, which cancels the will."""
        client = Client(
            *self.settings.address,
            identifier=identifier,
            username=self._username,
            password=self._password,
            protocol=aiomqtt.ProtocolVersion.V5 if self.settings.version == "5" else None,
            tls_context=self._tls,
            will=will,
            timeout=PATIENCE_SECONDS,
            keepalive=_KEEPALIVE_SECONDS,
            logger=_SILENT,
            # Nagle's algorithm would hold each small message back by some 40 ms.
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )
        try:
            yield await client.__aenter__()
            await client.__aexit__(None, None, None)
        finally:
            client.hang_up()


def _password(settings: BrokerSettings) -> str | None:
    if settings.password_file is not None:
        return decode_text(read_bytes(settings.password_file), settings.password_file).strip("\r\n")
    if settings.password_env is not None and settings.password_env not in os.environ:
        raise InputError(f"mqtt: password_env names {settings.password_env}, which is not set")
    return os.environ.get(settings.password_env or PASSWORD_VARIABLE)


def _tls_context(settings: BrokerSettings) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=settings.ca_file)
    except OSError as error:
        raise InputError(
            f"mqtt: ca_file {settings.ca_file} is not a readable PEM file: {error}"
        ) from None
    if settings.cert_file is not None:
        try:
            # The empty password keeps OpenSSL from prompting for an encrypted key.
            context.load_cert_chain(settings.cert_file, settings.key_file, password="")
        except OSError as error:
            raise InputError(
                f"mqtt: cert_file {settings.cert_file} and key_file {settings.key_file} are not a "
                f"PEM certificate with its unencrypted key: {error}"
            ) from None
    return context
