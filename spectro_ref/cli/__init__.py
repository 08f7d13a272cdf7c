"""The `spectro` command. Each subcommand is a module with a `command`, imported only when it is used."""

from typing import TYPE_CHECKING

from spectro_ref.cli.entry import main

__all__ = ["main", "spectro"]

if TYPE_CHECKING:
    from spectro_ref.cli.app import spectro
else:

    def __getattr__(name: str) -> object:
        if name != "spectro":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from spectro_ref.cli.app import spectro

        return spectro
