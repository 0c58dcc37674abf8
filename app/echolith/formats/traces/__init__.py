"""Seismic traces and sonic waveforms."""
