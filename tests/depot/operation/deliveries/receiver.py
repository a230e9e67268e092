"""The other end of a webhook, on loopback."""

import json
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from typing import NamedTuple

from standardwebhooks import Webhook


class Message(NamedTuple):
    path: str
    headers: dict
    body: bytes

    @property
    def id(self):
        return self.headers["webhook-id"]

    @property
    def event(self):
        return json.loads(self.body)["type"]

    def verified(self, secret):
        return Webhook(secret).verify(self.body, self.headers)


class Receiver:
    """It owns its port from the start, and refuses connections until `start`."""

    def __init__(self, tls=None):
        self.messages, self.status, self.headers, self.may_answer = [], 204, {}, Event()
        self.may_answer.set()
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), self._handler(), bind_and_activate=False)
        self.server.server_bind()
        self.port, self.tls, self.started = self.server.server_port, tls, False
        self.url = f"http://127.0.0.1:{self.port}/hook"

    def start(self):
        self.server.server_activate()
        if self.tls:
            self.server.socket = self.tls.wrap_socket(self.server.socket, server_side=True)
        Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()
        self.started = True
        return self

    def close(self):
        self.may_answer.set()
        if self.started:
            self.server.shutdown()
        self.server.server_close()

    def of(self, event):
        return [message for message in self.messages if message.event == event]

    def _handler(receiver):
        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                headers = {name.lower(): value for name, value in self.headers.items()}
                receiver.messages.append(Message(self.path, headers, body))
                receiver.may_answer.wait()
                self.send_response(receiver.status)
                for header in receiver.headers.items():
                    self.send_header(*header)
                self.end_headers()

            def log_message(self, *line):
                pass

        return Handler
