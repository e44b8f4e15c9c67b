"""Start a real Home Assistant on loopback, and drive it as its frontend does."""
