"""DDP, the Distributed Display Protocol, which WLED and Falcon Player receive."""
