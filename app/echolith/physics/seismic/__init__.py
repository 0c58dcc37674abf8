"""From logs to seismic time and traces."""
