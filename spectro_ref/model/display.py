"""Letting values draw themselves in notebooks, without the model knowing how to draw."""

from importlib import import_module


class Displayable:
    """A value that Jupyter shows as a picture."""

    __slots__ = ()

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        # The package's `__init__` stands above all layers, and knows which of them draws.
        return dict(import_module("spectro_ref")._pictures(self))


class Reported(Displayable):
    """A result that prints as it does on the command line."""

    __slots__ = ()

    def __str__(self) -> str:
        return str(import_module("spectro_ref")._report(self))
