"""Learn a graph filter in Chebyshev's basis with PyTorch, and report it in Bernstein's.

A filter is a polynomial in the normalised Laplacian, whose eigenvalues lie in [0, 2]. Chebyshev's
recurrence applies it with no eigenvectors. Bernstein's coefficients are the easier to read: they
sketch the response from low frequencies to high, and bound it.
"""

import torch

from groupoid import ChangeOfBasis, NativeCoordinates
from groupoid.bases import Bernstein, ChebyshevT

DEGREE, NODES = 4, 60
chebyshev, bernstein = ChebyshevT(domain=(0, 2))[: DEGREE + 1], Bernstein(DEGREE, domain=(0, 2))
to_bernstein = ChangeOfBasis(bernstein, chebyshev)

torch.manual_seed(0)
identity = torch.eye(NODES)
laplacian = identity - (identity.roll(1, 0) + identity.roll(-1, 0)) / 2  # That of a ring.
signals = torch.randn(NODES, 32)
smoothed = torch.matrix_power(identity - laplacian / 2, DEGREE) @ signals


def filtered(weights: NativeCoordinates[ChebyshevT, torch.Tensor]) -> torch.Tensor:
    """Only Chebyshev's coefficients suit this recurrence, and the type says so."""
    shifted = laplacian - identity
    terms = [signals, shifted @ signals]
    while len(terms) <= DEGREE:
        terms.append(2 * shifted @ terms[-1] - terms[-2])
    return torch.stack(terms, dim=-1) @ weights.values


weights = NativeCoordinates(chebyshev, torch.nn.Parameter(torch.zeros(DEGREE + 1)))
optimiser = torch.optim.SGD([weights.values], lr=0.3)
for _ in range(200):
    optimiser.zero_grad()
    # A response is nowhere negative if no Bernstein coefficient is. The gradient passes the arrow.
    negative = (to_bernstein @ weights).values.clamp(max=0)
    loss = (filtered(weights) - smoothed).square().mean() + negative.square().sum() / 1000
    loss.backward()
    optimiser.step()

report = (to_bernstein @ weights).to_array()
print("Bernstein coefficients:", *(f"{value:z.2f}" for value in report.values))
