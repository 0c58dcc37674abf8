"""Field faults, put into waveforms [depth, receiver, sample] that are sampled every 8 µs."""

import numpy as np

from plane_waves import OFFSETS


def with_noise(waves, share, seed=0):
    """White, as a share of each depth's peak."""
    size = share * np.abs(waves).max(axis=(1, 2), keepdims=True)
    return (waves + size * np.random.default_rng(seed).normal(size=waves.shape)).astype(np.float32)


def with_fault(waves, fault, receiver, rows=slice(None), seed=0):
    waves = waves.copy()
    own = waves[rows, receiver]
    rail = 0.3 * np.abs(own).max(axis=1, keepdims=True)
    waves[rows, receiver] = {
        "dead": 0 * own + 7,
        "noise": np.random.default_rng(seed).normal(size=own.shape) * own.std(),
        "clipped": np.clip(own, -rail, rail),
        "gain": own * (3 if receiver % 2 else 0.3),
        "reversed": -own,
    }[fault]
    return waves


def with_ring(waves, compressional, share=0.3, frequency=12e3, fading=400e-6, delay=90e-6):
    """At 187 µs/m, as a share of the P wave's peak at the nearest receiver."""
    time = 8e-6 * np.arange(waves.shape[-1])
    early = time < np.asarray(compressional)[:, None] * 1e-6 * OFFSETS[0] + 320e-6
    size = share * np.abs(waves[:, 0] * early).max(axis=1)
    since = np.maximum(time - 187e-6 * OFFSETS[:, None] - delay, 0)
    ring = (
        np.sin(2 * np.pi * frequency * since) * np.exp(-since / fading) * (1 - np.exp(-since * frequency * 2))
    )
    return (waves + size[:, None, None] * ring / np.abs(ring).max()).astype(np.float32)
