"""Stand-in hardware on real sockets and ptys, for tests, the demo and benchmarks."""
