"""What runs when a wheel is built. It is not installed."""
