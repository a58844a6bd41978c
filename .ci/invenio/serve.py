#!/usr/bin/env python3
"""The real InvenioRDM REST application on loopback: serve.py FOLDER PORT.

It uses SQLite, a broker and cache in memory, and a stub for the search index. It writes FOLDER/token and prints READY.
POST /withdraw/ID deletes a published record, as only a site's staff can.
It can reach nothing but that stub: some of Invenio's defaults would call DataCite.
"""

import json
import os
import sys
import threading
import warnings
from collections.abc import Iterator
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

warnings.simplefilter("ignore")
FOLDER, PORT = Path(sys.argv[1]).resolve(), int(sys.argv[2])
FOLDER.mkdir(parents=True)
os.environ["INVENIO_INSTANCE_PATH"] = str(FOLDER)
DOCUMENTS: dict[tuple[str, str], Any] = {}


def matches(index: str, query: str) -> Iterator[dict[str, Any]]:
    for (name, key), source in reversed(DOCUMENTS.items()):
        draft = "rdmrecords" in index and "percol" not in index and "rdmrecords" in name and '"has_draft"' in query
        term = "vocabularies" in index and "vocabularies" in name
        if draft or (term and f'"{source["type"]["id"]}"' in query and f'"{source["id"]}"' in query):
            yield {"_index": name, "_id": key, "_version": 1, "_source": source}


class Index(BaseHTTPRequestHandler):
    def answer(self) -> None:
        body = self.rfile.read(int(self.headers.get("content-length") or 0)).decode()
        path = self.path.split("?")[0].strip("/").split("/")
        reply: dict[str, Any] = {"acknowledged": True, "result": "created", "count": 0}
        if "_search" in path:
            hits = list(matches(path[0], body))
            facets: dict[str, Any] = {name: {"buckets": []} for name in json.loads(body or "{}").get("aggs") or {}}
            reply = {
                "took": 1,
                "timed_out": False,
                "aggregations": facets,
                "hits": {"total": {"value": len(hits), "relation": "eq"}, "hits": hits},
            }
        elif "_doc" in path and self.command in ("PUT", "POST"):
            DOCUMENTS[path[0], path[-1]] = json.loads(body)
        elif "_doc" in path and self.command == "DELETE":
            DOCUMENTS.pop((path[0], path[-1]), None)
        data = json.dumps(reply).encode()
        self.send_response(200)
        self.send_header("content-type", "application/json")
        self.send_header("content-length", str(len(data)))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(data)

    do_GET = do_POST = do_PUT = do_DELETE = do_HEAD = answer

    def log_message(self, *_: Any) -> None:
        pass


index = ThreadingHTTPServer(("127.0.0.1", 0), Index)
threading.Thread(target=index.serve_forever, daemon=True).start()


def stay_local(name: str, args: tuple[Any, ...]) -> None:
    if name == "socket.connect" and tuple(args[1][:2]) != index.server_address:
        raise OSError(f"blocked a connection to {args[1]}")
    if name == "socket.getaddrinfo" and args[0] not in ("127.0.0.1", None):
        raise OSError(f"blocked a look-up of {args[0]}")


sys.addaudithook(stay_local)
(FOLDER / "invenio.cfg").write_text(f"""
from invenio_records_resources.services.custom_fields import TextCF
SECRET_KEY = "x" * 32
SQLALCHEMY_DATABASE_URI = "sqlite:///{FOLDER}/records.sqlite"
SQLALCHEMY_ENGINE_OPTIONS = {{}}
SEARCH_HOSTS = [{{"host": "127.0.0.1", "port": {index.server_address[1]}}}]
CACHE_TYPE = "SimpleCache"
CACHE_REDIS_URL = ACCOUNTS_SESSION_REDIS_URL = None
RATELIMIT_STORAGE_URI = BROKER_URL = CELERY_BROKER_URL = QUEUES_BROKER_URL = "memory://"
CELERY_RESULT_BACKEND = "cache+memory://"
COMMUNITIES_IDENTITIES_CACHE_HANDLER = "__main__:NoCache"
MAIL_SUPPRESS_SEND = True
RATELIMIT_ENABLED = False
APP_DEFAULT_SECURE_HEADERS = {{"force_https": False}}
SITE_UI_URL = "http://127.0.0.1:{PORT}"
SITE_API_URL = SITE_UI_URL + "/api"
# From here on, as Zenodo sets them.
DATACITE_ENABLED = True
DATACITE_USERNAME = DATACITE_PASSWORD = "x"
DATACITE_PREFIX = "10.5281"
DATACITE_FORMAT = "{{prefix}}/zenodo.{{id}}"
RDM_ALLOW_METADATA_ONLY_RECORDS = RDM_ALLOW_RESTRICTED_RECORDS = RDM_ALLOW_EXTERNAL_DOI_VERSIONING = False
RECORDS_RESOURCES_ALLOW_EMPTY_FILES = False
REST_CSRF_ENABLED = True
RDM_NAMESPACES = {{"code": "https://codemeta.github.io/terms/"}}
RDM_CUSTOM_FIELDS = [TextCF(name="code:codeRepository")]
""")

import invenio_rdm_records
import yaml
from datacite import DataCiteRESTClient
from invenio_access.permissions import system_identity
from invenio_app.factory import create_api
from invenio_communities.cache.cache import IdentityCache
from invenio_db import db
from invenio_rdm_records.proxies import current_rdm_records_service
from sqlalchemy import Engine, event
from werkzeug.exceptions import NotFound
from werkzeug.middleware.dispatcher import DispatcherMiddleware
from werkzeug.serving import make_server


class NoCache(IdentityCache):
    __init__ = get = set = delete = flush = append = lambda *_, **__: None


def shipped(name: str) -> Any:
    return yaml.safe_load(
        (Path(invenio_rdm_records.__file__).parent / f"fixtures/data/vocabularies/{name}.yaml").read_text()
    )


def named(*ids: str) -> list[dict[str, Any]]:
    return [{"id": i, "title": {"en": i}, "props": {"url": "https://example.org/" + i, "scheme": "spdx"}} for i in ids]


# Deleting a record would tell DataCite, which is out of reach.
DataCiteRESTClient.delete_doi = DataCiteRESTClient.hide_doi = lambda *_, **__: None
# Invenio leaves it to a foreign key to keep a record's parent when the draft of a new version is deleted.
event.listen(Engine, "connect", lambda connection, _: connection.execute("PRAGMA foreign_keys=ON"))
app = create_api()
with app.app_context():
    from invenio_files_rest.models import Location
    from invenio_oauth2server.models import Token
    from invenio_vocabularies.proxies import current_service as vocabularies

    db.create_all()
    db.session.add(Location(name="default", uri=str(FOLDER / "files"), default=True))
    db.session.commit()
    for kind, code, terms in [
        ("resourcetypes", "rsrct", shipped("resource_types")),
        ("relationtypes", "rlt", shipped("relation_types")),
        ("licenses", "lic", named("cc-by-4.0", "cc0-1.0", "mit")),
    ]:
        vocabularies.create_type(system_identity, kind, code)
        for term in terms:
            vocabularies.create(system_identity, {**term, "type": kind})
    users = app.extensions["security"].datastore
    user = users.create_user(email="a@example.org", active=True, confirmed_at=datetime.now(UTC))
    db.session.commit()
    token = Token.create_personal("test", user.id, scopes=[])
    db.session.commit()
    (FOLDER / "token").write_text(token.access_token)


def withdraw(environ: WSGIEnvironment, start_response: StartResponse) -> list[bytes]:
    with app.app_context():
        current_rdm_records_service.delete_record(system_identity, environ["PATH_INFO"].strip("/"), {})
    start_response("204 No Content", [])
    return []


server = make_server("127.0.0.1", PORT, DispatcherMiddleware(NotFound(), {"/api": app, "/withdraw": withdraw}))
print("READY", flush=True)
server.serve_forever()
