"""What is showing, what is queued, and when the next frame is due."""
