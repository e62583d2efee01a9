"""The whole job done directly in FLINT or mpmath: each gives p, and the signal from it."""

import mpmath
import numpy as np
from flint import acb, acb_mat, ctx

Result = tuple[np.ndarray, np.ndarray]


def _scales(vectors: np.ndarray) -> np.ndarray:
    """Give the factors that put each eigenvector in gsplib's convention."""
    lengths = np.linalg.norm(vectors, axis=0)
    rows = np.argmax(np.abs(vectors) > 1e-8 * lengths, axis=0)
    first = vectors[rows, np.arange(len(vectors))]
    return np.abs(first) / first / lengths


def with_flint(matrix: np.ndarray, s: np.ndarray, bits: int, algorithm: str | None) -> Result:
    """Use ``acb_mat.eig`` and ``solve``; ``algorithm="approx"`` skips their error bounds."""
    size = len(s)
    with ctx.workprec(bits):
        values, vectors = acb_mat(matrix.tolist()).eig(right=True, algorithm=algorithm)
        scales = _scales(np.array(vectors.tolist(), dtype=complex)) / np.sqrt(size)
        rows = []
        for value, scale in zip(values, scales.tolist(), strict=True):
            rows.append([acb(scale)])
            for _ in range(size - 1):
                rows[-1].append(rows[-1][-1] * value)
        vandermonde = acb_mat(rows)
        spectrum = vectors.solve(acb_mat(s[:, None].tolist()), algorithm=algorithm)
        p = vandermonde.solve(spectrum, algorithm=algorithm)
        back = vectors * (vandermonde * p)
    return np.array(p.entries(), dtype=complex), np.array(back.entries(), dtype=complex)


def with_mpmath(matrix: np.ndarray, s: np.ndarray, bits: int) -> Result:
    """Use mpmath's symmetric eigensolver, which is its faster one, and ``lu_solve``."""
    size = len(s)
    with mpmath.workprec(bits):
        values, vectors = mpmath.eigsy(mpmath.matrix(matrix.tolist()))
        scales = _scales(np.array(vectors.tolist(), dtype=float)) / np.sqrt(size)
        pairs = zip(values, scales.tolist(), strict=True)
        vandermonde = mpmath.matrix([[c * x**n for n in range(size)] for x, c in pairs])
        p = mpmath.lu_solve(vandermonde, vectors.T * mpmath.matrix(s.tolist()))
        back = vectors * (vandermonde * p)
    return np.array([float(x) for x in p]), np.array([float(x) for x in back])
