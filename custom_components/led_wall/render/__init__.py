"""Pictures, text and drawings into frames. Everything here blocks."""
