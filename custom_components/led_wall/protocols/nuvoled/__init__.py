"""The UDP broadcast protocol of NuvoLED modules."""
