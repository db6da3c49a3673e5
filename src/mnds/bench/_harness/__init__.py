"""What every suite runs on: timing, isolation of rivals, results and their report."""
