"""Slownesses from full waveforms."""
