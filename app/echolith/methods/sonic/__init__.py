"""From transit times to a corrected slowness."""
