"""Where the grammar, the templates and the shipped specs live."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def data_folder(name: str) -> Path:
    """`grammar` or `templates`: inside a wheel's package, beside a checkout's."""
    installed = PACKAGE / "_data" / name
    return installed if installed.is_dir() else PACKAGE.parent / name


def shipped_specs() -> dict[str, Path]:
    """The example specs by name."""
    return {path.stem: path for path in sorted((PACKAGE / "examples").glob("*.pos"))}
