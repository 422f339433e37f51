"""The names of the module `typing` that Python 3.10 lacks. The package uses them only in annotations."""

import sys
from typing import TYPE_CHECKING, Any

if sys.version_info >= (3, 11):
    from typing import Self, Unpack
elif TYPE_CHECKING:
    # Every type checker brings this module along, so the package need not depend on it.
    from typing_extensions import Self, Unpack
else:
    Self = Any

    class Unpack:
        """Stands for any keyword arguments."""

        def __class_getitem__(cls, keywords: object) -> object:
            return Any


__all__ = ["Self", "Unpack"]
