"""Denoising by total variation."""

import numpy as np

from morpholab.core.images import Array

_STEP = 1 / 4
_SETTLED = 2e-4
"""The rounds end when the energy changes by less than this share of the first round's."""


def least_variation(f: Array, weight: float, rounds: int) -> Array:
    """A. Chambolle, "An algorithm for total variation minimization and applications", 2004.

    The result is f less the divergence of a field of flows, which each round moves along the result's
    gradient. scikit-image gives the same floats, but the page would have to fetch it.
    """
    if f.ndim == 3:
        return np.dstack([least_variation(f[..., k], weight, rounds) for k in range(3)])
    flows, slopes = np.zeros((2, 2, *f.shape), dtype=f.dtype)
    u, energies = f, []
    for _ in range(rounds):
        change = -(flows[0] + flows[1])
        change[1:] += flows[0, :-1]
        change[:, 1:] += flows[1, :, :-1]
        u = f + change
        np.subtract(u[1:], u[:-1], out=slopes[0, :-1])
        np.subtract(u[:, 1:], u[:, :-1], out=slopes[1, :, :-1])
        steepness = np.sqrt(slopes[0] ** 2 + slopes[1] ** 2)
        energies.append(((change**2).sum() + weight * steepness.sum()) / f.size)
        if len(energies) > 1 and abs(energies[-2] - energies[-1]) < _SETTLED * energies[0]:
            break
        slopes *= _STEP
        flows -= slopes
        flows /= steepness * (_STEP / weight) + 1
    return u
