"""The names that the package uses only in annotations: those that Python 3.10 lacks, and one that modules share."""

import sys
from typing import TYPE_CHECKING, Any, Literal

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


# The names of the sets of class invariants.
InvariantsName = Literal["streng", "igusa", "theta"]

__all__ = ["InvariantsName", "Self", "Unpack"]
