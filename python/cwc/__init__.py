"""Binary constant-weight codes: bounds, searches and codebooks.

Each function runs the `cwc` program that is installed with this package.
A code is a NumPy array of 0 and 1, with a word in each row.
"""

from cwc._bounds import Bound, bounds
from cwc._codebook import Codebook, codebook
from cwc._codes import Verified, best, search, verify
from cwc._errors import Error, InvalidCode, TargetMissed
from cwc._words import Words

__all__ = [
    "Bound",
    "Codebook",
    "Error",
    "InvalidCode",
    "TargetMissed",
    "Verified",
    "Words",
    "best",
    "bounds",
    "codebook",
    "search",
    "verify",
]
