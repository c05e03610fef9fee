"""Write lib/kicks/angle_tables.c, the directions of the kicks, to standard output.

Run:  python3 tools/kick_angles.py | clang-format >lib/kicks/angle_tables.c
It needs NumPy and SciPy, and takes a few minutes. Stored maps do not depend on the tables.

A kick's monomial with powers (a, b, ...) spans the monomials with those degrees in the planes.
The angles minimise the sum of trace (B B^T)^-1 over these blocks B at the top degree, which is the
mean square strength of the kicks that make up a random polynomial.
"""

import itertools
import math
import sys

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize

Array = NDArray[np.float64]

HIGHEST_ORDERS = {2: 11, 3: 11, 4: 7, 5: 5, 6: 5}  # by planes
STEPS_PER_HALF_TURN = 65536
RIDGES = (0.1, 0.01, 1e-3, 1e-4, 1e-9)


def blocks(planes: int, degree: int) -> list[tuple[int, ...]]:
    powers = itertools.product(range(degree + 1), repeat=planes)
    return [block for block in powers if sum(block) == degree]


def kick_count(planes: int, degree: int) -> int:
    return max(math.prod(power + 1 for power in block) for block in blocks(planes, degree))


def plane_rows(angles: Array, power: int) -> tuple[Array, Array]:
    """The weighted coefficients of (q cos + p sin)^power, and their derivatives by the angle."""
    i = np.arange(power + 1)[:, None]
    weights = np.sqrt([[math.comb(power, k)] for k in range(power + 1)])
    cos, sin = np.cos(angles), np.sin(angles)
    rows = weights * cos ** (power - i) * sin**i
    slopes = weights * (
        i * cos ** (power - i + 1) * sin ** np.maximum(i - 1, 0)
        - (power - i) * cos ** np.maximum(power - i - 1, 0) * sin ** (i + 1)
    )
    return rows, slopes


def column_products(factors: list[Array]) -> Array:
    product = factors[0]
    for factor in factors[1:]:
        product = (product[:, None, :] * factor[None, :, :]).reshape(-1, factor.shape[1])
    return product


def cost(flat: Array, planes: int, degree: int, ridge: float) -> tuple[float, Array]:
    angles = flat.reshape(planes, -1)
    rows = [[plane_rows(plane, power) for power in range(degree + 1)] for plane in angles]
    total, gradient = 0.0, np.zeros_like(angles)
    for block in blocks(planes, degree):
        values = [rows[k][power][0] for k, power in enumerate(block)]
        matrix = column_products(values)
        identity = np.eye(len(matrix))
        inverse = cho_solve(cho_factor(matrix @ matrix.T + ridge * identity), identity)
        total += float(np.trace(inverse))
        sensitivity = -2 * inverse @ (inverse @ matrix)
        for k, power in enumerate(block):
            moved = column_products([*values[:k], rows[k][power][1], *values[k + 1 :]])
            gradient[k] += (sensitivity * moved).sum(axis=0)
    return math.log(total), gradient.ravel() / total


def best_angles(planes: int, degree: int) -> Array:
    count = kick_count(planes, degree)
    generator = np.random.default_rng(100 * planes + degree)
    found = []
    for _ in range(3 if count <= 50 and planes <= 3 else 1):
        angles = generator.uniform(0, math.pi, planes * count)
        for ridge in RIDGES:
            result = minimize(
                cost,
                angles,
                (planes, degree, ridge),
                method="L-BFGS-B",
                jac=True,
                options={"maxiter": 120},
            )
            angles = result.x
        found.append((result.fun, angles))
    least, angles = min(found, key=lambda trial: trial[0])
    print(f"{planes} planes, degree {degree}: {math.exp(least):.1f}", file=sys.stderr)
    return np.asarray(angles.reshape(planes, count).T)


def main() -> None:
    print("/* Written by tools/kick_angles.py. */")
    print('#include "kicks/angle_tables.h"')
    entries = []
    cases = [(p, order) for p, top in HIGHEST_ORDERS.items() for order in range(1, top + 1)]
    for planes, order in cases:
        angles = best_angles(planes, order + 1)
        steps = np.rint(angles / math.pi * STEPS_PER_HALF_TURN).astype(int) % STEPS_PER_HALF_TURN
        name = f"planes_{planes}_order_{order}"
        print(f"\nstatic const uint16_t {name}[] = {{{', '.join(map(str, steps.ravel()))}}};")
        entries.append(f"[{planes - 2}][{order - 1}] = {{{len(steps)}, {name}}},")
    print("\nconst pm_angle_table pm_angle_tables[][POLYMAP_MAX_KICK_ORDER] = {")
    print("\n".join(entries))
    print("};")


if __name__ == "__main__":
    main()
