"""Where the grammar, the templates and the shipped specs live."""

from pathlib import Path

from rpc.errors import RpcError

PACKAGE = Path(__file__).resolve().parent


def data_folder(name: str) -> Path:
    """`grammar` or `templates`: inside a wheel's package, beside a checkout's."""
    installed = PACKAGE / "_data" / name
    return installed if installed.is_dir() else PACKAGE.parent / name


def shipped_specs() -> dict[str, Path]:
    """The example specs by name."""
    return {path.stem: path for path in sorted((PACKAGE / "examples").glob("*.pos"))}


def example_path(name: str) -> Path:
    specs = shipped_specs()
    if name.removesuffix(".pos") not in specs:
        raise RpcError(
            f"there is no example {name!r}", f"choose from {', '.join(specs)}"
        )
    return specs[name.removesuffix(".pos")]
