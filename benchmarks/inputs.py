"""The seeded synthetic loads, and the material, of all rows."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import signal

from app.core.arrays import Floats
from app.core.materials.material import Material
from app.study.examples import opening_study

RMS = 50.0  # MPa
_PIECE = 100_000


def material() -> Material:
    return opening_study().material


def white(size: int, seed: int = 1) -> Floats:
    """Two samples in three are reversals."""
    return np.random.default_rng(seed).normal(0, RMS, size)


def band_limited(size: int, seed: int = 1) -> Floats:
    """White noise through a fourth-order Butterworth filter at 0.1 of Nyquist: one sample in ten is a reversal.

    It is made a piece at a time, so that making it does not set the process's peak memory.
    """
    random, samples = np.random.default_rng(seed), np.empty(size)
    sections, state = signal.butter(4, 0.1, output="sos"), np.zeros((2, 2))
    for begin in range(0, size, _PIECE):
        noise = random.normal(0, RMS / 0.1**0.5, min(_PIECE, size - begin))
        samples[begin : begin + _PIECE], state = signal.sosfilt(sections, noise, zi=state)
    return samples


def write_record(path: Path, samples: Floats) -> Path:
    """A clean CSV: a heading, then time at 1 kHz and stress to four decimals."""
    pd.DataFrame({"time": np.arange(len(samples)) / 1000, "stress": samples.round(4)}).to_csv(path, index=False)
    return path


def write_steels(path: Path, count: int) -> None:
    """A table of made-up steels, each with its tension test and strain-life constants."""
    random = np.random.default_rng(1)
    strength = random.uniform(400, 1600, count).round()
    columns = {"Name": [f"Steel {number}" for number in range(count)], "E (MPa)": 205_000, "Su (MPa)": strength}
    columns |= {"Sy (MPa)": 0.7 * strength, "σf′ (MPa)": 1.5 * strength, "b": -0.09, "εf′": 0.45, "c": -0.59}
    pd.DataFrame(columns).to_csv(path, index=False)
