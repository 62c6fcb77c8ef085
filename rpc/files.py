"""Writing files so that a reader sees the old content or the new, never half."""

import os
from collections.abc import Mapping
from pathlib import Path

from rpc.errors import RpcError


def write_atomically(files: Mapping[Path, str]) -> None:
    """Write every file beside its place first, then move them all in."""
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path, text in files.items():
            if path.is_dir():
                raise RpcError(f"cannot write {path}: it is a folder")
            if path.exists() and not path.is_file():  # a pipe or a device
                path.write_bytes(text.encode())
                continue
            place = path.resolve()
            place.parent.mkdir(parents=True, exist_ok=True)
            draft = place.with_name(f".rpc-{os.urandom(6).hex()}.tmp")
            drafts[draft] = place
            draft.write_bytes(text.encode())
            if place.exists():
                draft.chmod(place.stat().st_mode)
        for draft, path in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise RpcError(f"cannot write {path}: {error.strerror}") from None
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
