"""The roots of notch analysis. Each equation is a·x^p + b·x^q = 1, so one safeguarded solver serves them all.

The array functions broadcast all their arguments. Stresses are in MPa and strains are fractions. Constants that make
no sense (a negative modulus, a positive b) give NaN.
"""

import functools
import math
from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from app.core.arrays import Floats
from app.core.kernel import kernel
from app.core.progress import checkpoint

Rule = Literal["neuber", "glinka", "linear"]

_CHUNK = 8192  # small enough for the temporaries to stay in the processor's cache
_SETTLED = 2e-3  # a fourth-order step this small, times the exponents' difference, leaves about 1e-12
_TABLE_FROM, _TABLE_TO, _PER_UNIT = -36, 60, 128  # the range and density of `_table`, which leave about 1e-12
_TABLE_PAYS = 512  # roots


@kernel
def _bracket(log_a: Any, p: Any, log_b: Any, q: Any) -> tuple[Any, Any, Any]:
    """Bounds on ln x, and a start between them from the hyperbola that has the equation's asymptotes.

    The root lies below that of either term alone, and above the point where neither term exceeds ½.
    """
    alone_a, alone_b = log_a * (-1 / p), log_b * (-1 / q)
    high, low = np.minimum(alone_a, alone_b), np.minimum(alone_a - 0.7 / p, alone_b - 0.7 / q)
    gap, waist = np.abs(alone_a - alone_b), 1.5 / (p * q)
    return low, high - (waist / 2) / (np.sqrt(gap * gap + waist) + gap), high


@kernel
def _step(u: Any, log_a: Any, p: Any, log_b: Any, q: Any) -> tuple[Any, Any]:
    """The logarithm of the left side at u = ln x, which is convex and rising, and Householder's fourth-order step."""
    second = np.exp(log_b + q * u)
    total = np.exp(log_a + p * u) + second
    excess, tilt = np.log(total), (q - p) * second / total
    slope, rest = p + tilt, (q - p) - tilt
    newton = excess / slope
    bend = newton * tilt * rest / slope
    return excess, newton * (0.5 * bend - 1) / (1 - bend * (1 - newton * (rest - tilt) * (1 / 6)))


@kernel
def log_root(log_a: float, p: float, log_b: float, q: float) -> float:
    """ln x where a·x^p + b·x^q = 1, for positive p and q. A step that leaves the bracket gives way to bisection."""
    if not (p > 0 and q > 0) or math.isnan(log_a) or math.isnan(log_b):
        return math.nan
    if math.isinf(log_a) or math.isinf(log_b):
        return min(-log_a / p, -log_b / q)
    low, u, high = _bracket(log_a, p, log_b, q)
    for _ in range(200):
        excess, step = _step(u, log_a, p, log_b, q)
        if abs(step * (q - p)) < _SETTLED and abs(excess) < 0.1:
            return float(u + step)
        if excess > 0:
            high = u
        else:
            low = u
        u = min(u + step, high) if low < u + step <= high + 1e-3 and u + step != u else (low + high) / 2
    return float(u)


def _log_roots(log_a: Any, p: Any, log_b: Any, q: Any) -> Floats:
    """`log_root` for arrays. With w = p ln x + ln a the equation is e^w + e^(t + w q/p) = 1, so many roots that share
    their exponents are one function of t, which is looked up. Those outside the table are solved.
    """
    if np.size(log_b) < _TABLE_PAYS or np.ndim(p) or np.ndim(q) or not 0 < p <= q < math.inf:
        return _solved(log_a, p, log_b, q)
    ratio = float(q / p)
    u, outside = _look_up(_table(ratio), log_b - ratio * log_a)
    u -= log_a
    u *= 1 / p
    if outside:
        rest = np.flatnonzero(~np.isfinite(u))
        u[rest] = _solved(np.broadcast_to(log_a, u.shape)[rest], p, log_b[rest], q)
    return u


@functools.lru_cache(maxsize=16)
def _table(ratio: float) -> Floats:
    """w, and its change over one step, at even steps of t."""
    t = np.arange(_TABLE_FROM * _PER_UNIT, _TABLE_TO * _PER_UNIT + 1) / _PER_UNIT
    w = _solved(0.0, 1.0, t, ratio)
    second = np.exp(t + ratio * w)
    return np.column_stack((w, -second / (np.exp(w) + ratio * second) / _PER_UNIT))


@kernel
def _look_up(table: Floats, t: Floats) -> tuple[Floats, bool]:
    """Hermite's cubic between the rows, and whether any is NaN. Below the table, w is 0 to the last digit."""
    w, outside = np.empty(len(t)), False
    for i in range(len(t)):
        if not -math.inf < t[i] < _TABLE_TO - 1:
            w[i], outside = math.nan, True
            continue
        place = max(t[i] - _TABLE_FROM, 0.0) * _PER_UNIT
        row = int(place)
        x, rise = place - row, table[row + 1, 0] - table[row, 0]
        left, right = table[row, 1], table[row + 1, 1]
        w[i] = table[row, 0] + x * (left + x * (3 * rise - 2 * left - right + x * (left + right - 2 * rise)))
    return w, outside


def _solved(log_a: Any, p: Any, log_b: Any, q: Any) -> Floats:
    """Two steps of numpy's vector arithmetic settle nearly all; `log_root` takes the rest."""
    low, u, high = _bracket.py_func(log_a, p, log_b, q)  # type: ignore[attr-defined]
    for _ in range(2):
        np.clip(u, low, high, out=u)
        excess, step = _step.py_func(u, log_a, p, log_b, q)  # type: ignore[attr-defined]
        u += step
    settled = (np.abs(step * (q - p)) < _SETTLED) & (np.abs(excess) < 0.1)
    if np.min(p) <= 0 or np.min(q) <= 0:
        settled[:] = False
    if not settled.all():
        rest = np.flatnonzero(~settled)
        u[rest] = _log_root_of_each(*(np.broadcast_to(value, u.shape)[rest] for value in (log_a, p, log_b, q)))
    return np.asarray(u)


@kernel
def _log_root_of_each(log_a: Floats, p: Floats, log_b: Floats, q: Floats) -> Floats:
    roots = np.empty(len(p))
    for i in range(len(p)):
        roots[i] = log_root(log_a[i], p[i], log_b[i], q[i])
    return roots


def local_stress(
    elastic_stress: ArrayLike, modulus: ArrayLike, strength: ArrayLike, exponent: ArrayLike, rule: Rule = "neuber"
) -> Floats:
    """The stress at a notch root on first loading to L = factor × nominal stress; also amplitude from amplitude.

    Neuber (1961): σε = L²/E. Molski and Glinka (1981): σ²/E + (2σ/(1 + n′))(σ/K′)^(1/n′) = L²/E. Linear: ε = L/E.
    """
    power = 1.0 if rule == "linear" else 2.0

    def solve(load: Floats, modulus: Floats, strength: Floats, exponent: Floats) -> Floats:
        weight = 2 * modulus / (1 + exponent) if rule == "glinka" else modulus
        log_plastic = np.log(np.abs(load) / strength + 1e-300) * (1 / exponent - 1) + np.log(weight / strength)
        return load * np.exp(_log_roots(0.0, power, log_plastic, power - 1 + 1 / exponent))

    return in_chunks(solve, elastic_stress, modulus, strength, exponent)


def strain_at_stress(stress: ArrayLike, modulus: ArrayLike, strength: ArrayLike, exponent: ArrayLike) -> Floats:
    """Ramberg and Osgood's ε = σ/E + (σ/K′)^(1/n′), odd in σ."""

    def strain(stress: Floats, modulus: Floats, strength: Floats, exponent: Floats) -> Floats:
        return stress / modulus + np.copysign(np.exp(np.log(np.abs(stress) / strength) / exponent), stress)

    return in_chunks(strain, stress, modulus, strength, exponent)


def reversals_at_strain(
    amplitude: ArrayLike, modulus: ArrayLike, strength: ArrayLike, b: ArrayLike, ductility: ArrayLike, c: ArrayLike
) -> Floats:
    """2N where εa = (σf′/E)(2N)^b + εf′(2N)^c. For Morrow's correction give σf′ − σm as the strength."""
    return in_chunks(_reversals, amplitude, np.divide(strength, modulus), b, ductility, c)


def reversals_at_swt(
    parameter: ArrayLike, modulus: ArrayLike, strength: ArrayLike, b: ArrayLike, ductility: ArrayLike, c: ArrayLike
) -> Floats:
    """2N where σmax εa = (σf′²/E)(2N)^2b + σf′εf′(2N)^(b+c); infinite for σmax εa ≤ 0."""
    elastic, plastic = np.square(strength) / np.asarray(modulus), np.multiply(strength, ductility)
    return in_chunks(_reversals, parameter, elastic, np.multiply(2, b), plastic, np.add(b, c))


def _reversals(target: Floats, elastic: Floats, b: Floats, plastic: Floats, c: Floats) -> Floats:
    harmless = target <= 0
    log_target = np.log(np.where(harmless, 1.0, target))
    roots = _log_roots(np.log(elastic) - log_target, -b, np.log(plastic) - log_target, -c)
    return np.where(harmless, np.inf, np.exp(-roots))


def in_chunks(function: Callable[..., Floats], *arguments: ArrayLike) -> Floats:
    """An element-wise function of broadcast arguments, a chunk at a time: fast, small in memory and cancellable.

    The first argument always arrives as a one-dimensional array, and any other that is one number as that number.
    """
    arrays = [np.asarray(argument, np.float64) for argument in arguments]
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    out = np.empty(math.prod(shape))
    columns = [
        array[()] if place and not array.ndim else np.broadcast_to(array, shape).reshape(-1)
        for place, array in enumerate(arrays)
    ]
    with np.errstate(all="ignore"):
        for number, begin in enumerate(range(0, len(out), _CHUNK), 1):
            if number % 64 == 0:
                checkpoint()
            part = slice(begin, begin + _CHUNK)
            out[part] = function(*(column[part] if column.ndim else column for column in columns))
    return out.reshape(shape)
