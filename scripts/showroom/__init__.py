"""What the demo shows: simulated walls, a dashboard and their content."""
