"""What the demo shows: simulated walls, a dashboard and a sample photo."""
