"""The benchmark problems in NumPy, by the same methods: what a careful user would run instead of FracPDE.

    peer.py PROBLEM THREADS REPEATS

Prints JSON: the solution's max and integral, and the median seconds with each way of applying matrices (SciPy's FFT,
FFTW, dense BLAS). Imports and FFTW's planning are not timed. It needs NumPy, SciPy and pyFFTW.
"""
import ctypes
import functools
import json
import math
import os
import statistics
import sys
import time

problem, threads, repeats = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["MKL_NUM_THREADS"] = str(threads)
if sys.platform == "linux":
    # By default glibc returns each large temporary to the system, and faulting it in again would dominate.
    M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3
    libc = ctypes.CDLL(None)
    libc.mallopt(M_TRIM_THRESHOLD, 2**30)
    libc.mallopt(M_MMAP_THRESHOLD, 2**25)

import numpy as np
import pyfftw
import pyfftw.interfaces.scipy_fft as fftw
from scipy import fft, linalg

pyfftw.config.PLANNER_EFFORT = "FFTW_MEASURE"
pyfftw.interfaces.cache.enable()
pyfftw.interfaces.cache.set_keepalive_time(3600)


def centered(order, n):
    """The first column and first row of the Riesz matrix on (0, 1)."""
    k = np.arange(1, n)
    column = np.cumprod(np.append(1.0, (k - 1 - order / 2) / (k + order / 2)))
    column *= -math.gamma(order + 1) / math.gamma(order / 2 + 1) ** 2 * (n + 1) ** order
    return np.array([column, column])


def wsgd(order, n, left, right):
    k = np.arange(1, n + 1)
    weights = np.convolve(np.cumprod(np.append(1.0, (k - 1 - order) / k)), [order / 2, 1 - order / 2])
    one_sided = np.array([weights[1 : n + 1], np.append(weights[1::-1], np.zeros(n - 2))]) * (n + 1) ** order
    return left * one_sided + right * one_sided[::-1]


def on_axis(values, axis, dimensions):
    return np.expand_dims(values, [other for other in range(dimensions) if other != axis])


class ByBlas:
    def __init__(self, n, dimensions):
        self.n, self.dimensions = n, dimensions
        self.sines = fft.dst(np.eye(n), type=1, norm="ortho")

    def multiply(self, matrix, axis, u):
        if axis == self.dimensions - 1:
            return np.dot(u.reshape(-1, self.n), matrix.T).reshape(u.shape)
        return np.matmul(matrix, u.reshape(self.n**axis, self.n, -1)).reshape(u.shape)

    def toeplitz(self, stencil, axis):
        return functools.partial(self.multiply, linalg.toeplitz(*stencil), axis)

    def sine_transform(self, u):
        return functools.reduce(lambda v, axis: self.multiply(self.sines, axis, v), range(self.dimensions), u)


class ByFft:
    def __init__(self, library, n, dimensions):
        self.library, self.n, self.dimensions = library, n, dimensions

    def toeplitz(self, stencil, axis):
        length = 2 * self.n + 2
        symbol = on_axis(fft.rfft(np.concatenate([stencil[0], np.zeros(3), stencil[1][:0:-1]])), axis, self.dimensions)
        kept = (slice(None),) * axis + (slice(self.n),)

        def product(u):
            spectrum = self.library.rfft(u, length, axis, workers=threads)
            spectrum *= symbol
            return self.library.irfft(spectrum, length, axis, overwrite_x=True, workers=threads)[kept]

        return product

    def sine_transform(self, u):
        return self.library.dstn(u, type=1, norm="ortho", workers=threads)


def conjugate_gradients(matrix, preconditioner, right_side):
    solution, residual = np.zeros_like(right_side), right_side.copy()
    goal, direction, previous = 1e-9 * np.linalg.norm(right_side), None, None
    while np.linalg.norm(residual) > goal:
        smoothed = preconditioner(residual)
        current = np.vdot(residual, smoothed)
        direction = smoothed if previous is None else smoothed + (current / previous) * direction
        image, previous = matrix(direction), current
        length = current / np.vdot(direction, image)
        solution += length * direction
        residual -= length * image
    return solution


def gmres(matrix, preconditioner, right_side):
    """Left-preconditioned. These problems converge before the restart at 20."""
    basis, hessenberg, target = np.empty((21, right_side.size)), np.zeros((21, 20)), np.zeros(21)
    vector = preconditioner(right_side).ravel()
    target[0] = length = np.linalg.norm(vector)
    for size in range(1, 21):
        np.divide(vector, length, out=basis[size - 1])
        vector = preconditioner(matrix(basis[size - 1].reshape(right_side.shape))).ravel()
        overlaps = basis[:size] @ vector
        vector -= overlaps @ basis[:size]
        length = np.linalg.norm(vector)
        hessenberg[: size + 1, size - 1] = np.append(overlaps, length)
        q, r = np.linalg.qr(hessenberg[: size + 1, :size], mode="complete")
        if abs(q[0, size]) <= 1e-9:
            return (np.linalg.solve(r[:size], target[0] * q[0, :size]) @ basis[:size]).reshape(right_side.shape)
    sys.exit("GMRES would have to restart.")


def crank_nicolson(make_products, stencils, coefficient, source, steps, krylov, warming_up):
    n, dimensions, dt = stencils[0].shape[1], len(stencils), 1 / steps
    products = make_products(n, dimensions)
    points = [on_axis(np.arange(1, n + 1) / (n + 1), axis, dimensions) for axis in range(dimensions)]
    factor = coefficient(*points) if coefficient else None
    first, *others = [products.toeplitz(dt / 2 * stencil, axis) for axis, stencil in enumerate(stencils)]
    tau = sum(on_axis(fft.dct(np.pad(stencil.mean(0), (0, 2)), type=1)[1:-1], axis, dimensions) for axis, stencil in enumerate(stencils))
    reciprocals = 1 / (1 - dt / 2 * tau * (factor.mean() if coefficient else 1))

    def half_step(u):
        change = first(u)
        for product in others:
            change = change + product(u)
        return change * factor if coefficient else change

    def preconditioner(u):
        return products.sine_transform(reciprocals * products.sine_transform(u))

    u = math.prod(16 * (s * (1 - s)) ** 2 for s in points)
    for step in range(1 if warming_up else steps):
        u = krylov(lambda v: v - half_step(v), preconditioner, u + half_step(u) + dt * source((step + 0.5) * dt, *points))
    return u


def riesz_2d(products, warming_up):
    def spot(t, x, y):
        return 20 * np.exp(-30 * (x - 0.3 - 0.4 * t) ** 2) * np.exp(-30 * (y - 0.5) ** 2)

    return crank_nicolson(products, [centered(1.5, 511), centered(1.7, 511) / 2], None, spot, 32, conjugate_gradients, warming_up)


def two_sided_3d(products, warming_up):
    stencils = [wsgd(order, 63, left, right) for order, left, right in [(1.6, 0.3, 0.2), (1.5, 0.1, 0.2), (1.8, 0.2, 0.1)]]
    return crank_nicolson(products, stencils, None, lambda t, x, y, z: (1 + math.sin(3 * t)) * x * y * z, 32, gmres, warming_up)


def variable_1d(products, warming_up):
    return crank_nicolson(products, [centered(1.3, 65535)], lambda x: (1 + x) / 100, lambda t, x: (1 + math.sin(3 * t)) * x, 64, gmres, warming_up)


def allen_cahn_2d(_products, warming_up):
    half, share = 0.025, -1e-4 / (2 * math.cos(0.8 * math.pi))
    rates, modes = linalg.eigh(linalg.toeplitz(*wsgd(1.6, 255, share, share)))
    propagator = (modes * np.exp(2 * half * rates)) @ modes.T
    wave = lambda m: np.sin(m * np.pi * np.arange(1, 256) / 256)
    u = 0.3 * np.outer(wave(5), wave(4)) + 0.2 * np.outer(wave(9), wave(11)) + 0.1 * np.outer(wave(1), wave(1))
    for _ in range(1 if warming_up else 400):
        known = propagator @ (u * (1 + half - half * u * u)) @ propagator
        u, largest = known.copy(), 1
        # Newton's method converges quadratically, so after a change of 1e-7 the error is at rounding level.
        while largest > 1e-7:
            cubic = half * u * u
            change = (u * (cubic + (1 - half)) - known) / (3 * cubic + (1 - half))
            u -= change
            largest = np.abs(change).max()
    return u


WAYS = {"scipy": functools.partial(ByFft, fft), "fftw": functools.partial(ByFft, fftw), "blas": ByBlas}
solve, ways = {
    "riesz-2d": (riesz_2d, WAYS),
    "two-sided-3d": (two_sided_3d, WAYS),
    "variable-1d": (variable_1d, ["scipy", "fftw"]),
    "allen-cahn-2d": (allen_cahn_2d, ["blas"]),
}[problem]


def timed(way):
    start = time.perf_counter()
    return solve(WAYS[way], False), time.perf_counter() - start


runs = {}
for way in ways:
    solve(WAYS[way], True)
    runs[way] = [timed(way)]
# Only a way that may be the fastest is worth repeating.
fastest = min(own[0][1] for own in runs.values())
for way, own in runs.items():
    own += [timed(way) for _ in range(repeats - 1) if own[0][1] < 1.3 * fastest]
field = own[0][0]
medians = {way: statistics.median(seconds for _, seconds in own) for way, own in runs.items()}
print(json.dumps({"max": field.max(), "integral": field.sum() / (len(field) + 1) ** field.ndim, "seconds": medians}))
