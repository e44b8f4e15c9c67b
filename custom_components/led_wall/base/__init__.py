"""Small things that every layer uses. Nothing here knows Home Assistant or a protocol."""
