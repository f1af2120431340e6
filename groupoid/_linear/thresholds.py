"""The lengths at which floats change method. Each was chosen by timing both methods."""

TINY = 16
"""Up to this length an exact matrix is the quickest to find, whatever the bases' numbers are."""

SHORT = 128
"""Up to this length a matrix is the quickest to apply, and each element keeps all its digits."""

SHORT_MAP = 64
"""The same for a linear map, whose exact matrix is a product of several and so costs more."""

MEDIUM = 512
"""Up to this length an exact matrix takes a few seconds at most, so it serves as a last resort."""

BATCH = 32
"""So many vectors are enough for a product of matrices to run at the full speed of BLAS."""

BATCHED = 1024
"""Up to this length such a product is quicker than a fast transform of each vector."""

KEPT = 3500
"""Up to this length a matrix of floats takes under 100 MB, and is kept between calls."""

PLAIN_BITS = 24
"""Exact arithmetic is slow on parameters or nodes with more bits than this, as floats have."""

FEW_PARTS = 32
"""An expression of so few parts is compared by its structure, and is walked with no memo."""

DEEPEST = 1000
"""An expression that would apply more operators in a row than this is multiplied out instead."""
