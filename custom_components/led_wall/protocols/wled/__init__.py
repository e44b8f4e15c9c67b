"""WLED: pictures over DDP, and all else through its JSON API."""
